using MfRisFunctional.Conic.Drafting;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Semidefinite relaxation for statistical errors or perfect knowledge, with sequential rank-one constraint relaxation
/// (SROCR): each matrix must put a growing share of its trace on its last leading eigenvector.
/// </summary>
internal sealed class RelaxedSteps(SystemModel system, PaperOptions options, CancellationToken cancellation)
    : ConicSteps(options, cancellation)
{
    /// <summary>
    /// A matrix has rank one if less than this share of its trace lies outside its leading eigenvector.
    /// </summary>
    public const double RankTolerance = 1e-3;

    // A gap that is estimated below this lies safely within that tolerance.
    private const double ClearRank = 0.9 * RankTolerance;

    // The part of that share that one program removes. It is halved whenever a program has no solution.
    private const double FirstTightening = 0.98;

    // The relaxation, two tightenings to reach rank one from any share, and room for three that fail.
    private const int MostPrograms = 6;

    // The shares of a trace that a short step may take from the present beam, in the order tried.
    private static readonly double[] ShortSteps = [0.03, 0.003];

    private readonly bool plain = options.PlainAlternation;

    // Under large errors the relaxation can lie far from every matrix of rank one, and SROCR then finds no better
    // beams. Near the present ones, turning a beam gains to first order, and spreading it only to second.
    public override StepResult MoveBeams(Iterate from, StepAim aim)
    {
        RelaxedBeamStep Build() => new(system, from, aim.Goal(from));
        (StepResult result, bool loose) = Tighten(Build, from, aim);
        foreach (double share in loose && !plain ? ShortSteps : [])
        {
            if (result.Reached == from && Relax(Build().NearPresentBeams(share)) is { } near)
            {
                result = Take(near, from, aim);
            }
        }

        return result;
    }

    public override StepResult MoveSurface(Iterate from, StepAim aim) =>
        Tighten(() => new RelaxedSurfaceStep(system, from, aim.Goal(from)), from, aim).Result;

    // Also says whether the relaxation had a higher rank where that mattered.
    private (StepResult Result, bool Loose) Tighten(Func<RelaxedStep> build, Iterate from, StepAim aim)
    {
        if (Relax(build()) is not { } last)
        {
            return (new StepResult(from, Stalled: true), false);
        }

        // A relaxation's optimum bounds what its rank-one points gain, so one that promises nothing is not tightened.
        bool WorthTightening() => Promises(last.Solution) || !from.Score.Feasible;
        bool loose = last.Gap > RankTolerance && WorthTightening();
        double tightening = FirstTightening;
        for (int programs = 1; programs < MostPrograms && last.Gap > RankTolerance && WorthTightening(); programs++)
        {
            Relaxation? tighter = Relax(Tightened(build(), last.Parts, tightening));
            (last, tightening) = tighter is null ? (last, tightening / 2) : (tighter, FirstTightening);
        }

        return last.Gap > RankTolerance && !WorthTightening()
            ? (new StepResult(from, Stalled: !last.Solution.IsSolved), loose)
            : (Take(last, from, aim), loose);
    }

    private StepResult Take(Relaxation last, Iterate from, StepAim aim)
    {
        Point target = last.Step.Read(Array.ConvertAll(last.Parts, part => part.Vector));
        StepResult result = Approach(from, target, aim, last.Step.Goal, last.Solution);
        return result.Reached == from ? result : result with { RankOneGap = last.Gap };
    }

    private static RelaxedStep Tightened(RelaxedStep step, LeadingPart[] parts, double tightening)
    {
        for (int index = 0; index < parts.Length; index++)
        {
            if (parts[index].Gap > RankTolerance)
            {
                // A share of exactly 1 would leave the program no interior.
                double gap = Math.Max(RankTolerance / 2, (1 - tightening) * parts[index].Gap);
                step.RequireShare(index, parts[index].Direction, 1 - gap);
            }
        }

        return step;
    }

    private Relaxation? Relax(RelaxedStep step)
    {
        (Solution? Of, Complex[][,] Matrices) known = (null, []);
        Complex[][,] Values(Solution solution)
        {
            known = known.Of == solution ? known : (solution, [.. step.Matrices.Select(solution.MatrixValue)]);
            return known.Matrices;
        }

        // The interior of the cone blurs the rank, so a rough solution will do only once that has cleared.
        bool HasRankOne(Solution rough) => Values(rough).All(matrix => LeadingPart.LeastGap(matrix) < ClearRank);
        if (Solve(step.Model, DraftUnits.Given, HasRankOne) is not { } solution)
        {
            return null;
        }

        LeadingPart[] parts = Array.ConvertAll(Values(solution), LeadingPart.Of);
        return new Relaxation(step, solution, parts, parts.Max(part => part.Gap));
    }

    private sealed record Relaxation(RelaxedStep Step, Solution Solution, LeadingPart[] Parts, double Gap);
}
