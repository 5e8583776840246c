namespace MfRisFunctional

open System
open System.Buffers.Binary
open System.Collections.Generic
open System.IO
open System.Numerics
open System.Text
open MfRisFunctional.Beamforming

/// What a file says of a variable, without reading its data.
type internal Variable =
    {
        Name: string
        Shape: int64 list
        /// Such as "complex double" or "cell".
        Class: string
        IsNumeric: bool
    }

/// A complex array in MATLAB's order: the first index runs fastest.
[<NoEquality; NoComparison>]
type internal NumericArray =
    {
        Axes: int list
        Entries: Complex array
    }

/// What is written to a file under one name.
[<NoEquality; NoComparison>]
type internal Stored =
    | ComplexArray of NumericArray
    | RealArray of NumericArray
    | Characters of string
    /// A cell of texts in MATLAB, and an array of them in NumPy.
    | Texts of string list

/// A variable, and what reads it.
type internal Entry = Variable * (unit -> NumericArray)

/// An open file of named arrays.
[<NoEquality; NoComparison>]
type internal ArraySource =
    {
        Format: string
        Variables: Variable list
        /// The fields of a struct, and a cell's items as one array. They are looked for only when asked for.
        Inside: Variable -> Variable list
        /// Reads a numeric variable, or a text's character codes.
        Read: Variable -> NumericArray
    }

/// How a file stores one number.
type internal Storage =
    | Signed of bytes: int
    | Unsigned of bytes: int
    | Floating of bytes: int

module internal Binary =
    let damaged (cause: string) : 'T = raise (InvalidDataException cause)

    let bytes (stream: Stream) (count: int) : byte array =
        let buffer = Array.zeroCreate count
        stream.ReadExactly(buffer, 0, count)
        buffer

module internal Variable =
    let textClass = "char"

    /// Follows a cell's name, in the name of the array that its items make.
    let allItems = "{:}"

    /// The name by which a scenario asks for the variable.
    let plainName (variable: Variable) : string = variable.Name.Replace(allItems, "")

    let isComplex (variable: Variable) : bool =
        variable.IsNumeric
        && variable.Class.StartsWith("complex", StringComparison.Ordinal)

    let checkCount (count: int) : unit =
        if count > Limits.variables then
            Input.fail $"it holds more than the limit of {Text.count Limits.variables} variables."

module internal ArraySource =
    /// Of variables with one name the last counts, as after MATLAB's `save -append`.
    let createNested (format: string) (found: (Entry * (unit -> Entry list)) list) : ArraySource =
        let latest =
            found
            |> List.rev
            |> List.distinctBy (fun ((variable, _), _) -> variable.Name)
            |> List.rev

        let readers = Dictionary<string, unit -> NumericArray>()

        let register (variable: Variable, read: unit -> NumericArray) =
            readers.TryAdd(variable.Name, read) |> ignore
            variable

        let inside =
            dict
                [
                    for (variable, _), expand in latest -> variable.Name, lazy (List.map register (expand ()))
                ]

        {
            Format = format
            Variables = List.map (fst >> register) latest
            Inside =
                fun container ->
                    if inside.ContainsKey container.Name then
                        inside[container.Name].Value
                    else
                        []
            Read = fun wanted -> readers[wanted.Name]()
        }

    let create (format: string) (found: Entry list) : ArraySource =
        createNested format [ for entry in found -> entry, (fun () -> []) ]

