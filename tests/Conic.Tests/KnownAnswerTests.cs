using System.Globalization;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>The files under $MFRIS_TEST_DATA/conic, against the answers in its expected.tsv.</summary>
public class KnownAnswerTests
{
    private static string? Data =>
        Environment.GetEnvironmentVariable("MFRIS_TEST_DATA") is { Length: > 0 } folder ? folder : null;

    public static IEnumerable<object[]> Rows =>
        File.ReadLines(PathOf("expected.tsv")).Skip(1).Select(line => line.Split('\t')[..3].ToArray<object>());

    [OutsideDataTheory]
    [MemberData(nameof(Rows))]
    public void FileHasItsKnownAnswer(string file, string expected, string tolerance)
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
                set >= LinearAlgebra.InstructionSet.Avx2 || program.RowCount < 500 || InstructionSets.Length == 1
            )
        )
        {
            ConicResult result = program.Solve(new SolverOptions { InstructionSet = set });
            if (double.TryParse(expected, CultureInfo.InvariantCulture, out double optimum))
            {
                AssertSolved(optimum, result, double.Parse(tolerance, CultureInfo.InvariantCulture), $"{set}");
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
