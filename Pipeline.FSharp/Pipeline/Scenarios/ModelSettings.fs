/// Turns a scenario's keys and units into the model's settings.
module internal MfRisFunctional.ModelSettings

open MfRisFunctional.Beamforming

let ratio (decibels: float) : float = 10.0 ** (decibels / 10.0)

let deployment (given: Given) : Deployment =
    let position (x: Key<float>) (y: Key<float>) (z: Key<float>) =
        Position(x.Read given, y.Read given, z.Read given)

    Deployment(
        Antennas = Key.antennas.Read given,
        Elements = Key.elements.Read given,
        ReflectUsers = Key.reflectUsers.Read given,
        RefractUsers = Key.refractUsers.Read given,
        BaseStation = position Key.baseStationX Key.baseStationY Key.baseStationZ,
        Surface = position Key.surfaceX Key.surfaceY Key.surfaceZ,
        ReflectCentre = position Key.reflectCentreX Key.reflectCentreY Key.reflectCentreZ,
        RefractCentre = position Key.refractCentreX Key.refractCentreY Key.refractCentreZ,
        UserRadiusMetres = Key.userRadius.Read given,
        ReferenceLossDb = Key.referenceLossDb.Read given,
        BaseToSurfaceExponent = Key.exponentG.Read given,
        SurfaceToUserExponent = Key.exponentF.Read given,
        DirectExponent = Key.exponentH.Read given,
        RicianFactorDb = Key.ricianFactorDb.Read given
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

    ErrorLevels(
        Scaling = scaling,
        DeltaDirect = Key.deltaH.Read given,
        DeltaSurfaceToUser = Key.deltaF.Read given,
        DeltaBaseToSurface = Key.deltaG.Read given,
        Outage = Key.outage.Read given,
        RadiusTail = Key.radiusTail.Read given
    )
