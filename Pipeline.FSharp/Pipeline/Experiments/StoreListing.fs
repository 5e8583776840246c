namespace MfRisFunctional

open System
open System.IO
open System.Threading

/// The first 64 bits of the name of each file in a store.
[<Sealed>]
type internal StoreListing private (sorted: uint64 array) =
    member _.IsEmpty: bool = sorted.Length = 0

    /// False only where no file's name starts so.
    member _.MayHold(start: uint64) : bool =
        Array.BinarySearch<uint64>(sorted, start) >= 0

    static member Read(cancellation: CancellationToken, folder: string) : StoreListing =
        let found = ResizeArray()

        if Directory.Exists folder then
            Files.guard "read" folder (fun () ->
                for path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories) do
                    cancellation.ThrowIfCancellationRequested()
                    StoreKey.tryStart (Path.GetFileName path) |> ValueOption.iter found.Add)

        found.Sort()
        StoreListing(found.ToArray())
