/// Turns a drawing into a Plotly chart.
module internal MfRisFunctional.Plot

open Plotly.NET
open Plotly.NET.LayoutObjects
open Plotly.NET.StyleParam

/// Between a legend and the frame of the panel in which it stands, in pixels.
let private inset = 8.0

let private headings (sheet: PanelPlacement.Sheet) =
    [
        for placed in sheet.Placed do
            let (left, right), (_, top) = PanelPlacement.domain sheet placed.Box

            if not placed.HeadingLines.IsEmpty then
                Annotation.init (
                    Text = Typesetting.markup placed.HeadingLines,
                    X = (left + right) / 2.0,
                    Y = top,
                    XRef = "paper",
                    YRef = "paper",
                    XAnchor = XAnchorPosition.Center,
                    YAnchor = YAnchorPosition.Bottom,
                    YShift = 1,
                    ShowArrow = false,
                    Font = Print.font Print.titleType
                )
    ]

let private footnotes (sheet: PanelPlacement.Sheet) =
    [
        if not sheet.FootnoteLines.IsEmpty then
            Annotation.init (
                Text = Typesetting.markup sheet.FootnoteLines,
                X = (2.0 - sheet.Area.Left) / sheet.Area.Across,
                Y = 1.0 - (float (snd sheet.Size) - sheet.Area.Top) / sheet.Area.Down,
                XRef = "paper",
                YRef = "paper",
                XAnchor = XAnchorPosition.Left,
                YAnchor = YAnchorPosition.Bottom,
                Align = AnnotationAlignment.Left,
                ShowArrow = false,
                Font = Print.font Print.smallType
            )
    ]

let private legend (place: LegendPlace) (sheet: PanelPlacement.Sheet) =
    let across, up = inset / sheet.Area.Across, inset / sheet.Area.Down

    let left, right =
        (across, XAnchorPosition.Left), (1.0 - across, XAnchorPosition.Right)

    let _, (lowest, _) = PanelPlacement.domain sheet (List.last sheet.Placed).Box

    let bottom, top =
        (lowest + up, YAnchorPosition.Bottom), (1.0 - up, YAnchorPosition.Top)

    let inside (x: float, xAnchor: XAnchorPosition) (y: float, yAnchor: YAnchorPosition) =
        Legend.init (
            TraceOrder = TraceOrder.Normal,
            ItemWidth = PanelPlacement.legendLine,
            X = x,
            XAnchor = xAnchor,
            Y = y,
            YAnchor = yAnchor,
            BGColor = Color.fromString "white",
            BorderColor = Color.fromString "#999999",
            BorderWidth = 0.8
        )

    match place with
    | LegendPlace.TopLeft -> inside left top
    | LegendPlace.TopRight -> inside right top
    | LegendPlace.BottomLeft -> inside left bottom
    | LegendPlace.BottomRight -> inside right bottom
    | LegendPlace.Above
    | LegendPlace.Hidden ->
        Legend.init (
            Orientation = Orientation.Horizontal,
            EntryWidthMode = EntryWidthMode.Fraction,
            EntryWidth = 0.98 / float sheet.LegendColumns,
            TraceOrder = TraceOrder.Normal,
            ItemWidth = PanelPlacement.legendLine,
            X = 0.0,
            Y = 1.0 + (sheet.Area.Top - 1.0) / sheet.Area.Down,
            YAnchor = YAnchorPosition.Top,
            BGColor = Color.fromString "rgba(0,0,0,0)"
        )

let private layout (drawing: Drawing) (sheet: PanelPlacement.Sheet) =
    let (width, height), area = sheet.Size, sheet.Area

    let margin =
        Margin.init (
            Left = area.Left,
            Right = float width - area.Left - area.Across,
            Top = area.Top,
            Bottom = float height - area.Top - area.Down,
            Autoexpand = false
        )

    Layout.init (
        Width = width,
        Height = height,
        Margin = margin,
        Font = Print.font Print.smallType,
        PaperBGColor = Color.fromString "white",
        PlotBGColor = Color.fromString "white",
        BarMode = BarMode.Overlay,
        ShowLegend = not (Drawing.legendEntries drawing).IsEmpty,
        Annotations = headings sheet @ footnotes sheet
    )
    |> Layout.setLegend (SubPlotId.Legend 1, legend drawing.LegendPlace sheet)
    |> PlotlyAxes.addTo drawing sheet

let private traces (drawing: Drawing) (sheet: PanelPlacement.Sheet) =
    let entries = Drawing.legendEntries drawing

    let legendName (index: int) (curve: Curve) =
        let isAmong = List.exists (LanguagePrimitives.PhysicalEquality curve)

        if isAmong entries && List.findIndex (_.Curves >> isAmong) drawing.Panels = index then
            Some(Typesetting.markup (Typesetting.wrap Print.smallType sheet.LegendRoom curve.Name))
        else
            None

    [
        for index, placed in List.indexed sheet.Placed do
            let withColourBar =
                drawing.Arrangement = Arrangement.Stacked || index = sheet.Placed.Length - 1

            for tiles in Option.toList placed.Panel.Tiles do
                PlotlyAxes.onPanel drawing index (TileTrace.create sheet withColourBar placed tiles)

            for trace in Traces.ofPanel (legendName index) placed.Panel do
                PlotlyAxes.onPanel drawing index trace
    ]

/// A new chart each time, since Plotly.NET changes charts in place.
let toChart (unframed: Drawing) : GenericChart =
    let drawing = Framing.frame unframed
    let sheet = PanelPlacement.layOut drawing

    let chart =
        traces drawing sheet @ PlotlyAxes.placeholders drawing
        |> GenericChart.ofTraceObjects false
        |> GenericChart.setLayout (layout drawing sheet)
        |> GenericChart.setDisplayOptions (DisplayOptions.init (PlotlyJSReference = PlotlyJSReference.Full))

    List.fold (|>) chart drawing.Touches

/// The width and the height in pixels, which the user's changes to the chart may have set.
let size (drawing: Drawing) : int * int =
    let width, height = (PanelPlacement.layOut (Framing.frame drawing)).Size

    if drawing.Touches.IsEmpty then
        width, height
    else
        let ownWidth, ownHeight = GenericChart.tryGetLayoutSize (toChart drawing)
        defaultArg ownWidth width, defaultArg ownHeight height
