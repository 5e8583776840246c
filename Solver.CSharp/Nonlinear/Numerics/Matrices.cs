using System.Runtime.Intrinsics;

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
/// order, without fused multiplications, so that every processor and compiler rounds alike.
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
        for (int row = 0; row < source.Length; row++)
        {
            Complex[] line = source[row];
            for (int column = 0; column < target.Length; column++)
            {
                target[column][row] = line[column];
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

    // Sums Re(l)·r and Im(l)·r apart. The signs with which they are joined decide what is conjugated.
    private static void Product<T>(T target, T left, T right, Conjugated conjugated, double factor, bool adds)
        where T : IRows, allows ref struct
    {
        int width = target.Width;
        if (left.Length != target.Length || left.Width != right.Length || right.Width != width)
        {
            throw new InvalidOperationException("The shapes of a product do not fit.");
        }

        double rightSign = conjugated == Conjugated.Right ? -1 : 1,
            leftSign = conjugated == Conjugated.Left ? -1 : 1;
        Vector256<double> straight = Vector256.Create(Vector128.Create(factor, factor * rightSign)),
            crossed = Vector256.Create(Vector128.Create(-factor * leftSign * rightSign, factor * leftSign));
        for (int row = 0; row < target.Length; row++)
        {
            ref double to = ref target.First(row);
            ref double factors = ref left.First(row);
            nuint at = 0,
                end = (nuint)(2 * width);
            for (; at + 12 <= end; at += 12)
            {
                Vector256<double> re0 = default,
                    im0 = default,
                    re1 = default,
                    im1 = default,
                    re2 = default,
                    im2 = default;
                for (int index = 0; index < right.Length; index++)
                {
                    ref double from = ref Unsafe.Add(ref right.First(index), at);
                    Vector256<double> re = Vector256.Create(Unsafe.Add(ref factors, 2 * index)),
                        im = Vector256.Create(Unsafe.Add(ref factors, (2 * index) + 1)),
                        first = Vector256.LoadUnsafe(ref from),
                        second = Vector256.LoadUnsafe(ref from, 4),
                        third = Vector256.LoadUnsafe(ref from, 8);
                    (re0, im0) = (re0 + (re * first), im0 + (im * first));
                    (re1, im1) = (re1 + (re * second), im1 + (im * second));
                    (re2, im2) = (re2 + (re * third), im2 + (im * third));
                }

                Store(ref to, at, (re0 * straight) + (Vectors.Swapped(im0) * crossed), adds);
                Store(ref to, at + 4, (re1 * straight) + (Vectors.Swapped(im1) * crossed), adds);
                Store(ref to, at + 8, (re2 * straight) + (Vectors.Swapped(im2) * crossed), adds);
            }

            for (; at + 4 <= end; at += 4)
            {
                Vector256<double> re = default,
                    im = default;
                for (int index = 0; index < right.Length; index++)
                {
                    Vector256<double> pair = Vector256.LoadUnsafe(ref right.First(index), at);
                    re += pair * Unsafe.Add(ref factors, 2 * index);
                    im += pair * Unsafe.Add(ref factors, (2 * index) + 1);
                }

                Store(ref to, at, (re * straight) + (Vectors.Swapped(im) * crossed), adds);
            }

            if (at < end)
            {
                Vector128<double> re = default,
                    im = default;
                for (int index = 0; index < right.Length; index++)
                {
                    Vector128<double> last = Vector128.LoadUnsafe(ref right.First(index), at);
                    re += last * Unsafe.Add(ref factors, 2 * index);
                    im += last * Unsafe.Add(ref factors, (2 * index) + 1);
                }

                Vector128<double> sum =
                    (re * straight.GetLower()) + (Vector128.Shuffle(im, Vector128.Create(1L, 0)) * crossed.GetLower());
                (adds ? sum + Vector128.LoadUnsafe(ref to, at) : sum).StoreUnsafe(ref to, at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref double to, nuint at, Vector256<double> sum, bool adds) =>
        (adds ? sum + Vector256.LoadUnsafe(ref to, at) : sum).StoreUnsafe(ref to, at);
}
