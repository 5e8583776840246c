/// A metric's mean over two varied keys, as colours.
module internal MfRisFunctional.HeatMap

/// Further keys give a panel for each of their values, and more than this many fill a page.
let private mostPanels = 6

/// More numbers than this touch each other along a panel, so only some are written.
let private mostNumbers = 9

/// The ruler for an axis, with numbers in ascending order, and the position of each level on it.
let private rulerOf (room: int) (axis: Axis) : Ruler * (int -> int) =
    let levels = [ 0 .. axis.Levels.Length - 1 ]

    match Series.numbers axis with
    | None ->
        let names = List.map (Labels.levelOf axis) levels
        Ruler.named (Labels.name axis.Columns.Head) names, id
    | Some values ->
        let sorted = List.sortBy (Array.get values) levels
        let stride = (levels.Length + room - 1) / room

        let name (place: int) (level: int) =
            if place % stride = 0 then
                Labels.number values[level]
            else
                ""

        Ruler.named (Labels.axisOf axis) (List.mapi name sorted), (fun level -> List.findIndex ((=) level) sorted)

let figure (shown: Metric) (results: Results) : Figure =
    match Series.ranked results with
    | []
    | [ _ ] -> Input.fail "A heat map needs two keys that are varied over several values each."
    | (across, xAxis) :: (up, yAxis) :: others ->
        let means =
            [
                for point, trials in results.Points -> point, (Metric.mean shown trials).Value
            ]

        let groups = List.groupBy (fst >> CurveStyles.placeOn others) means

        if groups.Length > mostPanels then
            Input.fail
                $"A heat map of this grid would have {groups.Length} panels, and may have {mostPanels}. Vary fewer keys."

        let sideBySide = groups.Length <= 2

        let x, column =
            rulerOf
                (if sideBySide then
                     mostNumbers / groups.Length
                 else
                     mostNumbers)
                xAxis

        let y, row = rulerOf mostNumbers yAxis
        let hasValue = snd >> System.Double.IsFinite

        let extent =
            Ruler.extent (List.map snd means) (Ruler.linear "")
            |> Option.defaultValue (0.0, 1.0)

        let panel (_, group: (Point * float) list) =
            let shades =
                [
                    for point, value in List.filter hasValue group ->
                        column point.Place[across], row point.Place[up], value
                ]

            { Panel.create x y [] with
                Heading = CurveStyles.nameOn others (fst group.Head)
                Tiles =
                    Some
                        {
                            Quantity = shown.Label
                            Extent = extent
                            Shades = shades
                        }
            }

        let caption =
            $"""Means of {Text.plural results.Experiment.Draws "paired draw"}; the data have the intervals. """
            + Metric.accounting shown results.Trials
            + (if List.forall hasValue means then
                   ""
               else
                   " A white tile has no value.")

        Figure(
            PointFigures.title (fst (Labels.splitUnit shown.Label)) [ across, xAxis; up, yAxis ],
            caption,
            (if sideBySide then Drawing.sideBySide else Drawing.stacked) (List.map panel groups)
            |> Drawing.withFootnotes (Rejections.ofMetric shown results),
            PointFigures.table shown.Name (Metric.mean shown) results
        )
