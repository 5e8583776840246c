/// `mfris score`.
module internal MfRisFunctional.Cli.ScoreVerb

open System.CommandLine
open MfRisFunctional
open MfRisFunctional.Beamforming

/// MATLAB drops a last axis of one, so its stack of one draw looks like a lone design.
let private mayBeStack (file: DesignFile) : bool =
    file.IsStack
    || Files.extension file.Path = ".mat"
       && file.Pages[0].Provenance.Format <> Some SolutionJson.format

let score (common: Common) : Verb =
    let design =
        Flags.required
            "--design"
            "FILE"
            "A .json, .mat or .npz file with W, u_reflect and u_refract, or a stack of them."

    let draw =
        Flags.single "--draw" "I" "The draw, counted from 0. Default: the design's, else 0, or every draw of a stack."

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

        let file = DesignFile.read false (parsed.GetValue design)

        let scenario =
            common.LoadScenario(parsed, fun () -> StoredScenario.read file file.Pages[0])

        let chosen = Flags.count 0 (Limits.draws - 1) parsed draw
        ProblemName.mismatch file.Path scenario |> Option.iter session.Note

        let guarantee =
            promised
            |> Option.orElse (file.Pages[0].Provenance.Guarantee |> Option.bind Guarantee.tryFind)
            |> Option.defaultValue Guarantee.Outage

        let sampled (cards: ScoreCard option list) =
            match sampleCount with
            | None -> cards
            | Some count ->
                let total =
                    int64 count
                    * int64 ScoreCard.errorSources.Length
                    * int64 (List.choose id cards).Length

                Ticker.counted session total "samples" (fun drawn ->
                    let sample =
                        ScoreCard.sampleWith (common.ThreadLimit parsed) drawn count guarantee session.Cancellation

                    List.map (Option.map sample) cards)

        if chosen.IsSome || file.Pages.Length = 1 then
            let saved = SavedDesign(file, DesignFile.pageOf file (defaultArg chosen 0))

            let cards =
                sampled [ Some(ScoreCard.ofSaved (defaultArg chosen saved.Draw) scenario saved) ]

            let card = cards.Head.Value

            let json () =
                if mayBeStack file && chosen.IsNone then
                    StackText.scoresJson cards
                else
                    ScoreCard.toJson card

            common.Print(session, parsed, card.Notes, json, (fun () -> ScoreCard.summary card))
        else
            let cards =
                Ticker.counted session file.Pages.Length "designs scored" (fun scored ->
                    DesignStack.scoreEach (common.RunOptions(session, parsed)) (fun () -> scored 1) scenario file)
                |> sampled

            match List.choose id cards with
            | [] -> Input.fail $"{file.Path} holds no design: every draw has a NaN or lacks its arrays."
            | held ->
                let problems = Map [ for card in held -> card.Draw, card.Problem ]

                StackDoubts.drawsFirst (fun index -> problems[index]) file
                |> List.iter session.Note

                let draws = [ for page in file.Pages -> defaultArg page.Provenance.Draw 0 ]

                common.Print(
                    session,
                    parsed,
                    StackText.notes held,
                    (fun () -> StackText.scoresJson cards),
                    (fun () -> StackText.scores draws held)
                )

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
                "mfris score scenario.toml --design stack.npz --json"
                "mfris score --design design.json --samples 100000"
            ]
        Run = run
    }
