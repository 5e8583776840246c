/// The design file: an outcome with the scenario, draw and version that made it.
module internal MfRisFunctional.SolutionJson

open System.Text.Json

let format = "mfris-design/1"
let digestMember = "channels_sha256"

let checkFormat (stated: string) : unit =
    if stated <> format then
        Input.fail (
            $"its format is \"{Text.excerpt stated}\", but version {Product.version} reads designs of the format \"{format}\"."
        )

let private writeFound (writer: Utf8JsonWriter) (found: Found) : unit =
    for name, value in Figures.ofFound found do
        Json.writeNumber writer name value

    Json.writeNumbers writer "rates" found.Rates
    DesignJson.writeMembers writer found.Design
    Json.writeNumbers writer "history" found.History

let private writeNoDesign (writer: Utf8JsonWriter) : unit =
    for name in Figures.names @ "rates" :: DesignJson.names do
        writer.WriteNull name

    Json.writeNumbers writer "history" []

let writeMembers (writer: Utf8JsonWriter) (solution: Solution) : unit =
    writer.WriteString("format", format)
    writer.WriteString("status", solution.Status)
    writer.WriteString("guarantee", Guarantee.name solution.Guarantee)

    match solution.Outcome with
    | Outcome.Feasible found -> writeFound writer found
    | Outcome.Infeasible proof ->
        writer.WriteString("proof", proof)
        writeNoDesign writer
    | Outcome.NotFound(bestSmallestRate, advice) ->
        Json.writeNumber writer "best_smallest_rate" bestSmallestRate
        writer.WriteString("advice", advice)
        writeNoDesign writer

    Json.writeNumber writer "seconds" solution.Seconds
    writer.WritePropertyName "scenario"
    ScenarioJson.write writer solution.Scenario
    writer.WriteNumber("draw", solution.Draw)

    ChannelFiles.load solution.Scenario.Given
    |> Option.iter (fun set -> writer.WriteString(digestMember, set.Digest))

    Json.writeTexts writer "notes" (Scenario.notes solution.Scenario)
    writer.WriteString("version", Product.version)

let private readOutcome (root: JsonElement) : Outcome =
    let numbers (name: string) =
        Json.field name (Json.list Json.number) root

    match Json.field "status" Json.text root with
    | "feasible" ->
        Outcome.Feasible(
            Found(
                DesignJson.read root,
                numbers "rates",
                numbers "history",
                fun name -> Json.field name Json.number root
            )
        )
    | "infeasible" -> Outcome.Infeasible(Json.field "proof" Json.text root)
    | "not-found" ->
        Outcome.NotFound(
            defaultArg (Json.tryField "best_smallest_rate" Json.number root) nan,
            Json.field "advice" Json.text root
        )
    | other -> Input.fail $"\"{Text.excerpt other}\" is not a status."

let read (root: JsonElement) : Solution =
    checkFormat (Json.field "format" Json.text root)
    let name = Json.field "guarantee" Json.text root

    let guarantee =
        Guarantee.tryFind name
        |> Option.defaultWith (fun () -> Input.fail $"\"{Text.excerpt name}\" is not a guarantee.")

    Solution(
        Json.field "scenario" ScenarioJson.read root,
        Json.field "draw" Json.whole root,
        guarantee,
        readOutcome root,
        Json.field "seconds" Json.number root
    )
