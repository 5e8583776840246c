/// Solves SDPA and CBF files, as <c>mfris conic</c> does. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.ConicRun

open MfRisFunctional.Conic

/// Solves a file this many times, and gives the result of the quickest.
let solve (options: SolverOptions) (repeats: int) (path: string) : ConicResult =
    if repeats < 1 || repeats > Limits.repeats then
        Input.fail $"The number of repeats must be from 1 to {Text.count Limits.repeats}, but is {repeats}."

    // A run that was cut short is quick for the wrong reason.
    let rank (result: ConicResult) =
        result.StopReason = StopReason.Cancelled
        || result.StopReason = StopReason.TimeLimit,
        result.Seconds

    try
        let program =
            Files.guard "read" path (fun () -> ConicFile.Read(Files.existing path))

        seq {
            program.Solve options

            for _ in 2..repeats do
                if not options.Cancellation.IsCancellationRequested then
                    program.Solve options
        }
        |> Seq.minBy rank
    with :? ConicInputException as error ->
        Input.fail error.Message

let private stageTitle (stage: SolveStage) : string =
    match stage with
    | SolveStage.Main -> "Solving."
    | SolveStage.Restart -> "Starting again, in other units or with less presolve."
    | SolveStage.Feasibility -> "Searching for a feasible point, with no objective."
    | other -> invalidArg (nameof stage) $"There is no stage {other}."

/// The lines that <c>mfris conic --verbose</c> logs for an iterate. Each run starts with a title and the columns' names.
let internal logLines (report: IterationReport) : string list =
    let row (cells: string list) =
        List.map2 (fun (cell: string) width -> cell.PadLeft width) cells [ 9; 18; 10; 10; 13; 10; 7; 9 ]
        |> String.concat ""

    let number (format: string) (value: float) =
        if System.Double.IsFinite value then
            Text.format format value
        else
            "-"

    [
        if report.Step = 0.0 then
            stageTitle report.Stage

            row
                [
                    "iteration"
                    "objective"
                    "residual"
                    "gap"
                    "certificate"
                    "tau"
                    "step"
                    "seconds"
                ]
        row
            [
                string report.Iteration
                number "0.00000000e+00" report.Objective
                yield!
                    List.map (number "0.0e+00") [ report.Residual; report.Gap; report.CertificateResidual; report.Tau ]
                number "0.000" report.Step
                number "0.000" report.Seconds
            ]
    ]

let private reason (result: ConicResult) : string =
    match result.StopReason with
    | StopReason.IterationLimit -> "iteration-limit"
    | StopReason.TimeLimit -> "time-limit"
    | other -> other.ToString().ToLowerInvariant()

let private residuals (result: ConicResult) : (string * float) list =
    [
        "primal_residual", result.PrimalResidual
        "dual_residual", result.DualResidual
        "gap", result.Gap
    ]

/// The JSON that <c>mfris conic --json</c> prints. A number that does not exist is null.
let toJson (result: ConicResult) : string =
    Json.write (fun writer ->
        writer.WriteString("status", result.StatusName)
        Json.writeNumber writer "objective" result.Objective
        Json.writeNumber writer "dual_objective" result.DualObjective
        writer.WriteNumber("iterations", result.Iterations)
        Json.writeNumber writer "seconds" result.Seconds

        for name, value in residuals result do
            Json.writeNumber writer name value

        writer.WriteString("stop_reason", reason result)
        writer.WriteString("version", Product.version))

/// The text that <c>mfris conic</c> prints.
let summary (result: ConicResult) : string =
    let finite (digits: int) (name: string, value: float) =
        [
            if System.Double.IsFinite value then
                [ name.Replace('_', ' '); Text.significant digits value ]
        ]

    [
        [
            "status"
            result.StatusName
            + (if result.StopReason = StopReason.Converged then
                   ""
               else
                   " (" + reason result + ")")
        ]
        yield! List.collect (finite 10) [ "objective", result.Objective; "dual objective", result.DualObjective ]
        yield! List.collect (finite 2) (residuals result)
        [ "iterations"; string result.Iterations ]
        [ "seconds"; Text.significant 3 result.Seconds ]
    ]
    |> Text.columns
    |> Text.lines
