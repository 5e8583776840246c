/// Paired comparisons between the points of a study.
module internal MfRisFunctional.Measure

/// The trials at a scenario, if the study ran it.
type Source = Scenario -> Trial list option

let source (results: Results list) : Source =
    let known =
        [
            for _, trials in List.collect (fun (each: Results) -> each.Points) results ->
                Scenario.fingerprint trials.Head.Scenario, trials
        ]
        |> List.sortBy (snd >> List.length)
        |> Map.ofList

    Scenario.fingerprint >> known.TryFind

let private over (find: Source) (points: Scenario list) (measure: Trial list list -> Evidence) =
    let sides = List.choose find points

    if sides.IsEmpty || sides.Length < points.Length then
        Evidence.NotRun
    elif sides |> List.exists (List.exists (fun trial -> Result.isError trial.Solution)) then
        Evidence.Failed
    else
        measure sides

let private withDesigns (estimate: Trial list list -> Estimate) (sides: Trial list list) =
    let lacking = List.concat sides |> List.filter _.Found.IsNone

    match sides |> List.filter (List.forall _.Found.IsNone) with
    | [] when lacking.IsEmpty -> Evidence.Measured(estimate sides, "")
    | [] -> Evidence.Measured(estimate sides, $"No design in {lacking.Length} of {List.sumBy List.length sides} cases.")
    | empty -> Evidence.NoDesign(empty |> List.exists (List.forall (fun trial -> trial.Status = "infeasible")))

let private paired
    (metric: Metric)
    (estimate: (float * float) seq -> Estimate)
    (find: Source)
    (first: Scenario)
    (second: Scenario)
    =
    over find [ first; second ] (withDesigns (fun sides -> estimate (Metric.pairs metric sides[0] sides[1])))

/// By how many percent the first point's mean efficiency is above the second's.
let gain (find: Source) (first: Scenario) (second: Scenario) : Evidence =
    paired
        Metric.energyEfficiency
        (Estimate.ratio >> Estimate.map (fun ratio -> 100.0 * (ratio - 1.0)))
        find
        first
        second

/// The first point's mean efficiency less the second's.
let drop (find: Source) (first: Scenario) (second: Scenario) : Evidence =
    paired Metric.energyEfficiency Estimate.difference find first second

/// The first point's iterations less the second's, on the draws where both have a design.
let moreIterations (find: Source) (first: Scenario) (second: Scenario) : Evidence =
    paired Metric.iterations Estimate.difference find first second

let meanEfficiency (find: Source) (point: Scenario) : float =
    find point
    |> Option.map (Metric.mean Metric.energyEfficiency >> _.Value)
    |> Option.defaultValue 0.0

/// In percentage points: the feasibility rate at the first of each pair less that at the second, averaged over the pairs.
let feasibilityDrop (find: Source) (pairs: (Scenario * Scenario) list) : Evidence =
    over find (List.map fst pairs @ List.map snd pairs) (fun sides ->
        let share (trials: Trial list) =
            trials |> List.averageBy (fun trial -> if trial.Found.IsSome then 1.0 else 0.0)

        let dropOf (draw: Trial list) =
            share (List.take pairs.Length draw) - share (List.skip pairs.Length draw)

        let estimate = List.transpose sides |> List.map dropOf |> Estimate.rateDifference
        Evidence.Measured(Estimate.map ((*) 100.0) estimate, ""))
