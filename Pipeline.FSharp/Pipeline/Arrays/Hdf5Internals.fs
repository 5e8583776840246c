/// Works round what PureHDF 2.2 keeps to itself or gets wrong.
module internal MfRisFunctional.Hdf5Internals

open System
open System.Collections.Generic
open System.Reflection
open PureHDF
open PureHDF.Filters
open PureHDF.VOL.Native

/// A type's members of one name, with the private ones of its ancestors.
let rec private members (kind: Type) (name: string) : MemberInfo array =
    let flags = BindingFlags.Instance ||| BindingFlags.Public ||| BindingFlags.NonPublic

    match kind.GetMember(name, flags) with
    | [||] when not (isNull kind.BaseType) -> members kind.BaseType name
    | found -> found

let private call (owner: obj) (name: string) (argument: obj) : obj =
    (Array.head (members (owner.GetType()) name) :?> MethodInfo).Invoke(owner, [| argument |])

let private inside (owner: obj) (name: string) : obj option =
    members (owner.GetType()) name
    |> Array.tryPick (function
        | :? FieldInfo as field -> Option.ofObj (field.GetValue owner)
        | :? PropertyInfo as property -> Option.ofObj (property.GetValue owner)
        | _ -> None)

let private tryFollow (names: string list) (owner: obj) : obj option =
    names
    |> List.fold (fun found name -> found |> Option.bind (fun owner -> inside owner name)) (Some owner)

