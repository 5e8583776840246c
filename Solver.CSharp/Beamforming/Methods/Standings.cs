namespace MfRisFunctional.Beamforming;

/// <summary>The one order in which every method compares scored designs.</summary>
internal static class Standings
{
    /// <summary>Feasible designs rank by their objective, and below them the rest by how near they come.</summary>
    public static (bool Feasible, double Value) Of(SystemModel system, Score score) =>
        (score.Feasible, score.Feasible ? system.Objective.Rank(score) : RateShare(system, score));

    /// <summary>The least share of a minimum rate that a user gets, or infinity if nobody has a minimum.</summary>
    public static double RateShare(SystemModel system, Score score) => Share(system, score, Neediest(system, score));

    /// <summary>The user who gets that share.</summary>
    public static int Neediest(SystemModel system, Score score) =>
        Enumerable.Range(0, system.Users).MinBy(user => Share(system, score, user));

    private static double Share(SystemModel system, Score score, int user) =>
        system.MinRates[user] > 0 ? score.Rates[user] / system.MinRates[user] : double.PositiveInfinity;
}
