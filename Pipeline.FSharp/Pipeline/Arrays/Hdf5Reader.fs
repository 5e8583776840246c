/// MATLAB's v7.3 files: HDF5 with a dataset for each array, whose axes are listed in reverse.
module internal MfRisFunctional.Hdf5Reader

open System
open System.IO
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open PureHDF
open PureHDF.VOL.Native

/// A damaged file can send the library round a cycle of its own pointers. Reading is where that can be stopped.
type private BoundedStream(file: Stream) =
    inherit Stream()
    let mutable budget = 50_000_000L + 16L * file.Length

    override _.CanRead: bool = true
    override _.CanSeek: bool = true
    override _.CanWrite: bool = false
    override _.Length: int64 = file.Length

    override _.Position
        with get (): int64 = file.Position
        and set (position: int64) = file.Position <- position

    override _.Seek(offset: int64, origin: SeekOrigin) : int64 = file.Seek(offset, origin)
    override _.Flush() : unit = ()
    override _.SetLength(_: int64) : unit = raise (NotSupportedException())
    override _.Write(_: byte array, _: int, _: int) : unit = raise (NotSupportedException())

    override _.Read(buffer: byte array, offset: int, count: int) : int =
        RuntimeHelpers.EnsureSufficientExecutionStack()
        let read = file.Read(buffer, offset, count)
        budget <- budget - int64 read - 8L

        if budget < 0L then
            Binary.damaged "its parts refer to each other in a circle"
        elif read = 0 && count > 0 then
            raise (EndOfStreamException())
        else
            read

