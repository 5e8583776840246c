namespace MfRisFunctional.Conic;

/// <summary>A file or program that is malformed, unsupported or too large. The message is meant for the user.</summary>
public sealed class ConicInputException : Exception
{
    internal ConicInputException(FormattableString message)
        : base(FormattableString.Invariant(message)) { }
}
