/// Files of named arrays. Their contents decide the format, not their names.
module internal MfRisFunctional.ArrayFile

open System
open System.IO
open System.Text

let private head (file: Stream) : string =
    let bytes = Array.zeroCreate<byte> MatReader.headerBytes
    file.ReadAtLeast(Span bytes, bytes.Length, false) |> ignore
    Encoding.Latin1.GetString bytes

let private starts (prefix: string) (text: string) : bool =
    text.StartsWith(prefix, StringComparison.Ordinal)

let private reader (head: string) : (Stream -> ArraySource) option =
    match head.Substring 124 with
    | _ when starts "PK\003\004" head || starts "PK\005\006" head -> Some NpzFormat.openSource
    | _ when starts NpyFormat.magic head -> Some NpzFormat.openSingle
    | "\000\001IM" -> Some(MatReader.openSource false)
    | "\001\000MI" -> Some(MatReader.openSource true)
    | "\000\002IM"
    | "\002\000MI" -> Some Hdf5Reader.openSource
    | _ -> None

let private refusal (length: int64) (head: string) : string =
    let saveAgain =
        "Save it with save('-v7', file, ...) in MATLAB or Octave, or with numpy.savez."

    if length = 0L then
        "it is empty. Copy or save it again."
    elif starts "MATLAB" head && length < int64 MatReader.headerBytes then
        "it is truncated: the file ends within its header. Copy or save it again."
    elif starts "# Created by Octave" head || starts "Octave-1" head then
        "it is in Octave's own format. " + saveAgain
    elif starts "\u0089HDF" head then
        "it is plain HDF5, which does not say in which order its axes are meant. "
        + saveAgain
    elif starts "version https://git-lfs" head then
        "it is a Git LFS pointer, not the data. Run `git lfs pull`."
    else
        "it is not a MATLAB .mat file (v5, v7 or v7.3) or a NumPy .npz or .npy file. "
        + saveAgain

/// Whether a file starts as one of the formats does. A pipe cannot be looked into without using it up, so it never does.
let isRecognised (file: Stream) : bool =
    file.CanSeek
    && (let known = (reader (head file)).IsSome
        file.Position <- 0L
        known)

let readStream (source: string) (action: ArraySource -> 'T) (file: Stream) : 'T =
    Input.within source (fun () ->
        if not file.CanSeek then
            Input.fail "it is a pipe, and arrays can only be read from a file."

        try
            let start = head file

            match reader start with
            | Some openSource -> action (openSource file)
            | None -> Input.fail (refusal file.Length start)
        with
        | :? EndOfStreamException ->
            Input.fail "it is truncated: the file ends within a variable. Copy or save it again."
        | error when (error :? InvalidDataException || error :? IOException) ->
            Input.fail $"it is damaged or truncated ({error.Message.TrimEnd '.'}). Copy or save it again.")

let read (path: string) (action: ArraySource -> 'T) : 'T =
    Files.read path (readStream path action)

/// The writer for a file's name, if that names a format of arrays.
let writerFor (path: string) : ((string * Stored) list -> Stream -> unit) option =
    match Files.extension path with
    | ".mat" -> Some MatWriter.write
    | ".npz" -> Some NpzFormat.write
    | _ -> None

let describe (variable: Variable) : string =
    $"{variable.Name} ({NumericArray.shapeText variable.Shape} {variable.Class})"

let holdings (source: ArraySource) : string =
    let shown =
        source.Variables
        |> List.sortBy (fun variable -> not variable.IsNumeric)
        |> List.truncate 20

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
            + "in MATLAB, full(x), cat(3, x{:}) or save(file, '-struct', 'x') makes one; in NumPy, x.astype(complex)."
        )

/// A variable's text, if it holds one.
let tryText (name: string) (source: ArraySource) : string option =
    tryFind name source
    |> Option.filter (fun variable -> variable.Class = Variable.textClass)
    |> Option.map (source.Read >> NumericArray.text)
