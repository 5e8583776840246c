/// Turns a scenario's choices into a design problem and a method's options.
module internal MfRisFunctional.DesignSettings

open System.Collections.Immutable
open MfRisFunctional.Beamforming

let private scheme (given: Given) : SurfaceScheme =
    match Key.scheme.Read given with
    | Scheme.MfRis -> SurfaceScheme.MultiFunctional
    | Scheme.ActiveRis -> SurfaceScheme.Active
    | Scheme.StarRis -> SurfaceScheme.Star
    | Scheme.SfRis -> SurfaceScheme.SingleFunctional
    | Scheme.NoRis -> SurfaceScheme.NoSurface

let uncertainty (model: ErrorModel) : UncertaintyModel =
    match model with
    | ErrorModel.Statistical -> UncertaintyModel.Statistical
    | ErrorModel.Bounded -> UncertaintyModel.Bounded
    | ErrorModel.Perfect -> UncertaintyModel.Perfect

let private objective (given: Given) : DesignObjective =
    match Key.objective.Read given with
    | Objective.EnergyEfficiency -> DesignObjective.EnergyEfficiency
    | Objective.SumRate -> DesignObjective.SumRate
    | Objective.LeastPower -> DesignObjective.LeastPower
    | Objective.MaxMinRate -> DesignObjective.MaxMinRate

let private protocol (given: Given) : SurfaceProtocol =
    match Key.protocol.Read given with
    | Protocol.EnergySplitting -> SurfaceProtocol.EnergySplitting
    | Protocol.ModeSwitching -> SurfaceProtocol.ModeSwitching
    | Protocol.Coupled -> SurfaceProtocol.Coupled

let private amplitude (given: Given) : SurfaceAmplitude =
    match Key.amplitude.Read given with
    | Amplitude.Free -> SurfaceAmplitude.Free
    | Amplitude.Full -> SurfaceAmplitude.Full

let private cascade (given: Given) : ErrorSource =
    match Key.cascade.Read given with
    | Cascade.Independent -> ErrorSource.Independent
    | Cascade.Physical -> ErrorSource.Physical

let problem (channels: Channels) (given: Given) : Problem =
    Problem(
        channels,
        Scheme = scheme given,
        MaxGain = ModelSettings.ratio (Key.maxGainDb.Read given),
        Protocol = protocol given,
        PhaseBits = Key.phaseBits.Read given,
        Amplitude = amplitude given,
        Cascade = cascade given,
        Power = ModelSettings.power given,
        Errors = ModelSettings.errors given,
        Uncertainty = uncertainty (Key.errorModel.Read given),
        Objective = objective given,
        MinRates = ImmutableArray.CreateRange(Key.minRate.Read given),
        Weights = ImmutableArray.CreateRange(Key.weights.Read given)
    )

let paperOptions (starts: Design list) (given: Given) : PaperOptions =
    let lmi =
        match Key.lmi.Read given with
        | Lmi.Compact -> LmiForm.Compact
        | Lmi.Full -> LmiForm.Full

    let start =
        match Key.start.Read given with
        | Start.Nominal -> PaperStart.Nominal
        | Start.Random -> PaperStart.Random

    let plain =
        match Key.alternation.Read given with
        | Alternation.Aided -> false
        | Alternation.Plain -> true

    PaperOptions(
        Start = start,
        PlainAlternation = plain,
        Lmi = lmi,
        Tolerance = Key.tolerance.Read given,
        MaxIterations = Key.maxIterations.Read given,
        Starts = ImmutableArray.CreateRange starts
    )
