using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>The kernels for one register width.</summary>
internal sealed unsafe partial class Kernels<T>(Workers workers) : Kernels
    where T : unmanaged, ILanes<T>
{
    public override int Lanes => T.Count;

    [MethodImpl(Compile.Hot)]
    public override double Dot(Vec x, Vec y) => Dot(x.Data, y.Data, x.Length);

    [MethodImpl(Compile.Hot)]
    public override double MaxAbs(Vec x)
    {
        T largest = default,
            poison = default;
        for (nint i = 0; i < x.Length; i += T.Count)
        {
            T value = T.Load(x.Data + i);
            largest = T.MaxAbs(largest, value);
            poison += value * default(T);
        }

        // A copy, since taking the address of the running maximum would keep it out of a register.
        (T lanes, double result) = (largest, 0);
        for (int lane = 0; lane < T.Count; lane++)
        {
            result = double.MaxNative(result, ((double*)&lanes)[lane]);
        }

        return result + poison.Sum;
    }

    [MethodImpl(Compile.Hot)]
    public override void Combine(Vec result, double a, Vec x, double b, Vec y)
    {
        T first = T.All(a),
            second = T.All(b);
        for (nint i = 0; i < result.Length; i += T.Count)
        {
            T.AddProduct(first * T.Load(x.Data + i), second, T.Load(y.Data + i)).Store(result.Data + i);
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void CombineUpper(in Matrix result, Vec point, double step, Vec change)
    {
        T factor = T.All(step);
        double* target = result.Real;
        nint order = result.Rows,
            stride = result.Stride;
        for (nint plane = result.Plane; ; plane = 0)
        {
            for (nint row = 0, start = plane; row < order; row++, start += stride)
            {
                for (nint at = start + (row & -Arena.Line); at < start + order; at += T.Count)
                {
                    T.AddProduct(T.Load(point.Data + at), factor, T.Load(change.Data + at)).Store(target + at);
                }
            }

            if (plane == 0)
            {
                return;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void MultiplyEntries(Vec result, double factor, Vec x, Vec y)
    {
        T all = T.All(factor);
        for (nint i = 0; i < result.Length; i += T.Count)
        {
            (all * T.Load(x.Data + i) * T.Load(y.Data + i)).Store(result.Data + i);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static double Dot(double* x, double* y, nint length)
    {
        T even = default,
            odd = default;
        nint i = 0;
        for (; i + T.Count < length; i += 2 * T.Count)
        {
            even = T.AddProduct(even, T.Load(x + i), T.Load(y + i));
            odd = T.AddProduct(odd, T.Load(x + i + T.Count), T.Load(y + i + T.Count));
        }

        return ((i < length ? T.AddProduct(even, T.Load(x + i), T.Load(y + i)) : even) + odd).Sum;
    }

    /// <summary>A mask that keeps the lanes from a first one on, for −8 ≤ first ≤ 8.</summary>
    [MethodImpl(Compile.Inline)]
    private static T LanesFrom(int first)
    {
        ReadOnlySpan<long> ramp =
        [
            0, 0, 0, 0, 0, 0, 0, 0,
            -1, -1, -1, -1, -1, -1, -1, -1,
            -1, -1, -1, -1, -1, -1, -1, -1,
        ];
        return T.Load((double*)Unsafe.AsPointer(ref Unsafe.AsRef(in ramp[0])) + Arena.Line - first);
    }
}
