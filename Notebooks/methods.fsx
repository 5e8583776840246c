// The paper's method against the joint method: efficiency under the exact guarantee, and time.
// Run: dotnet fsi Notebooks/methods.fsx
#load "common.fsx"

open MfRisFunctional

let results: Results =
    Experiment.ofScenario (Common.scenario ())
    |> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Statistical; ErrorModel.Bounded ]
    |> Experiment.vary Key.method [ Method.Joint; Method.Paper ]
    |> Experiment.draws Common.draws
    |> Experiment.run (Common.store ())

[
    Figure.metric Metric.exactEfficiency results
    Figure.metric Metric.seconds results
]
|> Figure.stack "The paper's method against the joint method"
|> Common.save "methods"
