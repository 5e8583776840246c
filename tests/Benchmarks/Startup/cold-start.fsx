// What a cold `mfris solve` costs beyond the same design in a warm process. After a Release build, and with the tool installed:
//   dotnet fsi tests/Benchmarks/Startup/cold-start.fsx [PATH_OF_MFRIS]
// Cold is the whole process, from start to exit. Warm is the design alone. Each is the shortest of several runs.

#I "../../../Pipeline.FSharp/Cli/bin/Release/net10.0"
#r "MfRisFunctional.Beamforming.dll"
#r "MfRisFunctional.dll"

open System.Diagnostics
open MfRisFunctional

let tool = fsi.CommandLineArgs |> Array.tryItem 1 |> Option.defaultValue "mfris"
let rounds = 9
let targetSeconds = 0.4

let cold (overrides: string list) : float =
    let arguments = "solve" :: List.collect (fun text -> [ "--set"; text ]) overrides
    let clock = Stopwatch.StartNew()

    use running =
        Process.Start(ProcessStartInfo(tool, arguments, RedirectStandardOutput = true))

    running.StandardOutput.ReadToEnd() |> ignore
    running.WaitForExit()

    if running.ExitCode <> 0 then
        failwith $"{tool} ended with status {running.ExitCode}."

    clock.Elapsed.TotalSeconds

let warm (overrides: string list) : float =
    (Scenario.paper |> Scenario.withOverrides overrides |> Design.solve 0).Seconds

printfn "| method | errors | cold, s | warm, s | beyond, s | within %g s |" targetSeconds
printfn "|---|---|---|---|---|---|"

for method in [ Method.Joint; Method.Paper ] do
    for model in ErrorModel.all do
        let overrides = [ $"design.method={method}"; $"errors.model={model}" ]

        // In turns, so that a busy spell of the machine meets both.
        let colds, warms =
            List.init rounds (fun _ -> cold overrides, warm overrides) |> List.unzip

        let beyond = List.min colds - List.min warms
        let verdict = if beyond <= targetSeconds then "yes" else "no"
        printfn $"| {method} | {model} | %.2f{List.min colds} | %.2f{List.min warms} | %.2f{beyond} | {verdict} |"
