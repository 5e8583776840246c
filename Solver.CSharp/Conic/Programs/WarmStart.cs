using MfRisFunctional.Conic.InteriorPoint;

namespace MfRisFunctional.Conic;

/// <summary>
/// The memory of an algorithm that solves similar programs in turn. A program with the same cones and the same pattern
/// of non-zeros as an earlier one starts near that one's optimum, in its units, and typically takes half the
/// iterations. Answers are verified as always. Give each sequence its own, so that results do not depend on how threads
/// interleave.
/// </summary>
public sealed class WarmStart
{
    /// <summary>An algorithm alternates between a few kinds of program.</summary>
    private const int KindsKept = 8;

    private readonly List<WarmStartPoint> points = [];

    /// <summary>The memory that keeps nothing.</summary>
    public static WarmStart None { get; } = new();

    /// <summary>Removes and returns what is remembered of programs like this one.</summary>
    internal WarmStartPoint? Take(ConicProgram program, SolverOptions options)
    {
        lock (points)
        {
            WarmStartPoint? found = points.Find(point => point.Fits(program, options));
            points.RemoveAll(point => ReferenceEquals(point, found));
            return found;
        }
    }

    internal void Add(WarmStartPoint point)
    {
        lock (points)
        {
            points.Add(point);
            points.RemoveRange(0, Math.Max(0, points.Count - KindsKept));
        }
    }
}
