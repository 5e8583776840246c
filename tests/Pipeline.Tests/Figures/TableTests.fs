module MfRisFunctional.Tests.TableTests

open System.IO
open Expecto
open MfRisFunctional

let private rate =
    {
        Value = 1.23456
        Lower = -0.5
        Upper = infinity
    }

let private table =
    Table(
        [ "name"; "sum_rate"; "draws"; "watts" ],
        [
            [
                Cell.Text "a|b_c"
                Cell.Interval rate
                Cell.ofInt 20
                Cell.Number 1.23456789e-7
            ]
            [
                Cell.Text "plain"
                Cell.Interval(Estimate.point 2.0)
                Cell.ofInt 3
                Cell.Number nan
            ]
        ]
    )

let private awkward =
    [
        @"[1] \end{tabular} $x^2$ & 5% #3"
        "*a_b* ~ <i> \"q\" -- `c`"
        "δ_h ≥ 2 × σ₁² − Δ"
        "two\nlines"
    ]

let private ofTexts (texts: string list) =
    Table([ "text" ], [ for text in texts -> [ Cell.Text text ] ])

let private byBits =
    let row (watts: float) (bits: int) (value: float) =
        [
            Cell.Number watts
            Cell.ofInt bits
            Cell.Interval
                {
                    Value = value
                    Lower = value - 0.1
                    Upper = value + 0.1
                }
        ]

    Table([ "watts"; Key.phaseBits.Name; "rate" ], [ row 0.125 1 9.9996; row 0.125 0 0.0996; row 2.0 0 1234.56 ])

let private body (source: Table) =
    (Table.toMarkdown source).TrimEnd().Split '\n'
    |> List.ofArray
    |> List.removeAt 1

