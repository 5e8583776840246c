using System.IO.Compression;
using System.Text;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>The readers and writers. In these texts a bar stands for a line break.</summary>
public sealed class FormatTests : IDisposable
{
    // The least x + 2y with [[x, 2], [2, y]] ⪰ 0 and y ≥ 2 is 6.
    private const string Sdpa = "2|2|2 -1|1 2|0 1 1 2 -2|1 1 1 1 1|2 1 2 2 1|0 2 1 1 2|2 2 1 1 1|";

    // The largest 1 + x₂ − ⟨[[1, 1], [1, 2]], X⟩ with X₁₂ = −1, x₁ = 1, x₀ ≥ exp(x₂) and [[1, x₀], [x₀, 4]] ⪰ 0 is 3 +
    // ln 2 − 2√2.
    private const string Cbf =
        "VER|2|OBJSENSE|MAX|PSDVAR|1|2|VAR|3 1|EXP 3|PSDCON|1|2|CON|2 1|L= 2|OBJFCOORD|3|0 0 0 -1|0 1 0 -1|0 1 1 -2|"
        + "OBJACOORD|1|2 1|OBJBCOORD|1|FCOORD|1|0 0 1 0 0.5|ACOORD|1|1 1 1|BCOORD|2|0 1|1 -1|HCOORD|1|0 0 1 0 1|DCOORD|2|0 0 0 1|0 1 1 4|";

    private const string Head = "VER|3|OBJSENSE|MIN|";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("conic-tests-");

    [Theory]
    [InlineData(Sdpa)]
    [InlineData(
        "\"a title|* more|| 2 = mDIM (2 of them)|2 3 4|(2, -1) = bLOCKsTRUCT|{+1.0, 2.0D0}|0 1 2 1 -2|1,1,1,1,1e0|2\t1 2 2 1|0 2 1 1 2 * note||2 2 1 1 1"
    )]
    [InlineData("2=mDIM|3=nBLOCK|2|0 -1|1|2|0 1 1 2 -2|1 1 1 1 1|2 1 2 2 1|0 3 1 1 2|2 3 1 1 1|")]
    public void SdpaIsReadAsItIsWrittenInPractice(string text)
    {
        foreach (string lineBreak in new[] { "\n", "\r\n", "\r" })
        {
            AssertSolved(
                6,
                ConicFile.Parse(text.Replace("|", lineBreak, StringComparison.Ordinal), ConicFormat.Sdpa).Solve()
            );
        }
    }

    [Theory]
    [InlineData(Sdpa + "*INTEGER|*1|", "line 10: *INTEGER declares integer")]
    [InlineData(Sdpa + " * INTEGER* |*1|", "line 10: *INTEGER declares integer")]
    [InlineData(Sdpa + "*RANK1|*1|", "line 10: *RANK1 declares rank")]
    public void AnExtensionThatHidesInCommentsIsNotSilentlyRelaxed(string text, string message)
    {
        ConicInputException error = Assert.Throws<ConicInputException>(() =>
            ConicFile.Parse(text.Replace('|', '\n'), ConicFormat.Sdpa)
        );
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        AssertSolved(6, ConicFile.Parse(("* INTEGER data|" + Sdpa).Replace('|', '\n'), ConicFormat.Sdpa).Solve());
    }

    [Theory]
    [InlineData(Cbf, 0.8647200558)]
    [InlineData(
        "# title|"
            + Head
            + "|VAR|3 2|F 0|QR 3|INT|0|CON|2 2|L- 1|L= 1||OBJACOORD|1|0 1|ACOORD|2|0 1 1|1 2 1|BCOORD|2|0 -1|1 -4",
        8
    )]
    [InlineData(
        Head + "VAR|3 1|EXP* 3|CON|2 1|L= 2|OBJACOORD|1|0 1|ACOORD|2|0 1 1|1 2 1|BCOORD|2|0 3|1 1",
        7.389056099
    )]
    [InlineData(
        Head + "VAR|3 3|L- 1|L= 1|Q 1|CON|1 1|F 1|OBJACOORD|3|0 -1|1 5|2 1|OBJBCOORD|2|ACOORD|1|0 0 7|BCOORD|1|0 -1e30",
        2
    )]
    public void CbfConesHaveTheirSpecifiedMeaning(string text, double optimum) =>
        AssertSolved(optimum, Parse(text).Solve());

