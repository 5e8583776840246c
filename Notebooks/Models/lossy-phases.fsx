/// The least power with elements whose amplitude depends on their phase.
module LossyPhases

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withPower "W" (G.Columns, h.Rows) 10.0
    let theta = Variable.angles "theta" G.Rows

    let amplitude =
        0.2 + 0.8 * ((sin (theta - 0.43 * System.Math.PI) + 1.0) / 2.0) ** 1.6

    let users = h + f * diag (amplitude .* phasor theta) * G

    Formulation.minimise (dbm (sumSquares W))
    |> Formulation.subjectTo "SINR" (Link.sinrs 1e-11 users W .>= 10.0)
