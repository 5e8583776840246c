using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// One harness for every cone block. With F the barrier, ν its degree and H the scaling at a random pair (s, z), each
/// block must meet the identities of a logarithmically homogeneous barrier. A new block needs only a row in the table.
/// </summary>
public class BlockIdentityTests
{
    private const double Difference = 1e-5;

    private static readonly Dictionary<string, Func<ConicProgram>> Programs = new()
    {
        ["non-negative"] = () => Constraint(ConeKind.NonNegative, 5),
        ["non-positive"] = () => Constraint(ConeKind.NonPositive, 3),
        ["second-order"] = () => Constraint(ConeKind.SecondOrder, 11),
        ["rotated"] = () => Constraint(ConeKind.Rotated, 4),
        ["exponential"] = () => Constraint(ConeKind.Exponential, 3),
        ["dual exponential"] = () => Constraint(ConeKind.DualExponential, 3),
        ["symmetric of order 2"] = () => Constraint(ConeKind.Symmetric, 2),
        ["Hermitian of order 2"] = () => Constraint(ConeKind.Hermitian, 2),
        ["dense symmetric"] = () => Constraint(ConeKind.Symmetric, 9),
        ["dense Hermitian"] = () => Constraint(ConeKind.Hermitian, 4),
        ["funnelled symmetric"] = () => Funnelled(complex: false),
        ["funnelled Hermitian"] = () => Funnelled(complex: true),
        ["dense with factors"] = () => StructuredPrograms.Phases(7, users: 2, factored: true),
        ["sparse, dense factor"] = () => StructuredPrograms.MaxCut(37, complex: true, seed: 1),
        ["sparse, sparse factor"] = () => StructuredPrograms.MaxCut(70, complex: false, seed: 1),
        ["sparse complex, sparse factor"] = () => StructuredPrograms.MaxCut(67, complex: true, seed: 1),
        ["low rank, dense factor"] = () => StructuredPrograms.Phases(21, users: 2, factored: true),
        ["low rank, Woodbury factor"] = () => StructuredPrograms.Phases(69, users: 3, factored: true),
        ["sparse on a face"] = () => StructuredPrograms.WithFace(18, complex: true, dense: false),
        ["dense on a face"] = () => StructuredPrograms.WithFace(6, complex: false, dense: true),
    };

    public static TheoryData<string> Names => [.. Programs.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheCentreIsCentral(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                Iterate centre = bench.Centre();
                AssertClose(bench.Embedding.Degree, bench.Pair(centre.S, centre.Z), 1e-12);
                bench.AssertSame(centre.Z, bench.NegativeGradient(centre), 1e-12);
            }
        );

