namespace MfRisFunctional.Nonlinear;

/// <summary>Working matrices, held as arrays of vectors.</summary>
internal static class Jagged
{
    public static Complex[][] Zeros(int count, int length) => Blank<Complex>(count, length);

    public static double[][] Reals(int count, int length) => Blank<double>(count, length);

    public static Complex[][] Create(int count, int length, Func<int, int, Complex> entry)
    {
        var vectors = new Complex[count][];
        for (int vector = 0; vector < count; vector++)
        {
            vectors[vector] = new Complex[length];
            for (int index = 0; index < length; index++)
            {
                vectors[vector][index] = entry(vector, index);
            }
        }

        return vectors;
    }

    public static Complex[][] Copy(Complex[][] vectors) =>
        Array.ConvertAll(vectors, vector => (Complex[])vector.Clone());

    // Rows are short, and the framework's calls to copy or clear them cost more than these loops.
    public static void CopyTo(Complex[][] source, Complex[][] target)
    {
        for (int index = 0; index < source.Length; index++)
        {
            Vectors.SetScaled(target[index], 1, source[index]);
        }
    }

    public static void Clear(Complex[][] vectors)
    {
        foreach (Complex[] vector in vectors)
        {
            Vectors.Clear(vector);
        }
    }

    public static void Clear(double[][] vectors)
    {
        foreach (double[] vector in vectors)
        {
            Array.Fill(vector, 0);
        }
    }

    public static void Scale(Complex[][] vectors, double factor)
    {
        foreach (Complex[] vector in vectors)
        {
            Vectors.Scale(vector, factor);
        }
    }

    /// <summary>The squared Frobenius norm.</summary>
    public static double Power(Complex[][] vectors)
    {
        double power = 0;
        foreach (Complex[] vector in vectors)
        {
            power += Vectors.Power(vector);
        }

        return power;
    }

    private static T[][] Blank<T>(int count, int length)
    {
        var vectors = new T[count][];
        for (int vector = 0; vector < count; vector++)
        {
            vectors[vector] = new T[length];
        }

        return vectors;
    }
}
