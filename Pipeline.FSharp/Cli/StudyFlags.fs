namespace MfRisFunctional.Cli

open System
open System.CommandLine
open System.IO
open MfRisFunctional

/// What `sweep` and `reproduce` share: where a study's results go, and which part of it runs here.
type internal StudyFlags(common: Common) =
    let out =
        Flags.single "--out" "DIR" "The folder for the report, the tables and the figures. Required for a run."

    let store =
        Flags.single
            "--store"
            "DIR"
            "Where designs are kept, so that a rerun computes only what is missing. Default: store, in --out."

    let reuseOlder =
        Flags.switch "--reuse-older" "Takes stored designs that an earlier version of the algorithms made."

    let dryRun =
        Flags.switch "--dry-run" "Checks every point and counts the designs. Computes and writes nothing."

    let images =
        Flags.switch "--images" "Also writes figures as SVG, PNG and PDF. The default of reproduce."

    let noImages =
        Flags.switch "--no-images" "Writes no images, and so starts no browser. The default of sweep."

    let shard =
        Flags.single Share.shardFlag "I/N" "Computes share I of N into the store, and writes no report."

    let collect =
        Flags.switch Share.collectFlag "Writes the report from the store, and computes nothing."

    let slurm = SlurmFlags()

    let folder (parsed: ParseResult) : string =
        match Flags.text parsed out with
        | Some path -> path
        | None when Flags.isSet parsed dryRun -> Path.Join(Path.GetTempPath(), Guid.NewGuid().ToString "N")
        | None -> Input.fail "--out DIR is required: it names the folder for the results."

    /// Which tables and figures a study writes depends on its results, so every file of their kinds is checked.
    let checkOutputs (parsed: ParseResult) (scenario: Scenario) (folder: string) : unit =
        List.iter FileEnding.requireFolder (folder :: Option.toList (Flags.text parsed store))
        let inputs = common.Inputs(parsed, scenario) |> List.map Files.absolute
        let written = set [ ".csv"; ".html"; ".tex"; ".md"; ".svg"; ".png"; ".pdf" ]

        for place in [ Files.absolute folder; Path.Join(Files.absolute folder, "figures") ] do
            if Directory.Exists place then
                for path in Directory.GetFiles place do
                    if
                        written.Contains(Files.extension path)
                        && List.exists (FileIdentity.same path) inputs
                    then
                        AtomicFile.checkTarget inputs path

    let configure (session: Session) (parsed: ParseResult) (folder: string) (study: Study) : Study =
        [
            Study.command (Shell.command ("mfris" :: List.filter ((<>) Share.collectFlag) session.Arguments))
            for path in Option.toList (Flags.text parsed store) do
                Study.store (Store.inFolder path)
            if Flags.isSet parsed reuseOlder then
                fun study -> Study.store (Store.reuseOlder (Study.storeOf folder study)) study
            if Flags.isSet parsed images || Flags.isSet parsed noImages then
                Study.images (Flags.isSet parsed images)
        ]
        |> List.fold (|>) study

    /// The jobs read a copy of the scenario, so that the user's file may change while they wait in the queue.
    let submit
        (session: Session)
        (parsed: ParseResult)
        (own: Option list)
        (scenario: Scenario)
        (prepare: (string -> string list) -> Batch)
        =
        let copy (jobFolder: string) = Path.Join(jobFolder, "scenario.toml")

        let passedOn =
            [
                for option in own @ [ out; store; reuseOlder; images; noImages; common.Threads ] -> option.Name
            ]

        let words =
            [
                for name, value in Flags.occurrences parsed passedOn do
                    name
                    yield! Option.toList value
            ]

        let batch =
            prepare (fun jobFolder ->
                SlurmFlags.Program
                @ parsed.CommandResult.Command.Name :: copy jobFolder :: words)

        if Flags.isSet parsed dryRun then
            session.Output.Write(Batch.describe batch)
        else
            AtomicFile.writeText
                (copy batch.Folder)
                (ScenarioToml.write (fun key -> Scenario.isGiven key scenario) scenario.Given)

            session.Output.WriteLine(Slurm.submit batch)

    let show (session: Session) (report: Report) : int =
        session.Output.WriteLine(report.Summary.ToString().TrimEnd() + "\n\n" + report.ToString())

        if report.Failed = report.Designs then
            ExitCode.noAnswer
        else
            ExitCode.answer

    let run (session: Session) (parsed: ParseResult) (own: Option list) (scenario: Scenario) (defined: Study) : int =
        List.iter (Flags.exclusive parsed) [ [ shard.Name; collect.Name; "--slurm" ]; [ images.Name; noImages.Name ] ]
        let share = Flags.text parsed shard |> Option.map Share.parseShard
        let folder = folder parsed
        checkOutputs parsed scenario folder
        let study = configure session parsed folder defined

        let options = common.RunOptions(session, parsed)
        let cluster = slurm.Read parsed

        if Flags.isSet parsed dryRun then
            session.Output.WriteLine(Study.plan options folder study)

        match cluster, share with
        | Some settings, _ ->
            submit session parsed own scenario (fun command -> Slurm.prepare settings options command folder study)
            ExitCode.answer
        | None, _ when Flags.isSet parsed dryRun -> ExitCode.answer
        | None, Some(Share.Shard(index, count)) ->
            let computed = Study.runShard options index count folder study

            session.Output.WriteLine
                $"""Shard {parsed.GetValue shard} is in the store: {Text.plural computed "design"} computed."""

            ExitCode.answer
        | None, _ when Flags.isSet parsed collect -> show session (Study.report options folder study)
        | None, _ -> show session (Study.run options folder study)

    member _.Options: Option list =
        [
            out
            store
            reuseOlder
            dryRun
            images
            noImages
            shard
            collect
            yield! slurm.Options
        ]

    /// Fails if an input is one of the tables that a sweep into the output folder writes.
    member _.CheckNotATable(parsed: ParseResult, input: string) : unit =
        let figures = Path.Join(Files.absolute (folder parsed), "figures")

        [
            for name in [ "results"; "summary"; "ratios"; "comparison" ] do
                Path.Join(folder parsed, name + ".csv")
            if Directory.Exists figures then
                yield! Directory.GetFiles(figures, "*.csv")
        ]
        |> List.filter (Files.absolute >> FileIdentity.same (Files.absolute input))
        |> List.iter (AtomicFile.checkTarget [ input ])

    member _.IsDryRun(parsed: ParseResult) : bool = Flags.isSet parsed dryRun

    /// Runs the study as the flags say. `own` lists the verb's options that define it.
    member _.Run(session: Session, parsed: ParseResult, own: Option list, scenario: Scenario, defined: Study) : int =
        try
            run session parsed own scenario defined
        with :? OperationCanceledException when not (Flags.isSet parsed dryRun) ->
            session.Error.WriteLine
                "mfris: Interrupted. The finished designs are in the store, and a rerun of the same command resumes."

            ExitCode.interrupted
