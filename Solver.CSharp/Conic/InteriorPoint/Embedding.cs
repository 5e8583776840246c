using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Presolve;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// The homogeneous embedding of a saddle form: s = h τ + G v, Gᵀ z + Q v = q τ and κ = −qᵀv − hᵀz, with τ, κ ≥ 0.
/// A solution with τ > 0 is an optimum, and one with κ > 0 is a certificate. Its operations run over all the blocks.
/// </summary>
internal sealed class Embedding
{
    private readonly Arena arena;
    private readonly (ConeBlock Cones, int Start, int Length)[] blocks;
    private readonly BlockSplit split;
    private readonly int slackLength;
    private readonly int multiplierLength;
    private readonly Kernels kernels;

    /// <summary>The part of h that holds the costs of variables that are not unknowns.</summary>
    private readonly Vec dualConstants;

    /// <summary>
    /// The block that set the last step length. It is asked first, so that the others need one test each.
    /// </summary>
    private int tightest;

    /// <param name="form">The form to embed.</param>
    /// <param name="reducesFaces">Whether a multiplier with no interior is confined to its face.</param>
    /// <param name="workspace">Memory and kernels.</param>
    public Embedding(SaddleForm form, bool reducesFaces, Workspace workspace)
    {
        (Form, arena, kernels) = (form, workspace.Arena, workspace.Kernels);
        split = new BlockSplit(form.Rows, form.Cones);
        List<ConeRows> vectors = split.Cones.FindAll(cone => cone.Working != WorkingCone.Semidefinite);
        MatrixRows[] matrices =
        [
            .. split
                .Cones.Where(cone => cone.Working == WorkingCone.Semidefinite)
                .Select(cone => MatrixRows.Of(split.Rows, cone)),
        ];
        Faces = reducesFaces ? FacialReduction.Apply(form, split.Rows, vectors, matrices, workspace) : null;
        ConeBlock[] made = [.. MakeBlocks(vectors, matrices, workspace)];
        blocks = new (ConeBlock, int, int)[made.Length];
        for (int k = 0; k < made.Length; k++)
        {
            blocks[k] = (made[k], slackLength, made[k].Length);
            slackLength = checked(slackLength + Arena.RoundUp(made[k].Length, Arena.Line));
        }

        multiplierLength = slackLength;
        foreach ((ConeBlock cones, int start, _) in blocks)
        {
            cones.TailOffset = multiplierLength - start;
            multiplierLength = checked(multiplierLength + Arena.RoundUp(cones.TailLength, Arena.Line));
        }

        Degree = made.Sum(block => block.Degree);
        (Linear, Constants) = (NewUnknowns(), NewSlack());
        dualConstants = form.Cones.Exists(cone => cone.IsDual) ? NewSlack() : default;
        form.Linear.CopyTo(Linear.Span);
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.AddConstants(Constants.Slice(start, size), dualOnly: false);
            if (dualConstants.Length > 0)
            {
                cones.AddConstants(dualConstants.Slice(start, size), dualOnly: true);
            }
        }
    }

    /// <summary>The faces that multipliers are confined to, if any.</summary>
    public FacialReduction? Faces { get; }

    public SaddleForm Form { get; }

    public int Degree { get; }

    public (int Length, int TailLength)[] Layout =>
        Array.ConvertAll(blocks, block => (block.Length, block.Cones.TailLength));

    /// <summary>q.</summary>
    public Vec Linear { get; }

    /// <summary>h.</summary>
    public Vec Constants { get; }

    public Vec NewUnknowns() => arena.Vector(Form.Choice.Order);

    public Vec NewSlack(bool cleared = true) => arena.Vector(slackLength, cleared);

    /// <summary>
    /// It begins with a slack's layout, and the blocks' tails follow. So a slack goes first in an inner product.
    /// </summary>
    public Vec NewMultiplier(bool cleared = true) => arena.Vector(multiplierLength, cleared);

    /// <summary>The primal objective at a point, not yet divided by τ.</summary>
    [MethodImpl(Compile.Hot)]
    public double Objective(Iterate point)
    {
        double sum = kernels.Dot(dualConstants, point.Z);
        for (int i = 0; i < Form.Choice.PrimalCount; i++)
        {
            sum += Linear[i] * point.V[i];
        }

        return sum;
    }

    public void SetCentre(Iterate point)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.SetCentre(point.S.Slice(start, size), point.Z.Slice(start, size));
        }
    }

    public void Recentre(Iterate point, double mu)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.Recentre(point.S.Slice(start, size), point.Z.Slice(start, size), mu);
        }

        point.Kappa = mu / point.Tau;
    }

    /// <summary>Adds G v.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddImage(Vec v, Vec result)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.AddImage(v, result.Slice(start, size));
        }
    }

    /// <summary>result = Gᵀ z.</summary>
    [MethodImpl(Compile.Hot)]
    public void AdjointImage(Vec z, Vec result)
    {
        result.Clear();
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.AddAdjointImage(z.Slice(start, size), result);
        }
    }

    /// <summary>Adds factor × Q v.</summary>
    public void AddCoupling(Vec v, Vec result, double factor)
    {
        int primal = Form.Choice.PrimalCount;
        Form.Coupling.AddTransposedProduct(v.Span[primal..], result.Span, factor);
        Form.Coupling.AddProduct(v.Span, result.Span[primal..], -factor);
    }

    [MethodImpl(Compile.Hot)]
    public bool UpdateScaling(Iterate point, SchurMatrix schur)
    {
        schur.Clear();
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            if (!cones.UpdateScaling(point.S.Slice(start, size), point.Z.Slice(start, size)))
            {
                return false;
            }

            cones.AddSchurComplement(schur);
        }

        schur.Flush();
        return true;
    }

    /// <summary>result = H x.</summary>
    [MethodImpl(Compile.Hot)]
    public void Scale(Vec x, Vec result)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.Scale(x.Slice(start, size), result.Slice(start, size));
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Target(double mu, Iterate trial, Vec result)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.Target(mu, trial.S.Slice(start, size), trial.Z.Slice(start, size), result.Slice(start, size));
        }
    }

    [MethodImpl(Compile.Hot)]
    public double LongestStep(
        Iterate point,
        Iterate direction,
        double limit,
        double precision,
        bool isPredictor = false
    )
    {
        limit = NonNegativeBlock.Shorten(
            NonNegativeBlock.Shorten(limit, point.Tau, direction.Tau),
            point.Kappa,
            direction.Kappa
        );
        for (int turn = 0, first = tightest; turn < blocks.Length; turn++)
        {
            int k =
                turn == 0 ? first
                : turn <= first ? turn - 1
                : turn;
            (ConeBlock cones, int start, int size) = blocks[k];
            (Vec ds, Vec dz) = (direction.S.Slice(start, size), direction.Z.Slice(start, size));
            double step = isPredictor
                ? cones.PredictorStep(ds, dz, limit, precision)
                : cones.LongestStep(ds, dz, limit, precision);
            (limit, tightest) = step < limit ? (step, k) : (limit, tightest);
        }

        return limit;
    }

    [MethodImpl(Compile.Hot)]
    public bool IsCentred(Iterate direction, double step, double mu)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            if (!cones.IsCentred(direction.S.Slice(start, size), direction.Z.Slice(start, size), step, mu))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The program's variables and multipliers at a point, not yet divided by τ.</summary>
    /// <param name="point">The point.</param>
    /// <param name="allowance">How far outside its whole cone a slack on a face may stay.</param>
    public (double[] Variables, double[] Multipliers) Recover(Iterate point, double allowance)
    {
        (double[] unknowns, var byRow) = (point.V.Span.ToArray(), new double[split.Rows.Constants.Length]);
        double exposure = 0;
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.ReadMultipliers(point.Z.Slice(start, size), byRow);
            exposure = Math.Max(exposure, cones.Exposure(point.V, point.Tau, allowance));
        }

        split.Merge(byRow);
        Faces?.Restore(unknowns, exposure);
        return Form.Recover(unknowns, byRow);
    }

    private List<ConeBlock> MakeBlocks(List<ConeRows> vectors, MatrixRows[] matrices, Workspace workspace)
    {
        (int order, List<ConeBlock> made) = (Form.Choice.Order, []);
        foreach (
            WorkingCone kind in (WorkingCone[])
                [WorkingCone.NonNegative, WorkingCone.SecondOrder, WorkingCone.Exponential]
        )
        {
            if (vectors.FindAll(cone => cone.Working == kind) is [_, ..] cones)
            {
                made.Add(VectorBlock.For(kind, split.Rows, [.. cones], order, workspace));
            }
        }

        var numbering = new ColumnNumbering(order);
        foreach (MatrixRows rows in matrices)
        {
            made.Add(MatrixBlock.For(LowRankCompression.Apply(rows, order, workspace), numbering, workspace));
        }

        return made;
    }
}
