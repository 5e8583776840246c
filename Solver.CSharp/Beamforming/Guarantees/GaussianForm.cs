using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Q = Σ λᵢ|xᵢ|² − floor, with independent xᵢ ~ CN(μᵢ, vᵢ). Pr{Q &lt; 0} is the integral of E[exp(−tQ)]/t up the
/// vertical line through its saddle point. Fill the three arrays, then call <see cref="LogProbabilityNegative"/>.
/// </summary>
internal sealed class GaussianForm(int terms, double floor)
{
    private const int MaxPanels = 400;

    // The eight-point Gauss–Radau rule on [0, 1]. Its last node is the panel's end, where the tail is measured.
    private static readonly Vector512<double> Abscissas = Vector512.Create(
        0.022479386438712556,
        0.11467905316090427,
        0.2657898227845895,
        0.45284637366944464,
        0.6473752828868304,
        0.8197593082631076,
        0.9437374394630779,
        1.0
    );

    private static readonly Vector512<double> RuleWeights = Vector512.Create(
        0.05725440737213089,
        0.12482395066493313,
        0.173507397817251,
        0.19578608372624678,
        0.18825877269455935,
        0.15206531032339266,
        0.09267907740148974,
        0.015625
    );

    // Along t = saddle + iy each term's factor is exp(−iy·shift/(1 + iy·spread))/(1 + iy·spread). The last is 1/t.
    private readonly double[] spreads = new double[terms + 1],
        shifts = new double[terms + 1];
    private readonly List<ContourNodes> nodes = [];

    /// <summary>What is taken from the sum, of either sign.</summary>
    public double Floor { get; set; } = floor;

    /// <summary>λ.</summary>
    public double[] Weights { get; } = new double[terms];

    /// <summary>|μ|².</summary>
    public double[] Powers { get; } = new double[terms];

    /// <summary>v.</summary>
    public double[] Variances { get; } = new double[terms];

    /// <summary>Where the last contour crossed the real axis.</summary>
    public double Saddle { get; private set; }

    /// <summary>The last quadrature rule, for derivatives. It is empty where Q was as good as constant.</summary>
    public ReadOnlySpan<ContourNodes> Nodes => CollectionsMarshal.AsSpan(nodes);

    public double LogProbabilityNegative(double tolerance)
    {
        nodes.Clear();
        double mean = -Floor,
            size = Math.Abs(Floor),
            variance = 0,
            steepest = 0;
        for (int term = 0; term < terms; term++)
        {
            double spread = Weights[term] * Variances[term],
                shift = Weights[term] * Powers[term];
            mean += spread + shift;
            size += Math.Abs(shift);
            variance += spread * (spread + (2 * shift));
            steepest = Math.Max(steepest, -spread);
        }

        if (Math.Sqrt(variance) <= 1e-11 * size)
        {
            return mean < 0 ? 0 : double.NegativeInfinity;
        }

        if (steepest == 0 && Floor <= 0)
        {
            return double.NegativeInfinity;
        }

        double width = FindSaddle(mean, variance, 1 / steepest);
        double logPeak = LogMoment(),
            integral = Integrate(width, tolerance);
        return Math.Min(0, logPeak + Math.Log(integral / (Math.PI * Saddle)));
    }

    // Newton's method on the convex log(E[exp(−tQ)]/t), inside a bracket. Returns the saddle's width.
    private double FindSaddle(double mean, double variance, double pole)
    {
        double low = 0,
            high = pole,
            root = Math.Sqrt((mean * mean) + (4 * variance));
        double next = Math.Min(mean > 0 ? (mean + root) / (2 * variance) : 2 / (root - mean), 0.7 * pole),
            curvature = 0;
        for (int iteration = 0; iteration < 200; iteration++)
        {
            Saddle = next;
            (double slope, curvature) = Tilt();
            if (slope * slope < 1e-3 * curvature)
            {
                break;
            }

            (low, high) = slope < 0 ? (Saddle, high) : (low, Saddle);
            next = Saddle - (slope / curvature);
            next = next > low && next < high ? next : (low + high) / 2;
        }

        return 1 / Math.Sqrt(curvature);
    }

