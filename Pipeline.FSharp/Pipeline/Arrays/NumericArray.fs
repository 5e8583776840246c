namespace MfRisFunctional

open System
open System.Buffers.Binary
open System.IO
open System.Numerics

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
type internal NumericArray = { Axes: int list; Entries: Complex array }

/// What is written to a file under one name.
[<NoEquality; NoComparison>]
type internal Stored =
    | ComplexArray of NumericArray
    | RealArray of NumericArray
    | Characters of string

/// An open file of named arrays.
[<NoEquality; NoComparison>]
type internal ArraySource =
    {
        Format: string
        Variables: Variable list
        /// Reads a numeric variable, or a text's character codes.
        Read: Variable -> NumericArray
    }

/// How a file stores one number.
type internal Storage =
    | Signed of bytes: int
    | Unsigned of bytes: int
    | Floating of bytes: int

module internal NumericArray =
    let shapeText (shape: 'T list) : string =
        if shape.IsEmpty then "a scalar" else String.Join("×", shape)

    /// Refuses a variable past the limit, before any memory is taken for it.
    let checkedAxes (variable: Variable) : int list =
        let entries = variable.Shape |> List.fold (fun product length -> product * float (max 1L length)) 1.0

        if List.exists (fun length -> length < 0L) variable.Shape then
            raise (InvalidDataException "an array has a negative size")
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
    let readNumbers (storage: Storage) (bigEndian: bool) (count: int) (stream: Stream) (receive: int -> float -> unit) : unit =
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

    let ofReals (axes: int list) (values: float seq) : NumericArray =
        { Axes = axes
          Entries = [| for value in values -> Complex(value, 0.0) |] }

    /// The text whose character codes the array holds.
    let text (array: NumericArray) : string =
        array.Entries
        |> Array.map (fun code -> int code.Real)
        |> Array.filter (fun code -> code > 0 && code <= 0x10FFFF)
        |> Array.map (fun code -> if code > 0xFFFF then Char.ConvertFromUtf32 code else string (char code))
        |> String.concat ""
