/// Chooses an axis' ticks, and tells how much room their labels take.
module internal MfRisFunctional.Ticks

open System

type Choice =
    {
        /// Each tick with its lines of text. With none, Plotly chooses.
        Marks: (float * Glyph list list) list
        Slanted: bool
    }

/// In degrees, for names that do not fit side by side.
let slant: int = 45

/// The least room between two labels.
let private gap = 6.0

/// More labels than this crowd a logarithmic axis.
let private mostLogarithmicTicks = 7

/// Within this factor, Plotly's evenly spaced numbers serve a logarithmic axis too.
let private evenTicksSpan = 6.0

/// A longer name, slanted or on the vertical axis, is broken into lines.
let private widestName = 130.0

let private upright (marks: (float * Glyph list list) list) = { Marks = marks; Slanted = false }

let private numbered (values: float list) =
    [ for value in values -> value, [ Typesetting.parse (Labels.number value) ] ]

let private widthOf (lines: Glyph list list) = Typesetting.width Print.smallType lines

let private widest (marks: (float * Glyph list list) list) =
    marks |> List.fold (fun most (_, lines) -> max most (widthOf lines)) 0.0

/// The densest of the usual ladders that is not crowded.
let private logarithmic (lowest: float, highest: float) =
    let decades = [ int (floor (log10 lowest)) .. int (ceil (log10 highest)) ]

    let within =
        List.filter (fun value -> value >= 0.999 * lowest && value <= 1.001 * highest)

    let ladder (steps: int list) =
        [
            for decade in decades do
                for step in steps -> float step * 10.0 ** float decade
        ]

    let powers () =
        let stride = 1 + (decades.Length - 2) / mostLogarithmicTicks

        [
            for decade in decades |> List.filter (fun decade -> decade % stride = 0) ->
                10.0 ** float decade,
                [
                    Typesetting.parse ("$10^{" + decade.ToString Globalization.CultureInfo.InvariantCulture + "}$")
                ]
        ]

    if highest < evenTicksSpan * lowest then
        []
    else
        [ ladder [ 1..9 ]; ladder [ 1; 2; 5 ] ]
        |> List.tryFind (fun ticks -> (within ticks).Length <= mostLogarithmicTicks)
        |> Option.map (
            List.filter (fun value -> value >= lowest / 1.5 && value <= highest * 1.5)
            >> numbered
        )
        |> Option.defaultWith powers

let private named (room: float) (names: string list) =
    [
        for index, name in List.indexed names do
            if name <> "" || names.Length = 1 then
                float index, Typesetting.wrapWholeWords Print.smallType room name
    ]

/// For an axis of this length that shows these values. Names go side by side if `across`, and else above each other.
let choose (across: bool) (length: float) (values: float list) (ruler: Ruler) : Choice =
    match ruler.Scale, Ruler.extent values ruler with
    | Scale.Named names, _ when across ->
        let room = length / float (max 1 (named infinity names).Length) - gap

        if widest (named room names) <= room then
            upright (named room names)
        else
            {
                Marks = named widestName names
                Slanted = true
            }
    | Scale.Named names, _ -> upright (named widestName names)
    | Scale.Logarithmic, Some(first, second) -> upright (logarithmic (min first second, max first second))
    | Scale.Ticked ticks, Some(lowest, highest) ->
        let marks = numbered (List.sort ticks)

        let fits ((left, leftText), (right, rightText)) =
            length * (right - left) / abs (highest - lowest)
            >= gap + (widthOf leftText + widthOf rightText) / 2.0

        upright (if List.forall fits (List.pairwise marks) then marks else [])
    | Scale.Linear, _
    | (Scale.Logarithmic | Scale.Ticked _), None -> upright []

/// The height of the labels under a horizontal axis.
let depth (choice: Choice) : float =
    let line = Print.lineHeight Print.smallType

    if choice.Slanted then
        (widest choice.Marks + line) * sin (Double.DegreesToRadians(float slant))
    else
        line
        * float (choice.Marks |> List.fold (fun most (_, lines) -> max most lines.Length) 1)

/// The width of the labels beside a vertical axis. Plotly's own are estimated: it sets five to ten round numbers.
let breadth (values: float list) (ruler: Ruler) : float =
    match (choose false infinity values ruler).Marks, Ruler.extent values ruler with
    | [], Some(first, second) when first <> second ->
        let size = max (abs first) (abs second)
        let exponent = int (floor (log10 size + 0.01))
        // Beyond these sizes, Plotly writes a power of ten on every tick.
        let scale = if abs exponent > 3 then 10.0 ** float exponent else 1.0
        let decimals = max 0 (int (-floor(log10 (abs (second - first) / scale / 5.0))))

        let label =
            (if min first second < 0.0 then "−" else "")
            + Text.format $"F{decimals}" (size / scale)
            + (if scale = 1.0 then
                   ""
               else
                   @"$\times10^{" + Text.number (float exponent) + "}$")

        widthOf [ Typesetting.parse label ]
    | marks, _ -> widest marks
