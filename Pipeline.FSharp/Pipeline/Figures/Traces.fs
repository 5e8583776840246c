/// Curves as Plotly traces.
module internal MfRisFunctional.Traces

open System
open System.Text.RegularExpressions
open Plotly.NET
open Plotly.NET.StyleParam
open Plotly.NET.TraceObjects

/// Plotly reads tags and entities in any text, and a notebook's MathJax reads what stands between dollar signs.
/// Only the subscripts of the model's own symbols become markup.
let plainText (text: string) : string =
    let inert =
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("$", "&#36;")

    Regex.Replace(inert, @"\b([δβKR])_([hfGrt]|max|min)\b", "$1<sub>$2</sub>")

let private translucent (colour: string) =
    let channel (index: int) =
        Convert.ToInt32(colour.Substring(1 + 2 * index, 2), 16)

    Color.fromString $"rgba({channel 0},{channel 1},{channel 2},0.09)"

let private band (curve: Curve) =
    let bounded = curve.Samples |> List.filter (snd >> Estimate.hasInterval)

    let outline =
        [ for x, y in bounded -> x, y.Upper ]
        @ [ for x, y in List.rev bounded -> x, y.Lower ]

    [
        if bounded.Length > 1 then
            Trace2DStyle.Scatter(
                X = List.map fst outline,
                Y = List.map snd outline,
                Mode = Mode.Lines,
                Line = Line.init (Width = 0.0),
                Fill = Fill.ToSelf,
                FillColor = translucent curve.Look.Colour,
                HoverInfo = HoverInfo.Skip,
                LegendGroup = plainText curve.Name,
                ShowLegend = false
            )
            |> Trace2D.initScatter
    ]

let private bars (curve: Curve) =
    let reach (towards: Estimate -> float) =
        [
            for _, y in curve.Samples ->
                if Estimate.hasInterval y then
                    abs (towards y - y.Value)
                else
                    0.0
        ]

    Error.init (
        Visible =
            (curve.Stroke = Stroke.Markers
             && List.exists (snd >> Estimate.hasInterval) curve.Samples),
        Symmetric = false,
        Array = reach _.Upper,
        Arrayminus = reach _.Lower,
        Color = Color.fromString curve.Look.Colour,
        Thickness = 1.5,
        Width = 4.0
    )

let private line (inLegend: bool) (curve: Curve) =
    let colour = Color.fromString curve.Look.Colour

    let mode =
        match curve.Stroke with
        | Stroke.Markers -> Mode.Markers
        | Stroke.Guide -> Mode.Lines
        | Stroke.Marked
        | Stroke.Dense -> Mode.Lines_Markers

    Trace2DStyle.Scatter(
        Name = plainText curve.Name,
        X = List.map fst curve.Samples,
        Y = [ for _, y in curve.Samples -> y.Value ],
        Mode = mode,
        Line = Line.init (Color = colour, Dash = curve.Look.Dash, Width = (if mode = Mode.Lines then 1.2 else 1.8)),
        Marker =
            Marker.init (
                Color = colour,
                Symbol = curve.Look.Symbol,
                Size = (if curve.Stroke = Stroke.Markers then 8 else 7),
                Outline = Line.init (Color = colour, Width = 1.2),
                MaxDisplayed = (if curve.Stroke = Stroke.Dense then 6 else 0)
            ),
        YError = bars curve,
        LegendGroup = plainText curve.Name,
        ShowLegend = inLegend
    )
    |> Trace2D.initScatter

/// The traces of the panel with this number, from 1. Bands come first, so that none covers a line.
let ofPanel (number: int) (inLegend: Curve -> bool) (panel: Panel) : Trace list =
    let bands =
        panel.Curves
        |> List.filter (fun curve -> curve.Stroke <> Stroke.Markers)
        |> List.collect band

    let lines = panel.Curves |> List.map (fun curve -> line (inLegend curve) curve)

    [
        for trace in bands @ lines ->
            Trace2DStyle.SetAxisAnchor (X = LinearAxisId.X number, Y = LinearAxisId.Y number) trace :> Trace
    ]
