/// The recipes by name. Add your own here, and solve.fsx runs it.
module Recipes

#load "secrecy.fsx"
#load "sensing.fsx"
#load "harvesting.fsx"
#load "spectrum-sharing.fsx"
#load "mimo-users.fsx"
#load "uplink.fsx"
#load "cell-free.fsx"
#load "noma.fsx"
#load "rate-splitting.fsx"
#load "ofdm.fsx"
#load "beyond-diagonal.fsx"
#load "lossy-phases.fsx"

open MfRisFunctional.Formulations

let all: (string * (Data -> Formulation)) list =
    [
        "secrecy", Secrecy.formulation
        "sensing", Sensing.formulation
        "harvesting", Harvesting.formulation
        "spectrum-sharing", SpectrumSharing.formulation
        "mimo-users", MimoUsers.formulation
        "uplink", Uplink.formulation
        "cell-free", CellFree.formulation
        "noma", Noma.formulation
        "rate-splitting", RateSplitting.formulation
        "ofdm", Ofdm.formulation
        "beyond-diagonal", BeyondDiagonal.formulation
        "lossy-phases", LossyPhases.formulation
    ]
