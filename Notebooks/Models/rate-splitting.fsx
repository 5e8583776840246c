/// The least rate, where a common stream that every user decodes is shared out among them.
module RateSplitting

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let noise = 1e-11
    let W = Variable.withPower "W" (G.Columns, h.Rows + 1) 1.0
    let u = Variable.unitModulus "u" G.Rows
    let c = Variable.nonNegative "c" h.Rows
    let users = h + f * diag u * G
    let common, own = W[*, h.Rows], W[*, .. h.Rows - 1]

    Formulation.maximise (least (c + Link.rates noise users own))
    |> Formulation.subjectTo "common rate" (sum c .<= log2 (1.0 + Link.streamSinrs noise users common own))
