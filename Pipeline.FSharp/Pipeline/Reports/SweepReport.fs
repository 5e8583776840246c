/// The report of one experiment.
module internal MfRisFunctional.SweepReport

/// Above this many curves a figure is a tangle.
let private mostCurves = 60L

/// Ratios and gains run along the last varied axis, against its first level.
let private baselineAxis (results: Results) = List.tryLast (Series.varying results)

/// The metrics that points are compared by, each with the ending of its figures' names. The plain names are the
/// objective's, or the first one's where it is varied, and scripts read their files.
let private compared (results: Results) =
    [
        "", (Results.objectives results).Head
        "-transmit-power", Results.lead results
    ]
    |> List.distinctBy (fun (_, metric) -> metric.Name)
    |> List.rev

let private curveFigures (results: Results) =
    [
        for metric in Results.drawn results do
            metric.Name.Replace('_', '-'), Figure.metric metric results
        "feasibility", Figure.feasibility results
        // The first of several schemes or methods is a baseline, while the first of several numbers is only a start.
        for index, _ in
            baselineAxis results
            |> Option.filter (snd >> Series.numbers >> Option.isNone)
            |> Option.toList do
            for ending, metric in compared results do
                "gains" + ending, Gains.figure metric (index, 0) results
        // A metric's name is the user's text, so it never becomes a file's name.
        for index, metric in List.indexed results.Experiment.Metrics do
            $"metric-{index + 1}", Figure.metric metric results

            if metric.Parts.IsSome && int64 results.Points.Length <= mostCurves then
                $"metric-{index + 1}-distribution", Figure.distribution metric results
    ]

let private heatMaps (results: Results) =
    [
        if
            (Series.varying results).Length = 2
            && Series.varying results |> List.forall (snd >> Series.numbers >> Option.isSome)
        then
            for ending, metric in compared results do
                "heat-map" + ending, Figure.heatMap metric results
    ]

let contents (results: Results) : Contents =
    let experiment, summary, ratios =
        results.Experiment, Results.summary results, Option.toList (SweepTables.ratios results)

    let along =
        Series.horizontal results
        |> Option.map (fun (_, axis) -> axis.Levels.Length)
        |> Option.defaultValue 1

    let curves = Grid.size experiment / int64 along

    let counting = $"{PointFigures.means results} {Results.counting results}"

    {
        Title =
            if experiment.Axes.IsEmpty then
                "One scenario"
            else
                "Sweep over " + Text.listed "and" (Grid.columns experiment)
        Opening =
            [
                Page.paragraph $"{results}."
                if curves > mostCurves then
                    Page.notice $"This grid has {curves} curves, which are too many to draw. summary.csv has the means."
            ]
        Galleries =
            [
                "Figures", (if curves > mostCurves then [] else curveFigures results) @ heatMaps results
            ]
        Closing =
            [
                Page.section "Summary" [ Page.paragraph counting; Page.table summary ]
                if List.exists (fun (trial: Trial) -> trial.IsRejected) results.Trials then
                    Page.section "Rejected designs" [ Page.table (Results.rejections results) ]
                for baseline, table in ratios do
                    let meaning =
                        "Each point's mean of the metric named, and for least power also its transmit power, "
                        + $"over that at {baseline}, with Fieller's 95%% interval from the paired draws."

                    Page.section "Paired ratios" [ Page.paragraph meaning; Page.table table ]
            ]
        Tables =
            [
                "results.csv", Results.table results
                "summary.csv", summary
                "ratios.csv", SweepTables.ratiosFile results
            ]
        Summary = SweepTables.brief results
    }

/// Puts a metric's figure with values from elsewhere first, in the place of its plain figure.
let withOverlay (overlay: Overlay) (results: Results) (contents: Contents) : Contents =
    let figure = PointFigures.overlaid overlay results
    let heading, figures = contents.Galleries.Head

    let plain, others =
        figures
        |> List.partition (fun (_, other) ->
            other.Data.Columns @ [ "published" ] = figure.Data.Columns
            && other.Title = figure.Title)

    let name = plain |> List.tryHead |> Option.fold (fun _ -> fst) "comparison"

    { contents with
        Galleries = (heading, (name, figure) :: others) :: contents.Galleries.Tail
    }
