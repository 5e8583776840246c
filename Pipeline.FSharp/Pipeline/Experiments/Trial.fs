namespace MfRisFunctional

open MfRisFunctional.Beamforming

/// One draw at one point of an experiment.
[<Sealed>]
type Trial internal (labels: (string * string) list, job: Job, attempt: Attempt) =
    /// The varied keys and their values at this point, as in the columns of the results.
    member _.Labels: (string * string) list = labels

    /// The scenario at this point.
    member _.Scenario: Scenario = job.Setup.Scenario

    /// The draw, counted from 0.
    member _.Draw: int = job.Draw

    /// The problem that was solved, with its channels.
    member _.Problem() : Problem = Job.problem job

    /// The solution, or why its computation failed.
    member _.Solution: Result<Solution, string> = attempt

    /// The design and its scores, if it meets every limit.
    member _.Found: Found option = Result.toOption attempt |> Option.bind _.Found

    /// Where no design meets every limit, the one that the method ended with, if it has any.
    member _.Rejected: Found option = Result.toOption attempt |> Option.bind _.Rejected

    /// The design, whether or not it meets every limit.
    member internal _.Scored: Found option =
        Result.toOption attempt |> Option.bind _.Scored

    /// What the paper's method did, where that was the method.
    member _.Diagnostics: PaperDiagnostics option =
        Result.toOption attempt |> Option.bind _.Diagnostics

    /// `feasible`, `infeasible`, `not-found` or `error`.
    member _.Status: string =
        match attempt with
        | Ok solution -> solution.Status
        | Error _ -> "error"

    member internal _.Job: Job = job

    /// The point, the draw and the status.
    override this.ToString() : string =
        let point = [ for name, value in labels -> $"{name} = {value}, " ]
        String.concat "" point + $"draw {job.Draw}: {this.Status}"

module internal Trials =
    let withStatus (status: string) (trials: Trial list) : int =
        trials |> List.filter (fun trial -> trial.Status = status) |> List.length

    let withDesign (trials: Trial list) : int = withStatus "feasible" trials
