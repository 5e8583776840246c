/// Writes MATLAB's level 5 files, uncompressed, which every version of MATLAB, Octave and SciPy loads.
module internal MfRisFunctional.MatWriter

open System.IO
open System.Numerics
open System.Text

/// A tagged element: its type, its length in bytes, and what writes those.
[<NoEquality; NoComparison>]
type private Element = Element of tag: int * length: int * content: (BinaryWriter -> unit)

let private padding (length: int) : int = (8 - length % 8) % 8

let private writeElement (writer: BinaryWriter) (Element(tag, length, content)) : unit =
    writer.Write tag
    writer.Write length
    content writer
    writer.Write(Array.zeroCreate<byte>(padding length))

let private raw (tag: int) (bytes: byte array) : Element =
    Element(tag, bytes.Length, (fun writer -> writer.Write bytes))

let private integers (tag: int) (values: int list) : Element =
    Element(tag, 4 * values.Length, (fun writer -> values |> List.iter writer.Write))

let private doubles (array: NumericArray) (part: Complex -> float) : Element =
    Element(MatTag.Double, 8 * array.Entries.Length, (fun writer -> array.Entries |> Array.iter (part >> writer.Write)))

let rec private matrix (name: string) (stored: Stored) : Element =
    let flags, axes, data =
        match stored with
        | ComplexArray array ->
            MatTag.DoubleClass ||| MatTag.ComplexFlag, array.Axes, [ doubles array _.Real; doubles array _.Imaginary ]
        | RealArray array -> MatTag.DoubleClass, array.Axes, [ doubles array _.Real ]
        | Characters text -> MatTag.CharClass, [ 1; text.Length ], [ raw MatTag.Utf16 (Encoding.Unicode.GetBytes text) ]
        | Texts texts -> MatTag.CellClass, [ texts.Length ], List.map (Characters >> matrix "") texts

    // MATLAB's arrays have at least two axes.
    let parts =
        integers MatTag.UInt32 [ flags; 0 ]
        :: integers MatTag.Int32 (axes @ List.replicate (max 0 (2 - axes.Length)) 1)
        :: raw MatTag.Int8 (Encoding.ASCII.GetBytes name)
        :: data

    let length =
        parts |> List.sumBy (fun (Element(_, length, _)) -> 8 + length + padding length)

    Element(MatTag.Matrix, length, (fun writer -> List.iter (writeElement writer) parts))

let write (variables: (string * Stored) list) (file: Stream) : unit =
    use writer = new BinaryWriter(file, Encoding.ASCII, true)

    let title =
        ("MATLAB 5.0 MAT-file, written by mfris " + Product.version).PadRight 116

    writer.Write(Encoding.ASCII.GetBytes(title + String.replicate 8 "\000" + "\000\001IM"))

    for name, stored in variables do
        writeElement writer (matrix name stored)
