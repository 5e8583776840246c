/// Planted results for the claims: a world in which the paper is right, and changes to it.
module internal MfRisFunctional.Tests.PlantedWorld

open System
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private anyDesign = lazy (matchedBeam (Scenario.problem 0 tiny)).Value

let feasible (efficiency: float) (iterations: int) =
    Outcome.Feasible(Found(anyDesign.Value, [ 1.0 ], List.replicate (iterations + 1) efficiency, fun _ -> efficiency))

/// Efficiencies with the paper's gains and shapes. `bend` 1 keeps each effect, and −1 turns it round.
let world (bend: float) (scenario: Scenario) (draw: int) : Outcome =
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

let endingBy (stop: PaperStop) (scenario: Scenario) (draw: int) (outcome: Outcome) : Attempt =
    let details =
        { Details.plain with
            Diagnostics = Some(PaperDiagnostics(0, 0, stop, Nullable()))
        }

    Ok(JobOutput.Solved(Solution(scenario, draw, Guarantee.Outage, outcome, 0.0, details)))

let converging (outcomes: Scenario -> int -> Outcome) (scenario: Scenario) (draw: int) : Attempt =
    endingBy PaperStop.Converged scenario draw (outcomes scenario draw)

let draws = 12

let oneAtATime: Lazy<PaperSetting list> = lazy (PaperSetting.all Reproduction.quick)

let trials (planted: Scenario -> int -> Attempt) : Measure.Source =
    let anyJob = (Grid.points (Experiment.ofScenario tiny)).Head.Jobs.Head

    fun point ->
        List.init draws (fun draw ->
            let job =
                { anyJob with
                    Setup = Setup.change (fun _ -> point) anyJob.Setup
                    Draw = draw
                }

            Trial([], job, planted point draw))

let assess (settings: PaperSetting list) (planted: Scenario -> int -> Attempt) : Assessment list =
    Assessment.all (trials planted) settings

let claim (id: string) (assessments: Assessment list) : Assessment =
    assessments |> List.find (fun assessment -> assessment.Claim.Id = id)
