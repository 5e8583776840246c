namespace MfRisFunctional.Conic;

/// <summary>The sizes past which a dense solver would run for hours or exhaust memory.</summary>
internal static class SizeLimits
{
    /// <summary>The order of the linear system that each iteration factors.</summary>
    public const int SystemOrder = 6_000;

    /// <summary>Scalar variables in a file, apart from the entries of matrix variables.</summary>
    public const int Variables = 20_000;

    /// <summary>Scalar rows in a file, apart from the entries of matrix inequalities.</summary>
    public const int Rows = 100_000;

    /// <summary>The order of one matrix.</summary>
    public const int MatrixOrder = 2_000;

    /// <summary>The sum of the squared orders of all matrices in a file.</summary>
    public const long MatrixEntries = 8_000_000;

    /// <summary>Coefficients listed in a file.</summary>
    public const int Coefficients = 20_000_000;

    /// <summary>A file's length after decompression.</summary>
    public const long FileBytes = 500_000_000;
}
