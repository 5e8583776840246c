module MfRisFunctional.Tests.ScenarioFileTests

open System.Globalization
open System.IO
open System.Text
open Expecto
open MfRisFunctional

let private clean =
    "# réglage\n[surface]\nscheme = \"star-ris\"\n\n[power]\ntotal_dbm = 27.5\nnoise_dbm = -90\n"

let private expected =
    Scenario.paper
    |> Scenario.set Key.scheme Scheme.StarRis
    |> Scenario.set Key.totalPowerDbm 27.5
    |> Scenario.set Key.noiseDbm -90.0

let private marked (encoding: Encoding) =
    Array.append (encoding.GetPreamble()) (encoding.GetBytes clean)

let private plain (text: string) = Encoding.UTF8.GetBytes text

let private savedForms =
    [
        "a byte-order mark", marked Encoding.UTF8
        "UTF-16", marked Encoding.Unicode
        "big-endian UTF-16", marked Encoding.BigEndianUnicode
        "UTF-16 without a mark", Encoding.Unicode.GetBytes clean
        "UTF-32", marked Encoding.UTF32
        "Latin-1", Encoding.Latin1.GetBytes clean
        "CRLF", plain (clean.Replace("\n", "\r\n"))
        "CR", plain (clean.Replace("\n", "\r"))
        "no last line end", plain (clean.TrimEnd())
        "capitals", plain (clean.ToUpperInvariant())
        "an underscore in a name", plain (clean.Replace("star-ris", "STAR_RIS"))
        "a whole number with a point", plain (clean.Replace("-90", "-90.0"))
        "a quoted number", plain (clean.Replace("27.5", "\"27.5\""))
        "dotted keys and inline tables",
        plain "surface.scheme = 'star-ris'\npower = { total_dbm = 27.5, noise_dbm = -9e1 }"
    ]

let private slips =
    [
        "[power]\ntotal_dbm = 27,5", [ "line 2"; "decimals with a point" ]
        "[power]\ntotal_dbm = 30 dBm", [ "line 2"; "number alone" ]
        "[power]\nnoise_dbm = −80", [ "line 2"; "hyphen" ]
        "[surface]\nscheme = star-ris", [ "line 2"; "quotes" ]
        "[surface]\nscheme = “star-ris”", [ "line 2"; "straight quotes" ]
        "[surface]\nscheme = 'star'", [ "line 2"; "mf-ris, active-ris, star-ris, sf-ris or no-ris" ]
        "[channels]\nfile = \"C:\\data\\x.mat\"", [ "line 2"; "single quotes" ]
        "[design]\nweights = [1 2]", [ "line 2"; "commas" ]
        "[power]\ntotal_dbm = nan", [ "line 2"; "from -100 to 120 dBm" ]
        "[power]\ntotal_dbm = true", [ "line 2"; "but is true" ]
        "[system]\nantennas = 2.5", [ "line 2"; "whole number from 1 to 256" ]
        "[system]\nelements = 1000000000", [ "line 2"; "from 1 to 4096" ]
        "[system]\nantenas = 2", [ "line 2"; "Did you mean system.antennas?" ]
        "total_dbm = 2", [ "line 1"; "Did you mean power.total_dbm?" ]
        "[powr]", [ "line 1"; "Did you mean [power]?" ]
        "seed = 1\nSEED = 2", [ "line 2"; "given twice"; "line 1" ]
        "seed = 1\nseed = 2", [ "line 2"; "given twice"; "line 1" ]
    ]

