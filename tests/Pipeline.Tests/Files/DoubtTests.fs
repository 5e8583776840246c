/// The kinds of file that are easily misread: the samples in `Data/doubts`, and a seeded family around each.
module MfRisFunctional.Tests.DoubtTests

open System
open System.IO
open System.Numerics
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SavedLinks

let private sampleFile (name: string) = dataFile (Path.Join("doubts", name))

let private inspect (name: string) = ChannelFile.inspect [ sampleFile name ]

/// The first table for a sample, under its passive scenario.
let private followed (name: string) =
    Scenario.parse (File.ReadAllText(sampleFile "passive.toml") + (tablesIn (inspect name)).Head)

let private notesOf (scenario: Scenario) = String.concat "\n" (doubts scenario)

let private expectRate (rate: float) (scenario: Scenario) =
    match (Design.solve 0 scenario).Outcome with
    | Outcome.Feasible found ->
        Expect.floatClose { absolute = 1e-3; relative = 0.0 } (List.sum found.Rates) rate "the sum rate"
    | other -> failtest $"{other}"

let private expectNoDoubt (report: string) =
    Expect.equal (tablesIn report).Length 1 report
    Expect.isFalse (report.Contains "Check the") report

let private physical (random: Random) (antennas: int, elements: int, users: int, draws: int) =
    rayleigh random -60.0 (elements, antennas, draws),
    rayleigh random -95.0 (users, antennas, draws),
    rayleigh random -60.0 (users, elements, draws)

let private pathLoss =
    [
        test "the note on channels divided by the noise gives the right rate, and stays until it is followed in full" {
            let scenario = followed "divided-by-noise.npz"
            expectAll [ "channels.h_gain_db and channels.f_gain_db to -110"; "milliwatts"; "-80" ] (notesOf scenario)
            expectRate 5.382 (followGains 0.0 scenario)
            Expect.isEmpty (doubts (followGains 0.0 scenario)) "once it is followed"

            for key in [ Key.channelFGainDb; Key.channelHGainDb; Key.channelGGainDb ] do
                expectAll [ "channels.h_gain_db" ] (notesOf (Scenario.set key -110.0 scenario))
        }

        test "each scaling gets its own note" {
            withFolder (fun folder ->
                let g, h, f = physical (Random 1) (2, 16, 3, 4)

                for gainsDb, keys, expected in
                    [
                        [ 0.0; 0.0; 0.0 ], [], ""
                        [ 110.0; 110.0; 0.0 ], [], "channels.G_gain_db and channels.h_gain_db to -110"
                        [ 60.0; 95.0; 60.0 ], [], "G, h and f hold fading alone"
                        [ 60.0; 0.0; 0.0 ], [], "G holds fading alone"
                        [ 60.0; 95.0; 60.0 ], [ "power.noise_dbm=30"; "surface.scheme=star-ris" ], ""
                        [ 60.0; 95.0; 60.0 ], [ "power.noise_dbm=30" ], "lacked path loss"
                        [ 0.0; 20.0; 110.0 ], [ "channels.f_gain_db=-110" ], "but not on h"
                        [ 0.0; 80.0; 80.0 ], [ "channels.f_gain_db=-110"; "channels.h_gain_db=-110" ], "milliwatts"
                        [ -60.0; -95.0; -60.0 ], [], "too weak"
                    ] do
                    let path =
                        savePlainly folder (scaled gainsDb[0] g, scaled gainsDb[1] h, scaled gainsDb[2] f) []

                    let notes = notesOf (fromFile path |> Scenario.withOverrides keys)

                    Expect.isTrue
                        (if expected = "" then
                             notes = ""
                         else
                             notes.Contains expected)
                        $"{gainsDb} {keys}: {notes}")
        }
    ]

