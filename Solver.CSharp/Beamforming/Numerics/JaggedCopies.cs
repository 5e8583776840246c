namespace MfRisFunctional.Beamforming;

/// <summary>Working copies of the public matrices.</summary>
internal static class JaggedCopies
{
    extension(Jagged)
    {
        public static Complex[][] Rows(ComplexMatrix matrix) =>
            Jagged.Create(matrix.Rows, matrix.Columns, (row, column) => matrix[row, column]);

        public static Complex[][] Columns(ComplexMatrix matrix) =>
            Jagged.Create(matrix.Columns, matrix.Rows, (column, row) => matrix[row, column]);
    }
}
