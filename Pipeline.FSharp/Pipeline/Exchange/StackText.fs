/// What the command prints of many draws at once.
module internal MfRisFunctional.StackText

open MfRisFunctional.Beamforming

let private mostListed = 10

let drawList (draws: int list) : string =
    let more = draws.Length - mostListed

    (if draws.Length = 1 then "draw " else "draws ")
    + Text.listed
        "and"
        (List.map string (List.truncate mostListed draws)
         @ [
             if more > 0 then
                 $"{more} more"
         ])

let private span (draws: int list) : string =
    if draws.Length > 1 && draws = [ draws.Head .. List.last draws ] then
        $"draws {draws.Head} to {List.last draws}"
    else
        drawList draws

let private limited (lines: string list) : string list =
    List.truncate mostListed lines
    @ [
        if lines.Length > mostListed then
            $"  and {lines.Length - mostListed} more, which --json lists"
    ]

let solutions (all: Solution list) : string =
    let first = all.Head
    let goal = Goal.ofScenario first.Scenario
    let found = all |> List.choose _.Found

    let drawsOf (solutions: Solution list) = solutions |> List.map _.Draw

    let statuses =
        [
            for status, alike in all |> List.groupBy _.Status ->
                $"{alike.Length} {status}"
                + (if alike.Head.Found.IsSome then
                       ""
                   else
                       $" ({drawList (drawsOf alike)})")
        ]

    let mean (read: Found -> float) =
        Summary.rate (List.averageBy read found)

    let rows =
        [
            yield! Summary.setting (span (drawsOf all)) first.Details.ChannelModel first.Scenario
            [
                "Method"
                Method.name (Scenario.get Key.method first.Scenario)
                + ", "
                + Text.format "0.00" (all |> List.averageBy _.Seconds)
                + " s a draw"
            ]
            [ "Guarantee"; Guarantee.name first.Guarantee ]
            [ "Statuses"; String.concat ", " statuses ]
            if not found.IsEmpty then
                [ goal.Title; $"{mean _.Objective} {goal.Unit}, the mean of the feasible" ]
        ]

    let notes =
        [
            match all |> List.filter _.StoppedAtLimit with
            | [] -> ()
            | stopped -> Summary.stoppedAtLimit ("the design of " + drawList (drawsOf stopped))
            yield! Scenario.notes first.Scenario
        ]

    Text.lines (Text.columns rows @ Summary.notes notes)

/// A note on the draws' designs counts if most draws have one: among many draws, a few get one by chance.
let notes (cards: ScoreCard list) : string list =
    let shared =
        cards.Head.Notes
        |> List.filter (fun note -> cards |> List.forall (_.Notes >> List.contains note))

    let noted = cards |> List.filter (fun card -> card.Notes.Length > shared.Length)

    [
        yield! shared
        if 2 * noted.Length > cards.Length then
            for note in List.except shared noted.Head.Notes ->
                $"Draw {noted.Head.Draw}, the first of {noted.Length} with a note: {note}"
    ]

let private sampledOutages (cards: ScoreCard list) : string list =
    let first = cards.Head.Sampled.Head

    let row (user: int) (_: SampledOutage) =
        string (user + 1)
        :: [
            for kind in 0 .. cards.Head.Sampled.Length - 1 ->
                ScoreCardText.percent (cards |> List.averageBy (fun card -> card.Sampled[kind].Users[user].Probability))
        ]

    let header =
        "user"
        :: [ for kind in cards.Head.Sampled -> ScoreCardText.sourceName kind + " errors" ]

    let count = Text.plural first.Users.Head.Samples "sample"

    $"Mean outage at the rates of the {Guarantee.name first.Promise} guarantee, from {count} a draw:"
    :: Text.columns (header :: List.mapi row first.Users)

/// `draws` has every draw of the stack, and `cards` those with a design.
let scores (draws: int list) (cards: ScoreCard list) : string =
    let first = cards.Head
    let exact = Scoring.ExactGuarantee first.Problem.Uncertainty

    let row (guarantee: Guarantee) =
        let scores = cards |> List.map _.Under(guarantee)

        [
            Guarantee.name guarantee
            $"{(scores |> List.filter _.Feasible).Length}/{draws.Length}"
            Summary.rate (scores |> List.averageBy _.Objective)
            Summary.rate (scores |> List.averageBy _.EnergyEfficiency)
            Summary.watts (scores |> List.averageBy _.TotalPowerWatts)
            Summary.rate (scores |> List.averageBy (_.Rates >> Seq.sum))
        ]

    let header =
        [ "guarantee"; "feasible"; "objective"; "bit/s/Hz/W"; "total W"; "sum rate" ]

    let broken =
        [
            for card in cards do
                for violation in card.Under(exact).Violations -> $"  draw {card.Draw}: {violation}"
        ]

    Text.lines
        [
            yield! Text.columns (Summary.setting (span draws) first.ChannelModel first.Scenario)
            ""
            $"""Means over {Text.plural cards.Length "design"}, feasible or not:"""
            yield! Text.columns (header :: List.map row Guarantee.all)
            if cards.Length < draws.Length then
                ""
                $"The stack has no design for {drawList (List.except (cards |> List.map _.Draw) draws)}."
            if not broken.IsEmpty then
                yield! "" :: $"Broken limits under {Guarantee.name exact}:" :: limited broken
            if not first.Sampled.IsEmpty then
                yield! "" :: sampledOutages cards
            yield! Summary.notes (notes cards)
        ]

let scoresJson (cards: ScoreCard option list) : string =
    Json.write (fun writer ->
        let write (card: ScoreCard option) =
            match card with
            | None -> writer.WriteNullValue()
            | Some scored ->
                writer.WriteStartObject()
                writer.WriteNumber("draw", scored.Draw)
                ScoreCardText.writeMembers writer scored
                writer.WriteEndObject()

        // N×K×1 is one design as much as it is a stack.
        for only in List.tryExactlyOne cards |> Option.flatten |> Option.toList do
            ScoreCardText.writeMembers writer only

        Json.writeList writer "draws" write cards)
