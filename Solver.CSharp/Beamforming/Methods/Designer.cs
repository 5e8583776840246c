namespace MfRisFunctional.Beamforming;

/// <summary>The design methods. Each runs on the calling thread, and gives the same result every time.</summary>
public static class Designer
{
    /// <summary>Rises whenever a method may return another design for the same problem, so that stored results expire.</summary>
    public static int AlgorithmVersion => 3;

    /// <summary>Optimises beams and surface together on the exact guarantee: worst case, outage or perfect.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or a start does not fit the channels.</exception>
    public static DesignResult Joint(Problem problem, JointOptions options, CancellationToken cancellation = default) =>
        Run(new JointMethod(Given(options)), problem, cancellation);

    /// <summary>The paper's alternation of conic programs, on its bounds: split, Bernstein or perfect.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, a start does not fit, or the method cannot serve the problem.</exception>
    public static DesignResult Paper(Problem problem, PaperOptions options, CancellationToken cancellation = default) =>
        Run(new PaperMethod(Given(options)), problem, cancellation);

    /// <summary>A baseline: random phases and an even split at the usable gain, with the best robust beams for them.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or the problem has a given surface.</exception>
    public static DesignResult RandomSurface(
        Problem problem,
        long seed,
        int draw,
        CancellationToken cancellation = default
    ) => Run(new RandomSurfaceMethod(seed, draw), problem, cancellation);

    /// <summary>A baseline: the surface and the powers are optimised, with the beams held to zero-forcing on the estimates.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, a start does not fit, or no zero-forcing beams exist.</exception>
    public static DesignResult ZeroForcing(
        Problem problem,
        JointOptions options,
        CancellationToken cancellation = default
    ) => Run(new ZeroForcingMethod(Given(options)), problem, cancellation);

    /// <summary>A baseline: the joint design for exact estimates, judged under the problem's errors.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or a start does not fit the channels.</exception>
    public static DesignResult NonRobust(
        Problem problem,
        JointOptions options,
        CancellationToken cancellation = default
    ) => Run(new NonRobustMethod(Given(options)), problem, cancellation);

    private static T Given<T>(T options) => options ?? throw new ArgumentNullException(nameof(options));

    private static DesignResult Run(IDesignMethod method, Problem problem, CancellationToken cancellation)
    {
        var system = new SystemModel(problem);
        RequireWellPosed(system);
        method.RequireServes(system);
        cancellation.ThrowIfCancellationRequested();
        Guarantee guarantee = method.GuaranteeFor(problem.Uncertainty);
        Point[] starts = method.Starts.IsDefault
            ? []
            : [.. method.Starts.Select(design => Starts.WithinLimits(system, Point.Of(system, design), guarantee))];
        if (Proofs.ByBounds(system) is not { } proof)
        {
            return method.Search(system, starts, cancellation).Conclude(cancellation);
        }

        return new ProvedInfeasible(guarantee, proof)
        {
            Rejected = method.IsBaseline ? method.Search(system, starts, cancellation).Rejected : null,
        };
    }

    // What no method can serve.
    private static void RequireWellPosed(SystemModel system)
    {
        system.Objective.RequireMeaningful();
        Require.That(
            system.Problem is not { Uncertainty: UncertaintyModel.Bounded, Cascade: ErrorSource.Physical },
            $"Physical cascaded errors are modelled for statistical errors only: the worst case of a product of two bounded errors has no exact form here. Use statistical errors, or an independent cascade."
        );
        if (system.Surface.Given is { } given)
        {
            string broken = string.Join(" ", system.Surface.Violations(given));
            Require.That(broken.Length == 0, $"The given surface is not one that the scenario allows. {broken}");
            double noise = system.SurfaceNoise * Jagged.Power(given);
            Require.That(
                noise == 0 || noise < system.SurfaceBudget,
                $"The given surface sends {noise:G4} W of amplified noise alone, above its power budget of {system.SurfaceBudget:G4} W."
            );
        }
    }
}
