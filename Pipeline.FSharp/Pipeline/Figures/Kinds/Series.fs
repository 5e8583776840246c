/// Sorts an experiment's points into panels and curves.
module internal MfRisFunctional.Series

open MfRisFunctional.CurveStyles

type Sample = Point * Trial list

/// The axes with more than one level, each with its index.
let varying (results: Results) : (int * Axis) list =
    List.indexed results.Experiment.Axes
    |> List.filter (fun (_, axis) -> axis.Levels.Length > 1)

/// A curve for each combination of the axes' levels, through the samples that `trace` makes of its points.
let curves
    (axes: (int * Axis) list)
    (stroke: Stroke)
    (trace: (Point * 'T) list -> (float * Estimate) list)
    (samples: (Point * 'T) list)
    : Curve list =
    let styleOf = stylesOf axes (List.map fst samples)

    [
        for _, group in List.groupBy (fst >> placeOn axes) samples do
            let first = fst group.Head
            Curve.create (nameOn axes first) (styleOf first) stroke (trace group)
    ]

/// Error models get a panel each, if there is something else for the curves to tell apart. `curvesOf` is given the axes
/// that remain, and a panel's samples.
let private inPanels
    (axes: (int * Axis) list)
    (x: Ruler, y: Ruler)
    (curvesOf: (int * Axis) list -> (Point * 'T) list -> Curve list)
    (samples: (Point * 'T) list)
    : Drawing =
    let across, within =
        match List.partition (fun entry -> has Key.errorModel entry && (snd entry).Levels.Length <= 3) axes with
        | _, [] -> [], axes
        | split -> split

    Drawing.sideBySide
        [
            for _, group in List.groupBy (fst >> placeOn across) samples ->
                Panel.create x y (curvesOf within group)
                |> Panel.headed (nameOn across (fst group.Head))
        ]

/// As `curves`, but error models get a panel each.
let panels
    (axes: (int * Axis) list)
    (rulers: Ruler * Ruler)
    (stroke: Stroke)
    (trace: (Point * 'T) list -> (float * Estimate) list)
    (samples: (Point * 'T) list)
    : Drawing =
    inPanels axes rulers (fun within -> curves within stroke trace) samples

/// An axis' values, if they lie on a line. Zero phase bits stand for continuous phases, which do not.
let numbers (axis: Axis) : float array option =
    let values =
        axis.Levels |> Array.choose (fun level -> Cell.tryNumber level.Cells.Head)

    if
        values.Length = axis.Levels.Length
        && not (axis.Columns.Head = Key.phaseBits.Name && Array.contains 0.0 values)
    then
        Some values
    else
        None

/// The varied axes, the fittest for a ruler first: those with numbers. Schemes and methods come last, since they have
/// styles as curves.
let ranked (results: Results) : (int * Axis) list =
    varying results
    |> List.sortBy (fun entry -> (numbers (snd entry)).IsNone, has Key.scheme entry, has Key.method entry)

let horizontal (results: Results) : (int * Axis) option = List.tryHead (ranked results)

/// Positive values that span this factor get a logarithmic ruler.
let private logarithmicSpan = 50.0

/// Up to this many values get a tick each.
let private mostTicks = 6

/// The ruler for some of an axis' levels, each level's position on it, and how curves are drawn along it.
let private rulerOf (axis: Axis) (levels: int list) =
    match numbers axis with
    | Some all ->
        let values = [ for level in levels -> all[level] ]

        let scale =
            if List.min values > 0.0 && List.max values >= logarithmicSpan * List.min values then
                Scale.Logarithmic
            elif values.Length <= mostTicks then
                Scale.Ticked values
            else
                Scale.Linear

        Ruler.create scale (Labels.axisOf axis), Array.get all, Stroke.through values.Length
    | None ->
        let names = List.map (Labels.levelOf axis) levels

        Ruler.named (Labels.name axis.Columns.Head) names,
        (fun level -> float (List.findIndex ((=) level) levels)),
        Stroke.Markers

/// An estimate for some or all points, against the horizontal axis. Values from elsewhere, each at a point's place, stand
/// beside that point's curve as markers of this name.
let againstWith
    (name: string, outside: (int list * Estimate) list)
    (y: Ruler)
    (results: Results)
    (estimates: (Point * Estimate) list)
    : Drawing =
    let x, position, stroke, others =
        match horizontal results with
        | None -> Ruler.named "" [ "" ], (fun _ -> 0.0), Stroke.Markers, []
        | Some(index, axis) ->
            let ruler, position, stroke =
                rulerOf axis (List.distinct [ for point, _ in estimates -> point.Place[index] ])

            ruler,
            (fun (point: Point) -> position point.Place[index]),
            stroke,
            List.filter (fst >> (<>) index) (varying results)

    let trace (samples: (Point * Estimate) list) =
        List.sortBy fst [ for point, estimate in samples -> position point, estimate ]

    let byPlace = Map(List.groupBy fst outside)

    let outsideAt (samples: (Point * Estimate) list) =
        [
            for point, _ in samples do
                for _, value in defaultArg (byPlace.TryFind point.Place) [] -> point, value
        ]

    let curvesOf (within: (int * Axis) list) (samples: (Point * Estimate) list) =
        let compared =
            outsideAt estimates |> List.map (fst >> nameOn within) |> List.distinct

        let marked (curve: Curve) =
            if compared.Length = 1 then
                { curve with
                    Name = name
                    Style = LineStyle.outside 0
                }
            else
                { curve with
                    Name = $"{name}, {curve.Name}"
                    Style =
                        { LineStyle.outside (List.findIndex ((=) curve.Name) compared) with
                            Colour = curve.Style.Colour
                        }
                }

        [
            for curve in curves within stroke trace samples do
                if curve.Name = "" && not outside.IsEmpty then
                    { curve with Name = "Ours" }
                else
                    curve
            yield! List.map marked (curves within Stroke.Markers trace (outsideAt samples))
        ]

    inPanels others (x, y) curvesOf estimates

/// An estimate for some or all points, against the horizontal axis.
let against (y: Ruler) (results: Results) (estimates: (Point * Estimate) list) : Drawing =
    againstWith ("", []) y results estimates
