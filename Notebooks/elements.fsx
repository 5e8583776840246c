// Energy efficiency against the number of elements, for every scheme and error model.
// Run: dotnet fsi Notebooks/elements.fsx
#load "common.fsx"

open MfRisFunctional

Experiment.ofScenario (Common.scenario ())
|> Experiment.vary Key.elements [ 16; 32; 48; 64; 96 ]
|> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Statistical; ErrorModel.Bounded ]
|> Experiment.vary Key.scheme Scheme.all
|> Experiment.draws Common.draws
|> Experiment.run (Common.store ())
|> Figure.energyEfficiency
|> Common.save "elements"
