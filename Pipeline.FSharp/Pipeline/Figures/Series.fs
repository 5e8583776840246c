/// Sorts an experiment's points into panels and curves.
module internal MfRisFunctional.Series

type Sample = Point * Trial list

/// The axes with more than one level, each with its index.
let varying (results: Results) : (int * Axis) list =
    List.indexed results.Experiment.Axes
    |> List.filter (fun (_, axis) -> axis.Levels.Length > 1)

let private has (key: Key) (_: int, axis: Axis) = List.contains key.Name axis.Columns

let private nameOn (axes: (int * Axis) list) (point: Point) =
    String.concat
        ", "
        [
            for index, axis in axes -> Labels.level axis.Columns axis.Levels[point.Place[index]].Cells
        ]

let private placeOn (axes: (int * Axis) list) (point: Point) =
    axes
    |> List.fold (fun place (index, axis) -> place * axis.Levels.Length + point.Place[index]) 0

let private lookOf (axes: (int * Axis) list) (point: Point) =
    let ofScheme =
        Look.ofScheme (Scenario.get Key.scheme point.Jobs.Head.Setup.Scenario)

    match List.partition (fun (_, axis: Axis) -> axis.Columns = [ Key.scheme.Name ]) axes with
    | _, [] -> ofScheme
    | [], [ only ] -> Look.nth (placeOn [ only ] point)
    | [], first :: rest ->
        { Look.nth (placeOn [ first ] point) with
            Dash = Look.dash (placeOn rest point)
        }
    | _, others ->
        { ofScheme with
            Dash = Look.dash (placeOn others point)
        }

/// A curve for each combination of the axes' levels, through the samples that `trace` makes of its points.
let curves
    (axes: (int * Axis) list)
    (stroke: Stroke)
    (trace: Sample list -> (float * Estimate) list)
    (samples: Sample list)
    : Curve list =
    [
        for _, group in List.groupBy (fst >> placeOn axes) samples do
            let first = fst group.Head

            {
                Name = nameOn axes first
                Look = lookOf axes first
                Stroke = stroke
                Samples = trace group
            }
    ]

/// Error models get a panel each, if there is something else for the curves to tell apart.
let private panels
    (axes: (int * Axis) list)
    (x: Ruler)
    (y: Ruler)
    (draw: (int * Axis) list -> Sample list -> Curve list)
    (samples: Sample list)
    : Drawing =
    let across, within =
        match List.partition (fun entry -> has Key.errorModel entry && (snd entry).Levels.Length <= 3) axes with
        | _, [] -> [], axes
        | split -> split

    {
        Arrangement = Arrangement.SideBySide
        Panels =
            [
                for _, group in List.groupBy (fst >> placeOn across) samples ->
                    {
                        Heading = nameOn across (fst group.Head)
                        X = x
                        Y = y
                        Curves = draw within group
                    }
            ]
    }

let private numbers (axis: Axis) =
    let values =
        axis.Levels |> Array.choose (fun level -> Cell.tryNumber level.Cells.Head)

    if values.Length = axis.Levels.Length then
        Some values
    else
        None

/// The horizontal axis: the first one with numbers, else the first. Schemes come last, since they have styles as curves.
let horizontal (results: Results) : (int * Axis) option =
    varying results
    |> List.sortBy (fun entry -> (numbers (snd entry)).IsNone, has Key.scheme entry)
    |> List.tryHead

let private rulerOf (axis: Axis) =
    let label = Labels.axis axis.Columns.Head

    match numbers axis with
    | Some values when Array.min values > 0.0 && Array.max values >= 50.0 * Array.min values ->
        {
            Label = label
            Scale = Scale.Logarithmic
        },
        values,
        Stroke.Marked
    | Some values when values.Length <= 6 ->
        {
            Label = label
            Scale = Scale.Ticked(List.ofArray values)
        },
        values,
        Stroke.Marked
    | Some values -> Ruler.linear label, values, Stroke.through values.Length
    | None ->
        let names = [ for level in axis.Levels -> Labels.level axis.Columns level.Cells ]

        {
            Label = label
            Scale = Scale.Named names
        },
        Array.init names.Length float,
        Stroke.Markers

/// One estimate for each point, against the horizontal axis.
let against (y: Ruler) (estimate: Trial list -> Estimate) (results: Results) : Drawing =
    let x, position, stroke, others =
        match horizontal results with
        | None ->
            {
                Label = ""
                Scale = Scale.Named [ "" ]
            },
            (fun _ -> 0.0),
            Stroke.Markers,
            []
        | Some(index, axis) ->
            let ruler, positions, stroke = rulerOf axis

            ruler,
            (fun (point: Point) -> positions[point.Place[index]]),
            stroke,
            List.filter (fst >> (<>) index) (varying results)

    let trace (samples: Sample list) =
        List.sortBy fst [ for point, trials in samples -> position point, estimate trials ]

    // Markers at the same name stand a little apart, so that their bars do not hide each other.
    let spread (all: Curve list) =
        let step =
            if stroke = Stroke.Markers then
                min 0.15 (0.7 / float all.Length)
            else
                0.0

        all
        |> List.mapi (fun index curve ->
            let shift = step * (float index - float (all.Length - 1) / 2.0)

            { curve with
                Samples = [ for at, value in curve.Samples -> at + shift, value ]
            })

    panels others x y (fun axes -> curves axes stroke trace >> spread) results.Points
