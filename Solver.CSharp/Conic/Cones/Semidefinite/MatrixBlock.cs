using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// One real or complex semidefinite cone. Its scaling is H X = the Hermitian part of Z X S⁻¹ (the HKM direction), which
/// needs no eigenvectors and keeps the structure of X. The subclasses differ in how they hold the slack.
/// </summary>
internal abstract class MatrixBlock : ConeBlock
{
    /// <summary>
    /// Where tests of the multiplier are most of an iteration's cost, a search this much coarser is faster in all.
    /// </summary>
    private const double CostlyTestPrecision = 2;

    private readonly StarSchur stars;
    private readonly DenseSchur? dense;
    private bool slackIsTighter;

    protected MatrixBlock(MatrixRows rows, ColumnNumbering numbering, Workspace workspace)
    {
        (Source, Kernels) = (rows.Source, rows.KernelsIn(workspace));
        Inverse = workspace.Arena.Matrix(rows.Order, rows.Order, rows.IsComplex, Kernels.Lanes);
        Scratch = workspace.Square(rows.Order, rows.IsComplex, Kernels);
        Coefficients = new MatrixCoefficients(rows, numbering, Kernels, workspace.Arena);
        Pattern = new MatrixPattern(rows, Inverse, Kernels, workspace);
        Values = workspace.Arena.Vector(rows.Entries.Length);
        var split = new StarDecomposition(Coefficients, Pattern.ExtendedOrder, Inverse);
        stars = new StarSchur(split, Pattern, Inverse, Kernels, workspace);
        dense =
            split.DenseVariables.Length > 0
                ? new DenseSchur(split.DenseVariables, Coefficients, Kernels, workspace)
                : null;
    }

    protected ConeRows Source { get; }

    protected Kernels Kernels { get; }

    protected MatrixCoefficients Coefficients { get; }

    protected MatrixPattern Pattern { get; }

    /// <summary>S⁻¹.</summary>
    protected Matrix Inverse { get; }

    protected Matrix Scratch { get; }

    /// <summary>Room for a value for each entry of the pattern.</summary>
    protected Vec Values { get; }

    /// <summary>The slack at which H was computed.</summary>
    protected Vec Slack { get; private set; }

    /// <summary>The multiplier at which H was computed.</summary>
    protected Vec Multiplier { get; private set; }

    public static ConeBlock For(MatrixRows rows, ColumnNumbering numbering, Workspace workspace) =>
        rows.Face is not null || StructuredSlack.Suits(rows)
            ? new StructuredMatrixBlock(rows, numbering, workspace)
            : FunnelledBlock.For(rows, numbering, workspace)
                ?? (ConeBlock)new DenseMatrixBlock(rows, numbering, workspace);

    [MethodImpl(Compile.Hot)]
    public sealed override void ReadMultipliers(Vec z, double[] byRow)
    {
        // The lower triangle's rows are the conjugates of the upper one's columns, and faster to read.
        Matrix matrix = MatrixOf(z);
        double weight = 2 * Source.OffDiagonal;
        for (int row = 0, at = Source.First; row < matrix.Rows; row++)
        {
            for (int column = 0; column < row; column++)
            {
                byRow[at++] += weight * matrix[row, column];
                if (matrix.IsComplex)
                {
                    byRow[at++] -= weight * matrix.Imaginary(row, column);
                }
            }

            byRow[at++] += matrix[row, row];
        }
    }

    public sealed override bool UpdateScaling(Vec s, Vec z)
    {
        (Slack, Multiplier) = (s, z);
        return InvertSlack();
    }

    public sealed override void AddSchurComplement(SchurMatrix schur)
    {
        stars.AddTo(schur.Entries, MatrixOf(Multiplier), Inverse);
        dense?.AddTo(schur.Entries, this);
    }

    public sealed override double LongestStep(Vec ds, Vec dz, double limit, double precision)
    {
        // Whichever of the two was tighter last time goes first, so that the other usually needs one test.
        bool slackFirst = slackIsTighter || SlackTestIsCheap;
        double first = Shorten(limit, slackFirst, slackFirst ? ds : dz, precision),
            second = Shorten(
                first,
                !slackFirst,
                slackFirst ? dz : ds,
                SlackTestIsCheap ? CostlyTestPrecision * precision : precision
            );
        slackIsTighter = slackFirst ^ (second < first);
        return second;
    }

    /// <summary>
    /// Replaces the values of a matrix's entries by the inner products of its scaled form with each entry.
    /// </summary>
    public abstract void ScaleEntries(Vec entries);

    /// <summary>Whether a trial step of the slack costs far less than one of the multiplier.</summary>
    protected virtual bool SlackTestIsCheap => false;

    /// <summary>The matrix that a multiplier's slice stands for.</summary>
    protected abstract Matrix MatrixOf(Vec multiplier);

    /// <summary>Fills <see cref="Inverse"/>, unless the slack lies outside the cone.</summary>
    protected abstract bool InvertSlack();

    protected abstract bool SlackIsInside(double step, Vec change);

    protected abstract bool MultiplierIsInside(double step, Vec change);

    /// <summary>
    /// A few Cholesky factorisations, of which the failures end early, cost less than one eigenvalue.
    /// </summary>
    protected double Shorten(double limit, bool ofSlack, Vec change, double precision)
    {
        var search = new StepSearch(limit, precision);
        while (search.IsOpen)
        {
            search.Report(ofSlack ? SlackIsInside(search.Trial, change) : MultiplierIsInside(search.Trial, change));
        }

        return search.Longest;
    }
}
