namespace MfRisFunctional.Conic.Tests;

internal static class Draws
{
    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    /// <summary>Ten to a power between two others.</summary>
    public static double Decades(this Random random, double low, double high) =>
        Math.Pow(10, random.Between(low, high));

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>
    /// How far a slack bound lies beyond the solution: a little, a lot, or as a stand-in for no bound.
    /// </summary>
    public static double Looseness(this Random random) =>
        random.OneOf(random.Decades(0.3, 4), random.Decades(2, 8), random.Decades(4, 12), random.Decades(12, 30));
}
