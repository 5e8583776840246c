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
