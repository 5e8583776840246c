using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Each group of entries has a power of at most, or exactly, its budget.</summary>
/// <param name="owners">Each entry's group.</param>
/// <param name="budgets">Each group's budget.</param>
/// <param name="isSpent">Whether the powers equal the budgets.</param>
internal sealed class PowerBudgets(int[] owners, double[] budgets, bool isSpent) : VariableSet
{
    public override string Key => $"power {isSpent} {Graph.Hash<int>(owners)} {Graph.Hash<double>(budgets)}";

    public override string? Breach(ReadOnlySpan<Complex> value)
    {
        var powers = new double[budgets.Length];
        for (int index = 0; index < value.Length; index++)
        {
            powers[owners[index]] += value[index].Power();
        }

        for (int group = 0; group < budgets.Length; group++)
        {
            double excess = powers[group] - budgets[group];
            if ((isSpent ? Math.Abs(excess) : excess) > Tolerance * budgets[group])
            {
                string place = budgets.Length > 1 ? Invariant($" in part {group}") : "";
                return Invariant($"has the power {powers[group]:G7}{place}, where the budget is {budgets[group]:G7}");
            }
        }

        return null;
    }

    public override Chart CreateChart(Recorder recorder) => new BallChart(owners, budgets, isSpent);
}

/// <summary>A group is √budget · z · sin‖z‖/‖z‖, so that both 0 and the budget are smooth points, or √budget · z/‖z‖.</summary>
internal sealed class BallChart(int[] owners, double[] budgets, bool isSpent) : Chart
{
    /// <summary>An angle a little short of the budget.</summary>
    public const double LooseAngle = 1.5;

    private readonly double[] amplitudes = Array.ConvertAll(budgets, Math.Sqrt),
        squares = new double[budgets.Length],
        ratios = new double[budgets.Length],
        bends = new double[budgets.Length],
        radials = new double[budgets.Length];
    private readonly int[] members =
    [
        .. owners.CountBy(owner => owner).OrderBy(count => count.Key).Select(count => count.Value),
    ];

    public override int Size => 2 * owners.Length;

    /// <summary>The coordinates' length for a share of the budget. At the budget itself no slope would lead back inside.</summary>
    public static double Angle(double share) => Math.Asin(Math.Sqrt(Math.Clamp(share, 0, 1 - 1e-9)));

    [MethodImpl(Kernel.Hot)]
    public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
    {
        ReadOnlySpan<Complex> z = Pairs(at);
        Measure(z);
        for (int group = 0; group < squares.Length; group++)
        {
            double square = squares[group],
                length = Math.Sqrt(square);
            (double sine, double cosine) = isSpent ? (1, 0) : Math.SinCos(length);
            double ratio = isSpent || square > 0 ? sine / length : 1;
            ratios[group] = amplitudes[group] * ratio;
            bends[group] = amplitudes[group] * (isSpent || square > 1e-8 ? (cosine - ratio) / square : -1.0 / 3);
        }

        for (int index = 0; index < z.Length; index++)
        {
            double ratio = ratios[owners[index]];
            value[index] = new Complex(ratio * z[index].Real, ratio * z[index].Imaginary);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void PullBack(
        ReadOnlySpan<double> at,
        ReadOnlySpan<Complex> value,
        ReadOnlySpan<Complex> slope,
        Span<double> gradient
    )
    {
        ReadOnlySpan<Complex> z = Pairs(at);
        Array.Clear(radials);
        for (int index = 0; index < z.Length; index++)
        {
            radials[owners[index]] +=
                (slope[index].Real * z[index].Real) + (slope[index].Imaginary * z[index].Imaginary);
        }

        for (int index = 0; index < z.Length; index++)
        {
            int group = owners[index];
            double radial = bends[group] * radials[group];
            gradient[2 * index] = (ratios[group] * slope[index].Real) + (radial * z[index].Real);
            gradient[(2 * index) + 1] = (ratios[group] * slope[index].Imaginary) + (radial * z[index].Imaginary);
        }
    }

    public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
    {
        Measure(value);
        for (int index = 0; index < value.Length; index++)
        {
            int group = owners[index];
            double length = isSpent ? 1 : Angle(squares[group] / budgets[group]);
            Pairs(at)[index] =
                squares[group] > 0 && budgets[group] > 0 ? value[index] * (length / Math.Sqrt(squares[group]))
                : isSpent ? 1
                : 0;
        }
    }

    public override void Draw(SeededRandom random, Span<double> at)
    {
        Span<Complex> z = Pairs(at);
        foreach (ref Complex entry in z)
        {
            entry = random.Gaussian();
        }

        Measure(z);
        double length = Angle(0.9 * random.Uniform());
        for (int index = 0; index < z.Length; index++)
        {
            z[index] *= length / Math.Sqrt(squares[owners[index]]);
        }
    }

    // A group that is all but off may move as far as a faint share of the others.
    public override void Reach(ReadOnlySpan<double> at, Span<double> reach)
    {
        Measure(Pairs(at));
        double mean = squares.Average(),
            least = mean > 0 ? 0.1 * mean : 1e-4;
        for (int index = 0; index < reach.Length; index++)
        {
            int group = owners[index / 2];
            reach[index] = Math.Sqrt(Math.Clamp(squares[group], Math.Min(least, 1), 2) / (2 * members[group]));
        }
    }

    public override void Normalise(Span<double> at)
    {
        Span<Complex> z = Pairs(at);
        Measure(z);
        for (int index = 0; index < z.Length; index++)
        {
            double length = Math.Sqrt(squares[owners[index]]);
            z[index] *=
                isSpent ? 1 / length
                : length > 2 ? Math.Asin(Math.Sin(length)) / length
                : 1;
        }
    }

    public override void Loosen(Span<double> at)
    {
        Span<Complex> z = Pairs(at);
        Measure(z);
        for (int index = 0; !isSpent && index < z.Length; index++)
        {
            z[index] *= Math.Min(1, LooseAngle / Math.Sqrt(squares[owners[index]]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ReadOnlySpan<Complex> entries)
    {
        if (squares.Length == 1)
        {
            squares[0] = Vectors.Power(entries);
            return;
        }

        Array.Clear(squares);
        for (int index = 0; index < entries.Length; index++)
        {
            squares[owners[index]] += entries[index].Power();
        }
    }
}
