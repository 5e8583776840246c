using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace MfRisFunctional.Conic;

/// <summary>Hints to the just-in-time compiler.</summary>
internal static class Compile
{
    /// <summary>Optimise on the first call: most solves end before the runtime would promote the method.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
