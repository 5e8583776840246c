/// `mfris solve` and `mfris score`.
module internal MfRisFunctional.Cli.DesignVerbs

open System.CommandLine
open System.IO
open MfRisFunctional
open MfRisFunctional.Beamforming

let private drawOf: ParseResult -> Option<string> -> int option =
    Flags.count 0 (Limits.draws - 1)

let private figureEndings = [ ".html"; ".csv"; ".svg"; ".png"; ".pdf" ]

let private checkFigureTarget (inputs: string list) (path: string) : unit =
    FileEnding.require figureEndings path

    let stem =
        if List.contains (Files.extension path) figureEndings then
            Path.ChangeExtension(path, null)
        else
            path

    if Path.EndsInDirectorySeparator stem then
        Input.fail $"Cannot write {path}: it is a folder. Give the figure's files a name within it."

    for ending in figureEndings do
        AtomicFile.checkTarget inputs (stem + ending)

let private saveFigure (session: Session) (solution: Solution) (path: string) : unit =
    let note (text: string) =
        session.Error.WriteLine("Note: " + text)

    match solution.Scored with
    | None -> note "There is no design to draw."
    | Some scored ->
        let options =
            RunOptions.standard
            |> RunOptions.cancellation session.Cancellation
            |> RunOptions.onWarning note

        let files =
            Figure.design solution.Draw solution.Scenario scored.Design
            |> Figure.saveWith options path

        session.Error.WriteLine("Wrote " + Text.listed "and" files + ".")

let solve (common: Common) : Verb =
    let draw = Flags.single "--draw" "I" "The draw, counted from 0. Default: 0."
    let out = Flags.single "--out" "FILE" "Saves the design as .json, .mat or .npz."

    let start =
        Flags.repeated "--start" "FILE" "A design of yours, tried as one more start."

    let surface =
        Flags.single
            "--surface"
            "FILE"
            "Keeps the u_reflect and u_refract of a design file, and designs only the beams."

    let figure =
        Flags.single "--figure" "PATH" "Draws the design: PATH.html and PATH.csv and, with a browser, SVG, PNG and PDF."

    let run (session: Session) (parsed: ParseResult) =
        let scenario = common.LoadScenario parsed
        let index = defaultArg (drawOf parsed draw) 0
        let free = Scenario.problem index scenario

        let problem =
            free.With(?givenSurface = (Flags.text parsed surface |> Option.map (SavedDesign.loadSurface scenario)))

        let starts =
            [
                for path in Flags.texts parsed start -> (SavedDesign.load path).DesignFor problem
            ]

        let inputs =
            common.Inputs(parsed, scenario)
            @ Flags.texts parsed start
            @ Flags.texts parsed surface

        let target = Flags.text parsed out

        for path in Option.toList target do
            Solution.checkEnding path
            AtomicFile.checkTarget inputs path

        Flags.text parsed figure |> Option.iter (checkFigureTarget inputs)

        let solution =
            Design.solveProblem starts session.Cancellation index scenario problem

        // Printed first, so that the design is not lost if the disk turns out to be full.
        common.Print(
            session,
            parsed,
            Scenario.notes scenario,
            (fun () -> Solution.toJson solution),
            (fun () -> Solution.summary solution)
        )

        target |> Option.iter (fun path -> Solution.save path solution)
        Flags.text parsed figure |> Option.iter (saveFigure session solution)

        if solution.Found.IsSome then
            ExitCode.answer
        else
            ExitCode.noAnswer

    {
        Name = "solve"
        Description = "Designs the beams and the surface for one draw."
        Arguments = [ common.Scenario ]
        Options = [ draw; out; start; surface; figure; common.Set; common.Json ]
        Examples =
            [
                "mfris solve"
                "mfris solve scenario.toml --draw 7 --out design.mat"
                "mfris solve --set errors.model=bounded --set design.method=paper --json"
                "mfris solve --set design.objective=least-power --set design.min_rate=4"
                "mfris solve --surface theirs.mat --figure design"
            ]
        Run = run
    }

let score (common: Common) : Verb =
    let design =
        Flags.required "--design" "FILE" "A .json, .mat or .npz file with W, u_reflect and u_refract."

    let draw =
        Flags.single "--draw" "I" "The draw, counted from 0. Default: the design's, else 0."

    let samples =
        Flags.single "--samples" "N" "Also samples N errors of each kind, and reports each user's outage."

    let promise =
        Flags.single
            "--promise"
            "GUARANTEE"
            "The guarantee whose rates --samples tests. Default: the design's, else outage."

    let run (session: Session) (parsed: ParseResult) =
        let sampleCount = Flags.count 1 Limits.samples parsed samples

        let promised =
            Flags.checkedValue (Kind.named Guarantee.name Guarantee.all) parsed promise

        if promised.IsSome && sampleCount.IsNone then
            Input.fail "--promise chooses the rates that --samples tests. Add --samples N."

        let saved = SavedDesign.load (parsed.GetValue design)
        let scenario = common.LoadScenario(parsed, fun () -> saved.Scenario)

        let scored =
            ScoreCard.ofSaved (defaultArg (drawOf parsed draw) saved.Draw) scenario saved

        let guarantee =
            promised
            |> Option.orElse saved.Guarantee
            |> Option.defaultValue Guarantee.Outage

        let card =
            match sampleCount with
            | Some count -> ScoreCard.sample count guarantee session.Cancellation scored
            | None -> scored

        common.Print(session, parsed, card.Notes, (fun () -> ScoreCard.toJson card), (fun () -> ScoreCard.summary card))
        ExitCode.answer

    {
        Name = "score"
        Description = "Scores anyone's design under all five guarantees, and names each limit that it breaks."
        Arguments = [ common.Scenario ]
        Options = [ design; draw; samples; promise; common.Set; common.Json ]
        Examples =
            [
                "mfris score --design design.json"
                "mfris score scenario.toml --design theirs.mat --draw 7"
                "mfris score --design design.json --samples 100000"
            ]
        Run = run
    }
