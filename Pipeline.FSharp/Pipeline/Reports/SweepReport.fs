/// The report of one experiment.
module internal MfRisFunctional.SweepReport

let private mostCurves = 60L

let private figures (results: Results) =
    let experiment = results.Experiment

    let forSumRate (trial: Trial) =
        Scenario.get Key.objective trial.Scenario = Objective.SumRate

    [
        "energy-efficiency", Figure.energyEfficiency results
        if results.Points |> List.exists (snd >> List.head >> forSumRate) then
            "sum-rate", Figure.metric Metric.sumRate results
        "feasibility", Figure.feasibility results
        // A metric's name is the user's text, so it never becomes a file's name.
        for index, metric in List.indexed experiment.Metrics do
            $"metric-{index + 1}", Figure.metric metric results
    ]

/// Ratios run along the last varied axis, against its first level.
let private ratios (results: Results) =
    [
        for index, axis in Option.toList (List.tryLast (Series.varying results)) do
            let baseline =
                List.map2 (fun column cell -> $"{column} = {Cell.exact cell}") axis.Columns axis.Levels[0].Cells

            String.concat ", " baseline, Results.ratiosAlong Metric.energyEfficiency index 0 results
    ]

let private noRatios = Table([ "pairs"; "ratio"; "ratio_lower"; "ratio_upper" ], [])

let private brief (results: Results) =
    let row (point: Point, trials: Trial list) =
        point.Cells
        @ [
            Cell.Text $"{Trials.withDesign trials}/{trials.Length}"
            Cell.Interval(Metric.mean Metric.energyEfficiency trials)
        ]

    Table(
        Grid.columns results.Experiment
        @ [ "feasible"; "energy_efficiency [95% interval], 0 without a design" ],
        List.map row results.Points
    )

let contents (results: Results) : Contents =
    let experiment, summary, ratios =
        results.Experiment, Results.summary results, ratios results

    let along =
        Series.horizontal results
        |> Option.map (fun (_, axis) -> axis.Levels.Length)
        |> Option.defaultValue 1

    let curves = Grid.size experiment / int64 along

    let counting =
        $"{PointFigures.means results} A draw without a design, for whatever reason, counts as zero in energy_efficiency "
        + "(bit/s/Hz/W) and sum_rate (bit/s/Hz). energy_efficiency_of_feasible leaves such draws out."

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
                    Page.notice
                        $"A figure of this grid would have {curves} curves, so none is drawn. summary.csv has the means."
            ]
        Galleries = [ "Figures", (if curves > mostCurves then [] else figures results) ]
        Closing =
            [
                Page.section "Summary" [ Page.paragraph counting; Page.table summary ]
                for baseline, table in ratios do
                    let meaning =
                        $"Each point's mean efficiency over that at {baseline}, with Fieller's 95%% interval from the paired draws."

                    Page.section "Paired ratios" [ Page.paragraph meaning; Page.table table ]
            ]
        Tables =
            [
                "results.csv", Results.table results
                "summary.csv", summary
                // It is written even without rows, so that an earlier sweep's does not stay behind.
                "ratios.csv", defaultArg (List.tryHead (List.map snd ratios)) noRatios
            ]
        Summary = brief results
    }
