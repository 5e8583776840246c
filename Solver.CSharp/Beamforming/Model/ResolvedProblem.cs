namespace MfRisFunctional.Beamforming;

/// <summary>The size of one link's error.</summary>
/// <param name="Variance">Of each entry, under Gaussian errors.</param>
/// <param name="Radius">Of the ball that holds the whole error, under bounded errors.</param>
public readonly record struct ErrorSize(double Variance, double Radius);

/// <summary>The numbers that follow from a problem's settings, as the scores use them. Powers are in watts.</summary>
public sealed class ResolvedProblem
{
    private readonly SystemModel system;

    /// <summary>Works out a problem's budgets and error sizes.</summary>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public ResolvedProblem(Problem problem) => system = new SystemModel(problem);

    /// <summary>The most that the base station may send.</summary>
    public double TransmitBudget => system.TransmitBudget;

    /// <summary>The most that the surface may send, or zero where it does not amplify.</summary>
    public double SurfaceBudget => system.SurfaceBudget;

    /// <summary>The noise at each element, or zero where the surface does not amplify.</summary>
    public double SurfaceNoise => system.SurfaceNoise;

    /// <summary>What the hardware consumes, whatever is sent.</summary>
    public double StaticPower => system.StaticPower;

    /// <summary>The limit on an element's power gain, over both sides together.</summary>
    public double GainLimit => system.Surface.GainLimit;

    /// <summary>ΔG.</summary>
    public ErrorSize BaseToSurfaceError => SizeOf(system.BaseToSurfaceError);

    /// <summary>Δh of a user, counted from 0.</summary>
    public ErrorSize DirectError(int user) => SizeOf(system.Errors[user].Direct);

    /// <summary>Δf of a user, counted from 0.</summary>
    public ErrorSize SurfaceToUserError(int user) => SizeOf(system.Errors[user].FromSurface);

    /// <summary>ΔF of a user, counted from 0.</summary>
    public ErrorSize CascadeError(int user) => SizeOf(system.Errors[user].Cascade);

    private static ErrorSize SizeOf(LinkError error) => new(error.Variance, error.Radius);
}
