// The objective of the paper's method after each iteration from a random start, by error model and number of users.
// As in the report, the alternation is the paper's plain one, with room to converge.
// Run: dotnet fsi Notebooks/convergence.fsx
#load "common.fsx"

open MfRisFunctional

let scenario: Scenario = Common.scenario ()

let users (perSide: int) : string * (Scenario -> Scenario) =
    $"K = {2 * perSide}", Scenario.set Key.reflectUsers perSide >> Scenario.set Key.refractUsers perSide

let mostPerSide: int = max 2 (Scenario.get Key.reflectUsers scenario)

Experiment.ofScenario scenario
|> Experiment.set Key.method Method.Paper
|> Experiment.set Key.start Start.Random
|> Experiment.set Key.alternation Alternation.Plain
|> Experiment.set Key.maxIterations 200
|> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Statistical; ErrorModel.Bounded ]
|> Experiment.varyCases "users" [ users (mostPerSide - 1); users mostPerSide ]
|> Experiment.draws (min Common.draws 3)
|> Experiment.run (Common.store ())
|> Figure.convergence
|> Figure.titled "Convergence of the paper's method from a random start"
|> Common.save "convergence"
