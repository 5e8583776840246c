/// MATLAB's level 4 files, which `save -v4` writes: matrices one after another, each behind a header of five integers.
module internal MfRisFunctional.Mat4Reader

open System
open System.Buffers.Binary
open System.IO
open System.Numerics
open System.Text

type private Header =
    {
        BigEndian: bool
        Storage: Storage
        Class: string
        Rows: int
        Columns: int
        Parts: int
        NameBytes: int
    }

let private headerBytes = 20
let private longestName = 256

let private storages: Storage array =
    [| Floating 8; Floating 4; Signed 4; Signed 2; Unsigned 2; Unsigned 1 |]

let private classes: string array = [| "double"; Variable.textClass; "sparse" |]

/// The first integer's decimal digits are the byte order, a zero, the storage and the class.
let private tryHeaderIn (bytes: byte array) (bigEndian: bool) : Header option =
    let integer (index: int) =
        if bigEndian then
            BinaryPrimitives.ReadInt32BigEndian(ReadOnlySpan(bytes, 4 * index, 4))
        else
            BinaryPrimitives.ReadInt32LittleEndian(ReadOnlySpan(bytes, 4 * index, 4))

    let code = integer 0 - (if bigEndian then 1000 else 0)

    match Array.tryItem (code / 10) storages, Array.tryItem (code % 10) classes, integer 3 with
    | Some storage, Some className, (0 | 1) when
        min (integer 1) (integer 2) >= 0 && integer 4 > 1 && integer 4 <= longestName
        ->
        Some
            {
                BigEndian = bigEndian
                Storage = storage
                Class = className
                Rows = integer 1
                Columns = integer 2
                Parts = 1 + integer 3
                NameBytes = integer 4
            }
    | _ -> None

let private tryHeader (bytes: byte array) : Header option =
    List.tryPick (tryHeaderIn bytes) [ false; true ]

/// The format has no signature, so a file is known by a first header that makes sense and a name after it.
let starts (head: byte array) : bool =
    (tryHeader head).IsSome && Char.IsAsciiLetter(char head[headerBytes])

let private read (file: Stream) (header: Header) (variable: Variable) (offset: int64) () : NumericArray =
    let axes = NumericArray.checkedAxes variable
    let entries = Array.zeroCreate<Complex>(NumericArray.size axes)
    file.Position <- offset

    NumericArray.readNumbers header.Storage header.BigEndian (header.Parts * entries.Length) file (fun index value ->
        let place = index % entries.Length

        entries[place] <-
            if index = place then
                Complex(value, 0.0)
            else
                Complex(entries[place].Real, value))

    { Axes = axes; Entries = entries }

let private entryAt (file: Stream) (offset: int64) : Entry * int64 =
    file.Position <- offset

    let header =
        tryHeader (Binary.bytes file headerBytes)
        |> Option.defaultWith (fun () -> Binary.damaged $"byte {offset} does not start a variable")

    let variable =
        {
            Name = Text.excerpt (Encoding.UTF8.GetString(Binary.bytes file header.NameBytes).TrimEnd '\000')
            Shape = [ int64 header.Rows; int64 header.Columns ]
            Class = (if header.Parts = 2 then "complex " else "") + header.Class
            IsNumeric = header.Class = classes[0]
        }

    let dataBytes =
        float header.Rows
        * float header.Columns
        * float (header.Parts * NumericArray.width header.Storage)

    if dataBytes > float (file.Length - file.Position) then
        raise (EndOfStreamException())

    (variable, read file header variable file.Position), file.Position + int64 dataBytes

let openSource (file: Stream) : ArraySource =
    let next (offset: int64, count: int) =
        Variable.checkCount count

        if offset < file.Length then
            let entry, after = entryAt file offset
            Some(entry, (after, count + 1))
        else
            None

    ArraySource.create "MATLAB v4" (List.unfold next (0L, 0))
