namespace MfRisFunctional

[<RequireQualifiedAccess>]
type internal Scale =
    | Linear
    | Logarithmic
    /// Linear, with a tick at each of these values if there is room.
    | Ticked of float list
    /// Whole positions from 0, each with a name.
    | Named of string list

/// An axis of a panel. Without limits it fits the curves.
type internal Ruler =
    {
        Label: string
        Scale: Scale
        Limits: (float * float) option
    }

[<RequireQualifiedAccess>]
type internal Stroke =
    /// A line through markers, with a band for the intervals.
    | Marked
    /// The same for dense samples, where only a few carry a marker.
    | Dense
    /// A staircase, with a few markers.
    | Steps
    /// Markers alone, with bars for the intervals.
    | Markers
    /// A thin line that is not data.
    | Guide

/// The legend leaves out a curve without a name.
type internal Curve =
    {
        Name: string
        Style: LineStyle
        Stroke: Stroke
        Samples: (float * Estimate) list
    }

/// A heat map's values, each at its positions on the two named rulers.
type internal Tiles =
    {
        Quantity: string
        Extent: float * float
        Shades: (int * int * float) list
    }

type internal Panel =
    {
        Heading: string
        X: Ruler
        Y: Ruler
        Curves: Curve list
        Tiles: Tiles option
        ShowsIntervals: bool
        /// Whether the intervals along a line are bars, and not a band.
        HasBars: bool
    }

[<RequireQualifiedAccess>]
module internal Stroke =
    /// More markers than this touch each other at a column's width.
    let private mostMarkers = 25

    let through (samples: int) : Stroke =
        if samples > mostMarkers then
            Stroke.Dense
        else
            Stroke.Marked

[<RequireQualifiedAccess>]
module internal Ruler =
    let create (scale: Scale) (label: string) : Ruler =
        {
            Label = label
            Scale = scale
            Limits = None
        }

    let linear (label: string) : Ruler = create Scale.Linear label

    let logarithmic (label: string) : Ruler = create Scale.Logarithmic label

    let named (label: string) (names: string list) : Ruler = create (Scale.Named names) label

    let between (lowest: float) (highest: float) (ruler: Ruler) : Ruler =
        { ruler with
            Limits = Some(lowest, highest)
        }

    let names (ruler: Ruler) : string list option =
        match ruler.Scale with
        | Scale.Named names -> Some names
        | Scale.Linear
        | Scale.Logarithmic
        | Scale.Ticked _ -> None

    /// Whether a value lies infinitely far along the ruler.
    let isBeyond (ruler: Ruler) (value: float) : bool =
        System.Double.IsInfinity value
        || (ruler.Scale = Scale.Logarithmic && value <= 0.0)

    /// What the ruler must show of these values, if there is anything.
    let extent (values: float list) (ruler: Ruler) : (float * float) option =
        let shown =
            values
            |> List.filter (fun value ->
                System.Double.IsFinite value
                && (value > 0.0 || ruler.Scale <> Scale.Logarithmic))

        match names ruler with
        | Some all -> Some(-0.5, float all.Length - 0.5)
        | None when ruler.Limits.IsSome || shown.IsEmpty -> ruler.Limits
        | None -> Some(List.min shown, List.max shown)

[<RequireQualifiedAccess>]
module internal Curve =
    let create (name: string) (style: LineStyle) (stroke: Stroke) (samples: (float * Estimate) list) : Curve =
        {
            Name = name
            Style = style
            Stroke = stroke
            Samples = samples
        }

    let exact (name: string) (style: LineStyle) (stroke: Stroke) (points: (float * float) list) : Curve =
        create name style stroke [ for x, y in points -> x, Estimate.point y ]

    let guide (points: (float * float) list) : Curve =
        exact "" LineStyle.guide Stroke.Guide points

[<RequireQualifiedAccess>]
module internal Panel =
    let create (x: Ruler) (y: Ruler) (curves: Curve list) : Panel =
        {
            Heading = ""
            X = x
            Y = y
            Curves = curves
            Tiles = None
            ShowsIntervals = true
            HasBars = false
        }

    let headed (heading: string) (panel: Panel) : Panel = { panel with Heading = heading }

    let xs (panel: Panel) : float list =
        panel.Curves |> List.collect _.Samples |> List.map fst

    let ys (panel: Panel) : float list =
        [
            for _, y in List.collect _.Samples panel.Curves do
                y.Value

                if panel.ShowsIntervals then
                    yield! [ y.Lower; y.Upper ]
        ]

    /// Adds a level line across the curves, with a band if the level has an interval. One with a name is in the legend,
    /// and one without is a faint guide.
    let withTarget (name: string) (level: Estimate) (panel: Panel) : Panel =
        let left, right =
            match Ruler.extent (xs panel) panel.X with
            | Some(left, right) when left < right -> left, right
            | Some(only, _) when only <> 0.0 -> 0.5 * only, 1.5 * only
            | Some _
            | None -> -0.5, 0.5

        let earlier =
            panel.Curves
            |> List.filter (fun curve -> curve.Stroke = Stroke.Guide && curve.Name <> "")

        let style =
            if name = "" then
                LineStyle.guide
            else
                LineStyle.reference earlier.Length

        { panel with
            Curves =
                panel.Curves
                @ [ Curve.create name style Stroke.Guide [ left, level; right, level ] ]
        }

    let withReference (name: string) (value: float) (panel: Panel) : Panel =
        withTarget name (Estimate.point value) panel
