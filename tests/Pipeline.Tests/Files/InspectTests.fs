module MfRisFunctional.Tests.InspectTests

open System.IO
open System.Text
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.LayoutTests
open MfRisFunctional.Tests.SavedLinks

/// The report on arrays of these shapes, which are complex unless their name ends in an underscore.
let private reportOn (shapes: (string * int list) list) =
    let variable (name: string, shape: int list) =
        let part = List.replicate (List.fold (*) 1 shape) 1e-4
        MatBuilder.variable MatBuilder.doubles name shape (if name.EndsWith '_' then [ part ] else [ part; part ])

    withFolder (fun folder ->
        ChannelFile.inspect
            [
                writeIn folder "c.mat" (MatBuilder.file MatBuilder.doubles (List.map variable shapes))
            ])

let private pyTorchArchive () =
    use bytes = new MemoryStream()

    using (new Compression.ZipArchive(bytes, Compression.ZipArchiveMode.Create)) (fun archive ->
        archive.CreateEntry "channels/data.pkl" |> ignore)

    bytes.ToArray()

[<Tests>]
let tests =
    testList
        "inspect"
        [
            for file in
                [
                    "truth.mat"
                    "h-is-the-surface-link.mat"
                    "G-is-the-surface-link.mat"
                    "draws-first.npz"
                    "no-direct-link.mat"
                    "cell-for-each-draw.mat"
                    "cell-for-each-user.mat"
                    "four-axes.mat"
                    "struct.mat"
                    "uplink.mat"
                    "variable-for-each-side.mat"
                ] do
                test $"the first table for {file} reads the truth" {
                    let first = (tablesIn (ChannelFile.inspect [ layoutFile file ])).Head
                    expectTruth (file <> "no-direct-link.mat") (Scenario.parse first)
                }

            test "the formula shows the conjugates, and the unused arrays are named" {
                let report (file: string) = ChannelFile.inspect [ layoutFile file ]
                expectAll [ "conj(d(n,k,i)) + Σ_m conj(h(m,k,i)) u(m) A(m,n,i)" ] (report "h-is-the-surface-link.mat")

                expectAll
                    [
                        "direct(i,k,n) + Σ_m ris(i,k,m) u(m) bs(i,m,n)"
                        "Left out: loss (4 float64) and total"
                    ]
                    (report "draws-first.npz")
            }

            test "each reading that ties is listed, and a clear file has one" {
                let tables (file: string) =
                    tablesIn (ChannelFile.inspect [ layoutFile file ])

                expectAll
                    [ "h = \"B\"\nf = \"C\"\n"; "h = \"C\"\nf = \"B\"\n" ]
                    (String.concat "" (tables "warn-equal-sizes.mat"))

                let users =
                    tables "warn-draws-as-users.mat"
                    |> List.map (Scenario.parse >> Scenario.get Key.refractUsers)

                Expect.containsAll users [ 0; 2 ] "one user, and five"
                Expect.equal (tables "truth.mat").Length 1 "tables"
            }

            for name, shapes, parts in
                [
                    "real vectors lose to complex arrays",
                    [
                        "G_", [ 8; 1 ]
                        "h_", [ 1; 1 ]
                        "f_", [ 1; 8 ]
                        "a", [ 16; 4 ]
                        "b", [ 3; 16 ]
                    ],
                    [
                        "N = 4 antennas, M = 16 elements, K = 3 users and 1 draw, with no direct link"
                    ]
                    "beams are not taken for the direct link",
                    [ "G", [ 16; 4 ]; "Hr", [ 16; 3 ]; "W", [ 4; 3 ] ],
                    [ "1 draw, with no direct link.\n"; "Left out: W" ]
                    "a variable for each user is stacked",
                    [ "G", [ 16; 4 ]; "g1", [ 16; 1 ]; "g2", [ 16; 1 ]; "g3", [ 16; 1 ] ],
                    [ "f = [\"g1\", \"g2\", \"g3\"]" ]
                    "cascaded channels are refused",
                    [ "H", [ 16; 4; 3; 9 ]; "hd", [ 3; 4; 9 ] ],
                    [ "No variables fit"; "Cascaded channels alone" ]
                    "one draw of cascaded channels is refused",
                    [ "H", [ 16; 4; 3 ]; "hd", [ 3; 4 ] ],
                    [ "No variables fit"; "Cascaded channels alone" ]
                    "unnamed cascaded channels are doubted",
                    [ "A", [ 16; 4; 3 ]; "B", [ 3; 4 ] ],
                    [ "Cascaded channels alone" ]
                    "users with several antennas are refused",
                    [ "G", [ 16; 4; 9 ]; "h", [ 2; 4; 3; 9 ]; "f", [ 2; 16; 3; 9 ] ],
                    [ "No variables fit"; "several antennas" ]
                    "results are not channels",
                    [ "rates_", [ 1; 9 ]; "powers_", [ 1; 9 ]; "x_", [ 9; 1 ] ],
                    [ "No variables fit" ]
                ] do
                test name { expectAll parts (reportOn shapes) }

            test "PyTorch files and pickles are refused by name" {
                withFolder (fun folder ->
                    for bytes, name in
                        [
                            pyTorchArchive (), "PyTorch"
                            Encoding.Latin1.GetBytes "\128\002\138\010l\252\156F\249 j\168P\025.", "PyTorch"
                            Encoding.Latin1.GetBytes "\128\004}.", "pickle"
                        ] do
                        expectAll
                            [ name; "numpy.savez" ]
                            (problemsOf (fun () -> ChannelFile.inspect [ writeIn folder "c.pt" bytes ])))
            }
        ]
