/// The verdict on a claim in one setting.
module MfRisFunctional.Tests.ClaimTests

open System
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.PlantedWorld

let private atDefaults (planted: Scenario -> int -> Attempt) =
    Map
        [
            for assessment in assess [ oneAtATime.Value.Head ] planted ->
                assessment.Claim.Id, snd assessment.Findings.Head
        ]

let private expectEvery (verdict: Verdict) (found: Map<string, Finding>) =
    Expect.equal found.Count 22 "the claims"
    Expect.isEmpty (found |> Map.filter (fun _ finding -> finding.Verdict <> verdict)) $"every verdict is {verdict}"

let private stoppedUnder (stop: PaperStop) (models: ErrorModel list) =
    atDefaults (fun scenario draw ->
        let isStopped = List.contains (Scenario.get Key.errorModel scenario) models
        endingBy (if isStopped then stop else PaperStop.Converged) scenario draw (world 1.0 scenario draw))

[<Tests>]
let tests =
    testList
        "claims"
        [
            for lower, upper, verdict in
                [
                    19.0, 29.0, Verdict.Holds
                    17.0, 29.0, Verdict.Inconclusive
                    29.0, 50.0, Verdict.Inconclusive
                    31.0, 50.0, Verdict.DoesNotHold
                    1.0, 17.0, Verdict.DoesNotHold
                    nan, nan, Verdict.Inconclusive
                ] do
                test $"24 against [{lower}, {upper}]" {
                    Expect.equal
                        (Verdict.ofEstimate
                            (Target.near 24.0)
                            {
                                Value = 24.0
                                Lower = lower
                                Upper = upper
                            })
                        verdict
                        "the verdict"
                }

            test "all hold where the paper's effects are planted, and each note is a sentence" {
                let found = atDefaults (converging (world 1.0))
                expectEvery Verdict.Holds found

                Expect.equal
                    [
                        for id in [ "star-above-active"; "feasibility-errors"; "convergence-bounded" ] -> found[id].Note
                    ]
                    [
                        "The efficiency of STAR-RIS is 16.5% above that of active RIS."
                        "A design is found for 100% of the draws at an error level of 0.35, and for 0% of the draws at "
                        + "an error level of 0.55."
                        "On average, runs under bounded errors need 10.0 more iterations than runs under statistical "
                        + "errors."
                    ]
                    "the notes"
            }

            test "none holds where each effect is turned round" {
                atDefaults (converging (world -1.0)) |> expectEvery Verdict.DoesNotHold
            }

            for name, outcome, verdict in
                [
                    "a proof", Ok(Outcome.Infeasible "proof"), Verdict.NoDesignExists
                    "a fruitless search", Ok(Outcome.NotFound(0.0, "")), Verdict.Inconclusive
                    "an error", Error "no luck", Verdict.Inconclusive
                ] do
                test $"{name} on every bounded draw gives {Verdict.name verdict}" {
                    let planted (scenario: Scenario) (draw: int) =
                        if Scenario.get Key.errorModel scenario = ErrorModel.Bounded then
                            Result.bind (endingBy PaperStop.Converged scenario draw) outcome
                        else
                            converging (world 1.0) scenario draw

                    Expect.equal (atDefaults planted).["statistical-above-bounded"].Verdict verdict "the verdict"
                }

            for stop in [ PaperStop.IterationLimit; PaperStop.Stalled ] do
                test $"a run that ends as {stop} is only a lower bound" {
                    let bounded (models: ErrorModel list) =
                        (stoppedUnder stop models).["convergence-bounded"]

                    Expect.equal (bounded ErrorModel.all).Verdict Verdict.Inconclusive "neither side converged"

                    Expect.equal
                        (bounded [ ErrorModel.Statistical ]).Verdict
                        Verdict.Inconclusive
                        "the shorter runs did not"

                    let longer = bounded [ ErrorModel.Bounded ]

                    Expect.equal
                        (longer.Verdict, longer.Estimate.Lower, longer.Estimate.Upper)
                        (Verdict.Holds, 11.0, infinity)
                        "the longer runs did not"
                }

            test "the median's interval has the ranks of the sign test" {
                // Tables of the sign test give the 6th and the 15th of 20 values.
                let pairs =
                    (IterationCounts.stopped 30, IterationCounts.converged 0)
                    :: [
                        for count in 1..19 -> IterationCounts.converged count, IterationCounts.converged 0
                    ]

                Expect.equal
                    (IterationCounts.difference pairs)
                    {
                        Value = 10.5
                        Lower = 6.0
                        Upper = 15.0
                    }
                    "the estimate"
            }

            test "with too few draws for a median, a stopped run leaves the mean open on one side" {
                let pairs =
                    [
                        for count in [ 10; 11; 12 ] -> IterationCounts.converged count, IterationCounts.stopped 30
                    ]

                let estimate = IterationCounts.difference pairs
                Expect.equal (estimate.Value, estimate.Lower) (-20.0, -infinity) "at least 20 fewer"
                // Student's 97.5% quantile for two degrees of freedom is 4.3027.
                Expect.floatClose Accuracy.low estimate.Upper (-20.0 + 4.3027 / sqrt 3.0) "the other end"
            }

            test "with many runs cut off, the interval still covers the true median difference" {
                let random = Random 14

                let run (extra: int) =
                    let needed = random.Next(10, 40) + extra

                    if needed > 35 then
                        IterationCounts.stopped 35
                    else
                        IterationCounts.converged needed

                let covering =
                    List.init 400 (fun _ -> IterationCounts.difference (List.init 20 (fun _ -> run 6, run 0)))
                    |> List.filter (fun estimate -> estimate.Lower <= 6.0 && 6.0 <= estimate.Upper)

                Expect.isGreaterThanOrEqual covering.Length 380 "95% of 400"
            }

            test "the claims on iterations use the paper's method from a random start in every setting" {
                let used =
                    [
                        for setting in oneAtATime.Value do
                            for each in ConvergenceClaims.all do
                                for point in Condition.points (each.Condition setting) ->
                                    Scenario.get Key.method point,
                                    Scenario.get Key.start point,
                                    Scenario.get Key.alternation point
                    ]

                Expect.equal (List.distinct used) [ Method.Paper, Start.Random, Alternation.Plain ] "the methods"
            }
        ]
