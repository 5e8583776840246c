module MfRisFunctional.Tests.PublishedCurveTests

open System
open System.Text
open Expecto
open MathNet.Numerics.Distributions
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

let private experiment: Experiment =
    Experiment.ofScenario (Scenario.set Key.objective Objective.SumRate tiny)
    |> Experiment.vary Key.totalPowerDbm [ 20.0; 27.5 ]
    |> Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.SfRis ]
    |> Experiment.draws 8

let private results = lazy (run experiment)

let private loadBytes (bytes: byte array) =
    withFolder (fun folder -> PublishedCurve.load (writeIn folder "paper.csv" bytes) experiment)

let private load (text: string) = loadBytes (Encoding.UTF8.GetBytes text)

let private pointsOf (curve: PublishedCurve) =
    [
        for point in curve.PointsOn experiment -> point.Place, point.Mean, point.StandardError
    ]

let private header = "power.total_dbm,surface.scheme,sum_rate,sum_rate_error\n"

let private reading =
    [
        test "the forms that spreadsheets save give the same points" {
            let plain = header + "27.5,sf-ris,1234.5,0.25\n20,no-ris,1.776,\n"

            let texts =
                [
                    plain
                    plain.Replace("\n", "\r\n")
                    plain.Replace(',', '\t')
                    "sep=;\n"
                    + plain
                        .Replace(',', ';')
                        .Replace('.', ',')
                        .Replace("power,", "power.")
                        .Replace("surface,", "surface.")
                    "Figure 5, sum_rate\n,,,\n\n" + plain + ",,,\n# read from the figure\n"
                    "# " + plain
                    "Sum Rate , Scheme, TOTAL_DBM, sum_rate_error, source,,\n\"1,234.5\", SF-RIS, 2.75E+01, 25%, \"a,\nb\",,\n1.776, no_ris, 20.0\n"
                    "total_dbm;scheme;sum_rate;sum_rate_error\n27,5;sf-ris;1.234,5;±0,25\n'20;no-ris;1,776;\n"
                    header + "\"27,5\",sf-ris,\"1\u00A0234,5\",\"0,25\"\n20,no-ris,\"1,776\",\n"
                ]

            let encoded =
                [
                    for text in texts do
                        text, Encoding.UTF8.GetBytes text
                    for encoding in [ Encoding.UTF8; Encoding.Unicode; Encoding.BigEndianUnicode ] do
                        encoding.WebName, Array.append (encoding.GetPreamble()) (encoding.GetBytes plain)
                ]

            for name, bytes in encoded do
                Expect.equal (pointsOf (loadBytes bytes)) [ [ 1; 1 ], 1234.5, 0.25; [ 0; 0 ], 1.776, 0.0 ] name
        }

        for text, parts in
            [
                header + "20,sf-ris,1\n\n25,sf-ris,2\n", [ "line 4"; "no point at power.total_dbm = 25"; "20 and 27.5" ]
                header + "20,sf-ris,1\n#REF!,sf-ris,2\n", [ "line 3"; "#REF!" ]
                header + "27.5,sf-ris,0.5\n20,sf-ris,\"1,234\"\n", [ "line 3"; "ambiguous" ]
                header + "20,mf-ris,1\n", [ "line 2"; "surface.scheme = mf-ris" ]
                header + "20,sf-ris,\"1,234\"\n", [ "line 2"; "ambiguous"; "1.234 or 1234" ]
                header.Replace(',', ';') + "20;sf-ris;1.234\n", [ "line 2"; "ambiguous" ]
                header.Replace(',', ';') + "20;sf-ris;1,234\n27.5;sf-ris;0,5\n", [ "line 2"; "ambiguous" ]
                header + "20,sf-ris,1,5,0,2\n", [ "line 2"; "more fields" ]
                header + "20,sf-ris,3 dB\n20,no-ris,NaN\n20,no-ris,\n",
                [ "line 2"; "line 3"; "line 4: sum_rate is empty" ]
                header + "20,sf-ris,1,-0.1\n", [ "line 2"; "negative" ]
                header + "20,sf-ris,1,\"0.1\n20,no-ris,1,0.1\n", [ "line 2"; "never closed" ]
                "errors.model," + header + "perfect,20,sf-ris,1\nbounded,20,sf-ris,1\n",
                [ "line 3"; "keeps it at perfect" ]
                "power.total_dbm,sum_rate\n20,1\n", [ "line 1"; "no column is named surface.scheme" ]
                "total_dbm,scheme,rate\n20,sf-ris,1\n", [ "line 1"; "named like a metric"; "rate" ]
                "total_dbm,scheme,sum_rate,Sum rate\n20,sf-ris,1,2\n", [ "2 columns are named sum_rate" ]
                header, [ "no row" ]
                "\n", [ "is empty" ]
            ] do
            test $"""a published curve is refused with "{List.last parts}" for {text.Length} letters""" {
                expectAll ("paper.csv" :: parts) (problemsOf (fun () -> load text))
            }

        test "beside given designs, a file that names no method is held against the one that designs" {
            let given (name: string) = DesignMethod.given name (fun _ -> None)

            let read (methods: DesignMethod list) (text: string) =
                withFolder (fun folder ->
                    let compared = Experiment.methods methods experiment
                    let path = writeIn folder "paper.csv" (Encoding.UTF8.GetBytes text)
                    let curve = PublishedCurve.load path compared
                    curve.PointsOn compared |> List.map _.Place, String.concat "" curve.Notes)

            let plain = header + "27.5,no-ris,1\n"
            let places, notes = read [ given "mine"; DesignMethod.joint; given "yours" ] plain
            Expect.equal places [ [ 1; 0; 1 ] ] "the joint method's point"
            expectAll [ "held against joint" ] notes

            let named = "method," + header + "mine,27.5,no-ris,1\n"
            Expect.equal (read [ DesignMethod.joint; given "mine" ] named) ([ [ 1; 0; 1 ] ], "") "a named method"

            for methods in
                [
                    [ DesignMethod.joint; DesignMethod.zeroForcing; given "mine" ]
                    [ given "mine"; given "yours" ]
                ] do
                expectAll [ "no column is named design.method" ] (problemsOf (fun () -> read methods plain))
        }

        test "a column that plays no part is named" {
            expectAll
                [ "sum_rate_std" ]
                (String.concat "" (load "total_dbm,scheme,sum_rate,sum_rate_std\n20,sf-ris,1,1").Notes)
        }
    ]

