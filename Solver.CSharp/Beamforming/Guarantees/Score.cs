namespace MfRisFunctional.Beamforming;

/// <summary>A way to turn a design into promised rates.</summary>
public enum Guarantee
{
    /// <summary>The rates on the estimates.</summary>
    Perfect,

    /// <summary>The paper's bound for bounded errors: signal, interference and noise each at their own worst.</summary>
    Split,

    /// <summary>The exact worst case over bounded errors.</summary>
    WorstCase,

    /// <summary>The paper's bound for Gaussian errors.</summary>
    Bernstein,

    /// <summary>The exact rates that hold with the outage probability.</summary>
    Outage,
}

/// <summary>What a design achieves under one guarantee.</summary>
public sealed class Score
{
    internal Score() { }

    /// <summary>The guarantee behind these numbers.</summary>
    public Guarantee Guarantee { get; internal init; }

    /// <summary>Each user's rate, in bit/s/Hz.</summary>
    public ImmutableArray<double> Rates { get; internal init; }

    /// <summary>The unweighted sum of rates over the total power, in bit/s/Hz per watt.</summary>
    public double EnergyEfficiency { get; internal init; }

    /// <summary>The problem's objective, with its weights.</summary>
    public double Objective { get; internal init; }

    /// <summary>What the base station sends.</summary>
    public double TransmitPowerWatts { get; internal init; }

    /// <summary>What the surface sends.</summary>
    public double SurfacePowerWatts { get; internal init; }

    /// <summary>What the whole system consumes.</summary>
    public double TotalPowerWatts { get; internal init; }

    /// <summary>A sentence for each limit that the design breaks.</summary>
    public ImmutableArray<string> Violations { get; internal init; }

    /// <summary>Whether the design breaks no limit.</summary>
    public bool Feasible => Violations.IsEmpty;
}
