module MfRisFunctional.Tests.ChannelFileTests

open System
open System.IO
open System.Numerics
open Expecto
open MfRisFunctional

let private channelsOf (path: string) = Scenario.channels 0 (fromFile path)

let private withFile (bytes: byte array) (action: Scenario -> unit) =
    withFolder (fun folder -> action (fromFile (writeIn folder "c.mat" bytes)))

let private refused (parts: string list) (scenario: Scenario) =
    expectAll parts (problemsOf (fun () -> Scenario.channels 0 scenario))

let private forms =
    [
        for name in
            [
                "v5-uncompressed.mat"
                "v73.mat"
                "workspace.mat"
                "numpy.npz"
                "numpy-fortran-order.npz"
                "single-precision.mat"
            ] do
            test $"{name} holds the clean file's channels" {
                let tolerance = if name.StartsWith "single" then 1e-7 else 0.0

                for read, clean in
                    List.zip (entries (channelsOf (dataFile name))) (entries (channelsOf (dataFile "small.mat"))) do
                    Expect.isLessThanOrEqual (Complex.Abs(read - clean)) (tolerance * Complex.Abs clean) "an entry"
            }

        for tag in [ 1; 2; 3; 4; 5; 6; 7; 9; 12; 13 ] do
            test $"storage type {tag} is read in either byte order" {
                let sign = if List.contains tag [ 2; 4; 6; 13 ] then 1.0 else -1.0

                for bigEndian in [ false; true ] do
                    let layout: MatBuilder.Layout = { BigEndian = bigEndian; Tag = tag }

                    let bytes =
                        MatBuilder.file
                            layout
                            [
                                MatBuilder.variable layout "x" [ 1; 2 ] [ [ 1.0; 100.0 * sign ]; [ 3.0; 4.0 ] ]
                            ]

                    let read =
                        ArrayFile.readStream
                            "x"
                            (fun source -> source.Read source.Variables.Head)
                            (new MemoryStream(bytes))

                    Expect.equal
                        (read.Axes, read.Entries)
                        ([ 1; 2 ], [| Complex(1, 3); Complex(100.0 * sign, 4) |])
                        "the array"
            }

        test "the last axis counts draws, and a link without it serves every draw" {
            withFile (MatBuilder.counting 1.0 [ "G", [ 3; 2 ]; "h", [ 1; 2; 4 ]; "f", [ 1; 3; 4 ] ]) (fun scenario ->
                let third = Scenario.channels 2 scenario
                Expect.equal (Scenario.availableDraws scenario) (Some 4) "draws"

                Expect.equal
                    (third.BaseToSurface[2, 1].Real, third.Direct[0, 1].Real, third.SurfaceToUsers[0, 0].Real)
                    (6.0, 6.0, 7.0)
                    "entries"

                expectAll [ "no draw 4"; "4 draws" ] (problemsOf (fun () -> Scenario.channels 4 scenario)))
        }

        test "columns are conjugate-transposed, and G is not" {
            let link (name: string) (shape: int list) =
                MatBuilder.variable MatBuilder.doubles name shape [ [ 1.0; 2.0 ]; [ 3.0; 4.0 ] ]

            let one = MatBuilder.variable MatBuilder.doubles "f" [ 1; 1 ] [ [ 5.0 ]; [ 6.0 ] ]

            withFile (MatBuilder.file MatBuilder.doubles [ link "G" [ 1; 2 ]; link "h" [ 2; 1 ]; one ]) (fun scenario ->
                let read =
                    scenario
                    |> Scenario.set Key.vectors Vectors.Columns
                    |> Scenario.channels 0
                    |> entries

                Expect.equal
                    read
                    [ Complex(1, 3); Complex(2, 4); Complex(1, -3); Complex(2, -4); Complex(5, -6) ]
                    "G, h and f")
        }
    ]

