/// `solve --draws`, and `score` on stacks.
module MfRisFunctional.Tests.StackTests

open System.IO
open System.Numerics
open System.Text.Json
open Expecto
open MfRisFunctional

let private drawsOf (root: JsonElement) =
    List.ofSeq ((at "draws" root).EnumerateArray())

let private scored (path: string) (more: string list) =
    jsonOf 0 ([ "score"; "--design"; path ] @ more)

let private withStack (name: string) (more: string list) (action: string -> JsonElement list -> unit) =
    withFolder (fun folder ->
        let path = Path.Join(folder, name)
        action path (drawsOf (jsonOf 0 ([ "solve"; "--draws"; "4"; "--out"; path ] @ tinySystem @ more))))

let private ones (name: string, axes: int list) =
    name,
    ComplexArray
        {
            Axes = axes
            Entries = Array.init (NumericArray.size axes) (fun index -> Complex(0.01, 0.01 * float index))
        }

let private withArrays (variables: (string * Stored) list) (action: string list -> 'T) =
    withFolder (fun folder ->
        let path = Path.Join(folder, "stack.npz")
        AtomicFile.write path (NpzFormat.write variables)
        action ([ "score"; "--design"; path; "--set"; "surface.scheme=active-ris" ] @ tinySystem))

[<Tests>]
let tests =
    testList
        "stacks"
        [
            for name in [ "s.mat"; "s.npz"; "s.json" ] do
                test $"{name} holds each draw's own design, and scores as it was solved" {
                    withStack name [] (fun path solved ->
                        let scores = drawsOf (scored path [])
                        Expect.equal scores.Length 4 "the draws"

                        for draw in 0..3 do
                            let alone = jsonOf 0 ([ "solve"; "--draw"; string draw ] @ tinySystem)

                            for rates in
                                [
                                    numbersAt "rates" solved[draw]
                                    numbersAt "outage/rates" scores[draw]
                                    numbersAt "outage/rates" (scored path [ "--draw"; string draw ])
                                ] do
                                Expect.equal rates (numbersAt "rates" alone) $"draw {draw}"

                        refusalOf [ "score"; "--design"; path; "--draw"; "4" ]
                        |> expectAll [ "no draw 4" ])
                }

                test $"{name} has no design for a draw that has none" {
                    // Without a surface, this rate is out of reach in some of the draws.
                    let hard = [ "--set"; "surface.scheme=no-ris"; "--set"; "design.min_rate=[13, 0]" ]

                    withStack name hard (fun path solved ->
                        let isNull (element: JsonElement) = element.ValueKind = JsonValueKind.Null
                        let lacking = [ for draw in solved -> isNull (at "W" draw) ]
                        Expect.containsAll lacking [ true; false ] "some draws have a design"
                        Expect.equal (List.map isNull (drawsOf (scored path []))) lacking "the scores"
                        Expect.equal (List.map Option.isNone (DesignStack.load path)) lacking "in F#"

                        outputOf 0 [ "score"; "--design"; path ]
                        |> expectAll [ "has no design for draw" ])
                }

            test "a stack gives each draw its own surface" {
                withStack "s.npz" [ "--set"; "design.method=random-surface" ] (fun path first ->
                    let again =
                        drawsOf (jsonOf 0 ([ "solve"; "--draws"; "3"; "--surface"; path ] @ tinySystem))

                    for draw in 0..2 do
                        Expect.equal
                            (numbersAt "u_refract/im" again[draw])
                            (numbersAt "u_refract/im" first[draw])
                            "kept"

                    refusalOf ([ "solve"; "--draws"; "5"; "--surface"; path ] @ tinySystem)
                    |> expectAll [ "no draw 4" ])
            }

            test "samples do not depend on the threads, or on the rest of the stack" {
                withStack "s.npz" [] (fun path _ ->
                    let sampled (more: string list) =
                        scored path ([ "--samples"; "3001" ] @ more)

                    let outage = numbersAt "sampled/physical/outage"
                    let alone = outage (sampled [ "--draw"; "2"; "--threads"; "1" ])
                    Expect.isGreaterThan (List.min alone) 0.0 "there are misses to count"
                    Expect.equal (outage (drawsOf (sampled [ "--threads"; "8" ])).[2]) alone "the outages")
            }

            test "N×K×1 is one design and a stack" {
                let scores =
                    withArrays (List.map ones [ "W", [ 2; 2; 1 ]; "u_reflect", [ 3; 1 ] ]) (jsonOf 0)

                Expect.equal
                    (numbersAt "split/rates" (List.exactlyOne (drawsOf scores)))
                    (numbersAt "split/rates" scores)
                    "both"
            }

            test "a side may have an axis of one beside the draws" {
                let scores (side: int list) =
                    withArrays (List.map ones [ "W", [ 2; 2; 5 ]; "u_reflect", side ]) (outputOf 0)

                Expect.allEqual (List.map scores [ [ 3; 1; 5 ]; [ 1; 3; 5 ] ]) (scores [ 3; 5 ]) "the scores"
            }

            test "a stack whose arrays disagree is refused with the cause" {
                for beams, side, cause in
                    [
                        [ 5; 2; 2 ], [ 5; 3 ], "draws last"
                        [ 2; 2; 5 ], [ 3; 4 ], "M×5"
                        [ 2; 2; 5 ], [ 3 ], "M×5"
                        [ 2; 2 ], [ 3; 5 ], "N×K×D"
                        [ 2; 2; 5; 2 ], [ 3; 5 ], "N×K×D"
                    ] do
                    withArrays (List.map ones [ "W", beams; "u_reflect", side ]) refusalOf
                    |> expectAll [ cause ]
            }

            test "with as many draws as elements, a surface with its draws first gets a note" {
                let system = tinySystem @ [ "--set=system.elements=4" ]

                withStack "s.npz" system (fun path _ ->
                    let notesWith (change: NumericArray -> NumericArray) =
                        let read (name: string) =
                            ArrayFile.read path (fun source ->
                                ArrayFile.numeric source (ArrayFile.tryFind name source).Value)

                        let sides =
                            [
                                for name in [ "u_reflect"; "u_refract" ] -> name, ComplexArray(change (read name))
                            ]

                        AtomicFile.write (path + ".npz") (NpzFormat.write (("W", ComplexArray(read "W")) :: sides))
                        (command ([ "score"; "--design"; path + ".npz" ] @ system)).Error

                    Expect.equal (notesWith id) "" "as it should be"

                    notesWith (fun side ->
                        { side with
                            Entries = Array.init 16 (fun at -> side.Entries[at % 4 * 4 + at / 4])
                        })
                    |> expectAll [ "transpose it" ])
            }

            test "a design whose search ended at a limit says so, alone, in a stack and in a sweep" {
                let hurried =
                    [
                        "--set=design.method=paper"
                        "--set=design.start=random"
                        "--set=design.max_iterations=1"
                    ]

                let alone (more: string list) =
                    outputOf 0 ("solve" :: tinySystem @ more)

                alone hurried |> expectAll [ "stopped at its limit" ]

                alone ("--draws=2" :: hurried)
                |> expectAll [ "stopped at its limit"; "draws 0 and 1" ]


                withFolder (fun folder ->
                    (command ([ "sweep"; "--draws=2"; "--out"; folder ] @ tinySystem @ hurried)).Error
                    |> expectAll [ "In 2 of 2 cases the search stopped at its limit" ])

                Expect.isTrue (Solution.ofJson (alone ("--json" :: hurried))).StoppedAtLimit "read back"
                Expect.isFalse (Solution.ofJson (alone [ "--json" ])).StoppedAtLimit "a settled design"
            }

            test "a stack of one draw lists it, also when MATLAB has dropped its last axis" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "stack.mat")

                    let arrays =
                        List.map ones [ "W", [ 2; 2 ]; "u_reflect", [ 3; 1 ]; "u_refract", [ 3; 1 ] ]

                    AtomicFile.write path ((ArrayFile.writerFor path).Value arrays)
                    let scores = scored path tinySystem

                    Expect.equal
                        (List.map (numbersAt "perfect/rates") (drawsOf scores))
                        [ numbersAt "perfect/rates" scores ]
                        "as a stack and as a design")
            }

            test "--draws excludes the options for one draw" {
                for other in [ "--draw"; "--figure" ] do
                    refusalOf [ "solve"; "--draws"; "2"; other; "1" ]
                    |> expectAll [ "cannot be combined" ]
            }
        ]
