module MfRisFunctional.Tests.FigureTests

open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments
open MfRisFunctional.Tests.Charts

[<Tests>]
let tests =
    testList
        "figures"
        [
            test "numbers go across, error models into panels, and schemes into curves" {
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ]
                    |> Experiment.vary Key.errorModel [ ErrorModel.Bounded; ErrorModel.Perfect ]
                    |> Experiment.vary Key.totalPowerDbm [ 30.0; 20.0 ]
                    |> by matchedBeam
                    |> run

                let panels = (Figure.energyEfficiency results).Drawing.Panels

                Expect.equal
                    [ for panel in panels -> panel.Heading, panel.X.Label ]
                    [
                        "Bounded", "Total power budget (dBm)"
                        "Perfect CSI", "Total power budget (dBm)"
                    ]
                    "the panels"

                let last = List.last panels[1].Curves

                Expect.equal
                    (last.Name, last.Style)
                    ("MF-RIS", LineStyle.ofScheme Scheme.MfRis)
                    "the scheme keeps its style"

                let efficiency (index: int) =
                    results.Trials[index].Found.Value.EnergyEfficiency

                Expect.equal
                    [ for x, y in last.Samples -> x, y.Value ]
                    [ 20.0, efficiency 7; 30.0, efficiency 6 ]
                    "the points, in order"
            }

            test "schemes and methods differ in colour, marker and dash, so they read in grey" {
                for styles in
                    [
                        List.map LineStyle.ofScheme Scheme.all
                        List.map LineStyle.ofMethod Method.all
                    ] do
                    Expect.hasLength (List.distinctBy _.Colour styles) styles.Length "colours"
                    Expect.hasLength (List.distinctBy _.Symbol styles) styles.Length "markers"
                    Expect.hasLength (List.distinctBy _.Dash styles) styles.Length "dashes"
            }

            test "a method keeps its style whatever stands beside it" {
                let styleAmong (methods: Method list) =
                    let figure =
                        six
                        |> Experiment.draws 1
                        |> Experiment.vary Key.method methods
                        |> run
                        |> Figure.objective

                    (curves figure |> List.find (fun curve -> curve.Name = "Zero-forcing")).Style

                Expect.equal
                    (styleAmong [ Method.ZeroForcing; Method.Joint ])
                    (styleAmong [ Method.NonRobust; Method.RandomSurface; Method.ZeroForcing ])
                    "its style"
            }

            test "bands that overlap are together no darker than one alone" {
                match bands (ofPanels [ banded [ 10.0; 1.0; 1.1; 1.2 ] ]) with
                | alone :: close ->
                    Expect.hasLength close 3 "each keeps its band"
                    Expect.isLessThanOrEqual (List.sum close) alone "their pile"
                | [] -> failtest "no bands"
            }

            test "an interval of time stays above zero" {
                let time =
                    { Metric.seconds with
                        Read = fun trial -> Some(0.01 * 100.0 ** float trial.Draw)
                    }

                let figure = six |> by matchedBeam |> run |> Figure.metric time
                Expect.equal [ for _, y in (curves figure).Head.Samples -> y.Lower ] [ 0.0; 0.0 ] "the lower ends"
            }

            test "a convergence curve ends at the mean efficiency" {
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.set Key.errorModel ErrorModel.Statistical
                    |> Experiment.draws 3
                    |> run

                let values =
                    [ for _, y in (curves (Figure.convergence results)).Head.Samples -> y.Value ]

                Expect.isAscending values "it never falls"

                Expect.floatClose
                    Accuracy.medium
                    (List.last values)
                    (Metric.mean Metric.energyEfficiency results.Trials).Value
                    "its end"
            }

            test "sampled rates cross the promise at the allowed outage" {
                let results =
                    six
                    |> Experiment.set Key.errorModel ErrorModel.Statistical
                    |> by matchedBeam
                    |> run

                let curve =
                    (Figure.sampledRates 5000 results).Drawing.Panels.Head.Curves |> List.last

                let _, share = curve.Samples |> List.minBy (fst >> abs)
                Expect.floatClose { absolute = 0.01; relative = 0.0 } share.Value 0.05 "the share below"
            }

            test "a non-robust design is held to the rates that it promised, and counted as drawn" {
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.set Key.errorModel ErrorModel.Statistical
                    |> Experiment.set Key.objective Objective.LeastPower
                    |> Experiment.set Key.method Method.NonRobust
                    |> Experiment.draws 2
                    |> run

                let figure = Figure.sampledRates 5000 results
                let atPromise = Map(points (List.last figure.Drawing.Panels.Head.Curves))
                let exact = (Metric.mean Metric.promisedRateOutage results.Trials).Value
                Expect.isGreaterThan exact 0.4 "about every other sample misses"
                Expect.floatClose { absolute = 0.02; relative = 0.0 } atPromise[0.0] exact "the share below"
                figure.Caption |> expectAll [ "2 of 2"; "counts with its own value" ]
                Expect.isFalse (figure.Caption.Contains "left out") figure.Caption
            }

            test "a stack of a curve and a distribution has each number under its heading, in either order" {
                let results = six |> by matchedBeam |> run

                let curve, spread =
                    Figure.metric Metric.sumRate results, Figure.distribution Metric.sumRate results

                let read (table: Table) =
                    let lines = (Table.toCsv table).TrimEnd('\n').Split '\n' |> Array.map _.Split(',')
                    Expect.isTrue (Array.distinct lines[0] = lines[0]) "no heading twice"

                    [
                        for fields in Array.tail lines ->
                            Array.zip lines[0] fields
                            |> Array.filter (fun (name, field) -> field <> "" && not (name.EndsWith "panel"))
                            |> Map
                    ]

                for parts in
                    [
                        [ curve; spread ]
                        [ spread; curve ]
                        [ Figure.stack "" [ spread; curve ]; spread ]
                    ] do
                    Expect.equal
                        (read (Figure.stack "" parts).Data)
                        (List.collect (fun (part: Figure) -> read part.Data) parts)
                        "the fields"
            }

            test "a user's parameter has a real axis and a legend, with its label and its unit" {
                let distance = Parameter.create "d" "Distance" "m"
                let pilots = Parameter.create "tau" "Pilots" ""

                let figure =
                    Experiment.ofScenario tiny
                    |> Experiment.varyParameter distance [ 1.0; 2.0; 10.0 ]
                    |> Experiment.varyParameter pilots [ 4.0; 8.0 ]
                    |> by matchedBeam
                    |> run
                    |> Figure.objective

                Expect.equal
                    (textAt "layout.xaxis.title.text" figure, numbersAt "data.0.x" figure, figure.CurveNames)
                    ("Distance (m)", [ 1.0; 2.0; 10.0 ], [ "Pilots = 4"; "Pilots = 8" ])
                    "the axis and the legend"
            }

            test "a stack keeps every figure's data" {
                let results = six |> by matchedBeam |> run

                let csv =
                    (Figure.stack "Both" [ Figure.energyEfficiency results; Figure.feasibility results ]).Data
                    |> Table.toCsv

                let rows = csv.TrimEnd().Split '\n' |> Array.map _.Split(',')

                Expect.equal
                    [ for row in rows -> row[0], row.Length ]
                    [ "panel", 11; "1", 11; "1", 11; "2", 11; "2", 11 ]
                    "the rows"
            }

            test "a stack's footnotes name their panels, unless they hold for all" {
                let first =
                    ofPanels [ banded [ 1.0 ]; banded [ 2.0 ] ]
                    |> Figure.footnotes [ "All."; "First." ]

                let stack =
                    Figure.stack "" [ first; line 1.0 |> Figure.footnotes [ "Last."; "All." ] ]

                Expect.equal
                    stack.Drawing.Footnotes
                    [ "All."; "Panels 1 to 2: First."; "Panel 3: Last." ]
                    "the footnotes"
            }

            test "under a stack's one legend, a name has one style and a style one name" {
                let named (names: string list) =
                    Figure.ofCurves "" "x" "y" [ for name in names -> name, [ 0.0, 0.0 ] ]

                let all = curves (Figure.stack "" [ named [ "a"; "b" ]; named [ "c"; "a" ] ])
                Expect.hasLength (all |> List.distinctBy _.Style) 3 "styles"
                Expect.equal all[3].Style all[0].Style "the same name"
            }
        ]
