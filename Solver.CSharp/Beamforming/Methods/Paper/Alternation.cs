namespace MfRisFunctional.Beamforming;

/// <summary>The paper's beam step and surface step in turn, from one start. A step counts only if its score is better.</summary>
internal sealed class Alternation(
    SystemModel system,
    Incumbent best,
    PaperOptions options,
    CancellationToken cancellation
)
{
    // The penalty convex-concave procedure: λ's schedule, and the slack, relative to ‖u‖², at which it has converged.
    private const double FirstPenalty = 1e-3,
        PenaltyGrowth = 10,
        SlackTolerance = 1e-3;
    private const int MostPenaltySteps = 3;

    // SROCR: the share of the trace outside the leading eigenvalue that counts as rank one, and the part of it that a step removes.
    private const double RankTolerance = 1e-3,
        FirstTightening = 0.95;
    private const int MostRankSteps = 4;

    // The search for a feasible point gives up once a round closes less than this share of the gap.
    private const double LeastGapClosed = 0.01;
    private const int MostFeasibilityRounds = 20;

    private readonly SolverOptions solver = new()
    {
        Tolerance = 1e-6,
        MaxIterations = 50,
        WarmStart = new(),
        Cancellation = cancellation,
    };
    private int rounds,
        feasibilityRounds;
    private bool finished;

    public Incumbent Best => best;

    /// <summary>Raises the smallest rate until the point is feasible, then runs up to this many rounds in all.</summary>
    public Alternation Run(int mostRounds)
    {
        while (!finished && rounds < mostRounds)
        {
            Round();
        }

        return this;
    }

    private void Round()
    {
        (bool wasFeasible, double before) = best.Standing;
        BeamStep();
        if (best.Feasible && !wasFeasible)
        {
            best.Record();
            return;
        }

        if (Jagged.Power(best.Point.Surface) > 0)
        {
            SurfaceStep();
        }

        best.Record();
        double gain = best.Standing.Value - before;
        (rounds, feasibilityRounds) = wasFeasible ? (rounds + 1, feasibilityRounds) : (rounds, feasibilityRounds + 1);
        finished = wasFeasible
            ? gain <= options.Tolerance * before
            : !best.Feasible && (feasibilityRounds >= MostFeasibilityRounds || gain <= LeastGapClosed * (1 - before));
    }

    private static Complex[][] Between(Complex[][] from, Complex[][] to, double length) =>
        Jagged.Create(from.Length, from[0].Length, (vector, index) =>
            from[vector][index] + (length * (to[vector][index] - from[vector][index]))
        );

    // The matrices are scaled to a trace of about 1 or more, so a much smaller remainder is the solver's tolerance.
    private static bool IsRankOne(Spectrum spectrum) =>
        spectrum.Values.Sum() - spectrum.Values[^1] <= RankTolerance * Math.Max(0.01, spectrum.Values[^1]);

    private void BeamStep()
    {
        (Point point, Score score) = (best.Point, best.Score);
        if (point.TransmitPower == 0)
        {
            return;
        }

        if (score.Guarantee == Guarantee.Split)
        {
            Take(new BoundedBeamStep(system, point, score, options.Lmi));
        }
        else
        {
            TightenRank(() => new RelaxedBeamStep(system, point, score));
        }
    }

    private void SurfaceStep()
    {
        (Point point, Score score) = (best.Point, best.Score);
        if (score.Guarantee != Guarantee.Split)
        {
            TightenRank(() => new RelaxedSurfaceStep(system, point, score));
            return;
        }

        for (int step = 0; step < MostPenaltySteps; step++)
        {
            Complex[][] before = best.Point.Surface;
            Take(
                new BoundedSurfaceStep(
                    system,
                    best.Point,
                    best.Score,
                    options.Lmi,
                    FirstPenalty * Math.Pow(PenaltyGrowth, step)
                )
            );
            double slack = before
                .Zip(best.Point.Surface, (old, moved) => old.Zip(moved, (from, to) => (to - from).Power()).Sum())
                .Sum();
            if (slack <= SlackTolerance * Jagged.Power(before) || Jagged.Power(best.Point.Surface) == 0)
            {
                return;
            }
        }
    }

    private void Take(BoundedStep step)
    {
        if (Solve(step.Model) is { } solution)
        {
            Approach(step.Read(solution));
        }
    }

    // Sequential rank-one constraint relaxation: each matrix must put a growing share of its trace on its last leading
    // eigenvector. A share that cannot be met is approached by a smaller step.
    private void TightenRank(Func<RelaxedStep> build)
    {
        Spectrum[] last = [];
        double tightening = FirstTightening;
        for (int attempt = 0; attempt < MostRankSteps; attempt++)
        {
            RelaxedStep step = build();
            foreach (
                (SemidefiniteVariable matrix, Spectrum spectrum) in step
                    .Matrices.Zip(last)
                    .Where(pair => !IsRankOne(pair.Second))
            )
            {
                double share = 1 - ((1 - tightening) * (1 - (spectrum.Values[^1] / spectrum.Values.Sum())));
                step.Model.AtLeast(matrix.Quadratic(spectrum.Directions[^1]), share * matrix.Trace.Real);
            }

            if (Solve(step.Model) is not { } solution)
            {
                tightening /= 2;
            }
            else
            {
                last =
                [
                    .. step
                        .Matrices.Select(solution.MatrixValue)
                        .Select(value => Spectrum.Of(value.GetLength(0), (row, column) => value[row, column])),
                ];
                Approach(
                    step.Read(
                        Array.ConvertAll(last, spectrum =>
                            Array.ConvertAll(spectrum.Directions[^1], entry =>
                                entry * Math.Sqrt(Math.Max(0, spectrum.Values[^1]))
                            )
                        )
                    )
                );
                tightening = FirstTightening;
            }

            if (last.All(IsRankOne))
            {
                return;
            }
        }
    }

    private Solution? Solve(Model model)
    {
        Solution solution = model.Solve(solver);
        cancellation.ThrowIfCancellationRequested();

        // A stopped solve's best point is worth a look too, since the score has the last word.
        return
            solution.Status is SolveStatus.Infeasible or SolveStatus.Unbounded
            || !(solution.Result.PrimalResidual < 1e-2)
            ? null
            : solution;
    }

    // Where a linearisation promised too much, a shorter step may still gain.
    private void Approach(Point target)
    {
        Point from = best.Point;
        for (double length = 1; length > 0.1; length /= 2)
        {
            if (
                best.Offer(
                    new Point(Between(from.Beams, target.Beams, length), Between(from.Surface, target.Surface, length))
                )
            )
            {
                return;
            }
        }
    }
}
