/// Works round what PureHDF 2.2 keeps to itself or gets wrong.
module internal MfRisFunctional.Hdf5Internals

open System
open System.Reflection
open PureHDF
open PureHDF.Selections
open PureHDF.VOL.Native

let private inside (owner: obj) (name: string) : obj option =
    let flags = BindingFlags.Instance ||| BindingFlags.Public ||| BindingFlags.NonPublic

    owner.GetType().GetMember(name, flags)
    |> Array.tryPick (function
        | :? FieldInfo as field -> Option.ofObj (field.GetValue owner)
        | :? PropertyInfo as property -> Option.ofObj (property.GetValue owner)
        | _ -> None)

let private tryFollow (names: string list) (owner: obj) : obj option =
    names |> List.fold (fun found name -> found |> Option.bind (fun owner -> inside owner name)) (Some owner)

let private follow<'T> (names: string list) (owner: obj) : 'T =
    match tryFollow names owner with
    | Some(:? 'T as value) -> value
    | _ -> raise (MissingMemberException(owner.GetType().Name, String.concat "." names))

/// The library parses the byte order, but neither applies it nor makes it public.
let rec isBigEndian (kind: IH5DataType) : bool =
    if kind.Class = H5DataTypeClass.Compound then
        isBigEndian kind.Compound.Members[0].Type
    else
        tryFollow [ "_dataType"; "BitField"; "ByteOrder" ] kind |> Option.exists (fun order -> string order = "BigEndian")

/// The number by which references point to an object.
let address (item: IH5Object) : uint64 = follow [ "Reference"; "Value" ] item

/// HDF5 1.10's chunk indexes number the chunks within the dataset's maximum shape, and the library within its present
/// shape. So the dataset is made to look as large as it may become, and only its present part is selected.
let private readWithinMaximum (access: H5DatasetAccess) (dataset: NativeDataset) : byte array =
    let shape, maximum = dataset.Space.Dimensions, dataset.Space.MaxDimensions
    let seen = follow<uint64 array> [ "InternalDataspace"; "Dimensions" ] dataset
    let present = HyperslabSelection(shape.Length, Array.zeroCreate shape.Length, shape)

    try
        Array.blit maximum 1 seen 1 (shape.Length - 1)
        dataset.Read<byte array>(access, fileSelection = present)
    finally
        shape.CopyTo(seen, 0)

let readBytes (name: string) (access: H5DatasetAccess) (dataset: NativeDataset) : byte array =
    let index =
        tryFollow [ "InternalDataLayout"; "Properties"; "IndexingInformation" ] dataset
        |> Option.map _.GetType().Name

    let numbersChunks =
        index |> Option.exists (fun kind -> List.exists (fun (part: string) -> kind.Contains part) [ "Array"; "Implicit" ])

    if not numbersChunks || dataset.Space.MaxDimensions[1..] = dataset.Space.Dimensions[1..] then
        dataset.Read<byte array> access
    elif Array.contains UInt64.MaxValue dataset.Space.MaxDimensions[1..] then
        Input.fail (
            $"{name} is a resizable dataset whose unlimited axis is not its first in HDF5, which cannot be read. "
            + "Save it again from MATLAB, or in h5py without maxshape."
        )
    else
        readWithinMaximum access dataset
