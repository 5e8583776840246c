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
        for (nuint at = 0, end = (nuint)(2 * target.Width); at < end; )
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

    // Three rows at a time keep twelve sums, which is what sixteen registers allow. A last row may stand in for more.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Strip<T, TRegister>(T target, T left, T right, nuint at, nuint gap, in Join join)
        where T : IRows, allows ref struct
        where TRegister : struct, IRegister<TRegister>
    {
        TRegister straight = TRegister.Pairs(join.Real, join.Imaginary),
            crossed = TRegister.Pairs(join.CrossedReal, join.CrossedImaginary);
        (int last, int depth) = (target.Length - 1, right.Length);
        for (int row = 0; row <= last; row += 3)
        {
            (int second, int third) = (Math.Min(row + 1, last), Math.Min(row + 2, last));
            ref double a = ref left.First(row),
                b = ref left.First(second),
                c = ref left.First(third);
            Sums<TRegister> top = default,
                middle = default,
                bottom = default;
            nuint column = 0;
            for (int index = 0; index < depth; index++, column += 2)
            {
                ref double from = ref Unsafe.Add(ref right.First(index), at);
                TRegister near = TRegister.Load(ref from, 0),
                    far = TRegister.Load(ref from, gap);
                top.Add(ref a, column, near, far);
                middle.Add(ref b, column, near, far);
                bottom.Add(ref c, column, near, far);
            }

            a = ref Unsafe.Add(ref target.First(row), at);
            b = ref Unsafe.Add(ref target.First(second), at);
            c = ref Unsafe.Add(ref target.First(third), at);
            top.Join(straight, crossed);
            middle.Join(straight, crossed);
            bottom.Join(straight, crossed);
            if (join.Adds)
            {
                top.AddTarget(ref a, gap);
                middle.AddTarget(ref b, gap);
                bottom.AddTarget(ref c, gap);
            }

            top.Store(ref a, gap);
            middle.Store(ref b, gap);
            bottom.Store(ref c, gap);
        }
    }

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

        [MethodImpl(Registers.Inline)]
        public void Join(T straight, T crossed)
        {
            near = T.AddProduct(near * straight, nearCrossed.Swapped, crossed);
            far = T.AddProduct(far * straight, farCrossed.Swapped, crossed);
        }

        [MethodImpl(Registers.Inline)]
        public void AddTarget(ref double target, nuint gap)
        {
            near += T.Load(ref target, 0);
            far += T.Load(ref target, gap);
        }

        [MethodImpl(Registers.Inline)]
        public readonly void Store(ref double target, nuint gap)
        {
            near.Store(ref target, 0);
            far.Store(ref target, gap);
        }
    }
}
