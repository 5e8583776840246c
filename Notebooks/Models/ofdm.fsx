/// One user's mean rate over subcarriers, which share the surface and the budget.
module Ofdm

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data.Pages("G", 0), data["h"], data["f"]
    let W = Variable.withPower "W" (h.Rows, h.Columns) 1.0
    let u = Variable.unitModulus "u" f.Columns
    let paths = f * diag u
    // Row n is the channel on subcarrier n, and row n of W is its beam.
    let channels = h + vstack [ for n in 0 .. h.Rows - 1 -> paths[n, *] * G[n] ]

    Formulation.maximise (mean (log2 (1.0 + abs2 (rowSums (channels .* W)) / 1e-11)))
