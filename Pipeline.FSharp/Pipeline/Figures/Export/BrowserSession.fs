/// Any number of pages in one browser, whose start costs far more than a page.
module internal MfRisFunctional.BrowserSession

open System
open System.Text.Json
open MfRisFunctional.BrowserProcess
open MfRisFunctional.DevToolsPipe

/// What a browser makes of a page.
[<NoEquality; NoComparison>]
type Pages =
    {
        /// The page as its scripts leave it. A script that takes its time puts a promise into the global `finished`.
        Dump: string -> Result<string, Failure>
        /// The page as a PDF file.
        Print: string -> Result<byte array, Failure>
    }

/// A browser that ignores the pipe never answers, and must not use up all of the patience.
let private longestStart = TimeSpan.FromSeconds 20.0

let private field (path: string list) (answer: Result<JsonElement, Failure>) =
    answer
    |> Result.bind (fun message ->
        match textAt ("result" :: path) message with
        | Some text -> Ok text
        | None -> Error(failure $"gave an answer without its {List.last path}."))

/// Gives the name under which the new tab takes commands.
let private openTab (patience: TimeSpan) (browser: Connection) =
    let attach (target: string) (writer: Utf8JsonWriter) =
        writer.WriteString("targetId", target)
        writer.WriteBoolean("flatten", true)

    browser.Ask(patience, None, "Target.createTarget", _.WriteString("url", "about:blank"))
    |> field [ "targetId" ]
    |> Result.bind (fun target ->
        browser.Ask(patience, None, "Target.attachToTarget", attach target)
        |> field [ "sessionId" ])

let private evaluating (expression: string) (writer: Utf8JsonWriter) =
    writer.WriteString("expression", expression)
    writer.WriteBoolean("awaitPromise", true)

let private loaded =
    "new Promise((done) => document.readyState === 'complete' ? done() : addEventListener('load', () => done()))"

let private markup =
    "Promise.resolve(globalThis.finished).then(() => document.documentElement.outerHTML)"

/// The settings of --print-to-pdf, so that both ways give the same file.
let private printing (writer: Utf8JsonWriter) =
    for setting in [ "printBackground"; "preferCSSPageSize"; "generateTaggedPDF" ] do
        writer.WriteBoolean(setting, true)

let private inTab (launch: Launch) (browser: Connection) (tab: string) : Pages =
    let ask (command: string) (parameters: Utf8JsonWriter -> unit) =
        browser.Ask(launch.Patience, Some tab, command, parameters)

    let show (page: string) =
        ask "Page.navigate" _.WriteString("url", place launch page)
        |> Result.bind (fun answer ->
            match textAt [ "result"; "errorText" ] answer with
            | Some code -> Error(failure $"could not open the page that was written for it ({Text.excerpt code}).")
            | None -> ask "Runtime.evaluate" (evaluating loaded))

    let decode (data: string) =
        try
            Ok(Convert.FromBase64String data)
        with :? FormatException ->
            Error(failure "gave back a damaged PDF.")

    {
        Dump =
            show
            >> Result.bind (fun _ -> ask "Runtime.evaluate" (evaluating markup))
            >> field [ "result"; "value" ]
        Print =
            show
            >> Result.bind (fun _ -> ask "Page.printToPDF" printing)
            >> field [ "data" ]
            >> Result.bind decode
    }

/// The work's result in one browser, or why that browser took no commands.
let private tryInOne (launch: Launch) (work: Pages -> 'T) : Result<'T, Failure> =
    during launch (startInfo launch) (fun child ->
        // A browser that a launcher has left behind ends when its pipe is closed.
        use _commands = child.StandardInput.BaseStream
        let browser = Connection(launch, child)

        openTab (min launch.Patience longestStart) browser
        |> Result.map (fun tab ->
            let result = work (inTab launch browser tab)
            browser.Send(None, "Browser.close", ignore) |> ignore
            child.WaitForExit grace |> ignore
            result))

/// Does the work in one browser. On Windows, and where that fails, each page starts its own.
let run (launch: Launch) (work: Pages -> Result<'T, Failure>) : Result<'T, Failure> =
    let oneByOne () =
        work
            {
                Dump = BrowserRun.dump launch
                Print = BrowserRun.print launch
            }

    if OperatingSystem.IsWindows() then
        oneByOne ()
    else
        match tryInOne launch work with
        | Error _ -> oneByOne ()
        // A hang or a script's error would only be repeated.
        | Ok(Error failed) when failed.MayBeTheFolder -> oneByOne () |> Result.mapError (fun _ -> failed)
        | Ok result -> result
