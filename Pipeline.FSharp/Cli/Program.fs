module internal MfRisFunctional.Cli.Program

open System
open System.IO
open System.Runtime.InteropServices
open System.Text
open System.Threading

/// UTF-8 whatever the locale says, so that JSON is valid and no symbol turns into a question mark.
let private writer (stream: Stream) : TextWriter =
    TextWriter.Synchronized(new StreamWriter(stream, UTF8Encoding false, 4096, AutoFlush = true, NewLine = "\n"))

[<EntryPoint>]
let main (arguments: string array) : int =
    use cancellation = new CancellationTokenSource()

    // The first signal lets the run save what it has. A second one ends it at once.
    let stop (signal: PosixSignalContext) =
        signal.Cancel <- not cancellation.IsCancellationRequested
        cancellation.Cancel()

    use _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, stop)
    use _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, stop)

    if OperatingSystem.IsWindows() then
        Console.OutputEncoding <- Encoding.UTF8

    CommandLine.run
        {
            Arguments = List.ofArray arguments
            Output = writer (Console.OpenStandardOutput())
            Error = writer (Console.OpenStandardError())
            Cancellation = cancellation.Token
        }
