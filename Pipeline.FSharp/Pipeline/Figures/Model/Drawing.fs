namespace MfRisFunctional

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
            Touches = []
        }

    let sideBySide (panels: Panel list) : Drawing = create Arrangement.SideBySide panels

    let stacked (panels: Panel list) : Drawing = create Arrangement.Stacked panels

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

        [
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
