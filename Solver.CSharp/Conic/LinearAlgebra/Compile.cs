using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace MfRisFunctional.Conic;

/// <summary>Hints to the just-in-time compiler.</summary>
internal static class Compile
{
#if PRECOMPILED
    /// <summary>
    /// No hint, in the command's own copy: the ahead-of-time compiler skips a method that has the usual one.
    /// </summary>
    public const MethodImplOptions Hot = 0;
#else
    /// <summary>Optimise on the first call: most solves end before the runtime would promote the method.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
#endif

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
