/// Curves as Plotly traces.
module internal MfRisFunctional.Traces

open System
open Plotly.NET
open Plotly.NET.StyleParam
open Plotly.NET.TraceObjects

/// Of a band that lies alone.
let private bandOpacity = 0.12

/// The lengths of the dashes and gaps, in pixels. Each pattern breaks on both sides of the marker in a legend.
let dashLengths (dash: LineDash) : int list =
    match dash with
    | LineDash.Solid -> []
    | LineDash.Dashed -> [ 9; 4 ]
    | LineDash.DashDot -> [ 8; 3; 2; 3 ]
    | LineDash.ShortDashed -> [ 5; 3 ]
    | LineDash.Dotted -> [ 2; 3 ]
    | LineDash.DashDotDot -> [ 7; 3; 2; 3; 2; 3 ]

let private symbol (shape: MarkerShape) =
    let hollow (filled: MarkerSymbol) =
        MarkerSymbol.Modified(filled, SymbolStyle.Open)

    match shape with
    | MarkerShape.Circle
    | MarkerShape.Hidden -> MarkerSymbol.Circle
    | MarkerShape.OpenCircle -> hollow MarkerSymbol.Circle
    | MarkerShape.Square -> MarkerSymbol.Square
    | MarkerShape.OpenSquare -> hollow MarkerSymbol.Square
    | MarkerShape.Triangle -> MarkerSymbol.TriangleUp
    | MarkerShape.OpenTriangle -> hollow MarkerSymbol.TriangleUp
    | MarkerShape.DownTriangle -> MarkerSymbol.TriangleDown
    | MarkerShape.OpenDownTriangle -> hollow MarkerSymbol.TriangleDown
    | MarkerShape.Diamond -> MarkerSymbol.Diamond
    | MarkerShape.OpenDiamond -> hollow MarkerSymbol.Diamond
    | MarkerShape.Star -> MarkerSymbol.Star
    | MarkerShape.OpenStar -> hollow MarkerSymbol.Star
    | MarkerShape.Hourglass -> MarkerSymbol.Hourglass
    | MarkerShape.OpenHourglass -> hollow MarkerSymbol.Hourglass
    | MarkerShape.BowTie -> MarkerSymbol.Bowtie
    | MarkerShape.OpenBowTie -> hollow MarkerSymbol.Bowtie
    | MarkerShape.Plus -> MarkerSymbol.Cross
    | MarkerShape.Cross -> hollow MarkerSymbol.XThin
    | MarkerShape.Asterisk -> hollow MarkerSymbol.Asterisk

/// The runs of neighbours that a band joins. It never bridges a point without an interval.
let private stretches (panel: Panel) (curve: Curve) : (float * Estimate) list list =
    let rec runs (samples: (float * Estimate) list) =
        let rest = List.skipWhile (snd >> Estimate.hasInterval >> not) samples

        match List.takeWhile (snd >> Estimate.hasInterval) rest with
        | [] -> []
        | run -> run :: runs (List.skip run.Length rest)

    if
        not panel.ShowsIntervals
        || curve.Stroke = Stroke.Markers
        || (panel.HasBars && curve.Stroke <> Stroke.Guide)
    then
        []
    else
        runs curve.Samples |> List.filter (fun run -> run.Length > 1)

/// Bands that cover a curve share one band's opacity, so that their pile is no darker and the lines stand out.
let private opacity (all: Map<float, Estimate> list) (stretch: (float * Estimate) list) =
    let covering (x: float, y: Estimate) =
        all
        |> List.choose (Map.tryFind x)
        |> List.filter (fun other -> other.Lower <= y.Value && y.Value <= other.Upper)
        |> List.length

    bandOpacity / List.averageBy (covering >> max 1 >> float) stretch

let private band (opacity: float) (curve: Curve) (stretch: (float * Estimate) list) =
    let outline =
        [ for x, y in stretch -> x, y.Upper ]
        @ [ for x, y in List.rev stretch -> x, y.Lower ]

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

/// For the intervals that no band shows.
let private bars (panel: Panel) (curve: Curve) =
    let banded = stretches panel curve |> List.concat |> List.map fst |> Set.ofList

    let hasBar (x: float, y: Estimate) =
        panel.ShowsIntervals && Estimate.hasInterval y && not (banded.Contains x)

    // A bar of no length would still have its caps.
    let reach (towards: Estimate -> float) =
        [
            for x, y in curve.Samples -> if hasBar (x, y) then abs (towards y - y.Value) else nan
        ]

    if List.exists hasBar curve.Samples then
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

let private line (panel: Panel) (legendName: string option) (curve: Curve) =
    let colour = Color.fromString curve.Style.Colour

    // The most markers to draw, where 0 means all.
    let mode, shape, markers =
        match curve.Stroke with
        | Stroke.Markers -> Mode.Markers, Shape.Linear, 0
        | Stroke.Steps when curve.Style.Symbol = MarkerShape.Hidden -> Mode.Lines, Shape.Hv, 0
        | Stroke.Marked
        | Stroke.Dense when curve.Style.Symbol = MarkerShape.Hidden -> Mode.Lines, Shape.Linear, 0
        | Stroke.Guide -> Mode.Lines, Shape.Linear, 0
        | Stroke.Marked -> Mode.Lines_Markers, Shape.Linear, 0
        | Stroke.Dense -> Mode.Lines_Markers, Shape.Linear, 6
        | Stroke.Steps -> Mode.Lines_Markers, Shape.Hv, 4

    let dash =
        match dashLengths curve.Style.Dash with
        | [] -> DrawingStyle.Solid
        | lengths -> DrawingStyle.User lengths

    Trace2DStyle.Scatter(
        Name = defaultArg legendName (Typesetting.toPlotly curve.Name),
        X = List.map fst curve.Samples,
        Y = [ for _, y in curve.Samples -> y.Value ],
        Mode = mode,
        Line =
            Line.init (
                Color = colour,
                Dash = dash,
                Shape = shape,
                Width = (if curve.Stroke = Stroke.Guide then 1.2 else 1.8)
            ),
        Marker =
            Marker.init (
                Color = colour,
                Symbol = symbol curve.Style.Symbol,
                Size =
                    (if curve.Stroke = Stroke.Markers && curve.Samples.Length <= 16 then
                         8
                     else
                         7),
                Outline = Line.init (Color = colour, Width = 1.2),
                MaxDisplayed = markers
            ),
        YError = bars panel curve,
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
    let moved = spread panel

    let banded =
        [
            for curve in List.map moved panel.Curves do
                for stretch in stretches panel curve -> curve, stretch
        ]

    let intervals = List.map (snd >> Map.ofList) banded

    [
        for curve, stretch in banded do
            band (opacity intervals stretch) curve stretch
        for curve in panel.Curves do
            line panel (legendName curve) (moved curve)
    ]
