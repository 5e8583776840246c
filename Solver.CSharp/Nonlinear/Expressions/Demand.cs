namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Checks whose messages can be shown to a user as they are.</summary>
internal static class Demand
{
    public static void That(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw Broken(message);
        }
    }

    public static ArgumentException Broken(FormattableString message) => new(FormattableString.Invariant(message));
}
