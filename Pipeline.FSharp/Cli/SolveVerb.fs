/// `mfris solve`.
module internal MfRisFunctional.Cli.SolveVerb

open System.CommandLine
open MfRisFunctional
open MfRisFunctional.Beamforming

/// A draw's problem and starts. A stack gives each draw its own page, and a lone design serves them all.
let private posing
    (scenario: Scenario)
    (surface: DesignFile option)
    (starts: DesignFile list)
    : int -> Problem * Design list =
    let paged (file: DesignFile) = file, DesignFile.pageOf file
    let kept, tried = Option.map paged surface, List.map paged starts

    fun draw ->
        let free = Scenario.problem draw scenario

        let problem =
            free.With(
                ?givenSurface =
                    (kept
                     |> Option.map (fun (file, page) -> SavedDesign.surfaceOf free file (page draw)))
            )

        problem,
        [
            for file, page in tried do
                if (page draw).Coefficients.IsSome || not file.IsStack then
                    SavedDesign(file, page draw).DesignFor problem
        ]

/// The result is saved first, since the output may be full or closed. It is printed even if the disk is full.
let private deliver (save: unit -> unit) (print: unit -> unit) : unit =
    let unsaved = Input.problemsOf save
    Input.check (unsaved @ Input.problemsOf print)

let solve (common: Common) : Verb =
    let draw = Flags.single "--draw" "I" "The draw, counted from 0. Default: 0."

    let draws =
        Flags.single "--draws" "D" "Designs for draws 0 to D − 1 on all cores. --out saves them as one stack."

    let out = Flags.single "--out" "FILE" "Saves the design as .json, .mat or .npz."

    let start =
        Flags.repeated "--start" "FILE" "A design of yours, tried as one more start."

    let surface =
        Flags.single "--surface" "FILE" "Keeps the surface of a design file, and designs only the beams."

    let figure =
        Flags.single "--figure" "PATH" "Draws the design: PATH.html and PATH.csv and, with a browser, SVG, PNG and PDF."

    let run (session: Session) (parsed: ParseResult) =
        List.iter (Flags.exclusive parsed) [ [ draw.Name; draws.Name ]; [ figure.Name; draws.Name ] ]
        let scenario = common.LoadScenario parsed
        let options = common.RunOptions(session, parsed)
        let first = defaultArg (Flags.count 0 (Limits.draws - 1) parsed draw) 0
        let count = Flags.count 1 Limits.draws parsed draws
        let kept = Flags.text parsed surface |> Option.map (DesignFile.read count.IsSome)
        let starts = Flags.texts parsed start |> List.map (DesignFile.read false)
        let given = Option.toList kept @ starts
        let pose = posing scenario kept starts
        let posed = fst (pose first)

        for file in given do
            for doubt in DesignFile.doubts posed (DesignFile.pageOf file first) do
                session.Note $"{file.Path}: {doubt}"

        let inputs = common.Inputs(parsed, scenario) @ [ for file in given -> file.Path ]
        let target = Flags.text parsed out

        for path in Option.toList target do
            Solution.checkEnding path
            AtomicFile.checkTarget inputs path

        Flags.text parsed figure |> Option.iter (FigureTarget.check inputs)

        let solveFor (index: int) =
            let problem, tried = pose index
            Design.solveProblem tried session.Cancellation index scenario problem

        let print (json: 'T -> string) (summary: 'T -> string) (result: 'T) () =
            common.Print(session, parsed, Scenario.notes scenario, (fun () -> json result), (fun () -> summary result))

        let solutions =
            match count with
            | None ->
                let solution = Ticker.timed session "Designing" (fun () -> solveFor first)

                let save () =
                    target |> Option.iter (fun path -> Solution.saveWith session.Note path solution)

                try
                    deliver save (print Solution.toJson Solution.summary solution)
                finally
                    Flags.text parsed figure
                    |> Option.iter (FigureTarget.save session options solution)

                [ solution ]
            | Some total ->
                Scenario.checkDraws total scenario

                if target |> Option.exists (ArrayFile.writerFor >> Option.isSome) then
                    ChannelFile.checkSize total posed.Channels

                // A draw that a given stack lacks is found now, and not after the others were designed.
                if given |> List.exists _.IsStack then
                    Seq.iter (pose >> ignore) (seq { 1 .. total - 1 })

                let stack =
                    Ticker.counted session total "designs" (fun finished ->
                        [| 0 .. total - 1 |]
                        |> Workers.map options (fun index ->
                            let solution = solveFor index
                            finished 1
                            solution))
                    |> List.ofArray

                let save () =
                    target |> Option.iter (fun path -> DesignStack.saveWith session.Note path stack)

                deliver save (print DesignStack.toJson DesignStack.summary stack)
                stack

        if solutions |> List.exists _.Found.IsSome then
            ExitCode.answer
        else
            ExitCode.noAnswer

    {
        Name = "solve"
        Description = "Designs the beams and the surface for one draw, or for many."
        Arguments = [ common.Scenario ]
        Options = [ draw; draws; out; start; surface; figure; common.Set; common.Json ]
        Examples =
            [
                "mfris solve"
                "mfris solve scenario.toml --draw 7 --out design.mat"
                "mfris solve scenario.toml --draws 200 --out labels.npz"
                "mfris solve --set errors.model=bounded --set design.method=paper --json"
                "mfris solve --set design.objective=least-power --set design.min_rate=4"
                "mfris solve --surface theirs.mat --figure design"
            ]
        Run = run
    }
