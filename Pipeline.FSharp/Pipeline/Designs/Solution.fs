/// Writes solutions, and reads them back.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Solution

/// The JSON that <c>mfris solve --json</c> prints.
let toJson (solution: Solution) : string =
    Json.write (fun writer -> SolutionJson.writeMembers writer solution)

/// Reads what <c>toJson</c> wrote, without scoring it again.
let ofJson (json: string) : Solution = Json.read "design" json SolutionJson.read
