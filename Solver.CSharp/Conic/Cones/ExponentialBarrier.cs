namespace MfRisFunctional.Conic.Cones;

/// <summary>A vector of three coordinates.</summary>
internal readonly record struct Triple(double X, double Y, double Z)
{
    public static Triple operator +(Triple a, Triple b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Triple operator -(Triple a, Triple b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Triple operator *(double a, Triple b) => new(a * b.X, a * b.Y, a * b.Z);

    public double Dot(Triple other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Triple Cross(Triple other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}

/// <summary>
/// The barrier F = −ln ψ − ln x − ln y of the exponential cone, with ψ = y ln(x / y) − z, at one point.
/// </summary>
internal readonly struct ExponentialBarrier
{
    /// <summary>
    /// Newton's method doubles the digits, so a change of this share leaves full precision. So does the start, for a
    /// margin this small.
    /// </summary>
    private const double HalfPrecision = 1e-8;

    /// <summary>A guard only: the start is close, and the convergence quadratic.</summary>
    private const int MaxNewtonSteps = 8;

    private readonly Triple point;

    public ExponentialBarrier(Triple point)
    {
        double logarithm = Math.Log(point.X / point.Y);
        this.point = point;
        Margin = (point.Y * logarithm) - point.Z;
        MarginGradient = new Triple(point.Y / point.X, logarithm - 1, -1);
    }

    /// <summary>The point that equals its own <see cref="Shadow"/>.</summary>
    public static Triple Centre => new(1.290927709856958, 0.8051020015847954, -0.8278383990656786);

    /// <summary>ψ.</summary>
    public double Margin { get; }

    /// <summary>∇ψ.</summary>
    public Triple MarginGradient { get; }

    public bool IsInside => point.X > 0 && point.Y > 0 && Margin > 0;

    /// <summary>−∇F: the multiplier that is central for this slack.</summary>
    public Triple Shadow => ((1 / Margin) * MarginGradient) + new Triple(1 / point.X, 1 / point.Y, 0);

    /// <summary>Whether a point lies inside the cone once a multiple of the centre is added.</summary>
    public static bool Contains(Triple point, double shift) =>
        new ExponentialBarrier(point + (shift * Centre)).IsInside;

    public static bool IsInsideDual(Triple multiplier) =>
        multiplier.X > 0 && multiplier.Z < 0 && DualMargin(multiplier) > 0;

    /// <summary>The slack whose shadow is a given multiplier.</summary>
    public static Triple ShadowOfMultiplier(Triple multiplier)
    {
        // Newton's method on t + ln(1 + t) = margin climbs to the root from below, since the left side is concave.
        double margin = DualMargin(multiplier),
            t = Math.Max(margin / 2, margin - Math.Log(1 + margin));
        for (int step = 0; step < MaxNewtonSteps && margin > HalfPrecision; step++)
        {
            double change = (margin - t - Math.Log(1 + t)) * (1 + t) / (2 + t);
            t += change;
            if (change < HalfPrecision * t)
            {
                break;
            }
        }

        double rate = -multiplier.Z,
            y = 1 / (rate * t),
            x = (1 + (1 / t)) / multiplier.X;
        return new Triple(x, y, (y * Math.Log(x / y)) - (1 / rate));
    }

    /// <summary>aᵀ (∇²F)⁻¹ a, as a sum of squares.</summary>
    public double InverseHessianForm(Triple a)
    {
        (double sum, double difference) = Reduce(a);
        return (Margin * Margin * a.Z * a.Z) + (((sum * sum) + (difference * difference * Damping)) / 2);
    }

    /// <summary>(∇²F)⁻¹ a.</summary>
    public Triple SolveHessian(Triple a)
    {
        (double sum, double difference) = Reduce(a);
        double x = point.X * (sum + (difference * Damping)) / 2,
            y = point.Y * (sum - (difference * Damping)) / 2;
        return new Triple(x, y, (MarginGradient.X * x) + (MarginGradient.Y * y) + (Margin * Margin * a.Z));
    }

    /// <summary>The third derivative of F along two directions.</summary>
    public Triple ThirdDerivative(Triple u, Triple v)
    {
        // The Hessian of ψ is −y w wᵀ, and w changes along u by turn.
        (double x, double y) = (point.X, point.Y);
        Triple w = new(1 / x, -1 / y, 0),
            turn = new(-u.X / (x * x), u.Y / (y * y), 0);
        double wu = w.Dot(u),
            wv = w.Dot(v),
            gu = MarginGradient.Dot(u) / Margin,
            gv = MarginGradient.Dot(v) / Margin;
        double alongW = (u.Y * wv) + (y * (turn.Dot(v) - (wu * gv) - (wv * gu)));
        double alongGradient = (-y * wu * wv / Margin) - (2 * gu * gv);
        Triple fromMargin = (alongW * w) + (y * wv * turn) + (alongGradient * MarginGradient);
        return ((1 / Margin) * fromMargin) - (2 * new Triple(u.X * v.X / (x * x * x), u.Y * v.Y / (y * y * y), 0));
    }

    private double Damping => Margin / (Margin + (2 * point.Y));

    private static double DualMargin(Triple multiplier) =>
        1 - (multiplier.Y / multiplier.Z) + Math.Log(-multiplier.X / multiplier.Z);

    /// <summary>
    /// Eliminates the third coordinate, and turns the other two to the axes of what remains of the Hessian.
    /// </summary>
    private (double Sum, double Difference) Reduce(Triple a)
    {
        double first = point.X * (a.X + (a.Z * MarginGradient.X)),
            second = point.Y * (a.Y + (a.Z * MarginGradient.Y));
        return (first + second, first - second);
    }
}