module internal NumericArray =
    let shapeText (shape: 'T list) : string =
        if shape.IsEmpty then
            "a scalar"
        else
            String.Join("×", shape)

    /// Refuses a variable past the limit, before any memory is taken for it.
    let checkedAxes (variable: Variable) : int list =
        let entries =
            variable.Shape
            |> List.fold (fun product length -> product * float (max 1L length)) 1.0

        if List.exists (fun length -> length < 0L) variable.Shape then
            Binary.damaged "an array has a negative size"
        elif entries > float Limits.arrayEntries then
            Input.fail (
                $"{variable.Name} is {shapeText variable.Shape}, above the limit of {Text.count Limits.arrayEntries} "
                + "entries for one array. Split its draws over several files."
            )

        List.map int variable.Shape

    let size (axes: int list) : int = List.fold (*) 1 axes

    let width (storage: Storage) : int =
        match storage with
        | Signed bytes
        | Unsigned bytes
        | Floating bytes -> bytes

    let private decode (storage: Storage) (bytes: ReadOnlySpan<byte>) : float =
        match storage with
        | Floating 8 -> BinaryPrimitives.ReadDoubleLittleEndian bytes
        | Floating 4 -> float (BinaryPrimitives.ReadSingleLittleEndian bytes)
        | Floating _ -> Half.op_Explicit (BinaryPrimitives.ReadHalfLittleEndian bytes)
        | Signed _ -> float (BigInteger bytes)
        | Unsigned _ -> float (BigInteger(bytes, true))

    /// Hands each of the stream's next numbers, with its index, to the receiver.
    let readNumbers
        (storage: Storage)
        (bigEndian: bool)
        (count: int)
        (stream: Stream)
        (receive: int -> float -> unit)
        : unit =
        let bytes = width storage
        let batch = 8192
        let buffer = Array.zeroCreate (bytes * min batch count)

        for first in 0..batch .. count - 1 do
            let length = min batch (count - first)
            stream.ReadExactly(buffer, 0, length * bytes)

            for index in 0 .. length - 1 do
                if bigEndian then
                    Array.Reverse(buffer, index * bytes, bytes)

                receive (first + index) (decode storage (ReadOnlySpan(buffer, index * bytes, bytes)))

    /// Reads entries whose imaginary parts, if any, each follow their real part. `place` says where each entry goes.
    let readInterleaved
        (storage: Storage)
        (bigEndian: bool)
        (isComplex: bool)
        (axes: int list)
        (place: int -> int)
        (stream: Stream)
        : NumericArray =
        let entries = Array.zeroCreate<Complex>(size axes)
        let parts = if isComplex then 2 else 1

        readNumbers storage bigEndian (parts * entries.Length) stream (fun index value ->
            let position = place (index / parts)

            entries[position] <-
                if index % parts = 0 then
                    Complex(value, 0.0)
                else
                    Complex(entries[position].Real, value))

        { Axes = axes; Entries = entries }

    /// One matrix for each index of a third axis. A lone matrix gets no such axis.
    let ofPages (count: int) (page: int -> ComplexMatrix) : NumericArray =
        let first = page 0
        let rows, columns = first.Rows, first.Columns
        let entries = Array.zeroCreate (rows * columns * count)

        for index in 0 .. count - 1 do
            let matrix = page index

            for position in 0 .. rows * columns - 1 do
                entries[index * rows * columns + position] <- matrix[position % rows, position / rows]

        {
            Axes = [ rows; columns ] @ (if count = 1 then [] else [ count ])
            Entries = entries
        }

    let ofReals (axes: int list) (values: float seq) : NumericArray =
        {
            Axes = axes
            Entries = [| for value in values -> Complex(value, 0.0) |]
        }

    /// The text whose character codes the array holds. The trip through UTF-8 replaces any half of a surrogate pair.
    let text (array: NumericArray) : string =
        array.Entries
        |> Array.map (fun code -> int code.Real)
        |> Array.filter (fun code -> code > 0 && code <= 0x10FFFF)
        |> Array.map (fun code ->
            if code > 0xFFFF then
                Char.ConvertFromUtf32 code
            else
                string (char code))
        |> String.concat ""
        |> Encoding.UTF8.GetBytes
        |> Encoding.UTF8.GetString

module internal Stored =
    let number (value: float) : Stored =
        RealArray(NumericArray.ofReals [] [ value ])

    let numbers (values: float list) : Stored =
        RealArray(NumericArray.ofReals [ values.Length ] values)
