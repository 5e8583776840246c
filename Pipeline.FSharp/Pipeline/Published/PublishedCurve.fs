namespace MfRisFunctional

open System.IO

/// Published means, to hold an experiment's results against.
[<Sealed>]
type PublishedCurve internal (path: string, text: string, notes: string list) =
    /// What was assumed in reading the file, such as the columns that play no part.
    member _.Notes: string list = notes

    member internal _.FileName: string = Path.GetFileName path

    member internal _.PointsOn(experiment: Experiment) : PublishedPoint list =
        fst (PublishedPoints.read path text experiment)

    /// The file's path.
    override _.ToString() : string = path

/// A published point beside our draws at the same point.
[<NoEquality; NoComparison>]
type internal ComparedPoint =
    {
        Published: PublishedPoint
        Cells: Cell list
        Ours: Estimate
        /// The draws that our mean leaves out, for want of a design.
        LeftOut: int
        Agreement: Agreement
    }

/// Checks results against a published curve. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module PublishedCurve =
    /// Far more than any figure has points for.
    let private mostBytes = 4_194_304

    /// Reads a CSV file with a column for each varied key, a column named like a metric, and perhaps that name with
    /// <c>_error</c> for the standard error. Every row must be a point of the experiment, which need not have run.
    let load (path: string) (experiment: Experiment) : PublishedCurve =
        let text = TextFile.read mostBytes path

        if text.Contains '\000' || text.StartsWith "PK\003\004" then
            Input.fail $"{path} is not a text file. Save the sheet as CSV."

        let _, notes = PublishedPoints.read path text experiment

        PublishedCurve(
            path,
            text,
            [
                yield! notes
                if experiment.Draws = 1 then
                    "One draw gives no interval, so the verdicts take our values as exact. Unless nothing is random, use more draws."
            ]
        )

    let internal compared (curve: PublishedCurve) (results: Results) : ComparedPoint list =
        let byPlace =
            Map [ for point, trials in results.Points -> point.Place, (point.Cells, trials) ]

        [
            for published in curve.PointsOn results.Experiment do
                let cells, trials = byPlace[published.Place]
                let ours = Metric.mean published.Metric trials

                {
                    Published = published
                    Cells = cells
                    Ours = ours
                    LeftOut = trials.Length - (List.choose (Metric.counted published.Metric) trials).Length
                    Agreement = Agreement.judge published ours
                }
        ]

    let internal tableOf (points: ComparedPoint list) (results: Results) : Table =
        let row (point: ComparedPoint) =
            point.Cells
            @ [
                Cell.Text point.Published.Metric.Name
                Cell.Number point.Published.Mean
                Cell.Interval point.Ours
                Cell.Text(Agreement.name point.Agreement)
            ]

        Table(Grid.columns results.Experiment @ [ "metric"; "published"; "ours"; "verdict" ], List.map row points)

    /// A row for each published point, in the file's order, as in <c>comparison.csv</c>. The verdict is <c>agrees</c>,
    /// or <c>better</c> or <c>worse</c> where our mean differs at 95%, counting both errors.
    let compare (curve: PublishedCurve) (results: Results) : Table =
        tableOf (compared curve results) results

    let internal overlays (points: ComparedPoint list) : Overlay list =
        [
            for _, same in points |> List.map _.Published |> List.groupBy _.Metric.Name ->
                {
                    Name = "Published"
                    Metric = same.Head.Metric
                    Points = [ for point in same -> point.Place, Agreement.published point ]
                }
        ]

    /// Our curves, with the published points and their 95% intervals. Several metrics get a panel each.
    let figure (curve: PublishedCurve) (results: Results) : Figure =
        match
            [
                for overlay in overlays (compared curve results) -> PointFigures.overlaid overlay results
            ]
        with
        | [ only ] -> only
        | several -> Figure.stack "Ours and the published values" several
