namespace MfRisFunctional.Formulations

open System
open System.Threading
open MfRisFunctional

/// How far a search has come.
[<Sealed>]
type SearchStatus internal (starts: int, share: float, objective: float, elapsed: TimeSpan) =
    /// The descents so far.
    member _.Starts: int = starts

    /// The share of its evaluations that it has used. It may end before they are used up.
    member _.Share: float = share

    /// The best objective so far, which is not yet verified.
    member _.Objective: float = objective

    /// The time since it began.
    member _.Elapsed: TimeSpan = elapsed

    /// One line for a console.
    override _.ToString() : string =
        let used = Text.format "0" (100.0 * share)
        let seconds = Text.format "0" elapsed.TotalSeconds
        $"""{used}%% searched in {seconds} s: {Text.plural starts "start"}, the best at about {Text.format "G5" objective}"""

/// How a formulation is searched. No problem needs any of these changed.
[<NoEquality; NoComparison>]
type SearchOptions =
    internal
        {
            Seed: int64
            Effort: float
            /// Makes the observer of one search.
            Observer: unit -> SearchStatus -> unit
            Cancellation: CancellationToken
        }

/// Builds the options of a search.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module SearchOptions =
    let private betweenLines = TimeSpan.FromSeconds 5.0

    let private onTheConsole () : SearchStatus -> unit =
        let shownAt = ref TimeSpan.Zero

        fun status ->
            if status.Elapsed - shownAt.Value >= betweenLines then
                shownAt.Value <- status.Elapsed
                Console.Error.WriteLine status

    /// Seed 0. A long search writes a line to the standard error every five seconds.
    let standard: SearchOptions =
        {
            Seed = 0L
            Effort = 1.0
            Observer = onTheConsole
            Cancellation = CancellationToken.None
        }

    /// The seed, which decides the result.
    let seed (value: int64) (options: SearchOptions) : SearchOptions = { options with Seed = value }

    /// A factor on the number of starts, which is normally 1.
    let effort (factor: float) (options: SearchOptions) : SearchOptions = { options with Effort = factor }

    /// Is called after each descent, in place of the lines on the console. <c>ignore</c> makes a search silent.
    let onProgress (observe: SearchStatus -> unit) (options: SearchOptions) : SearchOptions =
        { options with
            Observer = fun () -> observe
        }

    /// Ends the search with an OperationCanceledException.
    let cancelledBy (token: CancellationToken) (options: SearchOptions) : SearchOptions =
        { options with Cancellation = token }
