module MfRisFunctional.Tests.KindTests

open System
open System.Numerics
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Formulations
open MfRisFunctional.Tests.SmallExperiments
open MfRisFunctional.Tests.Charts

let private near = { absolute = 1e-9; relative = 1e-9 }

/// The matched beam spends the whole budget, so its transmit power is known: 0.05 W at 20 dBm, and 0.5 W at 30.
let private sixResults = lazy (six |> by matchedBeam |> run)

let private gainsOf (metric: Metric) =
    Figure.gains metric "power.total_dbm" "20" sixResults.Value

let private onlyGain (metric: Metric) =
    snd (List.exactlyOne (curves (gainsOf metric)).Head.Samples)

let private peak (pattern: (float * float list) list) =
    pattern |> List.map (fun (angle, watts) -> angle, watts.Head) |> List.maxBy snd

[<Tests>]
let tests =
    testList
        "kinds of figure"
        [
            test "a heat map puts each mean at its two values, in ascending order" {
                let figure =
                    Experiment.ofScenario tiny
                    |> Experiment.vary Key.totalPowerDbm [ 30.0; 20.0 ]
                    |> Experiment.vary Key.baseStationShare [ 0.5; 0.25; 0.75 ]
                    |> by matchedBeam
                    |> run
                    |> Figure.heatMap Metric.transmitPower

                let panel = List.exactlyOne figure.Drawing.Panels
                Expect.equal panel.X.Scale (Scale.Named [ "20"; "30" ]) "across"
                Expect.equal panel.Y.Scale (Scale.Named [ "0.25"; "0.5"; "0.75" ]) "up"

                let drawn =
                    List.zip3
                        (numbersAt "data.0.x" figure)
                        (numbersAt "data.0.base" figure)
                        (numbersAt "data.0.marker.color" figure)

                Expect.hasLength drawn 6 "tiles"

                for x, bottom, watts in drawn do
                    Expect.floatClose near watts (10.0 ** (x - 1.0) * 0.25 * (bottom + 1.5)) "the budget's share"
            }

            test "a heat map of one varied key is refused" {
                problemsOf (fun () -> Figure.heatMap Metric.sumRate sixResults.Value)
                |> expectAll [ "two keys" ]
            }

            test "a distribution function rises by a draw at each value, and counts failures as the metric does" {
                let gain (trial: Trial) = directGain (trial.Problem()).Channels
                let weakest = sixResults.Value.Trials |> List.map gain |> List.min

                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.draws 3
                    |> by (fun problem ->
                        if directGain problem.Channels = weakest then
                            None
                        else
                            matchedBeam problem)
                    |> run

                let rates =
                    results.Trials
                    |> List.choose _.Found
                    |> List.map (_.Rates >> List.sum)
                    |> List.sort

                Expect.equal
                    (points (curves (Figure.distribution Metric.sumRate results)).Head)
                    [ 0.0, 0.0; 0.0, 1.0 / 3.0; rates[0], 2.0 / 3.0; rates[1], 1.0 ]
                    "the steps"
            }

            test "gains are the paired ratios in percent" {
                let ratio =
                    (Table.rows (Results.ratios Metric.sumRate "power.total_dbm" "20" sixResults.Value)).Head.Estimate
                        "ratio"

                let gain = onlyGain Metric.sumRate

                for shown, expected in [ gain.Value, ratio.Value; gain.Lower, ratio.Lower; gain.Upper, ratio.Upper ] do
                    Expect.floatClose near shown (100.0 * (expected - 1.0)) "the gain"

                Expect.equal (gainsOf Metric.sumRate).Drawing.Panels.Head.Y.Label "Gain over P = 20 dBm (%)" "the axis"
            }

            test "ten times the power is a saving of −900%, or −10 dB" {
                Expect.floatClose near (onlyGain Metric.transmitPower).Value -900.0 "in watts"
                Expect.floatClose near (onlyGain Metric.transmitPowerDbm).Value -10.0 "in dBm"

                (gainsOf Metric.transmitPowerDbm).Drawing.Panels.Head.Y.Label
                |> expectAll [ "Saving"; "(dB)" ]
            }

            test "a user's metric in decibels is subtracted, not divided" {
                let level =
                    Metric.create "level" (fun _ found -> 10.0 * log10 found.TransmitPowerWatts + 30.0)
                    |> Metric.labelled "Level (dBm)"

                Expect.floatClose near (onlyGain level).Value 10.0 "the difference"
            }

            test "formulations have no convergence and no sampled rates, and are left out beside other methods" {
                let pose (_: Case) =
                    let beam = Variable.withPower "w" (2, 1) 1.0
                    Formulation.maximise (sumSquares beam)

                let alone = run (Experiment.ofFormulation pose tiny)

                let mixed =
                    Experiment.ofScenario tiny
                    |> Experiment.methods [ DesignMethod.formulation "mine" pose; DesignMethod.joint ]
                    |> run

                for draw in [ Figure.convergence; Figure.sampledRates 100 ] do
                    problemsOf (fun () -> draw alone) |> expectAll [ "only formulations" ]
                    Expect.equal (draw mixed).CurveNames [ "Joint method" ] "the curves"
            }

            test "a beam matched to a direction peaks there, at the number of elements" {
                for array, toward in
                    [
                        UniformArray(), Position(0.5, sqrt 0.75, 0.0)
                        UniformArray(Orientation = ArrayOrientation.Y, SpacingWavelengths = 0.25),
                        Position(sqrt 0.75, 0.5, 0.0)
                        UniformArray(Orientation = ArrayOrientation.YZ), Position(0.75, 0.5, sqrt 0.1875)
                    ] do
                    let beam =
                        [| for phase in array.Response(16, toward) -> Complex.Conjugate phase / 4.0 |]

                    let angle, watts = peak (BeamPattern.ofGroups array 16 [ [ beam ] ])
                    Expect.floatClose near angle 30.0 "the angle"
                    Expect.floatClose near watts 16.0 "the array's gain"
            }

            test "a design's figure has its gains and phases, and the power that its beams send" {
                let beam = ComplexMatrix.Create(2, 1, fun _ _ -> Complex(0.1, 0.0))

                let design =
                    Design(beam, [ Complex(0.0, -2.0); Complex.Zero ], [ Complex.Zero; Complex.Zero ])

                let panels = (Figure.design 0 tiny design).Drawing.Panels

                let only (index: int) =
                    points (List.exactlyOne panels[index].Curves)

                Expect.equal (only 0) [ 1.0, 4.0; 2.0, 0.0 ] "the gains"
                Expect.equal (only 1) [ 1.0, 270.0 ] "the phase of the element that is on"
                let angle, dbm = List.maxBy snd (only 2)
                Expect.equal angle 0.0 "broadside"
                Expect.floatClose near dbm (10.0 * log10 40.0) "(0.1 + 0.1)² W"
                let links = (Scenario.channels 0 tiny).BaseToSurface
                let watts = 4.0 * (0.1 * (links[0, 0] + links[0, 1]).Magnitude) ** 2.0

                for _, dbm in only 3 do
                    Expect.floatClose near dbm (10.0 * Math.Log10 watts + 30.0) "one element sends alike everywhere"
            }

            test "a design of another size is refused" {
                let design =
                    Design(ComplexMatrix.Create(3, 1, fun _ _ -> Complex.One), [ Complex.One ], [ Complex.One ])

                problemsOf (fun () -> Figure.design 0 tiny design) |> expectAll [ "W" ]
            }
        ]
