/// `mfris sweep` and `mfris reproduce`.
module internal MfRisFunctional.Cli.StudyVerbs

open System.CommandLine
open MfRisFunctional

let private usualDraws = 10

let sweep (common: Common) : Verb =
    let flags = StudyFlags common
    let exchange = ExchangeFlags common

    let vary =
        Flags.repeated "--vary" "KEY=A,B,C" "An axis of the grid. FIRST:STEP:LAST stands for a range."

    let along =
        Flags.repeated "--with" "KEY=A,B,C" "A key that moves in step with the --vary before it."

    let draws =
        Flags.single "--draws" "N" "The draws at each point. Default: 10, or all of a channel file that holds fewer."

    let measure =
        Flags.repeated "--measure" "METRIC" "Adds a metric to the tables and the report, such as min_rate_outage."

    let against =
        Flags.single "--against" "FILE" "A CSV of published values, to draw beside ours and to judge in comparison.csv."

    let own: Option list = [ vary; along; draws; measure; against ]

    let studyOf (session: Session) (parsed: ParseResult) (experiment: Experiment) : Study =
        match Flags.text parsed against with
        | None -> Study.sweep experiment
        | Some path ->
            let curve = PublishedCurve.load path experiment
            List.iter session.Note curve.Notes
            flags.CheckNotATable(parsed, path)
            Study.sweepAgainst curve experiment

    let addAxis (experiment: Experiment) (flag: string, text: string option) =
        let name, values = Variation.parse (defaultArg text "")

        (if flag = vary.Name then
             Experiment.varyText
         else
             Experiment.inStepText)
            name
            values
            experiment

    let run (session: Session) (parsed: ParseResult) =
        let scenario = common.LoadScenario parsed

        let count =
            Flags.count 1 Limits.draws parsed draws
            |> Option.defaultWith (fun () -> Option.fold min usualDraws (Scenario.availableDraws scenario))

        let metrics =
            Flags.texts parsed measure
            |> List.collect (fun names -> List.ofArray (names.Split ','))

        let experiment =
            Flags.occurrences parsed [ vary.Name; along.Name ]
            |> List.fold addAxis (Experiment.ofScenario scenario)
            |> Experiment.draws count
            |> List.foldBack Experiment.measureText (List.rev metrics)

        if exchange.TryExport(session, parsed, flags.IsDryRun parsed, experiment) then
            ExitCode.answer
        else
            let study =
                studyOf session parsed (exchange.AddDesigns(session, parsed, experiment))

            flags.Run(session, parsed, exchange.Designs :: own, scenario, study)

    {
        Name = "sweep"
        Description = "Runs a grid of scenarios, and writes results.csv and report.html."
        Arguments = [ common.Scenario ]
        Options = own @ exchange.Options @ common.Set :: flags.Options
        Examples =
            [
                "mfris sweep --vary power.total_dbm=10:5:40 --vary surface.scheme=mf-ris,star-ris --draws 20 --out out"
                "mfris sweep scenario.toml --vary system.elements=16,32,64 --draws 100 --out out --dry-run"
                "mfris sweep --vary power.total_dbm=20,30 --export problems"
                "mfris sweep --vary power.total_dbm=20,30 --designs mine=designs --out out"
                "mfris sweep --vary errors.outage=0.01,0.05 --draws 1000 --out out --slurm --partition short --time 30"
            ]
        Run = run
    }

let reproduce (common: Common) : Verb =
    let flags = StudyFlags common

    let full =
        Flags.switch "--full" "Also crosses the open choices that matter, on finer grids and with 100 draws."

    let draws =
        Flags.single
            "--draws"
            "N"
            "The draws at each point. Default: 3 to 10, depending on the claim, or 100 with --full."

    let own: Option list = [ full; draws ]

    let run (session: Session) (parsed: ParseResult) =
        let scenario = common.LoadScenario parsed

        let size =
            if Flags.isSet parsed full then
                Reproduction.full
            else
                Reproduction.quick

        let study =
            (Flags.count 1 Limits.draws parsed draws, Reproduction.scenario scenario size)
            ||> Option.foldBack Reproduction.draws
            |> Study.reproduce

        flags.Run(session, parsed, own, scenario, study)

    {
        Name = "reproduce"
        Description =
            "Tests the paper's claims across the choices that it leaves open, and writes report.html, claims.csv and sensitivity.csv."
        Arguments = [ common.Scenario ]
        Options = own @ common.Set :: flags.Options
        Examples =
            [
                "mfris reproduce --out out"
                "mfris reproduce --out out --full --draws 20"
                "mfris reproduce --out out --set surface.max_gain_db=20"
                "mfris reproduce --out out --full --slurm --time 02:00:00"
            ]
        Run = run
    }