let private follow<'T> (names: string list) (owner: obj) : 'T =
    match tryFollow names owner with
    | Some(:? 'T as value) -> value
    | _ -> raise (MissingMemberException(owner.GetType().Name, String.concat "." names))

/// The library parses the byte order, but neither applies it nor makes it public.
let rec isBigEndian (kind: IH5DataType) : bool =
    if kind.Class = H5DataTypeClass.Compound then
        isBigEndian kind.Compound.Members[0].Type
    else
        tryFollow [ "_dataType"; "BitField"; "ByteOrder" ] kind
        |> Option.exists (fun order -> string order = "BigEndian")

/// The number by which references point to an object.
let address (item: IH5Object) : uint64 = follow [ "Reference"; "Value" ] item

// Larger chunk indexes are kept in pages, which the library looks for in the wrong place.
let private mostFixedChunks = 1024.0
let private mostExtensibleChunks = 131_060.0

let private skipsEdgeFilters (dataset: NativeDataset) : bool =
    tryFollow [ "InternalDataLayout"; "Properties"; "Flags" ] dataset
    |> Option.exists (fun flags -> (string flags).Contains "DONT_FILTER_PARTIAL_BOUND_CHUNKS")

/// Why the library would give wrong numbers for a dataset, if it would. HDF5 1.10's indexes number the chunks within
/// the maximum shape, and the library within the present one. MATLAB's own files use an older index, which is safe.
let private misreading (dataset: NativeDataset) : string option =
    let chunks (shape: uint64 array) =
        Array.mapi (fun axis length -> ceil (float length / float dataset.Layout.Chunks[axis])) shape

    let check (most: float) (indexed: uint64 array) =
        if
            (chunks dataset.Space.MaxDimensions)[1..]
            <> (chunks dataset.Space.Dimensions)[1..]
        then
            Some "has a maximum shape above its shape"
        elif Array.fold (*) 1.0 (chunks indexed) > most then
            Some $"has room for more than {Text.count (int64 most)} chunks"
        else
            None

    match
        tryFollow [ "InternalDataLayout"; "Properties"; "IndexingInformation" ] dataset
        |> Option.map _.GetType().Name
    with
    | _ when skipsEdgeFilters dataset -> Some "leaves the chunks at its edges unfiltered"
    | None
    | Some("SingleChunkIndexingInformation" | "BTree2IndexingInformation") -> None
    | Some "ImplicitIndexingInformation" -> check infinity dataset.Space.Dimensions
    | Some "FixedArrayIndexingInformation" -> check mostFixedChunks dataset.Space.MaxDimensions
    | Some "ExtensibleArrayIndexingInformation" -> check mostExtensibleChunks dataset.Space.Dimensions
    | Some _ -> Some "has an unknown index of chunks"

let private readableFilters: Lazy<uint16 list> =
    lazy
        (H5Filter.Register(LzfFilter())

         [
             DeflateFilter.Id
             ShuffleFilter.Id
             Fletcher32Filter.Id
             ScaleOffsetFilter.Id
             LzfFilter.Id
         ])

let private filtersOf (dataset: NativeDataset) : obj option =
    tryFollow [ "InternalFilterPipeline"; "FilterDescriptions" ] dataset

let private checkFilters (name: string) (filters: obj) : unit =
    for filter in filters :?> Array do
        let number = follow<uint16> [ "Identifier" ] filter

        if not (List.contains number readableFilters.Value) then
            let called = Text.excerpt (follow<string> [ "Name" ] filter)

            Input.fail (
                $"{name} is compressed by the HDF5 filter {number}"
                + (if called = "" then "" else $" ({called})")
                + ", which cannot be read. Load it and save it again with gzip, with lzf or uncompressed."
            )

/// A chunk's mask has a bit for each filter that the writer left out, as h5py does where lzf gains nothing. The library
/// takes each bit for the next filter's, so such a chunk goes through its filters here, with the mask shifted.
let private expandMasked (filters: obj) (decoder: obj) (index: uint64) : Memory<byte> option =
    if follow<bool> [ "_readingChunkIndexAddressIsUndefined" ] decoder then
        None
    else
        let chunk = call decoder "GetReadChunkInfo" index

        match follow<uint32> [ "FilterMask" ] chunk with
        | 0u -> None
        | mask ->
            let driver = follow<obj> [ "ReadContext"; "Driver" ] decoder
            let storedBytes = follow<uint64> [ "Size" ] chunk
            let bytes = int (follow<uint64> [ "ChunkByteSize" ] decoder)

            if storedBytes > uint64 (follow<int64> [ "Length" ] driver) then
                Binary.damaged "a chunk is larger than the file"

            call driver "SeekRelativeToBaseAddress" (int64 (follow<uint64> [ "Address" ] chunk))
            |> ignore

            let stored = Memory(call driver "ReadBytes" (int storedBytes) :?> byte array)

            let pipeline =
                typeof<H5Filter>.GetMethod("ExecutePipeline", BindingFlags.Static ||| BindingFlags.NonPublic)

            Some(
                pipeline.Invoke(null, [| filters; mask <<< 1; H5FilterFlags.Decompress; bytes; stored |])
                :?> Memory<byte>
            )

/// The library walks an array row by row, and with its small cache would expand each chunk once for every row in it.
type private EveryChunk(filters: obj option) =
    let chunks = Dictionary<uint64, Memory<byte>>()

    let load (index: uint64) (expand: Func<Memory<byte>>) : Memory<byte> =
        match filters with
        | None -> expand.Invoke()
        | Some filters ->
            // A chunk that has only a checksum is left in a pooled buffer, which the next chunk overwrites.
            expandMasked filters (follow<obj> [ "<>4__this" ] expand.Target) index
            |> Option.defaultWith (fun () -> Memory(expand.Invoke().ToArray()))

    interface IReadingChunkCache with
        member _.GetChunk(index: uint64, expand: Func<Memory<byte>>) : Memory<byte> =
            if not (chunks.ContainsKey index) then
                chunks[index] <- load index expand

            chunks[index]

let readBytes (name: string) (dataset: NativeDataset) : byte array =
    let filters = filtersOf dataset
    Option.iter (checkFilters name) filters

    match misreading dataset with
    | None -> dataset.Read<byte array>(H5DatasetAccess(ChunkCache = EveryChunk filters))
    | Some cause ->
        Input.fail (
            $"{name} is in the format of HDF5 1.10 and {cause}, which cannot be read reliably. "
            + "Load it and save it again from MATLAB, or from h5py without libver and maxshape."
        )
