namespace MfRisFunctional

open System.Text.RegularExpressions
open MfRisFunctional.Beamforming
open MfRisFunctional.Formulations

/// How a trial ended.
[<RequireQualifiedAccess>]
type internal Ending =
    | Feasible
    | Infeasible
    | NotFound
    | Error

[<RequireQualifiedAccess>]
module internal Ending =
    let all: Ending list =
        [ Ending.Feasible; Ending.Infeasible; Ending.NotFound; Ending.Error ]

    let name (ending: Ending) : string =
        match ending with
        | Ending.Feasible -> "feasible"
        | Ending.Infeasible -> "infeasible"
        | Ending.NotFound -> "not-found"
        | Ending.Error -> "error"

/// One draw at one point of an experiment.
[<Sealed>]
type Trial internal (labels: (string * string) list, job: Job, attempt: Attempt) =
    let solution, searched =
        match attempt with
        | Ok(JobOutput.Solved solved) -> Ok solved, None
        | Ok(JobOutput.Searched found) -> Error "A formulation has no Solution. Read the trial's Answer.", Some found
        | Error cause -> Error cause, None

    /// The varied keys and their values at this point, as in the columns of the results.
    member _.Labels: (string * string) list = labels

    /// The scenario at this point.
    member _.Scenario: Scenario = job.Setup.Scenario

    /// The draw, counted from 0.
    member _.Draw: int = job.Draw

    /// The point and the draw as your own functions saw them, with the parameters' values.
    member _.Case: Case = job.Case

    /// The problem that was solved, with its channels.
    member _.Problem() : Problem = Job.problem job

    /// The solution, or why its computation failed. A formulation has an <c>Answer</c> in its place.
    member _.Solution: Result<Solution, string> = solution

    /// The best values found for a formulation of your own, whether or not they meet its limits. It lists no starts.
    member _.Answer: Answer option = searched |> Option.map _.Answer

    member internal _.Searched: Searched option = searched

    /// The time spent on the design or the search.
    member internal _.Seconds: float option =
        Result.toOption solution
        |> Option.map _.Seconds
        |> Option.orElse (searched |> Option.map _.Seconds)

    /// The design and its scores, if it meets every limit.
    member _.Found: Found option = Result.toOption solution |> Option.bind _.Found

    /// Where no design meets every limit, the one that the method ended with, if it has any.
    member _.Rejected: Found option = Result.toOption solution |> Option.bind _.Rejected

    /// The design, whether or not it meets every limit.
    member internal _.Scored: Found option =
        Result.toOption solution |> Option.bind _.Scored

    /// What the paper's method did, where that was the method.
    member _.Diagnostics: PaperDiagnostics option =
        Result.toOption solution |> Option.bind _.Diagnostics

    /// `feasible`, `infeasible`, `not-found` or `error`.
    member this.Status: string = Ending.name this.Ending

    member internal _.Ending: Ending =
        match attempt with
        | Ok(JobOutput.Solved solved) ->
            match solved.Outcome with
            | Outcome.Feasible _ -> Ending.Feasible
            | Outcome.Infeasible _ -> Ending.Infeasible
            | Outcome.NotFound _ -> Ending.NotFound
        | Ok(JobOutput.Searched found) ->
            if found.Answer.Feasible then
                Ending.Feasible
            else
                Ending.NotFound
        | Error _ -> Ending.Error

    member internal this.IsFeasible: bool = this.Ending.IsFeasible

    /// Whether there is a design, and it misses a limit.
    member internal this.IsRejected: bool =
        this.Rejected.IsSome || (searched.IsSome && not this.IsFeasible)

    /// A sentence for each limit that a rejected design misses.
    member this.Violations: string list =
        match this.Answer, this.Rejected with
        | Some answer, _ -> answer.Missed
        | None, Some rejected -> rejected.Violations
        | None, None -> []

    /// The proof of infeasibility, what to relax, or the error. For a formulation, its missed limits and notes.
    member internal _.Note: string =
        match attempt with
        | Ok(JobOutput.Solved solved) ->
            match solved.Outcome with
            | Outcome.Feasible _ -> ""
            | Outcome.Infeasible text
            | Outcome.NotFound(_, text) -> text
        | Ok(JobOutput.Searched found) -> String.concat " " (found.Answer.Missed @ found.Notes)
        | Error cause -> cause

    member internal _.Job: Job = job

    /// The point, the draw and the status.
    override this.ToString() : string =
        let point = [ for name, value in labels -> $"{name} = {value}, " ]
        String.concat "" point + $"draw {job.Draw}: {this.Status}"

module internal Trials =
    let private having (test: Trial -> bool) (trials: Trial list) : int =
        trials |> List.sumBy (fun trial -> if test trial then 1 else 0)

    let count (ending: Ending) (trials: Trial list) : int =
        having (fun trial -> trial.Ending = ending) trials

    let withDesign (trials: Trial list) : int = count Ending.Feasible trials

    let rejected (trials: Trial list) : int = having _.IsRejected trials

    let private numbers = lazy (Regex @"-?\d[\d.]*([eE][-+]?\d+)?")

    /// Why designs were rejected, the commonest cause first: how many designs have it, and the first of them with its
    /// sentence. Sentences that differ only in their numbers are one cause.
    let causes (trials: Trial list) : (int * Trial * string) list =
        let kind (sentence: string) = numbers.Value.Replace(sentence, "#")

        [
            for trial in trials do
                for sentence in List.distinctBy kind trial.Violations -> trial, sentence
        ]
        |> List.groupBy (snd >> kind)
        |> List.map (fun (_, alike) -> alike.Length, fst alike.Head, snd alike.Head)
        |> List.sortByDescending (fun (count, _, _) -> count)

    let private causesShown = 3

    /// The commonest causes of rejection, each by an example.
    let whyRejected (trials: Trial list) : string =
        let example (count: int, first: Trial, sentence: string) =
            let others =
                if count = 1 then
                    ""
                else
                    $", and {Text.count (int64 count - 1L)} more like it"

            $"{sentence.TrimEnd '.'} (draw {first.Draw}{others})."

        causes trials
        |> List.truncate causesShown
        |> List.map example
        |> String.concat " "
