namespace MfRisFunctional

open System.IO

/// Experiments together with the report that their results make: a sweep, or the paper's study.
[<NoEquality; NoComparison>]
type Study =
    internal
        {
            Origin: Origin
            Compose: Results list -> Contents
            Images: bool
            OwnStore: Store option
        }

/// What a run would compute.
[<Sealed>]
type Plan internal (points: int, designs: int, missing: int) =
    /// The grid points of all experiments.
    member _.Points: int = points

    /// The distinct designs that the study needs.
    member _.Designs: int = designs

    /// How many of them the store lacks, holds damaged, or holds as failures.
    member _.Missing: int = missing

    /// The counts, in one line.
    override _.ToString() : string =
        $"""{Text.plural points "point"}, {Text.plural designs "design"}: {Text.count (int64 (designs - missing))} in the store, {Text.count (int64 missing)} to compute"""

/// Plans, computes and reports studies. Each call names the output folder. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module Study =
    let private create
        (scenario: Scenario)
        (images: bool)
        (experiments: Experiment list, compose: Results list -> Contents)
        =
        let designs =
            experiments
            |> List.sumBy (fun experiment -> Grid.size experiment * int64 experiment.Draws)

        if designs > Limits.designs then
            Input.fail $"Points × draws is {Text.count designs} in all, above the limit of {Text.count Limits.designs}."

        {
            Origin =
                {
                    Command = None
                    Scenario = scenario
                    Experiments = experiments
                }
            Compose = compose
            Images = images
            OwnStore = None
        }

    /// One experiment, which writes `results.csv`, `summary.csv`, `ratios.csv`, figures and `report.html`.
    let sweep (experiment: Experiment) : Study =
        create experiment.Base.Scenario false ([ experiment ], List.head >> SweepReport.contents)

    /// The paper's study, which writes `claims.csv`, figures and `report.html`.
    let reproduce (reproduction: Reproduction) : Study =
        create reproduction.Scenario true (PaperReport.create reproduction)

    /// The command that the report names as its source.
    let command (text: string) (study: Study) : Study =
        { study with
            Origin =
                { study.Origin with
                    Command = Some text
                }
        }

    /// Whether figures are also written as SVG, PNG and PDF, which starts a browser. Unless told, only `reproduce` does.
    let images (wanted: bool) (study: Study) : Study = { study with Images = wanted }

    /// Keeps the designs here, rather than in `store` inside the output folder.
    let store (designs: Store) (study: Study) : Study = { study with OwnStore = Some designs }

    let internal storeOf (folder: string) (study: Study) : Store =
        defaultArg study.OwnStore (Store.inFolder (Path.Join(Files.absolute folder, "store")))

    /// Each experiment's points, and the distinct jobs in an order that depends on the study alone.
    let internal layOut (study: Study) : Point list list * Job array =
        let points = List.map Grid.points study.Origin.Experiments
        points, points |> Seq.concat |> Seq.collect _.Jobs |> Runner.distinct

    let private checkShard (index: int) (count: int) =
        if index < 0 || index >= count then
            Input.fail $"There is no shard {index} of {count}, counted from 0."

    let private shard (index: int) (count: int) (jobs: Job array) =
        [| for place in index..count .. jobs.Length - 1 -> jobs[place] |]

    /// Checks every point and counts what is missing. It writes nothing.
    let plan (options: RunOptions) (folder: string) (study: Study) : Plan =
        let points, jobs = layOut study
        let missing = Runner.missing (Runner.read options (storeOf folder study) jobs) jobs
        Plan(List.sumBy List.length points, jobs.Length, missing.Length)

    /// The shares, counted from 0, in which something is missing when the designs are dealt into this many.
    let unfinishedShards (options: RunOptions) (count: int) (folder: string) (study: Study) : int list =
        checkShard 0 count
        let _, jobs = layOut study
        let held = Runner.read options (storeOf folder study) jobs

        List.init (min count jobs.Length) id
        |> List.filter (fun index -> (Runner.missing held (shard index count jobs)).Length > 0)

    /// Computes what is missing of one share of the designs, counted from 0, and writes nothing but the store. The
    /// shares depend on the study alone, so they can run at any time and in any order. Gives how many were missing.
    let runShard (options: RunOptions) (index: int) (count: int) (folder: string) (study: Study) : int =
        checkShard index count

        layOut study
        |> snd
        |> shard index count
        |> Runner.complete options (storeOf folder study)
        |> snd

    let private write
        (options: RunOptions)
        (folder: string)
        (study: Study)
        (obtain: Store -> Job array -> Runner.Attempts * int)
        =
        let points, jobs = layOut study
        let full = Files.absolute folder

        let notes =
            jobs
            |> Seq.filter (fun job -> job.Draw = 0)
            |> Seq.collect (fun job -> Scenario.notes job.Setup.Scenario)
            |> Seq.distinct
            |> List.ofSeq

        List.iter options.Warn notes
        Files.guard "write to" folder (fun () -> Directory.CreateDirectory full |> ignore)
        let attempts, computed = obtain (storeOf folder study) jobs
        let failed = Runner.failures attempts jobs

        let contents =
            List.map2 (Results.assemble options attempts) study.Origin.Experiments points
            |> study.Compose

        let page, files =
            ReportPage.write options study.Images full study.Origin (Runner.describeFailures failed @ notes) contents

        Report(page, files, contents.Summary, List.collect snd contents.Galleries, jobs.Length, computed, failed.Length)

    /// Writes the outputs from the store alone. It fails, and says how many, if designs are missing.
    let report (options: RunOptions) (folder: string) (study: Study) : Report =
        write options folder study (fun store jobs ->
            match Runner.read options store jobs with
            | held when held.Count = jobs.Length -> held, 0
            | held ->
                Input.fail
                    $"The store lacks {jobs.Length - held.Count} of the {jobs.Length} designs. Run the study again: it computes only those.")

    /// Computes what is missing, and writes the outputs.
    let run (options: RunOptions) (folder: string) (study: Study) : Report =
        write options folder study (Runner.complete options)
