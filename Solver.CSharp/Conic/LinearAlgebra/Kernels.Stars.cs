using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

// For stars E = u wᴴ + w uᴴ and F, Tr(E Z F S⁻¹) has four terms. Each is a panel of Z times the conjugate of the opposite
// panel of S⁻¹ (centres with arms), one of them taken at the row of E's centre and the other combined over E's arms.
internal sealed unsafe partial class Kernels<T>
{
    [MethodImpl(Compile.Hot)]
    public override void AddStarRow(double* row, int from, int to, in Star star, in StarPanels panels)
    {
        if (panels.MultiplierCentres.IsComplex)
        {
            AddComplexStarRow(row, from, to, star, panels);
        }
        else
        {
            AddRealStarRow(row, from, to, star, panels);
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void AddDiagonalRow(double* row, int from, int to, int index, double weight, in StarPanels panels)
    {
        nint plane = panels.MultiplierCentres.Plane;
        double* zu = panels.MultiplierCentres.Row(index),
            zw = panels.MultiplierArms.Row(index),
            su = panels.InverseCentres.Row(index),
            sw = panels.InverseArms.Row(index);
        for (nint at = from; at < to; at += T.Count)
        {
            T sum = T.AddProduct(T.Load(zu + at) * T.Load(sw + at), T.Load(zw + at), T.Load(su + at));
            if (plane != 0)
            {
                nint other = at + plane;
                sum += T.AddProduct(T.Load(zu + other) * T.Load(sw + other), T.Load(zw + other), T.Load(su + other));
            }

            T.AddProduct(T.Load(row + at), T.All(weight), sum).Store(row + at);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddRealStarRow(double* row, nint from, nint to, in Star star, in StarPanels panels)
    {
        nint stride = panels.MultiplierCentres.Stride,
            count = star.ArmCount;
        double* zu = panels.MultiplierCentres.Real,
            zw = panels.MultiplierArms.Real,
            su = panels.InverseCentres.Real,
            sw = panels.InverseArms.Real;
        double* arms = star.Real;
        int* ends = star.Ends;
        for (nint column = from; column < to; column += T.Count)
        {
            T alongZu = default,
                alongZw = default,
                alongSu = default,
                alongSw = default;
            for (nint k = 0; k < count; k++)
            {
                nint at = column + (ends[k] * stride);
                T arm = T.All(arms[k]);
                alongZu = T.AddProduct(alongZu, arm, T.Load(zu + at));
                alongZw = T.AddProduct(alongZw, arm, T.Load(zw + at));
                alongSu = T.AddProduct(alongSu, arm, T.Load(su + at));
                alongSw = T.AddProduct(alongSw, arm, T.Load(sw + at));
            }

            nint centre = column + (star.Centre * stride);
            T sum =
                T.AddProduct(alongZu * T.Load(sw + centre), alongZw, T.Load(su + centre))
                + T.AddProduct(alongSu * T.Load(zw + centre), alongSw, T.Load(zu + centre));
            T.AddProduct(T.Load(row + column), T.All(star.Weight), sum).Store(row + column);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void AddComplexStarRow(double* row, nint from, nint to, in Star star, in StarPanels panels)
    {
        nint stride = panels.MultiplierCentres.Stride,
            plane = panels.MultiplierCentres.Plane;
        double* zu = panels.MultiplierCentres.Real,
            zw = panels.MultiplierArms.Real,
            su = panels.InverseCentres.Real,
            sw = panels.InverseArms.Real;
        for (nint column = from; column < to; column += T.Count)
        {
            ComplexLanes alongZu = default,
                alongZw = default,
                alongSu = default,
                alongSw = default;
            for (int k = 0; k < star.ArmCount; k++)
            {
                nint at = column + (star.Ends[k] * stride);
                T real = T.All(star.Real[k]),
                    imaginary = T.All(star.Imaginary[k]);
                alongZu.Add(real, imaginary, zu + at, plane);
                alongZw.Add(real, imaginary, zw + at, plane);
                alongSu.Add(real, imaginary, su + at, plane);
                alongSw.Add(real, imaginary, sw + at, plane);
            }

            nint centre = column + (star.Centre * stride);
            T sum =
                alongZu.Overlap(sw + centre, plane)
                + alongZw.Overlap(su + centre, plane)
                + (alongSu.Overlap(zw + centre, plane) + alongSw.Overlap(zu + centre, plane));
            T.AddProduct(T.Load(row + column), T.All(star.Weight), sum).Store(row + column);
        }
    }

    private struct ComplexLanes
    {
        private T re;
        private T im;

        [MethodImpl(Compile.Inline)]
        public void Add(T real, T imaginary, double* source, nint plane)
        {
            T first = T.Load(source),
                second = T.Load(source + plane);
            re = T.SubtractProduct(T.AddProduct(re, real, first), imaginary, second);
            im = T.AddProduct(T.AddProduct(im, imaginary, first), real, second);
        }

        /// <summary>The real part of the product with the conjugate of what is in memory.</summary>
        [MethodImpl(Compile.Inline)]
        public readonly T Overlap(double* source, nint plane) =>
            T.AddProduct(re * T.Load(source), im, T.Load(source + plane));
    }
}
