module MfRisFunctional.Tests.EstimateTests

open System
open Expecto
open MathNet.Numerics.Distributions
open MfRisFunctional

let private expectNear (expected: float list) (estimate: Estimate) =
    for wanted, found in List.zip expected [ estimate.Value; estimate.Lower; estimate.Upper ] do
        Expect.floatClose { absolute = 1e-4; relative = 0.0 } found wanted $"{estimate}"

/// The share of 2,000 seeded repetitions whose interval holds the truth.
let private coverage (truth: float) (estimate: Random -> Estimate) =
    let random = Random 7

    List.init 2000 (fun _ -> estimate random)
    |> List.averageBy (fun found ->
        if found.Lower <= truth && truth <= found.Upper then
            1.0
        else
            0.0)

[<Tests>]
let tests =
    testList
        "estimates"
        [
            // The standard error is √(2.5/5), and tables give t = 2.7764 for four degrees of freedom.
            test "a mean has Student's interval" { Estimate.mean [ 1.0 .. 5.0 ] |> expectNear [ 3.0; 1.0368; 4.9632 ] }

            test "one value gives no interval, and none gives no value" {
                Expect.isFalse (Estimate.hasInterval (Estimate.mean [ 2.0 ])) "one value"
                Expect.isTrue (Double.IsNaN (Estimate.mean []).Value) "no value"
            }

            // With no success, Wilson's upper end is z²/(n + z²).
            test "a rate has Wilson's interval" {
                Estimate.proportion 0 10 |> expectNear [ 0.0; 0.0; 0.2775 ]
                Estimate.proportion 5 10 |> expectNear [ 0.5; 0.2366; 0.7634 ]
            }

            test "at each end of a ratio's interval, the paired t test is just significant" {
                let pairs = [ 3.1, 2.0; 2.7, 1.5; 3.4, 2.4; 2.9, 2.1; 3.0, 1.7 ]
                let ratio = Estimate.ratio pairs

                let residual (factor: float) =
                    Estimate.mean [ for above, below in pairs -> above - factor * below ]

                Expect.floatClose Accuracy.high (residual ratio.Lower).Lower 0.0 "the lower end"
                Expect.floatClose Accuracy.high (residual ratio.Upper).Upper 0.0 "the upper end"
            }

            test "a ratio's interval covers the truth 95% of the time" {
                let pair (random: Random) =
                    let shared = Normal.Sample(random, 0.0, 0.2)
                    3.0 + shared + Normal.Sample(random, 0.0, 0.1), 2.0 + shared

                let covered =
                    coverage 1.5 (fun random -> Estimate.ratio (List.init 5 (fun _ -> pair random)))

                Expect.floatClose { absolute = 0.015; relative = 0.0 } covered 0.95 "the coverage"
            }

            test "a ratio over a mean that may be zero has a lower end at most" {
                let pairs = [ 3.1, 0.0; 2.9, 0.0; 3.0, 0.4; 3.2, 0.0 ]
                let ratio = Estimate.ratio pairs

                let residual =
                    Estimate.mean [ for above, below in pairs -> above - ratio.Lower * below ]

                Expect.equal ratio.Upper infinity "the upper end"
                Expect.floatClose Accuracy.high residual.Lower 0.0 "the t test is just significant at the lower end"

                Expect.isTrue
                    (Double.IsNaN (Estimate.ratio [ 0.0, 0.0; 0.0, 0.0; 1.0, 2.0 ]).Lower)
                    "both means may be zero"
            }

            test "a difference of rates keeps its coverage where most draws agree" {
                let draw (random: Random) =
                    if random.NextDouble() < 0.1 then 1.0 else 0.0

                let covered =
                    coverage 0.1 (fun random -> Estimate.rateDifference (List.init 10 (fun _ -> draw random)))

                Expect.isGreaterThan covered 0.93 "the coverage"
            }
        ]
