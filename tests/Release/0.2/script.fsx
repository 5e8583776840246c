// Written against the packages of release 0.2, and never to be edited: it stands for users' scripts.
// Whoever runs it loads the package first. What it prints does not depend on the methods' quality.

open System
open System.Numerics
open MfRisFunctional
open MfRisFunctional.Beamforming

let scenario =
    Scenario.parse "[system]\nantennas = 2\nelements = 4\nreflect_users = 1\nrefract_users = 0"
    |> Scenario.set Key.protocol Protocol.ModeSwitching
    |> Scenario.set Key.phaseBits 2
    |> Scenario.set Key.cascade Cascade.Physical
    |> Scenario.set Key.objective Objective.MaxMinRate
    |> Scenario.set Key.surfaceArray ArrayAxes.XZ
    |> Scenario.set Key.reflectPositions [ (2.0, 28.0, 1.0) ]
    |> Scenario.set Key.varianceG (Some 1e-10)
    |> Scenario.set Key.deltaHPerUser [ 0.05 ]
    |> Scenario.set Key.minRate [ 0.5 ]

printfn "fingerprint %s" (Scenario.fingerprint scenario)

let isBaseline (method: Method) : bool =
    match method with
    | Method.Joint
    | Method.Paper -> false
    | Method.RandomSurface
    | Method.ZeroForcing
    | Method.NonRobust -> true

printfn "baselines: %A" (Method.all |> List.filter isBaseline |> List.map Method.name)

let firstAntenna (share: float) (problem: Problem) : Design =
    let amplitude = sqrt (share * problem.Power.TotalWatts)
    let off = Array.zeroCreate problem.Channels.Elements
    Design(ComplexMatrix.Create(2, 1, fun row _ -> Complex((if row = 0 then amplitude else 0.0), 0.0)), off, off)

let posed = Scenario.problem 0 scenario

let problem =
    posed.With(power = posed.Power.With(totalWatts = 2.0), errors = posed.Errors.With(outage = 0.1), weights = [ 2.0 ])

let design = firstAntenna 0.25 problem
let score = Problem.score problem design
printfn "rate %.5f, weights %A, minimum %A" score.Rates[0] (Problem.weights problem) (Problem.minRates problem)
printfn "outage %.4f" (Problem.outage score.Rates problem design).Head
printfn "sampled misses %d" (Problem.sampleOutage 2000 3L score.Rates problem design).Head.Misses
printfn "sampled mean %.5f" (Array.average (Problem.sampleRates 100 3L problem design).Head)
printfn "zero-forcing gives a design: %b" (Problem.design Method.ZeroForcing problem).IsSome

let kept =
    scenario
    |> Design.solveBeams (SurfaceCoefficients(Array.create 4 Complex.One, Array.zeroCreate 4)) 0

printfn "%s, on the given surface: %b" kept.Status (Seq.forall ((=) Complex.One) kept.Found.Value.Design.Reflect)

let byPaper =
    Designer.Paper(
        Problem(posed.Channels, Scheme = SurfaceScheme.Star),
        PaperOptions(MaxIterations = 2, Start = PaperStart.Random, PlainAlternation = true)
    )

printfn "the paper's method reports its programs: %b" (byPaper.Diagnostics.ProgramsSolved > 0)
printfn "%O" (PaperDiagnostics(3, 1, PaperStop.Stalled, Nullable()).Stop)

let results =
    Experiment.ofScenario scenario
    |> Experiment.vary Key.totalPowerDbm [ 20.0; 30.0 ]
    |> Experiment.methods
        [
            DesignMethod.create "modest" 1 (firstAntenna 0.25 >> Some)
            DesignMethod.create "greedy" 1 (firstAntenna 0.75 >> Some)
        ]
    |> Experiment.measure (
        Metric.create "watts" (fun _ found -> found.TransmitPowerWatts)
        |> Metric.withRejected
    )
    |> Experiment.measureText "min_rate_outage"
    |> Experiment.draws 2
    |> Experiment.runWith
        (RunOptions.threads 1 RunOptions.standard |> RunOptions.onWarning ignore)
        (Store.inFolder "script-store" |> Store.reuseOlder)

for trial in results.Trials do
    let found = trial.Found |> Option.orElse trial.Rejected |> Option.get
    printfn "%O, %.5f, %d broken" trial found.Objective found.Violations.Length

let table =
    Results.summary results
    |> Table.filter (fun row -> row.Text "design.method" = "greedy")
    |> Table.select [ "power.total_dbm"; "watts_with_rejected" ]
    |> Table.rename "watts_with_rejected" "sent"

printfn "sent: %A" [ for row in Table.rows table -> Math.Round(row.Number "sent", 6) ]
printfn "LaTeX: %b, Markdown: %b" ((Table.toLatex table).Contains "tabular") ((Table.toMarkdown table).Contains "|")

let figure =
    Figure.objective results
    |> Figure.rename "modest" "Ours"
    |> Figure.colour "Ours" "#112233"
    |> Figure.reference "Floor" 0.5
    |> Figure.bands false
    |> Figure.xTitle "Budget"
    |> Figure.yRange 0.0 20.0

printfn "the curve is renamed: %b" (List.contains "Ours" figure.CurveNames)

let stacked =
    Figure.stack "Both" [ figure; Figure.ofCurves "Mine" "x" "y" [ ("line", [ 1.0, 2.0; 2.0, 3.0 ]) ] ]

printfn "%s" (Figure.restyle id stacked).Title
SlurmOptions.standard |> SlurmOptions.throttle 2 |> ignore

let model = Conic.Model()
let x = model.Real()
model.AtLeast(x, Conic.Affine.op_Implicit 2.0) |> ignore
model.Minimize x
let reports = ResizeArray<Conic.IterationReport>()

model.Solve(Conic.SolverOptions(OnIteration = Action<_> reports.Add)).Objective
|> printfn "the least x is %.4f"