let private refusals =
    [
        for name, parts in
            [
                "bad-names.mat", [ "no variable G"; "Hbr (4×3"; "Hd (2×3"; "Hr (2×4"; "G = \"variable\"" ]
                "bad-nan.mat", [ "h in bad-nan.mat"; "NaN"; "(2, 3)" ]
                "bad-transposed.mat", [ "f in bad-transposed.mat is 4×2"; "save it as 2×4" ]
                "bad-truncated.mat", [ "truncated"; "save it again" ]
                "small.toml", [ "not a MATLAB .mat file"; "-v7" ]
                "absent.mat", [ "does not exist" ]
            ] do
            test $"{name} is refused with the cause and the way out" { refused parts (fromFile (dataFile name)) }

        test "a variable that is not numeric is refused" {
            fromFile (dataFile "workspace.mat")
            |> Scenario.set Key.channelG "cells"
            |> refused [ "cells (1×2 cell)"; "cat(3" ]
        }

        test "a size that disagrees with the file is refused" {
            fromFile (dataFile "small.mat")
            |> Scenario.set Key.elements 32
            |> refused [ "system.elements is 32"; "has 4" ]
        }

        test "links with different numbers of draws are refused" {
            withFile
                (MatBuilder.counting 1.0 [ "G", [ 3; 2; 5 ]; "h", [ 1; 2; 4 ]; "f", [ 1; 3; 4 ] ])
                (refused [ "different numbers of draws" ])
        }

        test "a flipped bit in an archive is noticed" {
            let bytes = File.ReadAllBytes(dataFile "numpy.npz")
            bytes[200] <- bytes[200] ^^^ 1uy
            withFile bytes (refused [ "checksum" ])
        }

        test "a huge array is refused before memory is taken, and ignored if it is not asked for" {
            let huge =
                MatBuilder.variable MatBuilder.doubles "huge" [ 50_000; 50_000 ] [ [ 1.0 ] ]

            withFile
                (Array.append (MatBuilder.counting 1e-4 [ "G", [ 3; 2 ]; "h", [ 1; 2 ]; "f", [ 1; 3 ] ]) huge)
                (fun scenario ->
                    let before = GC.GetAllocatedBytesForCurrentThread()
                    Expect.equal (Scenario.channels 0 scenario).Elements 3 "M"

                    Scenario.set Key.channelG "huge" scenario
                    |> refused [ "50000×50000"; "above the limit" ]

                    Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 5_000_000L "bytes allocated")
        }
    ]

let private advice =
    [
        test "channels without path loss get a note, and others do not" {
            let mentionsLoss (scenario: Scenario) =
                Scenario.notes scenario |> List.exists (fun note -> note.Contains "path loss")

            Expect.isFalse (mentionsLoss (fromFile (dataFile "small.mat"))) "with path loss"

            withFile (MatBuilder.counting 0.3 [ "G", [ 3; 2 ]; "h", [ 1; 2 ]; "f", [ 1; 3 ] ]) (fun scenario ->
                Expect.isTrue (mentionsLoss scenario) "without")
        }

        test "the first half of the users, rounded up, reflect unless told otherwise" {
            withFile (MatBuilder.counting 1e-4 [ "G", [ 4; 2 ]; "h", [ 3; 2 ]; "f", [ 3; 4 ] ]) (fun scenario ->
                Expect.equal (Scenario.channels 0 scenario).ReflectUsers 2 "by default"
                expectAll [ "first 2 of the 3 users" ] (String.concat "" (Scenario.notes scenario))

                Expect.equal
                    (scenario |> Scenario.set Key.refractUsers 3 |> Scenario.channels 0).ReflectUsers
                    0
                    "the rest")
        }

        test "the table that inspect suggests reads the right channels" {
            let suggested (paths: string list) =
                let text = ChannelFile.inspect paths

                Scenario.parse (text.Substring(text.IndexOf "[channels]\n"))
                |> Scenario.channels 0
                |> entries

            expectAll
                [ "Hbr  4×3  complex double"; "N = 3 antennas, M = 4 elements, K = 2 users" ]
                (ChannelFile.inspect [ dataFile "bad-names.mat" ])

            for name in [ "bad-names.mat"; "workspace.mat"; "v73.mat" ] do
                Expect.equal (suggested [ dataFile name ]) (entries (channelsOf (dataFile "small.mat"))) name

            let zhou = sharedFile "channels/zhou"

            let expected =
                Scenario.load (Path.Join(zhou, "scenario.toml"))
                |> Scenario.channels 0
                |> entries

            Expect.equal
                (suggested (List.ofArray (Directory.GetFiles(zhou, "*.mat"))))
                expected
                "a link a file, in columns"
        }

        for name in [ "draws.mat"; "draws.npz" ] do
            test $"drawn channels survive {name}" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, name)
                    ChannelFile.save path 3 Scenario.paper

                    for draw in 0..2 do
                        Expect.equal
                            (entries (Scenario.channels draw (fromFile path)))
                            (entries (Scenario.channels draw Scenario.paper))
                            "a draw")
            }
    ]

[<Tests>]
let tests = testList "channel file" (forms @ refusals @ advice)
