/// The keys that cannot affect a design, so that scenarios which differ only in them share one.
/// A key that no rule names counts, which is always safe. The tests solve with each named key changed.
module internal MfRisFunctional.IdleKeys

open System

let private among (keys: Key list) (key: Key) : bool = List.contains key keys

let private ofAmplifiers: Key -> bool =
    among
        [
            Key.maxGainDb
            Key.surfaceNoiseDbm
            Key.amplifierDbm
            Key.baseStationShare
            Key.surfaceBudgetDbm
            Key.surfaceInefficiency
        ]

let private ofSurface (key: Key) : bool =
    (key.Section = "surface" && not (among [ Key.scheme ] key))
    || key.Name.StartsWith("geometry.surface_", StringComparison.Ordinal)
    || ofAmplifiers key
    || among [ Key.elements; Key.phaseShifterDbm; Key.surfaceCorrelation ] key
    || among [ Key.exponentG; Key.ricianFactorGDb; Key.deltaG; Key.varianceG ] key
    || among
        [
            Key.exponentF
            Key.ricianFactorFDb
            Key.deltaF
            Key.deltaFPerUser
            Key.varianceF
        ]
        key
    || among [ Key.referenceLossGDb; Key.referenceLossFDb ] key
    || among [ Key.deltaCascade; Key.varianceCascade ] key

let private byScheme (scheme: Scheme) (key: Key) : bool =
    match scheme with
    | Scheme.MfRis
    | Scheme.ActiveRis -> false
    | Scheme.StarRis
    | Scheme.SfRis -> ofAmplifiers key
    | Scheme.NoRis -> ofSurface key

let private byErrorModel (model: ErrorModel) (key: Key) : bool =
    match model with
    | ErrorModel.Statistical
    | ErrorModel.Bounded -> false
    | ErrorModel.Perfect -> key.Section = "errors" && not (among [ Key.errorModel ] key)

let private ofPaperMethod: Key -> bool =
    among [ Key.start; Key.alternation; Key.lmi; Key.tolerance; Key.maxIterations ]

/// A reading counts only through the levels that it resolves to.
let private ofReading: Key -> bool = among [ Key.reading ]

let isIdle (setup: Setup) : Key -> bool =
    let given = setup.Scenario.Given

    match setup.OwnMethod |> Option.map _.Approach with
    // It may read any key.
    | Some(Approach.OfCase _) -> fun _ -> false
    // All that it took from the scenario is in its digest, and the seed also decides its search.
    | Some(Approach.Formulated _) -> among [ Key.seed ] >> not
    // A user's method may read any part of the problem, so only the keys that never reach it are idle.
    | Some(Approach.OfProblem _)
    | Some(Approach.Given _) -> fun key -> ofReading key || ofPaperMethod key || among [ Key.method ] key
    | None ->
        let scheme, model = Key.scheme.Read given, Key.errorModel.Read given
        let byPaperMethod = Key.method.Read given = Method.Paper

        fun key ->
            ofReading key
            || byScheme scheme key
            || byErrorModel model key
            || (ofPaperMethod key && not byPaperMethod)

let private byName = dict [ for key in Key.all -> key.Name, key ]

/// The scenario with its idle keys at their defaults, if any was given. A key that followed one of them keeps its value.
let reset (setup: Setup) : Scenario option =
    let given = setup.Scenario.Given
    let idle = isIdle setup

    let keep (values: Given) (key: Key) =
        let value = key.Resolve given

        if key.Resolve values = value then
            values
        else
            values.Add(key.Name, value)

    let without = given |> Map.filter (fun name _ -> not (idle byName[name]))

    if without.Count = given.Count then
        None
    else
        Some
            {
                Given = Key.all |> List.filter (idle >> not) |> List.fold keep without
            }
