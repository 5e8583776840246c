/// Intervals and values that are awkward to draw or to print.
module MfRisFunctional.Tests.IntervalTests

open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.Charts

let private through (stroke: Stroke) (estimates: (float * float * float) list) =
    let samples =
        [
            for index, (lower, value, upper) in List.indexed estimates ->
                float index,
                {
                    Value = value
                    Lower = lower
                    Upper = upper
                }
        ]

    ofPanels
        [
            Panel.create (Ruler.linear "x") (Ruler.linear "y") [ Curve.create "a" (LineStyle.nth 0) stroke samples ]
        ]

[<Tests>]
let tests =
    testList
        "drawn intervals"
        [
            test "an interval without an end runs off the frame, as a band or as a bar" {
                let estimates = [ -infinity, 10.0, 14.0; 9.0, 11.0, 12.0; 8.0, 12.0, infinity ]

                let banded, barred =
                    through Stroke.Marked estimates, through Stroke.Markers estimates

                let range, outline =
                    numbersAt "layout.yaxis.range" banded, numbersAt "data.0.y" banded

                Expect.isTrue (range[0] < 8.0 && 14.0 < range[1]) "the frame holds every finite end"
                Expect.isTrue (outline[5] < range[0] && range[1] < outline[2]) "the band leaves it"
                let reaches = List.exactlyOne (bars barred)
                Expect.isTrue (10.0 - fst reaches[0] < range[0] && 12.0 + snd reaches[2] > range[1]) "so do the bars"
                banded.Caption |> expectAll [ "At 2 points"; "runs off the frame" ]
            }

            test "so does one that reaches zero on a logarithmic scale" {
                let figure =
                    through Stroke.Marked [ 0.0, 1.0, 2.0; 5.0, 10.0, 20.0 ]
                    |> Figure.yScale AxisScale.Logarithmic

                let lowest = List.min (numbersAt "data.0.y" figure)

                Expect.isTrue
                    (lowest > 0.0 && log10 lowest < (numbersAt "layout.yaxis.range" figure).Head)
                    "below the frame"
            }

            test "a band does not bridge a point without an interval" {
                let figure =
                    through Stroke.Marked [ 0.0, 1.0, 3.0; nan, 1.0, nan; 0.0, 1.0, 2.0; 0.0, 1.0, 2.0 ]

                Expect.equal (numbersAt "data.0.x" figure) [ 2.0; 3.0; 3.0; 2.0 ] "the band"
                Expect.equal (bars figure) [ [ 1.0, 2.0 ] ] "the point that stands alone has a bar"
                figure.Caption |> expectAll [ "At 1 point the draws give no interval" ]
            }

            test "a constant is a level line, whatever its size and its rounding" {
                for size in [ 0.05; -30.0; 4.63e-219; 1e9 ] do
                    for noise in [ 0.0; 1e-15; 1e-8; 1e-6 ] do
                        let values = [ size; size * (1.0 - noise) ]
                        let figure = Figure.ofCurves "" "x" "y" [ "a", List.zip values values ]

                        for axis in [ "xaxis"; "yaxis" ] do
                            let range = numbersAt $"layout.{axis}.range" figure

                            Expect.isTrue
                                (range[0] < size - 0.1 * abs size && size + 0.1 * abs size < range[1])
                                $"{size}"
            }

            test "a curve of zeros gets no negative ticks" {
                let range = numbersAt "layout.yaxis.range" (line 0.0)
                Expect.isTrue (-0.1 < range[0] && range[0] < 0.0 && range[1] > 0.5) $"{range}"
            }

            test "long tick labels push the axis' title aside" {
                let margin (lowest: float) (highest: float) =
                    float (textAt "layout.margin.l" (Figure.ofCurves "" "x" "y" [ "a", [ 0.0, lowest; 1.0, highest ] ]))

                // The labels are 0.049998, with eight characters, and 4.9998×10⁻⁷, with eleven.
                Expect.isGreaterThan
                    (margin 0.049998 0.05)
                    (Print.lineHeight Print.titleType + 3.75 * Print.smallType)
                    "digits"

                Expect.isGreaterThan (margin 4.9998e-7 5e-7) (margin 0.049998 0.05 + Print.smallType) "a power of ten"
            }

            test "an interval scales with its values, however small or large they are" {
                let values, others = [ 1.0; 2.0; 6.0; 3.0 ], [ 2.0; 2.5; 3.0; 2.2 ]

                for size in [ 4.63e-219; 1e-160; 1e200 ] do
                    let scaled = List.map ((*) size)

                    let mean, ratio =
                        Estimate.mean (scaled values), Estimate.ratio (List.zip (scaled values) (scaled others))

                    Expect.floatClose Accuracy.high (mean.Upper / size) (Estimate.mean values).Upper "the mean's"

                    Expect.floatClose
                        Accuracy.high
                        ratio.Upper
                        (Estimate.ratio (List.zip values others)).Upper
                        "the ratio's"
            }

            test "error bars take the place of bands" {
                let figure =
                    Figure.errorBars (through Stroke.Marked [ 0.0, 1.0, 3.0; 1.5, 2.0, 2.25 ])

                Expect.equal (bands figure, bars figure) ([], [ [ 1.0, 2.0; 0.5, 0.25 ] ]) "bars alone"
            }
        ]
