/// Small figures, and ways to look at what Plotly is given.
module internal MfRisFunctional.Tests.Charts

open System.Text.Json.Nodes
open MfRisFunctional

let curves (figure: Figure) : Curve list =
    figure.Drawing.Panels |> List.collect _.Curves

let points (curve: Curve) : (float * float) list =
    [ for x, y in curve.Samples -> x, y.Value ]

let line (height: float) : Figure =
    Figure.ofCurves "A line" "x" "y" [ "line", [ 0.0, 0.0; 1.0, height ] ]

/// The node at a path such as "layout.xaxis.title.text".
let at (path: string) (figure: Figure) : JsonNode =
    path.Split '.'
    |> Array.fold
        (fun (node: JsonNode) step ->
            match System.Int32.TryParse step with
            | true, index -> node[index]
            | _ -> node[step])
        (JsonNode.Parse(Page.chartJson figure))

let textAt (path: string) (figure: Figure) : string = (at path figure).ToString()

let numbersAt (path: string) (figure: Figure) : float list =
    [ for node in (at path figure).AsArray() -> node.GetValue<float>() ]

/// The opacity of each band.
let bands (figure: Figure) : float list =
    [
        for trace in (at "data" figure).AsArray() do
            for fill in Option.toList (Option.ofObj trace["fillcolor"]) ->
                float (fill.ToString().TrimEnd(')').Split(',')[3])
    ]

/// Level curves at these heights, each with a band of one to either side.
let banded (heights: float list) : Panel =
    [
        for index, height in List.indexed heights ->
            let estimate =
                {
                    Value = height
                    Lower = height - 1.0
                    Upper = height + 1.0
                }

            Curve.create $"curve {index}" (LineStyle.nth index) Stroke.Marked [ 1.0, estimate; 2.0, estimate ]
    ]
    |> Panel.create (Ruler.linear "Old title") (Ruler.linear "Height")

let ofPanels (panels: Panel list) : Figure =
    Figure("Panels", "", Drawing.sideBySide panels, Table([ "none" ], []))

/// For each trace with bars, how far each bar reaches down and up.
let bars (figure: Figure) : (float * float) list list =
    let reaches (node: JsonNode) =
        [
            for reach in node.AsArray() do
                yield! Option.toList (Text.tryNumber (reach.ToString()))
        ]
        |> List.filter System.Double.IsFinite

    [
        for trace in (at "data" figure).AsArray() do
            for error in Option.toList (Option.ofObj trace["error_y"]) do
                if error["visible"].GetValue<bool>() then
                    List.zip (reaches error["arrayminus"]) (reaches error["array"])
    ]
