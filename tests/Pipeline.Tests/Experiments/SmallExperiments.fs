/// Small experiments, and ways to look at their results.
module MfRisFunctional.Tests.SmallExperiments

open System.IO
open System.Numerics
open MfRisFunctional
open MfRisFunctional.Beamforming

let tiny: Scenario =
    Scenario.parse
        "[system]\nantennas = 2\nelements = 2\nreflect_users = 1\nrefract_users = 0\n[errors]\nmodel = 'perfect'"

let quiet: RunOptions =
    RunOptions.standard
    |> RunOptions.onProgress ignore
    |> RunOptions.onWarning ignore

let directGain (channels: Channels) : float =
    Seq.sum (Seq.init channels.Antennas (fun antenna -> channels.Direct[0, antenna].Magnitude ** 2.0))

/// For one user: the base station's whole budget along the direct link, with the surface off.
let matchedBeam (problem: Problem) : Design option =
    let channels = problem.Channels

    let scale =
        sqrt (problem.Power.TotalWatts * problem.Power.BaseStationShare / directGain channels)

    let beam =
        ComplexMatrix.Create(
            channels.Antennas,
            1,
            fun antenna _ -> scale * Complex.Conjugate channels.Direct[0, antenna]
        )

    let off = Array.create channels.Elements Complex.Zero
    Some(Design(beam, off, off))

let by (find: Problem -> Design option) : Experiment -> Experiment =
    Experiment.methods [ DesignMethod.create "own" 1 find ]

/// Two powers and three draws.
let six: Experiment =
    Experiment.ofScenario tiny
    |> Experiment.vary Key.totalPowerDbm [ 20.0; 30.0 ]
    |> Experiment.draws 3

let run (experiment: Experiment) : Results =
    Experiment.runWith quiet Store.none experiment

let csv (results: Results) : string = Table.toCsv (Results.table results)

let private column (name: string) (table: Table) : Cell list =
    table.Rows |> List.map (List.item (List.findIndex ((=) name) table.Columns))

let texts (name: string) (table: Table) : string list =
    column name table |> List.map Cell.exact

let estimates (name: string) (table: Table) : Estimate list =
    column name table
    |> List.choose (function
        | Cell.Interval estimate -> Some estimate
        | _ -> None)

let entries (folder: string) : string list =
    if Directory.Exists folder then
        Directory.GetFiles(folder, "*.json", SearchOption.AllDirectories)
        |> List.ofArray
        |> List.sort
    else
        []
