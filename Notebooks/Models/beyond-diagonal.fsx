/// The sum rate with a surface whose elements are connected in groups of four.
module BeyondDiagonal

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withPower "W" (G.Columns, h.Rows) 1.0
    let Theta = Variable.symmetricUnitary "Theta" G.Rows 4

    Formulation.maximise (sum (Link.rates 1e-11 (h + f * Theta * G) W))
