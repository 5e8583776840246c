namespace MfRisFunctional.Beamforming;

/// <summary>
/// Regularised zero-forcing for a fixed surface and transmit power, in which the favoured users share the power by
/// their weights and the others get just their minimum rate. The directions are the receivers of the dual uplink.
/// </summary>
internal sealed class FavouringBeams
{
    // Enough for the rates to settle to about a percent.
    private const int Passes = 8;

    // Directions are optimal for their powers, so powers this close change the rates only to second order.
    private const double AlikeShare = 0.02;

    // About this share of the other beams' power lies in their strongest direction, which the worst error meets.
    private const double StrongestShare = 0.7;

    // Power control that has not brought a user this near their minimum rate is taken to diverge.
    private const double SettledShare = 0.8;

    private readonly SystemModel system;
    private readonly double transmitPower,
        totalPower;

    // In units of each user's noise: the channel, the amplitude that errors take from a beam of unit length, and the
    // power that they let in from each watt on other beams.
    private readonly Complex[][] channels;
    private readonly double[] losses,
        leaks,
        targets;

    private readonly Complex[][] weighted,
        columns,
        inverse,
        directions;

    // What user k receives from a watt on beam j, at [k, j].
    private readonly double[,] coupling;

    public FavouringBeams(SystemModel system, Iterate current, double transmitPower)
        : this(
            system,
            current.Point,
            current.Score.Guarantee,
            transmitPower,
            current.Score.SurfacePowerWatts * transmitPower / current.Point.TransmitPower
        )
    { }

    /// <summary>Uses the point's surface, which sends the given power in watts.</summary>
    public FavouringBeams(
        SystemModel system,
        Point point,
        Guarantee guarantee,
        double transmitPower,
        double surfacePower
    )
    {
        (this.system, this.transmitPower) = (system, transmitPower);
        totalPower = system.TotalPower(transmitPower, surfacePower);
        int users = system.Users;
        (channels, losses, leaks) = (new Complex[users][], new double[users], new double[users]);
        for (int user = 0; user < users; user++)
        {
            var bound = new BernsteinBound(system, point, user);
            channels[user] = system.Channel(user, point.Surface);
            Vectors.Scale(channels[user], 1 / Math.Sqrt(bound.MeanNoise));

            double radius = system.ErrorRadius(user, point.Surface);
            (double loss, double leak) =
                guarantee == Guarantee.Split
                    ? (radius * radius, StrongestShare * radius * radius)
                    : (bound.Exponent * bound.Variance, (1 + bound.Exponent) * bound.Variance);
            (losses[user], leaks[user]) = (Math.Sqrt(loss / bound.MeanNoise), leak / bound.MeanNoise);
        }

        // Where no beam step betters these beams, a surface step needs the margin that one would have left.
        targets = Array.ConvertAll(system.MinRates, rate => Scoring.Sinr(ObjectiveGoal.RateMargin * rate));
        (inverse, coupling) = (Jagged.Zeros(system.Antennas, system.Antennas), new double[users, users]);
        columns = Jagged.Zeros(system.Antennas, users);
        Matrices.Transpose(columns, channels);
        (weighted, directions) = (Jagged.Zeros(users, system.Antennas), Jagged.Zeros(users, system.Antennas));
    }

    /// <summary>The objective that the beams would roughly reach, or 0 if they seem to miss a minimum rate.</summary>
    public double Estimate(Func<int, bool> favoured)
    {
        if (Allocate(favoured) is not { } powers)
        {
            return 0;
        }

        var rates = new double[system.Users];
        for (int user = 0; user < rates.Length; user++)
        {
            double rate = Scoring.Rate(powers[user] * coupling[user, user] / Disturbance(user, powers, uplink: false));
            if (rate < (favoured(user) ? 1 : SettledShare) * system.MinRates[user])
            {
                return 0;
            }

            rates[user] = favoured(user) ? rate : system.MinRates[user];
        }

        return system.Objective.Value(rates, totalPower);
    }

