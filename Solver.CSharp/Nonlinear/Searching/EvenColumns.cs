using System.Runtime.InteropServices;
using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>A barrier that keeps the columns of each matrix at like powers, so that a start switches none off.</summary>
internal sealed class EvenColumns(Atlas atlas)
{
    private readonly (Page Page, double[] Powers)[] matrices =
    [
        .. atlas
            .Pages.Where(page => page.HasColumns && !page.Variable.IsReal)
            .Select(page => (page, new double[page.Slot.Columns])),
    ];

    public bool IsPossible => matrices.Length > 0;

    /// <summary>Returns the mean of ln(mean power / a column's power), and adds its gradient.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Evaluate(ReadOnlySpan<double> at, Span<double> gradient)
    {
        double value = 0;
        foreach ((Page page, double[] powers) in matrices)
        {
            ReadOnlySpan<Complex> entries = MemoryMarshal.Cast<double, Complex>(at[page.Range]);
            Span<Complex> slopes = MemoryMarshal.Cast<double, Complex>(gradient[page.Range]);
            Array.Fill(powers, 1e-200);
            for (int index = 0; index < entries.Length; index++)
            {
                powers[index % powers.Length] += entries[index].Power();
            }

            double mean = Vectors.Sum(powers) / powers.Length;
            foreach (double power in powers)
            {
                value += Math.Log(mean / power) / powers.Length;
            }

            for (int index = 0; index < entries.Length; index++)
            {
                slopes[index] +=
                    entries[index] * (2 * ((1 / mean) - (1 / powers[index % powers.Length])) / powers.Length);
            }
        }

        return value;
    }
}
