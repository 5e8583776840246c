/// Files of named arrays. Their contents decide the format, not their names.
module internal MfRisFunctional.ArrayFile

open System
open System.IO
open System.Text

let private openSource (file: Stream) : ArraySource =
    let head = Array.zeroCreate<byte> MatReader.headerBytes
    file.ReadAtLeast(Span head, head.Length, false) |> ignore
    let text = Encoding.Latin1.GetString head

    match text.Substring 124 with
    | "\000\001IM" -> MatReader.openSource false file
    | "\001\000MI" -> MatReader.openSource true file
    | _ -> Input.fail "it is not a MATLAB .mat file (v5, v7 or v7.3) or a NumPy .npz file."

let read (path: string) (reader: ArraySource -> 'T) : 'T =
    Files.read path (fun file ->
        Input.within path (fun () ->
            try
                reader (openSource file)
            with
            | :? EndOfStreamException -> Input.fail "it is truncated: the file ends within a variable. Copy or save it again."
            | :? InvalidDataException as error ->
                Input.fail $"it is damaged ({error.Message.TrimEnd '.'}). Copy or save it again."))

let describe (variable: Variable) : string =
    $"{variable.Name} ({NumericArray.shapeText variable.Shape} {variable.Class})"

let holdings (source: ArraySource) : string =
    let shown = source.Variables |> List.sortBy (fun variable -> not variable.IsNumeric) |> List.truncate 20
    let more = source.Variables.Length - shown.Length
    Text.listed "and" (List.map describe shown @ (if more > 0 then [ $"{more} more" ] else []))

let tryFind (name: string) (source: ArraySource) : Variable option =
    source.Variables |> List.tryFind (fun variable -> variable.Name = name)

let numeric (source: ArraySource) (variable: Variable) : NumericArray =
    if variable.IsNumeric then
        source.Read variable
    else
        Input.fail (
            $"{describe variable} is not a full numeric array. Save one under a name of its own: "
            + "in MATLAB, full(x), cat(3, x{:}) or save(file, '-struct', 'x') makes one."
        )
