using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Screens many starts, varies the best of them, and takes a few to the end, where the verifier judges them.</summary>
internal sealed class MultiStart
{
    private const double Budget = 24000, RandomShare = 0.5;
    private const int LeastStarts = 8, Agreeing = 12;

    // Descents that end within this of each other, in relative terms, count as one optimum.
    private const double Alike = 1e-3;

    // So many are taken to the end, unless they are this far behind a verified one.
    private const int Finalists = 4;
    private const double WithinReach = 0.01;

    private readonly NonlinearProgram program;
    private readonly SeededRandom random;
    private readonly double effort;
    private readonly Action<SearchProgress>? progress;
    private readonly Merit merit;
    private readonly Descent descent;
    private readonly StartingPoints points;
    private readonly Rounding rounding;
    private readonly Verifier verifier;
    private readonly Tape objective;
    private readonly List<StartRecord> records = [];

    // Best first.
    private readonly List<Candidate> candidates = [];
    private (Assessment Assessment, bool Converged)? best;

    public MultiStart(NonlinearProgram program, SeededRandom random, double effort, Action<SearchProgress>? progress, CancellationToken cancellation)
    {
        this.program = program;
        this.random = random.Branch(0);
        this.effort = effort;
        this.progress = progress;
        verifier = new Verifier(program);
        objective = new Tape([program.Objective], program.HeldEntries);
        merit = new Merit(program, cancellation);
        descent = new Descent(merit, random.Branch(1));
        points = new StartingPoints(merit, random.Branch(2));
        rounding = new Rounding(merit, descent, random.Branch(3));
    }

    private double Allowed => effort * Budget * (rounding.IsNeeded ? 3 : 1);

    private Standing Leader => candidates.Count > 0 ? candidates[0].Snapshot.Standing : Standing.Undefined;

    public SearchResult Run()
    {
        if (merit.Atlas.Size == 0)
        {
            return new SearchResult(verifier.Assess(new Dictionary<string, Expression>()), true, [], 0);
        }

        bool isDefined = points.Survey();
        foreach (OwnFunction function in merit.Tape.Kernels.OfType<OwnFunction>())
        {
            string? discrepancy = isDefined && points.Draw() ? function.Discrepancy() : null;
            Demand.That(discrepancy is null, $"{discrepancy}");
        }

        program.Starts.ForEach(TryGiven);
        if (isDefined)
        {
            Explore();
        }

        Finish();
        return best is { } found
            ? new SearchResult(found.Assessment, found.Converged, [.. records], merit.Evaluations)
            : throw NowhereFinite();
    }

    private void TryGiven(IReadOnlyDictionary<string, Expression> start)
    {
        points.Place(start);
        if (merit.Atlas.Pages.All(page => start.ContainsKey(page.Variable.Name)))
        {
            Offer(verifier.TryAssess(start.Where(value => program.Held.All(held => held.Variable.Name != value.Key)).ToDictionary()).Assessment is { Feasible: true } own ? own : null, converged: true);
        }

        Attempt(StartOrigin.Given, () => descent.Begin(Descent.StiffPenalty, level: 0.1));
    }

    private void Explore()
    {
        int Agreeing() => candidates.Count(candidate => Leader.LeadOver(candidate.Snapshot.Standing) < Alike);
        bool IsAgreed() => Agreeing() >= effort * MultiStart.Agreeing && 2 * Agreeing() > records.Count && Leader.IsPromising;
        for (int start = 0; (start < effort * LeastStarts || merit.Evaluations < RandomShare * Allowed) && !IsAgreed(); start++)
        {
            Attempt(StartOrigin.Random, () =>
            {
                points.Draw();
                points.Unbalance();
                descent.Begin(Descent.WeakPenalty);
            });
        }

        for (int start = 0; (start < effort * LeastStarts || merit.Evaluations < Allowed) && !IsAgreed() && candidates.Count > 0; start++)
        {
            Attempt(StartOrigin.Varied, () =>
            {
                double draw = random.Uniform();
                Candidate[] distinct = [.. Distinct().Take(Finalists)];
                descent.Resume(distinct[(int)(draw * draw * distinct.Length)].Snapshot);
                if (rounding.IsNeeded && random.Uniform() < 0.8)
                {
                    rounding.Shake();
                }
                else
                {
                    points.Kick();
                    descent.Begin(Descent.WeakPenalty);
                }
            });
        }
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
            rounding.Improve(merit.Evaluations + (long)(Budget / 8));
            descent.Screen(Leader);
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
            progress?.Invoke(new SearchProgress(records.Count, Math.Min(1, merit.Evaluations / Allowed), records[candidates[0].Start].Objective));
        }
    }

    // The best descent to each optimum.
    private IEnumerable<Candidate> Distinct()
    {
        Standing? last = null;
        foreach (Candidate candidate in candidates.Where(candidate => !(last?.LeadOver(candidate.Snapshot.Standing) < Alike)))
        {
            last = candidate.Snapshot.Standing;
            yield return candidate;
        }
    }

    private void Finish()
    {
        Standing? verified = null;
        foreach ((int start, Snapshot snapshot) in Distinct().Take(Finalists))
        {
            if (verified?.LeadOver(snapshot.Standing) > WithinReach)
            {
                break;
            }

            long before = merit.Evaluations;
            descent.Resume(snapshot);
            bool converged = descent.Polish();
            Standing standing = descent.Standing;
            descent.Repair();
            Assessment? assessment = Assess().Assessment;
            Offer(assessment, converged);
            verified = assessment is { Feasible: true } && !(verified?.LeadOver(standing) > 0) ? standing : verified;
            records[start] = records[start] with
            {
                Ending =
                    assessment is null ? StartEnding.Undefined
                    : !assessment.Feasible ? StartEnding.MissedLimits
                    : converged ? StartEnding.Converged
                    : StartEnding.StepLimit,
                Objective = assessment?.Objective ?? double.NaN,
                Evaluations = records[start].Evaluations + merit.Evaluations - before,
            };
        }
    }

    private void Offer(Assessment? assessment, bool converged)
    {
        static double Miss(Assessment missed) => missed.Limits.Sum(limit => limit.Excess);
        if (
            assessment is not null
            && (
                best?.Assessment is not { } held
                || (
                    assessment.Feasible != held.Feasible ? assessment.Feasible
                    : assessment.Feasible ? (assessment.Objective - held.Objective) * (program.Maximises ? 1 : -1) > 0
                    : Miss(assessment) < Miss(held)
                )
            )
        )
        {
            best = (assessment, converged);
        }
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

    private ArgumentException NowhereFinite() =>
        Demand.Broken($"{Assess().Fault ?? "The objective or a limit has no finite derivative."} The search found no point where the problem is finite. If there is one, give it as a start.");

    /// <summary>A screened descent, and the number of its start.</summary>
    private sealed record Candidate(int Start, Snapshot Snapshot);
}
