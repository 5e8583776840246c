namespace MfRisFunctional

open System
open System.Diagnostics
open System.Threading

/// How far a run has come.
[<Sealed>]
type RunProgress internal (finished: int, total: int, reused: int, elapsed: TimeSpan) =
    /// The designs that this run has computed, or that another run computed meanwhile.
    member _.Finished: int = finished

    /// The designs that were missing when the run began.
    member _.Total: int = total

    /// The designs that the store already held.
    member _.Reused: int = reused

    /// The time spent computing so far.
    member _.Elapsed: TimeSpan = elapsed

    /// An estimate of the time left, once a design has finished.
    member _.Remaining: TimeSpan option =
        if finished = 0 then
            None
        else
            Some(elapsed * (float (total - finished) / float finished))

    /// The counts and the time left, in one line.
    override this.ToString() : string =
        let clock (time: TimeSpan) =
            $"{int time.TotalHours}:{time.Minutes:D2}:{time.Seconds:D2}"

        let time =
            match this.Remaining with
            | Some _ when finished = total -> $" in {clock elapsed}"
            | Some left -> $", about {clock left} left"
            | None -> ""

        $"{finished}/{total} designs{time}"
        + (if reused > 0 then
               $" ({reused} more from the store)"
           else
               "")

/// Counts the items of one stage of planning, from any thread.
[<Sealed>]
type internal Stage(show: int64 -> unit, close: unit -> unit) =
    let count = ref 0L

    member _.Advance(items: int) : unit =
        lock count (fun () ->
            count.Value <- count.Value + int64 items
            show count.Value)

    interface IDisposable with
        member _.Dispose() = close ()

module internal ProgressBar =
    let private fewestCounted = 1000L
    let private width = 24
    let private lineLength = 79

    let private onTerminal () =
        not Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable "TERM" <> "dumb"

    /// Also wipes the ^C that a terminal echoes.
    let clear () : unit =
        if onTerminal () then
            Console.Error.Write("\r" + String(' ', lineLength) + "\r")

    /// A bar on a terminal. Elsewhere a plain line now and then, so that short runs print nothing.
    let create () : RunProgress -> unit =
        let terminal = onTerminal ()
        let pause = TimeSpan.FromSeconds(if terminal then 0.1 else 30.0)
        let shownAt = ref TimeSpan.Zero

        fun progress ->
            let last = progress.Finished = progress.Total

            if
                terminal
                && progress.Total > 0
                && (last || progress.Finished = 0 || progress.Elapsed - shownAt.Value >= pause)
            then
                let filled = int (int64 width * int64 progress.Finished / int64 progress.Total)
                let bar = String('#', filled) + String('-', width - filled)
                // The cursor waits at the start of the line, where an echoed ^C cannot wrap it.
                Console.Error.Write($"\r[{bar}] {progress}".PadRight lineLength + (if last then "\n" else "\r"))
                shownAt.Value <- progress.Elapsed
            elif
                not terminal
                && (progress.Elapsed - shownAt.Value >= pause || (last && progress.Elapsed >= pause))
            then
                Console.Error.WriteLine progress
                shownAt.Value <- progress.Elapsed

    /// A count for a stage of planning, once that has taken long enough to be missed.
    let stage (what: string) (total: int64) : Stage =
        let terminal = onTerminal ()
        let clock = Stopwatch.StartNew()
        let due = ref (if terminal then 0.5 else 2.0)
        let shown = ref false

        let show (count: int64) =
            if total >= fewestCounted && clock.Elapsed.TotalSeconds >= due.Value then
                let line = $"Planning: {Text.count count} of {Text.count total} {what}"

                Console.Error.Write(
                    if terminal then
                        line.PadRight lineLength + "\r"
                    else
                        line + "\n"
                )

                due.Value <- clock.Elapsed.TotalSeconds + (if terminal then 0.1 else 10.0)
                shown.Value <- true

        new Stage(
            show,
            (fun () ->
                if shown.Value then
                    clear ())
        )

/// How a run uses the machine and tells of itself. None of it changes a result.
[<NoEquality; NoComparison>]
type RunOptions =
    internal
        {
            Threads: int
            NewListener: unit -> RunProgress -> unit
            /// Called when a run ends before its last design.
            ClearProgress: unit -> unit
            NewStage: string -> int64 -> Stage
            Warn: string -> unit
            Cancellation: CancellationToken
        }

/// Makes and changes the options of a run.
[<RequireQualifiedAccess>]
module RunOptions =
    /// All the cores that the process was granted, with progress and warnings on standard error.
    let standard: RunOptions =
        {
            Threads = Cores.granted ()
            NewListener = ProgressBar.create
            ClearProgress = ProgressBar.clear
            NewStage = ProgressBar.stage
            Warn = fun message -> Console.Error.WriteLine("warning: " + message)
            Cancellation = CancellationToken.None
        }

    /// Computes at most this many designs at once, and never more than the process was granted cores.
    let threads (count: int) (options: RunOptions) : RunOptions =
        if count < 1 then
            Input.fail $"A run needs at least one thread, but was given {count}."

        { options with Threads = count }

    /// Calls a function after each design, one call at a time, in place of the progress bar.
    let onProgress (listener: RunProgress -> unit) (options: RunOptions) : RunOptions =
        { options with
            NewListener = fun () -> listener
            ClearProgress = ignore
            NewStage = fun _ _ -> new Stage(ignore, ignore)
        }

    /// Calls a function with each warning, such as a damaged entry in the store, one call at a time.
    let onWarning (listener: string -> unit) (options: RunOptions) : RunOptions = { options with Warn = listener }

    /// A cancelled run raises `OperationCanceledException`, and keeps the designs that it finished.
    let cancellation (token: CancellationToken) (options: RunOptions) : RunOptions =
        { options with Cancellation = token }
