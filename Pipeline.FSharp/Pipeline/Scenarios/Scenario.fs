namespace MfRisFunctional

open System
open System.IO
open MfRisFunctional.Beamforming

/// Everything that decides a design problem but the draw. It holds only the values that were given, so a key that
/// follows another one keeps following it through later changes.
[<StructuredFormatDisplay("{Summary}")>]
type Scenario =
    internal
        {
            Given: Given
        }

    /// The values that were given, on one line.
    member this.Summary: string =
        let given =
            [
                for pair in this.Given -> pair.Key + " = " + (Key.find pair.Key).Literal pair.Value
            ]

        if given.IsEmpty then
            "the paper's scenario"
        else
            String.Join(", ", given)

    /// The values that were given, on one line.
    override this.ToString() : string = this.Summary

/// Makes, changes and reads scenarios. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module Scenario =
    /// The paper's system, with every key at its default.
    let paper: Scenario = { Given = Map.empty }

    let internal setValue (key: Key) (value: Value) (scenario: Scenario) : Scenario =
        {
            Given = scenario.Given.Add(key.Name, key.Check(Environment.CurrentDirectory, value))
        }

    /// Gives a key a value. A path starts from the current folder.
    let set (key: Key<'T>) (value: 'T) (scenario: Scenario) : Scenario =
        setValue key (key.Encode value) scenario

    /// Gives a key a value by their texts, as <c>--set</c> does.
    let setText (name: string) (text: string) (scenario: Scenario) : Scenario =
        setValue (Key.find name) (Value.ofText text) scenario

    /// Splits <c>KEY=VALUE</c>.
    let internal splitAssignment (text: string) : string * string =
        match text.Split('=', 2) with
        | [| name; value |] when name <> "" -> name, value
        | _ -> Input.fail $"Write KEY=VALUE, such as power.total_dbm=35, in place of \"{Text.excerpt text}\"."

    /// Applies the overrides. If anything is wrong, the checks across keys join in, so that one run shows every problem.
    let private complete (overrides: string list) (contents: ScenarioToml.Contents) : Scenario =
        let apply (contents: ScenarioToml.Contents) (text: string) =
            let change () =
                let name, value = splitAssignment text
                setText name value { Given = contents.Values }

            match Input.attempt change with
            | Ok changed -> { contents with Values = changed.Given }
            | Error causes ->
                { contents with
                    Problems = contents.Problems @ causes
                    SizesKnown = contents.SizesKnown && not (ScenarioToml.bearsOnSizes text)
                }

        match List.fold apply contents overrides with
        | { Problems = []; Values = values } -> { Given = values }
        | {
              SizesKnown = false
              Problems = problems
          } -> Input.failAll problems
        | broken ->
            Input.failAll (
                broken.Problems
                @ Input.problemsOf (fun () -> Resolution.validated broken.Values |> ignore)
            )

    /// Applies texts of the form <c>KEY=VALUE</c> in order, as <c>--set</c> does.
    let withOverrides (overrides: string list) (scenario: Scenario) : Scenario =
        complete
            overrides
            {
                Values = scenario.Given
                Problems = []
                SizesKnown = true
            }

    /// Reads TOML text. Its paths start from the current folder.
    let parse (toml: string) : Scenario =
        complete
            []
            (ScenarioToml.read
                "scenario"
                Environment.CurrentDirectory
                (toml.TrimStart('\uFEFF').ReplaceLineEndings "\n"))

    let internal loadWith (overrides: string list) (path: string) : Scenario =
        complete overrides (ScenarioToml.read path (Files.folderOf path) (TextFile.read Limits.scenarioBytes path))

    /// Reads a TOML file. Its paths start from the file's folder.
    let load (path: string) : Scenario = loadWith [] path

    /// Points each channel file that is gone to the file of the same name in a folder, if there is one.
    let internal relocate (folder: string) (scenario: Scenario) : Scenario =
        let find (path: string) =
            let beside =
                Path.Join(folder, path.Substring(path.LastIndexOfAny [| '/'; '\\' |] + 1))

            if not (File.Exists path) && File.Exists beside then
                beside
            else
                path

        {
            Given =
                scenario.Given
                |> Map.map (fun name value -> (Key.find name).MapFile(find, value))
        }

    /// Returns a key to its default.
    let unset (key: Key) (scenario: Scenario) : Scenario =
        {
            Given = scenario.Given.Remove key.Name
        }

    /// Whether a key was given a value, rather than taking its default.
    let isGiven (key: Key) (scenario: Scenario) : bool = scenario.Given.ContainsKey key.Name

    let private valuesFor (key: Key) (scenario: Scenario) : Given =
        if key.Section = "system" then
            Resolution.withSizes scenario.Given
        else
            scenario.Given

    let internal value (key: Key) (scenario: Scenario) : Value = key.Resolve(valuesFor key scenario)

    /// A key's value: as given, else from the key that it follows or the channel file, else its default.
    let get (key: Key<'T>) (scenario: Scenario) : 'T = key.Read(valuesFor key scenario)

    /// A key's value as the text that <c>setText</c> reads.
    let getText (name: string) (scenario: Scenario) : string =
        Value.text (value (Key.find name) scenario)

    /// Checks what involves several keys, and reads the channel files.
    let validate (scenario: Scenario) : unit =
        Resolution.validated scenario.Given |> ignore

    /// What was assumed or looks wrong, such as channels without path loss.
    let notes (scenario: Scenario) : string list = Resolution.notes scenario.Given

    /// How many draws the channel files hold. Drawn channels have no end, and give None.
    let availableDraws (scenario: Scenario) : int option =
        ChannelFiles.load scenario.Given |> Option.map _.Draws

    /// Whether a key bears on the scenario: files replace the geometry, drawn channels need no file's keys, and a key
    /// gives way to one that was given in its place.
    let internal uses (scenario: Scenario) : Key -> bool =
        let gaveWay = List.map fst (Alternatives.replacements scenario.Given)

        if (availableDraws scenario).IsSome then
            let replaced = gaveWay @ ChannelLayout.replacedKeys scenario.Given
            fun key -> not (Resolution.isDrawingKey key || List.contains key replaced)
        else
            fun key -> key.Section <> "channels" && not (List.contains key gaveWay)

    /// Every key that bears on the scenario, with its resolved value, as TOML.
    let toToml (scenario: Scenario) : string =
        ScenarioToml.write (uses scenario) (Resolution.withSizes scenario.Given)

    /// A scenario file that explains every key, as <c>mfris init</c> writes it.
    let template (scenario: Scenario) : string = ScenarioToml.template scenario.Given

    /// A SHA-256 of the resolved values and of the numbers in the channel files. Paths play no part in it.
    let fingerprint (scenario: Scenario) : string =
        Fingerprint.ofValues (uses scenario) scenario.Given

    let internal checkDraws (count: int) (scenario: Scenario) : unit =
        if count < 1 || count > Limits.draws then
            Input.fail $"The number of draws must be from 1 to {Text.count Limits.draws}, but is {count}."

        match availableDraws scenario with
        | Some held when count > held ->
            Input.fail $"""{count} draws were asked for, but the channel file holds {Text.plural held "draw"}."""
        | _ -> ()

    /// The sizes, geometry and propagation from which channels are drawn.
    let deployment (scenario: Scenario) : Deployment =
        ModelSettings.deployment (Resolution.withSizes scenario.Given)

    /// The channels of a draw, counted from 0: from the files if there are any, else drawn from the seed.
    let channels (draw: int) (scenario: Scenario) : Channels =
        let given = Resolution.validated scenario.Given

        match ChannelFiles.load given with
        | Some set when draw >= 0 && draw < set.Draws -> set.Draw(draw, Key.reflectUsers.Read given)
        | Some set ->
            Input.fail
                $"""There is no draw {draw}: the channel file holds {Text.plural set.Draws "draw"}, counted from 0."""
        | None when draw >= 0 && draw < Limits.draws ->
            Input.guard (fun () -> RicianChannels.Draw(ModelSettings.deployment given, Key.seed.Read given, draw))
        | None -> Input.fail $"The draw must be from 0 to {Text.count (int64 Limits.draws - 1L)}, but is {draw}."

    /// The scenario's design problem on channels of your own, whose sizes replace the scenario's.
    let problemOn (channels: Channels) (scenario: Scenario) : Problem =
        Input.check (Resolution.designProblems channels.Users scenario.Given)
        DesignSettings.problem channels scenario.Given

    /// The design problem of a draw, counted from 0.
    let problem (draw: int) (scenario: Scenario) : Problem =
        problemOn (channels draw scenario) scenario
