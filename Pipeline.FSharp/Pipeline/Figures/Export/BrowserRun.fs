/// One run of a headless Chromium on one page.
module internal MfRisFunctional.BrowserRun

open System
open System.Diagnostics
open System.IO
open System.Text
open System.Threading
open MfRisFunctional.BrowserProcess

/// Takes the result as soon as it is complete, whether or not the browser then ends.
let private watch (launch: Launch) (complete: Transcript -> 'T option) (child: Process) : Result<'T, Failure> =
    let output, log = Transcript child.StandardOutput, Transcript child.StandardError
    let clock = Stopwatch.StartNew()

    let rec poll () =
        launch.Cancellation.ThrowIfCancellationRequested()
        // A launcher may end well and leave the work to another process, which then holds the output open.
        let ended = child.HasExited && (output.IsClosed || child.ExitCode <> 0)

        match complete output with
        | Some result ->
            child.WaitForExit grace |> ignore
            Ok result
        | None when ended -> Error(endedEarly log child)
        | None when clock.Elapsed > launch.Patience -> Error(tookTooLong log launch.Patience)
        | None ->
            Thread.Sleep pause
            poll ()

    poll ()

let private run (launch: Launch) (extra: string list) (complete: Transcript -> 'T option) (page: string) =
    let arguments = flags launch.Scratch @ extra @ [ place launch page ]
    during launch (ProcessStartInfo(launch.Program, arguments)) (watch launch complete)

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
