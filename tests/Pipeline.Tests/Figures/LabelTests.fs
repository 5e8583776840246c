module MfRisFunctional.Tests.LabelTests

open System
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments
open MfRisFunctional.Tests.Charts

let private drawn (experiment: Experiment) =
    experiment |> by matchedBeam |> run |> Figure.energyEfficiency

let private levels (first: float list) (second: float list) =
    Experiment.ofScenario tiny
    |> Experiment.vary Key.deltaH first
    |> Experiment.inStep Key.deltaF second
    |> Experiment.inStep Key.deltaG second
    |> drawn

[<Tests>]
let tests =
    testList
        "labels"
        [
            test "variables are italic with subscripts, and all else stays text" {
                for label, expected in
                    [
                        "Gain limit, β_max (dB)", "Gain limit, <i>β</i><sub>max</sub> (dB)"
                        "δ_h = 0.1", "<i>δ</i><sub><i>h</i></sub> = 0.1"
                        "Surface elements, M", "Surface elements, <i>M</i>"
                        "K = 4", "<i>K</i> = 4"
                        "K = 4, $P$s", "<i>K</i> = 4, <i>P</i>s"
                        "x (m)", "<i>x</i> (m)"
                        @"$P_{\max}$ (W)", "<i>P</i><sub>max</sub> (W)"
                        @"$\sigma_1^2$", "<i>σ</i><sub>1</sub><sup>2</sup>"
                        @"$\Delta R_\mathrm{k}$", "Δ<i>R</i><sub>k</sub>"
                        "(a) A line (bit/s/Hz/W)", "(a) A line (bit/s/Hz/W)"
                        "k_means on G_all.mat", "k_means on G_all.mat"
                        "$5 to $10", "&#36;5 to &#36;10"
                        @"\$x\$", "&#36;x&#36;"
                        @"$\nosuch x$", @"&#36;\nosuch x&#36;"
                        @"$M\to\infty$", "<i>M</i> → ∞"
                        @"$\sum_k R_k$", "∑<sub><i>k</i></sub><i>R</i><sub><i>k</i></sub>"
                        @"$\bar R$", "<i>R\u0304</i>"
                        @"$\|\mathbf{h}\|^2$", "‖<b>h</b>‖<sup>2</sup>"
                        @"$P_{x^2}$", "<i>P</i><sub><i>x</i></sub><sub><sup>2</sup></sub>"
                        @"$\frac{a+1}{2b}$", "(<i>a</i>+1)/(2<i>b</i>)"
                        @"$\frac12$", "1/2"
                        @"$90^\circ$", "90°"
                        @"$x\in\mathbb{C}$", "<i>x</i> ∈ ℂ"
                        @"$P_\text{in all}$", "<i>P</i><sub>in all</sub>"
                        "<b>&amp;", "&lt;b&gt;&amp;amp;"
                        "$<1$", "&lt;1"
                    ] do
                    Expect.equal (Typesetting.toPlotly label) expected label
            }

            test "a command that cannot be typeset is named, in the caption and when the figure is saved" {
                let figure =
                    line 1.0 |> Figure.xTitle @"$\underbrace{x}$" |> Figure.rename "line" "$x_{a$"

                figure.Caption |> expectAll [ @"\underbrace"; "unmatched brace" ]
                Expect.equal (Figure.xTitle @"$\bar x$ in C:\data" (line 1.0)).Caption "" "nothing to complain of"

                withFolder (fun folder ->
                    let warnings = ResizeArray()
                    let contents = SweepReport.contents (run (by matchedBeam six))

                    let origin =
                        {
                            Command = None
                            Scenario = tiny
                            Experiments = []
                        }

                    { contents with
                        Galleries = [ "", [ "line", figure ] ]
                    }
                    |> ReportPage.write (RunOptions.onWarning warnings.Add quiet) false folder origin []
                    |> ignore

                    String.concat "" warnings |> expectAll [ @"\underbrace" ])
            }

            test "no key shows its raw name" {
                for key in Key.all do
                    for label in [ Labels.axis key.Name; Labels.level [ key.Name ] [ Cell.Number 1.0 ] ] do
                        let set = Typesetting.toPlotly label
                        Expect.isFalse (set.Contains '_' || set.Contains key.Name) set
            }

            test "two varied positions are told apart in words" {
                let figure =
                    Experiment.ofScenario tiny
                    |> Experiment.vary Key.surfaceY [ 20.0; 30.0 ]
                    |> Experiment.vary Key.baseStationX [ -1.0; 0.1 + 0.2 ]
                    |> drawn

                Expect.equal figure.CurveNames [ "Base station x = −1 m"; "Base station x = 0.3 m" ] "the legend"
                Expect.equal figure.Drawing.Panels.Head.X.Label "Surface position, y (m)" "the axis"
            }

            test "an axis names every key that moves in step" {
                let title (figure: Figure) = figure.Drawing.Panels.Head.X.Label
                Expect.equal (title (levels [ 0.1; 0.2 ] [ 0.1; 0.2 ])) "δ_h = δ_f = δ_G" "through equal values"

                Expect.equal
                    (title (levels [ 0.1; 0.2 ] [ 0.01; 0.02 ]))
                    "Direct link's error, δ_h, in step with δ_f and δ_G"
                    "through other values"
            }

            test "continuous phases are no zero on an axis of bits" {
                let figure =
                    Experiment.ofScenario tiny |> Experiment.vary Key.phaseBits [ 1; 2; 0 ] |> drawn

                Expect.equal
                    figure.Drawing.Panels.Head.X.Scale
                    (Scale.Named [ "1 bit"; "2 bits"; "Continuous" ])
                    "the ticks"
            }

            test "any label wraps into its room, and loses no letter" {
                let random = Random 1

                for _ in 1..200 do
                    let label = String(random.GetItems("Wim, -$_^{}\\δ".ToCharArray(), random.Next 60))
                    let room = float (random.Next(20, 300))
                    let lines = Typesetting.wrap 16.0 room label
                    let inked = List.filter (fun (glyph: Glyph) -> glyph.Letter <> ' ')
                    Expect.isLessThanOrEqual (Typesetting.width 16.0 lines) (room + 1e-9) label
                    Expect.equal (inked (List.concat lines)) (inked (Typesetting.parse label)) label
            }

            test "a single point has no numbers under it" {
                let figure = drawn (Experiment.ofScenario tiny)
                Expect.equal (textAt "layout.xaxis.ticktext.0" figure) "" "its one tick"
            }

            test "a long legend gets its rows, each narrow enough for its names" {
                let long = String.replicate 8 "a long name, "

                let figure =
                    Figure.ofCurves "" "x" "y" [ for index in 1..12 -> $"{long}{index}", [ 0.0, 0.0 ] ]

                let sheet = PanelPlacement.layOut figure.Drawing
                let lines = (textAt "data.0.name" figure).Split "<br>"
                Expect.equal (sheet.LegendColumns, lines.Length) (1, 2) "one name in a row, on two lines"
                Expect.isGreaterThan sheet.Area.Top (24.0 * Print.lineHeight Print.smallType) "room above the panel"
                Expect.isLessThan sheet.Area.Top (0.5 * float (snd sheet.Size)) "Plotly clips a taller legend"
            }

            test "a legend that is left out is owned up to" {
                (ofPanels [ banded [ 1.0 .. 31.0 ] ]).Caption |> expectAll [ "no legend" ]
            }
        ]
