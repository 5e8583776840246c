using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The second-order cones, with Nesterov–Todd scaling: H = β (2 w wᵀ − J), where J = diag(1, −1, …) and wᵀJw = 1.
/// Its square root is √β B(w), with B(w) the hyperbolic rotation that takes (1, 0, …) to w.
/// </summary>
internal sealed class SecondOrderBlock : VectorBlock
{
    private readonly RowCombiner combiner;
    private readonly Vec w;
    private readonly Vec scaled;
    private readonly Vec first;
    private readonly Vec second;
    private readonly double[] slackRoots;
    private readonly double[] multiplierRoots;
    private Vec s;
    private Vec z;

    public SecondOrderBlock(AffineRows source, ConeRows[] cones, int variables, Workspace workspace)
        : base(source, cones)
    {
        combiner = new RowCombiner(Map, Starts, variables);
        Arena arena = workspace.Arena;
        (w, scaled, first, second) = (
            arena.Vector(Length),
            arena.Vector(Length),
            arena.Vector(Length),
            arena.Vector(Length)
        );
        (slackRoots, multiplierRoots) = (new double[Count], new double[Count]);
    }

    public override int Degree => Count;

    public override void SetCentre(Vec s, Vec z)
    {
        for (int k = 0; k < Count; k++)
        {
            s[Starts[k]] = z[Starts[k]] = 1;
        }
    }

