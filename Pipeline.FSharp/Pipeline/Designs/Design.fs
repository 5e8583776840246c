/// Finds designs and scores them. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.Design

open System.Collections.Immutable
open System.Diagnostics
open System.Threading
open MfRisFunctional.Beamforming

let private outcomeOf (result: DesignResult) : Outcome =
    match result with
    | :? FeasibleDesign as feasible -> Outcome.Feasible(Figures.found feasible.Design feasible.Score feasible.History)
    | :? ProvedInfeasible as infeasible -> Outcome.Infeasible infeasible.Proof
    | _ ->
        let missing = result :?> DesignNotFound
        Outcome.NotFound(missing.BestSmallestRate, missing.Advice)

let internal solveProblem
    (starts: Design list)
    (cancellation: CancellationToken)
    (draw: int)
    (scenario: Scenario)
    (problem: Problem)
    : Solution =
    let clock = Stopwatch.StartNew()

    let result =
        Input.guard (fun () ->
            match Scenario.get Key.method scenario with
            | Method.Joint ->
                Designer.Joint(problem, JointOptions(Starts = ImmutableArray.CreateRange starts), cancellation)
            | Method.Paper -> Designer.Paper(problem, DesignSettings.paperOptions starts scenario.Given, cancellation))

    let seconds = clock.Elapsed.TotalSeconds
    Solution(scenario, draw, result.Guarantee, outcomeOf result, seconds)

/// Designs for one draw, trying the given designs as starts beside the method's own.
let solveWith (starts: Design list) (cancellation: CancellationToken) (draw: int) (scenario: Scenario) : Solution =
    solveProblem starts cancellation draw scenario (Scenario.problem draw scenario)

/// Designs for one draw, counted from 0.
let solve (draw: int) (scenario: Scenario) : Solution =
    solveWith [] CancellationToken.None draw scenario

/// Scores anyone's design under all five guarantees, in the order of <c>Guarantee.all</c>.
let score (draw: int) (scenario: Scenario) (design: Design) : Score list =
    let problem = Scenario.problem draw scenario

    Input.guard (fun () ->
        [
            for guarantee in Guarantee.all -> Scoring.Evaluate(problem, design, guarantee)
        ])

/// The solution that a design from elsewhere amounts to: it counts only if it meets every limit.
let internal judge
    (guarantee: Guarantee)
    (seconds: float)
    (draw: int)
    (scenario: Scenario)
    (problem: Problem)
    (design: Design)
    : Solution =
    let score = Input.guard (fun () -> Scoring.Evaluate(problem, design, guarantee))

    let outcome =
        if score.Feasible then
            Outcome.Feasible(Figures.found design score [ score.Objective ])
        else
            Outcome.NotFound(Seq.min score.Rates, String.concat " " score.Violations)

    Solution(scenario, draw, guarantee, outcome, seconds)
