/// What a sweep says of its results, on the console and above its figures.
module internal MfRisFunctional.Remarks

let private pointsNamed = 5

/// Where designs were rejected, and why.
let private rejections (results: Results) : string list =
    let affected =
        results.Points |> List.map snd |> List.filter (List.exists _.IsRejected)

    let note (trials: Trial list) =
        let place =
            match [ for name, value in trials.Head.Labels -> $"{name} = {Text.excerpt value}" ] with
            | [] -> ""
            | labels -> " at " + String.concat ", " labels

        $"""Rejected {Trials.rejected trials} of {Text.plural trials.Length "design"}{place}. {Trials.whyRejected trials}"""

    [
        yield! affected |> List.truncate pointsNamed |> List.map note
        if affected.Length > pointsNamed then
            let others = List.skip pointsNamed affected

            $"""Rejected {Text.plural (List.sumBy Trials.rejected others) "more design"} at {Text.plural others.Length "other point"}. """
            + "The column note of results.csv says why."
    ]

let private unsettled (trials: Trial list) : string list =
    match trials |> List.filter (_.Solution >> Result.exists _.StoppedAtLimit) with
    | [] -> []
    | stopped ->
        [
            $"""In {stopped.Length} of {Text.plural trials.Length "case"} the search stopped at its limit before the design had """
            + $"settled, so a better one may lie nearby. The first is {stopped.Head.Case}."
        ]

let private unreadReports (trials: Trial list) : string list =
    [
        for trial in trials do
            for name in Reported.names trial.Job do
                match Reported.attempt name trial with
                | Some(Error problems) when trial.IsFeasible -> name, (trial, String.concat " " problems)
                | Some _
                | None -> ()
    ]
    |> List.groupBy fst
    |> List.map (fun (name, failures) ->
        let first, cause = snd failures.Head
        $"""{Text.excerpt name} has no value in {Text.plural failures.Length "feasible case"}. The first is {first.Case}. {cause}""")

let private searchNotes (trials: Trial list) : string list =
    trials
    |> List.choose _.Searched
    |> List.collect _.Notes
    |> List.countBy id
    |> List.truncate pointsNamed
    |> List.map (fun (note, count) -> $"""In {count} of {Text.plural trials.Length "case"}: {note}""")

/// A formulation takes nothing from the scenario unless it is written to, so a forgotten key would give a flat curve.
let private unheeded (results: Results) : string list =
    let posed =
        [
            for point, _ in results.Points do
                if Setup.isFormulated point.Jobs.Head.Setup then
                    point.Place, List.choose Job.formulationDigest point.Jobs
        ]

    let isIdle (index: int, axis: Axis) =
        let lines = posed |> List.groupBy (fst >> List.removeAt index) |> List.map snd

        axis.Columns <> [ Key.method.Name ]
        && List.exists (fun (line: _ list) -> line.Length > 1) lines
        && lines |> List.forall (fun line -> (List.distinctBy snd line).Length = 1)

    let isRepeated (draws: string list) =
        draws.Length > 1 && (List.distinct draws).Length = 1

    [
        for _, axis in List.indexed results.Experiment.Axes |> List.filter isIdle do
            $"""No formulation changes with {Text.listed "and" axis.Columns}. To make one depend on a key or a parameter, """
            + "read it from the case."
        if not posed.IsEmpty && posed |> List.forall (snd >> isRepeated) then
            "No formulation changes with the draw, so the intervals show only how the searches differ."
    ]

let on (results: Results) : string list =
    rejections results
    @ unsettled results.Trials
    @ unreadReports results.Trials
    @ searchNotes results.Trials
    @ unheeded results