    [Theory]
    [InlineData("", "no program")]
    [InlineData("1|1|2|1|1 1 1 2 1|1 1 2 1 1", "line 6: this entry, or its mirror image, was already given on line 5")]
    [InlineData("1|1|-2|1|1 1 1 2 1", "line 5: the block is diagonal")]
    [InlineData("1|1|2|1|1 1 3 1 1", "line 5: the row is 3, outside its range of 1 to 2")]
    [InlineData("1|1|2|1|1 1 1 1", "line 5: the value is missing")]
    [InlineData("1|1|2|1|1 1 1 1 1e999", "line 5: the value must be a finite number")]
    [InlineData("2|1|2|1 NaN|1 1 1 1 1", "line 4: a cost must be a finite number")]
    [InlineData("2|1|2|1|1 1 1 1 1", "line 5: there are more costs")]
    [InlineData("2|1|2", "the file ends where a cost should follow")]
    [InlineData("2000000000|1|2", "line 1: the program is too large")]
    [InlineData("1|1|99999999999999999999999", "line 3: the program is too large")]
    [InlineData("1|3|2000 2000 2000", "line 3: the program is too large")]
    [InlineData("OBJSENSE|MIN", "line 1: a CBF file starts with VER")]
    [InlineData("VER|9", "line 2: CBF version 9")]
    [InlineData("VER|1|VAR|1 1|F 1", "no OBJSENSE")]
    [InlineData(Head + "VAR|1 1|F 1|INT|1|0", "line 9: integer variables")]
    [InlineData(Head + "POWCONES|1 2|2|1|1", "line 6: power cones")]
    [InlineData(Head + "VAR|3 1|@0:POW 3", "line 7: the cone '@0:POW' is not supported")]
    [InlineData(Head + "VAR|4 1|EXP 4", "line 7: a cone EXP cannot have the size 4")]
    [InlineData(Head + "VAR|4 1|F 3", "line 7: the cones' sizes add up to 3")]
    [InlineData(Head + "VAR|1000000000 1|F 1000000000", "line 6: the program is too large")]
    [InlineData(Head + "VAR|1 1|F 1|VAR|1 1|F 1", "line 8: VAR appears for the second time")]
    [InlineData(Head + "VAR|1 1|F 1|OBJACOORD|1|0 1|0 2", "line 11: a keyword should follow")]
    [InlineData(Head + "VAR|1 1|F 1|OBJACOORD|2|0 1|0 2", "line 11: this entry")]
    [InlineData(Head + "VAR|1 1|F 1|OBJACOORD|1|0 1,5", "line 10: the value must be a finite number")]
    [InlineData(Head + "VAR|1 1|F 1|OBJACOORD|1|0 1|CON|1 1|F 1", "line 11: CON must come before")]
    [InlineData(Head + "VAR|1 1|F 1|ACOORD|1|0 0 1", "line 10: the row is 0, and none has been declared")]
    [InlineData(Head + "CHANGE", "line 5: a sequence of programs")]
    public void BadInputIsRefusedWithItsLineAndCause(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<ConicInputException>(() => Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("a.cbf")]
    [InlineData("a.dat-s")]
    [InlineData("é b.CBF.gz")]
    [InlineData("a.dat-s.gz")]
    public void FilesRoundTrip(string name)
    {
        Model model = ModelTests.FactoredModel(4, complex: true, 2, factored: true);
        string path = Path.Combine(folder.FullName, name);
        ConicFile.Write(model.ToProgram(), path);
        AssertSolved(
            (name.Contains("dat-s", StringComparison.Ordinal) ? -1 : 1) * model.Solve().Objective,
            ConicFile.Read(path).Solve()
        );
    }

    [Fact]
    public void AFailedWriteKeepsTheEarlierFile()
    {
        string path = Path.Combine(folder.FullName, "a.dat-s");
        File.WriteAllText(path, "earlier");
        Assert.Contains(
            "exponential",
            Assert.Throws<ConicInputException>(() => ConicFile.Write(Parse(Cbf), path)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void GzipIsRecognisedByContentAndRefusedWhenCutShort()
    {
        using var packed = new MemoryStream();
        using (var writer = new StreamWriter(new GZipStream(packed, CompressionLevel.NoCompression), Encoding.Unicode))
        {
            writer.Write(Sdpa.Replace('|', '\n'));
        }

        byte[] bytes = packed.ToArray();
        AssertSolved(6, Read(bytes).Solve());
        for (int length = 4; length < bytes.Length; length++)
        {
            Assert.Throws<ConicInputException>(() => Read(bytes[..length]));
        }
    }

    [Fact]
    public void AnEndlessLineIsRefused() =>
        Assert.Contains(
            "longer than the limit",
            Assert.Throws<ConicInputException>(() => Parse(new string('1', 3 << 20))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(Sdpa)]
    [InlineData(Cbf)]
    public void MutatedFilesGiveAResultOrAClearError(string text)
    {
        string[] words =
        [
            "0",
            "1",
            "2",
            "3",
            "-1",
            "-0",
            "1e308",
            "-1e308",
            "1e-320",
            "1e150",
            "2147483648",
            "-9223372036854775808",
            "NaN",
            "",
            "|",
            "Q",
            "QR",
            "L-",
            "VAR",
            "\0",
            "{",
        ];
        var random = new Random(1);
        int solved = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            string[] parts = System.Text.RegularExpressions.Regex.Split(text, "([ |])");
            for (int change = random.Next(3); change >= 0; change--)
            {
                parts[random.Next(parts.Length)] =
                    random.Next(3) == 0 ? parts[random.Next(parts.Length)] : words[random.Next(words.Length)];
            }

            try
            {
                ConicResult result = Parse(string.Concat(parts)).Solve();
                Assert.True(!result.IsSolved || double.IsFinite(result.Objective), string.Concat(parts));
                solved++;
            }
            catch (ConicInputException error)
            {
                Assert.StartsWith("input", error.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(solved, 80, 140);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static ConicProgram Parse(string text) => Read(Encoding.UTF8.GetBytes(text.Replace('|', '\n')));

    private static ConicProgram Read(byte[] bytes) => ConicFile.Read(new MemoryStream(bytes), null, "input");
}
