/// Designs for many draws of one scenario, in one file. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.DesignStack

open System.Diagnostics

/// Designs for draws 0 to count − 1 on all cores, as <c>mfris solve --draws</c> does. Each is the one that
/// <c>Design.solve</c> gives for its draw.
let solve (options: RunOptions) (draws: int) (scenario: Scenario) : Solution list =
    Scenario.checkDraws draws scenario
    let listener, clock, finished = options.NewListener(), Stopwatch.StartNew(), ref 0

    let advance (count: int) =
        lock finished (fun () ->
            finished.Value <- finished.Value + count
            listener (RunProgress(finished.Value, draws, 0, clock.Elapsed)))

    let counted (draw: int) =
        let solution = Design.solveWith [] options.Cancellation draw scenario
        advance 1
        solution

    advance 0

    try
        List.ofArray (Workers.map options counted [| 0 .. draws - 1 |])
    finally
        if finished.Value < draws then
            options.ClearProgress()

let private check (solutions: Solution list) : unit =
    let origin (solution: Solution) =
        solution.Scenario, solution.ChannelModel, solution.Guarantee

    match List.distinctBy origin solutions with
    | [] -> Input.fail "A stack needs at least one solution."
    | [ _ ] -> ()
    | _ -> Input.fail "A stack holds draws of one scenario and one method. Save each point's solutions on their own."

/// The JSON that <c>mfris solve --draws --json</c> prints: its member <c>draws</c> lists each draw's solution.
let toJson (solutions: Solution list) : string =
    check solutions

    Json.write (fun writer ->
        let write (solution: Solution) =
            writer.WriteStartObject()
            SolutionJson.writeMembers writer solution
            writer.WriteEndObject()

        writer.WriteString("format", DesignFile.stackFormat)
        Json.writeList writer "draws" write solutions
        writer.WriteString("version", Product.version))

/// The text that <c>mfris solve --draws</c> prints.
let summary (solutions: Solution list) : string =
    check solutions
    StackText.solutions solutions

let internal saveWith (warn: string -> unit) (path: string) (solutions: Solution list) : unit =
    check solutions

    let variables () =
        let first = solutions.Head

        let sizes (solution: Solution) =
            let channels = solution.Channels()
            channels.Antennas, channels.Elements, channels.Users, channels.ReflectUsers

        if first.ChannelModel.IsSome && (List.distinctBy sizes solutions).Length > 1 then
            Input.fail "These solutions differ in size, so only a JSON file can hold them."

        ChannelFile.checkSize solutions.Length (first.Channels())

        [
            yield! StackArrays.variables solutions
            if first.ChannelModel.IsNone then
                DesignFile.problemDigestMember, Characters(ProblemName.digestOf first.Scenario [])
        ]

    Solution.saveAs warn DesignFile.stackFormat variables (fun () -> toJson solutions) path

/// Writes solutions of one scenario with their channels and statuses. In .mat and .npz files every array has the draws
/// on a last axis, and NaN where a draw has no design. Any other name gives JSON.
let save (path: string) (solutions: Solution list) : unit =
    saveWith Keeping.onConsole path solutions

let private saved (file: DesignFile) (page: DesignPage) : SavedDesign option =
    page.Coefficients |> Option.map (fun _ -> SavedDesign(file, page))

/// Reads each draw of a stack, or a lone design as a stack of one. A draw with a NaN has no design.
let load (path: string) : SavedDesign option list =
    let file = DesignFile.read false path
    [ for page in file.Pages -> saved file page ]

let internal scoreEach
    (options: RunOptions)
    (onScored: unit -> unit)
    (scenario: Scenario)
    (file: DesignFile)
    : ScoreCard option list =
    let score (page: DesignPage) =
        let card =
            saved file page
            |> Option.map (fun design -> ScoreCard.ofSaved design.Draw scenario design)

        onScored ()
        card

    List.ofArray (Workers.map options score file.Pages)

/// Scores each design of a stack on its draw of a scenario, on all cores.
let score (options: RunOptions) (scenario: Scenario) (path: string) : ScoreCard option list =
    scoreEach options ignore scenario (DesignFile.read false path)
