/// Tells our .mat and .npz files from those of other programs, even from one that was loaded from ours and saved again.
module internal MfRisFunctional.OwnFile

open System
open System.IO
open System.Text

/// MATLAB, Octave and SciPy put their names in the header. NumPy gives each array of an archive a ZIP64 field.
let private hasOurHeader (file: Stream) : bool =
    let bytes = Array.zeroCreate<byte> 64
    file.ReadAtLeast(Span bytes, bytes.Length, false) |> ignore
    let head = Encoding.Latin1.GetString bytes
    let zipExtraLength = BitConverter.ToUInt16(bytes, 28)

    head.Contains "written by mfris"
    || (head.StartsWith("PK", StringComparison.Ordinal) && zipExtraLength = 0us)

/// Our last variable is the version, so whatever was appended follows it.
let private holds (format: string) (path: string) : bool =
    Files.read path hasOurHeader
    && ArrayFile.read path (fun source ->
        ArrayFile.tryText "format" source = Some format
        && (List.last source.Variables).Name = "version")

let private writerFor (path: string) =
    ArrayFile.writerFor path
    |> Option.defaultWith (fun () -> Input.fail $"{path} must end in .mat or .npz, which decides the format.")

let checkEnding (path: string) : unit = writerFor path |> ignore

/// Writes the variables with their format and the product's version. Only an earlier file of this format is replaced.
let save (warn: string -> unit) (format: string) (path: string) (variables: (string * Stored) list) : unit =
    let write =
        writerFor
            path
            ([ "format", Characters format ]
             @ variables
             @ [ "version", Characters Product.version ])

    Keeping.around warn (holds format) [ path ] (fun () -> AtomicFile.write path write)