let private names =
    [
        test "a direct link of zeros wins over a whole channel" {
            expectNoDoubt (inspect "end-to-end-channel.mat")
            expectRate 8.611 (followed "end-to-end-channel.mat")

            followed "end-to-end-channel.mat"
            |> Scenario.set Key.channelH "H_total"
            |> notesOf
            |> expectAll [ "H_total is a path through the surface" ]
        }

        test "the numbers expose a whole channel of any name" {
            withFolder (fun folder ->
                for seed in 1..5 do
                    let random = Random seed
                    let surface = Array.init 8 (fun _ -> gaussian random)
                    let column = Array3D.init 8 1 1 (fun element _ _ -> surface[element])

                    for users, kind in [ 2, "coefficients"; 2, "sum"; 3, "span" ] do
                        let g, drawn, f = physical random (4, 8, users, 1)
                        let none = scaled -infinity drawn
                        let h = if kind = "span" then none else drawn

                        let arrays =
                            [
                                "A", stored "RS" (wholeChannel (g, h, f) surface)
                                "bs_ris", stored "RS" g
                                "ris_ue", stored "RS" f
                                if kind <> "span" then
                                    "B", stored "RS" h
                                if kind = "coefficients" then
                                    "theta", stored "R" column
                                if kind = "sum" then
                                    "H_eff", stored "RS" (wholeChannel (g, none, f) surface)
                            ]

                        let report = ChannelFile.inspect [ save folder arrays ]
                        expectAll [ "A is not taken for the direct link" ] report
                        Expect.isTrue (reads (g, h, f) (firstReading report)) report)
        }

        test "zeros win over an array as strong as a path through the surface, and h over a weaker whole channel" {
            withFolder (fun folder ->
                for seed in 1..10 do
                    let random = Random seed
                    let g, h, f = physical random (4, 16, 1, 1)
                    let none = scaled -infinity h

                    let cophased =
                        Array.init 16 (fun element ->
                            Complex.FromPolarCoordinates(1.0, -(f[0, element, 0] * g[element, 0, 0]).Phase))

                    let unnamed =
                        [
                            "A", stored "RS" (wholeChannel (g, none, f) cophased)
                            "B", RealArray(NumericArray.ofReals [ 1; 4 ] (Array.zeroCreate 4))
                            "bs_ris", stored "RS" g
                            "ris_ue", stored "RS" f
                        ]

                    for truth, path in
                        [
                            none, save folder unnamed
                            h, savePlainly folder (g, h, f) [ "A", stored "RS" (wholeChannel (g, h, f) cophased) ]
                            none, save folder [ "G", stored "RS" g; "h", Stored.number 0.0; "f", stored "RS" f ]
                        ] do
                        let report = ChannelFile.inspect [ path ]
                        Expect.isTrue (reads (g, truth, f) (firstReading report)) report)
        }

        test "an eavesdropper's link or an estimate does not displace the direct link by its strength" {
            withFolder (fun folder ->
                for seed in 1..5 do
                    let random = Random seed
                    let g, h, f = physical random (4, 16, 3, 1)
                    let h = scaled -10.0 h

                    let report (other: string) =
                        let weaker = rayleigh random -110.0 (3, 4, 1)
                        let links = [ "G", g; "Hr", f; "Hd", h; other, weaker ]
                        ChannelFile.inspect [ save folder [ for name, link in links -> name, stored "RS" link ] ]

                    Expect.isTrue (reads (g, h, f) (firstReading (report "Hd_eve"))) "beside an eavesdropper"
                    Expect.stringStarts ((report "Hd_est").Split("\n\n")[1]) "The shapes cannot decide" "the tie")
        }

        test "the manual's names and order win at any sizes" {
            expectNoDoubt (inspect "one-user.npz")
            expectRate 9.155 (followed "one-user.npz")

            withFolder (fun folder ->
                for seed in 1..60 do
                    let random = Random seed
                    let size () = [ 1; 2; 3; 7; 12 ][random.Next 5]
                    let g, h, f = physical random (size (), size (), size (), size ())

                    let expectRead (truth: Link) (path: string) =
                        let report = ChannelFile.inspect [ path ]
                        Expect.isTrue (reads (g, truth, f) (firstReading report)) report

                    expectRead h (savePlainly folder (g, h, f) [])
                    expectRead (scaled -infinity h) (save folder [ "G", stored "RSD" g; "f", stored "RSD" f ]))
        }

        test "names that say their links outrank the usual sizes" {
            let report = inspect "more-users-than-elements.npz"
            expectNoDoubt report

            expectAll
                [
                    "N = 2 antennas, M = 8 elements, K = 12 users"
                    "h_axes = \"K1ND\"\nf_axes = \"K1MD\""
                ]
                report
        }

        test "names are read in the usual spellings" {
            for link, spellings in
                [
                    Some ChannelLink.BaseToSurface, "H_bs_ris BS2RIS hApIrs H_BI_ALL Hbr bsris H_RIS_BS tx_to_ris"
                    Some ChannelLink.Direct, "H_direct Hd h_d bs_ue hTxRx H_AU BS2User hd1"
                    Some ChannelLink.SurfaceToUsers, "ris_ue H_IRS_user Hru G_IU irs2ue RISuser"
                    None, "G h H_su H_bs_ris_ue ris_eve H_total data Hr"
                ] do
                for name in spellings.Split ' ' do
                    Expect.equal (LinkNames.says (LinkNames.words name)) link name
        }

        test "a tie is the first thing said after the variables" {
            let report = ChannelFile.inspect [ LayoutTests.layoutFile "warn-equal-sizes.mat" ]
            Expect.stringStarts (report.Split("\n\n")[1]) "The shapes cannot decide" report
        }
    ]

