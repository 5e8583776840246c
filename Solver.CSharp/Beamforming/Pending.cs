#pragma warning disable CS1591
namespace MfRisFunctional.Beamforming;

// Signatures only, so that the F# side compiles. Each is replaced by its implementation.
public static class Designer
{
    public static int AlgorithmVersion => 1;

    public static DesignResult Joint(Problem problem, JointOptions options, CancellationToken cancellation = default) => throw new NotImplementedException();

    public static DesignResult Paper(Problem problem, PaperOptions options, CancellationToken cancellation = default) => throw new NotImplementedException();
}
