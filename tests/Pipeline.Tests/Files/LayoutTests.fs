/// One set of channels in the layouts of public code, and random channels in random layouts.
module MfRisFunctional.Tests.LayoutTests

open System
open System.IO
open System.Numerics
open Expecto
open MfRisFunctional

let layoutFile (name: string) = dataFile (Path.Join("layouts", name))

let allEntries (scenario: Scenario) =
    List.init (Scenario.availableDraws scenario).Value (fun draw -> entries (Scenario.channels draw scenario))

let private expectClose (expected: Complex list list) (scenario: Scenario) (what: string) =
    let read = allEntries scenario
    Expect.equal (List.map List.length read) (List.map List.length expected) what

    for actual, wanted in List.zip (List.concat read) (List.concat expected) do
        Expect.isLessThanOrEqual (Complex.Abs(actual - wanted)) (1e-14 * Complex.Abs wanted) what

/// G has 32 entries, and h the next 8.
let expectTruth (hasDirect: bool) (scenario: Scenario) =
    let kept (index: int) (entry: Complex) =
        if hasDirect || index < 32 || index >= 40 then
            entry
        else
            Complex.Zero

    expectClose
        (allEntries (fromFile (layoutFile "truth.mat")) |> List.map (List.mapi kept))
        scenario
        "the true channels"

let private layout (name: string) =
    Scenario.load (layoutFile (name + ".toml"))

let private notesOf (scenario: Scenario) =
    String.concat "\n" (Scenario.notes scenario)

let private reading (file: string) (overrides: string list) =
    fromFile (layoutFile file) |> Scenario.withOverrides overrides

