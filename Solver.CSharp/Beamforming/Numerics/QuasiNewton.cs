namespace MfRisFunctional.Beamforming;

/// <summary>Returns a function's value and fills its gradient. A value that is not finite refuses the point.</summary>
internal delegate double Differentiable(ReadOnlySpan<double> at, Span<double> gradient);

/// <summary>Limited-memory BFGS with a weak Wolfe line search, which also copes with nearly sharp corners.</summary>
internal sealed class QuasiNewton(int size)
{
    private const int Memory = 24,
        Window = 5;

    private readonly double[][] moves = Arrays(size),
        changes = Arrays(size);
    private readonly double[] curvatures = new double[Memory],
        shares = new double[Memory],
        recent = new double[Window],
        direction = new double[size];
    private double[] position = new double[size],
        gradient = new double[size],
        trial = new double[size],
        trialGradient = new double[size];
    private int pairs;

    /// <summary>The lowest point found.</summary>
    public ReadOnlySpan<double> Position => position;

    /// <summary>Descends from the origin, and says whether it settled: five steps gained less than the tolerance.</summary>
    public bool Minimise(Differentiable function, int steps, double tolerance, CancellationToken cancellation)
    {
        Array.Clear(position);
        pairs = 0;
        double value = function(position, gradient);
        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!double.IsFinite(value) || (step >= Window && recent[step % Window] - value < tolerance))
            {
                return true;
            }

            recent[step % Window] = value;
            ChooseDirection();
            if (!Search(function, ref value))
            {
                return true;
            }

            Remember();
            (position, trial, gradient, trialGradient) = (trial, position, trialGradient, gradient);
        }

        return false;
    }

    private static double[][] Arrays(int size) => [.. Enumerable.Range(0, Memory).Select(_ => new double[size])];

    private void ChooseDirection()
    {
        gradient.CopyTo(direction, 0);
        int oldest = Math.Max(0, pairs - Memory),
            newest = (pairs + Memory - 1) % Memory;
        for (int pair = pairs - 1; pair >= oldest; pair--)
        {
            int slot = pair % Memory;
            shares[slot] = Vectors.Dot(moves[slot], direction) / curvatures[slot];
            Vectors.AddScaled(direction, -shares[slot], changes[slot]);
        }

        Vectors.Scale(
            direction,
            pairs > 0
                ? curvatures[newest] / Vectors.Dot(changes[newest], changes[newest])
                : 0.2 / Math.Max(1, Math.Sqrt(Vectors.Dot(gradient, gradient)))
        );
        for (int pair = oldest; pair < pairs; pair++)
        {
            int slot = pair % Memory;
            Vectors.AddScaled(
                direction,
                shares[slot] - (Vectors.Dot(changes[slot], direction) / curvatures[slot]),
                moves[slot]
            );
        }

        Vectors.Scale(direction, -1);
    }

    private bool Search(Differentiable function, ref double value)
    {
        double slope = Vectors.Dot(gradient, direction),
            low = 0,
            high = double.PositiveInfinity;

        // The charts are scaled so that a unit move is a large one.
        double length = Math.Min(1, 1 / Math.Sqrt(Vectors.Dot(direction, direction)));
        for (int attempt = 0; attempt < 20 && slope * length < -1e-14; attempt++)
        {
            position.CopyTo(trial, 0);
            Vectors.AddScaled(trial, length, direction);
            double reached = function(trial, trialGradient),
                newSlope = Vectors.Dot(trialGradient, direction);
            if (!(reached <= value + (1e-4 * length * slope) && double.IsFinite(newSlope)))
            {
                double parabola = -slope * length / (2 * (reached - value - (slope * length)));
                high = length;
                length = low + ((high - low) * (low == 0 && parabola > 0 ? Math.Clamp(parabola, 0.1, 0.5) : 0.3));
            }
            else if (newSlope < 0.9 * slope && attempt < 5)
            {
                low = length;
                length = double.IsFinite(high) ? (low + high) / 2 : 3 * length;
            }
            else
            {
                value = reached;
                return true;
            }
        }

        return false;
    }

    private void Remember()
    {
        if (Vectors.Dot(trialGradient, direction) <= 0.999 * Vectors.Dot(gradient, direction))
        {
            return;
        }

        int slot = pairs++ % Memory;
        trial.CopyTo(moves[slot], 0);
        Vectors.AddScaled(moves[slot], -1, position);
        trialGradient.CopyTo(changes[slot], 0);
        Vectors.AddScaled(changes[slot], -1, gradient);
        curvatures[slot] = Vectors.Dot(moves[slot], changes[slot]);
    }
}
