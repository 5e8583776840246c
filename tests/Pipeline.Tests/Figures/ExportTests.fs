module MfRisFunctional.Tests.ExportTests

open System
open System.Diagnostics
open System.IO
open System.Net
open System.Net.Sockets
open System.Text
open System.Text.RegularExpressions
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.Charts

/// The part of a mock browser that does its work. The PNG is a bare header, and the PDF comes in two pieces.
let private draws =
    """
    if [ -n "$pdf" ]; then printf '%%PDF-1.4 ' >"$pdf"; sleep 0.1; echo 'body %%EOF' >>"$pdf"; else
        echo '<html>'
        echo 'image figure0 svg data:image/svg+xml,%3Csvg%20width=%221%22%20height=%221%22%3E'
        echo 'image figure0 png data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJ'
        echo '</html>'
    fi
    """

/// A shell script that stands in for a browser, and notes its process id.
let private script (folder: string) (name: string) (body: string) =
    if OperatingSystem.IsWindows() then
        skiptest "the mock browsers are shell scripts"

    let path = Path.Join(folder, name)

    let start = "#!/bin/sh\necho $$ >>\"$0.runs\"\n"

    // Written by another process: one that we start meanwhile would inherit our handle, and make the file busy.
    finish (Support.start "sh" [ "-c"; "printf '%s' \"$1\" >\"$0\"; chmod +x \"$0\""; path; start + body ])
    |> ignore

    path

let private arguments =
    """for page; do case $page in --print-to-pdf=*) pdf=${page#*=} ;; --remote-debugging-pipe) exit 1 ;; esac; done
    """

/// A browser that takes no commands through a pipe. It finds its arguments in $pdf and $page.
let private mock (folder: string) (name: string) (body: string) = script folder name (arguments + body)

/// Through a pipe, this browser opens a tab, sends the messages and goes on with the rest. It is a `mock` otherwise.
let private piped (folder: string) (name: string) (messages: string list, rest: string) (otherwise: string) =
    let opening =
        [
            """{"id":1,"result":{"targetId":"t"}}"""
            """{"id":2,"result":{"sessionId":"s"}}"""
        ]

    let sends =
        String.concat "" [ for message in opening @ messages -> $"printf '%%s\\0' '{message}' >&4\n" ]

    script folder name $"case $* in *--remote-debugging-pipe*) {sends}{rest}\nexit ;; esac\n{arguments}{otherwise}"

let private export (seconds: float) (folders: string list) (programs: string list) =
    Browser.attempt
        CancellationToken.None
        (Images.draw [ "line", line 1.0 ])
        {
            Programs = programs
            Folders = folders
            Patience = TimeSpan.FromSeconds seconds
        }

let private patient = export 60.0

let private expectFiles (made: Result<(string * byte array) list, string>) =
    let files = Expect.wantOk made "the images"
    Expect.equal (List.map fst files) [ "line.svg"; "line.png"; "line.pdf" ] "the files"
    Expect.equal (Encoding.ASCII.GetString(snd files[2])) "%PDF-1.4 body %%EOF\n" "the whole PDF"

let private runs (browser: string) =
    File.ReadAllLines(browser + ".runs") |> Array.map int

let private isAlive (id: int) =
    try
        using (Process.GetProcessById id) (fun found -> not found.HasExited)
    with :? ArgumentException ->
        false

/// A browser that cannot even open an empty page is this machine's fault, and not ours.
let private workingBrowser () =
    let probe (found: Browser.Candidates) =
        Browser.attempt
            CancellationToken.None
            (fun launch ->
                BrowserRun.dump launch "<script>document.title = 6 * 7</script>"
                |> Result.bind (fun page ->
                    if page.Contains ">42<" then
                        BrowserRun.print launch "" |> Result.map (fun _ -> launch.Program)
                    else
                        Error(BrowserProcess.failure "ran no script.")))
            { found with
                Patience = TimeSpan.FromSeconds 30.0
            }

    Browser.find ()
    |> Result.bind probe
    |> Result.defaultWith (fun cause -> skiptest $"no browser works: {cause}")

