/// A design itself: each element's gain and phase, and the beam patterns.
module internal MfRisFunctional.DesignFigure

open System
open System.Numerics
open MfRisFunctional.Beamforming

/// In decibels below the strongest lobe. Nulls have no bottom.
let private patternDepth = 40.0

/// In decibels, between a pattern and the frame.
let private patternMargin = 2.0

/// An element with less than this share of the largest gain is off, and its phase means nothing.
let private leastGainShare = 1e-6

let private gain (coefficient: Complex) = coefficient.Magnitude ** 2.0

let private elementPanels (elements: int) (sides: (string * LineStyle * Complex array) list) =
    let largest =
        List.max [ for _, _, side in sides -> Array.max (Array.map gain side) ]

    let margin = 0.5 + 0.02 * float elements

    let x =
        Ruler.linear "Element, m"
        |> Ruler.between (1.0 - margin) (float elements + margin)

    let panel (y: Ruler) (read: Complex -> float option) =
        [
            for name, style, side in sides ->
                [
                    for index, coefficient in Array.indexed side do
                        for value in Option.toList (read coefficient) -> float (index + 1), value
                ]
                |> Curve.exact name style Stroke.Markers
        ]
        |> Panel.create x y

    let degrees (coefficient: Complex) =
        // Rounded first, so that a phase a hair below zero is not drawn at a full turn.
        (Math.Round(Double.RadiansToDegrees coefficient.Phase, 9) + 360.0) % 360.0

    let phases =
        Ruler.create (Scale.Ticked [ 0.0..90.0..360.0 ]) "Phase (degrees)"
        |> Ruler.between -20.0 380.0

    [
        "gain", panel (Ruler.linear "Power gain" |> Ruler.between (-0.06 * largest) (1.08 * largest)) (gain >> Some)
        "phase_degrees",
        panel
            phases
            (Some
             >> Option.filter (fun value -> gain value > leastGainShare * largest)
             >> Option.map degrees)
    ]

let private patternPanel
    (heading: string)
    (array: UniformArray)
    (elements: int)
    (beams: (string * LineStyle * Complex array list) list)
    =
    let pattern =
        BeamPattern.ofGroups array elements [ for _, _, signals in beams -> signals ]

    let all = List.collect snd pattern
    let peak = Goal.dbm (List.fold max Double.Epsilon all)
    let bottom = max (peak - patternDepth) (Goal.dbm (List.min all) - patternMargin)

    let curve (index: int) (name: string, style: LineStyle, _) =
        [
            for angle, watts in pattern -> angle, max (peak - 2.0 * patternDepth) (Goal.dbm (List.item index watts))
        ]
        |> Curve.exact name style Stroke.Dense

    List.mapi curve beams
    |> Panel.create
        (Ruler.create (Scale.Ticked [ -90.0 .. 30.0..90.0 ]) "Angle from broadside (degrees)"
         |> Ruler.between -90.0 90.0)
        (Ruler.linear "Radiated power (dBm)"
         |> Ruler.between bottom (peak + patternMargin))
    |> Panel.headed heading

let figure (draw: int) (scenario: Scenario) (given: Design) : Figure =
    let problem = Scenario.problem draw scenario
    let score = Problem.score problem given
    let design, channels = Coefficients.fit problem given, problem.Channels
    let fromFile = (Scenario.availableDraws scenario).IsSome

    let site =
        if fromFile then
            Deployment()
        else
            Scenario.deployment scenario

    let beams =
        List.init channels.Users (fun user -> Array.init channels.Antennas (fun antenna -> design.Beams[antenna, user]))

    let arriving (beam: Complex array) =
        Array.init channels.Elements (fun element ->
            beam
            |> Array.mapi (fun antenna amplitude -> channels.BaseToSurface[element, antenna] * amplitude)
            |> Array.reduce (+))

    let sides =
        [
            "Reflection", LineStyle.nth 0, Array.ofSeq design.Reflect
            "Refraction", LineStyle.nth 1, Array.ofSeq design.Refract
        ]
        |> List.filter (fun (_, _, side) -> Array.exists ((<>) Complex.Zero) side)

    let users =
        [
            for user, beam in List.indexed beams -> $"User {user + 1}", LineStyle.nth (2 + user), [ beam ]
        ]

    let leaving =
        [
            for name, style, side in sides -> name, style, List.map (arriving >> Array.map2 (*) side) beams
        ]

    let panels =
        [
            if not sides.IsEmpty then
                yield! elementPanels channels.Elements sides
            "base_station_pattern_dbm",
            patternPanel "From the base station" site.BaseStationArray channels.Antennas users
            if not sides.IsEmpty then
                "surface_pattern_dbm", patternPanel "From the surface" site.SurfaceArray channels.Elements leaving
        ]

    let rows =
        [
            for quantity, panel in panels do
                for curve in panel.Curves do
                    for x, y in curve.Samples ->
                        [ Cell.Text quantity; Cell.Text curve.Name; Cell.Number x; Cell.Number y.Value ]
        ]

    let caption =
        [
            if sides.IsEmpty then
                "The surface is off."
            "A pattern is the power that an isotropic source would need to match the array in that direction."
            if not sides.IsEmpty then
                "The surface's is that of all users' signals, through the estimated channel."
            if fromFile then
                "A channel file does not give the arrays' shapes, so both are taken as half-wavelength lines."
            if
                site.BaseStationArray.RowsOf channels.Antennas > 1
                || site.SurfaceArray.RowsOf channels.Elements > 1
            then
                "For a planar array the angle runs along the rows, and the largest value across them is drawn."
            if not score.Feasible then
                "This design misses a limit: " + String.concat " " score.Violations
        ]

    Figure(
        $"The design for draw {draw}",
        String.concat " " caption,
        Drawing.stacked (List.map snd panels),
        Table([ "quantity"; "curve"; "element_or_angle"; "value" ], rows)
    )
