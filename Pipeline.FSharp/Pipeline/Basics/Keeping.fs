/// Writes where a user's file lies without losing it, and without failing the script that asked.
module internal MfRisFunctional.Keeping

open System
open System.IO
open System.Security.Cryptography

/// Where the library's own functions say that they kept a file.
let onConsole (message: string) : unit =
    Console.Error.WriteLine("warning: " + message)

let digest (path: string) : string =
    Convert.ToHexStringLower(Files.read path (SHA256.HashData: Stream -> byte array))

let private freeName (target: string) : string =
    Seq.initInfinite (fun index -> Path.ChangeExtension(target, $"old-{index + 1}{Path.GetExtension target}"))
    |> Seq.find (Path.Exists >> not)

/// Another run may move the file, or take the free name, at the same moment.
let rec private moveAside (target: string) : string option =
    let kept = freeName target

    try
        File.Move(target, kept)
        Some kept
    with
    | :? FileNotFoundException -> None
    | :? IOException when File.Exists kept -> moveAside target

let private settle (warn: string -> unit) (path: string, target: string, kept: string) : unit =
    Files.guard "keep" path (fun () ->
        if not (File.Exists target) then
            File.Move(kept, target)
        elif FileInfo(kept).Length = FileInfo(target).Length && digest kept = digest target then
            File.Delete kept
        else
            warn $"{path} was not an earlier output of this kind, so it is kept as {kept}.")

/// Runs an action that may write to these paths. Each file there that is not ours is first moved to a free name, such
/// as meas.old-1.npz. It comes back if nothing took its place.
let around (warn: string -> unit) (isOurs: string -> bool) (paths: string list) (write: unit -> 'T) : 'T =
    let moved = ResizeArray()

    // A file that cannot be read is not known to be ours.
    let isForeign (target: string) =
        FileInfo(target).Length > 0L
        && Input.attempt (fun () -> isOurs target) <> Ok true

    try
        for path in paths do
            Files.guard "write" path (fun () ->
                for target in AtomicFile.existingTarget path |> Option.filter isForeign |> Option.toList do
                    moveAside target |> Option.iter (fun kept -> moved.Add((path, target, kept))))

        write ()
    finally
        Seq.iter (settle warn) moved
