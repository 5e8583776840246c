using MfRisFunctional.Nonlinear.Expressions;
using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The G + ΔG, with ‖ΔG‖_F within a radius, at which Σ β_m ‖(G + ΔG)_m W‖² is largest. It passes no gradient on: by
/// Danskin's theorem the largest value has the right one with the worst error held fixed.
/// </summary>
internal sealed class WorstLink : Kernel
{
    private readonly Slot output,
        gains,
        link,
        beams;
    private readonly double radius;
    private readonly BeamSpan span;
    private readonly TrackedSpectrum spectrum;
    private readonly Complex[][] columns,
        directions;
    private readonly Complex[] along;
    private readonly double[] ones,
        weights,
        powers;

    private WorstLink(Site site, double radius)
    {
        this.radius = radius;
        output = site.Output;
        gains = site.Inputs[0];
        link = site.Inputs[1];
        beams = site.Inputs[2];
        span = new BeamSpan(beams.Rows, beams.Columns);
        spectrum = new TrackedSpectrum(span.Rank, beams.Columns);
        columns = Jagged.Zeros(beams.Columns, beams.Rows);
        directions = Jagged.Zeros(span.Rank, beams.Rows);
        ones = [.. Enumerable.Repeat(1.0, beams.Columns)];
        along = new Complex[link.Rows * span.Rank];
        weights = new double[along.Length];
        powers = new double[along.Length];
    }

    /// <summary>The largest Σ β_m ‖(G + ΔG)_m W‖².</summary>
    /// <param name="gains">β, a column.</param>
    /// <param name="link">G, a constant.</param>
    /// <param name="beams">W.</param>
    /// <param name="radius">The largest ‖ΔG‖_F.</param>
    public static Expression Load(Expression gains, Expression link, Expression beams, double radius)
    {
        var operation = new Operation("worst", Invariant($"{radius:R}"), site => new WorstLink(site, radius));
        Expression worst =
            radius > 0
                ? Expression.Of(operation, [gains, link, beams], (link.Rows, link.Columns), isReal: false)
                : link;
        return Algebra.Sum(
            Algebra.Times(gains, Algebra.SumSquares(Algebra.Multiply(worst, beams), Over.EachRow)),
            Over.All
        );
    }

    // In the eigenvectors of W Wᴴ the sum is a diagonal quadratic in G, and the worst error stretches each term.
    public override void Forward()
    {
        link.Value.CopyTo(output.Value, 0);
        if (!double.IsFinite(Vectors.Power(beams.Value)))
        {
            return;
        }

        for (int index = 0; index < beams.Value.Length; index++)
        {
            columns[index % columns.Length][index / columns.Length] = beams.Value[index];
        }

        span.Update(columns);
        spectrum.Update(span.Coordinates, ones, 1e-9);
        Matrices.Multiply(directions, spectrum.Directions, span.Basis);
        int heaviest = 0;
        for (int element = 0, term = 0; element < link.Rows; element++)
        {
            for (int index = 0; index < directions.Length; index++, term++)
            {
                along[term] = Vectors.Dot(directions[index], link.Value.AsSpan(element * link.Columns));
                powers[term] = along[term].Power();
                weights[term] = gains.Value[element].Real * Math.Max(0, spectrum.Values[index]);
                heaviest = weights[term] > weights[heaviest] ? term : heaviest;
            }
        }

        BallMaximum worst = BallMaximum.Of(weights, powers, radius);
        double left = radius * radius;
        for (int term = 0; term < along.Length; term++)
        {
            along[term] *= worst.Stretch(weights[term]) - 1;
            left -= along[term].Power();
        }

        // In the hard case the link has nothing along the heaviest term, which takes the rest of the error.
        along[heaviest] += worst.Offset == 0 ? Math.Sqrt(Math.Max(0, left)) : 0;
        for (int element = 0, term = 0; element < link.Rows; element++)
        {
            foreach (Complex[] direction in directions)
            {
                Vectors.AddConjugate(
                    output.Value.AsSpan(element * link.Columns, link.Columns),
                    along[term++],
                    direction
                );
            }
        }
    }

    public override void Backward() { }
}
