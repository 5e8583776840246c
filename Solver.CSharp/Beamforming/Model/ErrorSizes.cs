using MathNet.Numerics;

namespace MfRisFunctional.Beamforming;

/// <summary>One link's error: its variance for each entry, ϖ², and the bounded model's radius, ξ.</summary>
internal readonly record struct LinkError(double Variance, double Radius);

/// <summary>The errors of the three links that end at one user.</summary>
/// <param name="Direct">Δh.</param>
/// <param name="FromSurface">Δf.</param>
/// <param name="Cascade">ΔF.</param>
internal readonly record struct UserErrors(LinkError Direct, LinkError FromSurface, LinkError Cascade)
{
    /// <summary>ε: the radius of the ball that holds Δh + uᵀΔF, given ‖u‖².</summary>
    public double Radius(double sideGain) => Direct.Radius + (Cascade.Radius * Math.Sqrt(sideGain));

    /// <summary>s²: the variance of each entry of Δh + uᵀΔF, given ‖u‖².</summary>
    public double Variance(double sideGain) => Direct.Variance + (Cascade.Variance * sideGain);
}

/// <summary>Turns relative error levels into variances and radii.</summary>
internal static class ErrorSizes
{
    public static (LinkError BaseToSurface, UserErrors[] Users) Of(Channels channels, ErrorLevels levels)
    {
        (int antennas, int elements) = (channels.Antennas, channels.Elements);
        Func<double, LinkError> direct = Sizer(antennas, levels),
            fromSurface = Sizer(elements, levels),
            matrix = Sizer(elements * antennas, levels);
        (double deltaH, double deltaF, double deltaG) = (
            levels.DeltaDirect,
            levels.DeltaSurfaceToUser,
            levels.DeltaBaseToSurface
        );
        double[] rowPowers =
        [
            .. Enumerable.Range(0, elements).Select(element => Vectors.Power(channels.BaseToSurface.Row(element))),
        ];

        double CascadeError(int user) =>
            levels.Scaling == ErrorScaling.Total
                ? Square(deltaF + deltaG + (deltaF * deltaG))
                    * Vectors.Power(channels.SurfaceToUsers.Row(user))
                    * rowPowers.Sum()
                : (Square(deltaF) + Square(deltaG) + Square(deltaF * deltaG))
                    * rowPowers
                        .Select((power, element) => power * channels.SurfaceToUsers[user, element].Power())
                        .Sum();

        return (
            matrix(Square(deltaG) * rowPowers.Sum()),
            [
                .. Enumerable
                    .Range(0, channels.Users)
                    .Select(user => new UserErrors(
                        direct(Square(deltaH) * Vectors.Power(channels.Direct.Row(user))),
                        fromSurface(Square(deltaF) * Vectors.Power(channels.SurfaceToUsers.Row(user))),
                        matrix(CascadeError(user))
                    )),
            ]
        );
    }

    /// <summary>Half the χ² quantile with 2·<paramref name="entries"/> degrees of freedom that leaves <paramref name="tail"/> above it.</summary>
    public static double HalfChiSquareQuantile(int entries, double tail)
    {
        // Bisection on the upper tail stays accurate where 1 − tail rounds to 1.
        double low = 0,
            high = entries + (2 * Math.Sqrt(-entries * Math.Log(tail))) - (2 * Math.Log(tail));
        for (int step = 0; step < 56; step++)
        {
            double middle = (low + high) / 2;
            (low, high) =
                SpecialFunctions.GammaUpperRegularized(entries, middle) > tail ? (middle, high) : (low, middle);
        }

        return high;
    }

    private static Func<double, LinkError> Sizer(int entries, ErrorLevels levels)
    {
        double quantile = HalfChiSquareQuantile(entries, levels.RadiusTail);
        double share = levels.Scaling == ErrorScaling.Total ? 1 : 1.0 / entries;
        return error => new LinkError(error * share, Math.Sqrt(error * share * quantile));
    }

    private static double Square(double value) => value * value;
}
