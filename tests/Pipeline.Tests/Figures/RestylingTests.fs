module MfRisFunctional.Tests.RestylingTests

open Expecto
open Plotly.NET
open MfRisFunctional
open MfRisFunctional.Tests.Charts

let private one = ofPanels [ banded [ 2.0; 5.0 ] ]

let private two = ofPanels [ banded [ 2.0; 5.0 ]; banded [ 3.0; 6.0 ] ]

[<Tests>]
let tests =
    testList
        "restyling"
        [
            for name, figure in [ "one panel", one; "two panels", two ] do
                test $"a new title replaces the old, by either route, with {name}" {
                    let viaPlotly = Figure.restyle (Chart.withXAxisStyle "New title")

                    for change in [ Figure.xTitle "New title"; viaPlotly ] do
                        Expect.equal (textAt "layout.xaxis.title.text" (change figure)) "New title" "the title"
                        Expect.isFalse ((Page.chartJson (change figure)).Contains "Old title") "the old one is gone"

                    Expect.equal (textAt "layout.xaxis.title.text" figure) "Old title" "the original is as it was"
                }

            test "a range is in the data's unit on either scale, in either order" {
                let range, scale = Figure.yRange 0.1 100.0, Figure.yScale AxisScale.Logarithmic
                Expect.equal (numbersAt "layout.yaxis.range" (range one)) [ 0.1; 100.0 ] "linear"

                for figure in [ range (scale one); scale (range one) ] do
                    Expect.equal (textAt "layout.yaxis.type" figure) "log" "the scale"
                    Expect.equal (numbersAt "layout.yaxis.range" figure) [ -1.0; 2.0 ] "Plotly takes logarithms"

                let across = two |> Figure.xScale AxisScale.Logarithmic |> Figure.xRange 1.0 10.0
                Expect.equal (numbersAt "layout.xaxis3.range" across) [ 0.0; 1.0 ] "the second panel"
                Expect.equal (textAt "layout.xaxis3.type" (Figure.xScale AxisScale.Linear across)) "linear" "and back"
            }

            test "a logarithmic axis has numbers between the powers of ten, and says what it leaves out" {
                let figure =
                    Figure.yScale AxisScale.Logarithmic (ofPanels [ banded [ 3.0; 14.0; -2.0 ] ])

                Expect.containsAll (numbersAt "layout.yaxis.tickvals" figure) [ 2.0; 5.0; 10.0 ] "the ticks"
                figure.Caption |> expectAll [ "2 points at or below zero" ]
            }

            test "a curve is renamed and coloured in every panel" {
                let figure =
                    two
                    |> Figure.rename "curve 1" "$R_k$"
                    |> Figure.colour "$R_k$" "navy"
                    |> Figure.bands false

                Expect.equal figure.CurveNames [ "curve 0"; "$R_k$" ] "the names"

                for trace in [ 1; 3 ] do
                    Expect.equal (textAt $"data.{trace}.name" figure) "<i>R</i><sub><i>k</i></sub>" "the legend"
                    Expect.equal (textAt $"data.{trace}.line.color" figure) "#000080" "the colour"
            }

            test "bands go off and on again" {
                let off = Figure.bands false two
                Expect.isEmpty (bands off) "off"
                off.Caption |> expectAll [ "not drawn" ]

                Expect.equal
                    (Page.chartJson (Figure.bands true off), (Figure.bands true off).Caption)
                    (Page.chartJson two, "")
                    "on"
            }

            test "a legend inside or hidden gives its room back" {
                let height (figure: Figure) = snd (Plot.size figure.Drawing)

                let inside, hidden =
                    Figure.legend LegendPlace.BottomRight one, Figure.legend LegendPlace.Hidden one

                Expect.equal
                    (textAt "layout.legend.xanchor" inside, textAt "layout.legend.yanchor" inside)
                    ("right", "bottom")
                    "the corner"

                Expect.equal (textAt "layout.showlegend" hidden) "false" "hidden"
                Expect.isLessThan (max (height inside) (height hidden)) (height one) "the height"
            }

            test "panels get labels, and a stack's panels their own axes" {
                let labelled = Figure.panelLabels [ "(a)"; "(b)" ] two
                Expect.equal (textAt "layout.annotations.1.text" labelled) "(b)" "the label"
                let stack = Figure.stack "" [ one; one ] |> Figure.inPanel 2 (Figure.yTitle "Time")
                Expect.equal [ for panel in stack.Drawing.Panels -> panel.Y.Label ] [ "Height"; "Time" ] "the titles"
            }

            test "across two columns, a stack's panels stand two in a row at their size" {
                let stack = Figure.stack "" [ one; one; one ]

                let boxes (figure: Figure) =
                    (PanelPlacement.layOut figure.Drawing).Placed |> List.map _.Box

                let wide = boxes (Figure.columns 2 stack)
                Expect.equal (textAt "layout.width" (Figure.columns 2 stack)) "1074" "7.16 inches"
                Expect.equal (wide[1].Top, wide[2].Left) (wide[0].Top, wide[0].Left) "the grid"
                Expect.equal wide[0].Across (boxes stack).Head.Across "the width"
            }

            test "a reference is a level line across the curves, with a name" {
                let marked = List.last (curves (Figure.reference "Paper" 24.0 one))
                Expect.equal (marked.Name, points marked) ("Paper", [ 1.0, 24.0; 2.0, 24.0 ]) "the line"
            }

            test "a size set in Plotly.NET is the size of the files" {
                let sized = Figure.restyle (Chart.withSize (600, 300)) one
                Expect.equal (Plot.size sized.Drawing) (600, 300) "the size"
            }

            test "a change that cannot be made is refused with the reason" {
                let named =
                    ofPanels [ Panel.create (Ruler.named "Scheme" [ "a" ]) (Ruler.linear "") [] ]

                for change, figure, parts in
                    [
                        Figure.rename "curve 7" "x", one, [ "curve 7"; "\"curve 0\" and \"curve 1\"" ]
                        Figure.rename "curve 0" "curve 1", one, [ "already" ]
                        Figure.colour "curve 0" "blurple", one, [ "blurple"; "#0072B2" ]
                        Figure.yRange 2.0 1.0, one, [ "2 to 1" ]
                        Figure.yRange 0.0 1.0 >> Figure.yScale AxisScale.Logarithmic, one, [ "above zero" ]
                        Figure.xRange 0.0 1.0, named, [ "Scheme"; "no range" ]
                        Figure.panelLabels [ "(a)" ], two, [ "2 panels"; "1 label" ]
                        Figure.columns 3, one, [ "one or two" ]
                        Figure.reference "" nan, one, [ "finite" ]
                        Figure.inPanel 0 id, two, [ "counted from 1" ]
                        Figure.inPanel 2 (Figure.yRange 0.0 1.0), two, [ "share their axes" ]
                        Figure.restyle id >> List.singleton >> Figure.stack "", one, [ "after Figure.stack" ]
                    ] do
                    problemsOf (fun () -> change figure) |> expectAll parts
            }
        ]
