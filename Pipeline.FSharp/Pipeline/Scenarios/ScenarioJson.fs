/// A resolved scenario inside a JSON file, with the same tables as in TOML.
module internal MfRisFunctional.ScenarioJson

open System
open System.Text.Json

/// Lists the keys that were given, so that the others follow again once the scenario is read back.
let private givenMember = "given"

let private writeMembers (writer: Utf8JsonWriter) (scenario: Scenario) : unit =
    let resolved = Resolution.withSizes scenario.Given
    let used = Scenario.uses scenario

    let writeKeys (keys: Key list) () =
        for key in keys do
            Json.writeRaw writer key.Leaf (key.Literal(key.Resolve resolved))

    for section, keys in
        Key.all
        |> List.filter (fun key -> used key || Scenario.isGiven key scenario)
        |> List.groupBy _.Section do
        if section = "" then
            writeKeys keys ()
        else
            Json.writeObject writer section (writeKeys keys)

    Json.writeRaw writer givenMember (Json.listText (scenario.Given.Keys |> Seq.map (Word >> Value.literal)))

/// Writes the scenario as an object, where a value is due.
let write (writer: Utf8JsonWriter) (scenario: Scenario) : unit =
    writer.WriteStartObject()
    writeMembers writer scenario
    writer.WriteEndObject()

let toText (scenario: Scenario) : string =
    Json.write (fun writer -> writeMembers writer scenario)

let rec private assignments (prefix: string) (table: JsonElement) : (string * Value) list =
    [
        for item in table.EnumerateObject() do
            let name = prefix + item.Name

            match item.Value.ValueKind with
            | _ when name = givenMember -> ()
            | JsonValueKind.Object -> yield! assignments (name + ".") item.Value
            | JsonValueKind.String -> name, Word(item.Value.GetString())
            | _ -> name, Word(item.Value.GetRawText())
    ]

/// The stored values always hold. One that was not given is dropped only if it would be derived again as it is.
let readFrom (folder: string) (element: JsonElement) : Scenario =
    if element.ValueKind <> JsonValueKind.Object then
        Input.fail "expected an object with the scenario's tables."

    let explicit =
        Json.tryField givenMember (Json.list Json.text) element
        |> Option.defaultValue []

    let stored =
        assignments "" element
        |> List.map (fun (name, value) () ->
            let key = Key.find name
            key.Name, key.Check(folder, value))
        |> Input.all
        |> Map.ofList

    let fromFile =
        stored.Keys
        |> Seq.exists (fun name -> name.StartsWith("channels.", StringComparison.Ordinal))

    let derived (key: Key) =
        not (List.contains key.Name explicit)
        && (fromFile && key.Section = "system" && not explicit.IsEmpty
            || key.Resolve(stored.Remove key.Name) = key.Resolve stored)

    {
        Given =
            Key.all
            |> List.filter derived
            |> List.fold (fun given key -> Map.remove key.Name given) stored
    }

let read (element: JsonElement) : Scenario =
    readFrom Environment.CurrentDirectory element
