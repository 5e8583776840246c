/// Sets the ends of the axes that Plotly would fit badly, and cuts endless intervals outside the frame.
module internal MfRisFunctional.Framing

/// Values that differ by less than this share of their size are one value and its rounding.
let private rounding = 1e-5

/// Shares of an axis' extent: the room beside the data, and beside an interval without an end.
let private margin, endlessMargin = 0.06, 0.25

/// The extent itself, or room about it if it is a single value. Zero gets room above only, as for a rate or an outage.
let widened (lowest: float, highest: float) : float * float =
    let size = max (abs lowest) (abs highest)

    if highest - lowest > rounding * size then lowest, highest
    elif size = 0.0 then 0.0, 1.0
    else lowest - 0.2 * size, highest + 0.2 * size

/// The value that lies this share of an extent beyond its lower end.
let private along (ruler: Ruler) (lowest: float, highest: float) (share: float) =
    if ruler.Scale = Scale.Logarithmic then
        lowest * (highest / lowest) ** share
    else
        lowest + share * (highest - lowest)

let private fitted (values: float list) (ends: Estimate list) (ruler: Ruler) =
    let isEndless (side: Estimate -> float) =
        List.exists (side >> Ruler.isBeyond ruler) ends

    let room (side: Estimate -> float) =
        if isEndless side then endlessMargin else margin

    match Ruler.extent values ruler with
    | Some extent when
        ruler.Limits.IsNone
        && (Ruler.names ruler).IsNone
        && (widened extent <> extent || isEndless _.Lower || isEndless _.Upper)
        ->
        let at = along ruler (widened extent)
        Ruler.between (at (0.0 - room _.Lower)) (at (1.0 + room _.Upper)) ruler
    | Some _
    | None -> ruler

let private cut (ruler: Ruler) (curve: Curve) =
    let within (limits: float * float) (share: float) (value: float) =
        if Ruler.isBeyond ruler value then
            along ruler limits share
        else
            value

    match ruler.Limits with
    | None -> curve
    | Some limits ->
        { curve with
            Samples =
                [
                    for x, y in curve.Samples ->
                        if Ruler.isBeyond ruler y.Value then
                            x, Estimate.point y.Value
                        else
                            x,
                            { y with
                                Lower = min y.Value (within limits -1.0 y.Lower)
                                Upper = max y.Value (within limits 2.0 y.Upper)
                            }
                ]
        }

let frame (drawing: Drawing) : Drawing =
    let framed (panel: Panel) =
        let sharing =
            if drawing.Arrangement = Arrangement.SideBySide then
                drawing.Panels
            else
                [ panel ]

        let intervals =
            [
                for each in sharing do
                    for _, y in List.collect _.Samples each.Curves do
                        if each.ShowsIntervals && not (Ruler.isBeyond each.Y y.Value) then
                            y
            ]

        let y = fitted (List.collect Panel.ys sharing) intervals panel.Y

        { panel with
            X = fitted (List.collect Panel.xs sharing) [] panel.X
            Y = y
            Curves = List.map (cut y) panel.Curves
            Tiles =
                panel.Tiles
                |> Option.map (fun tiles ->
                    { tiles with
                        Extent = widened tiles.Extent
                    })
        }

    { drawing with
        Panels = List.map framed drawing.Panels
    }
