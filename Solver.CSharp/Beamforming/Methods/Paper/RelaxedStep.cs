namespace MfRisFunctional.Beamforming;

/// <summary>
/// A step for statistical errors or perfect knowledge, in which matrices stand in for outer products.
/// </summary>
internal abstract class RelaxedStep(SystemModel system, Point point, StepGoal goal)
{
    // The signal's unit stays above this share of the power that noise calls for.
    private const double LeastSignalShare = 1e-6;

    public StepGoal Goal => goal;

    public Model Model => goal.Model;

    /// <summary>The matrices that should have rank one.</summary>
    public List<AffineMatrix> Matrices { get; } = [];

    /// <summary>SROCR's constraint: vᴴ X v ≥ share · Tr X, for one of the matrices.</summary>
    public void RequireShare(int index, Complex[] direction, double share)
    {
        (AffineMatrix matrix, AffineMatrix column) = (Matrices[index], direction);
        Affine along = matrix is SemidefiniteVariable variable
            ? variable.Quadratic(direction)
            : (column.Adjoint * matrix * column)[0].Real;
        Model.AtLeast(along, share * matrix.Trace.Real);
    }

    /// <summary>
    /// The design that the matrices' leading vectors give, each scaled by the root of its eigenvalue.
    /// </summary>
    public abstract Point Read(IReadOnlyList<Complex[]> leading);

    /// <summary>|g w|² at the current point, kept above zero since it serves as a unit.</summary>
    protected double CurrentSignal(int user) =>
        Math.Max(
            Vectors.Dot(system.Channel(user, point.Surface), point.Beams[user]).Power(),
            LeastSignalShare * Goal.Sinr(user) * system.UserNoise
        );

    /// <summary>ϖ_G².</summary>
    protected double IncidentVariance() =>
        system.Problem.Uncertainty == UncertaintyModel.Perfect ? 0 : system.BaseToSurfaceError.Variance;
}
