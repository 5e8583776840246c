namespace MfRisFunctional.Beamforming;

/// <summary>A penalty on the squared distance of the coefficients from a smaller allowed set.</summary>
internal sealed class Attraction(AllowedSet set, int elements)
{
    private readonly Complex[][] offsets = Jagged.Zeros(2, elements);

    public double Strength { get; set; }

    public double Evaluate(Complex[][] surface)
    {
        for (int element = 0; element < elements; element++)
        {
            ElementState state = ElementState.Of(surface, element),
                nearest = set.Project(state);
            (offsets[0][element], offsets[1][element]) = (
                state.Reflect - nearest.Reflect,
                state.Refract - nearest.Refract
            );
        }

        return Strength * Jagged.Power(offsets);
    }

    public void AddGradient(Complex[][] gradient)
    {
        Vectors.AddScaled(gradient[0], 2 * Strength, offsets[0]);
        Vectors.AddScaled(gradient[1], 2 * Strength, offsets[1]);
    }
}
