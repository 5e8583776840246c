using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>The amplitude centre + Σ partᵢᵀ eᵢ, where each error eᵢ ranges over a unit ball of its own.</summary>
internal sealed record UncertainAmplitude(Affine Centre, AffineMatrix[] Parts)
{
    public AffineMatrix Stacked => Stack([.. Parts, Centre]);

    public UncertainAmplitude Scaled(double factor) =>
        new(factor * Centre, Array.ConvertAll(Parts, part => factor * part));
}

/// <summary>
/// The inequalities that hold for every bounded error. Radii are folded into the data, so all balls have radius 1.
/// In each product one factor is constant: the surface in a beam step, and the beams in a surface step.
/// </summary>
internal static class BoundedLmis
{
    /// <summary>
    /// |c|² ≥ floor for every error, through the tangent 2 Re(c c₀*) − |c₀|² ≤ |c|² and the S-procedure.
    /// </summary>
    public static void SignalAtLeast(
        Model model,
        UncertainAmplitude amplitude,
        UncertainAmplitude current,
        Affine floor
    )
    {
        (AffineMatrix p, AffineMatrix p0) = (amplitude.Stacked, current.Stacked);
        (AffineMatrix shifted, AffineMatrix anchor) = (p - (0.5 * p0), p0.Conjugate);
        AffineMatrix mirrored = shifted.Conjugate;
        Affine[] multipliers = Array.ConvertAll(amplitude.Parts, _ => model.NonNegative());
        Affine[] diagonal =
        [
            .. amplitude
                .Parts.Zip(multipliers, (part, multiplier) => Enumerable.Repeat(multiplier, part.Rows))
                .SelectMany(run => run),
            -floor - Affine.Sum(multipliers),
        ];
        model.PsdFromUpper(p.Rows, (row, column) =>
        {
            Affine half = shifted[row] * anchor[column];
            return row == column ? (2 * half.Real) + diagonal[row] : half + (p0[row] * mirrored[column]);
        });
    }

    /// <summary>‖row + Σ eᵢ partᵢ‖ ≤ bound for every error, by the sign-definiteness lemma.</summary>
    public static void InterferenceAtMost(Model model, AffineMatrix row, AffineMatrix[] parts, Affine bound)
    {
        if (parts.Length == 0)
        {
            model.NormAtMost(row, bound);
            return;
        }

        Affine[] multipliers = Array.ConvertAll(parts, _ => model.Real());
        Affine[] diagonal =
        [
            bound - Affine.Sum(multipliers),
            .. Enumerable.Repeat(bound, row.Columns),
            .. parts
                .Zip(multipliers, (part, multiplier) => Enumerable.Repeat(multiplier, part.Rows))
                .SelectMany(run => run),
        ];

        // [[bound − Σ multipliers, row, 0], [·, bound · I, partsᴴ], [·, ·, the balls' multipliers]]
        (AffineMatrix stacked, int firstBall) = (Stack(parts), 1 + row.Columns);
        model.PsdFromUpper(diagonal.Length, (i, j) =>
            i == j ? diagonal[i]
            : i == 0 && j < firstBall ? row[j - 1]
            : i > 0 && i < firstBall && j >= firstBall ? stacked[j - firstBall, i - 1].Conjugate
            : Affine.Zero
        );
    }

    /// <summary>
    /// ‖diag(d) (A + radius · Δ) W‖_F ≤ bound for every ‖Δ‖_F ≤ 1, exactly: one small block for each row of A.
    /// </summary>
    public static void AmplifiedAtMost(
        Model model,
        AffineMatrix amplitudes,
        AffineMatrix estimate,
        double radius,
        AffineMatrix beams,
        Affine bound
    )
    {
        Affine multiplier = model.Real();
        AffineMatrix shares = model.RealVector(amplitudes.Rows),
            incident = estimate * beams;
        for (int element = 0; element < amplitudes.Rows; element++)
        {
            Affine d = amplitudes[element];
            model.Psd(
                Hermitian([
                    [shares[element], 0, d * incident.Row(element)],
                    [multiplier * Identity(beams.Rows), radius * d * beams],
                    [bound * Identity(beams.Columns)],
                ])
            );
        }

        model.AtMost(shares.Sum + multiplier, bound);
    }

    /// <summary>A new variable that is at least the norm of the entries.</summary>
    public static Affine NormBound(Model model, AffineMatrix entries)
    {
        Affine bound = model.Real();
        model.NormAtMost(entries, bound);
        return bound;
    }
}