let private point (metric: Metric) (mean: float) (error: float) : PublishedPoint =
    {
        Place = []
        Metric = metric
        Mean = mean
        StandardError = error
        LastDigit = 1e-4
    }

let private verdicts =
    [
        test "verdicts count both errors, in the file's order and in each metric's direction" {
            let summary = Table.rows (Results.summary results.Value)
            let ours = summary[3].Estimate "sum_rate"
            let half = ours.Upper - ours.Value

            let row (halves: float) (error: float) =
                $"27.5,sf-ris,{Text.number (ours.Value + halves * half)},{Text.number (error * half / 1.96)},\n"

            // With equal errors, the means may be √2 halves apart.
            let rows =
                row 0.95 0.0
                + row 1.05 0.0
                + row -1.05 0.0
                + row 1.38 1.0
                + row 1.45 1.0
                + "20,no-ris,,,25\n20,no-ris,,,15\n"

            let curve = load (header.Replace("\n", ",transmit_power_dbm\n") + rows)
            let table = PublishedCurve.compare curve results.Value

            Expect.equal
                (texts "verdict" table)
                [ "agrees"; "worse"; "better"; "agrees"; "worse"; "better"; "worse" ]
                "verdicts"

            Expect.equal (estimates "ours" table).Head ours "the summary's mean"

            Expect.stringStarts
                (Table.toCsv table)
                "power.total_dbm,surface.scheme,metric,published,ours,ours_lower,ours_upper,verdict\n27.5,sf-ris,sum_rate,"
                "the columns"

            Expect.exists (PublishedCurve.figure curve results.Value).CurveNames _.Contains("Published") "the overlay"
        }

        test "means of one distribution are told apart once in twenty times" {
            let random = Random 1

            let differs (_: int) =
                let ours = Estimate.mean [ for _ in 1..30 -> Normal.Sample(random, 5.0, 1.0) ]

                Agreement.judge (point Metric.sumRate (Normal.Sample(random, 5.0, 0.2)) 0.2) ours
                <> Agreement.Agrees

            let count = (List.filter differs [ 1..2000 ]).Length
            Expect.isTrue (count > 70 && count < 130) $"{count} of 2000"
        }

        test "an exact value agrees with its rounding, and no design is worse" {
            let judge (ours: float) =
                Agreement.judge (point Metric.transmitPowerDbm 15.7687 0.0) (Estimate.point ours)

            Expect.equal
                (List.map judge [ 15.76874; 15.7689; 15.7685; nan ])
                [ Agreement.Agrees; Agreement.Worse; Agreement.Better; Agreement.Worse ]
                "verdicts"
        }
    ]

[<Tests>]
let tests = testList "published curves" (reading @ verdicts)
