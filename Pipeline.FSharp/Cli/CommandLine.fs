/// Parses the arguments, runs the verb, and turns whatever goes wrong into a message and an exit status.
module internal MfRisFunctional.Cli.CommandLine

open System
open System.CommandLine
open System.CommandLine.Help
open System.CommandLine.Invocation
open System.IO
open MfRisFunctional

let private verbs (common: Common) : Verb list =
    [
        SolveVerb.solve common
        ScoreVerb.score common
        StudyVerbs.sweep common
        StudyVerbs.reproduce common
        ConicVerb.conic common
        FileVerbs.init common
        FileVerbs.inspect ()
        FileVerbs.channels common
    ]

let private root (common: Common) (verbs: Verb list) : Command =
    let root =
        Command("mfris", "Robust, energy-efficient beamforming with multi-functional reconfigurable surfaces.")

    common.Threads.Recursive <- true
    root.Options.Add common.Threads
    root.Options.Add(HelpOption("--help", "-h"))
    root.Options.Add(VersionOption())

    for verb in verbs do
        let command = Command(verb.Name, verb.Description)
        List.iter command.Arguments.Add verb.Arguments
        List.iter command.Options.Add verb.Options
        root.Subcommands.Add command

    root

let private help (session: Session) (parsed: ParseResult) (examples: string list) : unit =
    parsed.InvocationConfiguration.Output <- session.Output
    HelpAction().Invoke parsed |> ignore

    [
        "Examples:"
        yield! List.map ((+) "  ") examples
        ""
        "Exit status: 0 for an answer, 1 for no design or no optimum, 2 for bad input."
    ]
    |> List.iter session.Output.WriteLine

let private dispatch (session: Session) : int =
    let common = Common()
    let verbs = verbs common

    // A file's name may start with @, which would otherwise name a file of arguments.
    let settings = ParserConfiguration(ResponseFileTokenReplacer = null)

    let arguments =
        match session.Arguments with
        | "help" :: verb -> verb @ [ "--help" ]
        | typed -> typed

    let parsed = (root common verbs).Parse(arguments, settings)

    let chosen =
        verbs
        |> List.tryFind (fun verb -> verb.Name = parsed.CommandResult.Command.Name)

    let firstExamples = [ for verb in verbs -> verb.Examples.Head ]

    match parsed.Action, chosen, session.Arguments with
    | _, None, [ "--version" ] ->
        session.Output.WriteLine Product.version
        ExitCode.answer
    | :? HelpAction, _, _ ->
        help session parsed (chosen |> Option.map _.Examples |> Option.defaultValue firstExamples)
        ExitCode.answer
    | _, None, [] ->
        help { session with Output = session.Error } parsed firstExamples
        ExitCode.badInput
    | _, None, typed :: _ ->
        let nearest = verbs |> List.minBy (fun verb -> Text.unlikeness typed verb.Name)
        Input.fail $"{Text.excerpt typed} is not a command. Did you mean {nearest.Name}? `mfris --help` lists them all."
    | :? ParseErrorAction, Some verb, _ ->
        Input.failAll
            [
                yield! parsed.Errors |> Seq.map _.Message
                $"`mfris {verb.Name} --help` lists the options."
            ]
    | _, Some verb, _ ->
        common.ThreadLimit parsed |> ignore
        verb.Run session parsed

let private explain (error: exn) : int * string list =
    match error with
    | :? InputException as bad -> ExitCode.badInput, bad.Problems
    | :? OperationCanceledException -> ExitCode.interrupted, [ "Interrupted. Whatever was saved before is whole." ]
    | :? IOException
    | :? UnauthorizedAccessException -> ExitCode.badInput, [ error.Message ]
    | :? OutOfMemoryException -> ExitCode.fault, [ "There is not enough memory. Try smaller sizes or fewer --threads." ]
    | _ when Environment.GetEnvironmentVariable "MFRIS_DEBUG" = "1" -> ExitCode.fault, [ error.ToString() ]
    | _ ->
        ExitCode.fault,
        [
            $"Internal error ({error.GetType().Name}): {error.Message}"
            "Please report it, with the output of the same command under MFRIS_DEBUG=1."
        ]

let run (session: Session) : int =
    try
        dispatch session
    with error ->
        let status, messages =
            match error with
            | :? AggregateException as several -> explain (several.Flatten().InnerException)
            | _ -> explain error

        messages
        |> List.iter (fun message -> session.Error.WriteLine("mfris: " + message))

        status
