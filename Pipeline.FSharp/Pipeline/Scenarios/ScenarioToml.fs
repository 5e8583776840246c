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
type Contents =
    {
        Values: Given
        Problems: string list
        /// False where a rejected line may have been meant to set a size, a file, or a key that another one needs.
        SizesKnown: bool
    }

/// Whether the checks across keys could report a problem that is only the absence of this assignment.
let bearsOnSizes (name: string) : bool =
    [ "system"; "channels"; "position"; "budget"; "scheme" ]
    |> List.exists (fun section -> name.Contains(section, StringComparison.OrdinalIgnoreCase))

let private mostProblems = 100

let read (source: string) (folder: string) (text: string) : Contents =
    let firstLines = Dictionary<string, int>()

    let interpret (line: int) (entry: Toml.Entry) (values: Given) : Given =
        match entry with
        | Toml.Broken cause -> Input.fail cause
        | Toml.Table name ->
            checkTable name
            values
        | Toml.Assignment(name, value) ->
            let key = Key.find name

            if not (firstLines.TryAdd(key.Name, line)) then
                Input.fail $"{key.Name} is given twice; it is on line {firstLines[key.Name]} too."

            values.Add(key.Name, key.Check(folder, value))

    let step (contents: Contents) (line: int, entry: Toml.Entry) =
        if contents.Problems.Length >= mostProblems then
            contents
        else
            match Input.attempt (fun () -> interpret line entry contents.Values), entry with
            | Ok values, _ -> { contents with Values = values }
            | Error causes, entry ->
                let harmless =
                    match entry with
                    | Toml.Assignment(name, _) -> not (bearsOnSizes name)
                    | Toml.Table _
                    | Toml.Broken _ -> false

                { contents with
                    Problems = contents.Problems @ [ for cause in causes -> $"{source}, line {line}: {cause}" ]
                    SizesKnown = contents.SizesKnown && harmless
                }

    if text.Contains '\000' then
        Input.fail
            $"{source} is not a text file. A scenario is TOML; name a channel file in it, or by --set channels.file=FILE."

    List.fold
        step
        {
            Values = Map.empty
            Problems = []
            SizesKnown = true
        }
        (Toml.entries text)

let private document (lines: Key -> string list) : string =
    sections
    |> List.choose (fun (section, keys) ->
        match List.collect lines keys with
        | [] -> None
        | body -> Some(String.Join("\n", (if section = "" then body else "[" + section + "]" :: body))))
    |> String.concat "\n\n"
    |> fun text -> text + "\n"

let private assignment (key: Key) (given: Given) : string =
    key.Leaf + " = " + key.Literal(key.Resolve given)

let write (included: Key -> bool) (given: Given) : string =
    document (fun key -> if included key then [ assignment key given ] else [])

/// Every key with its meaning and range. Keys that were not given are commented out, so they keep following.
let template (given: Given) : string =
    let lines (key: Key) =
        let follows =
            key.Leader |> Option.map (fun leader -> $" Unless given, it follows {leader}.")

        [
            $"## {key.Description}: {key.Allowed}." + defaultArg follows ""
            (if given.ContainsKey key.Name then "" else "# ") + assignment key given
        ]

    "## A scenario for mfris. Every key is optional, and is shown with its default.\n"
    + "## To change one, remove the # before it. Paths start from this file's folder.\n\n"
    + document lines
