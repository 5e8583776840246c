module MfRisFunctional.Tests.StyleTests

open System
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments
open MfRisFunctional.Tests.Charts

let private stylesOf (figure: Figure) =
    Map [ for curve in curves figure -> curve.Name, curve.Style ]

let private ofNames (names: string list) =
    stylesOf (Figure.ofCurves "" "x" "y" [ for name in names -> name, [ 0.0, 0.0 ] ])

let private ofMethods (names: string list) =
    six
    |> Experiment.draws 1
    |> Experiment.methods [ for name in names -> DesignMethod.create name 1 matchedBeam ]
    |> run
    |> Figure.objective
    |> stylesOf

let private builtIn =
    List.map LineStyle.ofScheme Scheme.all @ List.map LineStyle.ofMethod Method.all

[<Tests>]
let tests =
    testList
        "styles"
        [
            test "a name keeps its style beside other names, and in another kind of figure" {
                let style = (ofMethods [ "sdr"; "octave" ])["octave"]
                Expect.equal (ofMethods [ "octave"; "python"; "greedy" ]).["octave"] style "among other methods"
                Expect.equal (ofMethods [ "octave" ]).[""] style "alone"
                Expect.equal (ofNames [ "octave" ]).["octave"] style "among a user's curves"
                Expect.equal (ofNames [ "a"; "STAR-RIS" ]).["STAR-RIS"] (LineStyle.ofScheme Scheme.StarRis) "a scheme"
            }

            test "an error model keeps its style in any order" {
                let styles (models: ErrorModel list) =
                    six
                    |> Experiment.vary Key.errorModel models
                    |> by matchedBeam
                    |> run
                    |> Figure.objective
                    |> stylesOf

                Expect.equal (styles ErrorModel.all) (styles (List.rev ErrorModel.all)) "the styles"
            }

            test "so does a scheme's curve for each method" {
                let styles (methods: Method list) =
                    six
                    |> Experiment.draws 1
                    |> Experiment.vary Key.scheme [ Scheme.MfRis; Scheme.StarRis ]
                    |> Experiment.vary Key.method methods
                    |> run
                    |> Figure.objective
                    |> stylesOf

                Expect.equal
                    (styles [ Method.Joint; Method.ZeroForcing ])
                    (styles [ Method.ZeroForcing; Method.Joint ])
                    "the styles"
            }

            test "in a stack, a method keeps its style beside the values of a number" {
                let bySeed = six |> Experiment.vary Key.seed [ 1L; 2L ] |> by matchedBeam |> run

                let stack =
                    Figure.stack
                        ""
                        [
                            Figure.objective bySeed
                            Figure.ofCurves "" "x" "y" [ Labels.method Method.Joint, [ 0.0, 0.0 ] ]
                        ]

                let styles = stylesOf stack
                Expect.equal styles[Labels.method Method.Joint] (LineStyle.ofMethod Method.Joint) "the method"
                Expect.hasLength (Seq.distinct styles.Values) 3 "the styles"
            }

            test "however many methods a user has, none takes a built-in colour" {
                for style in (ofMethods [ for number in 1..11 -> $"own {number}" ]).Values do
                    Expect.all builtIn (fun other -> other.Colour <> style.Colour) style.Colour
            }

            test "any few names can be told apart in grey, from each other and from the built-in methods" {
                let random = Random 3

                for _ in 1..200 do
                    let names =
                        List.init 6 (fun _ -> String(random.GetItems("abcdefgh".ToCharArray(), 4)))

                    let styles =
                        (ofNames (names @ List.map Method.name Method.all)).Values |> List.ofSeq

                    Expect.hasLength
                        (styles |> List.distinctBy (fun style -> style.Symbol, style.Dash))
                        styles.Length
                        $"{names}"
            }

            test "every dash shows a gap on each side of the legend's marker" {
                let length = int (textAt "layout.legend.itemwidth" (line 1.0))

                for dash in List.except [ LineDash.Solid ] LineStyle.dashes do
                    let period =
                        Traces.dashLengths dash
                        |> List.mapi (fun index run -> String("- "[index % 2], run))
                        |> String.concat ""

                    let sample = (String.replicate length period).Substring(0, length)

                    // The marker covers five pixels to either side of the middle.
                    for side in [ sample.Substring(0, length / 2 - 4); sample.Substring(length / 2 + 4) ] do
                        Expect.stringContains (side.Trim()) "   " $"{dash}"
            }

            test "a curve takes the marker and the dash that it is given" {
                let figure =
                    line 1.0
                    |> Figure.marker "line" MarkerShape.Square
                    |> Figure.dash "line" LineDash.Solid

                let dotted =
                    figure
                    |> Figure.dash "line" LineDash.Dotted
                    |> Figure.marker "line" MarkerShape.Hidden
                // 1 is Plotly's number for a square.
                Expect.equal
                    (textAt "data.0.marker.symbol" figure, textAt "data.0.line.dash" figure)
                    ("1", "solid")
                    "set"

                Expect.equal
                    (textAt "data.0.mode" dotted, textAt "data.0.line.dash" dotted)
                    ("lines", "2px,3px")
                    "changed"
            }
        ]
