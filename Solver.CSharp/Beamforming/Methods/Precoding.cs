namespace MfRisFunctional.Beamforming;

/// <summary>Beams in closed form.</summary>
internal static class Precoding
{
    /// <summary>The columns of Cᴴ (I + C Cᴴ)⁻¹, where C holds the channels, each scaled to a power of its own.</summary>
    /// <param name="channels">A row for each user.</param>
    /// <param name="scaledPower">A channel's power in C, from its true one. The larger, the deeper the nulls toward it.</param>
    /// <param name="beamPower">A beam's power, from its user and the gain |g w|² that one watt on it has.</param>
    public static Complex[][] RegularisedZeroForcing(
        Complex[][] channels,
        Func<double, double> scaledPower,
        Func<int, double, double> beamPower
    )
    {
        (int users, int antennas) = (channels.Length, channels[0].Length);
        Complex[][] scaled = Jagged.Copy(channels),
            columns = Jagged.Zeros(antennas, users),
            inverse = Jagged.Zeros(users, users),
            beams = Jagged.Zeros(users, antennas);
        foreach (Complex[] channel in scaled)
        {
            double power = Vectors.Power(channel);
            Vectors.Scale(channel, power > 0 ? Math.Sqrt(scaledPower(power) / power) : 0);
        }

        Matrices.Transpose(columns, scaled);
        Matrices.Multiply(inverse, scaled, columns, Conjugated.Left);
        Matrices.InvertPlusIdentity(inverse);
        Matrices.Multiply(beams, inverse, scaled, Conjugated.Right);
        for (int user = 0; user < users; user++)
        {
            double power = Vectors.Power(beams[user]),
                gain = Vectors.Dot(channels[user], beams[user]).Power() / power;
            Vectors.Scale(beams[user], power > 0 ? Math.Sqrt(beamPower(user, gain) / power) : 0);
        }

        return beams;
    }
}
