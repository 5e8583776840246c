module MfRisFunctional.Tests.ConventionTests

open System.IO
open System.Numerics
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

/// With as many users as antennas, h and W can be transposed unnoticed.
let private square =
    Scenario.withOverrides
        [
            "system.antennas=4"
            "system.elements=8"
            "system.reflect_users=2"
            "system.refract_users=2"
            "errors.model=perfect"
        ]
        Scenario.paper

let private solved = lazy (Design.solve 0 square).Found.Value

/// The problem and the design as someone with another convention would store them.
let private restated (conjugated: string list) (transposed: string list) =
    let entry (name: string) (value: Complex) =
        if List.contains name conjugated then
            Complex(value.Real, -value.Imaginary)
        else
            value

    let matrix (name: string) (source: ComplexMatrix) =
        ComplexMatrix.Create(
            source.Rows,
            source.Columns,
            fun row column ->
                entry
                    name
                    (if List.contains name transposed then
                         source[column, row]
                     else
                         source[row, column])
        )

    let channels, design = Scenario.channels 0 square, solved.Value.Design

    let stored =
        Channels(matrix "G" channels.BaseToSurface, matrix "h" channels.Direct, matrix "f" channels.SurfaceToUsers, 2)

    Scenario.problemOn stored square,
    Design(matrix "W" design.Beams, Seq.map (entry "u") design.Reflect, Seq.map (entry "u") design.Refract)

[<Tests>]
let tests =
    testList
        "conventions"
        [
            for conjugated, transposed in
                [
                    [ "h"; "f" ], []
                    [ "G" ], []
                    [ "h" ], []
                    [ "G"; "h"; "f" ], []
                    [ "u" ], []
                    [ "W" ], []
                    [], [ "W" ]
                    [ "W" ], [ "W" ]
                    [ "h"; "f" ], [ "h" ]
                ] do
                test $"conjugated %A{conjugated} and transposed %A{transposed} are found out" {
                    let better = (Convention.farBetter <|| restated conjugated transposed).Value
                    Expect.equal (better.Conjugated, better.Transposed) (conjugated, transposed) "the convention"
                    Expect.floatClose Accuracy.high (List.sum better.Rates) (List.sum solved.Value.Rates) "the rates"
                }

            test "nothing is said of a design that is read as it was meant, or that sends nothing" {
                let problem, design = restated [] []
                Expect.isNone (Convention.farBetter problem design) "as it is"
                Expect.isNone (Convention.farBetter <|| restated [ "G"; "h"; "f"; "u"; "W" ] []) "all conjugated"
                let silent = ComplexMatrix.Create(4, 4, fun _ _ -> Complex.Zero)
                Expect.isNone (Convention.farBetter problem (Design(silent, design.Reflect, design.Refract))) "no beams"
            }

            test "score names the convention, and still scores the design as it stands" {
                withFolder (fun folder ->
                    let channels, design = Path.Join(folder, "c.npz"), Path.Join(folder, "d.json")
                    let problem, _ = restated [ "h"; "f" ] []
                    AtomicFile.write channels (NpzFormat.write (ChannelFile.variables [| problem.Channels |]))
                    Solution.save design (Design.solve 0 square)

                    let arguments =
                        [ "score"; "--design"; design; "--set"; "channels.file=" + channels ]

                    expectAll
                        [ "far better with h and f conjugated"; "conjugate = [\"h\", \"f\"]" ]
                        (outputOf 0 arguments)

                    let mended = jsonOf 0 (arguments @ [ "--set"; "channels.conjugate=[\"h\", \"f\"]" ])
                    Expect.equal (numbersAt "perfect/rates" mended) solved.Value.Rates "with the advice followed"
                    let scores = jsonOf 0 arguments
                    Expect.equal (numbersAt "better_convention/rates" scores) solved.Value.Rates "as meant"

                    Expect.isLessThan
                        (List.sum (numbersAt "perfect/rates" scores))
                        (List.sum solved.Value.Rates / 2.0)
                        "as it stands")
            }
        ]
