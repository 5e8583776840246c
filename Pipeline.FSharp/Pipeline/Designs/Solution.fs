/// Writes solutions, and reads them back.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Solution

open System
open System.Text.RegularExpressions

/// The JSON that <c>mfris solve --json</c> prints.
let toJson (solution: Solution) : string =
    Json.write (fun writer -> SolutionJson.writeMembers writer solution)

/// Reads what <c>toJson</c> wrote, without scoring it again.
let ofJson (json: string) : Solution =
    Json.read "design" json SolutionJson.read

/// The text that <c>mfris solve</c> prints.
let summary (solution: Solution) : string = Summary.solution solution

let internal checkEnding (path: string) : unit =
    FileEnding.require [ ".json"; ".mat"; ".npz" ] path

/// We begin with the format and end with the version, in a layout that other programs do not keep when they save.
let private isOurJson (format: string) (path: string) : bool =
    let text = TextFile.read Int32.MaxValue path

    text.StartsWith($"{{\n  \"format\": \"{format}\",\n", StringComparison.Ordinal)
    && Regex.IsMatch(text, "\n  \"version\": \"[0-9.]+\"\n}\n\\z", RegexOptions.RightToLeft)

/// Writes arrays or JSON, as the path's ending says. Only an earlier file of this format is replaced.
let internal saveAs
    (warn: string -> unit)
    (format: string)
    (variables: unit -> (string * Stored) list)
    (json: unit -> string)
    (path: string)
    : unit =
    checkEnding path

    if (ArrayFile.writerFor path).IsSome then
        OwnFile.save warn format path (variables ())
    else
        let text = json ()
        Keeping.around warn (isOurJson format) [ path ] (fun () -> AtomicFile.writeText path text)

let internal saveWith (warn: string -> unit) (path: string) (solution: Solution) : unit =
    saveAs warn SolutionJson.format (fun () -> DesignArrays.variables solution) (fun () -> toJson solution) path

/// Writes a solution as .mat or .npz if the path ends so, and otherwise as JSON. <c>SavedDesign.load</c> reads all
/// three. An ending that names another format, such as .csv, is refused. A file there that is not an earlier design
/// is kept under another name, and a warning says so.
let save (path: string) (solution: Solution) : unit =
    saveWith Keeping.onConsole path solution
