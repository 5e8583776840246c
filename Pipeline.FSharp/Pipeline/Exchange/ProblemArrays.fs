/// A point's problem for an algorithm in any language: all its draws, and its settings in linear units.
module internal MfRisFunctional.ProblemArrays

open System.Text.RegularExpressions
open MfRisFunctional.Beamforming

let private errorSizes (users: int) (draws: ResolvedProblem list) : (string * Stored) list =
    let perUser (size: ResolvedProblem -> int -> ErrorSize) =
        [ users ], [ for draw in draws -> List.init users (size draw) ]

    [
        for link, (axes, sizes) in
            [
                "h", perUser (fun draw user -> draw.DirectError user)
                "f", perUser (fun draw user -> draw.SurfaceToUserError user)
                "cascade", perUser (fun draw user -> draw.CascadeError user)
                "g", ([], [ for draw in draws -> [ draw.BaseToSurfaceError ] ])
            ] do
            "variance_" + link,
            StackArrays.reals axes (List.map (List.map (fun (size: ErrorSize) -> size.Variance)) sizes)

            "radius_" + link, StackArrays.reals axes (List.map (List.map (fun (size: ErrorSize) -> size.Radius)) sizes)
    ]

let private settings (problem: Problem) (resolved: ResolvedProblem) : (string * float) list =
    [
        "noise_w", problem.Power.UserNoiseWatts
        "surface_noise_w", resolved.SurfaceNoise
        "transmit_budget_w", resolved.TransmitBudget
        "surface_budget_w", resolved.SurfaceBudget
        "static_power_w", resolved.StaticPower
        "base_station_inefficiency", problem.Power.BaseStationInefficiency
        "surface_inefficiency", problem.Power.SurfaceInefficiency
        "max_gain", resolved.GainLimit
        "phase_bits", float problem.PhaseBits
        "outage", problem.Errors.Outage
    ]

let private choices: (string * Key) list =
    [
        "scheme", Key.scheme
        "protocol", Key.protocol
        "amplitude", Key.amplitude
        "objective", Key.objective
        "error_model", Key.errorModel
        "cascade", Key.cascade
    ]

/// MATLAB's names have at most 63 letters, digits and underscores.
let private parameters (case: Case) : (string * Stored) list =
    let named =
        [
            for parameter in case.Parameters do
                let name = "parameter_" + Regex.Replace(parameter.Key, "[^A-Za-z0-9]", "_")
                name.Substring(0, min 63 name.Length), Stored.number parameter.Value
        ]

    for name, count in List.countBy fst named do
        if count > 1 then
            Input.fail $"{count} parameters would be exported as {name}. Tell their names apart by letters or digits."

    named

let variables (digest: string) (case: Case) : (string * Stored) list =
    let first = case.Problem()
    ChannelFile.checkSize case.Draws first.Channels

    let problems =
        first :: [ for draw in 1 .. case.Draws - 1 -> case.AtDraw(draw).Problem() ]

    let sizes (problem: Problem) =
        let channels = problem.Channels
        channels.Antennas, channels.Elements, channels.Users, channels.ReflectUsers

    if (List.distinctBy sizes problems).Length > 1 then
        Input.fail
            $"The channels of {ProblemName.describe case} differ in size from draw to draw, so no array holds them."

    let resolved = Input.guard (fun () -> List.map ResolvedProblem problems)

    [
        yield! StackArrays.channels [| for problem in problems -> problem.Channels |]
        for name, value in settings first resolved.Head do
            name, Stored.number value
        "min_rates", Stored.numbers (Problem.minRates first)
        "weights", Stored.numbers (Problem.weights first)
        yield! errorSizes first.Channels.Users resolved
        for name, key in choices do
            name, Characters(Scenario.getText key.Name case.Scenario)
        yield! parameters case
        "scenario", Characters(ScenarioJson.toText (ProblemName.withoutMethod case.Scenario))
        for model in Option.toList case.ChannelModel do
            SolutionJson.channelModelMember, Characters model
        DesignFile.problemDigestMember, Characters digest
    ]
