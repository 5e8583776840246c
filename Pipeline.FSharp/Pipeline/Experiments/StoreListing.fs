namespace MfRisFunctional

open System
open System.IO
open System.Threading

/// The first 64 bits of the name of each file in a store. It is a record so that a Store stays comparable.
type internal StoreListing =
    {
        SortedStarts: uint64 array
    }

    member this.IsEmpty: bool = this.SortedStarts.Length = 0

    /// False only where no file's name starts so.
    member this.MayHold(start: uint64) : bool =
        Array.BinarySearch<uint64>(this.SortedStarts, start) >= 0

    static member Read(cancellation: CancellationToken, folder: string) : StoreListing =
        let found = ResizeArray()

        if Directory.Exists folder then
            Files.guard "read" folder (fun () ->
                for path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories) do
                    cancellation.ThrowIfCancellationRequested()
                    StoreKey.tryStart (Path.GetFileName path) |> ValueOption.iter found.Add)

        found.Sort()
        { SortedStarts = found.ToArray() }
