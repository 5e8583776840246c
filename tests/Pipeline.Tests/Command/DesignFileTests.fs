/// What `solve` and `score` accept as a design file, and which files they refuse to write.
module MfRisFunctional.Tests.DesignFileTests

open System.IO
open System.Numerics
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

let private toml = dataFile "small.toml"

let private design = lazy (SavedDesign.load (dataFile "small.design.json")).Design

let private stored (rows: int) (columns: int) (entry: int -> int -> Complex) =
    ComplexArray
        {
            Axes = [ rows; columns ]
            Entries = Array.init (rows * columns) (fun index -> entry (index % rows) (index / rows))
        }

let private beams () =
    "W", stored 3 2 (fun row column -> design.Value.Beams[row, column])

let private reflect () =
    "u_reflect", stored 4 1 (fun row _ -> design.Value.Reflect[row])

let private zeros (name: string) =
    name, stored 4 1 (fun _ _ -> Complex.Zero)

let private withFile (name: string) (variables: (string * Stored) list) (action: string -> 'T) =
    withFolder (fun folder ->
        let path = Path.Join(folder, name)
        AtomicFile.write path ((ArrayFile.writerFor path).Value variables)
        action path)

let private scoring (scheme: string) (path: string) =
    [ "score"; toml; "--set"; "surface.scheme=" + scheme; "--design"; path ]

let private reading =
    [
        for name in [ "d.mat"; "d.npz" ] do
            let scores (scheme: string) (variables: (string * Stored) list) =
                withFile name variables (scoring scheme >> outputOf 0)

            test $"{name} may leave out a side that is not served" {
                let whole = scores "active-ris" [ beams (); reflect (); zeros "u_refract" ]
                Expect.equal (scores "active-ris" [ beams (); reflect () ]) whole "left out"

                Expect.equal
                    (scores "active-ris" [ beams (); reflect (); "u_refract", stored 0 0 (fun _ _ -> Complex.Zero) ])
                    whole
                    "empty"

                Expect.equal
                    (scores "no-ris" [ beams () ])
                    (scores "no-ris" [ beams (); zeros "u_reflect"; zeros "u_refract" ])
                    "no surface"
            }

            test $"{name} may hold a side as a diagonal matrix" {
                let matrix (elsewhere: Complex) =
                    "u_reflect",
                    stored 4 4 (fun row column ->
                        if row = column then
                            design.Value.Reflect[row]
                        else
                            elsewhere)

                Expect.equal
                    (scores "active-ris" [ beams (); matrix Complex.Zero ])
                    (scores "active-ris" [ beams (); reflect () ])
                    "the scores"

                withFile name [ beams (); matrix Complex.One ] (scoring "active-ris" >> refusalOf)
                |> expectAll [ "not a diagonal one"; "(1, 2)" ]
            }

        test "a side that is served must be there" {
            withFile "d.mat" [ beams (); reflect (); zeros "u_refrakt" ] (fun path ->
                for arguments in
                    [
                        scoring "mf-ris" path
                        [ "solve"; toml; "--start"; path ]
                        [ "solve"; toml; "--surface"; path ]
                    ] do
                    expectAll [ path; "no variable u_refract"; "u_refrakt"; "surface.scheme" ] (refusalOf arguments))
        }

        test "only --surface does without W" {
            withFile "d.npz" [ reflect () ] (fun path ->
                let solved =
                    jsonOf 0 [ "solve"; toml; "--set"; "surface.scheme=active-ris"; "--surface"; path ]

                Expect.equal
                    (numbersAt "u_reflect/re" solved)
                    [ for entry in design.Value.Reflect -> entry.Real ]
                    "kept"

                expectAll [ "no variable W" ] (refusalOf (scoring "active-ris" path)))
        }

        test "beams stored as rows are named as such" {
            withFile "d.mat" [ "W", stored 2 3 (fun _ _ -> Complex.One) ] (scoring "no-ris" >> refusalOf)
            |> expectAll [ "3×2"; "transposed" ]
        }
    ]

/// Other names for real/input.mat, each made within a folder.
let private aliases: (string * (string -> string -> string)) list =
    [
        "its own name", (fun _ input -> input)
        "a link to it", (fun folder input -> File.CreateSymbolicLink(Path.Join(folder, "link.mat"), input).FullName)
        "a link to its folder",
        fun folder input ->
            Path.Join(
                Directory.CreateSymbolicLink(Path.Join(folder, "link"), Path.GetDirectoryName input).FullName,
                "input.mat"
            )
        "a hard link",
        fun folder input ->
            let path = Path.Join(folder, "hard.mat")
            Expect.equal (finish (start (requireProgram "ln") [ input; path ])).ExitCode 0 "ln"
            path
    ]

let private writing =
    [
        for kind, alias in aliases do
            test $"--out never replaces an input under {kind}" {
                withFolder (fun folder ->
                    // A design file holds its channels too, so it can be each kind of input.
                    let input = Path.Join(folder, "real", "input.mat")
                    outputOf 0 [ "solve"; toml; "--out"; input ] |> ignore
                    let before, out = File.ReadAllBytes input, [ "--out"; alias folder input ]

                    for arguments in
                        [
                            [ "solve"; "--set"; "channels.file=" + input ]
                            [ "channels"; "--set"; "channels.file=" + input ]
                            [ "solve"; toml; "--start"; input ]
                            [ "solve"; toml; "--surface"; input ]
                        ] do
                        expectAll [ "is an input" ] (refusalOf (arguments @ out))

                    Expect.equal (File.ReadAllBytes input) before "the input")
            }

        test "an exact copy of an input is another file" {
            withFolder (fun folder ->
                let bytes = File.ReadAllBytes(dataFile "small.mat")
                let input, copy = writeIn folder "input.mat" bytes, writeIn folder "copy.mat" bytes
                File.SetLastWriteTimeUtc(copy, File.GetLastWriteTimeUtc input)

                outputOf 0 [ "solve"; "--set"; "channels.file=" + input; "--out"; copy ]
                |> ignore

                Expect.equal (SavedDesign.load copy).Design.Beams.Rows 3 "it holds the design")
        }

        test "an ending that names another format is refused, and any other gives JSON" {
            withFolder (fun folder ->
                let saving (name: string) =
                    [ "solve"; toml; "--out"; Path.Join(folder, name) ]

                for name in [ "d.csv"; "d.NPY"; "d.h5"; "d.toml"; "d.json.gz" ] do
                    expectAll [ name; ".json, .mat or .npz" ] (refusalOf (saving name))

                expectAll [ "is a folder" ] (refusalOf (saving "."))
                Expect.isEmpty (Directory.GetFiles folder) "nothing is written"

                for name in [ "d"; "delta-0.05"; "D.JSON" ] do
                    outputOf 0 (saving name) |> ignore
                    Expect.equal (Solution.ofJson (File.ReadAllText(Path.Join(folder, name)))).Status "feasible" name)
        }
    ]

[<Tests>]
let tests = testList "design files" (reading @ writing)
