namespace MfRisFunctional.Cli

open System.CommandLine
open MfRisFunctional

/// The options of `sweep` that hand its problems to another program, and take that program's designs back.
type internal ExchangeFlags(common: Common) =
    let export =
        Flags.single "--export" "DIR" "Computes no design, and writes a file with each point's channels and settings."

    let format =
        Flags.single "--export-format" "FORMAT" "With --export: mat or npz. Default: mat."

    let designs =
        Flags.repeated
            "--designs"
            "NAME=DIR"
            "Adds a method whose designs are the stacks in DIR, named like the exports."

    let method (session: Session) (text: string) : DesignMethod =
        match text.Split('=', 2) with
        | [| name; folder |] when name <> "" && folder <> "" -> Exchange.designsWith session.Note name folder
        | _ -> Input.fail $"{designs.Name} must be NAME=DIR, such as mine=designs, but is {Text.excerpt text}."

    member _.Options: Option list = [ export; format; designs ]

    /// The option that the jobs on a cluster need too.
    member _.Designs: Option = designs

    member _.AddDesigns(session: Session, parsed: ParseResult, experiment: Experiment) : Experiment =
        match Flags.texts parsed designs with
        | [] -> experiment
        | texts -> Experiment.addMethods (List.map (method session) texts) experiment

    /// Exports the experiment if that was asked for, and says whether it was. The options that only bear on a report
    /// are passed over, so that one command line serves both steps.
    member _.TryExport(session: Session, parsed: ParseResult, dryRun: bool, experiment: Experiment) : bool =
        let chosen =
            Flags.checkedValue (Kind.named Exchange.formatName Exchange.formats) parsed format

        match Flags.text parsed export with
        | None when chosen.IsSome -> Input.fail $"{format.Name} needs {export.Name} DIR."
        | None -> false
        | Some folder ->
            Flags.exclusive parsed [ export.Name; Share.shardFlag; Share.collectFlag; "--slurm" ]
            let options = common.RunOptions(session, parsed)

            let files =
                Exchange.problems options (defaultArg chosen ExportFormat.Mat) folder experiment

            let what =
                $"""{Text.plural files.Length "problem"} of {Text.plural experiment.Draws "draw"}"""

            if dryRun then
                session.Output.Write(Text.lines ($"{what} to write:" :: [ for path, _, _ in files -> path ]))
            else
                let inputs =
                    [
                        for _, _, case in files do
                            yield! common.Inputs(parsed, case.Scenario)
                    ]
                    |> List.distinct

                for path, _, _ in files do
                    AtomicFile.checkTarget inputs path

                Ticker.counted session files.Length "files" (fun written ->
                    Exchange.write options (fun () -> written 1) files)
                |> ignore

                session.Output.WriteLine
                    $"Wrote {what} to {folder}. Save each one's designs under its name in another folder, and add them with --designs NAME=DIR."

            true
