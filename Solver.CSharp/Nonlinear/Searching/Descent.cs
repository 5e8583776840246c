using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Where a descent stands.</summary>
/// <param name="Rank">The objective that it is expected to end with, such that lower is better.</param>
/// <param name="Unit">The change of the rank that is large.</param>
/// <param name="Excess">The most that it passes a limit by, in relative terms.</param>
internal readonly record struct Standing(double Rank, double Unit, double Excess)
{
    /// <summary>Within this excess a descent is expected to end feasible.</summary>
    public const double NearlyFeasible = 0.02;

    public static Standing Undefined => new(double.PositiveInfinity, 1, double.PositiveInfinity);

    public bool IsPromising => Excess <= NearlyFeasible;

    /// <summary>By how much this is ahead of another, in relative terms.</summary>
    public double LeadOver(Standing other) =>
        IsPromising != other.IsPromising ? (IsPromising ? double.PositiveInfinity : double.NegativeInfinity)
        : IsPromising ? (other.Rank - Rank) / Math.Max(Unit, other.Unit)
        : Excess == other.Excess ? 0
        : Math.Log(other.Excess / Excess);
}

/// <summary>A descent that was set aside.</summary>
internal sealed record Snapshot(double[] State, Standing Standing);

/// <summary>The method of multipliers from one start: stages of L-BFGS, between which scales, corners and multipliers are updated.</summary>
internal sealed class Descent
{
    // A weak first penalty lets a descent cross infeasible ground. A stiff one keeps a given start near where it is.
    public const double WeakPenalty = 2,
        StiffPenalty = 50;

    // Each stage narrows the rounding of the corners by this factor.
    private const double Narrowing = 0.3,
        RoughLevel = 0.02,
        FinestLevel = 1e-4;

    // Inequalities are finally aimed at from this far inside.
    private const double Margin = 1e-8;

    // A rough stage takes at most so many steps, and ends once five of them gain less than this.
    private const int RoughSteps = 60;
    private const double RoughTolerance = 1e-4;

    // The last stages often follow a narrow ridge, for which L-BFGS needs a long memory.
    private const int LongMemory = 100;

    private readonly Merit merit;
    private readonly Atlas atlas;
    private readonly QuasiNewton quick,
        thorough;
    private readonly Differentiable scaledMerit;
    private readonly SeededRandom random;
    private readonly LogOnePlus[] rates;
    private readonly EvenColumns columns;
    private readonly double[] scales,
        progress,
        reach,
        point,
        slopes,
        moved,
        squares;
    private bool keepsColumnsEven;

    public Descent(Merit merit, SeededRandom random)
    {
        this.merit = merit;
        this.random = random;
        atlas = merit.Atlas;
        quick = new QuasiNewton(atlas.Size);
        thorough = atlas.Size > 10_000 ? quick : new QuasiNewton(atlas.Size, LongMemory);
        scaledMerit = Scaled;
        columns = new EvenColumns(atlas);
        rates = [.. merit.Tape.Kernels.OfType<LogOnePlus>()];
        scales = merit.Tape.Recorder.Keep(atlas.Size);
        progress = merit.Tape.Recorder.Keep(3);
        reach = new double[atlas.Size];
        point = new double[atlas.Size];
        slopes = new double[atlas.Size];
        moved = new double[atlas.Size];
        squares = new double[atlas.Size];
    }

    public Standing Standing { get; private set; }

    /// <summary>Whether <see cref="EvenOut"/> has anything to act on.</summary>
    public bool CanEvenOut => HasRates || columns.IsPossible;

    /// <summary>Whether no stage has run since the start.</summary>
    public bool IsFresh => double.IsPositiveInfinity(Excess);

    private bool HasRates => rates.Sum(rate => rate.Count) > 1;

    /// <summary>The rounding of the corners in the last stage.</summary>
    private ref double Level => ref progress[0];

    /// <summary>How far the last stage ended from balancing the limits and the corners.</summary>
    private ref double Imbalance => ref progress[1];

    private ref double Excess => ref progress[2];

    public Snapshot Save() => new(merit.Tape.Recorder.Save(), Standing);

    public void Resume(Snapshot snapshot)
    {
        merit.Tape.Recorder.Restore(snapshot.State);
        merit.Tape.Smoothing.Level = Math.Min(1, Level);
        Standing = snapshot.Standing;
    }

    /// <summary>Starts from the atlas's position.</summary>
    public void Begin(double penalty, double level = 1)
    {
        atlas.Loosen();
        merit.Reset(penalty);
        Level = level / Narrowing;
        Imbalance = double.PositiveInfinity;
        Excess = double.PositiveInfinity;
        Array.Clear(scales);
        merit.Tape.Smoothing.Level = Math.Min(1, level);
    }

