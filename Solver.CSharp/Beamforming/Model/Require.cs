namespace MfRisFunctional.Beamforming;

/// <summary>Argument checks whose messages can be shown to a user as they are.</summary>
internal static class Require
{
    public static void That(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new ArgumentException(FormattableString.Invariant(message));
        }
    }

    /// <summary>For the last arm of a switch, which only a number cast to the enumeration can reach.</summary>
    public static ArgumentException Unknown<T>(T choice)
        where T : struct, Enum => new($"{choice} is not one of the named choices of {typeof(T).Name}.");

    public static void Positive(double value, string name) =>
        That(double.IsFinite(value) && value > 0, $"{name} must be a positive number, but is {value}.");

    public static void NonNegative(double value, string name) =>
        That(double.IsFinite(value) && value >= 0, $"{name} must be zero or a positive number, but is {value}.");

    public static void Fraction(double value, string name) =>
        That(value is > 0 and < 1, $"{name} must lie strictly between 0 and 1, but is {value}.");

    public static void Finite(ReadOnlySpan<Complex> values, string name)
    {
        foreach (Complex value in values)
        {
            if (!Complex.IsFinite(value))
            {
                throw new ArgumentException($"{name} holds an entry that is not a finite number.");
            }
        }
    }
}
