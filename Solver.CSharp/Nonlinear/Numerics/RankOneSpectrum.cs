using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Nonlinear;

/// <summary>
/// The spectrum of diag(d) + τ z zᴴ with τ above 0, from the secular equation 1/τ + Σ |zᵢ|²/(dᵢ − ν) = 0. That costs the
/// square of the order, not its cube. Each lane finds the root above one pole, as an offset from the nearer pole, so the
/// eigenvectors stay accurate where a root all but meets it.
/// </summary>
internal sealed class RankOneSpectrum(int order)
{
    // Entries of z count as at least this share of the matrix's size, which is below its rounding, so every pole has a root.
    private const double LeastShare = 1e-34;

    // The steps converge quadratically, and four or five are usual.
    private const int MostSteps = 60;

    // Padded to whole registers, whose spare lanes repeat the last root.
    private readonly double[] poles = new double[order + Wide.Count],
        uppers = new double[order + Wide.Count],
        weights = new double[order],
        lanes = new double[Wide.Count];
    private readonly Vector512<double>[] entries = new Vector512<double>[order];

    /// <summary>The eigenvalues, in rising order.</summary>
    public double[] Values { get; } = new double[order];

    /// <summary>The eigenvectors.</summary>
    public Complex[][] Directions { get; } = Jagged.Zeros(order, order);

    /// <summary>vᴴ z for each eigenvector v.</summary>
    public Complex[] Components { get; } = new Complex[order];

    /// <param name="diagonal">d, strictly rising.</param>
    /// <param name="column">z, not zero, whose smallest entries may be raised.</param>
    /// <param name="weight">τ.</param>
    /// <param name="accuracy">The relative error allowed in each offset.</param>
    public void Update(ReadOnlySpan<double> diagonal, Span<Complex> column, double weight, double accuracy)
    {
        // In these units no square or fourth power leaves the range of numbers.
        double length = weight * Vectors.Power(column),
            unit = Math.Max(length, Math.Max(Math.Abs(diagonal[0]), Math.Abs(diagonal[^1]))),
            perUnit = 1 / unit;
        for (int index = 0; index < order; index++)
        {
            if (weight * perUnit * column[index].Power() < LeastShare)
            {
                column[index] = Math.Sqrt(LeastShare * unit / weight);
            }

            weights[index] = weight * perUnit * column[index].Power();
        }

        for (int index = 0; index < poles.Length; index++)
        {
            poles[index] = perUnit * diagonal[Math.Min(index, order - 1)];
            uppers[index] = index + 1 < order ? perUnit * diagonal[index + 1] : poles[index] + 2;
        }

        for (int first = 0; first < order; first += Wide.Count)
        {
            (Vector512<double> origin, Vector512<double> offset) = FindRoots(first, Math.Sqrt(accuracy));
            Vector512<double> square = default;
            for (int index = 0; index < order; index++)
            {
                Vector512<double> inverse = entries[index] =
                    Vector512<double>.One / (offset - (Vector512.Create(poles[index]) - origin));
                square += inverse * inverse * weights[index];
            }

            Vector512<double> scales = Vector512.Sqrt(Vector512.Create(weight * perUnit) / square);
            ((origin + offset) * unit).CopyTo(lanes);
            Fill(first, column, scales, unit / weight);
        }
    }

    private void Fill(int first, ReadOnlySpan<Complex> column, Vector512<double> scales, double perScale)
    {
        ReadOnlySpan<double> inverses = MemoryMarshal.Cast<Vector512<double>, double>(entries);
        for (int lane = 0; lane < Math.Min(Wide.Count, order - first); lane++)
        {
            double scale = scales[lane];
            Complex[] direction = Directions[first + lane];
            for (int index = 0; index < direction.Length; index++)
            {
                direction[index] = column[index] * (scale * inverses[(index * Wide.Count) + lane]);
            }

            (Values[first + lane], Components[first + lane]) = (lanes[lane], scale * perScale);
        }
    }

    // The poles on each side of the root are modelled by the nearest one and a constant, with the same value and slope.
    private (Vector512<double> Origin, Vector512<double> Offset) FindRoots(int first, double tolerance)
    {
        Vector512<double> origin = Wide.Load(poles, first),
            upper = Wide.Load(uppers, first),
            gap = upper - origin,
            offset = gap * 0.5,
            isAbove = Vector512<double>.AllBitsSet;
        for (int step = 0; step < MostSteps; step++)
        {
            Vector512<double> value = Vector512<double>.One,
                leftSlope = default,
                rightSlope = default;
            for (int index = 0; index < weights.Length; index++)
            {
                Vector512<double> distance = Vector512.Create(poles[index]) - origin - offset,
                    inverse = Vector512<double>.One / distance,
                    term = inverse * weights[index],
                    isLeft = Vector512.LessThan(distance, Vector512<double>.Zero);
                value += term;
                leftSlope += (term * inverse) & isLeft;
                rightSlope += Vector512.AndNot(term * inverse, isLeft);
            }

            if (step == 0)
            {
                // The last root has no pole above it.
                isAbove =
                    Vector512.GreaterThanOrEqual(value, Vector512<double>.Zero)
                    | Vector512.Equals(rightSlope, Vector512<double>.Zero);
                origin = Vector512.ConditionalSelect(isAbove, origin, upper);
                gap = Vector512.ConditionalSelect(isAbove, gap, -gap);
                offset = gap * 0.5;
            }

            Vector512<double> nearSlope = Vector512.ConditionalSelect(isAbove, leftSlope, rightSlope),
                farSlope = Vector512.ConditionalSelect(isAbove, rightSlope, leftSlope),
                next = RootOfModel(value, offset, gap, nearSlope, farSlope);
            bool hasSettled = !Vector512.GreaterThanAny(Vector512.Abs(next - offset), Vector512.Abs(next) * tolerance);
            offset = next;
            if (hasSettled)
            {
                break;
            }
        }

        return (origin, offset);
    }

    // Solves c − a/y + b/(gap − y) = 0 between 0 and the gap, without cancellation.
    [MethodImpl(Registers.Inline)]
    private static Vector512<double> RootOfModel(
        Vector512<double> value,
        Vector512<double> offset,
        Vector512<double> gap,
        Vector512<double> nearSlope,
        Vector512<double> farSlope
    )
    {
        Vector512<double> rest = gap - offset,
            near = offset * offset * nearSlope,
            far = rest * rest * farSlope,
            constant = value + (offset * nearSlope) - (rest * farSlope),
            middle = (constant * gap) + near + far,
            apart = (constant * gap) - near + far,
            root = Vector512.Sqrt((apart * apart) + (near * far * 4.0)),
            isPositive = Vector512.GreaterThan(middle, Vector512<double>.Zero);
        return Vector512.ConditionalSelect(isPositive, near * gap * 2.0, middle - root)
            / Vector512.ConditionalSelect(isPositive, middle + root, constant * 2.0);
    }
}
