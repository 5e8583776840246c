/// Turns a scenario's keys and units into the model's settings.
module internal MfRisFunctional.ModelSettings

open System.Collections.Immutable
open MfRisFunctional.Beamforming

let ratio (decibels: float) : float = 10.0 ** (decibels / 10.0)

let private uniformArray (axes: ArrayAxes) (rows: int) (spacing: float) : UniformArray =
    let orientation =
        match axes with
        | ArrayAxes.X -> ArrayOrientation.X
        | ArrayAxes.Y -> ArrayOrientation.Y
        | ArrayAxes.Z -> ArrayOrientation.Z
        | ArrayAxes.XY -> ArrayOrientation.XY
        | ArrayAxes.XZ -> ArrayOrientation.XZ
        | ArrayAxes.YZ -> ArrayOrientation.YZ

    UniformArray(Orientation = orientation, Rows = rows, SpacingWavelengths = spacing)

let private userRegion (given: Given) : UserRegion =
    match Key.userPlacement.Read given with
    | Placement.Disc -> UserRegion.Disc
    | Placement.Circle -> UserRegion.Circle

let private directLosses (given: Given) : float * float =
    let reflect, refract =
        Key.reflectDirectLossDb.Read given, Key.refractDirectLossDb.Read given

    match Key.directBlocked.Read given with
    | Blocked.Neither -> reflect, refract
    | Blocked.Reflect -> infinity, refract
    | Blocked.Refract -> reflect, infinity
    | Blocked.Both -> infinity, infinity

let private isCorrelated (given: Given) : bool =
    match Key.surfaceCorrelation.Read given with
    | Correlation.Independent -> false
    | Correlation.Isotropic -> true

let deployment (given: Given) : Deployment =
    let position (x: Key<float>) (y: Key<float>) (z: Key<float>) =
        Position(x.Read given, y.Read given, z.Read given)

    let array (axes: Key<ArrayAxes>) (rows: Key<int>) (spacing: Key<float>) =
        uniformArray (axes.Read given) (rows.Read given) (spacing.Read given)

    let positions (key: Key<(float * float * float) list>) =
        ImmutableArray.CreateRange [ for x, y, z in key.Read given -> Position(x, y, z) ]

    let ifGiven (key: Key<float>) =
        given.TryFind key.Name
        |> Option.map (fun _ -> key.Read given)
        |> Option.toNullable

    let reflectLoss, refractLoss = directLosses given

    Deployment(
        Antennas = Key.antennas.Read given,
        Elements = Key.elements.Read given,
        ReflectUsers = Key.reflectUsers.Read given,
        RefractUsers = Key.refractUsers.Read given,
        BaseStation = position Key.baseStationX Key.baseStationY Key.baseStationZ,
        Surface = position Key.surfaceX Key.surfaceY Key.surfaceZ,
        BaseStationArray = array Key.baseStationArray Key.baseStationRows Key.baseStationSpacing,
        SurfaceArray = array Key.surfaceArray Key.surfaceRows Key.surfaceSpacing,
        ReflectCentre = position Key.reflectCentreX Key.reflectCentreY Key.reflectCentreZ,
        RefractCentre = position Key.refractCentreX Key.refractCentreY Key.refractCentreZ,
        UserRadiusMetres = Key.userRadius.Read given,
        UserRegion = userRegion given,
        ReflectPositions = positions Key.reflectPositions,
        RefractPositions = positions Key.refractPositions,
        ReferenceLossDb = Key.referenceLossDb.Read given,
        BaseToSurfaceReferenceLossDb = ifGiven Key.referenceLossGDb,
        SurfaceToUserReferenceLossDb = ifGiven Key.referenceLossFDb,
        DirectReferenceLossDb = ifGiven Key.referenceLossHDb,
        BaseToSurfaceExponent = Key.exponentG.Read given,
        SurfaceToUserExponent = Key.exponentF.Read given,
        DirectExponent = Key.exponentH.Read given,
        RicianFactorDb = Key.ricianFactorDb.Read given,
        BaseToSurfaceRicianFactorDb = ifGiven Key.ricianFactorGDb,
        SurfaceToUserRicianFactorDb = ifGiven Key.ricianFactorFDb,
        DirectRicianFactorDb = ifGiven Key.ricianFactorHDb,
        ReflectDirectLossDb = reflectLoss,
        RefractDirectLossDb = refractLoss,
        CorrelatedSurface = isCorrelated given
    )

let power (given: Given) : PowerModel =
    let watts (key: Key<float>) = ratio (key.Read given - 30.0)

    PowerModel(
        TotalWatts = watts Key.totalPowerDbm,
        BaseStationShare = Key.baseStationShare.Read given,
        UserNoiseWatts = watts Key.noiseDbm,
        SurfaceNoiseWatts = watts Key.surfaceNoiseDbm,
        PhaseShifterWatts = watts Key.phaseShifterDbm,
        AmplifierWatts = watts Key.amplifierDbm,
        UserWatts = watts Key.userDbm,
        BaseStationWatts = watts Key.baseStationDbm,
        RadioChainWatts = watts Key.radioChainDbm,
        BaseStationInefficiency = Key.baseStationInefficiency.Read given,
        SurfaceInefficiency = Key.surfaceInefficiency.Read given
    )

let errors (given: Given) : ErrorLevels =
    let scaling =
        match Key.scaling.Read given with
        | Scaling.Nmse -> ErrorScaling.Nmse
        | Scaling.Total -> ErrorScaling.Total

    let perUser (key: Key<float list>) =
        ImmutableArray.CreateRange(key.Read given)

    ErrorLevels(
        Scaling = scaling,
        DeltaDirect = Key.deltaH.Read given,
        DeltaSurfaceToUser = Key.deltaF.Read given,
        DeltaBaseToSurface = Key.deltaG.Read given,
        DeltaDirectPerUser = perUser Key.deltaHPerUser,
        DeltaSurfaceToUserPerUser = perUser Key.deltaFPerUser,
        DeltaCascade = perUser Key.deltaCascade,
        VarianceDirect = perUser Key.varianceH,
        VarianceSurfaceToUser = perUser Key.varianceF,
        VarianceBaseToSurface = Option.toNullable (Key.varianceG.Read given),
        VarianceCascade = perUser Key.varianceCascade,
        Outage = Key.outage.Read given,
        RadiusTail = Key.radiusTail.Read given
    )
