/// MATLAB's level 5 files, which `save -v6` and `save -v7` write. Only the variables that are asked for are expanded.
module internal MfRisFunctional.MatReader

open System
open System.Buffers.Binary
open System.IO
open System.IO.Compression
open System.Numerics
open System.Text

let headerBytes = 128

let private classNames: string array =
    "unknown cell struct object char sparse double single int8 uint8 int16 uint16 int32 uint32 int64 uint64 function"
        .Split
        ' '

/// A stream of tagged elements in one byte order.
type private Elements(stream: Stream, bigEndian: bool) =
    let bytes = Binary.bytes stream

    member _.Word() : uint32 =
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

        let result = reader (int element) length
        let padding = int ((unit - length % unit) % unit)
        stream.ReadAtLeast(Span(Array.zeroCreate padding), padding, false) |> ignore
        result

    member this.Integers() : int64 list =
        this.Next(fun _ length ->
            if length % 4L <> 0L || length > 4L * int64 Limits.arrayAxes then
                Binary.damaged "a variable's header has an impossible length"

            List.init (int length / 4) (fun _ -> int64 (int (this.Word()))))

    member this.Name() : string =
        this.Next(fun _ length ->
            if length > 4096L then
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

let private readData (elements: Elements) : NumericArray =
    let variable, isComplex = readHeader elements
    let axes = NumericArray.checkedAxes variable
    let count = NumericArray.size axes

    // Memory is taken only once the data's length has been found to fit the shape.
    let storage = lazy (Array.zeroCreate<Complex> count)
    elements.Numbers(count, (fun index value -> storage.Value[index] <- Complex(value, 0.0)))
    let entries = storage.Value

    if isComplex then
        elements.Numbers(count, (fun index value -> entries[index] <- Complex(entries[index].Real, value)))

    { Axes = axes; Entries = entries }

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
    let rec scan (offset: int64) (count: int) (found: (Variable * (unit -> NumericArray)) list) =
        Variable.checkCount count

        if offset >= file.Length then
            List.rev found
        else
            let (variable, _), next = visit file bigEndian false readHeader offset

            let read () =
                fst (visit file bigEndian true readData offset)

            // The variable without a name holds the contents of objects.
            scan
                next
                (count + 1)
                (if variable.Name = "" then
                     found
                 else
                     (variable, read) :: found)

    ArraySource.create "MATLAB v5 to v7" (scan headerBytes 0 [])
