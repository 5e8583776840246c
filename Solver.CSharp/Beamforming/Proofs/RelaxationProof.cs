using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Rules a problem out from the users whom the surface cannot help: those it does not serve, and those whose ξ_F is at
/// least ‖F‖₂, as their ball of channels then holds the ball of the surface switched off.
/// <para>
/// This solves the dual of their semidefinite relaxation. Take Z ⪰ 0 of order N + 1 for each user, whose last diagonal
/// entry z is at least the sum of the others, and R = [ξ_h I, hᴴ] Z [ξ_h I, hᴴ]ᴴ. Every design has Tr(R C) ≥ z σ₂².
/// Summed over the users, that needs a power of σ₂² Σz / max_k λ_max(R_k/γ_k − Σ_{j≠k} R_j).
/// </para>
/// </summary>
internal static class RelaxationProof
{
    private const int MostUnknowns = 2500;

    /// <summary>The proof in words, or null.</summary>
    public static string? Find(SystemModel system, CancellationToken cancellation)
    {
        UncertaintyModel uncertainty = system.Problem.Uncertainty;
        double Radius(LinkError error) => uncertainty == UncertaintyModel.Bounded ? error.Radius : 0;
        int[] users =
        [
            .. Enumerable
                .Range(0, uncertainty == UncertaintyModel.Statistical ? 0 : system.Users)
                .Where(user =>
                    Proofs.LeastSinr(system, user) > 0
                    && Radius(system.Errors[user].Cascade) >= Proofs.CascadeNorm(system, user)
                ),
        ];
        if (users.Length < 2 || (long)users.Length * system.Antennas * system.Antennas > MostUnknowns)
        {
            return null;
        }

        double unit = Math.Sqrt(users.Max(user => Vectors.Power(system.Direct[user])));
        Complex[][][] lifts =
        [
            .. users.Select(user => Jagged.Create(system.Antennas, system.Antennas + 1, (row, column) => (
                        column == system.Antennas ? system.Direct[user][row].Conjugate()
                        : row == column ? Radius(system.Errors[user].Direct)
                        : 0
                    ) / unit)),
        ];
        double[] sinrs = Array.ConvertAll(users, user => Proofs.LeastSinr(system, user));
        double power = Certificate(lifts, sinrs, cancellation) is { } found
            ? system.UserNoise / (unit * unit) * NeededPower(lifts, sinrs, found)
            : 0;
        string who =
            users.Length == system.Users ? "the users" : $"users {string.Join(", ", users.Select(user => user + 1))}";
        string need = double.IsInfinity(power)
            ? "no transmit power is enough for their minimum rates"
            : FormattableString.Invariant(
                $"their minimum rates need at least {power:G4} W, above the base station's budget of {system.TransmitBudget:G4} W"
            );
        return power > Proofs.MostPower(system)
            ? $"The surface cannot help {who}: it does not serve them, or its own error outweighs what it adds. Without it, {need}. "
                + "A certificate from the semidefinite relaxation shows this, and was checked against the channels."
            : null;
    }

    private static Complex[][,]? Certificate(Complex[][][] lifts, double[] sinrs, CancellationToken cancellation)
    {
        int antennas = lifts[0].Length;
        var model = new Model();
        SemidefiniteVariable[] moments = Array.ConvertAll(lifts, _ => model.HermitianPsd(antennas + 1));
        AffineMatrix[] lifted =
        [
            .. lifts
                .Select(rows => Create(antennas, antennas + 1, (row, column) => rows[row][column]))
                .Zip(moments, (lift, moment) => lift * moment * lift.Adjoint),
        ];
        AffineMatrix sum = lifted.Aggregate((left, right) => left + right);
        Affine largest = model.Real();
        for (int user = 0; user < lifts.Length; user++)
        {
            model.AtMost(moments[user].Trace, 2 * moments[user][antennas, antennas]);
            model.Psd(largest * Identity(antennas), ((1 + (1 / sinrs[user])) * lifted[user]) - sum);
        }

        model.Equal(Affine.Sum(moments.Select(moment => moment[antennas, antennas])), 1.0);
        model.Minimize(largest);
        Solution solution = model.Solve(new SolverOptions { Cancellation = cancellation });
        cancellation.ThrowIfCancellationRequested();
        return solution.IsSolved ? Array.ConvertAll(moments, solution.MatrixValue) : null;
    }

    // Trusts nothing of the solver's: each Z is rebuilt from non-negative terms, and z is raised where it falls short.
    private static double NeededPower(Complex[][][] lifts, double[] sinrs, Complex[][,] moments)
    {
        int antennas = lifts[0].Length;
        List<(int User, Complex[] Channel, double Weight)> terms = [];
        double mass = 0;
        for (int user = 0; user < lifts.Length; user++)
        {
            Spectrum spectrum = Spectrum.Of(antennas + 1, (row, column) => moments[user][row, column]);
            List<(Complex[] Vector, double Weight)> parts =
            [
                .. spectrum.Directions.Zip(spectrum.Values).Where(part => part.Second > 0),
            ];
            double last = parts.Sum(part => part.Weight * part.Vector[^1].Power()),
                rest = parts.Sum(part => part.Weight * Vectors.Power(part.Vector.AsSpan(0, antennas)));
            parts.Add(([.. new Complex[antennas], Complex.One], Math.Max(0, rest - last)));
            mass += Math.Max(last, rest);
            terms.AddRange(
                parts.Select(part =>
                    (user, Array.ConvertAll(lifts[user], row => Vectors.Dot(row, part.Vector)), part.Weight)
                )
            );
        }

        Complex[][] channels = [.. terms.Select(term => term.Channel)];
        double largest = sinrs
            .Select(
                (sinr, user) =>
                {
                    double[] values = Spectrum
                        .OfOuterProducts(channels, index =>
                            terms[index].Weight * (terms[index].User == user ? 1 / sinr : -1)
                        )
                        .Values;
                    return values[^1] + (1e-12 * (Math.Abs(values[0]) + (mass / sinr)));
                }
            )
            .Max();
        return largest > 0 ? mass / largest : double.PositiveInfinity;
    }
}
