/// A headless Chromium as a process: how it is started, held off the network, and ended.
module internal MfRisFunctional.BrowserProcess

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

/// How often to look whether a browser has done its work, or has ended.
let pause: TimeSpan = TimeSpan.FromMilliseconds 25.0

/// How long a browser may take to end after its work, or to close its output after it has ended.
let grace: TimeSpan = TimeSpan.FromSeconds 0.5

let flags (scratch: string) : string list =
    [
        "--headless"
        "--disable-gpu"
        "--no-first-run"
        "--disable-background-networking"
        "--disable-component-update"
        "--disable-sync"
        "--disable-dev-shm-usage"
        // Even without a window, Chromium draws its own toolbar and address bar as pages, which takes a second.
        "--disable-features=InitialWebUI,PreloadTopChromeWebUI,"
        + "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup"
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
type Transcript(reader: StreamReader) =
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

let private explained (log: Transcript) (what: string) =
    SpinWait.SpinUntil((fun () -> log.IsClosed), grace) |> ignore
    $"{what} {telling log.Whole}".TrimEnd()

let endedEarly (log: Transcript) (child: Process) : Failure =
    failure (explained log $"ended with status {child.ExitCode} before its work was done.")

let tookTooLong (log: Transcript) (patience: TimeSpan) : Failure =
    {
        Cause = explained log $"did not finish in {Text.significant 3 patience.TotalSeconds} seconds."
        MayBeTheFolder = false
    }

/// Writes a page into the browser's folder, and gives its address.
let place (launch: Launch) (page: string) : string =
    let path = Path.Join(launch.Scratch, $"{Guid.NewGuid():N}.html")
    File.WriteAllText(path, page)
    Uri(path).AbsoluteUri

/// Starts the browser, or a program that becomes it, and ends it after the work.
let during (launch: Launch) (start: ProcessStartInfo) (work: Process -> Result<'T, Failure>) : Result<'T, Failure> =
    start.RedirectStandardOutput <- true
    start.RedirectStandardError <- true
    start.StandardOutputEncoding <- Encoding.UTF8

    start.Environment["TMPDIR"] <-
        if isShortEnough launch.Scratch then
            launch.Scratch
        else
            "/tmp"

    try
        use child = Process.Start start

        try
            work child
        finally
            stop child
    with :? Win32Exception as error ->
        Error
            {
                Cause = $"did not start: {error.Message}"
                MayBeTheFolder = false
            }
