/// Secrecy with artificial noise, against eavesdroppers whose channels are known only up to a ball.
module Secrecy

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let noise = 1e-11
    // Column 0 is the message, and the rest is artificial noise.
    let W = Variable.withPower "W" (G.Columns, G.Columns + 1) 1.0
    let u = Variable.unitModulus "u" G.Rows
    let user = h + f * diag u * G
    let eavesdroppers = data["h_eve"] + data["f_eve"] * diag u * G

    let overheard =
        Guaranteed.streamSinrs (Bound.highestWithin data["radius"]) noise eavesdroppers W[*, 0] W[*, 1..]

    Formulation.maximise (Link.rates noise user W - log2 (1.0 + largest overheard))
