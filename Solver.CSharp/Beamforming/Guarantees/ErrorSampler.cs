namespace MfRisFunctional.Beamforming;

/// <summary>Draws every entry of every error, so that it rests on none of the guarantees' reductions.</summary>
internal sealed class ErrorSampler(SystemModel system, Point point, ErrorSource source, SeededRandom root)
{
    private readonly Complex[][] toElement = Jagged.Copy(system.ToElement);
    private readonly Complex[] channel = new Complex[system.Antennas],
        fromSurface = new Complex[system.Elements];

    /// <summary>Each sample has a generator of its own, so any division into ranges gives the same samples.</summary>
    public void Run(int first, int count, Action<int, int, double> record, CancellationToken cancellation)
    {
        for (int sample = first; sample < first + count; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            SeededRandom random = root.Branch(sample);
            for (int element = 0; element < system.Elements && source == ErrorSource.Physical; element++)
            {
                Perturb(
                    toElement[element],
                    system.ToElement[element],
                    Math.Sqrt(system.BaseToSurfaceError.Variance),
                    random
                );
            }

            for (int user = 0; user < system.Users; user++)
            {
                record(sample, user, Rate(user, random));
            }
        }
    }

    private static void Perturb(Complex[] target, Complex[] estimate, Complex deviation, SeededRandom random)
    {
        for (int index = 0; index < target.Length; index++)
        {
            target[index] = estimate[index] + (deviation * random.Gaussian());
        }
    }

    private double Rate(int user, SeededRandom random)
    {
        UserErrors errors = system.Errors[user];
        Complex[] coefficients = point.Surface[system.SideOf(user)];
        Perturb(channel, system.Direct[user], Math.Sqrt(errors.Direct.Variance), random);
        Perturb(fromSurface, system.FromSurface[user], Math.Sqrt(errors.FromSurface.Variance), random);
        double disturbance = system.UserNoise,
            cascadeDeviation = Math.Sqrt(errors.Cascade.Variance);
        for (int element = 0; element < system.Elements; element++)
        {
            Complex coefficient = coefficients[element];
            disturbance += system.SurfaceNoise * (coefficient * fromSurface[element]).Power();
            if (source == ErrorSource.Physical)
            {
                Vectors.AddScaled(channel, coefficient * fromSurface[element], toElement[element]);
            }
            else if (coefficient != Complex.Zero)
            {
                Vectors.AddScaled(channel, coefficient * system.FromSurface[user][element], toElement[element]);
                Perturb(channel, channel, coefficient * cascadeDeviation, random);
            }
        }

        for (int other = 0; other < system.Users; other++)
        {
            disturbance += other == user ? 0 : Vectors.Dot(channel, point.Beams[other]).Power();
        }

        return Scoring.Rate(Vectors.Dot(channel, point.Beams[user]).Power() / disturbance);
    }
}