let private known =
    [
        for path in Directory.GetFiles(layoutFile "", "*.toml") do
            let name = Path.GetFileNameWithoutExtension path

            test $"{name} reads as the truth, also once it is written out" {
                let scenario = layout name
                expectTruth (name <> "no-direct-link") scenario
                Expect.all (Scenario.notes scenario) _.StartsWith("No side's count") "no doubt"

                for again in
                    [
                        Scenario.parse (Scenario.toToml scenario)
                        ScenarioJson.read (Text.Json.JsonElement.Parse(ScenarioJson.toText scenario))
                    ] do
                    Expect.equal (Scenario.fingerprint again) (Scenario.fingerprint scenario) "written out"
            }

        test "a resizable v7.3 dataset that would be misread is refused" {
            problemsOf (fun () -> Scenario.channels 0 (reading "resizable-v73.mat" []))
            |> expectAll [ "maximum shape"; "save it again" ]
        }

        for file, overrides, doubt in
            [
                "warn-equal-sizes.mat", [ "channels.G=A"; "channels.h=B"; "channels.f=C" ], "equal shapes"
                "warn-draws-as-users.mat", [], "as many users as draws"
                "warn-parts-apart.npz", [ "channels.G=G_re"; "channels.h=h_re"; "channels.f=f_re" ], "purely real"
            ] do
            test $"solve and inspect name the doubt in {file}" {
                let settings =
                    [
                        for text in $"channels.file={layoutFile file}" :: overrides do
                            yield! [ "--set"; text ]
                    ]

                expectAll [ doubt ] (command ("solve" :: "--set" :: "surface.scheme=no-ris" :: settings)).Output
                expectAll [ doubt ] (ChannelFile.inspect [ layoutFile file ])
            }

        test "channels divided by the noise are told of the gains, not of the noise" {
            let notes = notesOf (reading "noise-normalised.mat" [])
            expectAll [ "channels.h_gain_db and channels.f_gain_db"; "-110" ] notes
            Expect.isFalse (notes.Contains "noise_dbm") "the noise stays"
        }

        test "the digest follows the numbers that are read" {
            let digest (scenario: Scenario) =
                (ChannelFiles.load scenario.Given).Value.Digest

            let truth = digest (reading "truth.mat" [])

            Expect.equal
                truth
                "cacd71cd774bffb5f7aae6cff67e75f52322a9aa83a141d99bf248697c758bbf"
                "as release 0.1 stored it"

            Expect.equal
                (digest (layout "h-is-the-surface-link"))
                "d53d1a1fcc9c1080ede79a623767be734c90da90f62beeab119aca23f5f9e483"
                "in columns, as release 0.1 stored it"

            Expect.equal (digest (layout "draws-first")) truth "another layout"

            let changed =
                [
                    "channels.conjugate=G"
                    "channels.conjugate=[h]"
                    "channels.f_gain_db=1"
                    "channels.h=none"
                ]
                |> List.map (fun key -> digest (reading "truth.mat" [ key ]))

            Expect.equal (List.distinct (truth :: changed)).Length 5 "other numbers"
        }

        test "reversing a conjugation gives keys that do just that" {
            for symbols in [ [ "G" ]; [ "f" ]; [ "h"; "f" ] ] do
                let columns = layout "h-is-the-surface-link"
                let keys = ChannelLayout.keysWithConjugated symbols columns.Given

                let flipped =
                    columns
                    |> Scenario.withOverrides [ for line in keys -> "channels." + line.Replace(" = ", "=") ]

                let expected = reading "truth.mat" [] |> Scenario.set Key.conjugate symbols
                Expect.equal (allEntries flipped) (allEntries expected) (String.concat " " keys)
        }

        test "one side may lack its direct link" {
            let channels =
                layout "variable-for-each-side"
                |> Scenario.set Key.channelH "[hr, none]"
                |> Scenario.channels 1

            let truth = Scenario.channels 1 (reading "truth.mat" [])
            Expect.equal (channels.Direct[0, 2], channels.Direct[1, 2]) (truth.Direct[0, 2], Complex.Zero) "h"
        }

        test "a name with a dot is a file if there is one" {
            withFolder (fun folder ->
                File.Copy(layoutFile "truth.mat", Path.Join(folder, "links.ris"))
                File.Copy(layoutFile "struct.mat", Path.Join(folder, "s.mat"))

                let text =
                    "[channels]\nfile = 's.mat'\nG = 's.mat:links.bs'\nh = 'links.direct'\nf = 'links.ris'"

                let scenario =
                    Scenario.load (writeIn folder "s.toml" (Text.Encoding.UTF8.GetBytes text))

                expectTruth true scenario
                Expect.equal (ChannelFiles.paths scenario.Given).Length 2 "files")
        }

        for name, overrides, parts in
            [
                "h-is-the-surface-link", [ "channels.h_axes=NKD" ], [ "vectors"; "channels.h_axes" ]
                "h-is-the-surface-link", [ "channels.conjugate=[f]" ], [ "vectors"; "channels.conjugate" ]
                "uplink", [ "channels.G_axes=MND" ], [ "shapes disagree"; "G_axes = \"NMD\"" ]
                "uplink", [ "channels.G_axes=MKD" ], [ "the letters M, N and D" ]
                "uplink", [ "channels.h_axes=NND" ], [ "at most once" ]
                "uplink", [ "channels.h_axes=1KD" ], [ "4×2×5"; "does not fit the axes 1KD" ]
                "uplink", [ "channels.conjugate=[W]" ], [ "\"G\", \"h\" and \"f\"" ]
                "four-axes", [ "channels.h_axes=KND" ], [ "h_axes = \"1NDK\"" ]
                "struct", [ "channels.G=links" ], [ "links.bs (8×4×5" ]
                "struct", [ "channels.G=links.base" ], [ "no variable links.base"; "links.bs (8×4×5" ]
                "struct", [ "channels.G=[links.bs, links.bs]" ], [ "channels.G must be" ]
                "no-direct-link", [ "channels.h=hd" ], [ "h = \"none\"" ]
                "variable-for-each-side", [ "system.reflect_users=2" ], [ "hold 1 and 1 users"; "give both" ]
                "variable-for-each-side", [ "channels.f=[fr, hr]" ], [ "shapes disagree" ]
            ] do
            test $"""{name} with {String.concat " " overrides} is refused""" {
                expectAll
                    parts
                    (problemsOf (fun () -> layout name |> Scenario.withOverrides overrides |> Scenario.channels 0))
            }
    ]

