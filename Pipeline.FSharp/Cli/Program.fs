module internal MfRisFunctional.Cli.Program

open System
open System.IO
open System.Runtime.InteropServices
open System.Text
open System.Threading
open MfRisFunctional

module private Native =
    [<DllImport("libc", EntryPoint = "fcntl")>]
    extern int FileControl(int descriptor, int command)

/// Where a standard stream was closed, the runtime gives its number to a file or pipe of its own. Those close on exec,
/// which no inherited stream does.
let private inherited (descriptor: int) (openStream: unit -> Stream) () : Stream =
    let getFlags = 1

    if
        not (OperatingSystem.IsWindows())
        && Native.FileControl(descriptor, getFlags) <> 0
    then
        raise (IOException "it is closed.")

    openStream ()

/// UTF-8 whatever the locale says, so that JSON is valid and no symbol turns into a question mark. The stream may be
/// closed, or lead to a full disk.
let private writer (openStream: unit -> Stream) (whenRefused: exn -> unit) : TextWriter =
    let stream = lazy (openStream ())

    let write (text: string) =
        try
            stream.Value.Write(ReadOnlySpan(Encoding.UTF8.GetBytes text))
        with error when (Files.isFileError error || error :? ArgumentOutOfRangeException) ->
            whenRefused error

    let guarded =
        { new TextWriter() with
            member _.Encoding = Encoding.UTF8
            member _.Write(letter: char) = write (string letter)
            member _.Write(text: string) = write (string text)
            member _.Write(letters: char array, start: int, count: int) = write (String(letters, start, count))
            member _.WriteLine(text: string) = write (text + "\n")
        }

    guarded.NewLine <- "\n"
    TextWriter.Synchronized guarded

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

    // A run goes on without its messages. Progress bars reach standard error through the console.
    let error = writer (inherited 2 Console.OpenStandardError) ignore
    Console.SetError error

    let refused (cause: exn) =
        Input.fail $"Cannot write to standard output: {cause.GetBaseException().Message}"

    CommandLine.run
        {
            Arguments = List.ofArray arguments
            Output = writer (inherited 1 Console.OpenStandardOutput) refused
            Error = error
            Cancellation = cancellation.Token
        }
