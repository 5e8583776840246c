/// `mfris sweep` and `mfris reproduce`.
module internal MfRisFunctional.Cli.StudyVerbs

open System.CommandLine
open MfRisFunctional

let private usualDraws = 10

let sweep (common: Common) : Verb =
    let flags = StudyFlags common

    let vary =
        Flags.repeated "--vary" "KEY=A,B,C" "An axis of the grid. FIRST:STEP:LAST stands for a range."

    let along =
        Flags.repeated "--with" "KEY=A,B,C" "A key that moves in step with the --vary before it."

    let draws =
        Flags.single "--draws" "N" "The draws at each point. Default: 10, or all of a channel file that holds fewer."

    let measure =
        Flags.repeated "--measure" "METRIC" "Adds a metric to the tables and the report, such as min_rate_outage."

    let own: Option list = [ vary; along; draws; measure ]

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

        let study =
            Flags.occurrences parsed [ vary.Name; along.Name ]
            |> List.fold addAxis (Experiment.ofScenario scenario)
            |> Experiment.draws count
            |> List.foldBack Experiment.measureText (List.rev metrics)
            |> Study.sweep

        flags.Run(session, parsed, own, scenario, study)

    {
        Name = "sweep"
        Description = "Runs a grid of scenarios, and writes results.csv and report.html."
        Arguments = [ common.Scenario ]
        Options = own @ common.Set :: flags.Options
        Examples =
            [
                "mfris sweep --vary power.total_dbm=10:5:40 --vary surface.scheme=mf-ris,star-ris --draws 20 --out out"
                "mfris sweep scenario.toml --vary system.elements=16,32,64 --draws 100 --out out --dry-run"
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
            "The draws at each point. Default: 8 for the main claims and 3 for the rest, or 100 with --full."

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
