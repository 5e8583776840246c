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
    | _ when Mat4Reader.starts (Encoding.Latin1.GetBytes head) -> Some Mat4Reader.openSource
    | _ -> None

/// The pickled number with which torch.save began a file before it wrote archives.
let private pyTorchMagic = "\u008a\u000al\u00fc\u009cF\u00f9 j\u00a8P\u0019"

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
    elif head[0] = '\u0080' && head.Contains(pyTorchMagic, StringComparison.Ordinal) then
        NpzFormat.pyTorchRefusal
    elif head[0] = '\u0080' && head[1] >= '\002' && head[1] <= '\005' then
        "it is a Python pickle, which only Python can open. Load it, and save its arrays with numpy.savez."
    elif starts "version https://git-lfs" head then
        "it is a Git LFS pointer, not the data. Run `git lfs pull`."
    else
        "it is not a MATLAB .mat file (v4 to v7.3) or a NumPy .npz or .npy file. "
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

let private listed (variables: Variable list) : string =
    let shown =
        variables
        |> List.sortBy (fun variable -> not variable.IsNumeric)
        |> List.truncate 20

    let more = variables.Length - shown.Length
    Text.listed "and" (List.map describe shown @ (if more > 0 then [ $"{more} more" ] else []))

let holdings (source: ArraySource) : string = listed source.Variables

let tryFind (name: string) (source: ArraySource) : Variable option =
    source.Variables |> List.tryFind (fun variable -> variable.Name = name)

let private insideOf (name: string) (source: ArraySource) : Variable list =
    tryFind (name.Split('.')[0]) source
    |> Option.map source.Inside
    |> Option.defaultValue []

/// The fields of the struct that a name starts with, or else the file's variables.
let holdingsNear (name: string) (source: ArraySource) : string =
    match insideOf name source with
    | [] -> holdings source
    | fields -> listed fields

/// Also finds a struct's field, and takes a cell for the array that its items make.
let tryFindInside (name: string) (source: ArraySource) : Variable option =
    match tryFind name source with
    | Some variable when variable.IsNumeric -> Some variable
    | outer ->
        insideOf name source
        |> List.tryFind (fun variable -> name = variable.Name || name = Variable.plainName variable)
        |> Option.orElse outer

/// The variables, each followed by what it holds. One struct that cannot be parsed does not hide the rest.
let everything (source: ArraySource) : Variable list =
    let withInside (variable: Variable) =
        try
            variable :: source.Inside variable
        with :? InvalidDataException ->
            [
                { variable with
                    Class = variable.Class + ", whose contents cannot be read"
                }
            ]

    List.collect withInside source.Variables

/// The file's only numeric variable or, failing that, the only array in its cells and structs.
let tryOnlyArray (source: ArraySource) : Variable option =
    match List.filter _.IsNumeric source.Variables with
    | [] -> everything source |> List.filter _.IsNumeric |> List.tryExactlyOne
    | arrays -> List.tryExactlyOne arrays

let numeric (source: ArraySource) (variable: Variable) : NumericArray =
    match variable.IsNumeric, source.Inside variable |> List.filter _.IsNumeric with
    | true, _ -> source.Read variable
    | false, [] ->
        Input.fail (
            $"{describe variable} is not a full numeric array, or a cell of such arrays of one shape. Save one under a "
            + "name of its own: in MATLAB, full(x) or cat(3, x{:}) makes one; in NumPy, x.astype(complex)."
        )
    | false, inside -> Input.fail $"{describe variable} is not an array itself. It holds {listed inside}."

/// A variable's text, if it holds one.
let tryText (name: string) (source: ArraySource) : string option =
    tryFind name source
    |> Option.filter (fun variable -> variable.Class = Variable.textClass)
    |> Option.map (source.Read >> NumericArray.text)
