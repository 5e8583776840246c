module MfRisFunctional.Tests.ClosedFormTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open MfRisFunctional.Formulations

let private drawn (seed: int) (size: float) (rows: int) (columns: int) : Matrix<Complex> =
    let random = Random seed
    let part () = size * (random.NextDouble() - 0.5)
    Matrix<Complex>.Build.Dense(rows, columns, (fun _ _ -> Complex(part (), part ())))

let private given (matrix: Matrix<Complex>) : Expr = constant (matrix.ToArray())

let private expectOptimum (expected: float) (formulation: Formulation) =
    let answer = Formulation.solve formulation
    Expect.isTrue answer.Feasible $"{answer}"
    Expect.floatClose { absolute = 0.0; relative = 1e-6 } answer.Objective expected "the closed form"

[<Tests>]
let tests =
    testList
        "formulations in closed form"
        [
            for block in [ 1; 4; 16 ] do
                test $"connected blocks of {block} add their paths in phase" {
                    let g, f, h = drawn 1 1e-3 16 1, drawn 2 1e-3 1 16, drawn 3 1e-6 1 1

                    let through (first: int) =
                        g.SubMatrix(first, block, 0, 1).FrobeniusNorm()
                        * f.SubMatrix(0, 1, first, block).FrobeniusNorm()

                    let amplitude = h.FrobeniusNorm() + List.sumBy through [ 0..block..15 ]

                    for declare in [ Variable.unitary; Variable.symmetricUnitary ] do
                        Formulation.maximise (abs2 (given h + given f * declare "Theta" 16 block * given g))
                        |> expectOptimum (amplitude ** 2.0)
                }

            for noise in [ 1e-11; 1e-14 ] do
                test $"a link of several antennas fills water, at the noise {noise}" {
                    let channel = drawn 4 1e-5 4 5
                    let floors = [ for value in channel.Svd().S -> noise / value.Real ** 2.0 ]

                    let level =
                        List.min [ for used in 1..4 -> (1.0 + List.sum (List.take used floors)) / float used ]

                    let capacity =
                        floors |> List.sumBy (fun floor -> max 0.0 (Math.Log2(level / floor)))

                    let received = given channel * Variable.withPower "W" (5, 4) 1.0
                    let powers = Variable.shares "p" 4

                    Formulation.maximise (log2Det (eye 4 + received * received.H / noise))
                    |> expectOptimum capacity

                    Formulation.maximise (sum (log2 (1.0 + powers / constant floors)))
                    |> expectOptimum capacity
                }

            test "the wiretap channel reaches its largest generalised eigenvalue" {
                let user, spy = drawn 5 2e-5 1 4, drawn 6 2e-5 3 4

                let gain (channel: Matrix<Complex>) =
                    Matrix<Complex>.Build.DenseIdentity 4
                    + channel.ConjugateTransposeThisAndMultiply(channel).Divide(Complex(1e-11, 0.0))

                let ratios = (gain spy).Solve(gain user).Evd().EigenValues
                let w = Variable.withPower "w" 4 1.0

                let rate (channel: Matrix<Complex>) =
                    log2 (1.0 + sumSquares (given channel * w) / 1e-11)

                Formulation.maximise (maximum 0.0 (rate user - rate spy))
                |> expectOptimum (ratios |> Seq.map _.Real |> Seq.max |> Math.Log2)
            }
        ]
