using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

/// <summary>The default scenario's draws, at any size.</summary>
internal static class DefaultProblems
{
    public static Problem Draw(int draw, UncertaintyModel model, int antennas = 6, int elements = 32, int users = 6)
    {
        var deployment = new Deployment
        {
            Antennas = antennas,
            Elements = elements,
            ReflectUsers = (users + 1) / 2,
            RefractUsers = users / 2,
        };
        return new Problem(RicianChannels.Draw(deployment, seed: 1, draw)) { Uncertainty = model };
    }

    public static DesignResult Solve(this Problem problem, string method) =>
        method == "joint" ? Designer.Joint(problem, new JointOptions()) : Designer.Paper(problem, new PaperOptions());
}
