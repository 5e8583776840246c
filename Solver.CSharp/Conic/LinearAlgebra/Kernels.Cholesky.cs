using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

// Row-major upper factors make every update a combination of whole rows. Rows are taken in bands, and a band in
// panels: products apply the earlier bands and panels, and substitution only ever works within one panel.
internal sealed unsafe partial class Kernels<T>
{
    private const int Panel = Arena.Line;
    private const int Band = 6 * Panel;

    /// <summary>
    /// From this order on, square tiles of the factor that hold only zeros are worth finding and skipping.
    /// </summary>
    private const int LeastTiledOrder = 3 * Band;

    [MethodImpl(Compile.Hot)]
    public override bool Cholesky(in Matrix matrix)
    {
        int order = matrix.Rows;
        int tiles = order < LeastTiledOrder ? 0 : (order + Band - 1) / Band;
        bool* isFilled = stackalloc bool[tiles * tiles];
        bool isDense = true;
        for (int band = 0; band < order; band += Band)
        {
            int bandEnd = Math.Min(order, band + Band);
            if (isDense)
            {
                EliminateRows(matrix, 0, band, bandEnd);
            }
            else
            {
                EliminateTiles(matrix, band / Band, isFilled, tiles);
            }

            for (int panel = band; panel < bandEnd; panel += Panel)
            {
                int rows = Math.Min(Panel, order - panel);
                EliminateRows(matrix, band, panel, panel + rows);
                if (!FactorPanel(matrix.Block(panel, rows, panel, order - panel)))
                {
                    return false;
                }
            }

            for (int tile = (band / Band) + 1; tile < tiles; tile++)
            {
                Matrix block = matrix.Block(band, Band, tile * Band, Math.Min(Band, order - (tile * Band)));
                isDense &= isFilled[(band / Band * tiles) + tile] = !block.IsZero;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public override void InvertFromCholesky(in Matrix factor, in Matrix scratch)
    {
        // With Y = U⁻ᴴ, which is lower triangular, the inverse is Yᴴ Y.
        int order = factor.Rows;
        new Span<double>(scratch.Real, Arena.LengthOf(scratch)).Clear();
        for (int i = 0; i < order; i++)
        {
            scratch[i, i] = 1;
        }

        SubstituteForward(factor.Adjoint, scratch, unitDiagonal: false, triangular: true);
        bool worthMirroring = order > MaxWidth * T.Count;
        Multiply(
            factor,
            scratch.Adjoint,
            scratch,
            1,
            worthMirroring ? Product.UpperOnly | Product.LowerRight : Product.LowerRight
        );
        if (worthMirroring)
        {
            Mirror(factor);
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void SolveCholesky(in Matrix factor, Vec x)
    {
        int order = factor.Rows;
        for (int first = 0; first < order; first += T.Count)
        {
            int end = Math.Min(order, first + T.Count);
            for (int i = first; i < end; i++)
            {
                double* row = factor.Row(i);
                double value = x[i] *= 1 / row[i];
                for (int j = i + 1; j < end; j++)
                {
                    x[j] -= value * row[j];
                }
            }

            for (int column = end; column < order; column += T.Count)
            {
                T rest = T.Load(x.Data + column);
                for (int i = first; i < end; i++)
                {
                    rest = T.SubtractProduct(rest, T.All(x[i]), T.Load(factor.Row(i) + column));
                }

                rest.Store(x.Data + column);
            }
        }

        SubstituteBackward(factor, x);
    }

    /// <summary>Solves U x = b in place.</summary>
    [MethodImpl(Compile.Hot)]
    private static void SubstituteBackward(in Matrix upper, Vec x)
    {
        int order = upper.Rows;
        for (int first = (order - 1) & -T.Count; first >= 0; first -= T.Count)
        {
            int end = Math.Min(order, first + T.Count);
            for (int i = first; i < end; i++)
            {
                x[i] -= Dot(upper.Row(i) + end, x.Data + end, order - end);
            }

            for (int i = end - 1; i >= first; i--)
            {
                double* row = upper.Row(i);
                double value = x[i];
                for (int j = end - 1; j > i; j--)
                {
                    value -= row[j] * x[j];
                }

                x[i] = value * (1 / row[i]);
            }
        }
    }

    /// <summary>Factors the leading square of a few rows, and then solves for the rest of those rows.</summary>
    [MethodImpl(Compile.Hot)]
    private static bool FactorPanel(in Matrix panel)
    {
        double* roots = stackalloc double[Panel],
            reciprocals = stackalloc double[Panel];
        nint stride = panel.Stride,
            plane = panel.Plane;
        int square = Math.Min(Panel, panel.Columns);
        for (int i = 0; i < panel.Rows; i++)
        {
            double* row = panel.Row(i),
                above = panel.Real + i;
            double pivot = row[i];
            for (int k = 0; k < i; k++, above += stride)
            {
                pivot -= plane == 0 ? *above * *above : (*above * *above) + (above[plane] * above[plane]);
            }

            if (!(pivot > 0))
            {
                return false;
            }

            // The root and the quotient do not wait for each other.
            roots[i] = Math.Sqrt(pivot);
            reciprocals[i] = roots[i] * (1 / pivot);
            for (int column = i & -T.Count; column < square; column += T.Count)
            {
                T scale = T.All(reciprocals[i]) & LanesFrom(i - column);
                SubstituteRow(panel.Real + column, stride, plane, i, panel.Real + i, stride, plane, scale);
            }
        }

        if (panel.Columns > square)
        {
            SubstitutePanel(panel.Adjoint, panel.Block(0, panel.Rows, square, panel.Columns - square), reciprocals);
        }

        for (int i = 0; i < panel.Rows; i++)
        {
            panel[i, i] = roots[i];
        }

        return true;
    }

    /// <summary>Solves L X = B in place for a few rows. A complex L must be the adjoint of a stored matrix.</summary>
    [MethodImpl(Compile.Hot)]
    private static void SubstitutePanel(in Operand lower, in Matrix rows, double* reciprocals)
    {
        nint stride = rows.Stride,
            plane = rows.Plane;
        for (int i = 0; i < rows.Rows; i++)
        {
            T scale = T.All(reciprocals[i]);
            double* weights = lower.At(i, 0);
            for (int column = 0; column < rows.Columns; column += T.Count)
            {
                SubstituteRow(rows.Real + column, stride, plane, i, weights, lower.DepthStep, lower.Plane, scale);
            }
        }
    }

    /// <summary>Takes conjugated multiples of the rows above from one register of a row, and scales it.</summary>
    [MethodImpl(Compile.Inline)]
    private static void SubstituteRow(
        double* top,
        nint stride,
        nint plane,
        int row,
        double* weights,
        nint step,
        nint weightPlane,
        T scale
    )
    {
        double* target = top + (row * stride);
        T re = T.Load(target);
        if (plane == 0)
        {
            for (; top < target; top += stride, weights += step)
            {
                re = T.SubtractProduct(re, T.All(*weights), T.Load(top));
            }
        }
        else
        {
            T im = T.Load(target + plane);
            for (; top < target; top += stride, weights += step)
            {
                T a = T.All(*weights),
                    b = T.All(weights[weightPlane]),
                    aboveRe = T.Load(top),
                    aboveIm = T.Load(top + plane);
                re = T.SubtractProduct(T.SubtractProduct(re, a, aboveRe), b, aboveIm);
                im = T.SubtractProduct(T.AddProduct(im, b, aboveRe), a, aboveIm);
            }

            (im * scale).Store(target + plane);
        }

        (re * scale).Store(target);
    }

    /// <summary>
    /// Applies the finished rows from a first one up to the start of a range to the rows of that range.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void EliminateRows(in Matrix matrix, int first, int start, int end)
    {
        if (start > first)
        {
            Matrix finished = matrix.Block(first, start - first, start, matrix.Columns - start);
            Multiply(
                matrix.Block(start, end - start, start, matrix.Columns - start),
                finished.Adjoint,
                finished,
                -1,
                Product.Accumulate | Product.UpperOnly
            );
        }
    }

    /// <summary>Applies the finished bands to one more, by runs of tiles that are not zero.</summary>
    private void EliminateTiles(in Matrix matrix, int band, bool* isFilled, int tiles)
    {
        int start = band * Band,
            rows = Math.Min(Band, matrix.Rows - start);
        for (int earlier = 0; earlier < band; earlier++, isFilled += tiles)
        {
            for (int first = band, end; isFilled[band] && first < tiles; first = end + 1)
            {
                for (end = first; end < tiles && isFilled[end];)
                {
                    end++;
                }

                int width = Math.Min(matrix.Columns, end * Band) - (first * Band);
                if (width > 0)
                {
                    Multiply(
                        matrix.Block(start, rows, first * Band, width),
                        matrix.Block(earlier * Band, Band, start, rows).Adjoint,
                        matrix.Block(earlier * Band, Band, first * Band, width),
                        -1,
                        first == band ? Product.Accumulate | Product.UpperOnly : Product.Accumulate
                    );
                }
            }
        }
    }

    /// <summary>Solves L X = B in place. If B is lower triangular, so is X, and the zeros are skipped.</summary>
    [MethodImpl(Compile.Hot)]
    private void SubstituteForward(in Operand lower, in Matrix rows, bool unitDiagonal, bool triangular)
    {
        double* reciprocals = stackalloc double[Panel];
        for (int panel = 0; panel < rows.Rows; panel += Panel)
        {
            int band = panel - (panel % Band),
                count = Math.Min(Panel, rows.Rows - panel);
            int columns = triangular ? panel : rows.Columns;
            if (panel > 0)
            {
                // The first panel of a band applies all earlier bands to the whole of it.
                (int from, int height) = panel == band ? (0, Math.Min(Band, rows.Rows - band)) : (band, count);
                Product mode = triangular && from == 0 ? Product.Accumulate | Product.LowerRight : Product.Accumulate;
                Multiply(
                    rows.Block(panel, height, 0, columns),
                    lower.Block(panel, from, panel - from),
                    rows.Block(from, panel - from, 0, columns),
                    -1,
                    mode
                );
            }

            for (int i = 0; i < count; i++)
            {
                reciprocals[i] = unitDiagonal ? 1 : 1 / *lower.At(panel + i, panel + i);
            }

            SubstitutePanel(
                lower.Block(panel, panel, count),
                rows.Block(panel, count, 0, triangular ? panel + count : columns),
                reciprocals
            );
        }
    }
}
