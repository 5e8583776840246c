using MfRisFunctional.Conic;

namespace MfRisFunctional.Beamforming.Tests;

/// <summary>The least transmit power for a fixed passive surface and exact estimates, which is a convex problem.</summary>
internal static class LeastPowerProgram
{
    /// <summary>As a second-order cone program, in which each user's own signal is taken to be real. NaN if unsolved.</summary>
    public static double ByConicSolver(Problem problem, Complex[][] surface)
    {
        var system = new SystemModel(problem);
        Complex[][] rows = system.Channels(surface);
        double unit = Math.Sqrt(Jagged.Power(rows) / system.Users);
        var model = new Model();
        AffineMatrix beams = model.ComplexMatrix(system.Antennas, system.Users),
            received =
                AffineMatrix.Create(system.Users, system.Antennas, (user, antenna) => rows[user][antenna] / unit)
                * beams;
        for (int user = 0; user < system.Users; user++)
        {
            model.NormAtMost(
                AffineMatrix.Create(system.Users, 1, (other, _) => other == user ? 1.0 : received[user, other]),
                received[user, user].Real / Math.Sqrt(Math.Pow(2, system.MinRates[user]) - 1)
            );
        }

        Affine norm = model.Real();
        model.NormAtMost(beams, norm);
        model.Minimize(norm);
        Solution solution = model.Solve();
        return solution.IsSolved ? Math.Pow(solution.Value(norm) / unit, 2) * system.UserNoise : double.NaN;
    }

    /// <summary>By the fixed point of the dual uplink's powers, which is quick enough to run on every surface in turn.</summary>
    public static double ByDuality(SystemModel system, Complex[][] surface)
    {
        Complex[][] rows = system.Channels(surface),
            covariance = Jagged.Zeros(system.Antennas, system.Antennas);
        double[] powers = new double[system.Users];
        for (double change = 1; change > 1e-7 && powers.Sum() < 1e20;)
        {
            change = 0;
            for (int user = 0; user < system.Users; user++)
            {
                double before = powers[user];
                powers[user] = 0;
                Jagged.Clear(covariance);
                for (int entry = 0; entry < system.Antennas * system.Users; entry++)
                {
                    (int other, int antenna) = Math.DivRem(entry, system.Antennas);
                    Vectors.AddScaled(
                        covariance[antenna],
                        powers[other] * rows[other][antenna].Conjugate(),
                        rows[other]
                    );
                }

                Matrices.InvertPlusIdentity(covariance);
                Complex[] filter = Array.ConvertAll(covariance, row => Vectors.Inner(rows[user], row));
                powers[user] = (Math.Pow(2, system.MinRates[user]) - 1) / Vectors.Dot(rows[user], filter).Real;
                change = Math.Max(change, 1 - (before / powers[user]));
            }
        }

        return system.UserNoise * powers.Sum();
    }
}
