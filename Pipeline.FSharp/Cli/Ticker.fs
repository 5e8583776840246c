/// Shows that work is going on where no progress bar does.
module internal MfRisFunctional.Cli.Ticker

open System
open System.Diagnostics
open System.Threading
open MfRisFunctional

let private lineLength = 79

let private clock (time: TimeSpan) : string =
    $"{int time.TotalHours}:{time.Minutes:D2}:{time.Seconds:D2}"

/// One line that is redrawn on a terminal. Elsewhere a plain line now and then, so that short runs print nothing.
let private during (session: Session) (status: TimeSpan -> string) (work: unit -> 'T) : 'T =
    let terminal =
        not Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable "TERM" <> "dumb"

    let first, later = if terminal then 1.0, 0.5 else 10.0, 20.0
    let watch = Stopwatch.StartNew()
    use finished = new ManualResetEventSlim()

    let redraw (text: string) =
        session.Error.Write("\r" + text.PadRight lineLength + "\r")

    let rec tick (pause: float) =
        if not (finished.Wait(TimeSpan.FromSeconds pause)) then
            (if terminal then redraw else session.Error.WriteLine) (status watch.Elapsed)
            tick later
        elif terminal && pause <> first then
            redraw ""

    let ticking = Thread((fun () -> tick first), IsBackground = true)
    ticking.Start()

    try
        work ()
    finally
        finished.Set()
        ticking.Join()

/// For work whose length is not known.
let timed (session: Session) (doing: string) (work: unit -> 'T) : 'T =
    during session (fun elapsed -> $"{doing}, {clock elapsed} so far") work

/// For a known amount of work, which tells of each part that it has finished, from any thread.
let counted (session: Session) (total: int64) (units: string) (work: (int -> unit) -> 'T) : 'T =
    let finished = ref 0L

    let status (elapsed: TimeSpan) =
        let count = Interlocked.Read &finished.contents

        $"{Text.count count}/{Text.count total} {units}"
        + (if count = 0L then
               ""
           else
               $", about {clock (elapsed * (float (total - count) / float count))} left")

    during session status (fun () -> work (fun count -> Interlocked.Add(&finished.contents, int64 count) |> ignore))
