namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Modelling tools write ‖x‖² ≤ t as the second-order cone (1 + t, 1 − t, 2x). Its first two rows nearly cancel when t
/// is tiny or huge, and no scaling of whole rows helps. Their sum and difference make a rotated cone, which can be
/// scaled.
/// </summary>
internal static class HiddenSquares
{
    /// <summary>Two numbers that agree to this share lose digits when the cone takes their difference.</summary>
    private const double Likeness = 0.01;

    /// <summary>(a + b) and (a − b) / 2 have twice the product a² − b², and take no rounded factor.</summary>
    private static readonly double[][] SumAndDifference =
    [
        [1, 1],
        [0.5, -0.5],
    ];

    public static Reformulation? Rotate(ConicProgram program)
    {
        List<ConeRewrite> rewrites = [];
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            (Cone cone, int head) = program.Constraints[k];
            if (
                cone.Kind == ConeKind.SecondOrder
                && Partner(program.Coefficients, program.Constants, head, cone.Size) is int partner
            )
            {
                rewrites.Add(new ConeRewrite(k, ConeKind.Rotated, SumAndDifference, partner));
            }
        }

        return rewrites.Count > 0 ? Reformulation.Rewriting(program, rewrites, []) : null;
    }

    /// <summary>
    /// The coordinate that repeats the cone's first but for signs: in all its variables, or else in its constant.
    /// </summary>
    private static int? Partner(SparseRows rows, double[] constants, int head, int size)
    {
        ReadOnlySpan<double> own = rows.ValuesOf(head);
        for (int i = 1; i < size; i++)
        {
            bool repeats =
                rows.ColumnsOf(head + i).SequenceEqual(rows.ColumnsOf(head))
                && (own.Length > 0 || AreAlike(constants[head], constants[head + i]));
            for (int k = 0; repeats && k < own.Length; k++)
            {
                repeats = AreAlike(own[k], rows.ValuesOf(head + i)[k]);
            }

            if (repeats)
            {
                return i;
            }
        }

        return null;
    }

    private static bool AreAlike(double first, double second) =>
        Math.Abs(Math.Abs(first) - Math.Abs(second)) < Likeness * Math.Abs(first);
}
