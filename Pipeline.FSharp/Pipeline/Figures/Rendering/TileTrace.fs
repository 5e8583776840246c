/// A heat map's tiles as a Plotly trace. They are bars, since Plotly's own heat map is a bitmap even in a PDF.
module internal MfRisFunctional.TileTrace

open Plotly.NET
open Plotly.NET.StyleParam
open Plotly.NET.TraceObjects

/// Every value with as many decimals as give the largest three digits.
let private written (tiles: Tiles) (value: float) =
    let largest = max (abs (fst tiles.Extent)) (abs (snd tiles.Extent))

    let text =
        if largest >= 0.01 && largest < 1e5 then
            Text.format $"F{max 0 (2 - int (floor (log10 largest)))}" value
        else
            Text.significant 2 value

    text.Replace('-', '−')

let private colourBar (sheet: PanelPlacement.Sheet) (box: PanelPlacement.Box) (tiles: Tiles) =
    let (_, right), (bottom, top) = PanelPlacement.domain sheet box
    let title = Typesetting.wrap Print.titleType (box.Down + 30.0) tiles.Quantity

    ColorBar.init (
        Title = Title.init (Text = Typesetting.markup title, Font = Print.font Print.titleType, Side = Side.Right),
        X = right,
        XPad = 8,
        Y = (bottom + top) / 2.0,
        YPad = 0,
        Len = top - bottom,
        Thickness = 12.0,
        ExponentFormat = ExponentFormat.Power,
        OutlineColor = Color.fromString "black"
    )

/// The values are written into the tiles where all of them fit.
let create
    (sheet: PanelPlacement.Sheet)
    (withColourBar: bool)
    (placed: PanelPlacement.Placed)
    (tiles: Tiles)
    : Trace2D =
    let count (ruler: Ruler) =
        float (defaultArg (Ruler.names ruler) [ "" ]).Length

    let values = [ for _, _, value in tiles.Shades -> value ]
    let texts = List.map (written tiles) values

    let fit =
        Typesetting.width Print.smallType (List.map Typesetting.parse texts) + 4.0
        <= placed.Box.Across / count placed.Panel.X
        && Print.lineHeight Print.smallType <= placed.Box.Down / count placed.Panel.Y

    let trace =
        Trace2DStyle.Bar(
            X = [ for x, _, _ in tiles.Shades -> x ],
            Y = [ for _ in values -> 1 ],
            Width = 1,
            MultiText = texts,
            TextPosition = (if fit then TextPosition.Inside else TextPosition.None),
            TextAngle = 0.0,
            InsideTextAnchor = InsideTextAnchor.Middle,
            HoverInfo = HoverInfo.Text,
            ShowLegend = false,
            Marker =
                Marker.init (
                    Color = Color.fromColorScaleValues values,
                    Colorscale = Colorscale.Viridis,
                    CMin = fst tiles.Extent,
                    CMax = snd tiles.Extent,
                    ShowScale = withColourBar,
                    ColorBar = colourBar sheet placed.Box tiles,
                    Outline = Line.init (Color = Color.fromString "white", Width = 0.5)
                )
        )
        |> Trace2D.initBar

    // Plotly.NET takes only one base for all bars.
    trace.SetProperty("base", [| for _, y, _ in tiles.Shades -> float y - 0.5 |])
    trace
