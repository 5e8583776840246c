// Energy efficiency against the surface's x position, for every scheme.
// Run: dotnet fsi Notebooks/position.fsx
#load "common.fsx"

open MfRisFunctional

Experiment.ofScenario (Common.scenario ())
|> Experiment.vary Key.surfaceX [ -9.0; -6.0; -3.0; 0.0; 3.0; 6.0; 9.0 ]
|> Experiment.vary Key.scheme Scheme.all
|> Experiment.draws Common.draws
|> Experiment.run (Common.store ())
|> Figure.energyEfficiency
|> Common.save "position"
