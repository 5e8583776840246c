using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Scaling;

/// <summary>
/// How many bits below 1 each scaled coefficient, constant and cost lies. A tiny entry is either rounding noise or a
/// sign of the wrong units, and these are the tests that tell the two apart.
/// </summary>
internal sealed class EntrySizes(byte[] bits, long disparity, bool isSuspect)
{
    // An entry is sound above 1e-2, close to being lost in the tolerance below 1e-4, and as good as zero below 1e-10.
    private const int Sound = 7;
    private const int Tiny = 14;
    private const int Negligible = 33;

    /// <summary>
    /// Earlier units are kept up to this growth in disparity, since new ones would cost the warm start.
    /// </summary>
    private const double ToleratedGrowth = 1.25;

    private readonly byte[] bits = bits;

    public static EntrySizes None { get; } = new([], 0, false);

    /// <summary>
    /// The bits of all entries. Each counts only up to a cap, so a little noise costs less than much distortion.
    /// </summary>
    public long Disparity { get; } = disparity;

    /// <summary>Whether more than a third of some row or column is tiny.</summary>
    public bool IsSuspect { get; } = isSuspect;

    [MethodImpl(Compile.Hot)]
    public static EntrySizes Of(SparseRows matrix, ScaleGroups rows, ScaleGroups columns, Scales scales)
    {
        // The constants and the costs count as one more column and one more row.
        (int[] rowVotes, int[] columnVotes) = (new int[rows.Count + 1], new int[columns.Count + 1]);
        var tally = new Tally(new byte[matrix.Values.Length + rows.Data.Length + columns.Data.Length]);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            int votes = tally.Add(scales.Rows[row] * rows.Data[row], ref columnVotes[^1]);
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                int column = matrix.Columns[at];
                votes += tally.Add(
                    scales.Rows[row] * matrix.Values[at] * scales.Columns[column],
                    ref columnVotes[columns.First[column]]
                );
            }

            rowVotes[rows.First[row]] += votes;
            rowVotes[rows.Second[row]] += votes;
        }

        for (int column = 0; column < columns.Data.Length; column++)
        {
            columnVotes[columns.First[column]] += tally.Add(
                scales.Objective * columns.Data[column] * scales.Columns[column],
                ref rowVotes[^1]
            );
        }

        return new EntrySizes(tally.Bits, tally.Total, rowVotes.Max() > 0 || columnVotes.Max() > 0);
    }

    /// <summary>
    /// Whether these units keep what is sound in the given ones. Units that only raise noise, at the cost of sinking
    /// entries that were sound, would solve and check another program.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public bool Preserves(EntrySizes given)
    {
        (int raised, int sunk) = (0, 0);
        for (int k = 0; k < bits.Length; k++)
        {
            raised += given.bits[k] >= Tiny && bits[k] < Tiny ? 1 : 0;
            sunk += given.bits[k] < Sound && bits[k] >= Tiny ? 1 : 0;
            if (given.bits[k] < Sound && bits[k] >= Negligible)
            {
                return false;
            }
        }

        return 2 * sunk <= raised;
    }

    /// <summary>Whether these sizes are about as good as those of an earlier program with the same pattern.</summary>
    public bool Resembles(EntrySizes earlier) =>
        Disparity <= (ToleratedGrowth * earlier.Disparity) + Tiny && (earlier.IsSuspect || !IsSuspect);

    private struct Tally(byte[] bits)
    {
        private int count;

        public readonly byte[] Bits => bits;

        public long Total { get; private set; }

        /// <summary>Records an entry, and casts and returns its vote on whether its line is suspect.</summary>
        [MethodImpl(Compile.Inline)]
        public int Add(double entry, ref int votes)
        {
            int below =
                entry == 0
                    ? 0
                    : Math.Clamp(1023 - (int)((BitConverter.DoubleToInt64Bits(entry) >> 52) & 0x7FF), 0, Negligible);
            int vote =
                entry == 0 ? 0
                : below >= Tiny ? 2
                : -1;
            bits[count++] = (byte)below;
            Total += Math.Min(below, Tiny);
            votes += vote;
            return vote;
        }
    }
}
