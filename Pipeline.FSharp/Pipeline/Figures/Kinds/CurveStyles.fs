/// Names an experiment's curves, and chooses their styles.
module internal MfRisFunctional.CurveStyles

let has (key: Key) (_: int, axis: Axis) : bool = List.contains key.Name axis.Columns

let nameOn (axes: (int * Axis) list) (point: Point) : string =
    String.concat ", " [ for index, axis in axes -> Labels.levelOf axis point.Place[index] ]

let placeOn (axes: (int * Axis) list) (point: Point) : int =
    axes
    |> List.fold (fun place (index, axis) -> place * axis.Levels.Length + point.Place[index]) 0

let private ofScheme (point: Point) =
    LineStyle.ofScheme (Scenario.get Key.scheme point.Jobs.Head.Setup.Scenario)

/// The style of a point's level, unless that is a user's name. Numbers take the styles in turn.
let private builtInOn (index: int, axis: Axis) (point: Point) : LineStyle option =
    let column = axis.Columns.Head
    let cell = axis.Levels[point.Place[index]].Cells.Head

    // Keys in step can bring one value twice, and then it cannot tell the levels apart.
    let isUnique =
        axis.Columns.Length = 1
        || axis.Levels
           |> Array.filter (fun level -> level.Cells.Head = cell)
           |> Array.length
            =
            1

    match Labels.rank column cell with
    | _ when isUnique && column = Key.scheme.Name -> Some(ofScheme point)
    | _ when isUnique && column = Key.method.Name ->
        Setup.builtInMethod point.Jobs.Head.Setup |> Option.map LineStyle.ofMethod
    | Some rank when isUnique -> Some(LineStyle.nth rank)
    | _ when cell.IsText -> LineStyle.builtIn (Cell.exact cell) |> Option.filter (fun _ -> isUnique)
    | _ -> Some(LineStyle.nth point.Place[index])

let private onePerLevel (index: int, _: Axis) (points: Point list) =
    points |> List.distinctBy (fun point -> point.Place[index])

/// A name has the same style in every figure.
let private stylesOn (dashTells: bool) (varied: int * Axis) (points: Point list) : Point -> LineStyle =
    let name = nameOn [ varied ]

    let styles =
        LineStyle.apart dashTells [ for point in onePerLevel varied points -> name point, builtInOn varied point ]

    fun point -> styles[name point]

/// The levels' own dashes if those tell them apart, and otherwise the dashes in turn.
let private dashesOn (axes: (int * Axis) list) (points: Point list) : Point -> LineDash =
    let areDistinct (varied: int * Axis) =
        let levels = onePerLevel varied points
        (levels |> List.choose (builtInOn varied) |> List.distinctBy _.Dash).Length = levels.Length

    match axes with
    | [ only ] when areDistinct only -> fun point -> (builtInOn only point).Value.Dash
    | _ -> placeOn axes >> LineStyle.dash

/// One axis gives the colour and the marker, and the others the dash.
let stylesOf (axes: (int * Axis) list) (points: Point list) : Point -> LineStyle =
    match
        axes
        |> List.sortBy (fun entry -> not (has Key.scheme entry), not (has Key.method entry))
    with
    | [] ->
        match List.distinct [ for point in points -> point.Jobs.Head.Setup.OwnMethod |> Option.map _.Name ] with
        | [ Some name ] -> fun _ -> LineStyle.ofOwnName name
        | _ -> ofScheme
    | [ only ] -> stylesOn true only points
    | first :: rest ->
        let style = stylesOn false first points
        let dash = dashesOn rest points
        fun point -> { style point with Dash = dash point }
