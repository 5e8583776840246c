/// The sum rate, while harvesters with a saturating circuit each gain enough power.
module Harvesting

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withPower "W" (G.Columns, G.Columns) 1.0
    let u = Variable.unitModulus "u" G.Rows
    let users = h + f * diag u * G
    let harvesters = data["h_harvest"] + data["f_harvest"] * diag u * G
    let circuit (power: Expr) = sigmoid (150.0 * (power - 0.014))
    let idle = circuit (constant 0.0)
    let gained = 0.024 * (circuit (Link.powers harvesters W) - idle) / (1.0 - idle)

    Formulation.maximise (sum (Link.rates 1e-11 users W))
    |> Formulation.subjectTo "harvest" (gained .>= data["least_harvest"])
