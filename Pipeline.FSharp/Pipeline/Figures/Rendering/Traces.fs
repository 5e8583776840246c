/// Curves as Plotly traces.
module internal MfRisFunctional.Traces

open System
open Plotly.NET
open Plotly.NET.StyleParam
open Plotly.NET.TraceObjects

/// Of a band that lies alone.
let private bandOpacity = 0.12

let private bounded (curve: Curve) =
    match curve.Stroke with
    | Stroke.Marked
    | Stroke.Dense
    | Stroke.Steps
    | Stroke.Guide -> curve.Samples |> List.filter (snd >> Estimate.hasInterval)
    | Stroke.Markers -> []

/// Bands that cover a curve share one band's opacity, so that their pile is no darker and the lines stand out.
let private opacity (all: Map<float, Estimate> list) (curve: Curve) =
    let covering (x: float, y: Estimate) =
        all
        |> List.choose (Map.tryFind x)
        |> List.filter (fun other -> other.Lower <= y.Value && y.Value <= other.Upper)
        |> List.length

    bandOpacity / List.averageBy (covering >> max 1 >> float) (bounded curve)

let private band (opacity: float) (curve: Curve) =
    let outline =
        [ for x, y in bounded curve -> x, y.Upper ]
        @ [ for x, y in List.rev (bounded curve) -> x, y.Lower ]

    let channels = Convert.FromHexString(curve.Style.Colour.Substring 1)

    Trace2DStyle.Scatter(
        X = List.map fst outline,
        Y = List.map snd outline,
        Mode = Mode.Lines,
        Line = Line.init (Width = 0.0),
        Fill = Fill.ToSelf,
        FillColor =
            Color.fromString $"""rgba({channels[0]},{channels[1]},{channels[2]},{Text.format "0.###" opacity})""",
        HoverInfo = HoverInfo.Skip,
        LegendGroup = Typesetting.toPlotly curve.Name,
        ShowLegend = false
    )
    |> Trace2D.initScatter

let private bars (visible: bool) (curve: Curve) =
    let reach (towards: Estimate -> float) =
        [
            for _, y in curve.Samples ->
                if Estimate.hasInterval y then
                    abs (towards y - y.Value)
                else
                    0.0
        ]

    if visible && List.exists (snd >> Estimate.hasInterval) curve.Samples then
        Error.init (
            Visible = true,
            Symmetric = false,
            Array = reach _.Upper,
            Arrayminus = reach _.Lower,
            Color = Color.fromString curve.Style.Colour,
            Thickness = 1.5,
            Width = 4.0
        )
    else
        Error.init (Visible = false)

let private hasBand (curve: Curve) = (bounded curve).Length > 1

let private line (showsIntervals: bool) (legendName: string option) (curve: Curve) =
    let colour = Color.fromString curve.Style.Colour

    // The most markers to draw, where 0 means all.
    let mode, shape, markers =
        match curve.Stroke with
        | Stroke.Markers -> Mode.Markers, Shape.Linear, 0
        | Stroke.Guide -> Mode.Lines, Shape.Linear, 0
        | Stroke.Marked -> Mode.Lines_Markers, Shape.Linear, 0
        | Stroke.Dense -> Mode.Lines_Markers, Shape.Linear, 6
        | Stroke.Steps -> Mode.Lines_Markers, Shape.Hv, 4

    let dash =
        if curve.Style.Dash.IsEmpty then
            DrawingStyle.Solid
        else
            DrawingStyle.User curve.Style.Dash

    Trace2DStyle.Scatter(
        Name = defaultArg legendName (Typesetting.toPlotly curve.Name),
        X = List.map fst curve.Samples,
        Y = [ for _, y in curve.Samples -> y.Value ],
        Mode = mode,
        Line = Line.init (Color = colour, Dash = dash, Shape = shape, Width = (if mode = Mode.Lines then 1.2 else 1.8)),
        Marker =
            Marker.init (
                Color = colour,
                Symbol = curve.Style.Symbol,
                Size =
                    (if curve.Stroke = Stroke.Markers && curve.Samples.Length <= 16 then
                         8
                     else
                         7),
                Outline = Line.init (Color = colour, Width = 1.2),
                MaxDisplayed = markers
            ),
        YError = bars (showsIntervals && not (hasBand curve)) curve,
        LegendGroup = Typesetting.toPlotly curve.Name,
        ShowLegend = legendName.IsSome
    )
    |> Trace2D.initScatter

/// Markers at the same name stand a little apart, so that their bars do not hide each other.
let private spread (panel: Panel) =
    let moving =
        panel.Curves
        |> List.filter (fun curve -> curve.Stroke <> Stroke.Guide && (Ruler.names panel.X).IsSome)

    let step = min 0.15 (0.7 / float moving.Length)

    fun (curve: Curve) ->
        match List.tryFindIndex (LanguagePrimitives.PhysicalEquality curve) moving with
        | None -> curve
        | Some index ->
            let shift = step * (float index - float (moving.Length - 1) / 2.0)

            { curve with
                Samples = [ for x, y in curve.Samples -> x + shift, y ]
            }

/// Bands come first, so that none covers a line. `legendName` gives a curve's entry in the legend, if it has one.
let ofPanel (legendName: Curve -> string option) (panel: Panel) : Trace2D list =
    let banded =
        if panel.ShowsIntervals then
            List.filter hasBand panel.Curves
        else
            []

    let intervals = List.map (bounded >> Map.ofList) banded
    let moved = spread panel

    [
        for curve in banded do
            band (opacity intervals curve) (moved curve)
        for curve in panel.Curves do
            line panel.ShowsIntervals (legendName curve) (moved curve)
    ]
