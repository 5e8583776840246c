/// The design file: an outcome with the scenario, draw and version that made it.
module internal MfRisFunctional.SolutionJson

open System.Text.Json
open MfRisFunctional.Beamforming

let format = "mfris-design/1"
let digestMember = "channels_sha256"
let givenSurfaceMember = "given_surface"
let channelModelMember = "channel_model"
let stoppedMember = "stopped_at_limit"
let promiseMember = "promise"

let checkFormat (stated: string) : unit =
    if stated <> format then
        Input.fail (
            $"its format is \"{Text.excerpt stated}\", but version {Product.version} reads designs of the format \"{format}\"."
        )

let private writeFound (writer: Utf8JsonWriter) (found: Found) : unit =
    for name, value in Quantities.ofFound found do
        Json.writeNumber writer name value

    Json.writeNumbers writer "rates" found.Rates
    DesignJson.writeMembers writer found.Design
    Json.writeNumbers writer "history" found.History
    Json.writeTexts writer "violations" found.Violations

let private writeNoDesign (writer: Utf8JsonWriter) : unit =
    for name in Quantities.names @ "rates" :: Coefficients.names do
        writer.WriteNull name

    Json.writeNumbers writer "history" []

let writeMembers (writer: Utf8JsonWriter) (solution: Solution) : unit =
    writer.WriteString("format", format)
    writer.WriteString("status", solution.Status)
    writer.WriteString("guarantee", Guarantee.name solution.Guarantee)

    if solution.Promise <> solution.Guarantee then
        writer.WriteString(promiseMember, Guarantee.name solution.Promise)

    match solution.Outcome with
    | Outcome.Feasible _ -> ()
    | Outcome.Infeasible proof -> writer.WriteString("proof", proof)
    | Outcome.NotFound(bestSmallestRate, advice) ->
        Json.writeNumber writer "best_smallest_rate" bestSmallestRate
        writer.WriteString("advice", advice)

    match solution.Scored with
    | Some found -> writeFound writer found
    | None -> writeNoDesign writer

    if solution.GivenSurface then
        writer.WriteBoolean(givenSurfaceMember, true)

    if solution.StoppedAtLimit then
        writer.WriteBoolean(stoppedMember, true)

    for diagnostics in Option.toList solution.Diagnostics do
        writer.WriteString(Diagnostics.stopMember, Diagnostics.stopName diagnostics.Stop)

        for name, value in Diagnostics.numbers diagnostics do
            Json.writeNumber writer name value

    Json.writeNumber writer "seconds" solution.Seconds
    writer.WritePropertyName "scenario"
    ScenarioJson.write writer solution.Scenario
    writer.WriteNumber("draw", solution.Draw)

    match solution.Details.ChannelModel with
    | Some(model, channels) ->
        writer.WriteString(channelModelMember, model)
        channels |> Option.iter (DesignJson.writeChannels writer)
    | None ->
        ChannelFiles.load solution.Scenario.Given
        |> Option.iter (fun set -> writer.WriteString(digestMember, set.Digest))

    Json.writeTexts writer "notes" (Scenario.notes solution.Scenario)
    writer.WriteString("version", Product.version)

/// The scores of a design with absurd coefficients can overflow, and are then stored as null.
let private numberOrNull (element: JsonElement) : float =
    if element.ValueKind = JsonValueKind.Null then
        nan
    else
        Json.number element

let private readFound (root: JsonElement) : Found =
    let numbers (name: string) =
        Json.field name (Json.list numberOrNull) root

    let quantity (name: string) =
        match root.TryGetProperty name with
        | true, value -> Input.within name (fun () -> numberOrNull value)
        | false, _ -> Input.fail $"\"{name}\" is missing."

    Quantities.create
        (Coefficients.asStored (DesignPages.single (DesignJson.arrays root)))
        (numbers "rates")
        (numbers "history")
        (defaultArg (Json.tryField "violations" (Json.list Json.text) root) [])
        [ for name in Quantities.names -> name, quantity name ]

let private readOutcome (root: JsonElement) : Outcome =
    match Json.field "status" Json.text root with
    | "feasible" -> Outcome.Feasible(readFound root)
    | "infeasible" -> Outcome.Infeasible(Json.field "proof" Json.text root)
    | "not-found" ->
        Outcome.NotFound(
            defaultArg (Json.tryField "best_smallest_rate" Json.number root) nan,
            Json.field "advice" Json.text root
        )
    | other -> Input.fail $"\"{Text.excerpt other}\" is not a status."

/// Release 0.2 wrote no promise. A store entry names a method of the user's own, which replaces the scenario's.
let private trustsEstimates (scenario: Scenario) (root: JsonElement) : bool =
    match Json.tryField promiseMember Json.text root with
    | Some promise -> promise = Guarantee.name Guarantee.Perfect
    | None ->
        Json.tryField "version" Json.text root = Some "0.2.0"
        && (Json.tryMember "own_method" root).IsNone
        && Scenario.get Key.method scenario = Method.NonRobust

let private readDetails (scenario: Scenario) (root: JsonElement) : Details =
    let rejected =
        Json.field "status" Json.text root <> "feasible"
        && (Json.tryMember "W" root).IsSome

    {
        Rejected = if rejected then Some(readFound root) else None
        Diagnostics = Diagnostics.tryRead root
        GivenSurface = defaultArg (Json.tryField givenSurfaceMember _.GetBoolean() root) false
        StoppedAtLimit = defaultArg (Json.tryField stoppedMember _.GetBoolean() root) false
        TrustsEstimates = trustsEstimates scenario root
        ChannelModel =
            Json.tryField channelModelMember Json.text root
            |> Option.map (fun model -> model, DesignPages.channels 1 (DesignJson.arrays root) |> Option.map ((|>) 0))
    }

let read (root: JsonElement) : Solution =
    checkFormat (Json.field "format" Json.text root)
    let name = Json.field "guarantee" Json.text root

    let guarantee =
        Guarantee.tryFind name
        |> Option.defaultWith (fun () -> Input.fail $"\"{Text.excerpt name}\" is not a guarantee.")

    let scenario = Json.field "scenario" ScenarioJson.read root

    Solution(
        scenario,
        Json.field "draw" Json.whole root,
        guarantee,
        readOutcome root,
        Json.field "seconds" Json.number root,
        readDetails scenario root
    )
