/// Finds and runs a headless Chromium, which turns charts into images.
module internal MfRisFunctional.Browser

open System
open System.ComponentModel
open System.Diagnostics
open System.IO
open System.Text
open System.Threading

[<Literal>]
let private Setting = "MFRIS_BROWSER"

let private patience = TimeSpan.FromMinutes 2.0

let private usualPlaces () =
    let folders =
        (Environment.GetEnvironmentVariable "PATH" |> string)
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)

    seq {
        for name in
            [
                "chromium"
                "chromium-browser"
                "google-chrome"
                "google-chrome-stable"
                "microsoft-edge"
            ] do
            for folder in folders -> Path.Combine(folder, name)

        for name in [ "Google Chrome"; "Chromium"; "Microsoft Edge" ] ->
            $"/Applications/{name}.app/Contents/MacOS/{name}"

        if OperatingSystem.IsWindows() then
            for root in
                [
                    Environment.SpecialFolder.ProgramFiles
                    Environment.SpecialFolder.ProgramFilesX86
                ] do
                for program in
                    [
                        @"Google\Chrome\Application\chrome.exe"
                        @"Microsoft\Edge\Application\msedge.exe"
                    ] -> Path.Combine(Environment.GetFolderPath root, program)
    }

let choose (setting: string) (places: string seq) : Result<string, string> =
    match setting with
    | null
    | "" ->
        match Seq.tryFind File.Exists places with
        | Some path -> Ok path
        | None ->
            Error(
                "they need Chromium, Chrome or Edge. Install one (on Debian: apt install chromium), "
                + $"or set {Setting} to its path."
            )
    | "none" -> Error $"{Setting} is \"none\"."
    | path when File.Exists path -> Ok path
    | path -> Error $"{Setting} names {path}, which is not a file."

/// The browser's path, or what to do about there being none.
let find () : Result<string, string> =
    choose (Environment.GetEnvironmentVariable Setting) (usualPlaces ())

let private flags (scratch: string) =
    [
        "--headless"
        "--disable-gpu"
        "--no-first-run"
        "--disable-background-networking"
        "--disable-component-update"
        "--disable-sync"
        "--disable-dev-shm-usage"
        "--host-resolver-rules=MAP * ~NOTFOUND"
        "--user-data-dir=" + Path.Combine(scratch, "profile")
        // Chromium refuses to start its sandbox as root.
        if Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() then
            "--no-sandbox"
    ]

/// Opens a page with further flags, and gives what the browser printed. It keeps its files in `scratch`.
let run
    (cancellation: CancellationToken)
    (browser: string)
    (scratch: string)
    (extra: string list)
    (page: string)
    : Result<string, string> =
    let path = Path.Combine(scratch, "page.html")
    File.WriteAllText(path, page)

    let start =
        ProcessStartInfo(
            browser,
            flags scratch @ extra @ [ Uri(path).AbsoluteUri ],
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8
        )

    try
        use child = Process.Start start
        use deadline = CancellationTokenSource.CreateLinkedTokenSource cancellation
        use _stop = deadline.Token.Register(fun () -> child.Kill true)
        deadline.CancelAfter patience

        let output, errors =
            child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync()

        child.WaitForExit()
        cancellation.ThrowIfCancellationRequested()

        if deadline.IsCancellationRequested then
            Error $"{browser} did not finish in {patience.TotalMinutes} minutes."
        elif child.ExitCode <> 0 then
            Error $"{browser} ended with status {child.ExitCode}. {errors.Result.Trim().Split('\n') |> Array.last}"
        else
            Ok output.Result
    with :? Win32Exception as error ->
        Error $"{browser} did not start: {error.Message}"
