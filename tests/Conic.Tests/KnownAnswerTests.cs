using System.Globalization;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>The files under $MFRIS_TEST_DATA/conic, against the answers in its expected.tsv.</summary>
public class KnownAnswerTests
{
    private static string? Data =>
        Environment.GetEnvironmentVariable("MFRIS_TEST_DATA") is { Length: > 0 } folder ? folder : null;

    public static IEnumerable<object[]> Rows => RowsOf("");

    public static IEnumerable<object[]> HarderRows => [.. RowsOf("harder"), .. RowsOf("logarithms")];

    /// <summary>The harder files must end optimal, and their tolerance is relative however small the optimum.</summary>
    [OutsideDataTheory]
    [MemberData(nameof(HarderRows))]
    public void HarderFileHasItsKnownAnswer(string file, string expected, string tolerance) =>
        Check(
            file,
            expected,
            (optimum, result, context) =>
                AssertOptimal(optimum, result, double.Parse(tolerance, CultureInfo.InvariantCulture), context)
        );

    [OutsideDataTheory]
    [MemberData(nameof(Rows))]
    public void FileHasItsKnownAnswer(string file, string expected, string tolerance) =>
        Check(
            file,
            expected,
            (optimum, result, context) =>
                AssertNearlySolved(optimum, result, double.Parse(tolerance, CultureInfo.InvariantCulture), context)
        );

    private static IEnumerable<object[]> RowsOf(string folder) =>
        from line in File.ReadLines(PathOf(Path.Combine(folder, "expected.tsv"))).Skip(1)
        let fields = line.Split('\t')
        select new object[] { Path.Combine(folder, fields[0]), fields[1], fields[2] };

    private static void Check(string file, string expected, Action<double, ConicResult, string> checkOptimum)
    {
        if (expected == "refused")
        {
            Assert.Matches(
                @", line \d+: ",
                Assert.Throws<ConicInputException>(() => ConicFile.Read(PathOf(file))).Message
            );
            return;
        }

        // Rounding differs between instruction sets, and the hardest files end at the limit of double precision.
        ConicProgram program = ConicFile.Read(PathOf(file));
        foreach (
            var set in InstructionSets.Where(set =>
                set == InstructionSets[^1]
                || program.RowCount < (set == LinearAlgebra.InstructionSet.Avx2 ? 100_000 : 500)
            )
        )
        {
            ConicResult result = program.Solve(new SolverOptions { InstructionSet = set });
            if (double.TryParse(expected, CultureInfo.InvariantCulture, out double optimum))
            {
                checkOptimum(optimum, result, $"{set}");
            }
            else
            {
                Assert.Equal(expected, result.StatusName);
            }
        }
    }

    private static string PathOf(string file) => Path.Combine(Data!, "conic", file);

    private sealed class OutsideDataTheoryAttribute : TheoryAttribute
    {
        public OutsideDataTheoryAttribute() => Skip = Data is null ? "MFRIS_TEST_DATA is not set." : null;
    }
}
