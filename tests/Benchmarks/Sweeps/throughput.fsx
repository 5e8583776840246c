// Times one sweep on one thread and on two, and fails below 1.7 times the throughput. It needs two idle cores.
// Run: dotnet fsi tests/Benchmarks/Sweeps/throughput.fsx
#load "../../../Notebooks/common.fsx"

open System
open System.Diagnostics
open System.IO
open MfRisFunctional

let target: float = 1.7
let rounds: int = 3

let sweep: Experiment =
    Experiment.ofScenario Scenario.paper
    |> Experiment.vary Key.errorModel ErrorModel.all
    |> Experiment.vary Key.scheme Scheme.all
    |> Experiment.draws 10

/// Designs a second, into an empty store.
let throughput (threads: int) : float =
    let folder = Directory.CreateTempSubdirectory "mfris-benchmark-"

    let options =
        RunOptions.standard
        |> RunOptions.threads threads
        |> RunOptions.onProgress ignore

    let clock = Stopwatch.StartNew()
    let results = Experiment.runWith options (Store.inFolder folder.FullName) sweep
    let seconds = clock.Elapsed.TotalSeconds
    folder.Delete true
    float results.Trials.Length / seconds

// The first run pays for compilation.
throughput 2 |> ignore

let alone, together =
    List.init rounds (fun _ -> throughput 1, throughput 2) |> List.unzip

let ratio: float = List.max together / List.max alone

Console.WriteLine $"{sweep}; the best of {rounds} rounds"
Console.WriteLine $"one thread:  %.1f{List.max alone} designs/s"
Console.WriteLine $"two threads: %.1f{List.max together} designs/s"
Console.WriteLine $"ratio %.2f{ratio} (target {target})"
exit (if ratio >= target then 0 else 1)
