namespace MfRisFunctional.Beamforming;

/// <summary>Which users a design holds near their minimum rate, and which it favours.</summary>
internal sealed class RatePattern
{
    // A rough descent leaves a held user within this factor and this many bit/s/Hz of the minimum.
    private const double HeldFactor = 1.2,
        HeldSlack = 0.2;

    // Where nobody is favoured yet, a newcomer aims at this multiple of the best rate.
    private const double FirstFavour = 1.5;

    // The weight of a user who is not favoured.
    private const double OthersWeight = 0.02;

    // Dropping a strong user is rarely a gain, so only the weakest few are tried.
    private const int MostDropped = 4;

    private readonly double[] minRates,
        rates;
    private readonly int[] held,
        favoured;

    public RatePattern(double[] minRates, double[] rates)
    {
        (this.minRates, this.rates) = (minRates, rates);
        ILookup<bool, int> isHeld = Enumerable
            .Range(0, rates.Length)
            .OrderBy(user => rates[user])
            .ToLookup(user => rates[user] < (HeldFactor * minRates[user]) + HeldSlack);
        (held, favoured) = ([.. isHeld[true]], [.. isHeld[false]]);
    }

    public bool MostAreHeld => held.Length >= favoured.Length;

    public bool FavoursAll => held.Length == 0;

    public bool Favours(int user) => favoured.Contains(user);

    /// <summary>Weights that favour each user by what they get above their minimum.</summary>
    public double[] Weights()
    {
        double[] extras = [.. rates.Zip(minRates, (rate, least) => Math.Max(0, rate - least))];
        return [.. extras.Select(extra => OthersWeight + (extra > 0 ? extra / extras.Max() : 0))];
    }

    /// <summary>Weights that favour one user alone.</summary>
    public double[] WeightsFor(int user) => [.. rates.Select((_, other) => other == user ? 1 : OthersWeight)];

    /// <summary>Rates that favour one user more, one fewer, or one in another's place. The weakest move first.</summary>
    public IEnumerable<double[]> Neighbours() =>
        held.Select(user => Favouring(user, -1))
            .Concat(favoured.Select(user => Favouring(-1, user)).Take(favoured.Length > 1 ? MostDropped : 0))
            .Concat(favoured.SelectMany(leaves => held.Select(joins => Favouring(joins, leaves))));

    /// <summary>Where somebody is held, the first of those: each held user favoured, and each of the two weakest held.</summary>
    public IEnumerable<double[]> CloseCalls() => Neighbours().Take(FavoursAll ? 0 : held.Length + 2);

    /// <summary>The rates with a favoured user in the strongest one's place, or null if that is no change worth trying.</summary>
    public double[]? WithStrongest(int user) =>
        favoured.Contains(user) && user != favoured[^1]
            ?
            [
                .. rates.Select(
                    (rate, other) =>
                        other == user ? rates[favoured[^1]]
                        : other == favoured[^1] ? rates[user]
                        : rate
                ),
            ]
            : null;

    private double[] Favouring(int joins, int leaves)
    {
        double typical = favoured.Length > 0 ? favoured.Average(user => rates[user]) : FirstFavour * rates.Max();
        return
        [
            .. rates.Select(
                (rate, user) =>
                    user == joins ? typical
                    : user == leaves || held.Contains(user) ? minRates[user]
                    : rate
            ),
        ];
    }
}
