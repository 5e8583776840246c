namespace MfRisFunctional.Beamforming;

/// <summary>Working matrices, held as arrays of vectors.</summary>
internal static class Jagged
{
    public static Complex[][] Zeros(int count, int length) => Create(count, length, (_, _) => Complex.Zero);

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

    public static Complex[][] Rows(ComplexMatrix matrix) =>
        Create(matrix.Rows, matrix.Columns, (row, column) => matrix[row, column]);

    public static Complex[][] Columns(ComplexMatrix matrix) =>
        Create(matrix.Columns, matrix.Rows, (column, row) => matrix[row, column]);

    public static Complex[][] Copy(Complex[][] vectors) =>
        Array.ConvertAll(vectors, vector => (Complex[])vector.Clone());

    public static void CopyTo(Complex[][] source, Complex[][] target)
    {
        for (int index = 0; index < source.Length; index++)
        {
            source[index].CopyTo(target[index], 0);
        }
    }

    public static void Clear(Complex[][] vectors)
    {
        foreach (Complex[] vector in vectors)
        {
            Array.Clear(vector);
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
}
