namespace MfRisFunctional.Nonlinear;

/// <summary>Which factor of a product has its entries conjugated.</summary>
internal enum Conjugated
{
    Neither,
    Left,
    Right,
}

/// <summary>
/// Products of the small matrices of a descent, held as rows of equal length. Sums stay in registers and run in a fixed
/// order, so that the width of the registers does not change the rounding.
/// </summary>
internal static class Matrices
{
    /// <summary>target = left · right.</summary>
    public static void Multiply(
        Complex[][] target,
        Complex[][] left,
        Complex[][] right,
        Conjugated conjugated = Conjugated.Neither
    ) => Product(target, left, right, conjugated, 1, adds: false);

    /// <summary>target += factor · left · right.</summary>
    public static void AddProduct(
        Complex[][] target,
        Complex[][] left,
        Complex[][] right,
        Conjugated conjugated = Conjugated.Neither,
        double factor = 1
    ) => Product(target, left, right, conjugated, factor, adds: true);

    [MethodImpl(Registers.Kernel)]
    public static void Transpose(Complex[][] target, Complex[][] source)
    {
        (Separate to, Separate from) = (new Separate(target), new Separate(source));
        if (to.Length != from.Width || to.Width != from.Length)
        {
            throw new InvalidOperationException("The shapes of a transpose do not fit.");
        }

        for (int row = 0; row < to.Length; row++)
        {
            ref double line = ref to.First(row);
            for (int column = 0; column < from.Length; column++)
            {
                One.Load(ref from.First(column), 2 * (nuint)row).Store(ref line, 2 * (nuint)column);
            }
        }
    }

    /// <summary>Replaces a Hermitian A ⪰ 0 by (I + A)⁻¹, by Gauss–Jordan elimination.</summary>
    public static void InvertPlusIdentity(Complex[][] matrix)
    {
        for (int pivot = 0; pivot < matrix.Length; pivot++)
        {
            Complex[] line = matrix[pivot];

            // Every pivot is at least 1 but for rounding.
            double inverse = 1 / (1 + Math.Max(0, line[pivot].Real));
            line[pivot] = Complex.One;
            Vectors.Scale(line, inverse);
            foreach (Complex[] other in matrix)
            {
                if (other != line)
                {
                    Complex factor = -other[pivot];
                    other[pivot] = default;
                    Vectors.AddScaled(other, factor, line);
                }
            }
        }
    }

    /// <summary>target = left · right, or target += that, for matrices whose rows follow each other in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Packed target, Packed left, Packed right, Conjugated conjugated, bool adds) =>
        Product(target, left, right, conjugated, 1, adds);

    private static void Product(
        Complex[][] target,
        Complex[][] left,
        Complex[][] right,
        Conjugated conjugated,
        double factor,
        bool adds
    ) => Product(new Separate(target), new Separate(left), new Separate(right), conjugated, factor, adds);

    private static void Product<T>(T target, T left, T right, Conjugated conjugated, double factor, bool adds)
        where T : IRows, allows ref struct
    {
        if (left.Length != target.Length || left.Width != right.Length || right.Width != target.Width)
        {
            throw new InvalidOperationException("The shapes of a product do not fit.");
        }

        double rightSign = conjugated == Conjugated.Right ? -1 : 1,
            leftSign = conjugated == Conjugated.Left ? -1 : 1;
        var join = new Join(factor, factor * rightSign, -factor * leftSign * rightSign, factor * leftSign, adds);

        // A strip is two registers wide. At the end of a row they overlap, and both give the shared entries alike.
        for (nuint at = 0, end = (nuint)(2 * target.Width); at < end;)
        {
            nuint rest = end - at;
            if (Registers.HasFour && rest > 8)
            {
                Strip<T, Four>(target, left, right, at, Math.Min(rest, 16) - 8, join);
                at += 16;
            }
            else if (rest > 2)
            {
                Strip<T, Two>(target, left, right, at, Math.Min(rest, 8) - 4, join);
                at += 8;
            }
            else
            {
                Strip<T, One>(target, left, right, at, 0, join);
                at += 2;
            }
        }
    }

