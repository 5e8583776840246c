using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// The homogeneous embedding of a saddle form: s = h τ + G v, Gᵀ z + Q v = q τ and κ = −qᵀv − hᵀz, with τ, κ ≥ 0.
/// A solution with τ > 0 is an optimum, and one with κ > 0 is a certificate. Its operations run over all the blocks.
/// </summary>
internal sealed class Embedding
{
    private readonly Arena arena;
    private readonly (ConeBlock Cones, int Start, int Length)[] blocks;
    private readonly int length;
    private readonly Kernels kernels;

    /// <summary>The part of h that holds the costs of variables that are not unknowns.</summary>
    private readonly Vec dualConstants;

    /// <summary>The block that set the last step length. It is asked first, so that the others need one test each.</summary>
    private int tightest;

    public Embedding(SaddleForm form, Workspace workspace)
    {
        (Form, arena, kernels) = (form, workspace.Arena, workspace.Kernels);
        ConeBlock[] made = [.. MakeBlocks(form, workspace)];
        blocks = new (ConeBlock, int, int)[made.Length];
        for (int k = 0; k < made.Length; k++)
        {
            blocks[k] = (made[k], length, made[k].Length);
            length = checked(length + Arena.RoundUp(made[k].Length, Arena.Line));
        }

        Degree = made.Sum(block => block.Degree);
        (Linear, Constants) = (NewUnknowns(), NewConeVector());
        dualConstants = form.Cones.Exists(cone => cone.IsDual) ? NewConeVector() : default;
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

    public SaddleForm Form { get; }

    public int Degree { get; }

    /// <summary>q.</summary>
    public Vec Linear { get; }

    /// <summary>h.</summary>
    public Vec Constants { get; }

    public Vec NewUnknowns() => arena.Vector(Form.Choice.Order);

    public Vec NewConeVector(bool cleared = true) => arena.Vector(length, cleared);

    /// <summary>The primal objective at a point, not yet divided by τ.</summary>
    [MethodImpl(Compile.Hot)]
    public double Objective(Point point)
    {
        double sum = kernels.Dot(dualConstants, point.Z);
        for (int i = 0; i < Form.Choice.PrimalCount; i++)
        {
            sum += Linear[i] * point.V[i];
        }

        return sum;
    }

    public void SetCentre(Vec point)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.SetCentre(point.Slice(start, size));
        }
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
    public bool UpdateScaling(Point point, SchurMatrix schur)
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
    public void Target(double mu, Point trial, Vec result)
    {
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.Target(mu, trial.S.Slice(start, size), trial.Z.Slice(start, size), result.Slice(start, size));
        }
    }

    [MethodImpl(Compile.Hot)]
    public double LongestStep(Point point, Point direction, double limit, double precision)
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
            double step = cones.LongestStep(
                direction.S.Slice(start, size),
                direction.Z.Slice(start, size),
                limit,
                precision
            );
            (limit, tightest) = step < limit ? (step, k) : (limit, tightest);
        }

        return limit;
    }

    [MethodImpl(Compile.Hot)]
    public bool IsCentred(Point direction, double step, double mu)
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
    public (double[] Variables, double[] Multipliers) Recover(Point point)
    {
        var byRow = new double[Form.Rows.Constants.Length];
        foreach ((ConeBlock cones, int start, int size) in blocks)
        {
            cones.ReadMultipliers(point.Z.Slice(start, size), byRow);
        }

        return Form.Recover(point.V.Span, byRow);
    }

    private static IEnumerable<ConeBlock> MakeBlocks(SaddleForm form, Workspace workspace)
    {
        int order = form.Choice.Order;
        var numbering = new ColumnNumbering(order);
        return form
            .Cones.GroupBy(cone => cone.WorkingKind)
            .OrderBy(group => group.Key)
            .SelectMany(
                IEnumerable<ConeBlock> (group) =>
                    group.Key switch
                    {
                        ConeKind.NonNegative => [new NonNegativeBlock(form.Rows, [.. group], workspace)],
                        ConeKind.SecondOrder => [new SecondOrderBlock(form.Rows, [.. group], order, workspace)],
                        ConeKind.Exponential => [new ExponentialBlock(form.Rows, [.. group], order)],
                        _ => group.Select(cone => new SemidefiniteBlock(form.Rows, cone, numbering, workspace)),
                    }
            );
    }
}
