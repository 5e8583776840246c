// Energy efficiency against the power budget, for every scheme.
// Run: dotnet fsi Notebooks/power.fsx
#load "common.fsx"

open MfRisFunctional

Experiment.ofScenario (Common.scenario ())
|> Experiment.vary Key.totalPowerDbm [ 10.0..5.0..45.0 ]
|> Experiment.vary Key.errorModel [ ErrorModel.Statistical; ErrorModel.Bounded ]
|> Experiment.vary Key.scheme Scheme.all
|> Experiment.draws Common.draws
|> Experiment.run (Common.store ())
|> Figure.energyEfficiency
|> Common.save "power"
