module MfRisFunctional.Tests.StudyTests

open System.IO
open System.Text.RegularExpressions
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

let private study = six |> by matchedBeam |> Study.sweep

let private read (folder: string) (name: string) =
    File.ReadAllText(Path.Join(folder, name))

[<Tests>]
let tests =
    testList
        "studies"
        [
            test "a plan counts what is missing, and writes nothing" {
                withFolder (fun folder ->
                    let plan () =
                        let found = Study.plan quiet folder study in found.Points, found.Designs, found.Missing

                    Expect.equal (plan ()) (2, 6, 6) "at first"
                    Expect.isEmpty (Directory.GetFileSystemEntries folder) "the folder"
                    Study.runShard quiet 0 3 folder study |> ignore
                    Expect.equal (plan ()) (2, 6, 4) "after a shard")
            }

            test "shards in any order give the results of one run" {
                withFolder (fun folder ->
                    let shard (index: int) =
                        Study.runShard quiet index 4 folder study

                    Expect.equal (List.map shard [ 3; 0; 0 ]) [ 1; 2; 0 ] "the designs computed"
                    Expect.equal (Study.unfinishedShards quiet 4 folder study) [ 1; 2 ] "what is left"

                    problemsOf (fun () -> Study.report quiet folder study)
                    |> expectAll [ "lacks 3 of the 6" ]

                    List.iter (shard >> ignore) [ 2; 1 ]
                    Expect.equal (Study.report quiet folder study).Computed 0 "the report computes nothing"
                    Expect.equal (read folder "results.csv") (csv (run (by matchedBeam six))) "the results")
            }

            test "a sweep writes its tables and one self-contained page" {
                withFolder (fun folder ->
                    let report =
                        study |> Study.command "mfris sweep --draws 3" |> Study.run quiet folder

                    Expect.all report.Files File.Exists "the files"

                    Expect.stringStarts
                        (read folder "results.csv")
                        "power.total_dbm,design.method,draw,status,energy_efficiency,"
                        "the header"

                    let page = read folder "report.html"

                    page
                    |> expectAll [ "mfris sweep --draws 3"; Product.version; "total_dbm = 30"; "default-src" ]

                    Expect.equal
                        (Regex.Count(page, @"\* plotly\.js v"), Regex.Count(page, "<div class=\"chart\""))
                        (1, report.Figures.Length)
                        "one library, and a chart for each figure")
            }

            test "users' text stays text in the page and the CSV files" {
                withFolder (fun folder ->
                    let labels = [ "<b>bold"; "</script><i>x"; "=1+1"; "a; \"b\"" ]

                    six
                    |> Experiment.varyCases "<u>case" [ for label in labels -> label, id ]
                    |> Experiment.measure (Metric.create "../<s>metric" (fun _ _ -> 1.0))
                    |> by matchedBeam
                    |> Study.sweep
                    |> Study.command "mfris <em>sweep"
                    |> Study.run quiet folder
                    |> ignore

                    let page = read folder "report.html"

                    for markup in [ "<b>bold"; "<i>x"; "<u>case"; "<s>metric"; "<em>sweep"; "\\u003cb>bold" ] do
                        Expect.isFalse (page.Contains markup) markup

                    page |> expectAll [ "&lt;b&gt;bold" ]

                    for file in [ "results.csv"; "summary.csv"; "figures/metric-1.csv" ] do
                        read folder file |> expectAll [ ",<b>bold,"; ",'=1+1,"; ",\"a; \"\"b\"\"\"," ])
            }

            test "negative numbers stay numbers in a CSV file" {
                let table =
                    Table([ "x"; "y" ], [ [ Cell.Number -80.5; Cell.Interval(Estimate.point 1e-7) ] ])

                Expect.equal (Table.toCsv table) "x,y,y_lower,y_upper\n-80.5,1E-07,,\n" "the text"
            }

            test "a folder that cannot be made is refused before any design" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "file")
                    File.WriteAllText(path, "")

                    problemsOf (fun () -> Study.run quiet path study)
                    |> expectAll [ "Cannot write"; path ])
            }

            test "an interrupted sweep says that a rerun resumes" {
                withFolder (fun folder ->
                    let finished = commandUntil (CancellationToken true) [ "sweep"; "--out"; folder ]
                    Expect.equal finished.ExitCode 130 finished.Error
                    finished.Error |> expectAll [ "Interrupted"; "rerun"; "resumes" ])
            }

            test "a sweep neither replaces its scenario nor takes a file's name for its folder" {
                withFolder (fun folder ->
                    let scenario = writeIn folder "results.csv" "seed = 2"B
                    refusalOf [ "sweep"; scenario; "--out"; folder ] |> expectAll [ "is an input" ]

                    refusalOf [ "sweep"; "--out"; Path.Join(folder, "new.csv") ]
                    |> expectAll [ "folder" ]

                    Expect.equal (Directory.GetFileSystemEntries folder) [| scenario |] "the folder")
            }

            test "a study that is too large in all is refused before it is laid out" {
                problemsOf (fun () -> Reproduction.full |> Reproduction.draws 50_000 |> Study.reproduce)
                |> expectAll [ "in all"; "limit" ]
            }

            test "a sweep without any design still has its report" {
                withFolder (fun folder ->
                    let report =
                        Experiment.ofScenario tiny
                        |> by (fun _ -> None)
                        |> Study.sweep
                        |> Study.run quiet folder

                    Expect.equal (texts "feasible" report.Summary, report.Failed) ([ "0/1" ], 0) "the summary")
            }
        ]
