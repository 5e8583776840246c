/// The joint method against the paper's, by what each promises and like for like.
module internal MfRisFunctional.MethodComparison

open MfRisFunctional.Beamforming

let name: string = "methods"

let private methods =
    [
        Labels.method Method.Joint, Scenario.set Key.method Method.Joint >> Scenario.unset Key.start
        "Paper's, nominal start", Scenario.set Key.method Method.Paper >> Scenario.set Key.start Start.Nominal
        "Paper's, random start", OpenChoice.papersMethod
    ]

let exhibit (study: Reproduction) (point: Scenario) : Exhibit =
    let draw (results: Results) =
        [ Metric.exactEfficiency; Metric.seconds ]
        |> List.map (fun metric -> Figure.metric metric results)
        |> Figure.stack "The paper's method against the joint method, both rated by the exact guarantee"

    PaperExperiments.start study point
    |> Experiment.vary Key.errorModel PaperExperiments.models
    |> Experiment.varyCases "method" methods
    |> PaperExperiments.single name draw

/// The joint method's gains in percent, over the draws on which both have a design.
type private Row =
    {
        Model: ErrorModel
        From: Start
        Draws: int
        Unconverged: int
        /// Each by its own guarantee, both by the exact one, and both by the paper's bound.
        Gains: Estimate list
    }

let private row (joint: Trial list) (paper: Trial list) =
    let both =
        List.zip joint paper
        |> List.filter (fun (ours, theirs) -> ours.Found.IsSome && theirs.Found.IsSome)

    let own (trial: Trial) =
        (Result.toOption trial.Solution).Value.Guarantee

    let gain (guarantees: Trial * Trial -> Guarantee * Guarantee) =
        Measure.percentAbove
            [
                for ours, theirs in both do
                    let first, second = guarantees (ours, theirs)
                    Measure.rated first ours, Measure.rated second theirs
            ]

    {
        Model = Scenario.get Key.errorModel paper.Head.Scenario
        From = Scenario.get Key.start paper.Head.Scenario
        Draws = both.Length
        Unconverged = Measure.unconverged (List.map snd both)
        Gains =
            [
                gain (fun (ours, theirs) -> own ours, own theirs)
                gain (fun (ours, _) -> own ours, own ours)
                gain (fun (_, theirs) -> own theirs, own theirs)
            ]
    }

/// The table for a CSV file, and the same for a page.
let tables (results: Results) : Table * Table =
    let rows =
        [
            for group in results.Points |> List.map snd |> List.chunkBySize methods.Length do
                yield! List.map (row group.Head) group.Tail
        ]

    let table (columns: string list) (cell: Estimate -> Cell) =
        Table(
            columns,
            [
                for row in rows ->
                    [
                        Cell.Text(ErrorModel.name row.Model)
                        Cell.Text(Start.name row.From)
                        Cell.ofInt row.Draws
                        Cell.ofInt row.Unconverged
                    ]
                    @ List.map cell row.Gains
            ]
        )

    table
        [
            Key.errorModel.Name
            Key.start.Name
            "draws"
            "unconverged"
            "promised_gain_percent"
            "exact_gain_percent"
            "bound_gain_percent"
        ]
        Cell.Interval,
    table
        [
            "Errors"
            "Start of the paper's method"
            "Draws"
            "Its runs that did not converge"
            "Each by its own promise"
            "Both by the exact guarantee"
            "Both by the paper's bound"
        ]
        (Wording.estimate "%" >> Cell.Text)

let explanation: string =
    "A guarantee turns a design into promised rates. The paper's method promises a safe bound, and the joint method "
    + "the exact rates, so part of the joint method's lead lies in the promise alone. The table gives its gain in "
    + "efficiency with our defaults; the last two columns are like for like. The nominal start is a design that our "
    + "own optimiser has prepared."
