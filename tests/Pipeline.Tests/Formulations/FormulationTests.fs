module MfRisFunctional.Tests.FormulationTests

open System
open System.IO
open Expecto
open MfRisFunctional
open MfRisFunctional.Formulations

let private table = constant [ [ 1.0; 2.0; 3.0 ]; [ 4.0; 5.0; 6.0 ] ] |> named "A"

let private expectEntries (expected: float list) (x: Expr) =
    Expect.equal (List.ofArray (x.ToNumbers())) expected $"{x}"

let private small =
    Scenario.parse "[system]\nantennas = 3\nelements = 4\nreflect_users = 1\nrefract_users = 1"

let private quickly =
    Formulation.solveWith (SearchOptions.standard |> SearchOptions.effort 0.1)

[<Tests>]
let tests =
    testList
        "formulations"
        [
            test "indices count from 0, and a slice may be empty" {
                expectEntries [ 2.0; 5.0 ] table[*, 1]
                expectEntries [ 5.0; 6.0 ] table[1, 1..]
                expectEntries [ 6.0 ] (table[1, *][2])
                expectEntries [ 0.0 ] (sum table[*, 3..])
                expectEntries [ 1.0; 3.0; 4.0; 6.0 ] (dropColumns [ 1 ] table)
                expectEntries [ 1.0; 4.0; 2.0; 5.0; 3.0; 6.0 ] (reshape 6 1 table)
                expectEntries [ 3.0; 6.0 ] (eachRow largest table)
                expectEntries [ 5.0; 7.0; 9.0 ] (columnSums table)
                expectEntries [ 2.0; 3.0; 4.0; 6.0; 7.0; 8.0 ] (table + constant [ 1; 2 ])
            }

            test "bad input names its cause" {
                let x = Variable.between "x" 2 0.0 1.0
                let problem = Formulation.maximise (sum x)

                let cases: (string * (unit -> obj)) list =
                    [
                        "A (2×3) has no column 9", (fun () -> table[*, 1..9])
                        "A is 2×3, so it takes two indices", (fun () -> table[1])
                        "type String cannot be an expression", (fun () -> constant "1")
                        "The shape of y must be", (fun () -> Variable.complex "y" 2.0)
                        "2 parts, but 3 budgets", (fun () -> Variable.withRowPower "y" (2, 2) [ 1; 2; 3 ])
                        "Give one noise, or one for each row of A", (fun () -> Link.sinrs [ 1; 2; 3 ] table table.T)
                        "The channels A (2×3) need a column", (fun () -> Link.powers table table)
                        "radius cannot be negative", (fun () -> Guaranteed.powers (Bound.lowestWithin -1) table table.T)
                        "outage probability", (fun () -> Bound.lowQuantile 5.0 1.0)
                        "no value named x", (fun () -> Formulation.evaluate (Data.ofList [ "y", table ]) problem)
                        "A start has no value for x",
                        (fun () -> problem |> Formulation.startFrom (Data.ofList [ "y", table ]) |> quickly |> box)
                        "no limit named \"cap\"", (fun () -> Formulation.without "cap" problem)
                        "Only a variable can be fixed", (fun () -> Formulation.fix (sum x) 1.0 problem)
                        "The problem has no variable named y",
                        (fun () -> problem |> Formulation.fix (Variable.real "y" 1) 1.0 |> quickly |> box)
                    ]

                for words, action in cases do
                    expectAll [ words ] (problemsOf action)
            }

            test "an answer holds its slacks, reports and starts" {
                let x = Variable.between "x" 2 0.0 1.0

                let answer =
                    Formulation.maximise (sum x)
                    |> Formulation.subjectTo "cap" (x .<= constant [ 0.25; 3.0 ])
                    |> Formulation.report "twice" (2.0 * x)
                    |> quickly

                let numbers = answer.Limits.Head.Slacks @ List.ofArray (answer.Report "twice")
                Expect.equal (numbers |> List.map (fun value -> Math.Round(value, 5))) [ 0.0; 2.0; 0.5; 2.0 ] "numbers"
                Expect.contains (answer.Starts |> List.map _.Ending) "converged" "how the starts ended"
                expectAll [ "feasible, objective 1.25"; "limit cap holds"; "twice: 0.5 2" ] (string answer)
            }

            for ending in [ ".npz"; ".mat" ] do
                test $"values come back from a {ending} file as they were" {
                    let beams = Variable.withPower "W" (2, 3) 1.0
                    let p = Variable.shares "p" 3
                    let problem = Formulation.maximise (sumSquares ((table .* beams) * p))
                    let answer = quickly problem

                    withFolder (fun folder ->
                        let path = Path.Join(folder, "answer" + ending)
                        Data.save path answer.Values
                        let loaded = Data.load path
                        Expect.equal (Set.ofList loaded.Names) (set [ "W"; "p" ]) "the variables"
                        Expect.equal (Formulation.evaluate loaded problem).Objective answer.Objective "the objective")
                }

            test "a fixed variable outside its set is noted" {
                let u = Variable.unitModulus "u" 2
                let answer = Formulation.maximise (sumSquares u) |> Formulation.fix u 0.0 |> quickly
                Expect.equal (answer.Status, answer.Objective) ("feasible", 0.0) "a baseline"
                expectAll [ "u is fixed outside its set" ] answer.Notes.Head
            }

            test "a function of one's own keeps the shape and the order of its argument" {
                let x = Variable.between "x" (2, 3) 0.0 10.0
                let square = Own.entrywise "square" 1 (fun z -> z * z) ((*) 2.0)

                let second =
                    Own.scalar "second" 1 (Array.item 1) (Array.mapi (fun at _ -> if at = 1 then 1.0 else 0.0))

                let answer = Formulation.minimise (sum (square (x - table))) |> quickly
                Expect.floatClose { absolute = 1e-4; relative = 0.0 } (answer.Number(second x)) 2.0 "x[0, 1]"
                Expect.isLessThan (Own.gradientError (second (square x))) 1e-7 "the gradient"
            }

            test "a scenario takes one more limit, and the score agrees with the answer" {
                let system = BuiltIn.ofScenario 0 small
                let joint = (Design.solve 0 small).Found.Value
                let cap = 0.5 * joint.TransmitPowerWatts
                let evaluated = Formulation.evaluate (system.Values joint.Design) system.Formulation
                Expect.floatClose Accuracy.medium evaluated.Objective joint.Objective "the joint design"

                let answer =
                    system.Formulation
                    |> Formulation.subjectTo "cap" (system.TransmitPower .<= cap)
                    |> quickly

                let score = Problem.score system.Problem (system.Design answer)
                Expect.isTrue (answer.Feasible && score.Feasible) $"{answer}"
                Expect.floatClose Accuracy.medium score.TransmitPowerWatts cap "the limit binds"
                Expect.floatClose Accuracy.medium answer.Objective score.Objective "the objective"
            }

            test "a surface variable keeps to its scenario's hardware" {
                let hardware =
                    small
                    |> Scenario.withOverrides [ "surface.scheme=star-ris"; "surface.protocol=mode-switching" ]

                let u = Variable.surface "u" 2 hardware

                let answer =
                    Formulation.maximise (sum (constant [ [ 1; 2 ]; [ 4; 3 ] ] .* real u))
                    |> quickly

                Expect.floatClose Accuracy.medium answer.Objective 6.0 "each element takes its better side"
            }
        ]
