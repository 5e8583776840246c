namespace MfRisFunctional

open System
open System.Globalization
open System.IO
open System.Threading

/// The first 64 bits of the name of each file in a store.
[<Sealed>]
type internal StoreListing private (sorted: uint64 array) =
    static let digits = 16

    static let start (name: string) =
        match UInt64.TryParse(name.AsSpan(0, min digits name.Length), NumberStyles.AllowHexSpecifier, null) with
        | true, bits -> ValueSome bits
        | false, _ -> ValueNone

    member _.IsEmpty: bool = sorted.Length = 0

    /// False only where no file has this key.
    member _.MayHold(key: string) : bool =
        start key |> ValueOption.exists (fun bits -> Array.BinarySearch<uint64>(sorted, bits) >= 0)

    static member Read(cancellation: CancellationToken, folder: string) : StoreListing =
        let found = ResizeArray()

        if Directory.Exists folder then
            Files.guard "read" folder (fun () ->
                for path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories) do
                    cancellation.ThrowIfCancellationRequested()
                    start (Path.GetFileName path) |> ValueOption.iter found.Add)

        found.Sort()
        StoreListing(found.ToArray())
