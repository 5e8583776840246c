/// `mfris solve` and `mfris score`.
module internal MfRisFunctional.Cli.DesignVerbs

open System.CommandLine
open MfRisFunctional
open MfRisFunctional.Beamforming

let private drawOf: ParseResult -> Option<string> -> int option =
    Flags.count 0 (Limits.draws - 1)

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

        if solution.Found.IsSome then
            ExitCode.answer
        else
            ExitCode.noAnswer

    {
        Name = "solve"
        Description = "Designs the beams and the surface for one draw."
        Arguments = [ common.Scenario ]
        Options = [ draw; out; start; surface; common.Set; common.Json ]
        Examples =
            [
                "mfris solve"
                "mfris solve scenario.toml --draw 7 --out design.mat"
                "mfris solve --set errors.model=bounded --set design.method=paper --json"
                "mfris solve --set design.objective=least-power --set design.min_rate=4"
                "mfris solve --surface theirs.mat"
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