/// The response of this many taps, over subcarriers that fill this share of the band.
let private wideband (random: Random) (taps: int, share: float) (rows: int, columns: int, subcarriers: int) : Link =
    let gains = rayleigh random -60.0 (rows, columns, taps)

    Array3D.init rows columns subcarriers (fun row column subcarrier ->
        Seq.init taps (fun tap ->
            gains[row, column, tap]
            * Complex.FromPolarCoordinates(1.0, -2.0 * Math.PI * share * float (tap * subcarrier) / float subcarriers))
        |> Seq.reduce (+))

let private axes =
    [
        test "subcarriers are noted, by their numbers or by a name" {
            expectAll [ "narrowband"; "Notebooks/Models/ofdm.fsx" ] (inspect "subcarriers.npz")

            withFolder (fun folder ->
                let random = Random 2

                for taps, share, count in [ 4, 1.0, 8; 16, 1.0, 64; 20, 1.0, 32; 3, 0.37, 16; 6, 0.8, 52 ] do
                    let link (rows: int) (columns: int) =
                        wideband random (taps, share) (rows, columns, count)

                    let path = savePlainly folder (link 6 3, link 2 3, link 2 6) []
                    expectAll [ "narrowband" ] (notesOf (fromFile path))

                let links = physical random (3, 6, 2, 5)

                expectAll
                    [ "n_subcarriers" ]
                    (notesOf (fromFile (savePlainly folder links [ "n_subcarriers", Stored.number 5.0 ])))

                Expect.isEmpty
                    (doubts (fromFile (savePlainly folder links [ "freq", Stored.number 28e9 ])))
                    "a carrier")
        }

        test "subcarriers that are read as users are noted, and keep their direct link" {
            withFolder (fun folder ->
                let random = Random 4

                let report (taps: int, share: float) (others: (string * Stored) list) =
                    let link (columns: int) =
                        stored "DS" (wideband random (taps, share) (1, columns, 12))

                    let g = stored "RS" (rayleigh random -60.0 (16, 4, 1))
                    ChannelFile.inspect [ save folder ([ "G", g; "h", link 4; "f", link 16 ] @ others) ]

                for found in [ report (4, 1.0) []; report (4, 0.6) [ "n_carriers", Stored.number 12.0 ] ] do
                    expectAll [ "The 12 users may be subcarriers"; "narrowband"; "ofdm.fsx" ] found
                    Expect.isFalse (found.Contains "path through the surface") found

                let users = savePlainly folder (physical random (4, 16, 12, 1)) []
                Expect.isEmpty (doubts (fromFile users)) "independent users")
        }

        test "independent draws are not taken for subcarriers" {
            withFolder (fun folder ->
                for seed in 1..40 do
                    let path = Path.Join(folder, $"{seed}.npz")
                    let factorDb = [ -200; 3; 20; 200 ][seed % 4]

                    let drawn =
                        Scenario.paper
                        |> Scenario.withOverrides [ $"seed={seed}"; $"propagation.rician_factor_db={factorDb}" ]

                    let draws = Array.init (4 + seed / 2) (fun draw -> Scenario.channels draw drawn)
                    using (File.Create path) (NpzFormat.write (ChannelFile.variables draws))
                    Expect.isFalse ((notesOf (fromFile path)).Contains "subcarriers") $"seed {seed}")
        }

        test "users with several antennas are pointed to their recipe" {
            withFolder (fun folder ->
                let path =
                    savePlainly folder (physical (Random 3) (4, 8, 6, 1)) [ "Nr", Stored.number 2.0 ]

                expectAll [ "Nr = 2"; "Notebooks/Models/mimo-users.fsx" ] (notesOf (fromFile path)))
        }

        test "real and imaginary parts are read from an axis" {
            let report = inspect "parts-on-an-axis.npz"

            expectAll
                [
                    "N = 4 antennas, M = 8 elements, K = 3 users and 5 draws"
                    "G_axes = \"DMNC\""
                ]
                report

            problemsOf (fun () -> Scenario.validate (fromFile (sampleFile "parts-on-an-axis.npz")))
            |> expectAll [ "h_axes = \"DKNC\""; "real and imaginary parts" ]

            withFolder (fun folder ->
                for order, draws in [ "DRSC", 5; "DCRS", 5; "CRSD", 5; "RSDC", 5; "RSC", 1; "CRS", 1 ] do
                    let g, h, f = physical (Random 4) (4, 8, 3, draws)

                    let report =
                        ChannelFile.inspect
                            [
                                save folder [ "G", stored order g; "h", stored order h; "f", stored order f ]
                            ]

                    let read = firstReading report
                    Expect.isTrue (reads (g, h, f) read) report
                    Expect.equal (Scenario.channels 0 read).Direct[2, 1] h[2, 1, 0] "not conjugated"

                let complex = fromFile (savePlainly folder (physical (Random 5) (4, 8, 3, 2)) [])

                expectAll
                    [ "is complex" ]
                    (problemsOf (fun () -> Scenario.validate (Scenario.set Key.channelGAxes "MNC" complex))))
        }

        test "users on a side that the scheme does not serve are named" {
            let scenario = followed "two-users.npz"
            expectAll [ "User 2 is on the refraction side"; "system.refract_users = 0" ] (notesOf scenario)
            Expect.isEmpty (doubts (Scenario.set Key.refractUsers 0 scenario)) "all on the reflection side"
            Expect.isEmpty (doubts (Scenario.set Key.scheme Scheme.StarRis scenario)) "both sides served"
        }
    ]

let private replacedFile =
    test "a file that is replaced under the same size and time is read again" {
        withFolder (fun folder ->
            let path = Path.Join(folder, "c.npz")

            // The pause lets the file grow old enough to be known by its time of change, and not by its contents.
            for seed, pauseMs in [ 1, 0; 2, 0; 3, 2100; 4, 0 ] do
                let links = physical (Random seed) (2, 3, 1, 1)
                File.WriteAllBytes(path, File.ReadAllBytes(savePlainly folder links []))
                File.SetLastWriteTimeUtc(path, DateTime(2020, 1, 1))
                Threading.Thread.Sleep(pauseMs: int)
                Expect.isTrue (reads links (fromFile path)) $"file {seed}")
    }

[<Tests>]
let tests = testList "doubtful files" (replacedFile :: pathLoss @ names @ axes)
