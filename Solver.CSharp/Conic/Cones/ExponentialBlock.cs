using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The exponential cones, with the primal-dual scaling and the corrector of Dahl and Andersen. H is the quasi-Newton
/// update of μ∇²F that maps s to z and the shadow of z to the shadow of s, kept as a sum of three outer products.
/// </summary>
internal sealed class ExponentialBlock : VectorBlock
{
    /// <summary>The least share of the mean complementarity that each cone must keep.</summary>
    private const double Neighbourhood = 0.01;

    /// <summary>Below this multiple of μ, the curvature along the second secant is mostly rounding.</summary>
    private const double LeastCurvature = 1e-6;

    private readonly RowCombiner combiner;
    private readonly Triple[] factors;
    private Vec s;
    private Vec z;

    public ExponentialBlock(AffineRows source, ConeRows[] cones, int variables)
        : base(source, cones)
    {
        combiner = new RowCombiner(Map, Starts, variables);
        factors = new Triple[Length];
    }

    public override int Degree => Length;

    public override void SetCentre(Vec s, Vec z)
    {
        for (int at = 0; at < Length; at += 3)
        {
            Write(s, at, ExponentialBarrier.Centre);
            Write(z, at, ExponentialBarrier.Centre);
        }
    }

    public override bool UpdateScaling(Vec s, Vec z)
    {
        (this.s, this.z) = (s, z);
        for (int at = 0; at < Length; at += 3)
        {
            Triple slack = Read(s, at),
                multiplier = Read(z, at);
            var barrier = new ExponentialBarrier(slack);
            double mu = slack.Dot(multiplier) / 3;
            if (!barrier.IsInside || !ExponentialBarrier.IsInsideDual(multiplier) || !(mu > 0))
            {
                return false;
            }

            Triple slackGap = slack - (mu * ExponentialBarrier.ShadowOfMultiplier(multiplier));
            Triple multiplierGap = multiplier - (mu * barrier.Shadow);
            double curvature = slackGap.Dot(multiplierGap);
            Triple normal = slack.Cross(slackGap);
            if (!(curvature > LeastCurvature * mu))
            {
                // On the central path the second secant vanishes, and any other direction of the Hessian serves.
                multiplierGap = mu * (barrier.Shadow - (3 / barrier.Margin * barrier.MarginGradient));
                (curvature, normal) = (6 * mu, new Triple(slack.Y, -slack.X, 0));
            }

            factors[at] = 1 / Math.Sqrt(3 * mu) * multiplier;
            factors[at + 1] = 1 / Math.Sqrt(curvature) * multiplierGap;
            factors[at + 2] = Math.Sqrt(mu / barrier.InverseHessianForm(normal)) * normal;
        }

        return true;
    }

    public override void Scale(Vec x, Vec result)
    {
        for (int at = 0; at < Length; at += 3)
        {
            Triple input = Read(x, at),
                a = factors[at],
                b = factors[at + 1],
                c = factors[at + 2];
            Write(result, at, (a.Dot(input) * a) + (b.Dot(input) * b) + (c.Dot(input) * c));
        }
    }

    public override void AddSchurComplement(SchurMatrix schur)
    {
        for (int at = 0; at < Length; at++)
        {
            combiner.AddOuterProduct(schur, 1, at / 3, [factors[at].X, factors[at].Y, factors[at].Z]);
        }
    }

    public override void Target(double mu, Vec ds, Vec dz, Vec result)
    {
        for (int at = 0; at < Length; at += 3)
        {
            var barrier = new ExponentialBarrier(Read(s, at));
            Triple correction = barrier.ThirdDerivative(Read(ds, at), barrier.SolveHessian(Read(dz, at)));
            Write(result, at, (mu * barrier.Shadow) - Read(z, at) + (0.5 * correction));
        }
    }

    public override double LongestStep(Vec ds, Vec dz, double limit, double precision)
    {
        for (int at = 0; at < Length; at += 3)
        {
            var search = new StepSearch(limit, precision);
            while (search.IsOpen)
            {
                search.Report(
                    new ExponentialBarrier(Moved(s, ds, at, search.Trial)).IsInside
                        && ExponentialBarrier.IsInsideDual(Moved(z, dz, at, search.Trial))
                );
            }

            limit = search.Longest;
        }

        return limit;
    }

    public override bool IsCentred(Vec ds, Vec dz, double step, double mu)
    {
        for (int at = 0; at < Length; at += 3)
        {
            double shadows = new ExponentialBarrier(Moved(s, ds, at, step)).Shadow.Dot(
                ExponentialBarrier.ShadowOfMultiplier(Moved(z, dz, at, step))
            );
            if (!(Neighbourhood * mu * shadows <= 3))
            {
                return false;
            }
        }

        return true;
    }

    private static Triple Read(Vec vector, int at) => new(vector[at], vector[at + 1], vector[at + 2]);

    private static void Write(Vec vector, int at, Triple value) => (vector[at], vector[at + 1], vector[at + 2]) = value;

    private static Triple Moved(Vec point, Vec change, int at, double step) =>
        Read(point, at) + (step * Read(change, at));
}