    /// <summary>Moves the start to where no column or term log(1 + x) is left behind, or where a random few terms are ahead.</summary>
    public void EvenOut()
    {
        const double ColumnShare = 0.15,
            EqualShare = 0.6,
            WidestSpread = 4;
        if (columns.IsPossible && (!HasRates || random.Uniform() < ColumnShare))
        {
            Begin(WeakPenalty);
            keepsColumnsEven = true;
            Stage(RoughSteps);
            Stage(RoughSteps);
            keepsColumnsEven = false;
            return;
        }

        double spread = random.Uniform() < EqualShare ? 0 : WidestSpread * random.Uniform();
        foreach (LogOnePlus rate in rates)
        {
            rate.FairWeights =
            [
                .. Enumerable.Range(0, rate.Count).Select(_ => Math.Exp(spread * (random.Uniform() - 0.5))),
            ];
        }

        Begin(WeakPenalty);
        Stage(RoughSteps);
        Array.ForEach(rates, rate => rate.FairWeights = null);
    }

    /// <summary>Descends just far enough to tell a good start from a poor one, or until it is plainly behind a rival.</summary>
    public void Screen(Standing rival)
    {
        const int MostStages = 12;

        // At a high SNR the best optimum is the slowest to approach, so a descent may gain many times its last stage's gain.
        const double Patience = 10;
        const double Balanced = 5e-3,
            Hopeless = 0.03;
        for (int stage = 0; stage < MostStages; stage++)
        {
            // The way to feasible ground may have pressed a variable against a bound that it should now leave.
            if (stage == 1 && merit.Gauges.Count > 0)
            {
                atlas.Loosen();
            }

            Standing before = Standing;
            DescentEnd end = Stage(RoughSteps);
            double gain =
                stage == 0 ? double.PositiveInfinity : Math.Max(0, before.Rank - Standing.Rank) / Standing.Unit;
            bool isSettled =
                    end != DescentEnd.StepLimit
                    && Imbalance < Balanced
                    && (merit.Tape.Corners.Length == 0 || Level < 0.1),
                isBehind =
                    rival.IsPromising
                    && (Standing.Rank - rival.Rank) / Standing.Unit
                        > (Hopeless * (merit.Tape.Corners.Length > 0 ? 1 + (2 * Level) : 1)) + (Patience * gain);
            if (end == DescentEnd.Undefined || isSettled || isBehind)
            {
                return;
            }
        }
    }

    /// <summary>Descends to the end, and says whether the gains died away.</summary>
    public bool Polish()
    {
        const int MostStages = 20,
            Steps = 400;

        // At a corner the imbalance may never fall to the first of these, so after some stages the second will do.
        const double Balanced = 1e-6,
            NearlyBalanced = 2e-4;
        const int Patience = 8;
        double gain = double.PositiveInfinity;
        for (int stage = 0; stage < MostStages; stage++)
        {
            Standing before = Standing;
            DescentEnd end = Stage(thorough, new Effort(Steps, Math.Clamp(1e-3 * Imbalance, 1e-10, 1e-7)), FinestLevel);
            gain = Math.Abs(Standing.Rank - before.Rank) / Standing.Unit;
            bool isSharp = merit.Tape.Corners.Length == 0 || Level < 10 * FinestLevel,
                isStuck =
                    Excess > Standing.NearlyFeasible
                    && Excess > 0.999 * before.Excess
                    && merit.Multipliers.Penalty > 1e4;
            if (end == DescentEnd.Undefined || isStuck)
            {
                return isStuck;
            }

            if (
                isSharp
                && Math.Max(gain, Imbalance) < (stage < Patience ? Balanced : NearlyBalanced)
                && gain < 10 * Balanced
            )
            {
                return true;
            }
        }

        return gain < NearlyBalanced;
    }

