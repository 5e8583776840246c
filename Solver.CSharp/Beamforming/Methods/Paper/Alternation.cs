namespace MfRisFunctional.Beamforming;

/// <summary>Rounds of one beam step and one surface step, from a feasible start.</summary>
internal sealed class Alternation
{
    // A surface has settled once its step gains less than this. Until then it may yet make room for every user.
    private const double SettledSurfaceGain = 0.003;

    // A surface step costs most, so it waits while the beam step gains this many times what it last did.
    public const double SurfacePatience = 5;

    // The beam steps in which a proposal must prove better: one to restore the minimum rates, and one to gain.
    private const int TrialSteps = 2;

    private readonly SystemModel system;
    private readonly ConicSteps steps;
    private readonly PaperOptions options;
    private readonly Extrapolation path;
    private readonly UserSelection selection;
    private readonly CornerEscape? escape;
    private readonly List<Iterate> history;

    // From the last steps that had any.
    private double[] prices;
    private double surfaceGain = double.PositiveInfinity;
    private double? beamGap,
        surfaceGap;

    // Whether the surface step gained no more than the tolerance in the last round.
    private bool surfaceIsSpent;

    private PaperStop? stop;

    // Whether a program failed on a proposal since the last that proved better, so that a better design may be lost.
    private bool lostProposal;

    public Alternation(SystemModel system, ConicSteps steps, PaperOptions options, Iterate start)
    {
        (this.system, this.steps, this.options) = (system, steps, options);
        (Best, history, prices) = (start, [start], new double[system.Users]);
        (path, selection) = (new Extrapolation(start), new UserSelection(system));
        escape = CornerEscape.IfNeeded(system, steps, options, StepAim.Improve(system), start);
    }

    public Iterate Best { get; private set; }

    /// <summary>The start, and the best design after each round.</summary>
    public IReadOnlyList<Iterate> History => history;

    public PaperStop Stop =>
        stop == PaperStop.Converged && lostProposal ? PaperStop.Stalled : stop ?? PaperStop.IterationLimit;

    /// <summary>
    /// The larger of the gaps in the last relaxed beam step and the last relaxed surface step that were taken.
    /// </summary>
    public double? RankOneGap => new[] { beamGap, surfaceGap }.Max();

    // The rounds go on while momentum gains this many tolerances. In the corners of bounded errors little else does.
    private double TellingMomentum => system.Problem.Uncertainty == UncertaintyModel.Bounded ? 1 : 3;

    private bool SurfaceHasSettled => surfaceGain < SettledSurfaceGain;

    private bool MayBeInCorner => SurfaceHasSettled && escape is not null && escape.CanMove(Best);

    /// <summary>Goes on until the rounds end, or this many have run in all.</summary>
    public Alternation Run(int mostRounds)
    {
        // The nominal start's surface has settled already, and its beams serve all users alike.
        if (history.Count == 1 && options.Start == PaperStart.Nominal)
        {
            TryOtherUsers();
        }

        while (stop is null && history.Count <= mostRounds)
        {
            stop = TryLeavingCorner() ? null : Round();
            history.Add(Best);
        }

        return this;
    }

    /// <summary>Runs to the end. If a design in closed form proves better there, the rounds go on from it.</summary>
    public Alternation Finish()
    {
        Run(options.MaxIterations);
        if (!options.PlainAlternation)
        {
            var fresh = new FreshDesigns(system);
            GoOnFrom(fresh.Focused(Best));
            GoOnFrom(stop == PaperStop.Stalled ? fresh.ZeroForcing(Best) : null);
        }

        return this;
    }

    private void GoOnFrom(Iterate? design)
    {
        if (design is not null && design.Beats(Best))
        {
            Best = design;
            prices = new double[system.Users];
            beamGap = null;
            lostProposal = false;
            Restart();
        }
        else if (!ProvesBetter(design?.Point))
        {
            return;
        }

        history[^1] = Best;
        surfaceGain = double.PositiveInfinity;
        surfaceGap = null;
        stop = null;
        Run(options.MaxIterations);
    }

