/// The sum rate from several base stations, each with two antennas and a budget of its own.
module CellFree

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withBlockPower "W" (G.Columns, h.Rows) 2 0.5
    let u = Variable.unitModulus "u" G.Rows

    Formulation.maximise (sum (Link.rates 1e-11 (h + f * diag u * G) W))