/// An array with an axis for each letter, as bytes of a MAT-file: plain, or with its last axis as a cell.
let private store
    (order: string)
    (lengths: Map<char, int>)
    (asCell: bool)
    (entry: Map<char, int> -> Complex)
    (name: string)
    =
    let array (name: string) (letters: string) (held: Map<char, int>) =
        let places =
            ([ held ], letters)
            ||> Seq.fold (fun faster letter ->
                [
                    for index in 0 .. lengths[letter] - 1 do
                        for place in faster -> place.Add(letter, index)
                ])

        let values, shape =
            List.map entry places, [ for letter in letters -> lengths[letter] ]

        MatBuilder.variable
            MatBuilder.doubles
            name
            shape
            [
                List.map (fun (value: Complex) -> value.Real) values
                values |> List.map _.Imaginary
            ]

    let origin = lengths |> Map.map (fun _ _ -> 0)
    let last = order[order.Length - 1]

    if asCell then
        MatBuilder.cell
            name
            [
                for index in 0 .. lengths[last] - 1 -> array "" order[.. order.Length - 2] (origin.Add(last, index))
            ]
    else
        array name order origin

/// Saves one link in a random layout. Gives its variables, its keys and its true matrix in each draw.
let private saveLink
    (random: Random)
    (sizes: Map<char, int>)
    (reflect: int)
    (symbol: string, rows: char, columns: char)
    =
    let chance () = random.Next 3 = 0
    let isShared = symbol <> "f" && chance ()

    let truth =
        Array3D.init sizes[rows] sizes[columns] (if isShared then 1 else sizes['D']) (fun _ _ _ ->
            Complex(random.NextDouble(), random.NextDouble()))

    let conjugated, asCell, inStruct = chance (), chance (), chance ()
    let gainDb = if chance () then random.Next(-120, 40) else 0

    let letters =
        [|
            rows
            columns
            (if isShared then '1' else 'D')
            if chance () then
                '1'
        |]

    random.Shuffle letters

    let parts =
        if rows = 'K' && reflect < sizes['K'] && chance () then
            [ symbol + "r", 0, reflect; symbol + "t", reflect, sizes['K'] - reflect ]
        else
            [ symbol, 0, sizes[rows] ]

    let variable (name: string, first: int, count: int) =
        let save =
            store (String letters) (sizes.Add(rows, count)) asCell (fun at ->
                let value =
                    truth[first + at[rows], at[columns], at['D']]
                    / Complex(10.0 ** (float gainDb / 20.0), 0.0)

                if conjugated then Complex.Conjugate value else value)

        if inStruct then
            MatBuilder.structure name [ "other", MatBuilder.cell "" []; "link", save "" ]
        else
            save name

    let names =
        [
            for name, _, _ in parts -> if inStruct then $"'{name}.link'" else $"'{name}'"
        ]

    {|
        Variables = List.map variable parts
        Keys =
            $"""{symbol} = [{String.concat ", " names}]""".Replace("G = [" + names.Head + "]", "G = " + names.Head)
            + $"\n{symbol}_axes = '{String letters}'\n{symbol}_gain_db = {gainDb}\n"
        Conjugated =
            [
                if conjugated then
                    $"'{symbol}'"
            ]
        IsSplit = parts.Length = 2
        Entries =
            fun (draw: int) ->
                [
                    for row in 0 .. sizes[rows] - 1 do
                        for column in 0 .. sizes[columns] - 1 -> truth[row, column, (if isShared then 0 else draw)]
                ]
    |}

let private randomLayouts =
    test "random channels saved in random layouts are read back" {
        withFolder (fun folder ->
            for seed in 1..200 do
                let random = Random seed

                let sizes =
                    Map
                        [
                            '1', 1
                            for letter in "NMKD" do
                                letter, random.Next(1, 5)
                        ]

                let reflect = random.Next(1, sizes['K'] + 1)

                let links =
                    [ "G", 'M', 'N'; "h", 'K', 'N'; "f", 'K', 'M' ]
                    |> List.map (saveLink random sizes reflect)

                let path =
                    writeIn
                        folder
                        $"{seed}.mat"
                        (MatBuilder.file MatBuilder.doubles (links |> List.collect _.Variables))

                let conjugated = links |> List.collect _.Conjugated |> String.concat ", "

                let text =
                    $"[channels]\nfile = '{path}'\nconjugate = [{conjugated}]\n"
                    + String.concat "" (links |> List.map _.Keys)

                let scenario = Scenario.parse text

                expectClose
                    (List.init sizes['D'] (fun draw -> links |> List.collect (fun link -> link.Entries draw)))
                    scenario
                    text

                if links |> List.exists _.IsSplit then
                    Expect.equal (Scenario.get Key.reflectUsers scenario) reflect text)
    }

[<Tests>]
let tests = testList "channel layouts" (randomLayouts :: known)