    // Says why the rounds should end, or null if they should go on.
    private PaperStop? Round()
    {
        Iterate held = Best,
            about = options.PlainAlternation ? path.End : path.Ahead((trial, from) => trial.GainOver(from, prices));
        StepResult beams = MoveBeams(about);
        double beamGain = Gain(about, beams.Reached);
        bool waits = SurfaceCanWait(beamGain, Best.GainOver(held));
        StepResult surface = waits ? new(beams.Reached, Stalled: false) : MoveSurface(beams.Reached);
        surfaceIsSpent = !waits && !surface.Stalled && surfaceGain <= options.Tolerance;
        path.Extend(surface.Reached);
        if (SurfaceHasSettled && !MayBeInCorner && TryOtherUsers())
        {
            return null;
        }

        bool carriedOn = about != held && Best.GainOver(held) > TellingMomentum * options.Tolerance,
            gains = carriedOn || Math.Max(beamGain, surfaceGain) > options.Tolerance,
            stalled = beams.Stalled || surface.Stalled;

        // A round about another point than the best may have gone badly because of that point, so it settles nothing.
        bool fellBehind = path.End.GainOver(Best, prices) < -options.Tolerance;
        if (about != held && (fellBehind || (!gains && (stalled || !path.End.Score.Feasible))))
        {
            Restart();
            return null;
        }

        return gains || MayBeInCorner ? null
            : stalled ? PaperStop.Stalled
            : PaperStop.Converged;
    }

    // It waits for beams that gain far more, and for good once it and all since have gained nothing.
    private bool SurfaceCanWait(double beamGain, double roundGain) =>
        !options.PlainAlternation
        && (
            beamGain > options.Tolerance
                ? beamGain > SurfacePatience * surfaceGain
                : surfaceIsSpent && roundGain <= options.Tolerance
        );

    // Room above a minimum rate is a gain too, since a beam step turns it into one.
    private double Gain(Iterate from, Iterate to) =>
        from == to ? 0 : Math.Max(to.GainOver(from), to.GainOver(from, prices));

    private StepResult MoveBeams(Iterate from)
    {
        StepResult result = from.ServesAnyone
            ? steps.MoveBeams(from, StepAim.Improve(system))
            : new StepResult(from, Stalled: true);
        (prices, beamGap) = (result.Prices ?? prices, result.RankOneGap ?? beamGap);
        Keep(result.Reached);
        return result;
    }

    private StepResult MoveSurface(Iterate from)
    {
        StepAim aim = system.Objective.ValuesRates ? StepAim.Improve(system) : StepAim.MakeRoom(system, prices);
        StepResult result =
            from.ServesAnyone && from.SurfaceCanMove ? steps.MoveSurface(from, aim) : new(from, Stalled: false);
        (surfaceGain, surfaceGap) = (Gain(from, result.Reached), result.RankOneGap ?? surfaceGap);
        Keep(result.Reached);
        return result;
    }

    private bool TryLeavingCorner()
    {
        while (MayBeInCorner)
        {
            Iterate held = Best;
            bool proved = ProvesBetter(escape!.Propose(held));
            escape.Learn(Best.GainOver(held));
            if (proved)
            {
                return true;
            }
        }

        return false;
    }

    private bool TryOtherUsers() => !options.PlainAlternation && ProvesBetter(selection.Propose(Best));

    // Takes beam steps from a proposal. If they beat the best design, the rounds go on from there.
    private bool ProvesBetter(Point? proposal)
    {
        if (proposal is null)
        {
            return false;
        }

        (Iterate held, double[] heldPrices, double? heldGap) = (Best, prices, beamGap);
        Iterate trial = held.At(proposal);
        int failed = steps.ProgramsFailed;
        for (int step = 0; step < TrialSteps && Best == held && trial.RateShare > 0; step++)
        {
            trial = MoveBeams(trial).Reached;
        }

        lostProposal = Best == held && (lostProposal || steps.ProgramsFailed > failed);
        if (Best == held)
        {
            (prices, beamGap) = (heldPrices, heldGap);
            return false;
        }

        Restart();
        return true;
    }

    private void Restart()
    {
        path.Restart(Best);
        surfaceIsSpent = false;
    }

    private void Keep(Iterate iterate) => Best = iterate.Beats(Best) ? iterate : Best;
}
