namespace MfRisFunctional.Beamforming;

/// <summary>The two design methods. Each runs on the calling thread, and gives the same result every time.</summary>
public static class Designer
{
    /// <summary>Rises whenever a method may return another design for the same problem, so that stored results expire.</summary>
    public static int AlgorithmVersion => 1;

    /// <summary>Optimises beams and surface together on the exact guarantee: worst case, outage or perfect.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or a start does not fit the channels.</exception>
    public static DesignResult Joint(Problem problem, JointOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        var system = new SystemModel(problem);
        Guarantee guarantee = Choose(problem, Guarantee.WorstCase, Guarantee.Outage);
        return Run(
            system,
            guarantee,
            options.Starts,
            starts => new JointMethod(system, guarantee, cancellation).Run(starts),
            cancellation
        );
    }

    /// <summary>The paper's alternation of conic programs, on its bounds: split, Bernstein or perfect.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, a start does not fit, or the programs would be too large.</exception>
    public static DesignResult Paper(Problem problem, PaperOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        Require.That(Enum.IsDefined(options.Lmi), $"{options.Lmi} is not a form of the LMIs.");
        Require.NonNegative(options.Tolerance, "The tolerance");
        Require.That(
            options.MaxIterations > 0,
            $"The iteration limit must be at least 1, but is {options.MaxIterations}."
        );
        var system = new SystemModel(problem);
        Guarantee guarantee = Choose(problem, Guarantee.Split, Guarantee.Bernstein);
        return Run(
            system,
            guarantee,
            options.Starts,
            starts => PaperMethod.Run(system, guarantee, options, starts, cancellation),
            cancellation
        );
    }

    private static Guarantee Choose(Problem problem, Guarantee bounded, Guarantee statistical) =>
        problem.Uncertainty switch
        {
            UncertaintyModel.Bounded => bounded,
            UncertaintyModel.Statistical => statistical,
            _ => Guarantee.Perfect,
        };

    private static DesignResult Run(
        SystemModel system,
        Guarantee guarantee,
        ImmutableArray<Design> given,
        Func<Point[], Incumbent> search,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        Point[] starts = given.IsDefault
            ? []
            : [.. given.Select(design => Starts.WithinLimits(system, Point.Of(system, design), guarantee))];
        return Proofs.ByBounds(system) is { } proof
            ? new ProvedInfeasible(guarantee, proof)
            : search(starts).Conclude(cancellation);
    }
}
