using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// What the two steps for bounded errors share: each user's signal, interference and noise at their worst.
/// </summary>
internal abstract class BoundedStep(SystemModel system, Iterate about, StepGoal goal, LmiForm form)
{
    // The cone bound on the surface's power stands in for the exact blocks while it is below this share of the budget,
    // and overstates the power that the objective counts by less than this share.
    private const double SlackBudgetShare = 0.5,
        NegligiblePowerShare = 1e-3;

    // Units follow the present values, but stay above these shares of the budget and of the amplitude that noise calls
    // for.
    private const double LeastOutputShare = 1e-9,
        LeastSignalShare = 1e-3;

    private readonly Point point = about.Point;
    private readonly Score score = about.Score;

    public StepGoal Goal => goal;

    public Model Model => goal.Model;

    protected SystemModel System => system;

    /// <summary>The point about which the step is convex.</summary>
    protected Point Current => point;

    /// <summary>W.</summary>
    protected abstract AffineMatrix Beams { get; }

    /// <summary>
    /// Whether the beams and the surface are both variables, so that their products give way to tangents.
    /// </summary>
    protected virtual bool MovesBoth => false;

    protected AffineMatrix CurrentBeams { get; } = Rows(about.Point.Beams).Transpose;

    /// <summary>The unit of the surface's output amplitude.</summary>
    protected double OutputUnit => Math.Sqrt(score.SurfacePowerWatts + (LeastOutputShare * system.SurfaceBudget));

    public abstract Point Read(Solution solution);

    /// <summary>The user's channel at the current point, as a row.</summary>
    protected AffineMatrix CurrentChannel(int user) => Rows([system.Channel(user, point.Surface)]);

    protected static AffineMatrix Rows(Complex[][] rows) =>
        Create(rows.Length, rows[0].Length, (row, column) => rows[row][column]);

    /// <summary>W as variables, in units of its norm. Users who take no part get no beam.</summary>
    protected AffineMatrix NewScaledBeams() =>
        Beside(
            Enumerable
                .Range(0, system.Users)
                .Select(user =>
                    goal.Users.Contains(user) ? Model.ComplexVector(system.Antennas) : Zero(system.Antennas, 1)
                )
        );

    protected Complex[][] ReadBeams(Solution solution) =>
        [.. Enumerable.Range(0, system.Users).Select(user => solution.VectorValue(Beams.Column(user)))];

    /// <summary>u for a side.</summary>
    protected abstract AffineMatrix Coefficients(int side);

    /// <summary>The row g W of what a user receives of each beam, without errors.</summary>
    protected abstract AffineMatrix Amplitudes(int user);

    /// <summary>‖u‖ for a side, or a variable above it.</summary>
    protected abstract Affine CoefficientNorm(int side);

    /// <summary>
    /// How the errors reach (g + e) w in the compact form: for the step's variables, and at the current point.
    /// </summary>
    protected abstract (AffineMatrix Part, AffineMatrix Current)[] CompactSignalParts(int user);

    /// <summary>The amplitude of the worst amplified noise, or a variable above it, in the given unit.</summary>
    protected abstract Affine AmplifiedNoise(int user, double unit);

    /// <summary>The worst amplified noise at the current point, in watts.</summary>
    protected double CurrentNoise(int user) =>
        system.SurfaceNoise
        * BallMaximum
            .Of(
                Array.ConvertAll(point.Surface[system.SideOf(user)], coefficient => coefficient.Power()),
                Array.ConvertAll(system.FromSurface[user], entry => entry.Power()),
                system.Errors[user].FromSurface.Radius
            )
            .Value;

    /// <summary>
    /// Whether the surface's power needs its exact blocks. The cheaper cone bound is safe, but gives a little away.
    /// </summary>
    protected bool SurfacePowerMatters()
    {
        double largestGain = Enumerable.Range(0, system.Elements).Max(point.Gain);
        double bound = Math.Pow(
            Math.Sqrt(SurfacePower.Of(system, point, Guarantee.Perfect))
                + (system.BaseToSurfaceError.Radius * Math.Sqrt(largestGain * point.TransmitPower)),
            2
        );
        return bound > SlackBudgetShare * system.SurfaceBudget
            || bound - score.SurfacePowerWatts > NegligiblePowerShare * system.Objective.PowerScale(score);
    }

    protected void AddUsers()
    {
        foreach (int user in Goal.Users)
        {
            AffineMatrix amplitudes = Amplitudes(user);
            Complex received = Vectors.Dot(system.Channel(user, point.Surface), point.Beams[user]);
            double signalUnit = Math.Max(
                    received.Magnitude,
                    LeastSignalShare * Math.Sqrt(Goal.Sinr(user) * system.UserNoise)
                ),
                unit = signalUnit / Math.Sqrt(Goal.Sinr(user));

            (AffineMatrix Part, AffineMatrix Current)[] parts =
                form == LmiForm.Full ? FullSignalParts(user) : CompactSignalParts(user);
            Affine signal = Model.Real();
            BoundedLmis.SignalAtLeast(
                Model,
                new UncertainAmplitude(amplitudes[user], [.. parts.Select(pair => pair.Part)]).Scaled(
                    1 / signalUnit
                ),
                new UncertainAmplitude(received, [.. parts.Select(pair => pair.Current)]).Scaled(1 / signalUnit),
                signal
            );
            Goal.RequireAbove(
                user,
                signal,
                Vector(
                    Interference(user, amplitudes, unit),
                    AmplifiedNoise(user, unit),
                    Math.Sqrt(system.UserNoise) / unit
                )
            );
        }
    }

    // The paper's form: Δh and all MN entries of ΔF, for an order of MN + N + 1.
    private (AffineMatrix Part, AffineMatrix Current)[] FullSignalParts(int user)
    {
        AffineMatrix Cascade(AffineMatrix coefficients, AffineMatrix beam) =>
            system.Errors[user].Cascade.Radius
            * Stack(Enumerable.Range(0, system.Elements).Select(element => coefficients[element] * beam));
        (AffineMatrix beam, AffineMatrix current, int side) = (
            Beams.Column(user),
            Constant(point.Beams[user]),
            system.SideOf(user)
        );
        double radius = system.Errors[user].Direct.Radius;
        return
        [
            (radius * beam, radius * current),
            (Cascade(Coefficients(side), beam), Cascade(point.Surface[side], current)),
        ];
    }

    // The paper's form keeps a ball for each error, for an order of 2N + K. The compact one adds their radii.
    private Affine Interference(int user, AffineMatrix amplitudes, double unit)
    {
        if (system.Users == 1)
        {
            return 0.0;
        }

        AffineMatrix Others(AffineMatrix columns, Affine factor)
        {
            Affine scale = factor / unit;
            return Create(columns.Rows, system.Users - 1, (row, other) =>
                columns[row, other < user ? other : other + 1] * scale
            );
        }

        (Affine direct, Affine cascade) = (
            system.Errors[user].Direct.Radius,
            system.Errors[user].Cascade.Radius * CoefficientNorm(system.SideOf(user))
        );
        double radius = system.ErrorRadius(user, point.Surface);
        AffineMatrix[] parts =
            MovesBoth ? [Others(Beams, radius) + Others(CurrentBeams, direct + cascade - radius)]
            : form == LmiForm.Full ? [Others(Beams, direct), Others(Beams, cascade)]
            : [Others(Beams, direct + cascade)];
        Affine bound = Model.Real();
        BoundedLmis.InterferenceAtMost(Model, Others(amplitudes, 1.0), parts, bound);
        return bound;
    }
}
