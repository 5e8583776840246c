namespace MfRisFunctional

open System
open System.Collections.Generic
open PureHDF.Filters

/// Expands the chunks that h5py compresses with `compression="lzf"`.
type internal LzfFilter() =
    /// The data are runs of literal bytes, and copies of what was already expanded. A control byte starts each.
    static let expand (packed: byte array) (room: int) : Memory<byte> =
        let expanded = Array.zeroCreate<byte> room
        let mutable read = 0
        let mutable written = 0

        while read < packed.Length do
            let control = int packed[read]
            let kind = control >>> 5

            if kind = 0 then
                Array.Copy(packed, read + 1, expanded, written, control + 1)
                read <- read + control + 2
                written <- written + control + 1
            else
                let extraBytes = if kind = 7 then 1 else 0
                let length = kind + 2 + extraBytes * int packed[read + 1]
                let distance = ((control &&& 31) <<< 8) + int packed[read + 1 + extraBytes] + 1

                // A copy may overlap its source, and then repeats it.
                for index in written .. written + length - 1 do
                    expanded[index] <- expanded[index - distance]

                read <- read + extraBytes + 2
                written <- written + length

        Memory(expanded, 0, written)

    /// For what the filters before this one add to a chunk, such as a checksum.
    static let spareBytes = 64

    static member Id: uint16 = 32000us

    interface IH5Filter with
        member _.FilterId: uint16 = LzfFilter.Id
        member _.Name: string = "lzf"

        member _.Filter(info: FilterInfo) : Memory<byte> =
            if info.Flags.HasFlag H5FilterFlags.Decompress then
                expand (info.Buffer.ToArray()) (info.ChunkSize + spareBytes)
            else
                raise (NotSupportedException "This filter only reads.")

        member _.GetParameters(_: uint32 array, _: uint32, _: Dictionary<string, obj>) : uint32 array = [||]
