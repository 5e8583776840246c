namespace MfRisFunctional.Beamforming;

/// <summary>The kind of surface.</summary>
public enum SurfaceScheme
{
    /// <summary>Reflects, refracts and amplifies.</summary>
    MultiFunctional,

    /// <summary>Reflects and amplifies.</summary>
    Active,

    /// <summary>Reflects and refracts, without gain.</summary>
    Star,

    /// <summary>Reflects, without gain.</summary>
    SingleFunctional,

    /// <summary>No surface.</summary>
    NoSurface,
}

/// <summary>How an element shares itself between the two sides. A surface with one side is the same under all three.</summary>
public enum SurfaceProtocol
{
    /// <summary>An element serves both sides, with independent phases.</summary>
    EnergySplitting,

    /// <summary>An element serves one side only.</summary>
    ModeSwitching,

    /// <summary>An element's two phases are a quarter turn apart, either way.</summary>
    Coupled,
}

/// <summary>Whether an element's gain can be set.</summary>
public enum SurfaceAmplitude
{
    /// <summary>Any gain up to the limit.</summary>
    Free,

    /// <summary>Every element is at the gain limit: unit modulus for a passive surface.</summary>
    Full,
}

/// <summary>What a design must withstand.</summary>
public enum UncertaintyModel
{
    /// <summary>Gaussian errors, up to an outage probability.</summary>
    Statistical,

    /// <summary>Every error within a ball.</summary>
    Bounded,

    /// <summary>Nothing: the estimates are exact.</summary>
    Perfect,
}

/// <summary>What a design optimises.</summary>
public enum DesignObjective
{
    /// <summary>The weighted sum of rates over the total power.</summary>
    EnergyEfficiency,

    /// <summary>The weighted sum of rates.</summary>
    SumRate,

    /// <summary>The total power, in watts. It alone is minimised, and the weights play no part.</summary>
    LeastPower,

    /// <summary>The smallest rate, each divided by its user's weight. Users of weight zero are left out.</summary>
    MaxMinRate,
}

/// <summary>One design problem: a draw's channels and every setting that bears on it.</summary>
/// <param name="Channels">The estimated channels.</param>
public sealed record Problem(Channels Channels)
{
    /// <summary>The kind of surface.</summary>
    public SurfaceScheme Scheme { get; init; } = SurfaceScheme.MultiFunctional;

    /// <summary>β_max as a power ratio, for the schemes that amplify.</summary>
    public double MaxGain { get; init; } = 1000;

    /// <summary>How an element shares itself between the two sides.</summary>
    public SurfaceProtocol Protocol { get; init; } = SurfaceProtocol.EnergySplitting;

    /// <summary>Phases are multiples of 2π/2^bits, for 1 to 8 bits. With 0 they are continuous.</summary>
    public int PhaseBits { get; init; }

    /// <summary>Whether an element's gain can be set.</summary>
    public SurfaceAmplitude Amplitude { get; init; } = SurfaceAmplitude.Free;

    /// <summary>Coefficients that the methods must keep, so that only the beams are designed. Scores ignore them.</summary>
    public SurfaceCoefficients? GivenSurface { get; init; }

    /// <summary>Whether ΔF is an error of its own, or follows from Δf and ΔG. It bears on the outage guarantee.</summary>
    public ErrorSource Cascade { get; init; } = ErrorSource.Independent;

    /// <summary>The budget, the noise and the consumption.</summary>
    public PowerModel Power { get; init; } = new();

    /// <summary>The size of the errors. Scores use it whatever <see cref="Uncertainty"/> is.</summary>
    public ErrorLevels Errors { get; init; } = new();

    /// <summary>What a design must withstand.</summary>
    public UncertaintyModel Uncertainty { get; init; } = UncertaintyModel.Statistical;

    /// <summary>What a design optimises.</summary>
    public DesignObjective Objective { get; init; } = DesignObjective.EnergyEfficiency;

    /// <summary>The minimum rates in bit/s/Hz: one for all users, or one for each.</summary>
    public ImmutableArray<double> MinRates { get; init; } = [1];

    /// <summary>The users' weights in the objective: one for all users, or one for each.</summary>
    public ImmutableArray<double> Weights { get; init; } = [1];

    internal void Validate()
    {
        Require.That(
            Channels is not null && Power is not null && Errors is not null,
            $"A problem needs channels, powers and error levels."
        );
        Require.That(
            Enum.IsDefined(Scheme) && Enum.IsDefined(Uncertainty) && Enum.IsDefined(Objective),
            $"The scheme, the uncertainty model or the objective is not one of the named choices."
        );
        Require.That(
            Enum.IsDefined(Protocol) && Enum.IsDefined(Amplitude) && Enum.IsDefined(Cascade),
            $"The protocol, the amplitude or the cascaded error is not one of the named choices."
        );
        Require.That(PhaseBits is >= 0 and <= 8, $"The phase bits must be from 0 to 8, but are {PhaseBits}.");
        Require.That(
            GivenSurface is null || GivenSurface.Reflect.Length == Channels!.Elements,
            $"The given surface must have M = {Channels!.Elements} elements for these channels, but has {GivenSurface?.Reflect.Length}."
        );
        Require.Positive(MaxGain, "The gain limit");
        Power!.Validate();
        Errors!.Validate();
        Require.That(
            !(Cascade == ErrorSource.Physical && Errors.SizesCascade),
            $"With physical errors ΔF follows from Δf and ΔG, so it cannot have a level of its own."
        );
        ValidatePerUser(MinRates, "minimum rate");
        ValidatePerUser(Weights, "weight");
        Require.That(Weights.Any(weight => weight > 0), $"At least one weight must be positive.");
    }

    private void ValidatePerUser(ImmutableArray<double> values, string name)
    {
        int count = values.IsDefault ? 0 : values.Length;
        Require.That(
            count == 1 || count == Channels.Users,
            $"Give one {name}, or one for each of the {Channels.Users} users; there are {count}."
        );
        foreach (double value in values)
        {
            Require.NonNegative(value, $"A {name}");
        }
    }
}
