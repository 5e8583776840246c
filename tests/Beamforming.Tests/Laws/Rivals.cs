namespace MfRisFunctional.Beamforming.Tests;

/// <summary>The joint method beside the baselines, and beside the conic solver where the problem is convex.</summary>
internal static class Rivals
{
    // Below this, the score's tolerance on a rate is worth more than the differences that are measured.
    private const double LeastRate = 0.1;

    // The minimum rate, as a share of the largest that the budget allows for all users.
    private static readonly double[] RateShares = [0.3, 0.8, 0.97, 0.997];

    /// <summary>For each baseline that has a design, the share by which the joint method's falls short of it.</summary>
    public static IEnumerable<(string Baseline, double Lead)> BaselineLeads(Problem problem, int seed)
    {
        var options = new JointOptions();
        double joint = Merit(problem, () => Designer.Joint(problem, options));
        (string Name, double Merit)[] baselines =
        [
            ("random-surface", Merit(problem, () => Designer.RandomSurface(problem, 1, seed))),
            ("zero-forcing", Merit(problem, () => Designer.ZeroForcing(problem, options))),
            ("non-robust", Merit(problem, () => Designer.NonRobust(problem, options))),
        ];
        return baselines.Where(rival => rival.Merit > 0).Select(rival => (rival.Name, 1 - (joint / rival.Merit)));
    }

    /// <summary>
    /// The share by which the joint method's least power exceeds the conic optimum, for a scenario with exact estimates
    /// and a given passive surface. It is infinite if the method finds no design, and NaN if there is nothing to compare.
    /// </summary>
    public static double ConvexExcess(int seed)
    {
        var drawn = OrdinaryScenario.Draw(seed, SurfaceKinds.Convex) with { Scheme = SurfaceScheme.Star };
        Complex[][] surface = Starts.Random(new SystemModel(drawn), new SeededRandom((ulong)seed), 0.5, 0.5).Surface;
        Problem fair = drawn with
        {
            GivenSurface = new SurfaceCoefficients(surface[0], surface[1]),
            Uncertainty = UncertaintyModel.Perfect,
            Objective = DesignObjective.MaxMinRate,
            MinRates = [0],
            Weights = [1],
        };
        double reachable = Merit(fair, () => Designer.Joint(fair, new JointOptions()));
        if (reachable < LeastRate)
        {
            return double.NaN;
        }

        Problem problem = fair with
        {
            Objective = DesignObjective.LeastPower,
            MinRates = [reachable * RateShares[seed % RateShares.Length]],
        };
        if (Designer.Joint(problem, new JointOptions()) is not FeasibleDesign found)
        {
            return double.PositiveInfinity;
        }

        return (found.Score.TransmitPowerWatts / LeastPowerProgram.ByConicSolver(problem, surface)) - 1;
    }

    // A method that cannot serve the problem has no design.
    private static double Merit(Problem problem, Func<DesignResult> method)
    {
        try
        {
            return method() is FeasibleDesign found ? Ladder.Merit(problem, found.Design, found.Guarantee) : 0;
        }
        catch (ArgumentException refusal) when (refusal.Message.StartsWith("Zero-forcing", StringComparison.Ordinal))
        {
            return 0;
        }
    }
}
