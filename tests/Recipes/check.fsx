// Each recipe must evaluate its stored design to the stated value, and its own search must reach that value.
// The designs and the values come from a separate implementation in PyTorch.
#load "../../Notebooks/Models/recipes.fsx"

open System.IO
open MfRisFunctional.Formulations

let folder = Path.Join(__SOURCE_DIRECTORY__, "../../Notebooks/Models/data")

let passes (name: string, recipe: Data -> Formulation) : bool =
    let row =
        File.ReadLines(Path.Join(folder, "best-known.tsv"))
        |> Seq.map _.Split('\t')
        |> Seq.find (fun cells -> cells[0] = name)

    let best = float row[2]
    let formulation = recipe (Data.load (Path.Join(folder, name + ".npz")))
    let design = Data.load (Path.Join(folder, name + ".design.npz"))
    let stored = Formulation.evaluate design formulation
    let found = Formulation.solve formulation
    let shortfall = (best - found.Objective) * (if row[1] = "max" then 1.0 else -1.0)
    printfn $"{name}: best known {best}, evaluated {stored.Objective}, found {found.Objective} ({found.Status})"

    stored.Feasible
    && abs (stored.Objective - best) < 1e-7 * abs best
    && found.Feasible
    && shortfall < 2e-5 * abs best

exit (
    if Recipes.all |> List.map passes |> List.forall id then
        0
    else
        1
)
