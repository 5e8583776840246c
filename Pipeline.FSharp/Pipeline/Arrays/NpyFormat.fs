/// NumPy's format for one array: a Python dictionary as text, then the raw numbers.
module internal MfRisFunctional.NpyFormat

open System
open System.Buffers.Binary
open System.IO
open System.Numerics
open System.Text
open System.Text.RegularExpressions

let magic: string = "\u0093NUMPY"
let private longestHeader = 65_536

type private Header =
    {
        /// NumPy's letter for the kind of entry, such as 'f' or 'c'.
        Letter: char
        Size: int
        BigEndian: bool
        FortranOrder: bool
        Lengths: int64 list
    }

let private headerText (stream: Stream) : string =
    let start = Binary.bytes stream 8

    if Encoding.Latin1.GetString(start, 0, magic.Length) <> magic then
        Binary.damaged "an array does not start as NumPy's do"

    let length =
        match start[6] with
        | 1uy -> int (BinaryPrimitives.ReadUInt16LittleEndian(Binary.bytes stream 2))
        | 2uy
        | 3uy -> BinaryPrimitives.ReadInt32LittleEndian(Binary.bytes stream 4)
        | version -> Binary.damaged $"an array has the unknown version {version}"

    if length < 0 || length > longestHeader then
        Binary.damaged "an array's header has an impossible length"

    Encoding.Latin1.GetString(Binary.bytes stream length)

let private readHeader (stream: Stream) : Header =
    let text = headerText stream

    let entry (name: string) (pattern: string) =
        let found = Regex.Match(text, "['\"]" + name + "['\"]\\s*:\\s*" + pattern)

        if found.Success then
            found.Groups
        else
            Binary.damaged $"an array's header has no valid {name}"

    let length (digits: string) =
        match Int64.TryParse(digits.TrimEnd 'L') with
        | true, value -> value
        | _ -> Binary.damaged "an array's header has no valid shape"

    // A structured type is a list, and matches none of the groups.
    let kind = entry "descr" "(?:['\"]([<>|=]?)([a-zA-Z])([0-9]{0,8})|\\[)"
    let shape = (entry "shape" "\\(([^)]{0,999})\\)").[1].Value

    {
        Letter = (if kind[2].Success then kind[2].Value[0] else 'V')
        Size = (if kind[3].Length > 0 then int kind[3].Value else 0)
        BigEndian = kind[1].Value = ">"
        FortranOrder = (entry "fortran_order" "(True|False)").[1].Value = "True"
        Lengths =
            shape.Split(',', StringSplitOptions.TrimEntries ||| StringSplitOptions.RemoveEmptyEntries)
            |> Seq.map length
            |> List.ofSeq
    }

/// How one real number is stored, and the type's name.
let private layout (header: Header) : Storage option * string =
    let bits = string (8 * header.Size)

    match header.Letter, header.Size with
    | 'f', (2 | 4 | 8) -> Some(Floating header.Size), "float" + bits
    | 'c', (8 | 16) -> Some(Floating(header.Size / 2)), "complex" + bits
    | 'i', (1 | 2 | 4 | 8) -> Some(Signed header.Size), "int" + bits
    | 'u', (1 | 2 | 4 | 8) -> Some(Unsigned header.Size), "uint" + bits
    | 'b', 1 -> Some(Unsigned 1), "bool"
    | 'U', _ -> Some(Unsigned 4), Variable.textClass
    | 'S', _ -> Some(Unsigned 1), Variable.textClass
    | ('f' | 'c'), _ -> None, "extended precision"
    | 'O', _ -> None, "pickled object"
    | _ -> None, "record"

let private variableOf (name: string) (header: Header) : Variable =
    let storage, className = layout header

    {
        Name = Text.excerpt name
        Shape = header.Lengths
        Class = className
        IsNumeric = storage.IsSome && className <> Variable.textClass
    }

let describe (name: string) (stream: Stream) : Variable = variableOf name (readHeader stream)

/// Where an entry goes when the first index, not the last, runs fastest.
let private columnMajor (axes: int array) (index: int) : int =
    let mutable rest = index
    let mutable position = 0

    for axis in axes.Length - 1 .. -1 .. 0 do
        position <- position * axes[axis] + rest % axes[axis]
        rest <- rest / axes[axis]

    position

let read (name: string) (stream: Stream) : NumericArray =
    let header = readHeader stream
    let variable = variableOf name header

    let storage =
        fst (layout header)
        |> Option.defaultWith (fun () -> Binary.damaged "an array holds no numbers")

    let shape =
        if variable.IsNumeric then
            variable.Shape
        else
            int64 header.Size :: variable.Shape

    let axes = NumericArray.checkedAxes { variable with Shape = shape }

    let place =
        if header.FortranOrder then
            id
        else
            columnMajor (Array.ofList axes)

    NumericArray.readInterleaved storage header.BigEndian (header.Letter = 'c') axes place stream

let private writeHeader (writer: BinaryWriter) (kind: string) (axes: int list) : unit =
    let shape =
        axes |> List.map (fun length -> string length + ",") |> String.concat " "

    let text = $"{{'descr': '{kind}', 'fortran_order': True, 'shape': ({shape}), }}"

    // The data start at a multiple of 64 bytes, after the ten bytes before this text.
    let padded = text.PadRight((text.Length + 11 + 63) / 64 * 64 - 11) + "\n"
    writer.Write(Encoding.Latin1.GetBytes(magic + "\001\000"))
    writer.Write(uint16 padded.Length)
    writer.Write(Encoding.Latin1.GetBytes padded)

let write (stream: Stream) (stored: Stored) : unit =
    use writer = new BinaryWriter(new BufferedStream(stream))

    match stored with
    | ComplexArray array ->
        writeHeader writer "<c16" array.Axes

        for (entry: Complex) in array.Entries do
            writer.Write entry.Real
            writer.Write entry.Imaginary
    | RealArray array ->
        writeHeader writer "<f8" array.Axes
        array.Entries |> Array.iter (fun entry -> writer.Write entry.Real)
    | Characters text ->
        let codes = Encoding.UTF32.GetBytes(text.PadRight(1, '\000'))
        writeHeader writer ("<U" + string (codes.Length / 4)) []
        writer.Write codes
    | Texts texts ->
        let codes = [ for text in texts -> Encoding.UTF32.GetBytes text ]
        let width = codes |> List.map _.Length |> List.fold max 4
        writeHeader writer ("<U" + string (width / 4)) [ texts.Length ]

        for text in codes do
            writer.Write text
            writer.Write(Array.zeroCreate<byte>(width - text.Length))
