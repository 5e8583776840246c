using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The semidefinite relaxation in X = w wᴴ for a fixed surface. The signal's product with T is kept in the goal's
/// cone. In the error terms, where it is small, C = T·X/γ₀ − Σ X_j is linearised in T.
/// </summary>
internal sealed class RelaxedBeamStep : RelaxedStep
{
    private readonly SystemModel system;
    private readonly Point point;
    private readonly double powerUnit;

    public RelaxedBeamStep(SystemModel system, Point point, Score score)
        : base(system, point, score)
    {
        (this.system, this.point, powerUnit) = (system, point, point.TransmitPower / system.Users);
        Matrices.AddRange(Goal.Users.Select(_ => Model.HermitianPsd(system.Antennas)));
        AffineMatrix total =
            powerUnit * Matrices.Aggregate(Zero(system.Antennas, system.Antennas), (sum, matrix) => sum + matrix);
        foreach ((int user, SemidefiniteVariable matrix) in Goal.Users.Zip(Matrices))
        {
            AddUser(user, powerUnit * matrix, total - (powerUnit * matrix));
        }

        Goal.Complete(total.Trace.Real, system.Amplifies ? SurfaceOutput(total) : null, 0.0);
    }

    public override Point Read(IReadOnlyList<Complex[]> leading)
    {
        Complex[][] beams = Jagged.Zeros(system.Users, system.Antennas);
        foreach ((int user, Complex[] vector) in Goal.Users.Zip(leading))
        {
            // In phase with the current beam, so that points between the two make sense.
            Vectors.AddScaled(
                beams[user],
                Complex.FromPolarCoordinates(Math.Sqrt(powerUnit), Vectors.Inner(vector, point.Beams[user]).Phase),
                vector
            );
        }

        return point with
        {
            Beams = beams,
        };
    }

    private void AddUser(int user, AffineMatrix own, AffineMatrix others)
    {
        var bound = new BernsteinBound(system, point, user);
        AffineMatrix channel = Constant(system.Channel(user, point.Surface)).Transpose,
            beam = point.Beams[user];
        Affine Received(AffineMatrix covariance) => (channel * covariance * channel.Adjoint)[0].Real;
        double unit = CurrentSignal(user) / Goal.Sinr(user);
        AffineMatrix form = ((own + ((Goal.Ratio(user) - 1) * (beam * beam.Adjoint))) / Goal.Sinr(user)) - others;
        Goal.RequireAbovePower(
            user,
            Received(own) / CurrentSignal(user),
            ((Received(others) + bound.MeanNoise) / unit) + bound.ErrorCost(Model, form, channel, unit)
        );
    }

    // Σ β_m (G_m X G_mᴴ + ϖ_G² Tr X + σ₁²).
    private Affine SurfaceOutput(AffineMatrix total)
    {
        AffineMatrix gram = Create(system.Antennas, system.Antennas, (row, column) =>
            system
                .ToElement.Select((link, element) => point.Gain(element) * link[row].Conjugate() * link[column])
                .Aggregate(Complex.Add)
        );
        return TraceOfProduct(gram, total).Real
            + (Jagged.Power(point.Surface) * ((IncidentVariance() * total.Trace.Real) + system.SurfaceNoise));
    }
}
