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

    // The eight-point Gauss–Legendre rule on [0, 1].
    private static readonly Vector256<double>[] Abscissas =
    [
        Vector256.Create(0.019855071751231884, 0.10166676129318664, 0.2372337950418355, 0.4082826787521751),
        Vector256.Create(0.5917173212478249, 0.7627662049581645, 0.8983332387068134, 0.9801449282487681),
    ];

    private static readonly Vector256<double>[] RuleWeights =
    [
        Vector256.Create(0.05061426814518813, 0.11119051722668724, 0.15685332293894363, 0.181341891689181),
        Vector256.Create(0.181341891689181, 0.15685332293894363, 0.11119051722668724, 0.05061426814518813),
    ];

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
            for (int half = 0; half < 2; half++)
            {
                nodes.Add(Integrand(Vector256.Create(start) + (Abscissas[half] * length), RuleWeights[half] * length));
                sum += Wide.Sum(nodes[^1].Share.Real);
            }

            start += length;
            (Complex tail, double frequency) = Tail(start);
            double previous = total;
            total = sum + tail.Real;
            if (
                tail.Magnitude < tolerance * sum
                || (panel > 2 && Math.Abs(total - previous) < 0.1 * tolerance * sum)
                || panel == MaxPanels - 1
            )
            {
                nodes.Add(
                    new ContourNodes(
                        Vector256.Create(start),
                        new Wide(Vector256.CreateScalar(tail.Real), Vector256.CreateScalar(tail.Imaginary))
                    )
                );
                break;
            }

            length = Math.Min(1.5 * Math.Sqrt((start * start) + (width * width)), 6 / frequency);
        }

        return total;
    }

    private ContourNodes Integrand(Vector256<double> heights, Vector256<double> weights)
    {
        Vector256<double> real = weights,
            imaginary = Vector256<double>.Zero,
            decay = imaginary,
            phase = Vector256.Create(Floor);
        for (int term = 0; term <= terms; term++)
        {
            Vector256<double> tangent = heights * spreads[term],
                inverse = Vector256<double>.One / (Vector256<double>.One + (tangent * tangent));
            Vector256<double> shift = inverse * shifts[term];
            phase -= shift;
            decay -= shift * tangent;
            (real, imaginary) = ((real + (imaginary * tangent)) * inverse, (imaginary - (real * tangent)) * inverse);
        }

        return new ContourNodes(heights, new Wide(real, imaginary) * new Wide(decay * heights, phase * heights).Exp());
    }

    // With f = exp(φ), the integral from here on is about −f φ′/(φ′² − φ″): exact for power laws and for waves.
    private (Complex Tail, double Frequency) Tail(double height)
    {
        Complex slope = Floor,
            curvature = Complex.Zero,
            exponent = Floor,
            product = Complex.One;
        for (int term = 0; term <= terms; term++)
        {
            double tangent = height * spreads[term],
                inverse = 1 / (1 + (tangent * tangent));
            var damping = new Complex(inverse, -tangent * inverse);
            Complex spread = damping * spreads[term],
                shift = damping * damping * shifts[term];
            product *= damping;
            exponent -= damping * shifts[term];
            slope -= spread + shift;
            curvature += spread * (spread + (2 * shift));
        }

        Complex value = product * Complex.Exp(Complex.ImaginaryOne * height * exponent);
        return (Complex.ImaginaryOne * value * slope / ((slope * slope) - curvature), slope.Magnitude);
    }
}

/// <summary>Four nodes t = saddle + i·height, each with its share of the probability up to a common factor.</summary>
internal readonly record struct ContourNodes(Vector256<double> Height, Wide Share);
