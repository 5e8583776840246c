/// Copies with some fields changed. F# has no <c>with</c> for the records of C#, so these stand in for it.
[<AutoOpen>]
module MfRisFunctional.ProblemChanges

open System.Collections.Immutable
open MfRisFunctional.Beamforming

/// Goes through the record's own copying, so that it keeps every field, named here or not.
let private changed (original: 'T) (changes: (string * obj option) list) : 'T =
    let copy = typeof<'T>.GetMethod("<Clone>$").Invoke(original, [||])

    for name, change in changes do
        change
        |> Option.iter (fun value -> typeof<'T>.GetProperty(name).SetValue(copy, value))

    unbox copy

let private field (name: string) (value: 'T option) : string * obj option = name, Option.map box value

let private perUser (name: string) (values: float list option) : string * obj option =
    field name (values |> Option.map ImmutableArray.CreateRange<float>)

type Problem with
    /// A copy with the named fields changed: <c>problem.With(uncertainty = UncertaintyModel.Perfect)</c>.
    member this.With
        (
            ?channels: Channels,
            ?scheme: SurfaceScheme,
            ?maxGain: float,
            ?protocol: SurfaceProtocol,
            ?phaseBits: int,
            ?amplitude: SurfaceAmplitude,
            ?givenSurface: SurfaceCoefficients,
            ?cascade: ErrorSource,
            ?power: PowerModel,
            ?errors: ErrorLevels,
            ?uncertainty: UncertaintyModel,
            ?objective: DesignObjective,
            ?minRates: float list,
            ?weights: float list
        ) : Problem =
        changed
            this
            [
                field (nameof this.Channels) channels
                field (nameof this.Scheme) scheme
                field (nameof this.MaxGain) maxGain
                field (nameof this.Protocol) protocol
                field (nameof this.PhaseBits) phaseBits
                field (nameof this.Amplitude) amplitude
                field (nameof this.GivenSurface) givenSurface
                field (nameof this.Cascade) cascade
                field (nameof this.Power) power
                field (nameof this.Errors) errors
                field (nameof this.Uncertainty) uncertainty
                field (nameof this.Objective) objective
                perUser (nameof this.MinRates) minRates
                perUser (nameof this.Weights) weights
            ]

type PowerModel with
    /// A copy with the named fields changed: <c>problem.Power.With(totalWatts = 2.0)</c>.
    member this.With
        (
            ?totalWatts: float,
            ?baseStationShare: float,
            ?userNoiseWatts: float,
            ?surfaceNoiseWatts: float,
            ?phaseShifterWatts: float,
            ?amplifierWatts: float,
            ?userWatts: float,
            ?baseStationWatts: float,
            ?radioChainWatts: float,
            ?baseStationInefficiency: float,
            ?surfaceInefficiency: float
        ) : PowerModel =
        changed
            this
            [
                field (nameof this.TotalWatts) totalWatts
                field (nameof this.BaseStationShare) baseStationShare
                field (nameof this.UserNoiseWatts) userNoiseWatts
                field (nameof this.SurfaceNoiseWatts) surfaceNoiseWatts
                field (nameof this.PhaseShifterWatts) phaseShifterWatts
                field (nameof this.AmplifierWatts) amplifierWatts
                field (nameof this.UserWatts) userWatts
                field (nameof this.BaseStationWatts) baseStationWatts
                field (nameof this.RadioChainWatts) radioChainWatts
                field (nameof this.BaseStationInefficiency) baseStationInefficiency
                field (nameof this.SurfaceInefficiency) surfaceInefficiency
            ]

type ErrorLevels with
    /// A copy with the named fields changed: <c>problem.Errors.With(outage = 0.01)</c>.
    member this.With
        (
            ?scaling: ErrorScaling,
            ?deltaDirect: float,
            ?deltaSurfaceToUser: float,
            ?deltaBaseToSurface: float,
            ?deltaDirectPerUser: float list,
            ?deltaSurfaceToUserPerUser: float list,
            ?deltaCascade: float list,
            ?varianceDirect: float list,
            ?varianceSurfaceToUser: float list,
            ?varianceBaseToSurface: float,
            ?varianceCascade: float list,
            ?outage: float,
            ?radiusTail: float
        ) : ErrorLevels =
        changed
            this
            [
                field (nameof this.Scaling) scaling
                field (nameof this.DeltaDirect) deltaDirect
                field (nameof this.DeltaSurfaceToUser) deltaSurfaceToUser
                field (nameof this.DeltaBaseToSurface) deltaBaseToSurface
                perUser (nameof this.DeltaDirectPerUser) deltaDirectPerUser
                perUser (nameof this.DeltaSurfaceToUserPerUser) deltaSurfaceToUserPerUser
                perUser (nameof this.DeltaCascade) deltaCascade
                perUser (nameof this.VarianceDirect) varianceDirect
                perUser (nameof this.VarianceSurfaceToUser) varianceSurfaceToUser
                field (nameof this.VarianceBaseToSurface) varianceBaseToSurface
                perUser (nameof this.VarianceCascade) varianceCascade
                field (nameof this.Outage) outage
                field (nameof this.RadiusTail) radiusTail
            ]
