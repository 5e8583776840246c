/// Lays a drawing out as a Plotly chart, at 150 pixels to the inch.
module internal MfRisFunctional.Plot

open Plotly.NET
open Plotly.NET.LayoutObjects
open Plotly.NET.StyleParam

[<Literal>]
let PixelsPerInch = 150.0

/// An IEEE column: 3.5 inches.
[<Literal>]
let Width = 525

/// A longer legend would leave no room for the plot. Hovering still names each curve.
[<Literal>]
let LongestLegend = 15

let private leftMargin, rightMargin, bottomMargin = 68, 10, 52
let private headingHeight, legendRowHeight = 24, 23
let private stackedHeight, stackedGap = 200, 62

/// A stacked panel's width over its height.
let stackedAspect: float =
    float (Width - leftMargin - rightMargin) / float stackedHeight

let private font (points: float) =
    Font.init (
        Family = FontFamily.Custom "'Times New Roman', 'Liberation Serif', Times, serif",
        Size = points * PixelsPerInch / 72.0,
        Color = Color.fromString "black"
    )

let private legendEntries (drawing: Drawing) =
    let named =
        drawing.Panels
        |> List.collect _.Curves
        |> List.filter (fun curve -> curve.Name <> "")
        |> List.distinctBy _.Name

    if named.Length <= LongestLegend then named else []

let private legendColumns (entries: Curve list) =
    let longest =
        entries
        |> List.fold (fun length curve -> max length (curve.Name.Replace("_", "")).Length) 0

    (Width - leftMargin - rightMargin) / (48 + 13 * longest / 2)
    |> min entries.Length
    |> max 1

let private topMargin (drawing: Drawing) =
    let entries = legendEntries drawing
    let rows = (entries.Length + legendColumns entries - 1) / legendColumns entries

    10
    + rows * legendRowHeight
    + (if drawing.Panels.Head.Heading = "" then
           6
       else
           headingHeight)

let private stackedStep (drawing: Drawing) =
    stackedHeight
    + stackedGap
    + (if drawing.Panels.Head.Heading = "" then
           0
       else
           headingHeight)

let private plotHeight (drawing: Drawing) =
    match drawing.Arrangement with
    | Arrangement.SideBySide -> 290
    | Arrangement.Stacked -> stackedHeight + (drawing.Panels.Length - 1) * stackedStep drawing

let height (drawing: Drawing) : int =
    topMargin drawing + plotHeight drawing + bottomMargin

/// The part of the plot area, across and up, that a panel takes.
let private domain (drawing: Drawing) (index: int) =
    match drawing.Arrangement with
    | Arrangement.SideBySide ->
        let gap = 0.035
        let step = (1.0 + gap) / float drawing.Panels.Length
        (float index * step, min 1.0 (float (index + 1) * step - gap)), (0.0, 1.0)
    | Arrangement.Stacked ->
        let share (pixels: int) =
            1.0 - float pixels / float (plotHeight drawing)

        let top = index * stackedStep drawing
        (0.0, 1.0), (share (top + stackedHeight), share top)

let private axis (ruler: Ruler) (other: LinearAxisId) (low: float, high: float) =
    let scaled =
        match ruler.Scale with
        | Scale.Linear -> LinearAxis.init ()
        // Plotly draws powers of ten a quarter larger than the font.
        | Scale.Logarithmic ->
            LinearAxis.init (
                AxisType = AxisType.Log,
                ExponentFormat = ExponentFormat.Power,
                DTick = 1,
                TickFont = font 6.0
            )
        | Scale.Ticked values -> LinearAxis.init (TickVals = values)
        | Scale.Between(lowest, highest) -> LinearAxis.init (Range = Range.MinMax(lowest, highest))
        | Scale.Named names ->
            LinearAxis.init (
                TickVals = [ 0 .. names.Length - 1 ],
                TickText = List.map Traces.plainText names,
                Range = Range.MinMax(-0.5, float names.Length - 0.5)
            )

    scaled
    |> LinearAxis.style (
        Title = Title.init (Text = Traces.plainText ruler.Label, Font = font 8.0, Standoff = 8),
        Anchor = other,
        Domain = Range.MinMax(low, high),
        ShowLine = true,
        LineColor = Color.fromString "black",
        Mirror = Mirror.Ticks,
        Ticks = TickOptions.Inside,
        TickLen = 4,
        GridColor = Color.fromString "#e8e8e8",
        ZeroLine = false
    )

