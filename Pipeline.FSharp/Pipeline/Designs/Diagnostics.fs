/// What the paper's method reports of its run, under the names that files and tables give it.
module internal MfRisFunctional.Diagnostics

open System
open System.Text.Json
open MfRisFunctional.Beamforming

let stopMember = "stop_reason"
let solvedMember = "programs_solved"
let failedMember = "programs_failed"
let gapMember = "rank_one_gap"

/// IterationLimit becomes iteration-limit.
let stopName (stop: PaperStop) : string =
    JsonNamingPolicy.KebabCaseLower.ConvertName(stop.ToString())

/// The gap is NaN where nothing was relaxed.
let numbers (diagnostics: PaperDiagnostics) : (string * float) list =
    [
        solvedMember, float diagnostics.ProgramsSolved
        failedMember, float diagnostics.ProgramsFailed
        gapMember, diagnostics.RankOneGap.GetValueOrDefault nan
    ]

let private stop (element: JsonElement) : PaperStop =
    let name = Json.text element

    Enum.GetValues<PaperStop>()
    |> Array.tryFind (fun known -> stopName known = name)
    |> Option.defaultWith (fun () -> Input.fail $"\"{Text.excerpt name}\" is not a reason to stop.")

let tryRead (root: JsonElement) : PaperDiagnostics option =
    Json.tryField stopMember stop root
    |> Option.map (fun reason ->
        PaperDiagnostics(
            Json.field solvedMember Json.whole root,
            Json.field failedMember Json.whole root,
            reason,
            Option.toNullable (Json.tryField gapMember Json.number root)
        ))
