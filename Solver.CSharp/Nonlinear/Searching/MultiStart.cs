using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Screens many starts, varies the best of them, and takes a few to the end, where the verifier judges them.</summary>
internal sealed class MultiStart
{
    // The evaluations of a search over about a hundred coordinates. Random starts get half, and varied ones the rest.
    private const double Budget = 24_000;

    // Whatever they cost, each half has at least and at most so many starts.
    private const int LeastStarts = 8,
        MostStarts = 200;

    // Descents that end within this of each other, in relative terms, count as one optimum. The search ends early once so
    // many, and most of all, have reached the best.
    private const double Alike = 1e-3;
    private const int Agreeing = 16;

    // So many are taken to the end, unless they are this far behind a verified one. Until one is verified, more are.
    private const int Finalists = 4,
        Reserves = 8;
    private const double WithinReach = 0.01;

    // An objective below this share of its value at a random point has run down to nothing.
    private const double VanishedShare = 1e-24;

    // A variable beyond this has run away, and only the range of numbers stopped it.
    private const double Runaway = 1e50;

    private readonly NonlinearProgram program;
    private readonly SeededRandom random;
    private readonly double effort,
        allowed;
    private readonly Action<SearchProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly Merit merit;
    private readonly Descent descent;
    private readonly StartingPoints points;
    private readonly Rounding rounding;
    private readonly Verifier verifier;
    private readonly Incumbent incumbent;
    private readonly Tape objective;
    private readonly List<StartRecord> records = [];

    // Best first.
    private readonly List<Candidate> candidates = [];
    private double firstPenalty = Descent.WeakPenalty,
        vanished;

    public MultiStart(
        NonlinearProgram program,
        SeededRandom random,
        double effort,
        Action<SearchProgress>? progress,
        CancellationToken cancellation
    )
    {
        this.program = program;
        this.random = random.Branch(0);
        this.effort = effort;
        this.progress = progress;
        this.cancellation = cancellation;
        verifier = new Verifier(program);
        incumbent = new Incumbent(program.Maximises);
        objective = new Tape([program.Objective], program.HeldEntries);
        merit = new Merit(program, cancellation);
        descent = new Descent(merit, random.Branch(1));
        points = new StartingPoints(merit, random.Branch(2));
        rounding = new Rounding(merit, descent, random.Branch(3));

        // Larger problems need longer descents, but from about a thousand coordinates their cost matters more.
        double size = merit.Atlas.Size,
            growth = Math.Min(Math.Clamp(size / 100, 1, 2), Math.Max(0.25, 2000 / size));
        allowed = effort * Budget * growth * (rounding.IsNeeded ? 3 : 1);
    }

    private Standing Leader => candidates.Count > 0 ? candidates[0].Snapshot.Standing : Standing.Undefined;

    public SearchResult Run()
    {
        if (merit.Atlas.Size == 0)
        {
            return new SearchResult(verifier.Assess(new Dictionary<string, Expression>()), true, [], 0);
        }

        bool isDefined = points.Survey();
        vanished = VanishedShare * merit.Goal.Value;
        foreach (OwnFunction function in merit.Tape.Kernels.OfType<OwnFunction>())
        {
            string? discrepancy = isDefined && points.Draw() ? function.Discrepancy() : null;
            Demand.That(discrepancy is null, $"{discrepancy}");
        }

        program.Starts.ForEach(TryGiven);
        if (!isDefined && candidates.Count == 0 && !program.Objective.IsConstant && !program.Limits.IsEmpty)
        {
            TryGiven(WithinLimits());
        }

        for (int start = 0; isDefined && GoesOn(start, allowed / 2); start++)
        {
            Attempt(StartOrigin.Random, BeginAtRandom);
        }

        for (int start = 0; candidates.Count > 0 && GoesOn(start, allowed); start++)
        {
            Attempt(StartOrigin.Varied, BeginNearTheBest);
        }

        Finish();
        return incumbent.Best is { } best
            ? new SearchResult(best, incumbent.Converged, [.. records], merit.Evaluations)
            : throw Demand.Broken(
                $"{Assess().Fault ?? "The objective or a limit has no finite derivative."} The search found no point where the problem is finite. If there is one, give it as a start."
            );
    }

