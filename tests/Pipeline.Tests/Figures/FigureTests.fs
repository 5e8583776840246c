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
                let names = "mine" :: List.map Method.name Method.all

                for styles in
                    [
                        List.map LineStyle.ofScheme Scheme.all
                        List.map (LineStyle.ofMethod names) names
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

            for objective, name, label in
                [
                    Objective.SumRate, "sum-rate", "Sum rate (bit/s/Hz)"
                    Objective.LeastPower, "transmit-power-dbm", "Transmit power (dBm)"
                    Objective.MaxMinRate, "smallest-rate", "Smallest rate (bit/s/Hz)"
                ] do
                test $"a sweep for {objective} shows that objective first" {
                    let results = six |> Experiment.set Key.objective objective |> by matchedBeam |> run
                    let contents = SweepReport.contents results
                    let file, first = (snd contents.Galleries.Head).Head
                    Expect.equal (file, first.Drawing.Panels.Head.Y.Label) (name, label) "the first figure"
                    let titles = [ for _, figure in snd contents.Galleries.Head -> figure.Title ]
                    Expect.contains titles (Figure.objective results).Title "the default figure"
                    Expect.stringStarts contents.Summary.Columns[3] (name.Replace('-', '_')) "the summary"

                    let mean (skipped: int) =
                        results.Trials[skipped .. skipped + 2] |> List.averageBy _.Found.Value.Objective

                    let ratio = (Table.rows ((dict contents.Tables)["ratios.csv"])).Head.Number "ratio"
                    Expect.floatClose Accuracy.high ratio (mean 3 / mean 0) "the ratio"
                }

            test "a sweep adds gains over a named baseline, and a heat map of two keys with numbers" {
                let names (experiment: Experiment) =
                    (SweepReport.contents (experiment |> by matchedBeam |> run)).Galleries
                    |> List.collect snd
                    |> List.map fst

                let usual = [ "energy-efficiency"; "feasibility" ]

                Expect.equal
                    (names (Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ] six))
                    (usual @ [ "gains" ])
                    "schemes"

                Expect.equal (names (Experiment.vary Key.elements [ 1; 2 ] six)) (usual @ [ "heat-map" ]) "sizes"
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

            test "under a stack's one legend, a name has one style and a style one name" {
                let named (names: string list) =
                    Figure.ofCurves "" "x" "y" [ for name in names -> name, [ 0.0, 0.0 ] ]

                let all = curves (Figure.stack "" [ named [ "a"; "b" ]; named [ "c"; "a" ] ])
                Expect.hasLength (all |> List.distinctBy _.Style) 3 "styles"
                Expect.equal all[3].Style all[0].Style "the same name"
            }
        ]