    /// <summary>Moves the short way to where the limits hold as written, without regard to the objective.</summary>
    public void Repair()
    {
        const int MostRounds = 6;
        merit.Tape.Smoothing.Level = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            double square = merit.EvaluateExcesses(atlas.Position, default, Margin, 1);
            if (!(square > 1e-6 * Margin * Margin) || merit.Excess == 0)
            {
                return;
            }

            // Steps and values are measured against the excess, however small it is. If that was not enough, the excess
            // is likely a square, whose root is the distance to go.
            double length = Math.Min(1, round == 0 ? Math.Sqrt(square) : 3 * Math.Sqrt(Math.Sqrt(square)));
            Vectors.Scale(scales, length);
            Minimise(
                thorough,
                (at, gradient) => Rescaled(merit.EvaluateExcesses(Unscaled(at), gradient, Margin, square), gradient),
                new Effort(100, 1e-9)
            );
            Vectors.Scale(scales, 1 / length);
            if (round > 0 && thorough.Value > 0.9)
            {
                return;
            }
        }
    }

    /// <summary>One rough stage.</summary>
    public DescentEnd Stage(int steps) => Stage(quick, new Effort(steps, RoughTolerance), RoughLevel);

    private DescentEnd Stage(QuasiNewton optimiser, Effort effort, double finestLevel)
    {
        Level = Math.Max(Math.Min(Level, finestLevel), Level * Narrowing);
        merit.Tape.Smoothing.Level = Math.Min(1, Level);
        atlas.Survey(reach);
        merit.Calibrate(reach, random, keepsLimits: Excess < 0.1);
        Equilibrate();
        DescentEnd end = Minimise(optimiser, scaledMerit, effort);
        if (end == DescentEnd.Undefined && !merit.Tape.Smoothing.IsExact && merit.Tape.Corners.Length > 0)
        {
            // Rounded corners can leave a function's domain where the exact ones do not.
            Level = 0;
            return Stage(optimiser, effort, 0);
        }

        Standing = Measure();
        if (Standing != Standing.Undefined)
        {
            Excess = Standing.Excess;

            // A stiffer penalty would only slow a descent that is short of steps already.
            merit.Multipliers.Tighten(tolerance: end == DescentEnd.StepLimit ? 5e-3 : 1e-5);
            Imbalance = merit.Tape.Corners.Aggregate(merit.Multipliers.Imbalance, (most, corner) =>
                Math.Max(most, corner.Tighten())
            );
        }

        return end;
    }

    /// <summary>A few steps under the same scales and multipliers. Returns the merit reached, and stops once it cannot get below the bar.</summary>
    public double Adjust(int steps, double bar)
    {
        Minimise(quick, scaledMerit, new Effort(steps, 1e-5, bar));
        return quick.Value;
    }

    private Standing Measure() =>
        double.IsFinite(merit.Evaluate(atlas.Position, default))
            ? new Standing(merit.Goal.Rank + (merit.LimitTerms * merit.Goal.Unit), merit.Goal.Unit, merit.Excess)
            : Standing.Undefined;

    private DescentEnd Minimise(QuasiNewton optimiser, Differentiable function, Effort effort)
    {
        DescentEnd end = optimiser.Minimise(function, atlas.Size, effort, CancellationToken.None);
        Unscaled(optimiser.Position).CopyTo(atlas.Position);
        return end;
    }

    // Scales each coordinate so that its row of the Hessian has about unit length, from gradients at random small moves.
    private void Equilibrate()
    {
        const int CurvatureProbes = 4;
        const double Move = 1e-3;

        // A coordinate counts as at least this share as curved as those of its variable are on average.
        const double Flat = 0.1;
        reach.CopyTo(scales, 0);
        if (!double.IsFinite(merit.Evaluate(atlas.Position, slopes)))
        {
            return;
        }

        Array.Clear(squares);
        for (int probe = 0; probe < CurvatureProbes; probe++)
        {
            for (int index = 0; index < point.Length; index++)
            {
                point[index] = atlas.Position[index] + (scales[index] * (random.Uniform() < 0.5 ? -Move : Move));
            }

            if (double.IsFinite(merit.Evaluate(point, moved)))
            {
                for (int index = 0; index < point.Length; index++)
                {
                    double change = (moved[index] - slopes[index]) * scales[index] / Move;
                    squares[index] += change * change / CurvatureProbes;
                }
            }
        }

        foreach (Page page in atlas.Pages)
        {
            Span<double> own = squares.AsSpan(page.Range),
                ownScales = scales.AsSpan(page.Range);
            double mean = Math.Sqrt(Vectors.Sum(own) / own.Length);
            for (int index = 0; index < own.Length; index++)
            {
                double curvature = Math.Sqrt(own[index]) + (Flat * mean) + (0.01 / own.Length);
                ownScales[index] /= double.IsFinite(curvature) ? Math.Sqrt(curvature) : 1;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private double Scaled(ReadOnlySpan<double> at, Span<double> gradient)
    {
        double value = merit.Evaluate(Unscaled(at), gradient);
        return Rescaled(keepsColumnsEven ? value + columns.Evaluate(point, gradient) : value, gradient);
    }

    [MethodImpl(Kernel.Hot)]
    private ReadOnlySpan<double> Unscaled(ReadOnlySpan<double> at)
    {
        double[] position = atlas.Position;
        for (int index = 0; index < at.Length; index++)
        {
            point[index] = position[index] + (scales[index] * at[index]);
        }

        return point;
    }

    [MethodImpl(Kernel.Hot)]
    private double Rescaled(double value, Span<double> gradient)
    {
        for (int index = 0; index < gradient.Length; index++)
        {
            gradient[index] *= scales[index];
        }

        return value;
    }
}
