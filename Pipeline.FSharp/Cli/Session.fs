namespace MfRisFunctional.Cli

open System.IO
open System.Threading

/// One run of the command: its arguments, where it writes, and what stops it.
[<NoEquality; NoComparison>]
type internal Session =
    {
        Arguments: string list
        Output: TextWriter
        Error: TextWriter
        Cancellation: CancellationToken
    }

    member this.Note(text: string) : unit = this.Error.WriteLine("Note: " + text)

module internal ExitCode =
    let answer = 0
    let noAnswer = 1
    let badInput = 2

    /// A fault of the program itself: EX_SOFTWARE of sysexits.h.
    let fault = 70

    /// As a shell reports Ctrl-C.
    let interrupted = 130
