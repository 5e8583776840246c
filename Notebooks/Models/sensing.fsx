/// Sensing beside communication: the weakest of several directions is lit as brightly as the users allow.
module Sensing

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withPower "W" (G.Columns, G.Columns) 1.0
    let u = Variable.unitModulus "u" G.Rows
    let users = h + f * diag u * G
    let directions = data["a"] * diag u * G

    Formulation.maximise (dbm (least (Link.powers directions W)))
    |> Formulation.subjectTo "SINR" (Link.sinrs 1e-11 users W .>= 10.0)
