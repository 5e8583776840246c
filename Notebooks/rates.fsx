// The rates under sampled errors, against the rate that each method promises.
// Run: dotnet fsi Notebooks/rates.fsx
#load "common.fsx"

open MfRisFunctional

Experiment.ofScenario (Common.scenario ())
|> Experiment.vary Key.method [ Method.Joint; Method.Paper ]
|> Experiment.draws Common.draws
|> Experiment.run (Common.store ())
|> Figure.sampledRates 2000
|> Common.save "rates"
