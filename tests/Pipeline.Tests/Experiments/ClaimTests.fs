/// The claims are tested on planted results: a world in which the paper is right, and others.
module MfRisFunctional.Tests.ClaimTests

open System
open System.IO
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private anyDesign = lazy (matchedBeam (Scenario.problem 0 tiny)).Value

let private feasible (efficiency: float) (iterations: int) =
    Outcome.Feasible(Found(anyDesign.Value, [ 1.0 ], List.replicate (iterations + 1) efficiency, fun _ -> efficiency))

/// Efficiencies with the paper's gains and shapes. `bend` 1 keeps each effect, and −1 turns it round.
let private world (bend: float) (scenario: Scenario) (draw: int) : Outcome =
    let get (key: Key<'T>) = Scenario.get key scenario
    let amplifies = get Key.scheme = Scheme.MfRis || get Key.scheme = Scheme.ActiveRis
    let ofScheme = dict (List.zip Scheme.all [ 1.0; 1.44; 1.24; 1.82; 1.9 ])
    let ofModel = dict (List.zip ErrorModel.all [ 1.0, 10; 1.08, 20; 1.0 / 1.04, 5 ])
    let loss, rounds = ofModel[get Key.errorModel]
    let elements = float (get Key.elements)

    let size =
        if amplifies then
            -0.02 * Math.Log2(elements / 32.0) ** 2.0
        else
            0.0001 * elements

    let power =
        if bend > 0.0 then
            min (get Key.totalPowerDbm) 30.0
        else
            get Key.totalPowerDbm

    let moved = abs (get Key.surfaceX) / 9.0 * (if amplifies then 0.02 else 0.07)

    let efficiency =
        (1.0 + 0.01 * float draw) * power / 30.0 * (1.0 + bend * size)
        / (ofScheme[get Key.scheme] * loss) ** bend

    let risk =
        get Key.deltaH
        * (elements / 32.0) ** 2.0
        * (float (get Key.antennas) / 6.0) ** 0.25

    if get Key.deltaH > 0.2 && (risk > 0.5) = (bend > 0.0) then
        Outcome.NotFound(0.0, "")
    else
        feasible (efficiency - bend * moved) (30 + int bend * (rounds + get Key.reflectUsers))

let private claimsIn (planted: Scenario -> int -> Result<Outcome, string>) (study: Reproduction) =
    let experiments, _ = PaperReport.create study

    let results (experiment: Experiment) =
        let points = Grid.points experiment

        let attempt (job: Job) =
            planted job.Setup.Scenario job.Draw
            |> Result.map (fun outcome -> Solution(job.Setup.Scenario, job.Draw, Guarantee.Outage, outcome, 0.0))

        Results.assemble
            quiet
            (readOnlyDict [ for job in List.collect _.Jobs points -> job.Key, attempt job ])
            experiment
            points

    ClaimTable.test (Measure.source (List.map results experiments)) (PaperExperiments.variants study)

let private study = Reproduction.draws 12 Reproduction.quick

let private verdicts (reading: Reading) (rows: ClaimTable.Row list) =
    [ for row in rows -> row.Claim.Id, (Map row.Findings).[reading].Verdict ]

let private expectEvery (verdict: Verdict) (found: (string * Verdict) list) =
    Expect.isNonEmpty found "the claims"
    Expect.equal (List.filter (snd >> (<>) verdict) found) [] $"every verdict is {verdict}"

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

            test "all hold where the paper's effects are planted, and other readings run at the default point only" {
                let rows = claimsIn (fun scenario draw -> Ok(world 1.0 scenario draw)) study
                verdicts Reading.CitedNmse rows |> expectEvery Verdict.Holds

                let run, skipped =
                    verdicts Reading.Cited rows |> List.partition (snd >> (<>) Verdict.NotRun)

                Expect.equal (run.Length, skipped.Length) (7, 15) "run and not run"
            }

            test "none holds where each effect is turned round" {
                claimsIn (fun scenario draw -> Ok(world -1.0 scenario draw)) study
                |> verdicts Reading.CitedNmse
                |> expectEvery Verdict.DoesNotHold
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
                            outcome
                        else
                            Ok(world 1.0 scenario draw)

                    let found =
                        claimsIn planted (Reproduction.draws 2 study) |> verdicts Reading.Printed |> Map

                    Expect.equal found["statistical-above-bounded"] verdict "the verdict"
                }

            test "the full study runs every claim under every reading, by both methods" {
                let rows =
                    claimsIn (fun scenario draw -> Ok(world 1.0 scenario draw)) (Reproduction.draws 1 Reproduction.full)

                Expect.equal (rows |> List.countBy _.Method) [ Method.Joint, 19; Method.Paper, 22 ] "the rows"

                Expect.all
                    (List.collect (fun reading -> verdicts reading rows) Reading.all)
                    (snd >> (<>) Verdict.NotRun)
                    "the verdicts"
            }
        ]
