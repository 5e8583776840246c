module MfRisFunctional.Tests.ConicTests

open System.Text
open System.Text.Json
open Expecto

/// min x subject to [[x, 1], [1, x]] ⪰ 0, whose optimum is 1.
let private solvable = "1\n1\n2\n1.0\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 1\n"

/// x ≥ 1 and -x ≥ 1.
let private contradictory =
    "1\n1\n-2\n1.0\n0 1 1 1 1\n0 1 2 2 1\n1 1 1 1 1\n1 1 2 2 -1\n"

let private withProgram (text: string) (action: string list -> unit) =
    withFolder (fun folder -> action [ "conic"; writeIn folder "p.dat-s" (Encoding.ASCII.GetBytes text) ])

[<Tests>]
let tests =
    testList
        "mfris conic"
        [
            test "an optimum comes with its residuals and its time" {
                withProgram solvable (fun conic ->
                    let result = jsonOf 0 (conic @ [ "--repeat"; "3"; "--threads"; "1" ])
                    Expect.equal (textAt "status" result) "optimal" "the status"
                    Expect.floatClose Accuracy.medium (numberAt "objective" result) 1.0 "the objective"

                    Expect.all
                        [ "primal_residual"; "dual_residual"; "gap" ]
                        (fun name -> numberAt name result <= 1e-8)
                        "residuals"

                    Expect.all [ "iterations"; "seconds" ] (fun name -> numberAt name result > 0.0) "the work"
                    expectAll [ "optimal"; "objective" ] (outputOf 0 conic))
            }

            test "without an optimum the status is 1, and the JSON is still printed" {
                withProgram contradictory (fun conic ->
                    let result = jsonOf 1 conic

                    Expect.equal
                        (textAt "status" result, (at "objective" result).ValueKind)
                        ("infeasible", JsonValueKind.Null)
                        "the verdict")

                withProgram solvable (fun conic ->
                    let result = jsonOf 1 (conic @ [ "--max-iterations"; "1" ])

                    Expect.equal
                        (textAt "status" result, textAt "stop_reason" result)
                        ("stopped", "iteration-limit")
                        "the verdict")
            }

            test "the log goes to standard error, with a line for each iterate" {
                withProgram solvable (fun conic ->
                    let finished = command (conic @ [ "--verbose"; "--json" ])
                    let iterations = numberAt "iterations" (JsonElement.Parse finished.Output)
                    let lines = finished.Error.TrimEnd().Split '\n'
                    Expect.equal lines.Length (int iterations + 3) "a title, the columns' names and the iterates"
                    expectAll [ "objective"; "residual"; "gap"; "step" ] lines[1]
                    Expect.equal (command conic).Error "" "no log unless it is asked for")
            }

            test "a bad file is refused with its line" {
                withProgram (solvable.Replace("1 1 2 2", "1 1 2 9")) (refusalOf >> expectAll [ "p.dat-s"; "line 7" ])
                expectAll [ "absent.cbf does not exist" ] (refusalOf [ "conic"; "absent.cbf" ])
            }
        ]
