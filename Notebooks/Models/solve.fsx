// dotnet fsi Notebooks/Models/solve.fsx NAME DATA OUT
// Solves a recipe on the arrays of a .npz or .mat file, and saves its variables to another.
// The exit code is 0 for a feasible answer, 1 if none was found, and 2 for bad input.
#load "recipes.fsx"

open System
open MfRisFunctional
open MfRisFunctional.Formulations

let refuse (problem: string) : int =
    Console.Error.WriteLine problem
    2

let names = Recipes.all |> List.map fst |> String.concat ", "

let run (name: string) (source: string) (target: string) : int =
    match List.tryFind (fst >> (=) name) Recipes.all with
    | None -> refuse $"There is no recipe named {name}. The recipes are: {names}."
    | Some _ when not (List.contains (IO.Path.GetExtension(target).ToLowerInvariant()) [ ".npz"; ".mat" ]) ->
        refuse $"Cannot write {target}. End the name in .mat or .npz."
    | Some _ when IO.Path.GetFullPath source = IO.Path.GetFullPath target ->
        refuse $"The answer would overwrite the data in {source}. Name another file."
    | Some(_, recipe) ->
        let answer = Data.load source |> recipe |> Formulation.solve
        Data.save target answer.Values
        Console.WriteLine answer
        if answer.Feasible then 0 else 1

match fsi.CommandLineArgs with
| [| _; name; source; target |] when not (Array.contains "" fsi.CommandLineArgs) ->
    try
        run name source target
    with :? InputException as error ->
        refuse error.Message
| _ -> refuse $"Usage: dotnet fsi solve.fsx NAME DATA OUT, where NAME is one of: {names}."
|> exit
