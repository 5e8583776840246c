/// A score card as text for people, and as JSON.
module internal MfRisFunctional.ScoreCardText

open System.Text.Json
open MfRisFunctional.Beamforming

let sourceName (sampled: Sampled) : string =
    sampled.Source.ToString().ToLowerInvariant()

let percent (probability: float) : string =
    Text.format "0.00" (100.0 * probability) + "%"

/// Each column's heading and cell. The objective has its own column unless another one holds it.
let private scoreColumns (goal: Goal) : (string * (Score -> string)) list =
    [
        "guarantee", _.Guarantee >> Guarantee.name
        "feasible", (fun score -> if score.Feasible then "yes" else "no")
        if goal.LowerIsBetter then
            "transmit dBm", _.TransmitPowerWatts >> Summary.dbm
        elif goal.Name <> Goal.energyEfficiency.Name then
            goal.Title.ToLowerInvariant(), _.Objective >> Summary.rate
        "bit/s/Hz/W", _.EnergyEfficiency >> Summary.rate
        "surface W", _.SurfacePowerWatts >> Summary.watts
        "total W", _.TotalPowerWatts >> Summary.watts
        "rates in bit/s/Hz", _.Rates >> Summary.rates
    ]

/// A limit that several guarantees break alike is named once.
let private broken (scores: Score list) : string list =
    [
        for score in scores do
            for violation in score.Violations -> violation, Guarantee.name score.Guarantee
    ]
    |> List.groupBy fst
    |> List.map (fun (violation, under) -> "  " + String.concat ", " (List.map snd under) + ": " + violation)

let private samples (sampled: Sampled list) : string list =
    let first = sampled.Head

    let cell (outage: SampledOutage) =
        percent outage.Probability
        + " ("
        + percent outage.Lower
        + " to "
        + percent outage.Upper
        + ")"

    let row (user: int) (outage: SampledOutage) =
        string (user + 1)
        :: Summary.rate outage.PromisedRate
        :: [ for kind in sampled -> cell kind.Users[user] ]

    let header =
        "user" :: "promised" :: [ for kind in sampled -> sourceName kind + " errors" ]

    let count = Text.plural first.Users.Head.Samples "sample"

    $"Outage at the rates of the {Guarantee.name first.Promise} guarantee, from {count}, with 95%% intervals:"
    :: Text.columns (header :: List.mapi row first.Users)

let summary (card: ScoreCard) : string =
    let header, cells = List.unzip (scoreColumns (Goal.ofScenario card.Scenario))
    let scoreRow (score: Score) = [ for cell in cells -> cell score ]

    Text.lines
        [
            yield! Text.columns (Summary.setting $"draw {card.Draw}" card.ChannelModel card.Scenario)
            ""
            yield! Text.columns (header :: List.map scoreRow card.Scores)
            match broken card.Scores with
            | [] -> ()
            | limits -> yield! "" :: "Broken limits:" :: limits
            if not card.Sampled.IsEmpty then
                yield! "" :: samples card.Sampled
            yield! Summary.notes card.Notes
        ]

let private writeSampled (writer: Utf8JsonWriter) (sampled: Sampled list) () : unit =
    let first = sampled.Head
    writer.WriteNumber("samples", first.Users.Head.Samples)
    writer.WriteString("guarantee", Guarantee.name first.Promise)
    Json.writeNumbers writer "promised_rates" (first.Users |> List.map _.PromisedRate)

    for kind in sampled do
        Json.writeObject writer (sourceName kind) (fun () ->
            Json.writeNumbers writer "outage" (kind.Users |> List.map _.Probability)
            Json.writeNumbers writer "lower" (kind.Users |> List.map _.Lower)
            Json.writeNumbers writer "upper" (kind.Users |> List.map _.Upper))

let writeMembers (writer: Utf8JsonWriter) (card: ScoreCard) : unit =
    for score in card.Scores do
        Json.writeObject writer (Guarantee.name score.Guarantee) (fun () ->
            Json.writeNumbers writer "rates" score.Rates

            for name, value in Quantities.ofScore score do
                Json.writeNumber writer name value

            writer.WriteBoolean("feasible", score.Feasible)
            Json.writeTexts writer "violations" score.Violations)

    for better in Option.toList card.BetterConvention do
        Json.writeObject writer "better_convention" (fun () ->
            Json.writeTexts writer "conjugate" better.Conjugated
            Json.writeTexts writer "transpose" better.Transposed
            Json.writeNumbers writer "rates" better.Rates)

    if not card.Sampled.IsEmpty then
        Json.writeObject writer "sampled" (writeSampled writer card.Sampled)
