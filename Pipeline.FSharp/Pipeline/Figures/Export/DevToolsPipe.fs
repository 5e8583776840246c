/// Commands to a running Chromium, in its DevTools protocol. They go through a pipe, so no port is opened.
module internal MfRisFunctional.DevToolsPipe

open System
open System.Collections.Concurrent
open System.Diagnostics
open System.IO
open System.Text
open System.Text.Json
open System.Threading.Tasks
open MfRisFunctional.BrowserProcess

/// The browser reads descriptor 3 and writes descriptor 4, which only a shell can hand to it.
let startInfo (launch: Launch) : ProcessStartInfo =
    ProcessStartInfo(
        "/bin/sh",
        [
            "-c"
            "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >&2"
            Path.GetFullPath launch.Program
        ]
        @ flags launch.Scratch
        @ [ "--remote-debugging-pipe"; "--no-startup-window" ],
        RedirectStandardInput = true
    )

/// Each message is JSON, and ends with a zero byte.
let private readMessages (stream: Stream) (deliver: JsonElement -> unit) =
    use message = new MemoryStream()
    let piece = Array.zeroCreate<byte> 65536

    let rec split (first: int) (length: int) =
        match Array.IndexOf(piece, 0uy, first, length - first) with
        | -1 -> message.Write(piece, first, length - first)
        | last ->
            message.Write(piece, first, last - first)
            deliver (JsonElement.Parse(ReadOnlySpan(message.ToArray())))
            message.SetLength 0L
            split (last + 1) length

    let mutable length = stream.Read(piece, 0, piece.Length)

    while length > 0 do
        split 0 length
        length <- stream.Read(piece, 0, piece.Length)

/// The text at a path of members, if there is any.
let textAt (path: string list) (message: JsonElement) : string option =
    (Some message, path)
    ||> List.fold (fun parent name -> Option.bind (Json.tryMember name) parent)
    |> Option.map string

/// One command at a time, to a browser that was started with `startInfo`.
type Connection(launch: Launch, child: Process) =
    let log = Transcript child.StandardError
    let inbox = new BlockingCollection<JsonElement>()
    let mutable sent = 0

    let reading =
        Task.Factory.StartNew(
            (fun () -> readMessages child.StandardOutput.BaseStream inbox.Add),
            TaskCreationOptions.LongRunning
        )

    let take () =
        let mutable message = JsonElement()

        if inbox.TryTake(&message, pause) then
            Some message
        else
            None

    let isCrash (message: JsonElement) =
        textAt [ "method" ] message = Some "Inspector.targetCrashed"

    /// The next message that passes the test. Those before it are dropped.
    member _.Await(patience: TimeSpan, isWanted: JsonElement -> bool) : Result<JsonElement, Failure> =
        let clock = Stopwatch.StartNew()

        let rec next () =
            let closed = reading.IsCompleted

            match take () with
            | Some message when isWanted message -> Ok message
            | Some message when isCrash message -> Error(failure "lost its page in a crash.")
            | None when closed && child.WaitForExit grace -> Error(endedEarly log child)
            | None when closed -> Error(failure "stopped answering before its work was done.")
            | _ when clock.Elapsed > patience -> Error(tookTooLong log patience)
            | _ ->
                launch.Cancellation.ThrowIfCancellationRequested()
                next ()

        next ()

    /// Sends a command to a tab, or else to the browser, and gives the number that its answer will carry.
    member _.Send(tab: string option, command: string, parameters: Utf8JsonWriter -> unit) : string =
        sent <- sent + 1

        let message =
            Json.write (fun writer ->
                writer.WriteNumber("id", sent)
                writer.WriteString("method", command)
                tab |> Option.iter (fun session -> writer.WriteString("sessionId", session))
                Json.writeObject writer "params" (fun () -> parameters writer))

        try
            child.StandardInput.BaseStream.Write(ReadOnlySpan(Encoding.UTF8.GetBytes(message + "\000")))
            child.StandardInput.BaseStream.Flush()
        // The browser has ended, and the wait for its answer will say why.
        with :? IOException ->
            ()

        string sent

    /// Sends a command, and gives the answer.
    member this.Ask
        (patience: TimeSpan, tab: string option, command: string, parameters: Utf8JsonWriter -> unit)
        : Result<JsonElement, Failure> =
        let id = this.Send(tab, command, parameters)

        this.Await(patience, fun message -> textAt [ "id" ] message = Some id)
        |> Result.bind (fun answer ->
            match textAt [ "error"; "message" ] answer with
            | Some cause -> Error(failure $"refused {command}: {Text.excerpt cause}")
            | None -> Ok answer)
