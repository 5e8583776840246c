using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Cones;

/// <summary>What is known of a cone's coordinates at a point, and the sizes that its family makes of that.</summary>
internal readonly ref struct ConeSizes(
    ReadOnlySpan<double> values,
    ReadOnlySpan<double> terms,
    Span<double> weights,
    Span<double> sizes
)
{
    public ReadOnlySpan<double> Values { get; } = values;

    /// <summary>The sum of the magnitudes of what each coordinate adds up.</summary>
    public ReadOnlySpan<double> Terms { get; } = terms;

    /// <summary>How much each coordinate's terms matter elsewhere, from 0 to 1.</summary>
    public Span<double> Weights { get; } = weights;

    public Span<double> Sizes { get; } = sizes;

    /// <summary>Terms that matter little are a small part of their coordinate's size.</summary>
    public static double Of(double terms, double weight) => terms > 0 ? terms / weight : double.PositiveInfinity;

    /// <summary>A size that can be divided by, and whose logarithm is finite.</summary>
    public static double Usable(double size) => Math.Clamp(size, 1e-300, 1e300);

    [MethodImpl(Compile.Hot)]
    public static double Largest(ReadOnlySpan<double> numbers)
    {
        double largest = 0;
        foreach (double number in numbers)
        {
            largest = double.MaxNative(largest, number);
        }

        return largest;
    }

    /// <summary>Writes the sizes of all the coordinates of some cones, and of any that lie between them.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Measure(PlacedCone[] cones, double[] values, double[] terms, double[] weights, double[] sizes)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Of(terms[i], weights[i]);
        }

        foreach (PlacedCone placed in cones)
        {
            Range span = placed.Start..placed.End;
            placed.Cone.Family.Measure(
                placed.Cone,
                new ConeSizes(values.AsSpan(span), terms.AsSpan(span), weights.AsSpan(span), sizes.AsSpan(span))
            );
        }
    }

    /// <summary>The weight of what is left of a coordinate once its terms have cancelled.</summary>
    public double ValueWeight(int at) => Terms[at] > 0 ? Weights[at] * Math.Abs(Values[at]) / Terms[at] : 0;

    /// <summary>
    /// Where the product of two coordinates bounds the square of a third, they matter as soon as it does. One that has
    /// no terms takes the size that it would need.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public void Cover(int first, int second, int square)
    {
        double weight = ValueWeight(square) * ValueWeight(square);
        Need(first, Terms[first] > 0 ? 0 : Values[square] * Values[square] / Terms[second], weight);
        Need(second, Terms[second] > 0 ? 0 : Values[square] * Values[square] / Terms[first], weight);
    }

    /// <summary>Notes that a coordinate matters by some weight, and must be at least of some size.</summary>
    [MethodImpl(Compile.Inline)]
    public void Need(int at, double least, double weight)
    {
        if (weight > Weights[at])
        {
            Weights[at] = weight;
            Sizes[at] = Of(least > Terms[at] ? least : Terms[at], weight);
        }
    }

    /// <summary>The third coordinate of <see cref="Cover"/> is free to move as far as the two allow.</summary>
    [MethodImpl(Compile.Inline)]
    public void Widen(int first, int second, int square) =>
        Sizes[square] = Math.Max(Sizes[square], Math.Sqrt(Sizes[first]) * Math.Sqrt(Sizes[second]));
}
