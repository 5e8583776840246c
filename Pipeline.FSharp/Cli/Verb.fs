namespace MfRisFunctional.Cli

open System.Collections.Concurrent
open System.CommandLine
open MfRisFunctional

/// A subcommand: what it takes, how it is used, and what it does.
[<NoEquality; NoComparison>]
type internal Verb =
    {
        Name: string
        Description: string
        Arguments: Argument list
        Options: Option list
        Examples: string list
        Run: Session -> ParseResult -> int
    }

/// The options that several verbs take.
type internal Common() =
    member val Scenario: Argument =
        Flags.positional "SCENARIO" ArgumentArity.ZeroOrOne "A TOML file. Without one, the paper's system is used."

    member val Set: Option<string array> = Flags.repeated "--set" "KEY=VALUE" "Overrides a scenario key."
    member val Json: Option<bool> = Flags.switch "--json" "Prints one JSON object, and nothing else."

    member val Threads: Option<string> =
        Flags.single "--threads" "N" "The most cores to use. Default: all that are granted."

    member this.ThreadLimit(parsed: ParseResult) : int =
        Flags.count 1 Limits.threads parsed this.Threads
        |> Option.fold min (Cores.granted ())

    /// A warning that comes up several times is shown once.
    member this.RunOptions(session: Session, parsed: ParseResult) : RunOptions =
        let said = ConcurrentDictionary<string, bool>()

        RunOptions.standard
        |> RunOptions.threads (this.ThreadLimit parsed)
        |> RunOptions.cancellation session.Cancellation
        |> RunOptions.onWarning (fun warning ->
            if said.TryAdd(warning, true) then
                session.Note warning)

    /// The scenario file if one is named, else the fallback, with the overrides applied.
    member this.LoadScenario(parsed: ParseResult, fallback: unit -> Scenario) : Scenario =
        match Flags.values parsed this.Scenario with
        | path :: _ -> Scenario.loadWith (Flags.texts parsed this.Set) path
        | [] -> Scenario.withOverrides (Flags.texts parsed this.Set) (fallback ())

    member this.LoadScenario(parsed: ParseResult) : Scenario =
        this.LoadScenario(parsed, fun () -> Scenario.paper)

    /// The files that a run reads, and so must not write.
    member this.Inputs(parsed: ParseResult, scenario: Scenario) : string list =
        Flags.values parsed this.Scenario @ ChannelFiles.paths scenario.Given

    /// Prints a result. With JSON, the notes that the summary would hold go to standard error.
    member this.Print
        (session: Session, parsed: ParseResult, notes: string list, json: unit -> string, summary: unit -> string)
        : unit =
        if Flags.isSet parsed this.Json then
            notes |> List.iter session.Note
            session.Output.Write(json ())
        else
            session.Output.Write(summary ())
