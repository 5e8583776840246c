/// Every scenario key. This one table drives reading, checking, printing and the template.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Key

// A module cannot span files, and programs reach every key through this one.
// fsharplint:disable MaxLinesInFile

open System
open MfRisFunctional.Beamforming

let private define (name: string) (unit: string) (kind: Kind<'T>) (standard: 'T) (description: string) : Key<'T> =
    Key<'T>(name, unit, description, kind, None, fun _ -> standard)

/// A key whose value follows from others that can be given in its place.
let private implied
    (name: string)
    (unit: string)
    (kind: Kind<'T>)
    (standard: Given -> 'T)
    (description: string)
    : Key<'T> =
    Key<'T>(name, unit, description, kind, None, standard)

let private follow
    (name: string)
    (kind: Kind<'T>)
    (leader: Key<'L>)
    (derive: 'L -> 'T)
    (description: string)
    : Key<'T> =
    Key<'T>(name, leader.Unit, description, kind, Some leader.Name, leader.Read >> derive)

let private dbm = Kind.real -300.0 120.0
let private budget = Kind.optionalReal -100.0 120.0
let private referenceLoss = Kind.real -100.0 200.0
let private delta = Kind.real 0.0 100.0
let private coordinate = Kind.real -1e6 1e6
let private exponent = Kind.real 0.0 20.0
let private deltas = Kind.optionalPerUser 0.0 100.0
let private variances = Kind.optionalPerUser 0.0 1e20
let private points = Kind.points 1e6
let private spacing = Kind.real 0.001 1000.0
let private ricianFactor = Kind.real -200.0 200.0
let private gain = Kind.real -300.0 300.0
let private extraLoss = Kind.real -100.0 300.0

let private sharedDelta (perUserKey: string) : Kind<float> =
    { delta with
        PerUserKey = Some perUserKey
    }

/// A side has three users, or as many as it has positions.
let private sideCount (name: string) (positions: Key<'P list>) (description: string) : Key<int> =
    let standard (given: Given) =
        match positions.Read given with
        | [] -> 3
        | listed -> listed.Length

    Key<int>(name, "", description, Kind.count 0 Limits.users, None, standard)

let private scalingOf (reading: Reading) : Scaling =
    match reading with
    | Reading.Printed
    | Reading.Cited -> Scaling.Total
    | Reading.PrintedNmse
    | Reading.CitedNmse -> Scaling.Nmse

let private deltaOf (printed: float) (reading: Reading) : float =
    match reading with
    | Reading.Printed
    | Reading.PrintedNmse -> sqrt printed
    | Reading.Cited
    | Reading.CitedNmse -> printed

/// The key <c>seed</c>.
let seed: Key<int64> =
    define "seed" "" Kind.seed 1L "The seed of the channel draws and of sampled errors"

/// The key <c>system.antennas</c>.
let antennas: Key<int> =
    define "system.antennas" "" (Kind.count 1 Limits.antennas) 6 "N, the base station's antennas"

/// The key <c>system.elements</c>.
let elements: Key<int> =
    define "system.elements" "" (Kind.count 1 Limits.elements) 32 "M, the surface's elements"

/// The key <c>geometry.reflect_positions_m</c>.
let reflectPositions: Key<(float * float * float) list> =
    define
        "geometry.reflect_positions_m"
        "m"
        points
        []
        "Where the reflection side's users stand, in place of drawing them"

/// The key <c>geometry.refract_positions_m</c>.
let refractPositions: Key<(float * float * float) list> =
    define
        "geometry.refract_positions_m"
        "m"
        points
        []
        "Where the refraction side's users stand, in place of drawing them"

/// The key <c>system.reflect_users</c>.
let reflectUsers: Key<int> =
    sideCount "system.reflect_users" reflectPositions "The users on the reflection side"

/// The key <c>system.refract_users</c>.
let refractUsers: Key<int> =
    sideCount "system.refract_users" refractPositions "The users on the refraction side"

let internal positionsAndCounts: (Key<(float * float * float) list> * Key<int>) list =
    [ reflectPositions, reflectUsers; refractPositions, refractUsers ]

/// The key <c>surface.scheme</c>.
let scheme: Key<Scheme> =
    define "surface.scheme" "" (Kind.choice Scheme.all) Scheme.MfRis "The kind of surface"

/// The key <c>surface.max_gain_db</c>.
let maxGainDb: Key<float> =
    define "surface.max_gain_db" "dB" (Kind.real -100.0 150.0) 30.0 "β_max, an amplifying element's largest power gain"

/// The key <c>surface.protocol</c>.
let protocol: Key<Protocol> =
    define
        "surface.protocol"
        ""
        (Kind.choice Protocol.all)
        Protocol.EnergySplitting
        "How an element serves the two sides"

/// The key <c>surface.phase_bits</c>.
let phaseBits: Key<int> =
    define "surface.phase_bits" "" (Kind.count 0 8) 0 "Phases are multiples of 2π/2^bits; 0 leaves them continuous"

/// The key <c>surface.amplitude</c>.
let amplitude: Key<Amplitude> =
    define
        "surface.amplitude"
        ""
        (Kind.choice Amplitude.all)
        Amplitude.Free
        "Whether every element is held at the gain limit"

/// The key <c>power.base_station_budget_dbm</c>.
let baseStationBudgetDbm: Key<float option> =
    define
        "power.base_station_budget_dbm"
        "dBm"
        budget
        None
        "The base station's own budget, in place of a total and a share"

/// The key <c>power.surface_budget_dbm</c>.
let surfaceBudgetDbm: Key<float option> =
    define "power.surface_budget_dbm" "dBm" budget None "An amplifying surface's own budget, beside the base station's"

/// The surface's budget over the base station's, where there are two and the surface has a use for its own.
let private budgetRatio (given: Given) : float option =
    match baseStationBudgetDbm.Read given, surfaceBudgetDbm.Read given with
    | Some station, Some surface when Scheme.amplifies (scheme.Read given) -> Some(10.0 ** ((surface - station) / 10.0))
    | _ -> None

let private impliedTotalDbm (given: Given) : float =
    match baseStationBudgetDbm.Read given with
    | Some station -> station + 10.0 * log10 (1.0 + defaultArg (budgetRatio given) 0.0)
    | None -> 30.0

let private impliedShare (given: Given) : float =
    1.0 / (1.0 + defaultArg (budgetRatio given) 1.0)

/// The key <c>power.total_dbm</c>. Where the two budgets are given, it is the sum of those in use.
let totalPowerDbm: Key<float> =
    implied
        "power.total_dbm"
        "dBm"
        (Kind.real -100.0 120.0)
        impliedTotalDbm
        "The budget of the base station and the surface together"

/// The key <c>power.noise_dbm</c>.
let noiseDbm: Key<float> =
    define "power.noise_dbm" "dBm" dbm -80.0 "σ₂², the noise at each user"

/// The key <c>power.surface_noise_dbm</c>.
let surfaceNoiseDbm: Key<float> =
    follow "power.surface_noise_dbm" dbm noiseDbm id "σ₁², the noise at each amplifying element"

/// The key <c>power.base_station_share</c>.
let baseStationShare: Key<float> =
    implied
        "power.base_station_share"
        ""
        Kind.fraction
        impliedShare
        "The base station's part of the budget where the surface amplifies"

/// The key <c>power.phase_shifter_dbm</c>.
let phaseShifterDbm: Key<float> =
    define "power.phase_shifter_dbm" "dBm" dbm -10.0 "P_PS, consumed by each phase shifter"

/// The key <c>power.amplifier_dbm</c>.
let amplifierDbm: Key<float> =
    define "power.amplifier_dbm" "dBm" dbm -5.0 "P_PA, consumed by each amplifier"

/// The key <c>power.user_dbm</c>.
let userDbm: Key<float> =
    define "power.user_dbm" "dBm" dbm 10.0 "P_U, consumed by each user"

/// The key <c>power.base_station_dbm</c>.
let baseStationDbm: Key<float> =
    define "power.base_station_dbm" "dBm" dbm 40.0 "P_S, the base station's static power"

/// The key <c>power.rf_chain_dbm</c>.
let radioChainDbm: Key<float> =
    define "power.rf_chain_dbm" "dBm" dbm 30.0 "P_RF, consumed by each antenna's radio chain"

/// The key <c>power.base_station_inefficiency</c>.
let baseStationInefficiency: Key<float> =
    define
        "power.base_station_inefficiency"
        ""
        (Kind.real 0.001 1000.0)
        1.1
        "ξ, watts consumed for each watt that the base station sends"

/// The key <c>power.surface_inefficiency</c>.
let surfaceInefficiency: Key<float> =
    define
        "power.surface_inefficiency"
        ""
        (Kind.real 0.0 1000.0)
        1.1
        "ζ, watts consumed for each watt that the surface sends"

/// The key <c>errors.model</c>.
let errorModel: Key<ErrorModel> =
    define "errors.model" "" (Kind.choice ErrorModel.all) ErrorModel.Statistical "What a design must withstand"

/// The key <c>errors.reading</c>.
let reading: Key<Reading> =
    define "errors.reading" "" (Kind.choice Reading.all) Reading.CitedNmse "How the paper's error levels are read"

/// The key <c>errors.scaling</c>.
let scaling: Key<Scaling> =
    follow "errors.scaling" (Kind.choice Scaling.all) reading scalingOf "How each δ becomes a variance"

/// The key <c>errors.delta_h</c>.
let deltaH: Key<float> =
    follow
        "errors.delta_h"
        (sharedDelta "errors.delta_h_per_user")
        reading
        (deltaOf 0.02)
        "δ_h, the relative error of the direct link, unsquared"

/// The key <c>errors.delta_f</c>.
let deltaF: Key<float> =
    follow
        "errors.delta_f"
        (sharedDelta "errors.delta_f_per_user")
        reading
        (deltaOf 0.01)
        "δ_f, the relative error from the surface to a user, unsquared"

/// The key <c>errors.delta_g</c>.
let deltaG: Key<float> =
    follow
        "errors.delta_g"
        delta
        reading
        (deltaOf 0.01)
        "δ_G, the relative error from the base station to the surface, unsquared"

/// The key <c>errors.delta_h_per_user</c>.
let deltaHPerUser: Key<float list> =
    define "errors.delta_h_per_user" "" deltas [] "Each user's δ_h, in place of delta_h"

/// The key <c>errors.delta_f_per_user</c>.
let deltaFPerUser: Key<float list> =
    define "errors.delta_f_per_user" "" deltas [] "Each user's δ_f, in place of delta_f"

/// The key <c>errors.delta_cascade</c>.
let deltaCascade: Key<float list> =
    define "errors.delta_cascade" "" deltas [] "δ_F, the cascaded channel's own relative error, unsquared"

/// The key <c>errors.variance_h</c>.
let varianceH: Key<float list> =
    define "errors.variance_h" "" variances [] "The variance of each entry of Δh, in place of δ_h"

/// The key <c>errors.variance_f</c>.
let varianceF: Key<float list> =
    define "errors.variance_f" "" variances [] "The variance of each entry of Δf, in place of δ_f"

/// The key <c>errors.variance_g</c>.
let varianceG: Key<float option> =
    define "errors.variance_g" "" (Kind.optionalReal 0.0 1e20) None "The variance of each entry of ΔG, in place of δ_G"

/// The key <c>errors.variance_cascade</c>.
let varianceCascade: Key<float list> =
    define "errors.variance_cascade" "" variances [] "The variance of each entry of ΔF, in place of δ_F"

/// The key <c>errors.outage</c>.
let outage: Key<float> =
    define
        "errors.outage"
        ""
        Kind.fraction
        0.05
        "ρ, the largest probability with which a user may miss the promised rate"

/// The key <c>errors.radius_tail</c>.
let radiusTail: Key<float> =
    follow
        "errors.radius_tail"
        Kind.fraction
        outage
        id
        "ρ_q, the probability that a Gaussian error leaves the bounded model's ball"

/// The key <c>errors.cascade</c>.
let cascade: Key<Cascade> =
    define
        "errors.cascade"
        ""
        (Kind.choice Cascade.all)
        Cascade.Independent
        "Whether ΔF is an error of its own, or follows from Δf and ΔG"

/// The key <c>design.method</c>.
let method: Key<Method> =
    define "design.method" "" (Kind.choice Method.all) Method.Joint "How a design is found"

/// The key <c>design.start</c>.
let start: Key<Start> =
    define "design.start" "" (Kind.choice Start.all) Start.Nominal "Where the paper's method begins"

/// The key <c>design.alternation</c>.
let alternation: Key<Alternation> =
    define
        "design.alternation"
        ""
        (Kind.choice Alternation.all)
        Alternation.Aided
        "Whether the paper's method alternates as printed, or adds momentum, favoured users and joint steps"

/// The key <c>design.lmi</c>.
let lmi: Key<Lmi> =
    define "design.lmi" "" (Kind.choice Lmi.all) Lmi.Compact "The size of the paper method's LMIs"

/// The key <c>design.objective</c>.
let objective: Key<Objective> =
    define "design.objective" "" (Kind.choice Objective.all) Objective.EnergyEfficiency "What a design optimises"

/// The key <c>design.min_sinr_db</c>.
let minSinrDb: Key<float list> =
    define
        "design.min_sinr_db"
        "dB"
        (Kind.optionalPerUser -100.0 300.0)
        []
        "The minimum rate as an SINR, in place of min_rate"

let private impliedRates (given: Given) : float list =
    match minSinrDb.Read given with
    | [] -> [ 1.0 ]
    | sinrs -> [ for decibels in sinrs -> Math.Log2(1.0 + 10.0 ** (decibels / 10.0)) ]

/// The key <c>design.min_rate</c>. Where <c>design.min_sinr_db</c> is given, it is the rate at that SINR.
let minRate: Key<float list> =
    implied "design.min_rate" "bit/s/Hz" (Kind.perUser 0.0 1000.0) impliedRates "The minimum rate"

/// The key <c>design.weights</c>.
let weights: Key<float list> =
    define
        "design.weights"
        ""
        (Kind.perUser 0.0 1e9)
        [ 1.0 ]
        "The weights in the objective; reported rates and efficiency stay unweighted"

/// The key <c>design.tolerance</c>.
let tolerance: Key<float> =
    define
        "design.tolerance"
        ""
        Kind.fraction
        (PaperOptions().Tolerance)
        "The paper's method stops once neither step gains more than this fraction"

/// The key <c>design.max_iterations</c>.
let maxIterations: Key<int> =
    define
        "design.max_iterations"
        ""
        (Kind.count 1 10_000)
        (PaperOptions().MaxIterations)
        "The most rounds of the paper's method"

/// The key <c>geometry.base_station_x_m</c>.
let baseStationX: Key<float> =
    define "geometry.base_station_x_m" "m" coordinate 0.0 "The base station's x"

/// The key <c>geometry.base_station_y_m</c>.
let baseStationY: Key<float> =
    define "geometry.base_station_y_m" "m" coordinate 0.0 "The base station's y"

/// The key <c>geometry.base_station_z_m</c>.
let baseStationZ: Key<float> =
    define "geometry.base_station_z_m" "m" coordinate 10.0 "The base station's z"

/// The key <c>geometry.base_station_array</c>.
let baseStationArray: Key<ArrayAxes> =
    define
        "geometry.base_station_array"
        ""
        Kind.arrayAxes
        ArrayAxes.X
        "The axis of a linear antenna array, or the two of a planar one"

/// The key <c>geometry.base_station_rows</c>.
let baseStationRows: Key<int> =
    define
        "geometry.base_station_rows"
        ""
        (Kind.count 0 Limits.antennas)
        0
        "The rows of a planar antenna array; 0 takes the squarest full rectangle"

/// The key <c>geometry.base_station_spacing</c>.
let baseStationSpacing: Key<float> =
    define "geometry.base_station_spacing" "wavelengths" spacing 0.5 "The distance between neighbouring antennas"

/// The key <c>geometry.surface_x_m</c>.
let surfaceX: Key<float> =
    define "geometry.surface_x_m" "m" coordinate 0.0 "The surface's x"

/// The key <c>geometry.surface_y_m</c>.
let surfaceY: Key<float> =
    define "geometry.surface_y_m" "m" coordinate 35.0 "The surface's y"

/// The key <c>geometry.surface_z_m</c>.
let surfaceZ: Key<float> =
    define "geometry.surface_z_m" "m" coordinate 20.0 "The surface's z"

/// The key <c>geometry.surface_array</c>.
let surfaceArray: Key<ArrayAxes> =
    define
        "geometry.surface_array"
        ""
        Kind.arrayAxes
        ArrayAxes.X
        "The axis of a linear surface, or the two of a planar one"

/// The key <c>geometry.surface_rows</c>.
let surfaceRows: Key<int> =
    define
        "geometry.surface_rows"
        ""
        (Kind.count 0 Limits.elements)
        0
        "The rows of a planar surface; 0 takes the squarest full rectangle"

/// The key <c>geometry.surface_spacing</c>.
let surfaceSpacing: Key<float> =
    define "geometry.surface_spacing" "wavelengths" spacing 0.5 "The distance between neighbouring elements"

/// The key <c>geometry.reflect_centre_x_m</c>.
let reflectCentreX: Key<float> =
    define "geometry.reflect_centre_x_m" "m" coordinate 0.0 "The reflection side's centre, x"

/// The key <c>geometry.reflect_centre_y_m</c>.
let reflectCentreY: Key<float> =
    define "geometry.reflect_centre_y_m" "m" coordinate 30.0 "The reflection side's centre, y"

/// The key <c>geometry.reflect_centre_z_m</c>.
let reflectCentreZ: Key<float> =
    define "geometry.reflect_centre_z_m" "m" coordinate 0.0 "The reflection side's centre, z"

/// The key <c>geometry.refract_centre_x_m</c>.
let refractCentreX: Key<float> =
    define "geometry.refract_centre_x_m" "m" coordinate 0.0 "The refraction side's centre, x"

/// The key <c>geometry.refract_centre_y_m</c>.
let refractCentreY: Key<float> =
    define "geometry.refract_centre_y_m" "m" coordinate 40.0 "The refraction side's centre, y"

/// The key <c>geometry.refract_centre_z_m</c>.
let refractCentreZ: Key<float> =
    define "geometry.refract_centre_z_m" "m" coordinate 0.0 "The refraction side's centre, z"

/// The key <c>geometry.user_radius_m</c>.
let userRadius: Key<float> =
    define "geometry.user_radius_m" "m" (Kind.real 0.0 1e6) 3.0 "The radius of each side's disc of users"

/// The key <c>geometry.user_placement</c>.
let userPlacement: Key<Placement> =
    define
        "geometry.user_placement"
        ""
        (Kind.choice Placement.all)
        Placement.Disc
        "Whether users are drawn in the disc or on its edge"

/// The key <c>propagation.reference_loss_db</c>.
let referenceLossDb: Key<float> =
    define "propagation.reference_loss_db" "dB" referenceLoss 30.0 "The path loss at one metre"

/// The key <c>propagation.reference_loss_g_db</c>.
let referenceLossGDb: Key<float> =
    follow
        "propagation.reference_loss_g_db"
        referenceLoss
        referenceLossDb
        id
        "The loss at one metre from the base station to the surface"

/// The key <c>propagation.reference_loss_f_db</c>.
let referenceLossFDb: Key<float> =
    follow
        "propagation.reference_loss_f_db"
        referenceLoss
        referenceLossDb
        id
        "The loss at one metre from the surface to a user"

/// The key <c>propagation.reference_loss_h_db</c>.
let referenceLossHDb: Key<float> =
    follow "propagation.reference_loss_h_db" referenceLoss referenceLossDb id "The loss at one metre of the direct link"

/// The key <c>propagation.exponent_g</c>.
let exponentG: Key<float> =
    define "propagation.exponent_g" "" exponent 2.2 "The path-loss exponent from the base station to the surface"

/// The key <c>propagation.exponent_f</c>.
let exponentF: Key<float> =
    define "propagation.exponent_f" "" exponent 2.6 "The path-loss exponent from the surface to a user"

/// The key <c>propagation.exponent_h</c>.
let exponentH: Key<float> =
    define "propagation.exponent_h" "" exponent 2.8 "The path-loss exponent of the direct link"

/// The key <c>propagation.rician_factor_db</c>.
let ricianFactorDb: Key<float> =
    define "propagation.rician_factor_db" "dB" ricianFactor 3.0 "The Rician factor of every link"

/// The key <c>propagation.rician_factor_g_db</c>.
let ricianFactorGDb: Key<float> =
    follow
        "propagation.rician_factor_g_db"
        ricianFactor
        ricianFactorDb
        id
        "The Rician factor from the base station to the surface"

/// The key <c>propagation.rician_factor_f_db</c>.
let ricianFactorFDb: Key<float> =
    follow
        "propagation.rician_factor_f_db"
        ricianFactor
        ricianFactorDb
        id
        "The Rician factor from the surface to a user"

/// The key <c>propagation.rician_factor_h_db</c>.
let ricianFactorHDb: Key<float> =
    follow "propagation.rician_factor_h_db" ricianFactor ricianFactorDb id "The Rician factor of the direct link"

/// The key <c>propagation.direct_loss_db</c>.
let directLossDb: Key<float> =
    define "propagation.direct_loss_db" "dB" extraLoss 0.0 "An extra loss on every direct link"

/// The key <c>propagation.reflect_direct_loss_db</c>.
let reflectDirectLossDb: Key<float> =
    follow
        "propagation.reflect_direct_loss_db"
        extraLoss
        directLossDb
        id
        "The extra loss on the reflection side's direct links"

/// The key <c>propagation.refract_direct_loss_db</c>.
let refractDirectLossDb: Key<float> =
    follow
        "propagation.refract_direct_loss_db"
        extraLoss
        directLossDb
        id
        "The extra loss on the refraction side's direct links"

/// The key <c>propagation.direct_blocked</c>.
let directBlocked: Key<Blocked> =
    define
        "propagation.direct_blocked"
        ""
        (Kind.choice Blocked.all)
        Blocked.Neither
        "The sides whose users have no direct link"

/// The key <c>propagation.surface_correlation</c>.
let surfaceCorrelation: Key<Correlation> =
    define
        "propagation.surface_correlation"
        ""
        (Kind.choice Correlation.all)
        Correlation.Independent
        "How the scattering is correlated across the surface"

/// The key <c>channels.file</c>.
let channelFile: Key<string> =
    define "channels.file" "" Kind.file "" "A .mat or .npz file that holds G, h and f; without one, channels are drawn"

/// The key <c>channels.G</c>.
let channelG: Key<string> = define "channels.G" "" Kind.location "G" "Where G is"

/// The key <c>channels.h</c>.
let channelH: Key<string> =
    define "channels.h" "" Kind.locations "h" "Where h is, or \"none\" for no direct link"

/// The key <c>channels.f</c>.
let channelF: Key<string> = define "channels.f" "" Kind.locations "f" "Where f is"

/// The key <c>channels.vectors</c>.
let vectors: Key<Vectors> =
    define
        "channels.vectors"
        ""
        (Kind.choice Vectors.all)
        Vectors.Rows
        "Whether the file's users are rows, or conjugated columns"

/// The key <c>channels.G_axes</c>.
let channelGAxes: Key<string> =
    define "channels.G_axes" "" (Kind.axisOrder "MND") "MND" "The stored order of G's axes"

/// The key <c>channels.h_axes</c>.
let channelHAxes: Key<string> =
    define "channels.h_axes" "" (Kind.axisOrder "KND") "KND" "The stored order of h's axes"

/// The key <c>channels.f_axes</c>.
let channelFAxes: Key<string> =
    define "channels.f_axes" "" (Kind.axisOrder "KMD") "KMD" "The stored order of f's axes"

/// The key <c>channels.conjugate</c>.
let conjugate: Key<string list> =
    define "channels.conjugate" "" (Kind.subset [ "G"; "h"; "f" ]) [] "The stored links to conjugate"

/// The key <c>channels.G_gain_db</c>.
let channelGGainDb: Key<float> =
    define "channels.G_gain_db" "dB" gain 0.0 "A power gain on the stored G"

/// The key <c>channels.h_gain_db</c>.
let channelHGainDb: Key<float> =
    define "channels.h_gain_db" "dB" gain 0.0 "A power gain on the stored h"

/// The key <c>channels.f_gain_db</c>.
let channelFGainDb: Key<float> =
    define "channels.f_gain_db" "dB" gain 0.0 "A power gain on the stored f"

/// Every key, in the order of a scenario file.
let all: Key list =
    [
        seed
        antennas
        elements
        reflectUsers
        refractUsers
        scheme
        maxGainDb
        protocol
        phaseBits
        amplitude
        totalPowerDbm
        noiseDbm
        surfaceNoiseDbm
        baseStationShare
        baseStationBudgetDbm
        surfaceBudgetDbm
        phaseShifterDbm
        amplifierDbm
        userDbm
        baseStationDbm
        radioChainDbm
        baseStationInefficiency
        surfaceInefficiency
        errorModel
        reading
        scaling
        deltaH
        deltaF
        deltaG
        deltaHPerUser
        deltaFPerUser
        deltaCascade
        varianceH
        varianceF
        varianceG
        varianceCascade
        outage
        radiusTail
        cascade
        method
        start
        alternation
        lmi
        objective
        minRate
        minSinrDb
        weights
        tolerance
        maxIterations
        baseStationX
        baseStationY
        baseStationZ
        baseStationArray
        baseStationRows
        baseStationSpacing
        surfaceX
        surfaceY
        surfaceZ
        surfaceArray
        surfaceRows
        surfaceSpacing
        reflectCentreX
        reflectCentreY
        reflectCentreZ
        refractCentreX
        refractCentreY
        refractCentreZ
        userRadius
        userPlacement
        reflectPositions
        refractPositions
        referenceLossDb
        referenceLossGDb
        referenceLossFDb
        referenceLossHDb
        exponentG
        exponentF
        exponentH
        ricianFactorDb
        ricianFactorGDb
        ricianFactorFDb
        ricianFactorHDb
        directLossDb
        reflectDirectLossDb
        refractDirectLossDb
        directBlocked
        surfaceCorrelation
        channelFile
        channelG
        channelH
        channelF
        vectors
        channelGAxes
        channelHAxes
        channelFAxes
        conjugate
        channelGGainDb
        channelHGainDb
        channelFGainDb
    ]

/// The key with this name, such as <c>power.total_dbm</c>, in any letter case.
/// An unknown name raises an InputException that suggests the nearest one.
let find (name: string) : Key =
    let wanted = name.Trim().Replace('-', '_')

    match
        all
        |> List.tryFind (fun key -> key.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
    with
    | Some key -> key
    | None ->
        let meant = KeySuggestion.forName all (Text.excerpt wanted) |> Text.listed "or"
        Input.fail $"{Text.excerpt name} is not a scenario key. Did you mean {meant}?"
