/// The sum rate of users with two antennas and two streams each.
module MimoUsers

#load "../common.fsx"

open MfRisFunctional.Formulations

let formulation (data: Data) : Formulation =
    let G, h, f = data["G"], data["h"], data["f"]
    let W = Variable.withPower "W" (G.Columns, h.Rows) 1.0
    let u = Variable.unitModulus "u" G.Rows
    let received = (h + f * diag u * G) * W
    let entropy (X: Expr) = log2Det (1e-11 * eye 2 + X * X.H)

    let rate (user: int) =
        let own = [ 2 * user; 2 * user + 1 ]
        let A = pickRows own received
        entropy A - entropy (dropColumns own A)

    Formulation.maximise (List.sumBy rate [ 0 .. h.Rows / 2 - 1 ])
