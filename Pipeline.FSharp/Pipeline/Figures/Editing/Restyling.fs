/// Changes to how a figure looks. None changes its data.
module internal MfRisFunctional.Restyling

open System
open System.Drawing
open System.Text.RegularExpressions

let panels (change: Panel -> Panel) (figure: Figure) : Figure =
    figure.With
        { figure.Drawing with
            Panels = List.map change figure.Drawing.Panels
        }

let x (change: Ruler -> Ruler) : Figure -> Figure =
    panels (fun panel -> { panel with X = change panel.X })

let y (change: Ruler -> Ruler) : Figure -> Figure =
    panels (fun panel -> { panel with Y = change panel.Y })

let private numeric (what: string) (change: Ruler -> Ruler) (ruler: Ruler) =
    if (Ruler.names ruler).IsSome then
        Input.fail $"The axis \"{Text.excerpt ruler.Label}\" gives each value a place of its own, so it has no {what}."

    match change ruler with
    | {
          Scale = Scale.Logarithmic
          Limits = Some(lowest, _)
      } when lowest <= 0.0 ->
        Input.fail
            $"The axis \"{Text.excerpt ruler.Label}\" cannot be logarithmic and start at {Text.number lowest}. Give it a range above zero first."
    | changed -> changed

let range (lowest: float) (highest: float) : Ruler -> Ruler =
    if not (Double.IsFinite lowest && Double.IsFinite highest && lowest < highest) then
        Input.fail
            $"A range runs from a finite number to a larger one, but is {Text.number lowest} to {Text.number highest}."

    numeric "range" (Ruler.between lowest highest)

let scale (choice: AxisScale) : Ruler -> Ruler =
    numeric "scale" (fun ruler ->
        match choice with
        | AxisScale.Linear when ruler.Scale = Scale.Logarithmic -> { ruler with Scale = Scale.Linear }
        | AxisScale.Linear -> ruler
        | AxisScale.Logarithmic -> { ruler with Scale = Scale.Logarithmic })

let curves (change: Curve -> Curve) : Figure -> Figure =
    panels (fun panel ->
        { panel with
            Curves = List.map change panel.Curves
        })

let private curveNamed (name: string) (change: Curve -> Curve) (figure: Figure) =
    if not (List.contains name figure.CurveNames) then
        let names = [ for known in figure.CurveNames -> $"\"{Text.excerpt known}\"" ]
        Input.fail $"""No curve is named "{Text.excerpt name}". The legend has {Text.listed "and" names}."""

    curves (fun curve -> if curve.Name = name then change curve else curve) figure

let rename (name: string) (newName: string) (figure: Figure) : Figure =
    if newName <> name && List.contains newName figure.CurveNames then
        Input.fail $"Another curve is already named \"{Text.excerpt newName}\"."

    curveNamed name (fun curve -> { curve with Name = newName }) figure

let private hexadecimal (colour: string) =
    let named = Color.FromName colour

    if Regex.IsMatch(colour, @"^#[0-9A-Fa-f]{6}\z") then
        colour
    elif Regex.IsMatch(colour, @"^#[0-9A-Fa-f]{3}\z") then
        Regex.Replace(colour, @"\w", "$0$0")
    elif named.IsKnownColor && not named.IsSystemColor && named.A = Byte.MaxValue then
        "#" + Convert.ToHexString [| named.R; named.G; named.B |]
    else
        Input.fail $"\"{Text.excerpt colour}\" is not a colour. Write it as \"#0072B2\", or by a name such as \"navy\"."

let colour (name: string) (colour: string) : Figure -> Figure =
    let digits = hexadecimal colour
    curveNamed name (fun curve -> { curve with Style.Colour = digits })

let marker (name: string) (shape: MarkerShape) : Figure -> Figure =
    curveNamed name (fun curve ->
        if curve.Stroke = Stroke.Guide && shape <> MarkerShape.Hidden then
            Input.fail $"\"{Text.excerpt name}\" marks a level, and has no points to put markers on."
        elif curve.Stroke = Stroke.Markers && shape = MarkerShape.Hidden then
            Input.fail $"\"{Text.excerpt name}\" has no line, so without its markers nothing would be left of it."

        { curve with Style.Symbol = shape })

let dash (name: string) (pattern: LineDash) : Figure -> Figure =
    curveNamed name (fun curve -> { curve with Style.Dash = pattern })

let headings (labels: string list) (figure: Figure) : Figure =
    let all = figure.Drawing.Panels

    if labels.Length <> all.Length then
        Input.fail
            $"""The figure has {Text.plural all.Length "panel"}, but was given {Text.plural labels.Length "label"}."""

    figure.With
        { figure.Drawing with
            Panels = List.map2 Panel.headed labels all
        }

let columns (count: int) (figure: Figure) : Figure =
    if count <> 1 && count <> 2 then
        Input.fail $"A figure is one or two columns wide, not {count}."

    figure.With
        { figure.Drawing with
            PageColumns = count
        }

let reference (name: string) (value: float) : Figure -> Figure =
    if not (Double.IsFinite value) then
        Input.fail $"A reference value must be finite, but is {Text.number value}."

    panels (fun panel ->
        if panel.Tiles.IsSome then
            Input.fail "A heat map cannot show a reference value."

        Panel.withReference name value panel)

let points (name: string) (samples: (float * Estimate) list) (figure: Figure) : Figure =
    if List.contains name figure.CurveNames then
        Input.fail $"Another curve is already named \"{Text.excerpt name}\"."

    for x, y in samples do
        if
            not (Double.IsFinite x && Double.IsFinite y.Value)
            || y.Lower > y.Value
            || y.Upper < y.Value
        then
            Input.fail $"A point must be finite and lie within its interval, but is {y} at {Text.number x}."

    let isFree (style: LineStyle) =
        Drawing.named figure.Drawing |> List.forall (fun curve -> curve.Style <> style)

    let style =
        List.init (figure.CurveNames.Length + 1) LineStyle.outside
        |> List.tryFind isFree
        |> Option.defaultValue (LineStyle.outside 0)

    figure
    |> panels (fun panel ->
        if (Ruler.names panel.X).IsSome then
            Input.fail
                $"The axis \"{Text.excerpt panel.X.Label}\" gives each value a place of its own, so it takes no points."

        { panel with
            Curves = panel.Curves @ [ Curve.create name style Stroke.Markers samples ]
        })

let inPanel (number: int) (change: Figure -> Figure) (figure: Figure) : Figure =
    let all = figure.Drawing.Panels

    if number < 1 || number > all.Length then
        Input.fail $"""There is no panel {number}: the figure has {Text.plural all.Length "panel"}, counted from 1."""

    let before = all[number - 1]

    let changed =
        (change (
            figure.With
                { figure.Drawing with
                    Panels = [ before ]
                }
        ))
            .Drawing

    let after = changed.Panels.Head

    if
        changed.Arrangement = Arrangement.SideBySide
        && all.Length > 1
        && (after.X, after.Y) <> (before.X, before.Y)
    then
        Input.fail "Panels side by side share their axes. Change those for the whole figure."

    figure.With
        { changed with
            Panels = List.updateAt (number - 1) after all
        }