    // Both points share the two eigenvectors of their difference.
    public override void Recentre(Vec s, Vec z, double mu)
    {
        for (int k = 0; k < Count; k++)
        {
            Vec slack = Part(s, k),
                multiplier = Part(z, k);
            for (int i = 0; i < slack.Length; i++)
            {
                slack[i] -= multiplier[i];
            }

            double tail = Math.Sqrt(TailDot(slack, slack)),
                half = tail > 0 ? 0.5 / tail : 0;
            var upper = NonNegativeBlock.CentredPair(slack[0] + tail, mu);
            var lower = NonNegativeBlock.CentredPair(slack[0] - tail, mu);
            (slack[0], multiplier[0]) = ((upper.Slack + lower.Slack) / 2, (upper.Multiplier + lower.Multiplier) / 2);
            for (int i = 1; i < slack.Length; i++)
            {
                multiplier[i] = (upper.Multiplier - lower.Multiplier) * half * slack[i];
                slack[i] *= (upper.Slack - lower.Slack) * half;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override bool UpdateScaling(Vec s, Vec z)
    {
        (this.s, this.z) = (s, z);
        for (int k = 0; k < Count; k++)
        {
            Vec slack = Part(s, k),
                multiplier = Part(z, k),
                point = Part(w, k),
                lambda = Part(scaled, k);
            (slackRoots[k], multiplierRoots[k]) = (RootDeterminant(slack), RootDeterminant(multiplier));
            if (!(slackRoots[k] > 0 && multiplierRoots[k] > 0 && slack[0] > 0 && multiplier[0] > 0))
            {
                return false;
            }

            // Everything below is in terms of the two points scaled to determinant 1, and so is λ = B(w) s.
            double toSlack = 1 / slackRoots[k],
                toMultiplier = 1 / multiplierRoots[k];
            double s0 = slack[0] * toSlack,
                z0 = multiplier[0] * toMultiplier;
            double gamma = Math.Sqrt(
                (1 + Math.Max(1, (s0 * z0) + (TailDot(slack, multiplier) * toSlack * toMultiplier))) / 2
            );
            double half = 0.5 / gamma,
                blend = 1 / (s0 + z0 + (2 * gamma));
            for (int i = 1; i < point.Length; i++)
            {
                double si = slack[i] * toSlack,
                    zi = multiplier[i] * toMultiplier;
                point[i] = (zi - si) * half;
                lambda[i] = (((gamma + z0) * si) + ((gamma + s0) * zi)) * blend;
            }

            (point[0], lambda[0]) = (Math.Sqrt(1 + TailDot(point, point)), gamma);
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public override void Scale(Vec x, Vec result)
    {
        for (int k = 0; k < Count; k++)
        {
            Vec point = Part(w, k),
                input = Part(x, k),
                output = Part(result, k);
            double beta = multiplierRoots[k] / slackRoots[k],
                along = 2 * ((point[0] * input[0]) + TailDot(point, input));
            output[0] = beta * ((along * point[0]) - input[0]);
            for (int i = 1; i < point.Length; i++)
            {
                output[i] = beta * ((along * point[i]) + input[i]);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void AddSchurComplement(SchurMatrix schur)
    {
        for (int k = 0; k < Count; k++)
        {
            double beta = multiplierRoots[k] / slackRoots[k];
            combiner.AddOuterProduct(schur, 2 * beta, k, Part(w, k).Span);
            for (int row = Starts[k]; row < Starts[k + 1]; row++)
            {
                schur.AddOuterProduct(row == Starts[k] ? -beta : beta, Map.ColumnsOf(row), Map.ValuesOf(row));
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void Target(double mu, Vec ds, Vec dz, Vec result)
    {
        for (int k = 0; k < Count; k++)
        {
            Vec point = Part(w, k),
                lambda = Part(scaled, k),
                a = Part(first, k),
                b = Part(second, k),
                output = Part(result, k);
            Rotate(point, 1, Part(ds, k), a);
            Rotate(point, -1, Part(dz, k), b);

            // The Jordan product a ∘ b goes to b, and its quotient by λ to a.
            double head = (a[0] * b[0]) + TailDot(a, b);
            for (int i = 1; i < b.Length; i++)
            {
                b[i] = (a[0] * b[i]) + (b[0] * a[i]);
            }

            a[0] = (lambda[0] * head) - TailDot(lambda, b);
            for (int i = 1; i < a.Length; i++)
            {
                a[i] = (b[i] - (a[0] * lambda[i])) / lambda[0];
            }

            Rotate(point, 1, a, b);
            Vec slack = Part(s, k),
                multiplier = Part(z, k);
            double reciprocal = 1 / slackRoots[k],
                pull = mu * reciprocal * reciprocal;
            for (int i = 0; i < output.Length; i++)
            {
                output[i] = ((i == 0 ? pull : -pull) * slack[i]) - multiplier[i] - (reciprocal * b[i]);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override double LongestStep(Vec ds, Vec dz, double limit, double precision)
    {
        for (int k = 0; k < Count; k++)
        {
            limit = Shorten(limit, Part(s, k), slackRoots[k], Part(ds, k));
            limit = Shorten(limit, Part(z, k), multiplierRoots[k], Part(dz, k));
        }

        return limit;
    }

    [MethodImpl(Compile.Inline)]
    private static double TailDot(Vec x, Vec y)
    {
        double sum = 0;
        for (int i = 1; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static double RootDeterminant(Vec x)
    {
        double tail = Math.Sqrt(TailDot(x, x));
        return Math.Sqrt((x[0] - tail) * (x[0] + tail));
    }

    /// <summary>result = B(point) x for a sign of 1, and its inverse applied to x for −1.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Rotate(Vec point, double sign, Vec x, Vec result)
    {
        double overlap = TailDot(point, x),
            along = (sign * x[0]) + (overlap / (1 + point[0]));
        result[0] = (point[0] * x[0]) + (sign * overlap);
        for (int i = 1; i < x.Length; i++)
        {
            result[i] = x[i] + (along * point[i]);
        }
    }

    /// <summary>
    /// Rotates the point to the cone's axis, where the distance to the boundary suffers no cancellation.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static double Shorten(double limit, Vec point, double root, Vec change)
    {
        double head = ((point[0] * change[0]) - TailDot(point, change)) / root;
        double along = (head + change[0]) / (point[0] + root),
            squares = 0;
        for (int i = 1; i < point.Length; i++)
        {
            double entry = change[i] - (along * point[i]);
            squares += entry * entry;
        }

        return NonNegativeBlock.Shorten(limit, root, head - Math.Sqrt(squares));
    }

    [MethodImpl(Compile.Inline)]
    private Vec Part(Vec vector, int cone) => vector.Slice(Starts[cone], Starts[cone + 1] - Starts[cone]);
}