    // Three rows keep twelve sums, which is what sixteen registers allow. AVX-512 has twice as many.
    private static void Strip<T, TRegister>(T target, T left, T right, nuint at, nuint gap, in Join join)
        where T : IRows, allows ref struct
        where TRegister : struct, IRegister<TRegister>
    {
        int row = 0;
        for (; typeof(TRegister) == typeof(Four) && target.Length - row >= 5; row += 6)
        {
            Tile<T, TRegister, Tall>(target, left, right, row, at, gap, join);
        }

        for (; row < target.Length; row += 3)
        {
            Tile<T, TRegister, Short>(target, left, right, row, at, gap, join);
        }
    }

    // Past the last row, that row is summed again and not stored.
    [MethodImpl(Registers.Kernel)]
    private static void Tile<T, TRegister, THeight>(
        T target,
        T left,
        T right,
        int row,
        nuint at,
        nuint gap,
        in Join join
    )
        where T : IRows, allows ref struct
        where TRegister : struct, IRegister<TRegister>
    {
        (int last, int depth) = (target.Length - 1, right.Length);
        ref double a = ref left.First(row),
            b = ref left.First(Math.Min(row + 1, last)),
            c = ref left.First(Math.Min(row + 2, last)),
            d = ref left.First(Math.Min(row + 3, last)),
            e = ref left.First(Math.Min(row + 4, last)),
            f = ref left.First(Math.Min(row + 5, last));
        Sums<TRegister> first = default,
            second = default,
            third = default,
            fourth = default,
            fifth = default,
            sixth = default;
        nuint column = 0;
        for (int index = 0; index < depth; index++, column += 2)
        {
            ref double from = ref Unsafe.Add(ref right.First(index), at);
            TRegister near = TRegister.Load(ref from, 0),
                far = TRegister.Load(ref from, gap);
            first.Add(ref a, column, near, far);
            second.Add(ref b, column, near, far);
            third.Add(ref c, column, near, far);
            if (typeof(THeight) == typeof(Tall))
            {
                fourth.Add(ref d, column, near, far);
                fifth.Add(ref e, column, near, far);
                sixth.Add(ref f, column, near, far);
            }
        }

        TRegister straight = TRegister.Pairs(join.Real, join.Imaginary),
            crossed = TRegister.Pairs(join.CrossedReal, join.CrossedImaginary);
        first.Store(ref target.First(row), at, gap, straight, crossed, join.Adds);
        if (row + 1 <= last)
        {
            second.Store(ref target.First(row + 1), at, gap, straight, crossed, join.Adds);
        }

        if (row + 2 <= last)
        {
            third.Store(ref target.First(row + 2), at, gap, straight, crossed, join.Adds);
        }

        if (typeof(THeight) == typeof(Tall))
        {
            fourth.Store(ref target.First(row + 3), at, gap, straight, crossed, join.Adds);
            fifth.Store(ref target.First(row + 4), at, gap, straight, crossed, join.Adds);
            if (row + 5 <= last)
            {
                sixth.Store(ref target.First(row + 5), at, gap, straight, crossed, join.Adds);
            }
        }
    }

    private readonly struct Short;

    private readonly struct Tall;

    // Re(l)·r and Im(l)·r are summed apart. The signs with which they are joined decide what is conjugated.
    private readonly record struct Join(
        double Real,
        double Imaginary,
        double CrossedReal,
        double CrossedImaginary,
        bool Adds
    );

    // One row of a strip.
    private struct Sums<T>
        where T : struct, IRegister<T>
    {
        private T near,
            far,
            nearCrossed,
            farCrossed;

        [MethodImpl(Registers.Inline)]
        public void Add(ref double factors, nuint column, T nearEntries, T farEntries)
        {
            T real = T.All(Unsafe.Add(ref factors, column));
            near = T.AddProduct(near, real, nearEntries);
            far = T.AddProduct(far, real, farEntries);
            T imaginary = T.All(Unsafe.Add(ref factors, column + 1));
            nearCrossed = T.AddProduct(nearCrossed, imaginary, nearEntries);
            farCrossed = T.AddProduct(farCrossed, imaginary, farEntries);
        }

        // Both registers are read before either is written, since they may overlap.
        [MethodImpl(Registers.Inline)]
        public readonly void Store(ref double target, nuint at, nuint gap, T straight, T crossed, bool adds)
        {
            T low = T.AddProduct(near * straight, nearCrossed.Swapped, crossed),
                high = T.AddProduct(far * straight, farCrossed.Swapped, crossed);
            if (adds)
            {
                low += T.Load(ref target, at);
                high += T.Load(ref target, at + gap);
            }

            low.Store(ref target, at);
            high.Store(ref target, at + gap);
        }
    }
}
