/// Writes solutions, and reads them back.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Solution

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

/// Writes a solution as .mat or .npz if the path ends so, and otherwise as JSON. <c>SavedDesign.load</c> reads all
/// three. An ending that names another format, such as .csv, is refused.
let save (path: string) (solution: Solution) : unit =
    checkEnding path

    match ArrayFile.writerFor path with
    | Some write -> AtomicFile.write path (write (DesignArrays.variables solution))
    | None -> AtomicFile.writeText path (toJson solution)