    private bool GoesOn(int starts, double evaluations)
    {
        int agreeing = candidates.TakeWhile(candidate => Leader.LeadOver(candidate.Snapshot.Standing) < Alike).Count();

        // Dives from one smooth optimum agree whether or not their pieces are the best.
        bool isAgreed =
            !rounding.IsNeeded
            && Leader.IsPromising
            && agreeing >= effort * Agreeing
            && 4 * agreeing > 3 * records.Count;
        return !isAgreed
            && starts < effort * MostStarts
            && (starts < effort * LeastStarts || merit.Evaluations < evaluations);
    }

    // An objective such as log(rate − least rate) is finite only where the limits hold.
    private Dictionary<string, Expression> WithinLimits()
    {
        SearchResult found = new MultiStart(program.LimitsAlone(), random, effort / 4, null, cancellation).Run();
        return found.Best.Values.ToDictionary(known => known.Variable.Name, known => known.Value);
    }

    private void TryGiven(IReadOnlyDictionary<string, Expression> start)
    {
        points.Place(start);
        if (merit.Atlas.Pages.All(page => start.ContainsKey(page.Variable.Name)))
        {
            Dictionary<string, Expression> free = merit.Atlas.Pages.ToDictionary(
                page => page.Variable.Name,
                page => start[page.Variable.Name]
            );
            incumbent.Offer(
                verifier.TryAssess(free).Assessment is { Feasible: true } own ? own : null,
                converged: true
            );
        }

        Attempt(StartOrigin.Given, () => descent.Begin(Descent.StiffPenalty, level: 0.1));
    }

    // Optima often differ in which terms are left at zero. So some starts leave none, and some favour a few.
    private void BeginAtRandom()
    {
        const double EvenShare = 0.4,
            UnevenShare = 0.3;
        points.Draw();
        double kind = random.Uniform();
        if (kind < EvenShare && descent.CanEvenOut)
        {
            descent.EvenOut();
        }
        else if (kind > 1 - UnevenShare)
        {
            points.Unbalance();
        }

        if (rounding.IsNeeded && random.Uniform() < UnevenShare)
        {
            rounding.PinSome();
        }

        descent.Begin(firstPenalty);
    }

    private void BeginNearTheBest()
    {
        const double ShakenShare = 0.8,
            EvenShare = 0.25;
        double draw = random.Uniform();
        Candidate[] distinct = [.. Distinct().Take(Finalists)];
        descent.Resume(distinct[(int)(draw * draw * distinct.Length)].Snapshot);
        if (rounding.IsNeeded && random.Uniform() < ShakenShare)
        {
            rounding.Shake();
            return;
        }

        points.Vary();
        if (descent.CanEvenOut && random.Uniform() < EvenShare)
        {
            descent.EvenOut();
        }

        descent.Begin(firstPenalty);
    }

    private void Attempt(StartOrigin origin, Action begin)
    {
        long before = merit.Evaluations;
        begin();
        if (!rounding.IsNeeded || descent.IsFresh)
        {
            descent.Screen(Leader);
        }

        if (rounding.IsNeeded)
        {
            rounding.Dive();
            rounding.Settle(Leader);
        }

        Standing standing = descent.Standing;
        StartEnding ending =
            standing == Standing.Undefined ? StartEnding.Undefined
            : standing.IsPromising || (Leader.IsPromising && standing.Rank > Leader.Rank) ? StartEnding.Outpaced
            : StartEnding.MissedLimits;
        records.Add(new StartRecord(origin, ending, ObjectiveAsWritten(), merit.Evaluations - before));
        if (ending != StartEnding.Undefined)
        {
            int place = candidates.FindIndex(candidate => standing.LeadOver(candidate.Snapshot.Standing) > 0);
            candidates.Insert(place < 0 ? candidates.Count : place, new Candidate(records.Count - 1, descent.Save()));
            ShowProgress();
        }

        // Under a weak penalty the objective may draw every start to where a limit has no slope, so stiffer ones take turns.
        if (!Leader.IsPromising)
        {
            firstPenalty = firstPenalty < 1e4 ? 10 * firstPenalty : Descent.WeakPenalty;
        }
    }

