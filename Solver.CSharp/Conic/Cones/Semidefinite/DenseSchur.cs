using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Adds the rows of Gᵀ H G for variables with dense coefficient matrices, by scaling each of those matrices.
/// </summary>
internal sealed unsafe class DenseSchur
{
    /// <summary>So many scaled coefficients make a product that runs at full speed.</summary>
    private const int LargestBatch = 48;

    /// <summary>The numbers that a batch may hold, which is 32 MB.</summary>
    private const int BatchCapacity = 1 << 22;

    private readonly int[] chosen;
    private readonly bool[] isChosen;
    private readonly MatrixCoefficients coefficients;
    private readonly Matrix values;
    private readonly Matrix products;

    public DenseSchur(int[] chosen, MatrixCoefficients coefficients, Kernels kernels, Workspace workspace)
    {
        (this.chosen, this.coefficients) = (chosen, coefficients);
        isChosen = new bool[coefficients.Variables.Length];
        Array.ForEach(chosen, variable => isChosen[variable] = true);
        int entries = coefficients.Entries.Length,
            batch = Math.Clamp(BatchCapacity / entries, 1, LargestBatch);
        values = workspace.Scratch("entry values", Math.Min(batch, chosen.Length), entries, false, kernels);
        products = workspace.Scratch("schur rows", values.Rows, isChosen.Length, false, kernels);
    }

    [MethodImpl(Compile.Hot)]
    public void AddTo(in Matrix schur, MatrixBlock block)
    {
        int[] variables = coefficients.Variables;
        for (int first = 0; first < chosen.Length; first += values.Rows)
        {
            int count = Math.Min(values.Rows, chosen.Length - first);
            for (int row = 0; row < count; row++)
            {
                ScaleCoefficient(chosen[first + row], block, values.RowPart(row, 0));
            }

            coefficients.MultiplyTransposed(
                values.Block(0, count, 0, values.Columns),
                products.Block(0, count, 0, products.Columns)
            );
            for (int row = 0; row < count; row++)
            {
                // A pair of two dense variables is added from the row of the first.
                int i = chosen[first + row];
                double* product = products.Row(row),
                    line = schur.Row(variables[i]);
                for (int j = 0; j < i; j++)
                {
                    if (!isChosen[j])
                    {
                        schur[variables[j], variables[i]] += product[j];
                    }
                }

                for (int j = i; j < variables.Length; j++)
                {
                    line[variables[j]] += product[j];
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void ScaleCoefficient(int variable, MatrixBlock block, Vec entries)
    {
        ReadOnlySpan<int> used = coefficients.ByVariable.ColumnsOf(variable);
        ReadOnlySpan<double> weights = coefficients.ByVariable.ValuesOf(variable);
        entries.Clear();
        for (int k = 0; k < used.Length; k++)
        {
            entries[used[k]] = weights[k];
        }

        block.ScaleEntries(entries);
    }
}
