// Written against the packages of release 0.1, and never to be edited: it stands for users' scripts.
// Whoever runs it loads the package first. What it prints does not depend on the methods' quality.

open System.Numerics
open MfRisFunctional
open MfRisFunctional.Beamforming

let scenario =
    Scenario.parse "[system]\nantennas = 2\nelements = 3\nreflect_users = 1\nrefract_users = 0"
    |> Scenario.set Key.errorModel ErrorModel.Bounded
    |> Scenario.set Key.deltaH 0.03
    |> Scenario.setText "design.min_rate" "0.5"

printfn "fingerprint %s" (Scenario.fingerprint scenario)

let describe (solution: Solution) : string =
    match solution.Outcome with
    | Outcome.Feasible(found = found) -> $"feasible with {found.Design.Reflect.Length} elements"
    | Outcome.Infeasible(proof = _) -> "infeasible"
    | Outcome.NotFound(bestSmallestRate = rate; advice = _) -> $"not found, at %.3f{rate}"

let solution = Design.solve 0 scenario
printfn "%s" (solution |> Solution.toJson |> Solution.ofJson |> describe)
printfn "%s" (scenario |> Scenario.set Key.minRate [ 100.0 ] |> Design.solve 0 |> describe)

let byCore =
    Designer.Paper(Problem(Scenario.channels 0 scenario, Scheme = SurfaceScheme.Star), PaperOptions(MaxIterations = 3))

printfn "the core gives a design: %b" (byCore :? FeasibleDesign)

let uniform =
    ChannelModel.create "uniform" (fun _ _ random ->
        let link (rows: int) (columns: int) =
            ComplexMatrix.Create(rows, columns, fun _ _ -> Complex(random.NextDouble(), random.NextDouble()) / 1024.0)

        Channels(link 3 2, link 1 2, link 1 3, 1))

let firstAntenna =
    DesignMethod.create "first-antenna" 1 (fun problem ->
        let amplitude = sqrt (problem.Power.TotalWatts / 4.0)

        let beam =
            ComplexMatrix.Create(2, 1, fun row _ -> Complex((if row = 0 then amplitude else 0.0), 0.0))

        Some(Design(beam, Array.zeroCreate 3, Array.zeroCreate 3)))

let results =
    Experiment.ofScenario scenario
    |> Experiment.vary Key.totalPowerDbm [ 20.0; 30.0 ]
    |> Experiment.channelModels [ uniform ]
    |> Experiment.methods [ firstAntenna ]
    |> Experiment.measure (Metric.create "watts" (fun _ found -> found.TransmitPowerWatts))
    |> Experiment.draws 2
    |> Experiment.runWith (RunOptions.threads 1 RunOptions.standard) (Store.inFolder "script-store")

for trial in results.Trials do
    printfn "%O, %.6f" trial trial.Found.Value.EnergyEfficiency

printfn "%s" ((Results.summary results |> Table.toCsv).Substring(0, 50))

let chart =
    results
    |> Figure.energyEfficiency
    |> Figure.titled "Mine"
    |> Figure.toChart
    |> Plotly.NET.GenericChart.getTraces

printfn "the chart has traces: %b" (not chart.IsEmpty)

let model = Conic.Model()
let x = model.Real()
model.AtLeast(x, Conic.Affine.op_Implicit 2.0) |> ignore
model.Minimize x
printfn "the least x is %.4f" (model.Solve().Objective)
