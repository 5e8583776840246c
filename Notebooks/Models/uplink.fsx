/// The least rate of an uplink, with power control and the best linear combining.
module Uplink

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let p = Variable.between "p" h.Rows 0.0 0.1
    let u = Variable.unitModulus "u" G.Rows
    // Column k is what the antennas get from user k.
    let arriving = (h + f * diag u * G).T * diag (sqrt p)

    let rate (user: int) =
        let own, others = arriving[*, user], dropColumns [ user ] arriving
        let disturbance = 1e-11 * eye G.Columns + others * others.H
        log2 (1.0 + real (own.H * linearSolve disturbance own))

    Formulation.maximise (least (vstack (List.init h.Rows rate)))
