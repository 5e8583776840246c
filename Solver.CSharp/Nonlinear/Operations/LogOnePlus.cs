namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>
/// log(1 + x) of each entry. A sum of such terms is content to leave some low, and a descent seldom raises one again. So a
/// start may first be moved with each term y replaced by a weight times log(1 + 100 y), which leaves none behind.
/// </summary>
internal sealed class LogOnePlus(Site site) : Kernel
{
    private const double Steepness = 100;

    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly double[] slopes = new double[site.Output.Value.Length];

    /// <summary>A weight for each entry, or null for the function as written.</summary>
    public double[]? FairWeights { get; set; }

    public int Count => slopes.Length;

    public static Expression Of(Expression operand)
    {
        operand.RequireReal("The argument of log");
        return Expression.Of(
            new Operation("log1p", "", site => new LogOnePlus(site), EntryFunction.Log1p),
            [operand],
            (operand.Rows, operand.Columns),
            isReal: true,
            At(operand.Floor)
        );
    }

    [MethodImpl(Hot)]
    public override void Forward()
    {
        for (int index = 0; index < slopes.Length; index++)
        {
            double x = input.Value[index].Real,
                y = At(x);
            slopes[index] = 1 / (1 + x);
            if (FairWeights is { } weights && y >= 0)
            {
                slopes[index] *= weights[index] * Steepness / (1 + (Steepness * y));
                y = weights[index] * At(Steepness * y);
            }

            output.Value[index] = y;
        }
    }

    [MethodImpl(Hot)]
    public override void Backward() => RealEntrywise.PassOn(output, input, slopes);

    // 1 + x would lose a tiny x in rounding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double x) =>
        Math.Abs(x) < 1e-4 ? x * (1 - (x * (0.5 - (x * ((1.0 / 3) - (x / 4)))))) : Math.Log(1 + x);
}
