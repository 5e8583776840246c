/// The text that the command prints for people.
module internal MfRisFunctional.Summary

open MfRisFunctional.Beamforming

let rate (value: float) : string = Text.format "0.0000" value

let rates (values: float seq) : string =
    values |> Seq.map rate |> String.concat " "

let watts (value: float) : string = Text.significant 4 value

let dbm (watts: float) : string =
    if watts > 0.0 then
        Text.format "0.000" (Goal.dbm watts)
    else
        "-inf"

let private budgets (scenario: Scenario) : string =
    match Scenario.get Key.baseStationBudgetDbm scenario, Scenario.get Key.surfaceBudgetDbm scenario with
    | Some station, Some surface when Scheme.amplifies (Scenario.get Key.scheme scenario) ->
        $"{Text.number station} dBm at the base station and {Text.number surface} dBm at the surface"
    | _ -> Text.number (Scenario.get Key.totalPowerDbm scenario) + " dBm"

/// The surface's limits, where they are not the default ones.
let private hardware (scenario: Scenario) : string list =
    let protocol, bits =
        Scenario.get Key.protocol scenario, Scenario.get Key.phaseBits scenario

    [
        if protocol <> Protocol.EnergySplitting then
            Protocol.name protocol
        if bits > 0 then
            Text.plural bits "phase bit"
        if Scenario.get Key.amplitude scenario = Amplitude.Full then
            "full amplitude"
    ]

/// What was asked, as rows of a label and a text.
let setting (draws: string) (model: (string * Channels option) option) (scenario: Scenario) : string list list =
    let get (key: Key) =
        Value.text (Scenario.value key scenario)

    let origin =
        match model with
        | Some(name, _) -> "of the channel model " + Text.excerpt name
        | None when (Scenario.availableDraws scenario).IsSome -> "from the channel file"
        | None -> "of seed " + get Key.seed

    let size (key: Key) (ofChannels: Channels -> int) =
        match Option.bind snd model with
        | Some channels -> string (ofChannels channels)
        | None -> get key

    [
        [
            "System"
            String.concat
                ", "
                [
                    get Key.scheme
                    "N = " + size Key.antennas _.Antennas
                    "M = " + size Key.elements _.Elements
                    "K = "
                    + size Key.reflectUsers _.ReflectUsers
                    + " reflection + "
                    + size Key.refractUsers (fun channels -> channels.Users - channels.ReflectUsers)
                    + " refraction"
                    budgets scenario
                ]
        ]
        if not (hardware scenario).IsEmpty then
            [ "Surface"; String.concat ", " (hardware scenario) ]
        [ "Channels"; draws + " " + origin ]
    ]

let notes (texts: string list) : string list =
    if texts.IsEmpty then
        []
    else
        "" :: List.map ((+) "Note: ") texts

let private achieved (scenario: Scenario) (found: Found) : string list list =
    let goal = Goal.ofScenario scenario

    [
        [ goal.Title; rate found.Objective + " " + goal.Unit ]
        if goal.LowerIsBetter then
            [ "Transmit power"; dbm found.TransmitPowerWatts + " dBm" ]
        if goal.Name <> Goal.energyEfficiency.Name then
            [ "Energy efficiency"; rate found.EnergyEfficiency + " bit/s/Hz/W" ]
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

let private progress (diagnostics: PaperDiagnostics) : string list list =
    [
        [
            "Conic programs"
            $"{diagnostics.ProgramsSolved} solved, {diagnostics.ProgramsFailed} failed"
        ]
        [ "Rounds ended"; Diagnostics.stopName diagnostics.Stop ]
        if diagnostics.RankOneGap.HasValue then
            [ "Rank-one gap"; Text.significant 2 diagnostics.RankOneGap.Value ]
    ]

let private rejected (scenario: Scenario) (found: Found) : string list =
    [
        ""
        "The method ended with this design, which misses a limit:"
        yield! found.Violations |> List.map ((+) "  ")
        yield! Text.columns (achieved scenario found)
    ]

let stoppedAtLimit (designs: string) : string =
    $"The search stopped at its limit before {designs} had settled, so a better one may lie nearby."

let solution (solution: Solution) : string =
    let scenario = solution.Scenario

    let method =
        [
            Method.name (Scenario.get Key.method scenario)
            if solution.GivenSurface then
                "beams for a given surface"
            Text.format "0.00" solution.Seconds + " s"
        ]

    let errors =
        [
            "errors.model = " + ErrorModel.name (Scenario.get Key.errorModel scenario)
            if Scenario.get Key.cascade scenario = Cascade.Physical then
                "errors.cascade = physical"
        ]

    let rows =
        [
            yield! setting $"draw {solution.Draw}" solution.Details.ChannelModel scenario
            [ "Method"; String.concat ", " method ]
            yield! solution.Diagnostics |> Option.toList |> List.collect progress
            [
                "Guarantee"
                Guarantee.name solution.Guarantee + " (" + String.concat ", " errors + ")"
            ]
            [ "Status"; solution.Status ]
            match solution.Outcome with
            | Outcome.Feasible found -> yield! achieved scenario found
            | Outcome.Infeasible proof -> [ "Proof"; proof ]
            | Outcome.NotFound(bestSmallestRate, advice) ->
                [ "Best smallest rate"; rate bestSmallestRate + " bit/s/Hz" ]
                [ "Advice"; advice ]
        ]

    Text.lines
        [
            yield! Text.columns rows
            yield! solution.Rejected |> Option.toList |> List.collect (rejected scenario)
            yield!
                notes
                    [
                        if solution.StoppedAtLimit then
                            stoppedAtLimit "this design"
                        yield! Scenario.notes scenario
                    ]
        ]
