module MfRisFunctional.Tests.AtomicFileTests

open System
open System.IO
open Expecto
open MfRisFunctional

[<Tests>]
let tests =
    testList
        "atomic file"
        [
            test "a write that fails midway leaves the earlier file whole, and nothing else" {
                withFolder (fun folder ->
                    let path = writeIn folder "result" "earlier"B

                    let fillDisk (stream: Stream) =
                        stream.Write(Array.zeroCreate 100_000, 0, 100_000)
                        raise (IOException "No space left on device")

                    expectAll [ path; "No space left" ] (problemsOf (fun () -> AtomicFile.write path fillDisk))

                    Expect.equal
                        (File.ReadAllText path, Directory.GetFiles folder)
                        ("earlier", [| path |])
                        "the folder")
            }

            test "a refused rename is tried again after each pause, and no more" {
                let tries (refusals: int) =
                    let made = ref 0

                    let refusal =
                        AtomicFile.persist [ 1; 1 ] (fun () ->
                            made.Value <- made.Value + 1

                            if made.Value <= refusals then
                                raise (UnauthorizedAccessException "held"))

                    made.Value, refusal.IsSome

                Expect.equal (List.map tries [ 0; 2; 9 ]) [ 1, false; 3, false; 3, true ] "the tries, and who gave up"
            }

            test "a link stays a link, and its target keeps its permissions" {
                if OperatingSystem.IsWindows() then
                    skiptest "needs Unix permissions"

                withFolder (fun folder ->
                    let target, ownerOnly =
                        writeIn folder "target" "earlier"B, UnixFileMode.UserRead ||| UnixFileMode.UserWrite

                    File.SetUnixFileMode(target, ownerOnly)
                    AtomicFile.writeText (File.CreateSymbolicLink(Path.Join(folder, "link"), target).FullName) "later"

                    Expect.equal
                        (File.ReadAllText target, File.GetUnixFileMode target)
                        ("later", ownerOnly)
                        "the target")
            }
        ]
