/// The sum rate, while receivers whose channels are known only up to a ball are protected.
module SpectrumSharing

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let noise = 1e-11
    let W = Variable.withPower "W" (G.Columns, h.Rows) 1.0
    let u = Variable.unitModulus "u" G.Rows
    let users = h + f * diag u * G
    let neighbours = data["h_protected"] + data["f_protected"] * diag u * G
    let leaked = Guaranteed.powers (Bound.highestWithin data["radius"]) neighbours W

    Formulation.maximise (sum (Link.rates noise users W))
    |> Formulation.subjectTo "interference" (leaked .<= 10.0 * noise)
