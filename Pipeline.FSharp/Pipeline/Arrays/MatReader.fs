/// MATLAB's level 5 files, which `save -v6` and `save -v7` write. Only the variables that are asked for are expanded.
module internal MfRisFunctional.MatReader

open System
open System.Buffers.Binary
open System.IO
open System.IO.Compression
open System.Numerics
open System.Text

let headerBytes = 128
let private matrixElement = 14u
let private compressedElement = 15u
let private utf8Element = 16u
let private opaqueClass = 17
let private complexFlag = 0x800

let private damaged (cause: string) : 'T = raise (InvalidDataException cause)

let private storageOf (element: uint32) : Storage =
    match element with
    | 1u -> Signed 1
    | 2u -> Unsigned 1
    | 3u -> Signed 2
    | 4u
    | 17u -> Unsigned 2
    | 5u -> Signed 4
    | 6u
    | 18u -> Unsigned 4
    | 7u -> Floating 4
    | 9u -> Floating 8
    | 12u -> Signed 8
    | 13u -> Unsigned 8
    | _ -> damaged $"numbers are stored as the unknown type {element}"

let private classNames: string array =
    "unknown cell struct object char sparse double single int8 uint8 int16 uint16 int32 uint32 int64 uint64 function"
        .Split ' '

/// A stream of tagged elements in one byte order.
type private Elements(stream: Stream, bigEndian: bool) =
    let bytes (count: int) : byte array =
        let buffer = Array.zeroCreate count
        stream.ReadExactly(buffer, 0, count)
        buffer

    member _.Word() : uint32 =
        if bigEndian then
            BinaryPrimitives.ReadUInt32BigEndian(bytes 4)
        else
            BinaryPrimitives.ReadUInt32LittleEndian(bytes 4)

    /// Hands the next element's type and length to the reader, then skips its padding.
    member this.Next(reader: uint32 -> int64 -> 'T) : 'T =
        let first = this.Word()

        // A small element packs its length into the upper half of its type.
        let element, length, unit =
            if first >>> 16 = 0u then first, int64 (this.Word()), 8L else first &&& 0xFFFFu, int64 (first >>> 16), 4L

        let result = reader element length
        let padding = int ((unit - length % unit) % unit)
        stream.ReadAtLeast(Span(Array.zeroCreate padding), padding, false) |> ignore
        result

    member this.Integers() : int64 list =
        this.Next(fun _ length ->
            if length % 4L <> 0L || length > 4L * int64 Limits.arrayAxes then
                damaged "a variable's header has an impossible length"

            List.init (int length / 4) (fun _ -> int64 (int (this.Word()))))

    member this.Name() : string =
        this.Next(fun _ length ->
            if length > 4096L then damaged "a variable's name is too long" else Encoding.UTF8.GetString(bytes (int length)))

    member this.Numbers(count: int, receive: int -> float -> unit) : unit =
        this.Next(fun element length ->
            if element = utf8Element && length <= 4L * int64 count then
                Encoding.UTF8.GetString(bytes (int length))
                |> Seq.truncate count
                |> Seq.iteri (fun index letter -> receive index (float letter))
            elif length = int64 count * int64 (NumericArray.width (storageOf element)) then
                NumericArray.readNumbers (storageOf element) bigEndian count stream receive
            else
                damaged "a variable's data do not fit its shape")

let private readHeader (elements: Elements) : Variable * bool =
    let flags = elements.Integers() |> List.tryHead |> Option.defaultValue 0L |> int
    let code, isComplex = flags &&& 0xFF, flags &&& complexFlag <> 0
    let shape = if code = opaqueClass then [ 1L; 1L ] else elements.Integers()
    let name = Array.tryItem code classNames |> Option.defaultValue "object"

    { Name = Text.excerpt (elements.Name())
      Shape = shape
      Class = (if isComplex then "complex " + name else name)
      IsNumeric = code >= 6 && code <= 15 },
    isComplex

let private readData (elements: Elements) : NumericArray =
    let variable, isComplex = readHeader elements
    let axes = NumericArray.checkedAxes variable
    let entries = Array.zeroCreate<Complex> (NumericArray.size axes)
    elements.Numbers(entries.Length, fun index value -> entries[index] <- Complex(value, 0.0))

    if isComplex then
        elements.Numbers(entries.Length, fun index value -> entries[index] <- Complex(entries[index].Real, value))

    { Axes = axes; Entries = entries }

/// Reads from the variable at an offset, and says where the next one starts.
let private visit (file: Stream) (bigEndian: bool) (toEnd: bool) (reader: Elements -> 'T) (offset: int64) : 'T * int64 =
    file.Position <- offset
    let outer = Elements(file, bigEndian)
    let element = outer.Word()
    let next = offset + 8L + int64 (outer.Word())

    if next > file.Length then
        raise (EndOfStreamException())
    elif element = matrixElement then
        reader outer, next
    elif element = compressedElement then
        use expanded = new ZLibStream(file, CompressionMode.Decompress, true)
        let inner = Elements(expanded, bigEndian)

        if inner.Word() <> matrixElement then
            damaged "a compressed part holds no variable"

        inner.Word() |> ignore
        let result = reader inner

        // The checksum follows the data, and is verified only once it is read.
        if toEnd then
            expanded.ReadAtLeast(Span(Array.zeroCreate 64), 64, false) |> ignore

        result, next
    else
        damaged $"byte {offset} does not start a variable"

let openSource (bigEndian: bool) (file: Stream) : ArraySource =
    let rec scan (offset: int64) (count: int) (found: (Variable * int64) list) =
        if offset >= file.Length then
            found
        elif count >= Limits.variables then
            Input.fail $"it holds more than the limit of {Text.count Limits.variables} variables."
        else
            let (variable, _), next = visit file bigEndian false readHeader offset
            scan next (count + 1) (if variable.Name = "" then found else (variable, offset) :: found)

    // `save -append` can repeat a name; the last one counts, as in MATLAB.
    let found = scan headerBytes 0 [] |> List.distinctBy (fun (variable, _) -> variable.Name) |> List.rev

    { Format = "MATLAB v5 to v7"
      Variables = List.map fst found
      Read = fun wanted -> found |> List.find (fst >> (=) wanted) |> snd |> visit file bigEndian true readData |> fst }