[<Tests>]
let tests =
    testList
        "export"
        [
            test "a missing browser comes with the way out" {
                match Browser.choose "/no/such/browser" [], Browser.choose null [] with
                | Error named, Error absent ->
                    named |> expectAll [ "MFRIS_BROWSER"; "/no/such/browser" ]
                    absent |> expectAll [ "apt install chromium" ]
                | found -> failtest $"{found}"
            }

            test "a browser that stays alive gives its files, and is then ended" {
                withFolder (fun folder ->
                    let browser = mock folder "lingering" (draws + "exec sleep 600")
                    expectFiles (patient [ folder ] [ browser ])
                    Expect.isEmpty (Array.filter isAlive (runs browser)) "no process is left"
                    Expect.isEmpty (Directory.GetDirectories folder) "no folder is left")
            }

            test "a launcher may end before its browser has done the work" {
                withFolder (fun folder ->
                    expectFiles (patient [ folder ] [ mock folder "launcher" $"(sleep 0.2; {draws}) &" ]))
            }

            test "a snap that cannot see the temporary folder gets the next" {
                withFolder (fun folder ->
                    let create (name: string) =
                        Directory.CreateDirectory(Path.Join(folder, name)).FullName

                    let hidden, home = create "hidden", create "home"

                    let snap =
                        mock
                            folder
                            "snap"
                            ("case $page in */hidden/mfris-*) echo '<html>ERR_FILE_NOT_FOUND</html>'; exit ;; esac"
                             + draws)

                    expectFiles (patient [ hidden; home ] [ snap ])

                    Expect.wantError (patient [ hidden ] [ snap ]) "no folder serves"
                    |> expectAll [ "ERR_FILE_NOT_FOUND" ])
            }

            test "a long temporary folder is not the browser's" {
                withFolder (fun folder ->
                    let long = Directory.CreateDirectory(Path.Join(folder, String('t', 120))).FullName

                    let browser =
                        mock folder "strict" ("""[ ${#TMPDIR} -lt 60 ] && [ -d "$TMPDIR" ] || exit 133""" + draws)

                    expectFiles (patient [ long ] [ browser ]))
            }

            test "every browser is tried in turn, and each failure has its real cause" {
                withFolder (fun folder ->
                    let crashes =
                        "echo '[1:ERROR:dbus/bus.cc:4] No bus' >&2; echo '[1:FATAL:singleton.cc:3] Socket path too long' >&2; "
                        + "for n in 1 2 3 4; do echo \"register $n\" >&2; done; exit 133"

                    let broken =
                        [
                            mock folder "crashes" crashes
                            mock folder "throws" "printf '<html>\\nfailure TypeError: no canvas\\n</html>'"
                            Path.Join(folder, "plain-file")
                        ]

                    File.WriteAllText(broken[2], "")

                    let programs =
                        Expect.wantOk (Browser.choose null (broken @ [ mock folder "works" draws ])) "found"

                    expectFiles (patient [ folder ] programs)
                    let causes = Expect.wantError (patient [ folder ] broken) "none works"

                    causes
                    |> expectAll
                        [
                            "status 133"
                            "Socket path too long"
                            "no canvas"
                            "plain-file did not start"
                            "MFRIS_BROWSER"
                        ]

                    Expect.isFalse (causes.Contains "No bus") "harmless lines are left out")
            }

            test "a browser that hangs is given up, and not tried again" {
                withFolder (fun folder ->
                    let browser = mock folder "hangs" "exec sleep 600"

                    Expect.wantError (export 1.0 [ folder; folder ] [ browser ]) "no files"
                    |> expectAll [ "did not finish" ]

                    Expect.equal (Array.map isAlive (runs browser)) [| false; false |] "with and without the pipe")
            }

            for what, conduct, cause in
                [
                    "dies", ([], "echo 'FATAL: no memory' >&2; exit 9"), "9 before its work was done. FATAL: no memory"
                    "loses its page", ([ """{"method":"Inspector.targetCrashed"}""" ], "exec sleep 600"), "crash"
                    "refuses a command", ([ """{"id":3,"error":{"message":"No"}}""" ], ""), "refused Page.navigate: No"
                    "garbles an answer", ([ "{{" ], "exec sleep 600"), "stopped answering"
                    "cannot see its page", ([ """{"id":3,"result":{"errorText":"ERR_ACCESS"}}""" ], ""), "ERR_ACCESS"
                ] do
                test $"a browser that {what} amid its commands is ended, and then tried page by page" {
                    withFolder (fun folder ->
                        let broken = piped folder "broken" conduct "exit 1"

                        Expect.wantError (patient [ folder ] [ broken ]) "no files"
                        |> expectAll [ cause ]

                        Expect.isEmpty (Array.filter isAlive (runs broken)) "no process is left"
                        expectFiles (patient [ folder ] [ piped folder "recovers" conduct draws ]))
                }

            test "a browser that hangs amid its commands is given up" {
                withFolder (fun folder ->
                    let browser = piped folder "hangs" ([], "exec sleep 600") "exec sleep 600"

                    Expect.wantError (export 1.0 [ folder ] [ browser ]) "no files"
                    |> expectAll [ "did not finish" ]

                    Expect.isEmpty (Array.filter isAlive (runs browser)) "no process is left")
            }

            test "one browser draws all figures, as a browser for each page does" {
                let real = workingBrowser ()

                withFolder (fun folder ->
                    let drawnBy (browser: string) =
                        Browser.find ()
                        |> Result.bind (fun found ->
                            Browser.attempt
                                CancellationToken.None
                                (Images.draw [ "low", line 1.0; "high", line 2.0 ])
                                { found with Programs = [ browser ] })
                        |> Result.defaultWith (failtest: string -> _)
                        |> List.map (fun (name, bytes) ->
                            // Plotly names its clip paths at random, and a PDF holds its date.
                            name,
                            Regex.Replace(
                                Encoding.Latin1.GetString bytes,
                                @"(clip|defs-|legend|trace)[0-9a-f]{6}|D:\d{14}",
                                ""
                            ))

                    let become = $"exec '{real}' \"$@\""
                    let one, each = script folder "one" become, mock folder "each" become
                    Expect.isTrue (drawnBy one = drawnBy each) "the same files"
                    Expect.hasLength (runs one) 1 "one start")
            }

            test "the browser finds no host, not even this machine" {
                workingBrowser () |> ignore
                use server = new TcpListener(IPAddress.Loopback, 0)
                server.Start()
                let port = (server.LocalEndpoint :?> IPEndPoint).Port

                // Unlike our pages, this one has no policy of its own against fetching.
                let page =
                    String.concat
                        ""
                        [
                            for host in [ "127.0.0.1"; "localhost" ] ->
                                $"<img src='http://{host}:{port}/' onerror='this.id = 6 * 7'>"
                        ]

                let alone (launch: BrowserProcess.Launch) = BrowserRun.dump launch page

                let inSession (launch: BrowserProcess.Launch) =
                    BrowserSession.run launch (fun pages -> pages.Dump page)

                for load in [ alone; inSession ] do
                    let dump =
                        Browser.find ()
                        |> Result.bind (fun found ->
                            Browser.attempt
                                CancellationToken.None
                                load
                                { found with
                                    Patience = TimeSpan.FromSeconds 60.0
                                })

                    Expect.isFalse (server.Pending()) "nobody connected"
                    Expect.equal ((Expect.wantOk dump "the page").Split("id=\"42\"").Length - 1) 2 "both were tried"

                Expect.contains
                    (BrowserProcess.flags "")
                    "--host-resolver-rules=MAP * ^NOTFOUND"
                    "the spelling that looks up no name"
            }

            test "a saved figure keeps a user's files of its name, and replaces an earlier figure's" {
                withFolder (fun folder ->
                    let stem = Path.Join(folder, "line")
                    File.WriteAllText(stem + ".csv", "measured")
                    File.WriteAllText(stem + ".pdf", "scanned")
                    Figure.save stem (line 1.0) |> ignore
                    Expect.equal (File.ReadAllText(stem + ".old-1.csv")) "measured" "the data"

                    Expect.contains
                        [ for path in Directory.GetFiles(folder, "*.pdf") -> File.ReadAllText path ]
                        "scanned"
                        "the image, with or without a browser"

                    File.WriteAllText(stem + ".csv", "an earlier figure's numbers")
                    Figure.save stem (line 1.0) |> ignore
                    Expect.isEmpty (Directory.GetFiles(folder, "*.old-2.*")) "the second time")
            }

            test "images have their printed size, and never outlive their data" {
                workingBrowser () |> ignore

                withFolder (fun folder ->
                    let stem = Path.Join(folder, "line")

                    let write (images: bool) (height: float) =
                        FigureFiles.write CancellationToken.None images [ stem, line height ]

                    Expect.equal
                        (write true 1.0)
                        ([ for extension in ".csv" :: Images.extensions -> stem + extension ], None)
                        "the files"

                    File.ReadAllText(stem + ".svg") |> expectAll [ "width=\"3.500in\"" ]
                    File.ReadAllText(stem + ".pdf") |> expectAll [ "/MediaBox [0 0 252 " ]
                    Expect.equal (File.ReadAllBytes(stem + ".png")).[16..19] [| 0uy; 0uy; 8uy; 52uy |] "2,100 pixels"
                    Expect.hasLength (fst (write false 1.0)) 4 "current images stay"
                    write false 2.0 |> ignore
                    Expect.equal (Directory.GetFiles folder) [| stem + ".csv" |] "outdated ones go")
            }
        ]
