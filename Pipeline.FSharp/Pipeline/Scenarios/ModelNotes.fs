/// What looks wrong in a scenario's geometry, and the keys that another key leaves without effect.
module internal MfRisFunctional.ModelNotes

open MfRisFunctional.Beamforming

/// The unit normal of the surface, and its plane in words. A line is taken to lie in a vertical wall.
let private plane (site: Deployment) (axes: ArrayAxes) : Position * string =
    let surface = site.Surface

    match axes with
    | ArrayAxes.X
    | ArrayAxes.XZ -> Position(0.0, 1.0, 0.0), $"the plane y = {Text.number surface.Y} m"
    | ArrayAxes.Y
    | ArrayAxes.YZ -> Position(1.0, 0.0, 0.0), $"the plane x = {Text.number surface.X} m"
    | ArrayAxes.XY -> Position(0.0, 0.0, 1.0), $"the plane z = {Text.number surface.Z} m"
    | ArrayAxes.Z ->
        let bearing =
            atan2 (site.BaseStation.Y - surface.Y) (site.BaseStation.X - surface.X)

        Position(cos bearing, sin bearing, 0.0), "the wall that faces the base station"

/// At this Rician factor the line of sight carries a thousandth of a link's power.
let private rayleighDb = -30.0

/// The base station's bearing enters only through the phases of G's line of sight across the surface. The elements'
/// own phases undo those for a lone user, if they are continuous and the elements fade independently.
let private bearingMatters (given: Given) (site: Deployment) : bool =
    let isUndone =
        site.ReflectUsers + site.RefractUsers = 1
        && Key.phaseBits.Read given = 0
        && not site.CorrelatedSurface

    Key.ricianFactorGDb.Read given > rayleighDb && site.Elements > 1 && not isUndone

let private wrongSides (given: Given) : string list =
    let site = ModelSettings.deployment given
    let normal, wall = plane site (Key.surfaceArray.Read given)

    let offset (point: Position) =
        normal.X * (point.X - site.Surface.X)
        + normal.Y * (point.Y - site.Surface.Y)
        + normal.Z * (point.Z - site.Surface.Z)

    let front = float (sign (offset site.BaseStation))

    let side (name: string, users: int, centre: Position, positions: Position seq, facing: float, wrong: string) =
        let depths =
            if Seq.isEmpty positions then
                let reach = site.UserRadiusMetres * System.Double.Hypot(normal.X, normal.Y)
                [ facing * offset centre - reach; facing * offset centre + reach ]
            else
                [ for point in Seq.truncate users positions -> facing * offset point ]

        [
            if users > 0 && List.min depths < 0.0 then
                let who = if List.max depths < 0.0 then "The" else "Some of the"

                $"{who} {name} side's users stand {wrong} the surface, which lies in {wall}. "
                + $"They are still served by {name}: move the surface or the users."
        ]

    if front = 0.0 then
        [
            if bearingMatters given site then
                $"The base station stands in the surface's own plane ({wall}), so neither side is the reflection side. "
                + "Move one of them, or turn the surface with geometry.surface_array."
        ]
    else
        List.collect
            side
            [
                "reflection", site.ReflectUsers, site.ReflectCentre, site.ReflectPositions, front, "behind"
                "refraction", site.RefractUsers, site.RefractCentre, site.RefractPositions, -front, "in front of"
            ]

let private isPlanar (axes: ArrayAxes) : bool =
    match axes with
    | ArrayAxes.X
    | ArrayAxes.Y
    | ArrayAxes.Z -> false
    | ArrayAxes.XY
    | ArrayAxes.XZ
    | ArrayAxes.YZ -> true

let private arrayShapes (given: Given) : string list =
    let site = ModelSettings.deployment given

    [
        for axes, rowsKey, array, count, parts in
            [
                Key.baseStationArray, Key.baseStationRows, site.BaseStationArray, site.Antennas, "antennas"
                Key.surfaceArray, Key.surfaceRows, site.SurfaceArray, site.Elements, "elements"
            ] do
            let rows = array.RowsOf count

            if not (isPlanar (axes.Read given)) then
                if array.Rows > 1 then
                    $"{rowsKey.Name} has no effect on a linear array. Set {axes.Name} to a plane, such as \"xz\"."
            elif count % rows <> 0 then
                $"{count} {parts} in {rows} rows leave the last column with only {count % rows}."
            elif array.Rows = 0 && rows = 1 && count > 2 then
                $"{count} {parts} fill no rectangle, so they stand in one row. {rowsKey.Name} gives them more rows."
    ]

let private sparePositions (given: Given) : string list =
    [
        for positions, users in Key.positionsAndCounts do
            let listed = (positions.Read given).Length

            if listed > users.Read given then
                $"{users.Name} is {users.Read given}, so only that many of the {listed} in {positions.Name} are used."
    ]

/// A key that was changed although another one takes its place.
let private replaced (given: Given) (pairs: (Key * Key list) list) : string list =
    [
        for key, others in pairs do
            match others |> List.tryFind _.IsChanged(given) with
            | Some other when key.IsChanged given -> $"{key.Name} has no effect, since {other.Name} takes its place."
            | _ -> ()
    ]

let errors (given: Given) : string list =
    replaced
        given
        [
            Key.deltaH, [ Key.varianceH; Key.deltaHPerUser ]
            Key.deltaF, [ Key.varianceF; Key.deltaFPerUser ]
            Key.deltaG, [ Key.varianceG ]
            Key.deltaHPerUser, [ Key.varianceH ]
            Key.deltaFPerUser, [ Key.varianceF ]
            Key.deltaCascade, [ Key.varianceCascade ]
        ]

/// The sizes must be resolved.
let unservedSide (sized: Given) : string list =
    let scheme = Key.scheme.Read sized
    let reflect = Key.reflectUsers.Read sized
    let users = reflect + Key.refractUsers.Read sized

    let who =
        if users = reflect + 1 then
            $"User {users} is on the refraction side, which {scheme} does not serve, and has"
        else
            $"Users {reflect + 1} to {users} are on the refraction side, which {scheme} does not serve, and have"

    [
        if Scheme.onlyReflects scheme && users > reflect then
            $"{who} only the direct link. To serve all by reflection, set system.reflect_users = {users} and "
            + "system.refract_users = 0."
    ]

/// For channels that are drawn.
let geometry (given: Given) : string list =
    [
        if Key.scheme.Read given <> Scheme.NoRis then
            yield! wrongSides given
        yield! arrayShapes given
        yield! sparePositions given
        yield!
            replaced
                given
                [
                    for key in [ Key.reflectCentreX; Key.reflectCentreY; Key.reflectCentreZ ] do
                        key, [ Key.reflectPositions ]
                    for key in [ Key.refractCentreX; Key.refractCentreY; Key.refractCentreZ ] do
                        key, [ Key.refractPositions ]
                ]
    ]