let private withAxes (drawing: Drawing) (layout: Layout) (index: int, panel: Panel) =
    let number = index + 1
    let across, up = domain drawing index
    let shared = drawing.Arrangement = Arrangement.SideBySide
    let follows = shared && index > 0

    let x =
        axis (if shared then { panel.X with Label = "" } else panel.X) (LinearAxisId.Y number) across

    let y =
        axis (if follows then { panel.Y with Label = "" } else panel.Y) (LinearAxisId.X number) up

    // Plotly sets the labels of inward ticks right against the frame.
    let y = LinearAxis.style (TickSuffix = "\u2009") y

    let x, y =
        if follows then
            LinearAxis.style (Matches = LinearAxisId.X 1) x,
            LinearAxis.style (Matches = LinearAxisId.Y 1, ShowTickLabels = false) y
        else
            x, y

    layout
    |> Layout.setLinearAxis (SubPlotId.XAxis number, x)
    |> Layout.setLinearAxis (SubPlotId.YAxis number, y)

let private note (text: string) (x: float) (y: float) (shift: int) =
    Annotation.init (
        Text = Traces.plainText text,
        X = x,
        Y = y,
        XRef = "paper",
        YRef = "paper",
        XAnchor = XAnchorPosition.Center,
        YAnchor = YAnchorPosition.Bottom,
        YShift = shift,
        ShowArrow = false,
        Font = font 8.0
    )

let private annotations (drawing: Drawing) =
    [
        for index, panel in List.indexed drawing.Panels do
            let (left, right), (_, top) = domain drawing index

            if panel.Heading <> "" then
                note panel.Heading ((left + right) / 2.0) top 1

        if drawing.Arrangement = Arrangement.SideBySide then
            note drawing.Panels.Head.X.Label 0.5 0.0 (4 - bottomMargin)
    ]

let private layout (drawing: Drawing) =
    let legend =
        Legend.init (
            Orientation = Orientation.Horizontal,
            EntryWidthMode = EntryWidthMode.Fraction,
            EntryWidth = 0.99 / float (legendColumns (legendEntries drawing)),
            TraceOrder = TraceOrder.Normal,
            X = 0.0,
            Y = 1.0 + float (topMargin drawing - 1) / float (plotHeight drawing),
            YAnchor = YAnchorPosition.Top,
            BGColor = Color.fromString "rgba(0,0,0,0)"
        )

    let margin =
        Margin.init (
            Left = leftMargin,
            Right = rightMargin,
            Top = topMargin drawing,
            Bottom = bottomMargin,
            Autoexpand = false
        )

    let frame =
        Layout.init (
            Width = Width,
            Height = height drawing,
            Margin = margin,
            Font = font 7.5,
            PaperBGColor = Color.fromString "white",
            PlotBGColor = Color.fromString "white",
            ShowLegend = not (legendEntries drawing).IsEmpty,
            Annotations = annotations drawing
        )
        |> Layout.setLegend (SubPlotId.Legend 1, legend)

    drawing.Panels |> List.indexed |> List.fold (withAxes drawing) frame

let toChart (drawing: Drawing) : GenericChart =
    let entries = legendEntries drawing

    let inLegend (curve: Curve) =
        List.exists (LanguagePrimitives.PhysicalEquality curve) entries

    drawing.Panels
    |> List.mapi (fun index panel -> Traces.ofPanel (index + 1) inLegend panel)
    |> List.concat
    |> GenericChart.ofTraceObjects false
    |> GenericChart.setLayout (layout drawing)
    |> GenericChart.setDisplayOptions (DisplayOptions.init (PlotlyJSReference = PlotlyJSReference.Full))