    private (double Slope, double Curvature) Tilt()
    {
        spreads[terms] = 1 / Saddle;
        double slope = Floor - spreads[terms],
            curvature = spreads[terms] * spreads[terms];
        for (int term = 0; term < terms; term++)
        {
            double damping = 1 / (1 + (Saddle * Weights[term] * Variances[term])),
                weight = Weights[term] * damping;
            double spread = spreads[term] = weight * Variances[term],
                shift = shifts[term] = weight * damping * Powers[term];
            slope -= spread + shift;
            curvature += spread * (spread + (2 * shift));
        }

        return (slope, curvature);
    }

    private double LogMoment()
    {
        double exponent = Saddle * Floor,
            product = 1;
        for (int term = 0; term < terms; term++)
        {
            double factor = 1 + (Saddle * Weights[term] * Variances[term]);
            exponent -= Saddle * shifts[term] * factor;
            product *= factor;
            if (product is > 1e100 or < 1e-100)
            {
                (exponent, product) = (exponent - Math.Log(product), 1);
            }
        }

        return exponent - Math.Log(product);
    }

    // Panels grow with the distance from the poles and shrink with the oscillation. With few users the tail is long
    // and oscillates, so it is added from its asymptotic form, and the march stops once the total has settled.
    private double Integrate(double width, double tolerance)
    {
        double start = 0,
            length = 1.5 * width,
            sum = 0,
            total = double.NaN;
        for (int panel = 0; panel < MaxPanels; panel++)
        {
            Vector512<double> heights = Vector512.Create(start) + (Abscissas * length);
            Wide values = Integrand(heights, out Complex slope, out Complex curvature),
                shares = new(values.Real * RuleWeights * length, values.Imaginary * RuleWeights * length);
            sum += Wide.Sum(shares.Real);
            start += length;

            // With f = exp(φ), the integral from here on is about −f φ′/(φ′² − φ″): exact for power laws and for waves.
            Complex tail = Complex.ImaginaryOne * values.Last * slope / ((slope * slope) - curvature);
            (double previous, total) = (total, sum + tail.Real);
            bool isLast =
                Math.Sqrt(tail.Power()) < tolerance * sum
                || (panel > 2 && Math.Abs(total - previous) < 0.1 * tolerance * sum)
                || panel == MaxPanels - 1;
            nodes.Add(new ContourNodes(heights, isLast ? shares + Wide.OnlyLast(tail) : shares));
            if (isLast)
            {
                break;
            }

            length = Math.Min(1.5 * Math.Sqrt((start * start) + (width * width)), 6 / slope.Magnitude);
        }

        return total;
    }

    // Also gives the first two derivatives of its logarithm at the last height, but for powers of i.
    private Wide Integrand(Vector512<double> heights, out Complex slope, out Complex curvature)
    {
        Wide product = new(Vector512<double>.One, default),
            first = new(Vector512.Create(Floor), default),
            second = default;
        Vector512<double> decay = default,
            phase = Vector512.Create(Floor);
        for (int term = 0; term <= terms; term++)
        {
            Vector512<double> tangent = heights * spreads[term],
                inverse = Vector512<double>.One / (Vector512<double>.One + (tangent * tangent));
            Wide damping = new(inverse, -tangent * inverse),
                spread = damping * spreads[term],
                shift = damping * shifts[term],
                shifted = shift * damping;
            phase -= shift.Real;
            decay += shift.Imaginary;
            product *= damping;
            first -= spread + shifted;
            second += spread * (spread + shifted + shifted);
        }

        (slope, curvature) = (first.Last, second.Last);
        return product * new Wide(decay * heights, phase * heights).Exp();
    }
}

/// <summary>Eight nodes t = saddle + i·height, each with its share of the probability up to a common factor.</summary>
internal readonly record struct ContourNodes(Vector512<double> Height, Wide Share);
