using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>A block diagonal matrix whose blocks are unitary, and perhaps symmetric too.</summary>
internal sealed class UnitaryBlocks(int order, int block, bool isSymmetric) : VariableSet
{
    public override string Key => Invariant($"unitary {block} {isSymmetric}");

    public override string? Breach(ReadOnlySpan<Complex> value)
    {
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column < order; column++)
            {
                Complex entry = value[(row * order) + column];
                bool isInside = row / block == column / block;
                Complex overlap = isInside
                    ? Vectors.Inner(value.Slice(row * order, order), value[(column * order)..])
                    : 0;
                string? fault =
                    !isInside && entry.Magnitude > Tolerance ? "is not zero outside its blocks"
                    : (overlap - (row == column ? 1 : 0)).Magnitude > Tolerance ? "is not unitary"
                    : isSymmetric && (entry - value[(column * order) + row]).Magnitude > Tolerance ? "is not symmetric"
                    : null;
                if (fault is not null)
                {
                    return Invariant($"{fault}, in row {row}");
                }
            }
        }

        return null;
    }

    public override Chart CreateChart(Recorder recorder) => new UnitaryChart(order, block, isSymmetric);
}

/// <summary>A block is Q, the orthonormalised rows of its coordinates, or Qᵀ Q where it is symmetric.</summary>
internal sealed class UnitaryChart(int order, int block, bool isSymmetric) : Chart
{
    // Row i of the coordinates is Σ overlaps[i, j] · row j of Q, over j ≤ i.
    private readonly Complex[] rows = new Complex[order * block],
        overlaps = new Complex[order * block],
        scratch = new Complex[block * block];

    public override int Size => 2 * order * block;

    [MethodImpl(Kernel.Hot)]
    public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
    {
        Orthonormalise(at);
        for (int row = 0; row < order; row++)
        {
            int first = row - (row % block);
            Span<Complex> line = value.Slice((row * order) + first, block);
            Vectors.SetScaled(line, isSymmetric ? 0 : 1, Row(row));
            for (int other = first; isSymmetric && other < first + block; other++)
            {
                Vectors.AddScaled(line, Row(other)[row - first], Row(other));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void PullBack(
        ReadOnlySpan<double> at,
        ReadOnlySpan<Complex> value,
        ReadOnlySpan<Complex> slope,
        Span<double> gradient
    )
    {
        Span<Complex> result = Pairs(gradient);
        for (int first = 0; first < order; first += block)
        {
            Span<Complex> own = result.Slice(first * block, block * block);
            for (int row = 0; row < block; row++)
            {
                for (int column = 0; column < block; column++)
                {
                    scratch[(row * block) + column] =
                        slope[((first + row) * order) + first + column]
                        + (isSymmetric ? slope[((first + column) * order) + first + row] : 0);
                }
            }

            if (isSymmetric)
            {
                var factor = new Packed(rows.AsSpan(first * block), block, block);
                Matrices.Multiply(
                    new Packed(own, block, block),
                    factor,
                    new Packed(scratch, block, block),
                    Conjugated.Left,
                    adds: false
                );
            }
            else
            {
                scratch.CopyTo(own);
            }

            UndoOrthonormalising(first, own, Pairs(at));
        }
    }

    // A row y = x + conj(x) Θ has conj(y) Θ = y, and so has Q, which makes Θ = Qᵀ Q.
    public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
    {
        var random = new SeededRandom(1);
        for (int row = 0; row < order; row++)
        {
            int first = row - (row % block);
            Span<Complex> line = Pairs(at).Slice(row * block, block);
            line.Clear();
            for (int column = 0; column < block; column++)
            {
                // Without symmetry the random part only keeps the rows of a singular value apart.
                Complex seed = random.Gaussian() * (isSymmetric ? 1 : 1e-12),
                    weight = isSymmetric ? seed.Conjugate()
                    : first + column == row ? 1
                    : 0;
                line[column] += seed;
                Vectors.AddScaled(line, weight, value[(((first + column) * order) + first)..]);
            }
        }

        Normalise(at);
    }

    public override void Draw(SeededRandom random, Span<double> at)
    {
        foreach (ref Complex entry in Pairs(at))
        {
            entry = random.Gaussian();
        }

        Normalise(at);
    }

    public override void Reach(ReadOnlySpan<double> at, Span<double> reach) =>
        reach.Fill((isSymmetric ? 0.5 : 1) / Math.Sqrt(block));

    public override void Normalise(Span<double> at)
    {
        Orthonormalise(at);
        rows.CopyTo(Pairs(at));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Complex> Row(int row) => rows.AsSpan(row * block, block);

    [MethodImpl(Kernel.Hot)]
    private void Orthonormalise(ReadOnlySpan<double> at)
    {
        Pairs(at).CopyTo(rows);
        for (int first = 0; first < order; first += block)
        {
            // One step for all later rows at a time, since those do not wait for each other.
            for (int row = first; row < first + block; row++)
            {
                Span<Complex> line = Row(row);
                double length = Math.Sqrt(Vectors.Power(line));
                overlaps[(row * block) + row - first] = length;
                Vectors.Scale(line, 1 / length);
                for (int later = row + 1; later < first + block; later++)
                {
                    Complex overlap = overlaps[(later * block) + row - first] = Vectors.Inner(line, Row(later));
                    Vectors.AddScaled(Row(later), -overlap, line);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void UndoOrthonormalising(int first, Span<Complex> slopes, ReadOnlySpan<Complex> coordinates)
    {
        for (int row = block - 1; row >= 0; row--)
        {
            Span<Complex> own = slopes.Slice(row * block, block);
            ReadOnlySpan<Complex> line = Row(first + row),
                shares = overlaps.AsSpan((first + row) * block, block);
            Vectors.AddScaled(own, -Vectors.Inner(line, own).Real, line);
            Vectors.Scale(own, 1 / shares[row].Real);
            for (int earlier = 0; earlier < row; earlier++)
            {
                Span<Complex> theirs = slopes.Slice(earlier * block, block);
                scratch[earlier] = -Vectors.Inner(Row(first + earlier), own);
                Vectors.AddScaled(theirs, -shares[earlier].Conjugate(), own);
                Vectors.AddScaled(theirs, scratch[earlier].Conjugate(), coordinates[((first + row) * block)..]);
            }

            for (int earlier = 0; earlier < row; earlier++)
            {
                Vectors.AddScaled(own, scratch[earlier], Row(first + earlier));
            }
        }
    }
}
