/// The least power for superposed streams, which users decode and remove in order.
module Noma

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withPower "W" (G.Columns, h.Rows) 10.0
    let u = Variable.unitModulus "u" G.Rows
    let users = h + f * diag u * G

    let decoding (stream: int) =
        Link.streamSinrs 1e-11 users[stream.., *] W[*, stream] W[*, stream + 1 ..]

    Formulation.minimise (dbm (sumSquares W))
    |> Formulation.subjectTo "SINR" (vstack (List.init h.Rows decoding) .>= 3.0)
