using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Balancing;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// Judges variables and multipliers from the program's own data, with none of the iterations' slacks or residuals.
/// The scales only say what counts as small in each row and column. Since they may be wrong, whatever passes in them
/// must also pass in units balanced at the point.
/// </summary>
internal sealed class Verifier(ConicProgram program, Scales scales, SolverOptions options, Workspace workspace)
{
    /// <summary>A sum that is less than this share of its terms' sizes is lost in their rounding.</summary>
    private const double Cancellation = 1e-12;

    /// <summary>
    /// A point counts as strictly feasible if its margin is this many times the violation of its equalities.
    /// </summary>
    private const double MarginOverEqualities = 1e4;

    /// <summary>
    /// A certificate rules out every point up to the reciprocal of this in size, whatever the tolerance.
    /// </summary>
    private const double LoosestCertificate = 1e-8;

    /// <summary>Units that hide an error by less than this factor are not what made a run fall short.</summary>
    private const double Misscaled = 10;

    private readonly BalancedCheck balanced = new(workspace);
    private readonly Lazy<ConicProgram?> withoutNoise = new(() => RoundingNoise.Removed(program, scales));
    private double[]? scratch;

    public double CertificateTolerance { get; } = Math.Min(options.Tolerance, LoosestCertificate);

    /// <summary>
    /// What a gap is relative to, for a value of cᵀx: the objective, but no less than 1 in the given or the scaled
    /// units, whichever is smaller.
    /// </summary>
    public double GapUnit(double cost) =>
        Math.Max(Math.Min(1, 1 / scales.Objective), Math.Min(Math.Abs(cost), Math.Abs(cost + program.CostOffset)));

    /// <summary>A point's result: optimal, near-optimal or stopped.</summary>
    /// <param name="x">The variables.</param>
    /// <param name="y">The multipliers.</param>
    /// <param name="complementarity">
    /// A lower limit for the gap: small residuals times a huge point can make the two objectives agree by chance.
    /// </param>
    /// <param name="estimate">The residual that the iterations expect, which is tried first.</param>
    public ConicResult Judge(double[] x, double[] y, double complementarity, double estimate = 0)
    {
        double[] extended = program.Factored.Extend(program.Variables, x);
        double cost = Dot(program.Costs, extended),
            bound = -Dot(program.Constants, y);
        (Conditions primal, Conditions dual) = (Conditions.Primal(program, extended), Conditions.Dual(program, y));
        var errors = new Errors(
            PrimalViolation(primal, scales.Rows, estimate),
            DualViolation(dual, scales.Objective, scales.Columns, estimate),
            Math.Max(Math.Abs(cost - bound), complementarity) / GapUnit(cost)
        );
        ConicResult result = new ConicResult
        {
            Objective = (program.Sign * (cost + program.CostOffset)) + 0.0,
            DualObjective = (program.Sign * (bound + program.CostOffset)) + 0.0,
            Variables = [.. x],
            Multipliers = [.. y],
        }.Graded(errors, options);
        if (!result.IsSolved)
        {
            return result;
        }

        double passing = Math.Max(errors.Largest, options.Tolerance);
        Errors hidden = AtPoint(primal, dual, cost, cost + program.CostOffset, passing);
        if (hidden.Largest == 0)
        {
            return result;
        }

        bool mayBeZero =
            Math.Abs(cost) < options.ReducedTolerance * GapUnit(cost)
            && AtPoint(primal, dual, cost, GapUnit(cost), passing).Largest == 0;
        return result.Graded(errors.AtLeast(hidden), options) with
        {
            IsMisscaled = result.Status == SolveStatus.Optimal || !(hidden.Largest <= Misscaled * passing),
            ErrorsIfZero = mayBeZero ? errors : null,
        };
    }

    /// <summary>
    /// Whether a point meets the equalities, and lies inside all other cones by more than rounding could feign.
    /// </summary>
    public bool IsStrictlyFeasible(double[] x)
    {
        double[] extended = program.Factored.Extend(program.Variables, x),
            rows = [.. InUnits(Conditions.Primal(program, extended).Rows, 1, scales.Rows, divide: false)],
            columns = [.. InUnits(extended, 1, scales.Columns, divide: true)];
        double equalities = Math.Max(
                Constraints(dual: false).EqualityViolation(rows),
                Variables(dual: false).EqualityViolation(columns)
            ),
            size = 1;
        foreach (double coordinate in columns)
        {
            size = Math.Max(size, Math.Abs(coordinate));
        }

        double margin = Math.Max(MarginOverEqualities * equalities, Cancellation * size);
        return equalities <= CertificateTolerance
            && Constraints(dual: false).HasMargin(rows, margin)
            && Variables(dual: false).HasMargin(columns, margin);
    }

