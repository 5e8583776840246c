using System.Buffers;
using System.Globalization;

namespace MfRisFunctional.Conic.Formats;

/// <summary>Reads lines of numbers in bounded memory, and words its errors with the line that caused them.</summary>
internal sealed class Scanner(TextReader reader, string name)
{
    private const int LongestLine = 1 << 21;

    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t\f\v\u00A0\uFEFF");
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(" \t\f\v\u00A0\uFEFF,(){}");

    private char[] buffer = new char[1 << 16];
    private SearchValues<char> separators = Blanks;
    private int position;
    private int lineEnd;
    private int next;
    private int filled;
    private long consumed;

    public int Line { get; private set; }

    /// <summary>What is left of the current line, from its next word on.</summary>
    public ReadOnlySpan<char> Rest
    {
        get
        {
            int skipped = buffer.AsSpan(position..lineEnd).IndexOfAnyExcept(separators);
            position = skipped < 0 ? lineEnd : position + skipped;
            return buffer.AsSpan(position..lineEnd);
        }
    }

    /// <summary>Whether nothing but a comment is left on the line.</summary>
    public bool AtLineEnd => Rest is [] or ['#' or '*' or '"', ..];

    /// <summary>Treats commas and brackets as blanks, as SDPA does.</summary>
    public void IgnorePunctuation() => separators = Punctuation;

    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    public bool NextLine()
    {
        while (ReadLine())
        {
            if (!AtLineEnd)
            {
                return true;
            }

            // SCIP-SDP's extension of the SDPA format hides its integer variables from other readers in comments.
            if (
                Rest is ['*', .. var comment]
                && comment.Trim().TrimEnd('*') is var title
                && (title is "INTEGER" or "RANK1")
            )
            {
                throw title is "INTEGER"
                    ? Error(
                        $"*INTEGER declares integer variables, which are not supported. Remove the section to solve the relaxation."
                    )
                    : Error(
                        $"*RANK1 declares rank constraints, which are not supported. Remove the section to solve the relaxation."
                    );
            }
        }

        return false;
    }

    public void SkipRest() => position = lineEnd;

    public void RequireLine(string what)
    {
        if (!NextLine())
        {
            throw Error($"the file ends where {what} should follow.");
        }
    }

    public void RequireLineEnd()
    {
        if (!AtLineEnd)
        {
            throw Error($"'{Quote(Word("more"))}' is one item too many on this line.");
        }
    }

    public ReadOnlySpan<char> Word(string what)
    {
        ReadOnlySpan<char> rest = AtLineEnd ? throw Error($"{what} is missing.") : Rest;
        int length = rest.IndexOfAny(separators) is var end and >= 0 ? end : rest.Length;
        position += length;
        return rest[..length];
    }

    public long Integer(string what)
    {
        ReadOnlySpan<char> word = Unlabelled(Word(what));
        return long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            && value != long.MinValue
                ? value
            : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double real)
            && double.IsInteger(real)
                ? (long)Math.Clamp(real, -1e18, 1e18)
            : throw Error($"{what} must be a whole number, and it is '{Quote(word)}'.");
    }

    public int Index(string what, int first, int count)
    {
        long value = Integer(what);
        return value >= first && value - first < count ? (int)(value - first)
            : count == 0 ? throw Error($"{what} is {value}, and none has been declared.")
            : throw Error($"{what} is {value}, outside its range of {first} to {first + count - 1}.");
    }

    /// <summary>A size, refused before anything of that size is allocated.</summary>
    public int Count(string what, long least, long limit) => CheckCount(Integer(what), what, least, limit);

    public int CheckCount(long value, string what, long least, long limit) =>
        value < least ? throw Error($"{what} is {value}, and it must be at least {least}.")
        : value > limit ? throw Error($"the program is too large: {what} is {value}, above the limit of {limit}.")
        : (int)value;

    public double Number(string what)
    {
        ReadOnlySpan<char> word = Unlabelled(Word(what));

        // Fortran programs write the exponent with a D.
        bool parsed =
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || double.TryParse(
                word.ToString().Replace('D', 'E').Replace('d', 'e'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out value
            );
        return parsed && double.IsFinite(value)
            ? value
            : throw Error($"{what} must be a finite number, and it is '{Quote(word)}'.");
    }

    public ConicInputException Error(FormattableString cause) =>
        Line == 0
            ? new($"{name}: {FormattableString.Invariant(cause)}")
            : new($"{name}, line {Line}: {FormattableString.Invariant(cause)}");

    /// <summary>A word made fit for a message: short, and with no control characters.</summary>
    public static string Quote(ReadOnlySpan<char> word) =>
        string.Concat(
            word[..Math.Min(word.Length, 30)].ToArray().Select(letter => char.IsControl(letter) ? '?' : letter)
        ) + (word.Length > 30 ? "…" : "");

    /// <summary>SDPA headers may carry a label, as in "3=mDIM".</summary>
    private ReadOnlySpan<char> Unlabelled(ReadOnlySpan<char> word) =>
        separators == Punctuation && word.IndexOf('=') is > 0 and var sign ? word[..sign] : word;

    private bool ReadLine()
    {
        int length;
        while (
            ((length = buffer.AsSpan(next..filled).IndexOfAny('\r', '\n')) < 0 || next + length + 1 == filled)
            && Refill()
        ) { }

        if (next == filled)
        {
            position = lineEnd = next;
            return false;
        }

        Line++;
        (position, lineEnd) = (next, length < 0 ? filled : next + length);
        next = Math.Min(filled, lineEnd + (buffer.AsSpan(lineEnd..filled).StartsWith("\r\n") ? 2 : 1));
        return true;
    }

    private bool Refill()
    {
        buffer.AsSpan(next..filled).CopyTo(buffer);
        (filled, next) = (filled - next, 0);
        if (filled == buffer.Length)
        {
            Array.Resize(
                ref buffer,
                filled < LongestLine
                    ? 2 * filled
                    : throw Error($"the next line is longer than the limit of {LongestLine} characters.")
            );
        }

        int read = reader.Read(buffer, filled, buffer.Length - filled);
        (filled, consumed) = (filled + read, consumed + read);
        return consumed <= SizeLimits.FileBytes
            ? read > 0
            : throw Error($"the file is too large: its text is above the limit of {SizeLimits.FileBytes} bytes.");
    }
}
