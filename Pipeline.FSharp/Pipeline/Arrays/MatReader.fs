/// MATLAB's level 5 files, which `save -v6` and `save -v7` write. Only the variables that are asked for are expanded.
module internal MfRisFunctional.MatReader

open System
open System.Buffers.Binary
open System.IO
open System.IO.Compression
open System.Numerics
open System.Text

let headerBytes = 128
let private longestName = 4096L

let private classNames: string array =
    "unknown cell struct object char sparse double single int8 uint8 int16 uint16 int32 uint32 int64 uint64 function"
        .Split
        ' '

/// A stream of tagged elements in one byte order.
type private Elements(stream: Stream, bigEndian: bool) =
    let bytes = Binary.bytes stream
    let passedOver = lazy (Array.zeroCreate<byte> 65536)

    // An expanding stream knows no position.
    let mutable position = 0L

    member _.Word() : uint32 =
        position <- position + 4L

        if bigEndian then
            BinaryPrimitives.ReadUInt32BigEndian(bytes 4)
        else
            BinaryPrimitives.ReadUInt32LittleEndian(bytes 4)

    /// Hands the next element's type and length to the reader, then skips its padding.
    member this.Next(reader: int -> int64 -> 'T) : 'T =
        let first = this.Word()

        // A small element packs its length into the upper half of its type.
        let element, length, unit =
            if first >>> 16 = 0u then
                first, int64 (this.Word()), 8L
            else
                first &&& 0xFFFFu, int64 (first >>> 16), 4L

        let start = position
        let result = reader (int element) length
        let padding = int ((unit - length % unit) % unit)
        stream.ReadAtLeast(Span(Array.zeroCreate padding), padding, false) |> ignore
        position <- start + length + int64 padding
        result

    /// Hands an item of a cell or struct to the reader, and passes over what that leaves. An empty item gives None.
    member this.Item(reader: unit -> 'T) : 'T option =
        if int (this.Word()) <> MatTag.Matrix then
            Binary.damaged "a cell or struct holds something other than arrays"

        let length = int64 (this.Word())
        let finish = position + length
        let result = if length = 0L then None else Some(reader ())

        while position < finish do
            let count = int (min (finish - position) passedOver.Value.LongLength)
            stream.ReadExactly(passedOver.Value, 0, count)
            position <- position + int64 count

        result

    member this.FieldNames() : string list =
        let width = this.Integers() |> List.tryHead |> Option.defaultValue 0L

        this.Next(fun _ length ->
            if
                length > 0L
                && (width <= 0L || width > longestName || length > width * int64 Limits.variables)
            then
                Binary.damaged "a struct's field names have an impossible length"

            [
                for name in Array.chunkBySize (int (max 1L width)) (bytes (int length)) ->
                    Text.excerpt (Encoding.UTF8.GetString(Array.takeWhile ((<>) 0uy) name))
            ])

    member this.Integers() : int64 list =
        this.Next(fun _ length ->
            if length % 4L <> 0L || length > 4L * int64 Limits.arrayAxes then
                Binary.damaged "a variable's header has an impossible length"

            List.init (int length / 4) (fun _ -> int64 (int (this.Word()))))

    member this.Name() : string =
        this.Next(fun _ length ->
            if length > longestName then
                Binary.damaged "a variable's name is too long"
            else
                Encoding.UTF8.GetString(bytes (int length)))

    member this.Numbers(count: int, receive: int -> float -> unit) : unit =
        this.Next(fun element length ->
            if element = MatTag.Utf8 && length <= 4L * int64 count then
                Encoding.UTF8.GetString(bytes (int length))
                |> Seq.truncate count
                |> Seq.iteri (fun index letter -> receive index (float letter))
            elif length = int64 count * int64 (NumericArray.width (MatTag.storageOf element)) then
                NumericArray.readNumbers (MatTag.storageOf element) bigEndian count stream receive
            else
                Binary.damaged "a variable's data do not fit its shape")

let private readHeader (elements: Elements) : Variable * bool =
    let flags = elements.Integers() |> List.tryHead |> Option.defaultValue 0L |> int
    let code, isComplex = flags &&& 0xFF, flags &&& MatTag.ComplexFlag <> 0

    let shape =
        if code = MatTag.OpaqueClass then
            [ 1L; 1L ]
        else
            elements.Integers()

    let name =
        if flags &&& MatTag.LogicalFlag <> 0 then
            "logical"
        else
            defaultArg (Array.tryItem code classNames) "object"

    {
        Name = Text.excerpt (elements.Name())
        Shape = shape
        Class = (if isComplex then "complex " + name else name)
        IsNumeric = code >= MatTag.DoubleClass && code <= MatTag.UInt64Class
    },
    isComplex

let private readData (elements: Elements) (variable: Variable, isComplex: bool) : NumericArray =
    let axes = NumericArray.checkedAxes variable
    let count = NumericArray.size axes

    // Memory is taken only once the data's length has been found to fit the shape.
    let storage = lazy (Array.zeroCreate<Complex> count)
    elements.Numbers(count, (fun index value -> storage.Value[index] <- Complex(value, 0.0)))
    let entries = storage.Value

    if isComplex then
        elements.Numbers(count, (fun index value -> entries[index] <- Complex(entries[index].Real, value)))

    { Axes = axes; Entries = entries }

let private itemCount (container: Variable) : int = int (List.fold (*) 1L container.Shape)

let private emptyItem: Nested.Members =
    [
        [],
        {
            Name = ""
            Shape = [ 0L; 0L ]
            Class = "double"
            IsNumeric = true
        }
    ]

let rec private members (depth: int) (elements: Elements) : Nested.Members =
    let variable, _ = readHeader elements

    let item () =
        elements.Item(fun () -> members (depth + 1) elements)
        |> Option.defaultValue emptyItem

    match variable.Class with
    | _ when depth >= Nested.deepest || not (Nested.isSearchable variable) -> [ [], variable ]
    | "cell" -> Nested.ofCell variable (Seq.init (itemCount variable) (fun _ -> item ()))
    | "struct" ->
        match elements.FieldNames() with
        | [] -> [ [], variable ]
        | names ->
            Nested.ofStruct variable (Seq.init (itemCount variable) (fun _ -> [ for name in names -> name, item () ]))
    | _ -> [ [], variable ]

/// Hands over the arrays that the fields lead to, in the order in which they are stored.
let rec private collect (fields: string list) (receive: NumericArray -> unit) (elements: Elements) : unit =
    let variable, isComplex = readHeader elements

    match variable.Class, fields with
    | "cell", _ ->
        for _ in 1 .. itemCount variable do
            elements.Item(fun () -> collect fields receive elements) |> ignore
    | "struct", field :: deeper ->
        let names = elements.FieldNames()
        let wanted = List.findIndex ((=) field) names

        for _ in 1 .. itemCount variable do
            for index in 0 .. names.Length - 1 do
                elements.Item(fun () ->
                    if index = wanted then
                        collect deeper receive elements)
                |> ignore
    | _ -> receive (readData elements (variable, isComplex))

/// Reads from the variable at an offset, and says where the next one starts.
let private visit (file: Stream) (bigEndian: bool) (toEnd: bool) (reader: Elements -> 'T) (offset: int64) : 'T * int64 =
    file.Position <- offset
    let outer = Elements(file, bigEndian)
    let element = int (outer.Word())
    let next = offset + 8L + int64 (outer.Word())

    if next > file.Length then
        raise (EndOfStreamException())
    elif element = MatTag.Matrix then
        reader outer, next
    elif element = MatTag.Compressed then
        use expanded = new ZLibStream(file, CompressionMode.Decompress, true)
        let inner = Elements(expanded, bigEndian)

        if int (inner.Word()) <> MatTag.Matrix then
            Binary.damaged "a compressed part holds no variable"

        inner.Word() |> ignore
        let result = reader inner

        // The checksum follows the data, and is verified only once it is read.
        if toEnd then
            expanded.ReadAtLeast(Span(Array.zeroCreate 64), 64, false) |> ignore

        result, next
    else
        Binary.damaged $"byte {offset} does not start a variable"

let openSource (bigEndian: bool) (file: Stream) : ArraySource =
    let rec scan (offset: int64) (count: int) (found: (Entry * (unit -> Entry list)) list) =
        Variable.checkCount count

        if offset >= file.Length then
            List.rev found
        else
            let (variable, _), next = visit file bigEndian false readHeader offset

            let read () =
                fst (visit file bigEndian true (fun elements -> readData elements (readHeader elements)) offset)

            let inside () =
                if variable.Class = "cell" || variable.Class = "struct" then
                    fst (visit file bigEndian false (members 0) offset)
                    |> Nested.named variable (fun fields receive ->
                        fst (visit file bigEndian true (collect fields receive) offset))
                else
                    []

            // The variable without a name holds the contents of objects.
            scan
                next
                (count + 1)
                (if variable.Name = "" then
                     found
                 else
                     ((variable, read), inside) :: found)

    ArraySource.createNested "MATLAB v5 to v7" (scan headerBytes 0 [])