    /// <summary>
    /// The result that multipliers prove, if Aᵀy lies in the variables' polar cone while bᵀy is negative.
    /// </summary>
    public ConicResult? ProveInfeasible(double[] y)
    {
        double gain = Gain(program.Constants, y);
        y = Array.ConvertAll(y, entry => entry / gain);
        Conditions ray = Conditions.Dual(program, y, isRay: true);
        double violation = gain > 0 ? DualViolation(ray, 1, scales.RayColumns) : double.NaN;
        return violation <= CertificateTolerance && IsRay(ray, 1)
            ? Certificate(SolveStatus.Infeasible, program.Sign) with
            {
                DualResidual = violation,
                Multipliers = [.. y],
            }
            : null;
    }

    /// <summary>
    /// The result that variables prove for a feasible program, if they are a ray of its cones along which the cost
    /// falls.
    /// </summary>
    public ConicResult? ProveUnbounded(double[] x)
    {
        double[] extended = program.Factored.Extend(program.Variables, x);
        double gain = Gain(program.Costs, extended);
        double[] scaled = Array.ConvertAll(extended, entry => entry / gain / scales.Objective);
        Conditions ray = Conditions.Primal(program, scaled, isRay: true);
        double violation = gain > 0 ? PrimalViolation(ray, scales.RayRows) : double.NaN;
        return violation <= CertificateTolerance && IsRay(ray, 1 / scales.Objective)
            ? Certificate(SolveStatus.Unbounded, -program.Sign) with
            {
                PrimalResidual = violation,
                Variables = [.. x.Select(entry => entry / gain)],
            }
            : null;
    }

    [MethodImpl(Compile.Hot)]
    private static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>−dataᵀray, or 0 if that is lost in the rounding of its own terms.</summary>
    private static double Gain(double[] data, double[] ray) =>
        -Dot(data, ray) > Cancellation * data.Zip(ray, (a, b) => Math.Abs(a * b)).Sum() ? -Dot(data, ray) : 0;

    private static ImmutableArray<double> Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    /// <summary>The result lasts until the next call.</summary>
    [MethodImpl(Compile.Hot)]
    private Span<double> InUnits(ReadOnlySpan<double> values, double factor, double[] scales, bool divide)
    {
        scratch ??= new double[Math.Max(program.RowCount, program.ColumnCount)];
        Span<double> result = scratch.AsSpan(0, values.Length);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = factor * (divide ? values[i] / scales[i] : values[i] * scales[i]);
        }

        return result;
    }

    /// <summary>The errors in units balanced at the point, for the data with or without its noise.</summary>
    private Errors AtPoint(Conditions primal, Conditions dual, double cost, double objective, double tolerance)
    {
        Errors given = balanced.OfSolution(primal, dual, objective, GapUnit(cost), tolerance);
        Errors clean =
            given.Largest > 0 && withoutNoise.Value is { } data
                ? balanced.OfSolution(primal.With(data), dual.With(data), objective, GapUnit(cost), tolerance)
                : given;
        return clean.Largest < given.Largest ? clean : given;
    }

    private bool IsRay(Conditions ray, double gain) =>
        balanced.IsRay(ray, gain, LoosestCertificate)
        || (withoutNoise.Value is { } data && balanced.IsRay(ray.With(data), gain, LoosestCertificate));

    private ConicResult Certificate(SolveStatus status, double sign) =>
        new()
        {
            Status = status,
            Objective = sign * double.PositiveInfinity,
            DualObjective = sign * double.PositiveInfinity,
            PrimalResidual = double.NaN,
            DualResidual = double.NaN,
            Gap = double.NaN,
            Variables = Unknown(program.VariableCount),
            Multipliers = Unknown(program.RowCount),
        };

    /// <summary>The violation in the solver's units. The conditions keep it, for the check in their own.</summary>
    private double PrimalViolation(Conditions primal, double[] rowScales, double estimate = 0)
    {
        double rows = Constraints(dual: false).Violation(InUnits(primal.Rows, 1, rowScales, divide: false), estimate),
            own = Variables(dual: false).Violation(InUnits(primal.Unknowns, 1, scales.Columns, divide: true), 0);
        primal.SufficientShift = at =>
            at < primal.RowCount ? rows / rowScales[at] : own * scales.Columns[at - primal.RowCount];
        return Math.Max(rows, own);
    }

    private double DualViolation(Conditions dual, double factor, double[] columns, double estimate = 0)
    {
        double rows = Variables(dual: true).Violation(InUnits(dual.Rows, factor, columns, divide: false), estimate),
            own = Constraints(dual: true).Violation(InUnits(dual.Unknowns, factor, scales.Rows, divide: true), 0);
        dual.SufficientShift = at =>
            (at < dual.RowCount ? rows / columns[at] : own * scales.Rows[at - dual.RowCount]) / factor;
        return Math.Max(rows, own);
    }

    private ConeProduct Constraints(bool dual) => new(program.Constraints, dual, workspace);

    private ConeProduct Variables(bool dual) => new(program.Variables, dual, workspace);
}
