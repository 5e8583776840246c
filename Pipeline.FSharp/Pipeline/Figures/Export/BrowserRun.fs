/// One run of a headless Chromium on one page.
module internal MfRisFunctional.BrowserRun

open System
open System.ComponentModel
open System.Diagnostics
open System.IO
open System.Text
open System.Text.RegularExpressions
open System.Threading
open System.Threading.Tasks

/// A browser, with the folder in which it keeps its files.
type Launch =
    {
        Program: string
        Scratch: string
        Patience: TimeSpan
        Cancellation: CancellationToken
    }

type Failure =
    {
        Cause: string
        /// Whether the same browser may do better in another folder.
        MayBeTheFolder: bool
    }

let failure (cause: string) : Failure =
    { Cause = cause; MayBeTheFolder = true }

/// Chromium puts a socket some 50 bytes below its temporary folder, and dies if that path passes about 100.
let isShortEnough (folder: string) : bool =
    OperatingSystem.IsWindows() || Encoding.UTF8.GetByteCount folder <= 50

let private pause = TimeSpan.FromMilliseconds 25.0

/// How long a browser may take to end after its work, or to close its output after it has ended.
let private grace = TimeSpan.FromSeconds 0.5

let flags (scratch: string) : string list =
    [
        "--headless"
        "--disable-gpu"
        "--no-first-run"
        "--disable-background-networking"
        "--disable-component-update"
        "--disable-sync"
        "--disable-dev-shm-usage"
        // Otherwise a new profile asks the system's keychain, which may wait for the user.
        "--use-mock-keychain"
        "--password-store=basic"
        // Every host fails at once. The older spelling, ~NOTFOUND, is now an ordinary name, which would be looked up.
        "--host-resolver-rules=MAP * ^NOTFOUND"
        "--user-data-dir=" + Path.Join(scratch, "profile")
        // Chromium refuses to start its sandbox as root.
        if Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() then
            "--no-sandbox"
    ]

/// What a process has printed so far. The stream may never end, since the browser or its helpers can stay alive.
type private Transcript(reader: StreamReader) =
    let text = StringBuilder()

    let read () =
        let piece = Array.zeroCreate<char> 65536
        let mutable length = reader.Read(piece, 0, piece.Length)

        while length > 0 do
            let filled = length
            lock text (fun () -> text.Append(piece, 0, filled) |> ignore)
            length <- reader.Read(piece, 0, piece.Length)

    let reading = Task.Factory.StartNew(read, TaskCreationOptions.LongRunning)

    member _.IsClosed: bool = reading.IsCompleted

    member _.Last(length: int) : string =
        lock text (fun () -> text.ToString(max 0 (text.Length - length), min length text.Length))

    member this.Whole: string = this.Last Int32.MaxValue

/// Chromium's log is full of harmless errors, and a crash ends with a trace. The cause is the fatal line, if any.
let private telling (log: string) =
    let lines =
        log.Split('\n', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)
        |> Array.filter (fun line -> not (Regex.IsMatch(line, @"(?i)dbus|crashpad|^#\d+ |end of stack trace")))

    let chosen =
        match lines |> Array.tryFind _.Contains("FATAL") with
        | Some fatal -> [| fatal |]
        | None -> lines[max 0 (lines.Length - 3) ..]

    String.Join(
        " ",
        chosen
        |> Array.map (fun line -> Regex.Replace(line, @"^\[[^\]]*\] *|\p{Cc}", ""))
    )

let private stop (child: Process) =
    try
        child.Kill true
        child.WaitForExit grace |> ignore
    with
    | :? Win32Exception
    | :? AggregateException -> ()

/// Takes the result as soon as it is complete, whether or not the browser then ends.
let private watch (launch: Launch) (complete: Transcript -> 'T option) (child: Process) : Result<'T, Failure> =
    let output, log = Transcript child.StandardOutput, Transcript child.StandardError
    let clock = Stopwatch.StartNew()

    let explained (what: string) =
        SpinWait.SpinUntil((fun () -> log.IsClosed), grace) |> ignore
        $"{what} {telling log.Whole}".TrimEnd()

    let rec poll () =
        launch.Cancellation.ThrowIfCancellationRequested()
        // A launcher may end well and leave the work to another process, which then holds the output open.
        let ended = child.HasExited && (output.IsClosed || child.ExitCode <> 0)

        match complete output with
        | Some result ->
            child.WaitForExit grace |> ignore
            Ok result
        | None when ended -> Error(failure (explained $"ended with status {child.ExitCode} before its work was done."))
        | None when clock.Elapsed > launch.Patience ->
            Error
                {
                    Cause = explained $"did not finish in {Text.significant 3 launch.Patience.TotalSeconds} seconds."
                    MayBeTheFolder = false
                }
        | None ->
            Thread.Sleep pause
            poll ()

    try
        poll ()
    finally
        stop child

let private run (launch: Launch) (extra: string list) (complete: Transcript -> 'T option) (page: string) =
    let path = Path.Join(launch.Scratch, "page.html")
    File.WriteAllText(path, page)

    let start =
        ProcessStartInfo(
            launch.Program,
            flags launch.Scratch @ extra @ [ Uri(path).AbsoluteUri ],
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8
        )

    start.Environment["TMPDIR"] <-
        if isShortEnough launch.Scratch then
            launch.Scratch
        else
            "/tmp"

    try
        using (Process.Start start) (watch launch complete)
    with :? Win32Exception as error ->
        Error
            {
                Cause = $"did not start: {error.Message}"
                MayBeTheFolder = false
            }

/// Enough of an output's end to hold its closing mark.
let private tailLength = 32

let private endsWith (mark: string) (tail: string) =
    tail.TrimEnd().EndsWith(mark, StringComparison.Ordinal)

/// The page as its scripts leave it.
let dump (launch: Launch) (page: string) : Result<string, Failure> =
    let complete (output: Transcript) =
        if endsWith "</html>" (output.Last tailLength) then
            Some output.Whole
        else
            None

    run launch [ "--virtual-time-budget=600000"; "--dump-dom" ] complete page

/// The page as a PDF file.
let print (launch: Launch) (page: string) : Result<byte array, Failure> =
    let path = Path.Join(launch.Scratch, $"{Guid.NewGuid():N}.pdf")

    let complete (_: Transcript) =
        try
            Some(File.ReadAllBytes path)
            |> Option.filter (fun bytes ->
                endsWith "%%EOF" (Encoding.Latin1.GetString bytes[max 0 (bytes.Length - tailLength) ..]))
        with :? IOException ->
            None

    run launch [ "--no-pdf-header-footer"; $"--print-to-pdf={path}" ] complete page