    private void ShowProgress() =>
        progress?.Invoke(
            new SearchProgress(
                records.Count,
                Math.Min(1, merit.Evaluations / allowed),
                records[candidates[0].Start].Objective
            )
        );

    // The best descent to each optimum.
    private IEnumerable<Candidate> Distinct()
    {
        Standing? last = null;
        foreach (Candidate candidate in candidates)
        {
            if (!(last?.LeadOver(candidate.Snapshot.Standing) < Alike))
            {
                last = candidate.Snapshot.Standing;
                yield return candidate;
            }
        }
    }

    private void Finish()
    {
        Candidate[] finalists = [.. Distinct().Take(Finalists)];
        Standing? verified = null;
        foreach (
            Candidate finalist in finalists.TakeWhile(finalist =>
                !(verified?.LeadOver(finalist.Snapshot.Standing) > WithinReach)
            )
        )
        {
            verified = Complete(finalist) is { } reached && !(verified?.LeadOver(reached) > 0) ? reached : verified;
        }

        IEnumerable<Candidate> reserves = candidates
            .Except(finalists)
            .Where(candidate => candidate.Snapshot.Standing.IsPromising)
            .OrderBy(candidate => candidate.Snapshot.Standing.Excess);
        foreach (Candidate reserve in reserves.Take(Reserves).TakeWhile(_ => verified is null))
        {
            verified = Complete(reserve);
        }
    }

    // Takes a descent to the end, and returns where it stands if it is feasible.
    private Standing? Complete(Candidate candidate)
    {
        long before = merit.Evaluations;
        descent.Resume(candidate.Snapshot);
        bool converged = descent.Polish();
        if (rounding.IsNeeded && descent.Standing.Excess > Assessment.Tolerance)
        {
            // The penalty is stiff by now, so single moves go toward the limits that the pieces miss.
            rounding.Improve();
            converged = descent.Polish();
        }

        descent.Repair();
        Assessment? assessment = Assess().Assessment;

        // The logarithm of a quantity that has run down to nothing has no least value.
        converged &= !(merit.IsLogarithmic && merit.Goal.Value < vanished);
        converged &= merit.Atlas.Pages.All(page => page.Slot.Value.All(entry => entry.Magnitude < Runaway));
        incumbent.Offer(assessment, converged);
        StartRecord record = records[candidate.Start];
        records[candidate.Start] = record with
        {
            Ending =
                assessment is null ? StartEnding.Undefined
                : !assessment.Feasible ? StartEnding.MissedLimits
                : converged ? StartEnding.Converged
                : StartEnding.StepLimit,
            Objective = assessment?.Objective ?? double.NaN,
            Evaluations = record.Evaluations + merit.Evaluations - before,
        };
        ShowProgress();
        return assessment is { Feasible: true } ? descent.Standing : null;
    }

    private (Assessment? Assessment, string? Fault) Assess() =>
        merit.Atlas.Values() is { } values ? verifier.TryAssess(values) : (null, "A variable grew without bound.");

    private double ObjectiveAsWritten()
    {
        merit.Atlas.Map(merit.Atlas.Position);
        foreach (Slot slot in objective.FreeVariables)
        {
            merit.Tape[slot.Source].Value.CopyTo(slot.Value, 0);
        }

        objective.Forward();
        return objective[program.Objective].Value[0].Real;
    }

    /// <summary>A screened descent, and the number of its start.</summary>
    private sealed record Candidate(int Start, Snapshot Snapshot);
}
