namespace MfRisFunctional

open System.Text.Json
open MfRisFunctional.Beamforming

/// The guarantees and their names.
[<RequireQualifiedAccess>]
module Guarantee =
    /// All five guarantees.
    let all: Guarantee list =
        [
            Guarantee.Perfect
            Guarantee.Split
            Guarantee.WorstCase
            Guarantee.Bernstein
            Guarantee.Outage
        ]

    /// The name in results, such as <c>worst_case</c>.
    let name (guarantee: Guarantee) : string =
        JsonNamingPolicy.SnakeCaseLower.ConvertName(guarantee.ToString())

    let internal tryFind (text: string) : Guarantee option =
        all |> List.tryFind (fun guarantee -> name guarantee = text)

    /// The guarantee that gives nothing away under an error model.
    let exact (model: ErrorModel) : Guarantee =
        Scoring.ExactGuarantee(DesignSettings.uncertainty model)