/// The library reports a damaged file by whichever exception it runs into.
let private guard (action: unit -> 'T) : 'T =
    try
        action ()
    with error when not (error :? InputException || error :? IOException || error :? InvalidDataException) ->
        Binary.damaged ("HDF5: " + Text.excerpt (error.GetBaseException().Message))

let private storageOf (kind: IH5DataType) : Storage option =
    match kind.Class, kind.Size with
    | H5DataTypeClass.FloatingPoint, (4 | 8) -> Some(Floating kind.Size)
    | H5DataTypeClass.FixedPoint, (1 | 2 | 4 | 8) ->
        Some(
            if kind.FixedPoint.IsSigned then
                Signed kind.Size
            else
                Unsigned kind.Size
        )
    | _ -> None

/// How one real number is stored, and whether entries are pairs of them.
let private layout (kind: IH5DataType) : (Storage * bool) option =
    if kind.Class <> H5DataTypeClass.Compound then
        storageOf kind |> Option.map (fun storage -> storage, false)
    else
        match kind.Compound.Members |> Array.sortBy _.Offset with
        | [| real; imaginary |] when
            real.Name.StartsWith 'r'
            && storageOf real.Type = storageOf imaginary.Type
            && kind.Size = 2 * real.Type.Size
            ->
            storageOf real.Type |> Option.map (fun storage -> storage, true)
        | _ -> None

let private className (item: IH5Object) : string option =
    if item.AttributeExists "MATLAB_class" then
        Some(Text.excerpt (item.Attribute("MATLAB_class").Read<string>().TrimEnd '\000'))
    else
        None

let private holdsReferences (dataset: NativeDataset) : bool =
    dataset.Type.Class = H5DataTypeClass.Reference

let private read (dataset: NativeDataset) (variable: Variable) () : NumericArray =
    guard (fun () ->
        let axes = NumericArray.checkedAxes variable

        if dataset.Layout.Class = H5DataLayoutClass.Chunked then
            NumericArray.checkedAxes
                { variable with
                    Shape = [ for length in dataset.Layout.Chunks -> int64 length ]
                }
            |> ignore

        match layout dataset.Type with
        | None -> Binary.damaged $"{variable.Name} holds no numbers"
        | Some _ when NumericArray.size axes = 0 -> { Axes = axes; Entries = [||] }
        | Some(storage, isComplex) ->
            use bytes = new MemoryStream(Hdf5Internals.readBytes variable.Name dataset)

            NumericArray.readInterleaved storage (Hdf5Internals.isBigEndian dataset.Type) isComplex axes id bytes)

let private describe (item: IH5Object) : Entry =
    let other (kind: string) =
        {
            Name = Text.excerpt item.Name
            Shape = [ 1L; 1L ]
            Class = kind
            IsNumeric = false
        }

    match item with
    | :? NativeDataset as dataset ->
        let stored = layout dataset.Type

        // A field of a struct array is a dataset of references, as a cell is, but has no class.
        let name =
            defaultArg (className item) (if holdsReferences dataset then "cell" else "numeric")

        // An empty array's dataset holds its shape in place of data.
        let shape =
            if item.AttributeExists "MATLAB_empty" then
                [ 0L; 0L ]
            else
                dataset.Space.Dimensions |> Seq.map int64 |> Seq.rev |> List.ofSeq

        let variable =
            { other (if Option.exists snd stored then "complex " + name else name) with
                Shape = shape
                IsNumeric =
                    stored.IsSome
                    && name <> Variable.textClass
                    && not (item.AttributeExists "MATLAB_object_decode")
            }

        variable, read dataset variable
    | _ ->
        let kind =
            if item :? IH5UnresolvedLink then "link"
            elif item.AttributeExists "MATLAB_sparse" then "sparse"
            else defaultArg (className item) "struct"

        other kind, (fun () -> Binary.damaged "a variable holds no numbers")

/// Walks through the cells and structs of one file.
type private Containers(root: NativeFile) =
    // The library searches the whole file for each reference, which a cell for each draw cannot afford.
    let referenced =
        lazy
            (dict
                [
                    if root.LinkExists "#refs#" then
                        for item in root.Group("#refs#").Children() -> Hdf5Internals.address item, item
                ])

    // References can lead in a circle, which multiplies the items at each level.
    let mutable visitsLeft = 8 * Limits.draws

    let items (name: string) (cell: NativeDataset) : IH5Object seq =
        Hdf5Internals.readBytes name cell
        |> Seq.chunkBySize sizeof<uint64>
        |> Seq.map (fun bytes ->
            match referenced.Value.TryGetValue(BitConverter.ToUInt64(bytes, 0)) with
            | true, item -> item
            | _ -> root.Get(MemoryMarshal.Read<NativeObjectReference1>(ReadOnlySpan bytes)))

    member this.Members(depth: int, item: IH5Object) : Nested.Members =
        let variable, _ = describe item
        visitsLeft <- visitsLeft - 1

        match item with
        | _ when visitsLeft < 0 -> Binary.damaged "its parts refer to each other in a circle"
        | _ when depth >= Nested.deepest || not (Nested.isSearchable variable) -> [ [], variable ]
        | :? NativeDataset as cell when holdsReferences cell ->
            Nested.ofCell
                variable
                (items variable.Name cell
                 |> Seq.map (fun inner -> this.Members(depth + 1, inner)))
        | :? IH5Group as group when variable.Class = "struct" ->
            Nested.ofStruct
                variable
                [
                    [
                        for field in group.Children() -> Text.excerpt field.Name, this.Members(depth + 1, field)
                    ]
                ]
        | _ -> [ [], variable ]

    /// Hands over the arrays that the fields lead to, in the order in which they are stored.
    member this.Collect(fields: string list, receive: NumericArray -> unit, item: IH5Object) : unit =
        match item, fields with
        | :? NativeDataset as cell, _ when holdsReferences cell ->
            for inner in items cell.Name cell do
                this.Collect(fields, receive, inner)
        | :? IH5Group as group, field :: deeper -> this.Collect(deeper, receive, group.Get field)
        | _ -> receive (snd (describe item) ())

let openSource (file: Stream) : ArraySource =
    guard (fun () ->
        file.Position <- 0L
        let root = H5File.Open(new BoundedStream(file), true)
        let containers = Containers root

        // MATLAB keeps the contents of cells and objects under names that start with #.
        let items =
            root.Children()
            |> Seq.filter (fun item -> not (item.Name.StartsWith '#'))
            |> List.ofSeq

        let withInside (item: IH5Object) =
            let variable, read = describe item

            let collect (fields: string list) (receive: NumericArray -> unit) =
                guard (fun () -> containers.Collect(fields, receive, item))

            let inside () =
                if variable.IsNumeric then
                    []
                else
                    guard (fun () -> containers.Members(0, item)) |> Nested.named variable collect

            (variable, read), inside

        Variable.checkCount items.Length
        ArraySource.createNested "MATLAB v7.3" (List.map withInside items))
