/// Where the base station, the surface and the users stand.
module internal MfRisFunctional.SystemLayout

open System
open MfRisFunctional.Beamforming

let private rim (centre: Position) (radius: float) =
    [
        for step in 0..48 do
            let angle = Math.Tau * float step / 48.0
            Position(centre.X + radius * cos angle, centre.Y + radius * sin angle, centre.Z)
    ]

let figure (draw: int) (scenario: Scenario) : Figure =
    if (Scenario.availableDraws scenario).IsSome then
        Input.fail "The channels come from a file, so there is no layout to draw."

    let site = Scenario.deployment scenario

    let users =
        Input.guard (fun () -> RicianChannels.UserPositions(site, Scenario.get Key.seed scenario, draw))

    let reflect, refract = List.splitAt site.ReflectUsers (List.ofSeq users)

    let parts =
        [
            "Base station", LineStyle.nth 0, [ site.BaseStation ]
            "Surface", LineStyle.nth 3, [ site.Surface ]
            "Users, reflection side", LineStyle.nth 1, reflect
            "Users, refraction side", LineStyle.nth 2, refract
        ]
        |> List.filter (fun (_, _, positions) -> not positions.IsEmpty)

    let drawn, placed =
        [
            site.ReflectCentre, site.ReflectPositions, reflect
            site.RefractCentre, site.RefractPositions, refract
        ]
        |> List.filter (fun (_, _, side) -> not side.IsEmpty)
        |> List.partition (fun (_, given, _) -> given.IsEmpty)

    let centres = [ for centre, _, _ in drawn -> centre ]
    let discs = [ for centre in centres -> rim centre site.UserRadiusMetres ]

    let links =
        [ site.BaseStation; site.Surface ]
        :: [
            for target in centres @ List.collect (fun (_, _, side) -> side) placed ->
                [ site.Surface; target; site.BaseStation ]
        ]

    let everything = List.concat (discs @ links)

    let extent (along: Position -> float) =
        let values = List.map along everything
        (List.min values + List.max values) / 2.0, List.max values - List.min values

    // Both views, and both directions in each, have as many metres to the pixel.
    let height =
        1.25
        * List.max
            [
                snd (extent _.X)
                snd (extent _.Z)
                snd (extent _.Y) / PanelPlacement.stackedAspect
                1.0
            ]

    let ruler (label: string) (along: Position -> float) (length: float) =
        let middle, _ = extent along

        Ruler.linear label
        |> Ruler.between (middle - length / 2.0) (middle + length / 2.0)

    let view (heading: string) (label: string) (upward: Position -> float) (guides: Position list list) =
        let project = List.map (fun (position: Position) -> position.Y, upward position)

        List.map (project >> Curve.guide) guides
        @ [
            for name, style, positions in parts -> Curve.exact name style Stroke.Markers (project positions)
        ]
        |> Panel.create (ruler "y (m)" _.Y (height * PanelPlacement.stackedAspect)) (ruler label upward height)
        |> Panel.headed heading

    let rows =
        [
            for name, _, positions in parts do
                for at in positions -> Cell.Text name :: List.map Cell.Number [ at.X; at.Y; at.Z ]
        ]

    Figure(
        "Layout of the system",
        $"The users of draw {draw}, to scale. Dotted lines mark the links, and the circles in or on which users are drawn.",
        Drawing.stacked [ view "From the side" "z (m)" _.Z links; view "From above" "x (m)" _.X discs ],
        Table([ "part"; "x_m"; "y_m"; "z_m" ], rows)
    )
