/// The keys that say what others say, in other terms: two budgets for a total and a share, and an SINR for a rate.
module internal MfRisFunctional.Alternatives

/// Each key that gives way, with the key that was given in its place.
let replacements (given: Given) : (Key * Key) list =
    let budgets =
        [ Key.baseStationBudgetDbm; Key.surfaceBudgetDbm ]
        |> List.filter (fun key -> (key.Read given).IsSome)

    [
        for budget in List.truncate 1 budgets do
            Key.totalPowerDbm, budget
            Key.baseStationShare, budget
        if not (Key.minSinrDb.Read given).IsEmpty then
            Key.minRate, Key.minSinrDb
    ]

/// The model holds a total and a share. Beyond this gap, rounding would move the smaller budget by more than 1e-7.
let private widestGapDb = 90.0

let private budgetProblems (given: Given) : string list =
    let scheme = Key.scheme.Read given

    match Key.baseStationBudgetDbm.Read given, Key.surfaceBudgetDbm.Read given with
    | None, Some _ -> [ "power.surface_budget_dbm needs power.base_station_budget_dbm beside it." ]
    | Some _, None when Scheme.amplifies scheme ->
        [
            $"The scheme {scheme} amplifies, so power.base_station_budget_dbm needs power.surface_budget_dbm beside it."
        ]
    | Some station, Some surface when Scheme.amplifies scheme && station - surface > widestGapDb ->
        [
            $"power.base_station_budget_dbm may be at most {Text.number widestGapDb} dB above power.surface_budget_dbm, "
            + $"but is {Text.significant 6 (station - surface)} dB above it."
        ]
    | _ -> []

let problems (given: Given) : string list =
    let clashes =
        [
            for key, other in replacements given do
                if given.ContainsKey key.Name then
                    $"{key.Name} and {other.Name} are both given, but the second takes the place of the first. "
                    + "Leave one of them out."
        ]

    if clashes.IsEmpty then budgetProblems given else clashes
