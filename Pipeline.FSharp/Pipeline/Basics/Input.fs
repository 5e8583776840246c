namespace MfRisFunctional

open System

/// Bad input: a scenario, a file or an argument that the user can mend. The message can be shown as it is.
[<Sealed>]
type InputException(problems: string list) =
    inherit Exception(String.Join("\n", problems))

    /// Every problem that was found, each with its cause.
    member _.Problems: string list = problems

module internal Input =
    let failAll (problems: string list) : 'T = raise (InputException problems)

    let fail (problem: string) : 'T = failAll [ problem ]

    let check (problems: string list) : unit =
        if not problems.IsEmpty then
            failAll problems

    /// The model reports bad input by a plain ArgumentException. Its subclasses mean a bug, and pass through.
    let guard (action: unit -> 'T) : 'T =
        try
            action ()
        with :? ArgumentException as error when error.GetType() = typeof<ArgumentException> ->
            fail error.Message

    let attempt (action: unit -> 'T) : Result<'T, string list> =
        try
            Ok(action ())
        with :? InputException as error ->
            Error error.Problems

    let problemsOf (action: unit -> unit) : string list =
        match attempt action with
        | Ok() -> []
        | Error problems -> problems

    /// Runs every action, so that the user learns of all problems at once.
    let all (actions: (unit -> 'T) list) : 'T list =
        let results = List.map attempt actions

        results
        |> List.collect (function
            | Ok _ -> []
            | Error problems -> problems)
        |> List.distinct
        |> check

        List.choose Result.toOption results

    /// Says where the problems of an action lie.
    let within (place: string) (action: unit -> 'T) : 'T =
        match attempt action with
        | Ok value -> value
        | Error problems -> problems |> List.map (fun problem -> $"{place}: {problem}") |> failAll
