module MfRisFunctional.Tests.FigureTests

open System
open System.IO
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

            test "published points stand in the panel and the colour of their curve, with their bars" {
                let results =
                    six
                    |> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Bounded ]
                    |> Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ]
                    |> by matchedBeam
                    |> run

                let value =
                    {
                        Value = 3.0
                        Lower = 2.5
                        Upper = 4.0
                    }

                let overlay =
                    {
                        Name = "Published"
                        Metric = Metric.energyEfficiency
                        Points = [ [ 1; 1; 1; 0 ], value; [ 0; 0; 0; 0 ], value ]
                    }

                let name, figure =
                    (snd (SweepReport.withOverlay overlay results (SweepReport.contents results)).Galleries.Head).Head

                let marked = List.last figure.Drawing.Panels[1].Curves

                Expect.equal
                    (name, marked.Name, marked.Samples, marked.Style.Colour)
                    ("energy-efficiency", "Published, MF-RIS", [ 30.0, value ], (LineStyle.ofScheme Scheme.MfRis).Colour)
                    "the markers"

                Expect.equal (bars figure) [ [ 0.5, 1.0 ]; [ 0.5, 1.0 ] ] "their bars"
                Expect.equal (List.last (estimates "published" figure.Data)) value "the data"
            }

            test "a second sweep into a folder removes the first one's figures, and no file of the user's" {
                withFolder (fun folder ->
                    let warnings = ResizeArray()
                    let figure (name: string) = Path.Join(folder, "figures", name)

                    let sweep (experiment: Experiment) =
                        Study.sweep (by matchedBeam experiment)
                        |> Study.run (RunOptions.onWarning warnings.Add quiet) folder

                    six
                    |> Experiment.vary Key.elements [ 1; 2 ]
                    |> Experiment.measure Metric.seconds
                    |> sweep
                    |> ignore

                    Expect.isTrue (File.Exists(figure "heat-map.csv")) "the first sweep's"
                    File.WriteAllText(figure "mine.csv", "mine")
                    File.SetLastWriteTimeUtc(figure "metric-1.csv", DateTime.UtcNow.AddMinutes 1.0)
                    let second = sweep six

                    Expect.equal
                        (Directory.GetFiles(figure "")
                         |> List.ofArray
                         |> List.except second.Files
                         |> List.sort)
                        [ figure "metric-1.csv"; figure "mine.csv" ]
                        "what is left beside the second"

                    String.concat "" warnings |> expectAll [ "metric-1.csv"; "earlier run" ])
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

            test "the users' rates have a distribution in a sweep's report, with a step for each user and draw" {
                let results =
                    Experiment.ofScenario (Scenario.set Key.refractUsers 1 tiny)
                    |> Experiment.draws 2
                    |> Experiment.measure Metric.userRates
                    |> run

                let figure =
                    (Map(snd (SweepReport.contents results).Galleries.Head))["metric-1-distribution"]

                let rates = results.Trials |> List.collect _.Found.Value.Rates |> List.sort
                Expect.equal (points (curves figure).Head).Tail (List.zip rates [ 0.25; 0.5; 0.75; 1.0 ]) "the steps"
            }

            test "the image itself says whose designs were rejected, and why" {
                let over (problem: Beamforming.Problem) =
                    matchedBeam problem
                    |> Option.map (fun design ->
                        let beams =
                            Beamforming.ComplexMatrix.Create(
                                2,
                                1,
                                fun row _ -> design.Beams[row, 0] * Numerics.Complex(1.0001, 0.0)
                            )

                        Beamforming.Design(beams, design.Reflect, design.Refract))

                let results =
                    six
                    |> Experiment.methods
                        [
                            DesignMethod.create "within" 1 matchedBeam
                            DesignMethod.create "over" 1 over
                        ]
                    |> run

                for figure in
                    [
                        Figure.objective results
                        Figure.distribution Metric.sumRate results
                        Figure.heatMap Metric.sumRate results
                        Figure.gains Metric.sumRate Key.method.Name "within" results
                    ] do
                    (textAt "layout.annotations.0.text" figure).Replace("<br>", " ")
                    |> expectAll [ "over: 6 of 6 designs rejected, and counted as 0"; "above its power budget" ]

                    Expect.isGreaterThan
                        (snd (Plot.size figure.Drawing))
                        (snd (Plot.size (Figure.footnotes [] figure).Drawing))
                        "room"

                Expect.isEmpty
                    (Figure.metric (Metric.withRejected Metric.sumRate) results).Drawing.Footnotes
                    "they count"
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
