/// Finds designs and scores them. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.Design

open System.Diagnostics
open System.Threading
open MfRisFunctional.Beamforming

let private outcomeOf (result: DesignResult) : Outcome =
    match result with
    | :? FeasibleDesign as feasible ->
        Outcome.Feasible(Quantities.found feasible.Design feasible.Score feasible.History)
    | :? ProvedInfeasible as infeasible -> Outcome.Infeasible infeasible.Proof
    | :? DesignNotFound as missing -> Outcome.NotFound(missing.BestSmallestRate, missing.Advice)
    | other -> invalidArg (nameof result) $"{other} is not a known result."

let internal solveProblem
    (starts: Design list)
    (cancellation: CancellationToken)
    (draw: int)
    (scenario: Scenario)
    (problem: Problem)
    : Solution =
    let clock = Stopwatch.StartNew()
    let result = Methods.run starts cancellation draw scenario problem
    let seconds = clock.Elapsed.TotalSeconds

    let details =
        { Details.plain with
            Rejected =
                Option.ofObj result.Rejected
                |> Option.map (fun last -> Quantities.found last.Design last.Score [])
            Diagnostics = Option.ofObj result.Diagnostics
            GivenSurface = not (isNull problem.GivenSurface)
            StoppedAtLimit = result.StoppedAtLimit
            TrustsEstimates = Methods.trustsEstimates (Scenario.get Key.method scenario)
        }

    Solution(scenario, draw, result.Guarantee, outcomeOf result, seconds, details)

/// Designs for one draw, trying the given designs as starts beside the method's own.
let solveWith (starts: Design list) (cancellation: CancellationToken) (draw: int) (scenario: Scenario) : Solution =
    solveProblem starts cancellation draw scenario (Scenario.problem draw scenario)

/// Designs for one draw, counted from 0.
let solve (draw: int) (scenario: Scenario) : Solution =
    solveWith [] CancellationToken.None draw scenario

/// Keeps a surface as it is, and designs only the beams. <c>SavedDesign.loadSurface</c> reads one from a file.
let solveBeams (surface: SurfaceCoefficients) (draw: int) (scenario: Scenario) : Solution =
    let problem = (Scenario.problem draw scenario).With(givenSurface = surface)
    solveProblem [] CancellationToken.None draw scenario problem

let internal scoreOn (problem: Problem) (design: Design) : Score list =
    [
        for guarantee in Guarantee.all -> Problem.scoreUnder guarantee problem design
    ]

/// Scores anyone's design under all five guarantees, in the order of <c>Guarantee.all</c>.
let score (draw: int) (scenario: Scenario) (design: Design) : Score list =
    scoreOn (Scenario.problem draw scenario) design

/// The solution that a design from elsewhere amounts to: it is feasible only if it meets every limit.
let internal judge
    (guarantee: Guarantee)
    (seconds: float)
    (draw: int)
    (scenario: Scenario)
    (problem: Problem)
    (design: Design)
    : Solution =
    let fitted = Coefficients.fit problem design
    let score = Problem.scoreUnder guarantee problem fitted

    if score.Feasible then
        Solution(
            scenario,
            draw,
            guarantee,
            Outcome.Feasible(Quantities.found fitted score [ score.Objective ]),
            seconds
        )
    else
        let outcome =
            Outcome.NotFound(Seq.min score.Rates, String.concat " " score.Violations)

        let details =
            { Details.plain with
                Rejected = Some(Quantities.found fitted score [])
            }

        Solution(scenario, draw, guarantee, outcome, seconds, details)
