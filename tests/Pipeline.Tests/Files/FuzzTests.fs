/// Seeded mutations of good files. The only outcomes allowed are a result and an InputException.
module MfRisFunctional.Tests.FuzzTests

open System
open System.IO
open System.Text
open Expecto
open MfRisFunctional

/// MFRIS_FUZZ_ROUNDS asks for a longer search.
let private rounds =
    match Int32.TryParse(Environment.GetEnvironmentVariable "MFRIS_FUZZ_ROUNDS") with
    | true, count -> count
    | _ -> 300

let private splinters =
    [
        "\255\255\255\127"
        "\000\000\000\128"
        "\000\000\000\000"
        "1e999"
        "-"
        "["
        "]"
        "{"
        "\""
        "'"
        "\\"
        "\n"
        "="
        ","
        "."
        "null"
        "\\ud800"
    ]
    |> List.map Encoding.Latin1.GetBytes

let private mutate (random: Random) (bytes: byte array) =
    let place = random.Next(bytes.Length + 1)
    let before, after = Array.splitAt place bytes
    let splinter = splinters[random.Next splinters.Length]

    match random.Next 10 with
    | 0 -> before
    | 1 -> Array.append before after[random.Next 16 ..]
    | 2 -> Array.concat [ before; after[.. random.Next 40]; after ]
    | 3 -> Array.concat [ before; splinter; after ]
    | 4
    | 5 -> Array.concat [ before; splinter; after[splinter.Length ..] ]
    | _ -> Array.concat [ before; [| byte (random.Next 256) |]; after[1..] ]

let private fuzz (original: byte array) (read: byte array -> unit) =
    read original

    let refusals =
        [
            for seed in 1..rounds do
                let random = Random seed

                let mutant =
                    List.fold (fun bytes _ -> mutate random bytes) original [ 0 .. random.Next 3 ]

                try
                    yield! Input.problemsOf (fun () -> read mutant)
                with error ->
                    failtest $"seed {seed}: {error}"
        ]

    Expect.isNonEmpty refusals "some mutants are refused"

    Expect.all
        refusals
        (fun message -> message.Length > 10 && message.Length < 2000)
        "messages are of a readable length"

let private readArrays (bytes: byte array) =
    let readAll (source: ArraySource) =
        for variable in ArrayFile.everything source do
            if variable.IsNumeric then
                source.Read variable |> ignore
            else
                ArrayFile.tryText variable.Name source |> ignore

    ArrayFile.readStream "mutant" readAll (new MemoryStream(bytes))

/// Random bytes rarely get past an archive's checksum, so its header is also mutated without the archive.
let private bareNpy () =
    use archive = Compression.ZipFile.OpenRead(dataFile "numpy.npz")
    use bytes = new MemoryStream()
    archive.Entries[0].Open().CopyTo bytes
    bytes.ToArray()

let private fuzzDesign (name: string) =
    withFolder (fun folder ->
        let path = Path.Join(folder, name)
        Solution.save path (Design.solve 0 (Scenario.load (dataFile "small.toml")))
        fuzz (File.ReadAllBytes path) (writeIn folder name >> ScoreCard.ofFile >> ScoreCard.toJson >> ignore))

[<Tests>]
let tests =
    testList
        "fuzz"
        [
            for name in
                [
                    "small.mat"
                    "v5-uncompressed.mat"
                    "workspace.mat"
                    "v73.mat"
                    "v4.mat"
                    "v73-nested.mat"
                    "layouts/struct.mat"
                    "layouts/cell-for-each-user.mat"
                    "numpy.npz"
                    "numpy-fortran-order.npz"
                ] do
                test name { fuzz (File.ReadAllBytes(dataFile name)) readArrays }

            test "a bare .npy file" { fuzz (bareNpy ()) readArrays }

            test "a scenario" {
                let text =
                    File.ReadAllText(dataFile "small.toml").Replace("file = ", "# ")
                    + "weights = [1, 2.5]\n[geometry]\nsurface_x_m = -3\n"

                fuzz (Encoding.UTF8.GetBytes text) (TextFile.decode >> Scenario.parse >> Scenario.validate)
            }

            for name in [ "design.json"; "design.mat" ] do
                test name { fuzzDesign name }
        ]
