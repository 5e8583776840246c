module internal MfRisFunctional.Cli.Program

open System.CommandLine

[<EntryPoint>]
let main (arguments: string array) : int = RootCommand("Robust beamforming.").Parse(arguments).Invoke()
