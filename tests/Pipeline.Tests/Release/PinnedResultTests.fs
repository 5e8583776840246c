/// A store takes a design for current while `Designer.AlgorithmVersion` stays, so results may change only with it.
module MfRisFunctional.Tests.PinnedResultTests

open System
open System.IO
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

let private path = Path.Join(__SOURCE_DIRECTORY__, "pinned-results.tsv")

/// Relative, for each measure. Other vector instructions round differently, which moved an objective by 1e-9 and a rate
/// by 2e-7 between AVX-512 and 128-bit vectors.
let private tolerances = [ 1e-6; 1e-6; 1e-4 ]

let private cases: string list =
    [
        for method in Method.all do
            $"design.method={method}"
        for method in [ Method.Joint; Method.Paper ] do
            $"design.method={method} errors.model=bounded"
            $"design.method={method} errors.model=perfect surface.scheme=star-ris"
        "design.method=paper design.start=random"
        "design.method=paper design.start=random design.alternation=plain"
        for objective in List.except [ Objective.EnergyEfficiency ] Objective.all do
            $"design.objective={objective}"
        "surface.phase_bits=2"
        "surface.protocol=coupled"
        "surface.protocol=mode-switching"
        "surface.amplitude=full surface.scheme=sf-ris"
    ]

/// The objective barely moves near an optimum, so the first feasible point and a rate stand for the path to it.
let private measure (case: string) : float list =
    let found =
        Scenario.parse "[system]\nantennas = 3\nelements = 4\nreflect_users = 1\nrefract_users = 1"
        |> Scenario.withOverrides (List.ofArray (case.Split ' '))
        |> Design.solve 0
        |> _.Found.Value

    [ found.Objective; found.History.Head; found.Rates.Head ]

let private readPins () : int * Map<string, float list> =
    let rows = [ for line in File.ReadAllLines path -> List.ofArray (line.Split '\t') ]
    int rows.Head[1], Map [ for row in rows.Tail -> row.Head, List.map float row.Tail ]

let private writePins (results: (string * float list) list) =
    Text.lines
        [
            $"algorithm_version\t{Designer.AlgorithmVersion}"
            for case, numbers in results do
                String.concat "\t" (case :: List.map (Text.significant 12) numbers)
        ]
    |> AtomicFile.writeText path

let private changes (pins: Map<string, float list>) (results: (string * float list) list) : string list =
    let agree (tolerance: float, now: float, before: float) =
        abs (now - before) <= tolerance * abs before

    [
        for case, numbers in results do
            for before in Option.toList (pins.TryFind case) do
                if not (List.forall agree (List.zip3 tolerances numbers before)) then
                    $"{case}: %A{before} became %A{numbers}"
    ]

[<Tests>]
let tests =
    test "results are pinned to the version of the algorithms" {
        let version, pins = readPins ()
        let results = [ for case in cases -> case, measure case ]
        let request = Environment.GetEnvironmentVariable "MFRIS_PIN"

        if version = Designer.AlgorithmVersion && request <> "--same-version" then
            let changed = changes pins results

            Expect.isEmpty
                changed
                (Text.lines ("Results changed. Raise Designer.AlgorithmVersion, then run .ci/pin." :: changed))

        if isNull request then
            Expect.equal version Designer.AlgorithmVersion "The version was raised. Run .ci/pin"
            Expect.equal (Set pins.Keys) (Set cases) "The cases changed. Run .ci/pin"
        else
            writePins results
    }