    /// <summary>The beams for a set of users whose estimate is positive.</summary>
    public Complex[][] For(Func<int, bool> favoured)
    {
        double[] powers = Allocate(favoured)!;
        return Jagged.Create(system.Users, system.Antennas, (user, antenna) =>
            Math.Sqrt(powers[user]) * directions[user][antenna]
        );
    }

    // Leaves the directions and the coupling in place, and returns the beams' powers.
    private double[]? Allocate(Func<int, bool> isFavoured)
    {
        (bool[] favoured, double[] downlink) = (new bool[system.Users], new double[system.Users]);
        bool controlsPower = false;
        for (int user = 0; user < favoured.Length; user++)
        {
            favoured[user] = isFavoured(user);
            downlink[user] = favoured[user] ? system.Weights[user] : 0;
            controlsPower |= !favoured[user] && targets[user] > 0;
        }

        if (!Normalise(downlink))
        {
            return null;
        }

        (double[] uplink, double[] steered) = ([.. downlink], new double[system.Users]);
        for (int pass = 0; pass < (controlsPower ? Passes : 1); pass++)
        {
            // The directions take most of the work, and settle before the powers do.
            if (pass == 0 || !AreAlike(uplink, steered))
            {
                Steer(uplink);
                uplink.CopyTo(steered, 0);
            }

            if (!Balance(uplink, favoured, uplink: true) || !Balance(downlink, favoured, uplink: false))
            {
                return null;
            }
        }

        return downlink;
    }

    private static bool AreAlike(double[] powers, double[] others)
    {
        bool alike = true;
        for (int user = 0; alike && user < powers.Length; user++)
        {
            alike = Math.Abs(powers[user] - others[user]) <= AlikeShare * others[user];
        }

        return alike;
    }

    private void Steer(double[] uplink)
    {
        double floor = 1 + Vectors.Dot(uplink, leaks);
        for (int user = 0; user < system.Users; user++)
        {
            channels[user].CopyTo(weighted[user], 0);
            Vectors.Scale(weighted[user], uplink[user] / floor);
        }

        // The columns of (I + Σ q gᴴg)⁻¹ gᴴ, as rows.
        Matrices.Multiply(inverse, columns, weighted, Conjugated.Right);
        Matrices.InvertPlusIdentity(inverse);
        Matrices.Multiply(directions, channels, inverse, Conjugated.Left);
        for (int beam = 0; beam < system.Users; beam++)
        {
            Vectors.Scale(
                directions[beam],
                Vectors.Power(directions[beam]) is > 0 and double power ? 1 / Math.Sqrt(power) : 0
            );
            for (int user = 0; user < system.Users; user++)
            {
                double received = Vectors.Dot(channels[user], directions[beam]).Power();
                double kept = user == beam ? Math.Max(0, Math.Sqrt(received) - losses[user]) : 0;
                coupling[user, beam] = user == beam ? kept * kept : received + leaks[user];
            }
        }
    }

    // One pass of power control for those who are not favoured. It fails if errors can cancel one of their beams.
    private bool Balance(double[] powers, bool[] favoured, bool uplink)
    {
        for (int user = 0; user < powers.Length; user++)
        {
            if (!favoured[user] && targets[user] > 0)
            {
                powers[user] = targets[user] * Disturbance(user, powers, uplink) / coupling[user, user];
            }
        }

        return Normalise(powers);
    }

    private bool Normalise(double[] powers)
    {
        double sum = Vectors.Sum(powers);
        Vectors.Scale(powers, transmitPower / sum);
        return sum > 0 && double.IsFinite(sum);
    }

    private double Disturbance(int user, double[] powers, bool uplink)
    {
        double sum = 1;
        for (int other = 0; other < powers.Length; other++)
        {
            sum += other == user ? 0 : powers[other] * (uplink ? coupling[other, user] : coupling[user, other]);
        }

        return sum;
    }
}
