// Times a value and gradient beside the same in Debian's python3-torch, and each recipe's whole search, on one core.
// It fails below 20 times PyTorch's speed, or if the median search costs more than 1,000 of its evaluations or any 6,000.
// Run: dotnet fsi tests/Benchmarks/Formulations/speed.fsx
#load "../../../Notebooks/Models/recipes.fsx"

open System
open System.Diagnostics
open System.IO
open MfRisFunctional.Formulations

let folder = Path.Join(__SOURCE_DIRECTORY__, "../../../Notebooks/Models/data")
let points = Directory.CreateTempSubdirectory().FullName

let recipes: (string * Formulation) list =
    [
        for name, recipe in Recipes.all -> name, recipe (Data.load (Path.Join(folder, name + ".npz")))
    ]

/// The least processor time of several runs.
let seconds (runs: int) (action: unit -> unit) : float =
    List.min
        [
            for _ in 1..runs do
                let before = Environment.CpuUsage.TotalTime
                action ()
                (Environment.CpuUsage.TotalTime - before).TotalSeconds
        ]

/// The objective less the squares of the limits' relative excesses, so that every part of a recipe is differentiated.
let merit (formulation: Formulation) : Expr =
    let penalty (relation: Relation) =
        sumSquares (relation.Greater / relation.Lesser - 1.0)

    formulation.Objective - List.sumBy (snd >> penalty) formulation.Limits

let firstSearch = seconds 1 (fun () -> Formulation.solve (snd recipes[1]) |> ignore)

let searches =
    [
        for name, formulation in recipes -> name, seconds 3 (fun () -> Formulation.solve formulation |> ignore)
    ]

let ours (formulation: Formulation) : float =
    let compiled = Own.compile (merit formulation)
    let point = compiled.Draw 0L
    let gradient = Array.copy point
    let repeats = 20_000

    seconds 7 (fun () ->
        for _ in 1..repeats do
            compiled.Evaluate(point, gradient) |> ignore)
    / float repeats

// Both sides evaluate the stored design, which shows that they time the same function.
let values =
    dict
        [
            for name, formulation in recipes do
                let design = Data.load (Path.Join(folder, name + ".design.npz"))
                let answer = Formulation.evaluate design formulation
                Data.save (Path.Join(points, name + ".npz")) answer.Values
                name, answer.Number(merit formulation)
        ]

let peer: string array list =
    let arguments = [ "-B"; Path.Join(__SOURCE_DIRECTORY__, "peer.py"); folder; points ]

    let start =
        ProcessStartInfo("/usr/bin/python3", arguments, RedirectStandardOutput = true)

    start.Environment["OMP_NUM_THREADS"] <- "1"
    start.Environment["OPENBLAS_NUM_THREADS"] <- "1"
    use running = Process.Start start

    let lines =
        running.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)

    running.WaitForExit()
    Directory.Delete(points, true)

    if running.ExitCode <> 0 then
        failwith "PyTorch did not run. Install Debian's python3-torch."

    [ for line in lines -> line.Split ' ' ]

let median (numbers: float list) : float =
    let sorted = List.sort numbers
    (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0

printfn "| recipe | value and gradient, µs | in PyTorch, µs | ratio |\n|---|--:|--:|--:|"

let ratios =
    [
        for cells in peer do
            let name, theirs = cells[0], float cells[2]

            if abs (float cells[1] - values[name]) > 1e-8 * abs values[name] then
                failwith $"{name} is {values[name]} here, but {cells[1]} in PyTorch."

            let own = ours (Map.ofList recipes).[name]
            printfn $"| {name} | %.1f{own * 1e6} | %.0f{theirs * 1e6} | %.0f{theirs / own} |"
            theirs / own
    ]

let unit = median [ for cells in peer -> float cells[2] ]
printfn "\n| recipe | search, ms | in median PyTorch evaluations |\n|---|--:|--:|"

for name, time in searches do
    printfn $"| {name} | %.0f{time * 1e3} | %.0f{time / unit} |"

let costs = [ for _, time in searches -> time / unit ]
printfn $"\nThe median search costs %.0f{median costs} evaluations, and the dearest %.0f{List.max costs}."
printfn $"The first search of the script, {fst recipes[1]}, took %.0f{firstSearch * 1e3} ms with its compilation."

exit (
    if List.min ratios >= 20.0 && median costs <= 1000.0 && List.max costs <= 6000.0 then
        0
    else
        1
)
