namespace MfRisFunctional

[<RequireQualifiedAccess>]
type internal Scale =
    | Linear
    | Logarithmic
    | Between of lowest: float * highest: float
    /// Linear, with a tick at each of these values.
    | Ticked of float list
    /// Whole positions from 0, each with a name.
    | Named of string list

type internal Ruler = { Label: string; Scale: Scale }

[<RequireQualifiedAccess>]
type internal Stroke =
    /// A line through markers, with a band for the intervals.
    | Marked
    /// The same for dense samples, where only a few carry a marker.
    | Dense
    /// Markers alone, with bars for the intervals.
    | Markers
    /// A thin line that the legend leaves out.
    | Guide

type internal Curve =
    {
        Name: string
        Look: Look
        Stroke: Stroke
        Samples: (float * Estimate) list
    }

type internal Panel =
    {
        Heading: string
        X: Ruler
        Y: Ruler
        Curves: Curve list
    }

[<RequireQualifiedAccess>]
type internal Arrangement =
    /// The panels share both rulers.
    | SideBySide
    | Stacked

type internal Drawing =
    {
        Panels: Panel list
        Arrangement: Arrangement
    }

/// A figure at the width of an IEEE column, with the data behind it.
[<Sealed>]
type Figure internal (title: string, caption: string, drawing: Drawing, data: Table) =
    /// What the figure shows.
    member _.Title: string = title

    /// How it was measured, and how draws without a design count.
    member _.Caption: string = caption

    /// The numbers that it draws.
    member _.Data: Table = data

    member internal _.Drawing: Drawing = drawing

    /// The title and the caption.
    override _.ToString() : string = $"{title}. {caption}"

[<RequireQualifiedAccess>]
module internal Stroke =
    let through (samples: int) : Stroke =
        if samples > 25 then Stroke.Dense else Stroke.Marked

[<RequireQualifiedAccess>]
module internal Ruler =
    let linear (label: string) : Ruler = { Label = label; Scale = Scale.Linear }

[<RequireQualifiedAccess>]
module internal Curve =
    let exact (name: string) (look: Look) (stroke: Stroke) (points: (float * float) list) : Curve =
        {
            Name = name
            Look = look
            Stroke = stroke
            Samples = [ for x, y in points -> x, Estimate.point y ]
        }

    let guide (points: (float * float) list) : Curve = exact "" Look.guide Stroke.Guide points