[<Tests>]
let tests =
    testList
        "scenario file"
        [
            for name, bytes in savedForms do
                test $"{name} gives the clean result" {
                    withFolder (fun folder ->
                        Expect.equal (Scenario.load (writeIn folder "s.toml" bytes)) expected name)
                }

            for text, parts in slips do
                test $"""a slip is explained: {text.Replace('\n', ' ')}""" {
                    expectAll parts (problemsOf (fun () -> Scenario.parse text))
                }

            test "all problems are reported at once, those across keys too" {
                let text =
                    "[power]\ntotal_dbm = 500\n[errors]\noutage = 5\nmodle = 'x'\n[design]\nweights = [1, 2]\n"

                let message = problemsOf (fun () -> Scenario.parse text)

                expectAll
                    [
                        "line 2: power.total_dbm"
                        "line 4: errors.outage"
                        "errors.model?"
                        "each of the 6 users"
                    ]
                    message
            }

            test "a rejected size causes no further complaint" {
                let message =
                    problemsOf (fun () ->
                        Scenario.parse "[system]\nreflect_users = -1\n[design]\nweights = [1, 2, 3, 4]")

                Expect.equal (message.Split '\n').Length 1 message
            }

            test "a broken line hides no later problem" {
                let message =
                    problemsOf (fun () -> Scenario.parse "[power]\ntotal_dbm = 1,5\nnoise_dbm = 999\n")

                expectAll [ "line 2"; "line 3: power.noise_dbm" ] message
            }

            test "a comma-decimal locale changes nothing" {
                let printed () =
                    let solution =
                        Design.solve
                            0
                            (Scenario.load (dataFile "small.toml")
                             |> Scenario.withOverrides [ "power.total_dbm=27.5" ])

                    let card = ScoreCard.ofDesign 0 solution.Scenario solution.Found.Value.Design
                    Scenario.toToml (Scenario.parse clean), ScoreCard.summary card, ScoreCard.toJson card

                let usual, before = printed (), CultureInfo.CurrentCulture
                let commas = CultureInfo.InvariantCulture.Clone() :?> CultureInfo
                commas.NumberFormat.NumberDecimalSeparator <- ","
                commas.NumberFormat.NumberGroupSeparator <- "."
                commas.NumberFormat.NegativeSign <- "−"

                try
                    CultureInfo.CurrentCulture <- commas
                    Expect.equal (printed ()) usual "the texts"
                finally
                    CultureInfo.CurrentCulture <- before
            }

            test "a path with spaces and accents starts from the scenario's folder" {
                withFolder (fun root ->
                    let folder = Directory.CreateDirectory(Path.Join(root, "mes données")).FullName
                    File.Copy(dataFile "small.mat", Path.Join(folder, "canal été.mat"))

                    let scenario =
                        Scenario.load (writeIn folder "s.toml" (plain "[channels]\nfile = 'canal été.mat'"))

                    Expect.equal
                        (Scenario.fingerprint scenario)
                        (Scenario.fingerprint (fromFile (dataFile "small.mat")))
                        "the same channels")
            }

            test "sizes past the limits are refused" {
                let huge =
                    Scenario.parse "[system]\nantennas = 256\nelements = 4096\nreflect_users = 100"

                expectAll [ "above the limit of 16,777,216" ] (problemsOf (fun () -> Scenario.problem 0 huge))

                withFolder (fun folder ->
                    let path =
                        writeIn folder "s.toml" (Array.create (Limits.scenarioBytes + 1) (byte '#'))

                    expectAll [ "larger than the limit" ] (problemsOf (fun () -> Scenario.load path)))
            }

            test "deep nesting is refused without a crash" {
                for opening in [ "["; "{a=" ] do
                    expectAll
                        [ "line 1" ]
                        (problemsOf (fun () -> Scenario.parse ("seed = " + String.replicate 50_000 opening)))
            }

            test "the values of --vary are split outside brackets and quotes" {
                Expect.equal (Variation.parse "k=[2,1],[1,1],3") ("k", [ "[2,1]"; "[1,1]"; "3" ]) "lists"
                Expect.equal (Variation.parse "k='a,b.mat',it's.mat,c") ("k", [ "'a,b.mat'"; "it's.mat"; "c" ]) "paths"

                Expect.equal
                    (snd (Variation.parse "k=0.1:0.1:0.3,9:-4:0"))
                    [ "0.1"; "0.2"; "0.3"; "9"; "5"; "1" ]
                    "ranges"

                expectAll [ "holds no value" ] (problemsOf (fun () -> Variation.parse "k=1:0:2"))
                expectAll [ "above the limit" ] (problemsOf (fun () -> Variation.parse "k=0:1e-9:1"))
            }
        ]
