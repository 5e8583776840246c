using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The semidefinite relaxation in X = w wᴴ for a fixed surface. The signal's product with T is kept in the goal's
/// cone. In the error terms, where it is small, C = T·X/γ₀ − Σ X_j is linearised in T.
/// </summary>
internal sealed class RelaxedBeamStep : RelaxedStep
{
    // A beam that is all but silent may need to grow, so no matrix's unit is below this share of the transmit power.
    private const double LeastUnit = 1e-6;

    // Beams within this factor of each other keep their order, which lets the solver start from its last solution.
    private const double PowerClass = 100;

    private readonly SystemModel system;
    private readonly Point point;

    // The users, from the weakest beam to the strongest, and the unit of each one's matrix in watts.
    private readonly int[] order;
    private readonly double[] units;

    public RelaxedBeamStep(SystemModel system, Iterate about, StepGoal goal)
        : base(system, about.Point, goal)
    {
        (this.system, point) = (system, about.Point);
        double Unit(int user) => Math.Max(Vectors.Power(point.Beams[user]), LeastUnit * point.TransmitPower);

        order =
        [
            .. goal.Users.OrderBy(user =>
                Math.Round(Math.Log(Unit(user) * system.Users / point.TransmitPower, PowerClass))
            ),
        ];
        units = Array.ConvertAll(order, Unit);
        AffineMatrix total = system.Problem.Uncertainty == UncertaintyModel.Perfect ? AddMatrices() : AddPartialSums();
        for (int index = 0; index < order.Length; index++)
        {
            AffineMatrix own = units[index] * Matrices[index];
            AddUser(order[index], own, total - own);
        }

        Goal.Complete(total.Trace.Real, system.Surface.Amplifies ? SurfaceOutput(total) : null, 0.0);
    }

    /// <summary>Keeps all but this share of each matrix's trace along its present beam.</summary>
    public RelaxedBeamStep NearPresentBeams(double freeShare)
    {
        foreach ((int index, int user) in order.Index())
        {
            if (Vectors.Power(point.Beams[user]) is > 0 and double power)
            {
                Complex[] direction = Array.ConvertAll(point.Beams[user], entry => entry / Math.Sqrt(power));
                RequireShare(index, direction, 1 - freeShare);
            }
        }

        return this;
    }

    public override Point Read(IReadOnlyList<Complex[]> leading)
    {
        Complex[][] beams = Jagged.Zeros(system.Users, system.Antennas);
        foreach ((int user, double unit, Complex[] vector) in order.Zip(units, leading))
        {
            // In phase with the current beam, so that points between the two make sense.
            Vectors.AddScaled(
                beams[user],
                Complex.FromPolarCoordinates(Math.Sqrt(unit), Vectors.Inner(vector, point.Beams[user]).Phase),
                vector
            );
        }

        return point with
        {
            Beams = beams,
        };
    }

    // Without errors each user has one row, and the solver works on the rows' multipliers. Returns Σ X.
    private AffineMatrix AddMatrices()
    {
        Matrices.AddRange(order.Select(_ => Model.HermitianPsd(system.Antennas)));
        return Matrices.Zip(units, (matrix, unit) => unit * matrix).Aggregate((sum, matrix) => sum + matrix);
    }

    // With errors it works on the K N² entries. A user's cones hold their own X and the sum of all. With the partial
    // sums as variables that is three matrices instead of K. Weak beams come first, so none is a difference of large
    // sums.
    private AffineMatrix AddPartialSums()
    {
        (AffineMatrix sum, double sumUnit) = (Zero(system.Antennas, system.Antennas), 0);
        foreach (double unit in units)
        {
            sumUnit += unit;
            AffineMatrix next = sumUnit * Model.HermitianMatrix(system.Antennas);
            Matrices.Add((next - sum) / unit);
            Model.Psd(Matrices[^1]);
            sum = next;
        }

        return sum;
    }

    private void AddUser(int user, AffineMatrix own, AffineMatrix others)
    {
        var bound = new BernsteinBound(system, point, user);
        AffineMatrix channel = Constant(system.Channel(user, point.Surface)).Transpose,
            beam = point.Beams[user];
        AffineMatrix gram = channel.Adjoint * channel;
        Affine Received(AffineMatrix covariance) => TraceOfProduct(gram, covariance).Real;
        double unit = CurrentSignal(user) / Goal.Sinr(user);
        AffineMatrix Form() => ((own + ((Goal.Ratio(user) - 1) * (beam * beam.Adjoint))) / Goal.Sinr(user)) - others;
        Goal.RequireAbovePower(
            user,
            Received(own) / CurrentSignal(user),
            ((Received(others) + bound.MeanNoise) / unit) + bound.ErrorCost(Model, Form, channel, unit)
        );
    }

    // Σ β_m (G_m X G_mᴴ + ϖ_G² Tr X + σ₁²).
    private Affine SurfaceOutput(AffineMatrix total)
    {
        double[] gains = [.. Enumerable.Range(0, system.Elements).Select(point.Gain)];
        AffineMatrix gram = Create(system.Antennas, system.Antennas, (row, column) =>
        {
            Complex sum = 0;
            for (int element = 0; element < gains.Length; element++)
            {
                Complex[] link = system.ToElement[element];
                sum += gains[element] * link[row].Conjugate() * link[column];
            }

            return sum;
        });
        return TraceOfProduct(gram, total).Real
            + (Jagged.Power(point.Surface) * ((IncidentVariance() * total.Trace.Real) + system.SurfaceNoise));
    }
}
