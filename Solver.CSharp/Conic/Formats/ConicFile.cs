using System.IO.Compression;
using System.Text;
using MfRisFunctional.Conic.Formats;

namespace MfRisFunctional.Conic;

/// <summary>The file formats of conic programs.</summary>
public enum ConicFormat
{
    /// <summary>The sparse SDPA format (.dat-s): minimise cᵀx subject to Σ Fᵢ xᵢ − F₀ ⪰ 0.</summary>
    Sdpa,

    /// <summary>The Conic Benchmark Format (.cbf).</summary>
    Cbf,
}

/// <summary>Reads and writes programs in the SDPA and CBF formats.</summary>
public static class ConicFile
{
    /// <summary>Reads a file, gzipped or not. Its name gives the format, or else its first word does.</summary>
    /// <exception cref="ConicInputException">The file is malformed, unsupported or too large.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static ConicProgram Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        if (FormatOf(path) is null && WithoutGzip(path).EndsWith(".dat", StringComparison.OrdinalIgnoreCase))
        {
            throw new ConicInputException(
                $"{path}: a .dat file holds the dense SDPA format, and only the sparse one (.dat-s) is supported."
            );
        }

        return Read(file, FormatOf(path), path);
    }

    /// <summary>Reads a program from text.</summary>
    /// <exception cref="ConicInputException">The text is malformed, unsupported or too large.</exception>
    public static ConicProgram Parse(string text, ConicFormat format)
    {
        using var reader = new StringReader(text);
        return Read(new Scanner(reader, "the text"), format);
    }

    /// <summary>
    /// Writes a program to a .dat-s or .cbf file, gzipped if the name ends in .gz. Hermitian matrices become real ones of
    /// twice the order. SDPA only minimises, so there a maximised objective is negated. An earlier file survives a failure.
    /// </summary>
    /// <exception cref="ConicInputException">The name has neither ending, or SDPA cannot express the program.</exception>
    public static void Write(ConicProgram program, string path)
    {
        ConicFormat format = FormatOf(path)
            ?? throw new ConicInputException($"{path}: the name must end in .dat-s or .cbf, with or without .gz.");
        string temporary = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (FileStream file = File.Create(temporary))
            using (
                var writer = new StreamWriter(
                    WithoutGzip(path) == path ? file : new GZipStream(file, CompressionLevel.Optimal)
                )
            )
            {
                Write(program, format, writer);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>The text that <see cref="Write(ConicProgram, string)"/> would write.</summary>
    /// <exception cref="ConicInputException">SDPA cannot express the program.</exception>
    public static string ToText(ConicProgram program, ConicFormat format)
    {
        using var writer = new StringWriter();
        Write(program, format, writer);
        return writer.ToString();
    }

    internal static ConicProgram Read(Stream stream, ConicFormat? format, string name)
    {
        try
        {
            using var reader = new StreamReader(
                GzipInput.Open(stream, name),
                Encoding.UTF8,
                detectEncodingFromByteOrderMarks: true
            );
            return Read(new Scanner(reader, name), format);
        }
        catch (InvalidDataException)
        {
            throw new ConicInputException($"{name}: the gzip data is damaged or cut short.");
        }
    }

    private static ConicProgram Read(Scanner scanner, ConicFormat? format)
    {
        if (!scanner.NextLine())
        {
            throw scanner.Error($"there is no program in it.");
        }

        format ??= char.IsAsciiLetter(scanner.Rest[0]) ? ConicFormat.Cbf : ConicFormat.Sdpa;
        return format == ConicFormat.Cbf ? new CbfReader(scanner).Read() : new SdpaReader(scanner).Read();
    }

    private static void Write(ConicProgram program, ConicFormat format, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(program);
        foreach (
            FormattableString line in format == ConicFormat.Cbf
                ? CbfWriter.Lines(program.Expand())
                : SdpaWriter.Lines(program.Expand())
        )
        {
            writer.Write(FormattableString.Invariant(line));
            writer.Write('\n');
        }
    }

    private static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    private static ConicFormat? FormatOf(string path) =>
        Path.GetExtension(WithoutGzip(path)).ToUpperInvariant() switch
        {
            ".CBF" => ConicFormat.Cbf,
            ".DAT-S" or ".SDPA" => ConicFormat.Sdpa,
            _ => null,
        };
}
