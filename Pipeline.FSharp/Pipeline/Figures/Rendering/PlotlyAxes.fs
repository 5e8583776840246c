/// A drawing's rulers as Plotly axes.
module internal MfRisFunctional.PlotlyAxes

open Plotly.NET
open Plotly.NET.LayoutObjects
open Plotly.NET.StyleParam

/// Panels side by side have one horizontal title. It belongs to a first axis that spans them and that theirs follow,
/// so that Plotly.NET's `Chart.withXAxisStyle` finds the title, and sets the range of all.
let private hasSpanningAxis (drawing: Drawing) =
    drawing.Arrangement = Arrangement.SideBySide && drawing.Panels.Length > 1

/// The numbers of the horizontal and the vertical axis of a panel, which is counted from 0.
let private numbers (drawing: Drawing) (index: int) =
    (if hasSpanningAxis drawing then index + 2 else index + 1), index + 1

let private anchored (x: int, y: int) (trace: Trace2D) : Trace =
    Trace2DStyle.SetAxisAnchor (X = LinearAxisId.X x, Y = LinearAxisId.Y y) trace

let onPanel (drawing: Drawing) (index: int) (trace: Trace2D) : Trace = anchored (numbers drawing index) trace

/// Plotly draws only the axes that a trace uses.
let placeholders (drawing: Drawing) : Trace list =
    [
        if hasSpanningAxis drawing then
            anchored (1, drawing.Panels.Length + 1) (Trace2D.initScatter id)
        for index, panel in List.indexed drawing.Panels do
            if panel.Curves.IsEmpty then
                onPanel drawing index (Trace2D.initScatter id)
    ]

let private scaled (ruler: Ruler) (other: LinearAxisId) (low: float, high: float) =
    let isLogarithmic = ruler.Scale = Scale.Logarithmic
    let position = if isLogarithmic then log10 else id

    LinearAxis.init (
        AxisType = (if isLogarithmic then AxisType.Log else AxisType.Linear),
        ?Range =
            (Ruler.extent [] ruler
             |> Option.map (fun (first, last) -> Range.MinMax(position first, position last))),
        Anchor = other,
        Domain = Range.MinMax(low, high),
        ZeroLine = false
    )

let private titled (lines: Glyph list list) (standoff: float option) (axis: LinearAxis) =
    let title =
        Title.init (
            Text = Typesetting.markup lines,
            Font = Print.font Print.titleType,
            ?Standoff = Option.map int standoff
        )

    LinearAxis.style (Title = title) axis

/// Plotly sets the labels of inward ticks right against the frame, so those of a vertical axis end in a thin space.
let private framed (suffix: string) (panel: Panel) (ticks: Ticks.Choice) (axis: LinearAxis) =
    let marks = Some ticks.Marks |> Option.filter (List.isEmpty >> not)

    axis
    |> LinearAxis.style (
        ?TickVals = (marks |> Option.map (fun all -> Seq.ofList [ for value, _ in all -> value ])),
        ?TickText =
            (marks
             |> Option.map (fun all -> Seq.ofList [ for _, lines in all -> Typesetting.markup lines + suffix ])),
        TickAngle = (if ticks.Slanted then -Ticks.slant else 0),
        TickSuffix = suffix,
        ExponentFormat = ExponentFormat.Power,
        ShowLine = true,
        LineColor = Color.fromString "black",
        Mirror = Mirror.Ticks,
        Ticks = TickOptions.Inside,
        TickLen = (if panel.Tiles.IsSome then 0 else 4),
        ShowGrid = panel.Tiles.IsNone,
        GridColor = Color.fromString "#e8e8e8"
    )

let private withPanel
    (drawing: Drawing)
    (sheet: PanelPlacement.Sheet)
    (layout: Layout)
    (index: int, placed: PanelPlacement.Placed)
    =
    let xNumber, yNumber = numbers drawing index
    let across, up = PanelPlacement.domain sheet placed.Box
    let panel = placed.Panel

    let x =
        scaled panel.X (LinearAxisId.Y yNumber) across |> framed "" panel placed.XTicks

    let y =
        scaled panel.Y (LinearAxisId.X xNumber) up
        |> framed "\u2009" panel placed.YTicks

    let x =
        if hasSpanningAxis drawing then
            LinearAxis.style (Matches = LinearAxisId.X 1) x
        else
            titled placed.XTitle (Some PanelPlacement.standoff) x

    let y =
        if hasSpanningAxis drawing && index > 0 then
            LinearAxis.style (Matches = LinearAxisId.Y 1, ShowTickLabels = false) y
        else
            titled placed.YTitle (Some PanelPlacement.standoff) y

    layout
    |> Layout.setLinearAxis (SubPlotId.XAxis xNumber, x)
    |> Layout.setLinearAxis (SubPlotId.YAxis yNumber, y)

let private withSpanningAxis (sheet: PanelPlacement.Sheet) (layout: Layout) =
    let first, unseen = sheet.Placed.Head, sheet.Placed.Length + 1

    let x =
        scaled first.Panel.X (LinearAxisId.Y unseen) (0.0, 1.0)
        |> LinearAxis.style (ShowTickLabels = false, ShowGrid = false)
        // Plotly measures a standoff from the tick labels, and without any would put the title at the page's top.
        |> titled first.XTitle None

    layout
    |> Layout.setLinearAxis (SubPlotId.XAxis 1, x)
    |> Layout.setLinearAxis (SubPlotId.YAxis unseen, LinearAxis.init (Visible = false, Anchor = LinearAxisId.X 1))

let addTo (drawing: Drawing) (sheet: PanelPlacement.Sheet) (layout: Layout) : Layout =
    let start =
        if hasSpanningAxis drawing then
            withSpanningAxis sheet layout
        else
            layout

    List.fold (withPanel drawing sheet) start (List.indexed sheet.Placed)
