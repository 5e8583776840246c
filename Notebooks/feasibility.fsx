// The share of draws with a design, against M and against N, at three error levels.
// Run: dotnet fsi Notebooks/feasibility.fsx
#load "common.fsx"

open MfRisFunctional

let levels: float list = [ 0.35; 0.45; 0.55 ]

let against (key: Key<int>) (sizes: int list) : Figure =
    Experiment.ofScenario (Common.scenario ())
    |> Experiment.vary key sizes
    |> Experiment.vary Key.deltaH levels
    |> Experiment.inStep Key.deltaF levels
    |> Experiment.draws Common.draws
    |> Experiment.run (Common.store ())
    |> Figure.feasibility

[
    against Key.elements [ 8; 16; 32; 48; 64 ]
    against Key.antennas [ 4..2..12 ]
]
|> Figure.stack "Feasibility rate against M and N"
|> Common.save "feasibility"
