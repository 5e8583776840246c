namespace MfRisFunctional

open System
open Plotly.NET

/// How an axis spaces its values.
[<RequireQualifiedAccess>]
type AxisScale =
    /// Equal differences are equally far apart.
    | Linear
    /// Equal ratios are equally far apart.
    | Logarithmic

/// Where a figure's legend stands.
[<RequireQualifiedAccess>]
type LegendPlace =
    /// Above the panels, where it covers nothing.
    | Above
    /// Inside, in the top left corner.
    | TopLeft
    /// Inside, in the top right corner.
    | TopRight
    /// Inside, in the bottom left corner.
    | BottomLeft
    /// Inside, in the bottom right corner.
    | BottomRight
    /// Nowhere.
    | Hidden

[<RequireQualifiedAccess>]
type internal Arrangement =
    /// The panels share both rulers.
    | SideBySide
    /// Each panel has its own rulers. Across two columns of a page, they stand two in a row.
    | Stacked

[<NoEquality; NoComparison>]
type internal Drawing =
    {
        Panels: Panel list
        Arrangement: Arrangement
        LegendPlace: LegendPlace
        PageColumns: int
        /// What a reader must know even without the caption. It is printed under the panels.
        Footnotes: string list
        /// The user's changes to the finished chart, in order.
        Touches: (GenericChart -> GenericChart) list
    }

[<RequireQualifiedAccess>]
module internal Drawing =
    /// A longer legend would be larger than the plot. Hovering still names each curve.
    let private longestLegend = 30

    let private create (arrangement: Arrangement) (panels: Panel list) =
        {
            Panels = panels
            Arrangement = arrangement
            LegendPlace = LegendPlace.Above
            PageColumns = 1
            Footnotes = []
            Touches = []
        }

    let sideBySide (panels: Panel list) : Drawing = create Arrangement.SideBySide panels

    let stacked (panels: Panel list) : Drawing = create Arrangement.Stacked panels

    let withFootnotes (texts: string list) (drawing: Drawing) : Drawing = { drawing with Footnotes = texts }

    /// The first curve of each name.
    let named (drawing: Drawing) : Curve list =
        drawing.Panels
        |> List.collect _.Curves
        |> List.filter (fun curve -> curve.Name <> "")
        |> List.distinctBy _.Name

    let legendEntries (drawing: Drawing) : Curve list =
        if
            drawing.LegendPlace = LegendPlace.Hidden
            || (named drawing).Length > longestLegend
        then
            []
        else
            named drawing

    /// A sentence that names the commands in the labels that cannot be typeset, if there are any.
    let complaint (drawing: Drawing) : string option =
        Formula.complaint
            [
                yield! drawing.Footnotes
                for panel in drawing.Panels do
                    yield! [ panel.Heading; panel.X.Label; panel.Y.Label ]
                    yield! List.concat (List.choose Ruler.names [ panel.X; panel.Y ])
                    yield! List.map _.Name panel.Curves
                    yield! List.map _.Quantity (Option.toList panel.Tiles)
            ]

    /// A sentence for each thing that the data hold and the picture does not show.
    let omissions (drawing: Drawing) : string list =
        let samples (panel: Panel) = List.collect _.Samples panel.Curves

        let isOff (ruler: Ruler) (value: float) =
            ruler.Scale = Scale.Logarithmic && value <= 0.0

        let lost =
            [
                for panel in drawing.Panels do
                    for curve in panel.Curves |> List.filter (fun curve -> curve.Stroke <> Stroke.Guide) do
                        yield!
                            curve.Samples
                            |> List.filter (fun (x, y) -> isOff panel.X x || isOff panel.Y y.Value)
            ]

        let hidesIntervals (panel: Panel) =
            not panel.ShowsIntervals
            && List.exists (snd >> Estimate.hasInterval) (samples panel)

        let drawn =
            [
                for panel in drawing.Panels do
                    for curve in panel.Curves do
                        if panel.ShowsIntervals && curve.Stroke <> Stroke.Guide then
                            panel.Y, curve.Samples |> List.map snd |> List.filter (fun y -> Double.IsFinite y.Value)
            ]

        let endless =
            drawn
            |> List.sumBy (fun (ruler, ys) ->
                ys
                |> List.filter (fun y -> Ruler.isBeyond ruler y.Lower || Ruler.isBeyond ruler y.Upper)
                |> List.length)

        // Where no point of a curve has an interval, none looks more certain than the others.
        let bare =
            drawn
            |> List.sumBy (fun (_, ys) ->
                match ys |> List.partition (fun y -> Double.IsNaN y.Lower) with
                | _, [] -> 0
                | without, _ -> without.Length)

        let infinite =
            drawing.Panels
            |> List.collect samples
            |> List.filter (fun (_, y) -> Double.IsInfinity y.Value)

        [
            if endless > 0 then
                $"""At {Text.plural endless "point"} the interval has no end on this scale, and runs off the frame."""
            if bare > 0 then
                $"""At {Text.plural bare "point"} the draws give no interval, which does not make the value exact."""
            if not infinite.IsEmpty then
                $"""The figure leaves out {Text.plural infinite.Length "infinite value"}."""
            yield! Option.toList (complaint drawing)
            if List.exists hidesIntervals drawing.Panels then
                "Intervals that are not drawn are in the data."
            if not lost.IsEmpty then
                $"""The logarithmic scale leaves out {Text.plural lost.Length "point"} at or below zero."""
            if
                drawing.LegendPlace <> LegendPlace.Hidden
                && (named drawing).Length > longestLegend
            then
                $"With more than {longestLegend} curves there is no legend."
        ]

/// A figure for an IEEE page, with the data behind it.
[<Sealed>]
type Figure internal (title: string, caption: string, drawing: Drawing, data: Table) =
    /// What the figure shows.
    member _.Title: string = title

    /// How it was measured, and how draws without a design count.
    member _.Caption: string =
        caption :: Drawing.omissions drawing
        |> List.filter ((<>) "")
        |> String.concat " "

    /// The numbers that it draws.
    member _.Data: Table = data

    /// The names in the legend, by which curves are renamed and coloured.
    member _.CurveNames: string list = List.map _.Name (Drawing.named drawing)

    member internal _.Drawing: Drawing = drawing

    /// The caption, less what follows from the drawing's style.
    member internal _.Description: string = caption

    member internal _.With(changed: Drawing) : Figure = Figure(title, caption, changed, data)

    /// The title and the caption.
    override this.ToString() : string = $"{title}. {this.Caption}"