    /// <summary>H s = z, and H is symmetric and positive definite.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void TheScalingTakesTheSlackToTheMultiplier(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                (Iterate point, Vec a, Vec b) = (bench.RandomPoint(), bench.RandomImage(), bench.RandomImage());
                bench.ScaleAt(point);
                bench.AssertSame(point.Z, bench.Scaled(point.S), 1e-11);
                AssertClose(bench.Pair(a, bench.Scaled(b)), bench.Pair(b, bench.Scaled(a)), 1e-11);
                Assert.True(bench.Pair(a, bench.Scaled(a)) > 0);
            }
        );

    /// <summary>
    /// −∇F(s)ᵀs = ν, ∇F(t s) = ∇F(s) / t, and H = ∇²F along any direction on the central path of a self-dual cone.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void TheBarrierIsLogarithmicallyHomogeneous(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                (Iterate point, Vec change) = (bench.RandomPoint(), bench.RandomImage());
                Vec gradient = bench.NegativeGradient(point);
                AssertClose(bench.Embedding.Degree, bench.Pair(point.S, gradient), 1e-11);
                bench.AssertSame(
                    gradient,
                    bench.Sum(3, bench.NegativeGradient(bench.Moved(point, 2, point.S)), 0, gradient),
                    1e-11
                );

                Vec slope = bench.Sum(
                    0.5 / Difference,
                    bench.NegativeGradient(bench.Moved(point, -Difference, change)),
                    -0.5 / Difference,
                    bench.NegativeGradient(bench.Moved(point, Difference, change))
                );
                gradient.CopyTo(point.Z);
                bench.ScaleAt(point);
                bench.AssertSame(slope, bench.Scaled(change), 1e-6);
            }
        );

    /// <summary>The corrector is ½ ∇³F(s)[ds, ∇²F⁻¹ dz], which is −H ds along dz = z.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void TheCorrectorIsTheThirdDerivative(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                (Iterate point, Iterate trial, Vec target) = (
                    bench.RandomPoint(),
                    bench.Zero(),
                    bench.Embedding.NewMultiplier()
                );
                bench.NegativeGradient(point).CopyTo(point.Z);
                bench.ScaleAt(point);
                bench.RandomImage().CopyTo(trial.S);
                point.Z.CopyTo(trial.Z);
                bench.Embedding.Target(1, trial, target);
                bench.AssertSame(bench.Scaled(trial.S), bench.Sum(-1, target, 0, target), 1e-9);
            }
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSchurComplementIsTheScaledMap(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                (Iterate point, Vec u, Vec v) = (bench.RandomPoint(), bench.RandomUnknowns(), bench.RandomUnknowns());
                Vec adjoint = bench.Embedding.NewUnknowns();
                bench.Embedding.AdjointImage(point.Z, adjoint);
                AssertClose(bench.Pair(bench.Image(u), point.Z), bench.Pair(u, adjoint), 1e-11);

                Matrix schur = bench.ScaleAt(point);
                double form = Enumerable
                    .Range(0, u.Length)
                    .Sum(i =>
                        Enumerable.Range(0, u.Length).Sum(j => u[i] * schur[Math.Min(i, j), Math.Max(i, j)] * v[j])
                    );
                AssertClose(bench.Pair(bench.Image(u), bench.Scaled(bench.Image(v))), form, 1e-10);
            }
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void TheLongestStepEndsAtTheBoundary(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                (Iterate point, Iterate direction) = (bench.RandomPoint(), bench.Zero());
                bench.ScaleAt(point);
                bench.Sum(-2.5, point.Z, 0, point.Z).CopyTo(direction.Z);
                AssertClose(0.4, bench.Embedding.LongestStep(point, direction, 1, 1e-4), 1e-4);

                direction.Z.Clear();
                bench.Sum(-2, point.S, 0.1, bench.RandomImage()).CopyTo(direction.S);
                double step = bench.Embedding.LongestStep(point, direction, 1, 1e-4);
                Assert.True(bench.IsInside(bench.Moved(point, 0.999 * step, direction.S)));
                Assert.False(bench.IsInside(bench.Moved(point, 1.001 * step, direction.S)));
            }
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void ARecentredPairStaysInside(string name) =>
        ForEachInstructionSet(
            name,
            bench =>
            {
                (Iterate point, Iterate direction) = (bench.RandomPoint(), bench.Zero());
                point.Tau = 1;
                bench.Embedding.Recentre(point, 1e-3);
                bench.ScaleAt(point);
                AssertClose(1, bench.Embedding.LongestStep(point, direction, 1, 1e-4), 0);
            }
        );

    [Fact]
    public void EveryKindOfConeIsDualToItsDual() =>
        Assert.All(Enum.GetValues<ConeKind>(), kind => Assert.Equal(kind, new Cone(kind, 3).Dual.Dual.Kind));

    private static void ForEachInstructionSet(string name, Action<Bench> test)
    {
        ConicProgram program = Programs[name]();
        foreach (InstructionSet set in InstructionSets)
        {
            using var workspace = new Workspace(set, 1);
            test(new Bench(program, workspace));
        }
    }

    /// <summary>One cone over dense random rows.</summary>
    private static ConicProgram Constraint(ConeKind kind, int size)
    {
        const int Unknowns = 3;
        (var cone, var random) = (new Cone(kind, size), new Random(size));
        List<Triplet> entries =
        [
            .. Enumerable
                .Range(0, Unknowns * cone.Dimension)
                .Select(k => new Triplet(k / Unknowns, k % Unknowns, random.Symmetric())),
        ];
        return new ConicProgram
        {
            Variables = PlacedCone.Place([new Cone(ConeKind.Free, Unknowns)]),
            Constraints = PlacedCone.Place([cone]),
            Coefficients = SparseRows.FromTriplets(cone.Dimension, Unknowns, entries),
            Constants = [.. Enumerable.Range(0, cone.Dimension).Select(_ => random.Symmetric())],
            Costs = [1, 1, 1],
        };
    }

    /// <summary>An arrow whose arms depend on many unknowns, with unused ones in between.</summary>
    private static ConicProgram Funnelled(bool complex)
    {
        (var model, var random) = (new Model(), new Random(1));
        AffineMatrix many = AffineMatrix.Stack(model.RealVector(23).Slice(1, 21, 0, 1), model.RealVector(18));
        AffineMatrix arms = AffineMatrix.Constant(random.Matrix(3, many.Rows, complex)) * many;
        Affine bound = model.Real();
        model.Psd(AffineMatrix.Hermitian([[bound + many[0], arms.Adjoint], [(1 + bound) * AffineMatrix.Identity(3)]]));
        model.Minimize(bound + many.Sum);
        return model.ToProgram();
    }

    /// <summary>A program's blocks, and arithmetic on their vectors.</summary>
    private sealed class Bench
    {
        private readonly Random random = new(1);
        private readonly Kernels kernels;
        private readonly Arena arena;
        private readonly SchurMatrix schur;

        public Bench(ConicProgram program, Workspace workspace)
        {
            (kernels, arena, FormChoice choice) = (workspace.Kernels, workspace.Arena, FormChoice.Cheapest(program));
            Embedding = new Embedding(new SaddleForm(program, choice), reducesFaces: true, workspace);
            schur = new SchurMatrix(choice.Order, workspace);
        }

        public Embedding Embedding { get; }

        public Iterate Zero() => new(Embedding, kernels);

        public Iterate Centre()
        {
            Iterate centre = Zero();
            Embedding.SetCentre(centre);
            return centre;
        }

        /// <summary>
        /// Two unrelated points inside the cones. The multiplier is the negative gradient at a third.
        /// </summary>
        public Iterate RandomPoint()
        {
            Iterate point = RandomSlack();
            NegativeGradient(RandomSlack()).CopyTo(point.Z);
            return point;
        }

        public Vec RandomUnknowns()
        {
            Vec v = Embedding.NewUnknowns();
            for (int i = 0; i < v.Length; i++)
            {
                v[i] = random.Symmetric();
            }

            return v;
        }

        /// <summary>A change of the slack, with a part from the constants.</summary>
        public Vec RandomImage() => Sum(1, Image(RandomUnknowns()), random.Symmetric(), Embedding.Constants);

        public Vec Image(Vec v)
        {
            Vec image = Embedding.NewSlack();
            Embedding.AddImage(v, image);
            return image;
        }

        public Iterate Moved(Iterate point, double step, Vec change)
        {
            Iterate moved = Zero();
            moved.CopyFrom(point);
            kernels.Combine(moved.S, 1, moved.S, step, change);
            return moved;
        }

        public bool IsInside(Iterate point) => Embedding.UpdateScaling(point, schur);

        /// <summary>Computes H at a point, and returns Gᵀ H G.</summary>
        public Matrix ScaleAt(Iterate point)
        {
            Assert.True(IsInside(point));
            return schur.Entries;
        }

        public Vec Scaled(Vec slack)
        {
            Vec result = Embedding.NewMultiplier();
            Embedding.Scale(slack, result);
            return result;
        }

        /// <summary>−∇F(s): with no trial direction, the target for μ = 1 is that less z.</summary>
        public Vec NegativeGradient(Iterate point)
        {
            Vec target = Embedding.NewMultiplier();
            ScaleAt(point);
            Embedding.Target(1, Zero(), target);
            return Sum(1, target, 1, point.Z);
        }

        public double Pair(Vec slack, Vec multiplier) => kernels.Dot(slack, multiplier);

        public Vec Sum(double a, Vec x, double b, Vec y)
        {
            Vec sum = arena.Vector(x.Length);
            kernels.Combine(sum, a, x, b, y);
            return sum;
        }

        public void AssertSame(Vec expected, Vec actual, double tolerance) =>
            Assert.InRange(kernels.MaxAbs(Sum(1, expected, -1, actual)), 0, tolerance * kernels.MaxAbs(expected));

        /// <summary>Halfway from the centre to the boundary, or nearer.</summary>
        private Iterate RandomSlack()
        {
            (Iterate centre, Vec change, double step) = (Centre(), RandomImage(), 1);
            while (!IsInside(Moved(centre, step, change)))
            {
                step /= 2;
            }

            return Moved(centre, step / 2, change);
        }
    }
}
