// M. Nerini, S. Shen and B. Clerckx, "Closed-Form Global Optimization of Beyond Diagonal Reconfigurable Intelligent
// Surfaces", IEEE Transactions on Wireless Communications. The search is not told their closed form, and is held to it.
// Run: dotnet fsi Notebooks/Published/connected-elements.fsx

#load "../common.fsx"

open MfRisFunctional
open MfRisFunctional.Formulations

let scenario =
    Scenario.parse
        """
        system = { antennas = 1, elements = 64, refract_users = 0 }
        surface = { scheme = "sf-ris" }
        power = { base_station_budget_dbm = 40 }
        propagation = { reference_loss_db = 30, exponent_g = 2, exponent_f = 2.8, exponent_h = 3.5, rician_factor_db = -200 }

        [geometry]
        base_station_z_m = 0
        surface_x_m = 50
        surface_y_m = 2
        surface_z_m = 0
        reflect_positions_m = [[52, 0, 0]]
        """

let blockSize = Parameter.create "block_size" "Elements in a block" ""

/// The received power in µW, and how far it stays below P (|h| + Σ ‖f_block‖ ‖G_block‖)².
let received (case: Case) : Formulation =
    let data = Data.ofChannels (case.Channels())
    let G, h, f = data["G"], data["h"], data["f"]
    let size = int (case.Value blockSize)
    let microwatts = 1e6 * case.Problem().Power.TotalWatts
    let Theta = Variable.symmetricUnitary "Theta" G.Rows size
    let power = microwatts * sumSquares (h + f * Theta * G)

    let ofBlock (first: int) =
        norm f[*, first .. first + size - 1] * norm G[first .. first + size - 1, *]

    let best =
        microwatts
        * abs2 (List.fold (+) (norm h) (List.map ofBlock [ 0..size .. G.Rows - 1 ]))

    Formulation.maximise power
    |> Formulation.report "shortfall_db" (db best - db power)

let experiment =
    Experiment.ofFormulation received scenario
    |> Experiment.varyParameter blockSize [ 1.0; 2.0; 4.0; 64.0 ]
    |> Experiment.draws (if Common.small then 2 else 1000)

let published =
    PublishedCurve.load (__SOURCE_DIRECTORY__ + "/connected-elements.csv") experiment

let report =
    Study.sweepAgainst published experiment
    |> Study.run RunOptions.standard (Common.output "connected-elements")

printfn $"{report.Summary}\n\n{report}"
