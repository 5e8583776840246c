// Figure 6 of S. Abeywickrama, R. Zhang and C. Yuen, "Intelligent Reflecting Surface: Practical Phase Shift Model and
// Beamforming Optimization", arXiv:1907.06002v4: an ideal surface, and one whose amplitude depends on the phase.
// Run: dotnet fsi Notebooks/Published/lossy-phases.fsx

#load "../common.fsx"

open System
open MfRisFunctional
open MfRisFunctional.Formulations

let scenario =
    Scenario.parse
        """
        system = { antennas = 2, refract_users = 0 }
        surface = { scheme = "sf-ris", amplitude = "full" }
        power = { base_station_budget_dbm = 36, noise_dbm = -94 }
        errors = { model = "perfect" }
        design = { objective = "sum-rate", min_rate = 0 }
        propagation = { reference_loss_db = 40, exponent_g = 2.2, exponent_f = 2.8, exponent_h = 3.8, rician_factor_db = -200 }

        [geometry]
        base_station_z_m = 0
        surface_x_m = 500
        surface_y_m = 0
        surface_z_m = 0
        reflect_positions_m = [[498, 2, 0]]
        """

/// With one user the best beam is matched to the channel, so only the phases are searched.
let lossy (case: Case) : Formulation =
    let data = Data.ofChannels (case.Channels())
    let G, h, f = data["G"], data["h"], data["f"]
    let power = case.Problem().Power
    let theta = Variable.angles "theta" G.Rows
    let amplitude = 0.2 + 0.8 * ((sin (theta - 0.43 * Math.PI) + 1.0) / 2.0) ** 1.6
    let user = h + f * diag (amplitude .* phasor theta) * G
    let rate = log2 (1.0 + power.TotalWatts / power.UserNoiseWatts * sumSquares user)

    Formulation.maximise rate |> Formulation.report "sum_rate" rate

let experiment =
    Experiment.ofScenario scenario
    |> Experiment.vary Key.elements [ 10..10..50 ]
    |> Experiment.methods [ DesignMethod.joint; DesignMethod.formulation "lossy" lossy ]
    |> Experiment.draws (if Common.small then 8 else 1000)

let published =
    PublishedCurve.load (__SOURCE_DIRECTORY__ + "/lossy-phases.csv") experiment

let report =
    Study.sweepAgainst published experiment
    |> Study.run RunOptions.standard (Common.output "lossy-phases")

printfn $"{report.Summary}\n\n{report}"
