/// The text that the command prints for people.
module internal MfRisFunctional.Summary

let rate (value: float) : string = Text.format "0.0000" value

let rates (values: float seq) : string =
    values |> Seq.map rate |> String.concat " "

let watts (value: float) : string = Text.significant 4 value

/// What was asked, as rows of a label and a text.
let setting (draw: int) (scenario: Scenario) : string list list =
    let get (key: Key) =
        Value.text (Scenario.value key scenario)

    let origin =
        if (Scenario.availableDraws scenario).IsSome then
            "from the channel file"
        else
            "of seed " + get Key.seed

    [
        [
            "System"
            String.concat
                ", "
                [
                    get Key.scheme
                    "N = " + get Key.antennas
                    "M = " + get Key.elements
                    "K = "
                    + get Key.reflectUsers
                    + " reflection + "
                    + get Key.refractUsers
                    + " refraction"
                    get Key.totalPowerDbm + " dBm"
                ]
        ]
        [ "Channels"; "draw " + string draw + " " + origin ]
    ]

let notes (texts: string list) : string list =
    if texts.IsEmpty then
        []
    else
        "" :: List.map ((+) "Note: ") texts

let private achieved (scenario: Scenario) (found: Found) : string list list =
    let plain =
        Scenario.get Key.objective scenario = Objective.EnergyEfficiency
        && found.Objective = found.EnergyEfficiency

    [
        [ "Energy efficiency"; rate found.EnergyEfficiency + " bit/s/Hz/W" ]
        if not plain then
            [
                "Objective"
                rate found.Objective
                + " (weighted "
                + Objective.name (Scenario.get Key.objective scenario)
                + ")"
            ]
        [
            "Rates"
            rates found.Rates + " bit/s/Hz, " + rate (List.sum found.Rates) + " in all"
        ]
        [
            "Power"
            String.concat
                ", "
                [
                    watts found.TransmitPowerWatts + " W from the base station"
                    watts found.SurfacePowerWatts + " W from the surface"
                    watts found.TotalPowerWatts + " W consumed"
                ]
        ]
    ]

let solution (solution: Solution) : string =
    let scenario = solution.Scenario
    let model = ErrorModel.name (Scenario.get Key.errorModel scenario)

    let rows =
        [
            yield! setting solution.Draw scenario
            [
                "Method"
                Method.name (Scenario.get Key.method scenario)
                + ", "
                + Text.format "0.00" solution.Seconds
                + " s"
            ]
            [
                "Guarantee"
                Guarantee.name solution.Guarantee + " (errors.model = " + model + ")"
            ]
            [ "Status"; solution.Status ]
            match solution.Outcome with
            | Outcome.Feasible found -> yield! achieved scenario found
            | Outcome.Infeasible proof -> [ "Proof"; proof ]
            | Outcome.NotFound(bestSmallestRate, advice) ->
                [ "Best smallest rate"; rate bestSmallestRate + " bit/s/Hz" ]
                [ "Advice"; advice ]
        ]

    Text.lines (Text.columns rows @ notes (Scenario.notes scenario))
