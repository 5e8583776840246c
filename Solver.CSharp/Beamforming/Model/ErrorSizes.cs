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

/// <summary>Turns error levels into variances and radii.</summary>
internal static class ErrorSizes
{
    public static (LinkError BaseToSurface, UserErrors[] Users) Of(Channels channels, ErrorLevels levels)
    {
        (int antennas, int elements) = (channels.Antennas, channels.Elements);
        var direct = new Sizer(antennas, levels);
        var fromSurface = new Sizer(elements, levels);
        var matrix = new Sizer(elements * antennas, levels);
        double[] rowPowers =
        [
            .. Enumerable.Range(0, elements).Select(element => Vectors.Power(channels.BaseToSurface.Row(element))),
        ];
        (double deltaG, double powerG) = (levels.DeltaBaseToSurface, rowPowers.Sum());
        LinkError errorG = matrix.Of(levels.VarianceBaseToSurface, Square(deltaG) * powerG);

        UserErrors ErrorsOf(int user)
        {
            double? Own(ImmutableArray<double> values, string name) => ForUser(values, user, channels.Users, name);

            double deltaH = Own(levels.DeltaDirectPerUser, "δ_h") ?? levels.DeltaDirect,
                deltaF = Own(levels.DeltaSurfaceToUserPerUser, "δ_f") ?? levels.DeltaSurfaceToUser,
                powerH = Vectors.Power(channels.Direct.Row(user)),
                powerF = Vectors.Power(channels.SurfaceToUsers.Row(user)),
                cascadePower = rowPowers
                    .Select((power, element) => power * channels.SurfaceToUsers[user, element].Power())
                    .Sum();
            double? varianceF = Own(levels.VarianceSurfaceToUser, "variance of Δf");
            LinkError errorF = fromSurface.Of(varianceF, Square(deltaF) * powerF);

            // With variances, these are the same two formulas, written so that an estimate may be zero.
            double DerivedCascadeError() =>
                (levels.Scaling == ErrorScaling.Total, (varianceF ?? levels.VarianceBaseToSurface).HasValue) switch
                {
                    (true, false) => Square(deltaF + deltaG + (deltaF * deltaG)) * powerF * powerG,
                    (false, false) => (Square(deltaF) + Square(deltaG) + Square(deltaF * deltaG)) * cascadePower,
                    (true, true) => Square(
                        Math.Sqrt(errorF.Variance * powerG)
                            + Math.Sqrt(errorG.Variance * powerF)
                            + Math.Sqrt(errorF.Variance * errorG.Variance)
                    ),
                    (false, true) => (errorF.Variance * powerG)
                        + (errorG.Variance * antennas * (powerF + (elements * errorF.Variance))),
                };

            return new UserErrors(
                direct.Of(Own(levels.VarianceDirect, "variance of Δh"), Square(deltaH) * powerH),
                errorF,
                matrix.Of(
                    Own(levels.VarianceCascade, "variance of ΔF"),
                    Own(levels.DeltaCascade, "δ_F") is { } delta ? Square(delta) * cascadePower : DerivedCascadeError()
                )
            );
        }

        return (errorG, [.. Enumerable.Range(0, channels.Users).Select(ErrorsOf)]);
    }

    /// <summary>Half the χ² quantile, with two degrees of freedom an entry, that leaves the tail above it.</summary>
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

    private static double? ForUser(ImmutableArray<double> values, int user, int users, string name)
    {
        if (values.IsDefaultOrEmpty)
        {
            return null;
        }

        Require.That(
            values.Length == 1 || values.Length == users,
            $"Give one {name}, or one for each of the {users} users; there are {values.Length}."
        );
        double value = values[values.Length == 1 ? 0 : user];
        Require.NonNegative(value, $"A user's {name}");
        return value;
    }

    private static double Square(double value) => value * value;

    /// <summary>Sizes the errors of links with this many entries.</summary>
    private readonly struct Sizer(int entries, ErrorLevels levels)
    {
        private readonly double quantile = HalfChiSquareQuantile(entries, levels.RadiusTail),
            share = levels.Scaling == ErrorScaling.Total ? 1 : 1.0 / entries;

        /// <summary>The given variance, or else the one that follows from δ² times the link's squared norm.</summary>
        public LinkError Of(double? givenVariance, double relativeError)
        {
            double variance = givenVariance ?? (relativeError * share);
            return new LinkError(variance, Math.Sqrt(variance * quantile));
        }
    }
}