[<Tests>]
let tests =
    testList
        "tables"
        [
            test "rows are read by column, with every digit" {
                let first = (Table.rows table).Head

                Expect.equal
                    (first.Text "name", first.Number "draws", first.Number "watts")
                    ("a|b_c", 20.0, 1.23456789e-7)
                    "the cells"

                Expect.equal (first.Estimate "sum_rate", first.Number "sum_rate") (rate, rate.Value) "the estimate"
                problemsOf (fun () -> first.Number "name") |> expectAll [ "name"; "text" ]

                problemsOf (fun () -> first.Number "rate")
                |> expectAll [ "no column rate"; "sum_rate" ]
            }

            test "rows and columns can be picked and renamed" {
                let picked =
                    table
                    |> Table.filter (fun row -> row.Number "draws" < 10.0)
                    |> Table.select [ "draws"; "name" ]
                    |> Table.rename "name" "Method"

                Expect.equal
                    (Table.columns picked, Table.toCsv picked)
                    ([ "draws"; "Method" ], "draws,Method\n3,plain\n")
                    "the table"

                problemsOf (fun () -> Table.rename "name" "draws" table)
                |> expectAll [ "already" ]
            }

            test "LaTeX sets numbers as mathematics" {
                Table.toLatex table
                |> expectAll
                    [
                        @"\begin{tabular}{lrrr}"
                        @"name & sum\_rate & draws & watts \\"
                        @"a\textbar{}b\_c & $1.235\ [-0.500, \infty]$ & $20$ & $1.235\times10^{-7}$ \\"
                        @"plain & $2.000$ & $3$ & -- \\"
                    ]
            }

            test "Markdown aligns numbers, and keeps text as text" {
                Expect.equal
                    ((Table.toMarkdown table).Split('\n')[0..2])
                    [|
                        "| name | sum_rate | draws | watts |"
                        "| --- | ---: | ---: | ---: |"
                        @"| a\|b_c | 1.235 [-0.500, Infinity] | 20 | 1.235E-07 |"
                    |]
                    "the lines"

                Table.toMarkdown (ofTexts ("_a_" :: awkward))
                |> expectAll
                    [
                        @"| \_a\_ |"
                        @"\[1\] \\end{tabular} \$x^2\$ \&"
                        @"\*a_b\* \~ \<i\>"
                        "| two lines |"
                    ]
            }

            test "a pivot has a column for each value, and a gap where there is none" {
                Expect.equal
                    (byBits
                     |> Table.pivot [ "watts" ] Key.phaseBits.Name "rate"
                     |> Table.intervals false
                     |> Table.decimals 1
                     |> body)
                    [ "| watts | 1 | continuous |"; "| 0.125 | 10.0 | 0.1 |"; "| 2 |  | 1234.6 |" ]
                    "the table"

                problemsOf (fun () -> Table.pivot [] Key.phaseBits.Name "rate" byBits)
                |> expectAll [ "2 rows"; "surface.phase_bits = continuous" ]
            }

            test "digits are for the eye: settings stay whole, and CSV keeps every digit and the zero" {
                let printed = byBits |> Table.rename Key.phaseBits.Name "Bits" |> Table.digits 3

                Expect.equal
                    (body printed).Tail
                    [
                        "| 0.125 | 1 | 10.0 [9.9, 10.1] |"
                        "| 0.125 | continuous | 0.0996 [-0.0004, 0.1996] |"
                        "| 2 | continuous | 1235 [1234, 1235] |"
                    ]
                    "three digits"

                Expect.equal
                    (body (Table.decimalsIn "rate" 2 printed)).[2]
                    "| 0.125 | continuous | 0.10 [0.00, 0.20] |"
                    "no −0"

                Table.toCsv printed |> expectAll [ "0.125,0,0.0996," ]

                for form in [ Table.toLatex; Table.toHtml; string ] do
                    form printed |> expectAll [ "continuous"; "9.9, 10.1]" ]

                problemsOf (fun () -> Table.digits 0 byBits) |> expectAll [ "1 to 15" ]
            }

            test "a value gives way to other text" {
                Expect.stringStarts (body (Table.replace "watts" "2" "two" byBits)).[3] "| two |" "the cell"

                problemsOf (fun () -> Table.replace "watts" "3" "" byBits)
                |> expectAll [ "never holds" ]
            }

            test "a heading's formula is set in every form, and no other command gets through" {
                let headed (heading: string) = Table.rename "watts" heading byBits
                let power = headed @"$P_{max}\to\infty$ (W)"
                Table.toLatex power |> expectAll [ @"$P_{\mathrm{max}}\to \infty$ (W) &" ]

                for form in [ Table.toHtml; Table.toMarkdown ] do
                    form power |> expectAll [ "<i>P</i><sub>max</sub> → ∞" ]

                Table.toLatex (headed @"$\input{x}$ 中")
                |> expectAll
                    [
                        @"% A formula with \input cannot"
                        "% pdfLaTeX may not know 中"
                        @"\$\textbackslash{}input\{x\}\$"
                    ]
            }

            test "a file's ending chooses its format" {
                withFolder (fun folder ->
                    for name, write in [ "t.TEX", Table.toLatex; "t.md", Table.toMarkdown; "t.txt", Table.toCsv ] do
                        Table.save (Path.Join(folder, name)) table
                        Expect.equal (File.ReadAllText(Path.Join(folder, name))) (write table) name)
            }

            test "LaTeX compiles without a package, and prints awkward text as it is" {
                let latex, toText = requireProgram "pdflatex", requireProgram "pdftotext"

                withFolder (fun folder ->
                    let source = Path.Join(folder, "paper.tex")

                    let tables =
                        Table.toLatex table + "\n" + Table.toLatex (ofTexts ("first" :: awkward))

                    File.WriteAllText(source, @"\documentclass{article}\begin{document}" + tables + @"\end{document}")

                    let compiled =
                        finish (start latex [ "-interaction=nonstopmode"; "-output-directory"; folder; source ])

                    Expect.equal compiled.ExitCode 0 compiled.Output

                    (finish (start toText [ Path.Join(folder, "paper.pdf"); "-" ])).Output
                    |> expectAll [ @"[1] \end{tabular}"; "& 5% #3"; "<i> \"q\" --"; "δ"; "≥"; "two lines" ])
            }
        ]
