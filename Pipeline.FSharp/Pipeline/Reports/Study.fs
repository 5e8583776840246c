namespace MfRisFunctional

open System.IO

/// Experiments together with the report that their results make: a sweep, or the paper's study.
[<NoEquality; NoComparison>]
type Study =
    internal
        {
            Origin: Origin
            Compose: Results list -> Contents
            /// The scenarios whose notes the user should see, given those of all points.
            Noted: Scenario seq -> Scenario seq
            /// What the user should know of an experiment's results.
            Remarks: Results -> string list
            /// What the report says already, and the console should say too.
            Findings: Results -> string list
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
            Noted = id
            Remarks = Remarks.on
            Findings = fun _ -> []
            Images = images
            OwnStore = None
        }

    /// One experiment, which writes `results.csv`, `summary.csv`, `ratios.csv`, figures and `report.html`.
    let sweep (experiment: Experiment) : Study =
        create experiment.Base.Scenario false ([ experiment ], List.head >> SweepReport.contents)

    /// A sweep that also shows a published curve in its figures, and writes `comparison.csv` with a verdict for each
    /// of its points.
    let sweepAgainst (curve: PublishedCurve) (experiment: Experiment) : Study =
        curve.PointsOn experiment |> ignore

        { sweep experiment with
            Compose =
                List.head
                >> fun results -> PublishedReport.addTo curve results (SweepReport.contents results)
            Findings = PublishedReport.remarks curve
        }

    /// The paper's study, which writes `claims.csv`, `sensitivity.csv`, figures and `report.html`.
    let reproduce (reproduction: Reproduction) : Study =
        // The user can act only on notes about their own scenario, not on those about the points that the study adds.
        { create reproduction.Scenario true (PaperReport.create reproduction) with
            Noted = fun _ -> Seq.singleton reproduction.Scenario
            Remarks = fun _ -> []
        }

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

    /// Every point, checked, in an order that depends on the study alone.
    let internal schedule (options: RunOptions) (study: Study) : Schedule =
        let all =
            study.Origin.Experiments
            |> List.map (Grid.sites options)
            |> Array.concat
            |> Schedule.create options

        for experiment in study.Origin.Experiments do
            Results.check experiment all

        all

    let private checkShard (index: int) (count: int) =
        if index < 0 || index >= count then
            Input.fail $"There is no shard {index} of {count}, counted from 0."

    /// Checks every point and counts what is missing. It writes nothing.
    let plan (options: RunOptions) (folder: string) (study: Study) : Plan =
        let all = schedule options study
        let survey = Survey.take options (storeOf folder study) Survey.everything all
        Plan(all.Sites.Length, survey.Designs, survey.Missing)

    /// The shares, counted from 0, in which something is missing when the designs are dealt into this many.
    let unfinishedShards (options: RunOptions) (count: int) (folder: string) (study: Study) : int list =
        checkShard 0 count
        Survey.unfinishedShares options (storeOf folder study) count (schedule options study)

    /// Computes what is missing of one share of the designs, counted from 0, and writes nothing but the store. The
    /// shares depend on the study alone, so they can run at any time and in any order. Gives how many were missing.
    let runShard (options: RunOptions) (index: int) (count: int) (folder: string) (study: Study) : int =
        checkShard index count
        (Runner.runShare options (storeOf folder study) (index, count) (schedule options study)).Computed

    let private notesOn (options: RunOptions) (study: Study) (sites: Site array) : string list =
        sites
        |> Seq.distinctBy _.Fingerprint
        |> Seq.map _.Setup.Scenario
        |> study.Noted
        |> Array.ofSeq
        |> Workers.stage options "points read for notes" Scenario.notes
        |> Seq.concat
        |> Seq.distinct
        |> List.ofSeq

    /// Every file that a report may write.
    let private fileNames (contents: Contents) : string list =
        [
            "report.html"
            yield! List.map fst contents.Tables
            for name, _ in List.collect snd contents.Galleries do
                for ending in ".csv" :: Images.extensions do
                    $"figures/{name}{ending}"
        ]

    let private write
        (options: RunOptions)
        (folder: string)
        (study: Study)
        (obtain: Store -> Schedule -> Runner.Run * Runner.Settled list array)
        =
        let all = schedule options study
        let full = Files.absolute folder
        let notes = notesOn options study all.Sites
        List.iter options.Warn notes
        Files.guard "write to" folder (fun () -> Directory.CreateDirectory full |> ignore)
        let ran, settled = obtain (storeOf folder study) all

        let assemble (first: int) (experiment: Experiment) =
            let last = first + int (Grid.size experiment) - 1
            Results.assemble options experiment all.Sites[first..last] settled[first..last], last + 1

        let results, _ = List.mapFold assemble 0 study.Origin.Experiments
        let remarks = List.collect study.Remarks results
        List.iter options.Warn (remarks @ List.collect study.Findings results)
        let contents = study.Compose results

        let page, files =
            OutputFolder.write options.Warn full (fileNames contents) (fun () ->
                ReportPage.write options study.Images full study.Origin (ran.Notices @ remarks @ notes) contents)

        Report(
            page,
            files,
            contents.Summary,
            List.collect snd contents.Galleries,
            ran.Designs,
            ran.Computed,
            ran.Failed
        )

    /// Writes the outputs from the store alone. It fails, and says how many, if designs are missing.
    let report (options: RunOptions) (folder: string) (study: Study) : Report =
        write options folder study (Runner.collect options)

    /// Computes what is missing, and writes the outputs.
    let run (options: RunOptions) (folder: string) (study: Study) : Report =
        write options folder study (Runner.run options)
