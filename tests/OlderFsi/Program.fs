/// Runs a script on the engine and the FSharp.Core of `dotnet fsi` in the SDK's 10.0.1xx band.
module OlderFsi

open System
open FSharp.Compiler.Interactive.Shell

[<EntryPoint>]
let main (arguments: string array) : int =
    if typeof<unit>.Assembly.GetName().Version <> Version(10, 0, 0, 0) then
        failwith "This is not the FSharp.Core of that band."

    use session =
        FsiEvaluationSession.Create(
            FsiEvaluationSession.GetDefaultConfiguration(),
            [| "fsi"; "--noninteractive"; "--nologo"; "--quiet" |],
            Console.In,
            Console.Out,
            Console.Error
        )

    let outcome, diagnostics = session.EvalScriptNonThrowing(Array.exactlyOne arguments)
    Array.iter (eprintfn "%O") diagnostics

    match outcome with
    | Choice1Of2() -> 0
    | Choice2Of2 error ->
        eprintfn "%O" error
        1
