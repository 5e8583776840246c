using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Runs of real entries that are not negative, and add up to 1.</summary>
internal sealed class Shares(int count, int run) : VariableSet
{
    public override string Key => Invariant($"shares {run}");

    public override bool IsReal => true;

    public override double Floor => 0;

    public override string? Breach(ReadOnlySpan<Complex> value)
    {
        foreach (Complex[] shares in value.ToArray().Chunk(run))
        {
            double sum = shares.Sum(share => share.Real);
            if (Math.Abs(sum - 1) > Tolerance)
            {
                return Invariant($"has shares that add up to {sum:G7}, not 1");
            }
        }

        return FirstBreach(value, entry => entry.Real >= -Tolerance, $"a share from 0 to 1");
    }

    public override Chart CreateChart(Recorder recorder) => new SharesChart(count, run);

    /// <summary>A share is z²/‖z‖².</summary>
    private sealed class SharesChart(int count, int run) : Chart
    {
        public override int Size => count;

        [MethodImpl(Kernel.Hot)]
        public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
        {
            for (int start = 0; start < count; start += run)
            {
                double square = Square(at, start);
                for (int index = start; index < start + run; index++)
                {
                    value[index] = at[index] * at[index] / square;
                }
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
            for (int start = 0; start < count; start += run)
            {
                double square = Square(at, start),
                    mean = Vectors.Dot(value.Slice(start, run), slope[start..]).Real;
                for (int index = start; index < start + run; index++)
                {
                    gradient[index] = 2 * at[index] * (slope[index].Real - mean) / square;
                }
            }
        }

        public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
        {
            for (int index = 0; index < count; index++)
            {
                at[index] = Math.Sqrt(Math.Max(value[index].Real, 1e-18));
            }
        }

        public override void Draw(SeededRandom random, Span<double> at)
        {
            foreach (ref double coordinate in at)
            {
                coordinate = random.Gaussian().Magnitude;
            }

            Normalise(at);
        }

        public override void Reach(ReadOnlySpan<double> at, Span<double> reach) => reach.Fill(1 / Math.Sqrt(run));

        public override void Normalise(Span<double> at)
        {
            for (int start = 0; start < count; start += run)
            {
                Vectors.Scale(at.Slice(start, run), 1 / Math.Sqrt(Square(at, start)));
            }
        }

        public override void Loosen(Span<double> at) => LoosenSquares(at, 1);

        private double Square(ReadOnlySpan<double> at, int start) => Vectors.Dot(at.Slice(start, run), at[start..]);
    }
}
