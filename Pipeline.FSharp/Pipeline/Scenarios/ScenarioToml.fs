/// Scenario files: reading them, and writing them plain or with comments.
module internal MfRisFunctional.ScenarioToml

open System
open System.Collections.Generic

let private sections: (string * Key list) list = Key.all |> List.groupBy _.Section

let private checkTable (name: string) : unit =
    let known = sections |> List.map fst |> List.filter ((<>) "")

    if not (List.contains (name.ToLowerInvariant()) known) then
        let nearest = List.minBy (Text.unlikeness name) known
        Input.fail $"[{Text.excerpt name}] is not a table of a scenario. Did you mean [{nearest}]?"

/// The values that a text gives, and the problems of the lines that give none.
let read (source: string) (folder: string) (text: string) : Given * string list =
    let firstLines = Dictionary<string, int>()
    let mutable given: Given = Map.empty
    let problems = ResizeArray<string>()

    let interpret (line: int) (entry: Toml.Entry) =
        match entry with
        | Toml.Broken cause -> Input.fail cause
        | Toml.Table name ->
            checkTable name
            None
        | Toml.Assignment(name, value) ->
            let key = Key.find name

            if not (firstLines.TryAdd(key.Name, line)) then
                Input.fail $"{key.Name} is given twice; it is on line {firstLines[key.Name]} too."

            Some(key.Name, key.Check(folder, value))

    if text.Contains '\000' then
        Input.fail $"{source} is not a text file. A scenario is TOML; name a channel file in it, or by --set channels.file=FILE."

    for line, entry in Toml.entries text do
        if problems.Count < 100 then
            match Input.attempt (fun () -> interpret line entry) with
            | Ok(Some(name, value)) -> given <- given.Add(name, value)
            | Ok None -> ()
            | Error causes -> problems.AddRange(causes |> List.map (fun cause -> $"{source}, line {line}: {cause}"))

    given, List.ofSeq problems

let private document (lines: Key -> string list) : string =
    sections
    |> List.choose (fun (section, keys) ->
        match List.collect lines keys with
        | [] -> None
        | body -> Some(String.Join("\n", (if section = "" then body else "[" + section + "]" :: body))))
    |> String.concat "\n\n"
    |> fun text -> text + "\n"

let private assignment (key: Key) (given: Given) : string =
    key.Leaf + " = " + Value.literal (key.Resolve given)

let write (included: Key -> bool) (given: Given) : string =
    document (fun key -> if included key then [ assignment key given ] else [])

/// Every key with its meaning and range. Keys that were not given are commented out, so they keep following.
let template (given: Given) : string =
    let lines (key: Key) =
        let follows = key.Leader |> Option.map (fun leader -> $" Unless given, it follows {leader}.")

        [ $"## {key.Description}: {key.Allowed}." + defaultArg follows ""
          (if given.ContainsKey key.Name then "" else "# ") + assignment key given ]

    "## A scenario for mfris. Every key is optional, and is shown with its default.\n"
    + "## To change one, remove the # before it. Paths start from this file's folder.\n\n"
    + document lines
