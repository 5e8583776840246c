// The objective of the paper's method after each iteration from a random start, by error model and number of users.
// Run: dotnet fsi Notebooks/convergence.fsx
#load "common.fsx"

open MfRisFunctional

let users (perSide: int) : string * (Scenario -> Scenario) =
    $"K = {2 * perSide}", Scenario.set Key.reflectUsers perSide >> Scenario.set Key.refractUsers perSide

Experiment.ofScenario (Common.scenario ())
|> Experiment.set Key.method Method.Paper
|> Experiment.set Key.start Start.Random
|> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Statistical; ErrorModel.Bounded ]
|> Experiment.varyCases "users" [ users 2; users 3 ]
|> Experiment.draws (min Common.draws 4)
|> Experiment.run (Common.store ())
|> Figure.convergence
|> Common.save "convergence"
