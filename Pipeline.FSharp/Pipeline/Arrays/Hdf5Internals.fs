/// Works round what PureHDF 2.2 keeps to itself or gets wrong.
module internal MfRisFunctional.Hdf5Internals

open System
open System.Reflection
open PureHDF
open PureHDF.VOL.Native

let private inside (owner: obj) (name: string) : obj option =
    let flags = BindingFlags.Instance ||| BindingFlags.Public ||| BindingFlags.NonPublic

    owner.GetType().GetMember(name, flags)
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
    | None
    | Some("SingleChunkIndexingInformation" | "BTree2IndexingInformation") -> None
    | Some "ImplicitIndexingInformation" -> check infinity dataset.Space.Dimensions
    | Some "FixedArrayIndexingInformation" -> check mostFixedChunks dataset.Space.MaxDimensions
    | Some "ExtensibleArrayIndexingInformation" -> check mostExtensibleChunks dataset.Space.Dimensions
    | Some _ -> Some "has an unknown index of chunks"

let readBytes (name: string) (access: H5DatasetAccess) (dataset: NativeDataset) : byte array =
    match misreading dataset with
    | None -> dataset.Read<byte array> access
    | Some cause ->
        Input.fail (
            $"{name} is in the format of HDF5 1.10 and {cause}, which cannot be read reliably. "
            + "Load it and save it again from MATLAB, or from h5py without libver and maxshape."
        )
