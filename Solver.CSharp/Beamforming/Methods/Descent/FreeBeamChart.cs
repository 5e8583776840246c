using System.Runtime.InteropServices;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Coordinates for any beams. A step of beam k is preconditioned by a square root of (I + Σ_{j≠k} c_jᴴ c_j)⁻¹, so that
/// it moves less along the other users' channels. That root is one for all users, after a stretch along one direction.
/// </summary>
internal sealed class FreeBeamChart : BeamChart
{
    // Bounds the stretch where rounding has used up the difference between |y|² and 1.
    private const double LeastRemainder = 1e-12;

    // A beam this many times weaker than its importance suggests takes shorter steps, or it would hold all the others back.
    private const double FaintBeam = 30;

    private readonly int users,
        antennas;
    private readonly InverseRoot root;
    private readonly double[] stretches,
        stepScales;
    private readonly Complex[][] baseBeams,
        baseChannels,
        drift,
        driftColumns,
        steps,
        ownDirections;

    public FreeBeamChart(Workspace space)
        : base(space)
    {
        (users, antennas) = (space.System.Users, space.System.Antennas);
        Complex[][] Wide() => Jagged.Zeros(users, antennas);
        (baseBeams, baseChannels, drift, steps, ownDirections) = (Wide(), Wide(), Wide(), Wide(), Wide());
        (root, driftColumns) = (new InverseRoot(antennas, users), Jagged.Zeros(antennas, users));
        (stretches, stepScales) = (new double[users], new double[users]);
    }

    public override int Size => (2 * users * antennas) + 1;

    protected override void CentreSteps(double[] importances, double[] disturbances)
    {
        double curvature = Vectors.Sum(importances) / Space.TransmitPower;
        for (int user = 0; user < users; user++)
        {
            ChannelScales[user] = Math.Sqrt(importances[user] / disturbances[user] / curvature);
            double own = importances[user] > 0 ? importances[user] / Space.BeamPowers[user] : 0;
            stepScales[user] = 1 / Math.Sqrt(Math.Max(curvature, own / FaintBeam));
        }

        ScaleChannels();
        Jagged.CopyTo(Space.Point.Beams, baseBeams);
        Jagged.CopyTo(Channels, baseChannels);
        FindPreconditioner();
    }

    protected override void ApplySteps(ReadOnlySpan<double> coordinates, Complex[][] trialBeams)
    {
        ReadOnlySpan<Complex> given = MemoryMarshal.Cast<double, Complex>(coordinates);
        for (int beam = 0; beam < users; beam++)
        {
            Vectors.SetScaled(steps[beam], stepScales[beam], given.Slice(beam * antennas, antennas));
            Stretch(steps[beam], beam);
        }

        root.Apply(steps);
        for (int user = 0; user < users; user++)
        {
            Vectors.SetSum(trialBeams[user], baseBeams[user], 1, steps[user]);
            Vectors.SetSum(drift[user], baseChannels[user], -1, Channels[user]);
        }

        Matrices.Transpose(driftColumns, drift);
        Matrices.Multiply(Residual, trialBeams, driftColumns);
    }

    protected override void PullBackSteps(Span<double> gradient, Complex[][] beamSlopes, Complex[][] residualSlopes)
    {
        Matrices.AddProduct(beamSlopes, residualSlopes, drift, Conjugated.Right);
        root.ApplyAdjoint(beamSlopes);
        Span<Complex> slopes = MemoryMarshal.Cast<double, Complex>(gradient);
        for (int beam = 0; beam < users; beam++)
        {
            Stretch(beamSlopes[beam], beam);
            Vectors.SetScaled(slopes.Slice(beam * antennas, antennas), stepScales[beam], beamSlopes[beam]);
        }
    }

    // Gives back what the root takes along the beam's own channel.
    private void Stretch(Complex[] row, int beam) =>
        Vectors.AddScaled(row, stretches[beam] * Vectors.Inner(ownDirections[beam], row), ownDirections[beam]);

    // With P the root and y = Pᴴ c_kᴴ, leaving user k out multiplies the inverse by 1/(1 − |y|²) along y.
    private void FindPreconditioner()
    {
        for (int user = 0; user < users; user++)
        {
            Array.Clear(ownDirections[user]);
            Vectors.AddConjugate(ownDirections[user], 1, baseChannels[user]);
        }

        root.Update(ownDirections);
        root.ApplyAdjoint(ownDirections);
        for (int user = 0; user < users; user++)
        {
            double power = Vectors.Power(ownDirections[user]);
            stretches[user] = power > 0 ? ((1 / Math.Sqrt(Math.Max(1 - power, LeastRemainder))) - 1) / power : 0;
        }
    }
}
