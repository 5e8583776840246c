namespace MfRisFunctional

open System
open MfRisFunctional.Beamforming

/// What a comparison measures, always of its first side against its second.
[<RequireQualifiedAccess>]
type internal Quantity =
    /// The ratio of the mean efficiencies, less one.
    | Gain
    /// The difference of the mean efficiencies.
    | Loss
    | ExtraIterations
    /// The difference of the shares of draws with a design.
    | FeasibilityDrop

/// One side of a comparison. Only feasibility is averaged over several points.
type internal Side =
    {
        Noun: string
        Scenarios: Scenario list
    }

/// Paired comparisons between the points of a study.
[<RequireQualifiedAccess>]
module internal Measure =
    /// The trials at a point that the study ran.
    type Source = Scenario -> Trial list

    let source (results: Results list) : Source =
        let known =
            readOnlyDict
                [
                    for each in results do
                        for _, trials in each.Points -> trials.Head.Scenario, trials
                ]

        fun point -> known[point]

    let unit (quantity: Quantity) : string =
        match quantity with
        | Quantity.Gain -> "%"
        | Quantity.Loss -> "bit/s/Hz/W"
        | Quantity.ExtraIterations -> "iterations"
        | Quantity.FeasibilityDrop -> "percentage points"

    /// By how many percent the mean of the first of each pair is above that of the second.
    let percentAbove (pairs: (float * float) list) : Estimate =
        Estimate.ratio pairs |> Estimate.map (fun ratio -> 100.0 * (ratio - 1.0))

    let gain (first: Trial list) (second: Trial list) : Estimate =
        percentAbove (Metric.pairs Metric.energyEfficiency first second)

    /// The efficiency of a trial's design under any guarantee, whether or not it meets the limits. It must have one.
    let rated (guarantee: Guarantee) (trial: Trial) : float =
        Scoring.Evaluate(trial.Problem(), trial.Scored.Value.Design, guarantee).EnergyEfficiency

    /// None without a design.
    let iterations (trial: Trial) : IterationCounts.Count option =
        trial.Found
        |> Option.map (fun found ->
            let count = found.History.Length - 1

            if trial.Diagnostics |> Option.exists (fun run -> run.Stop = PaperStop.Converged) then
                IterationCounts.converged count
            else
                IterationCounts.stopped count)

    /// How many of the paper method's designs are where its rounds were stopped, and not where they converged.
    let unconverged (trials: Trial list) : int =
        trials
        |> List.filter _.Diagnostics.IsSome
        |> List.choose iterations
        |> List.filter (IterationCounts.isExact >> not)
        |> List.length

    let private lacking (consequence: string) (trials: Trial list) =
        match trials.Length - Trials.withDesign trials with
        | 0 -> ""
        | count -> $" In {count} of {trials.Length} cases no design was found; {consequence}."

    let private efficiencies
        (quantity: Quantity)
        (first: string, above: Trial list)
        (second: string, below: Trial list)
        =
        let estimate =
            if quantity = Quantity.Gain then
                gain above below
            else
                Estimate.difference (Metric.pairs Metric.energyEfficiency above below)

        let direction = if estimate.Value < 0.0 then "below" else "above"

        estimate,
        $"The efficiency of {first} is {Wording.amount (unit quantity) (abs estimate.Value)} {direction} that of "
        + $"{second}."
        + lacking "each counts as zero" (above @ below)
        + match unconverged (above @ below) with
          | 0 -> ""
          | count -> $" Of {above.Length + below.Length} runs, {count} stopped without converging."

    let private extraIterations (first: string, more: Trial list) (second: string, fewer: Trial list) =
        let pairs =
            List.map2 (fun a b -> Option.map2 (fun x y -> x, y) (iterations a) (iterations b)) more fewer
            |> List.choose id

        let estimate = IterationCounts.difference pairs

        let stopped =
            pairs
            |> List.collect (fun (first, second) -> [ first; second ])
            |> List.filter (IterationCounts.isExact >> not)

        let difference =
            Wording.amount (if estimate.Value < 0.0 then "fewer" else "more") (abs estimate.Value)

        let finding =
            if Double.IsNaN estimate.Value then
                $"Too few runs converged to compare {first} with {second}."
            else
                (if IterationCounts.usesMedian pairs then
                     "In the median"
                 else
                     "On average")
                + $""", {first} need {if stopped.IsEmpty then "" else "at least "}{difference} iterations than """
                + $"{second}."

        let unfinished =
            if stopped.IsEmpty then
                ""
            else
                $" Of {2 * pairs.Length} runs, {stopped.Length} stopped without converging, and give only a lower "
                + "bound."

        estimate, finding + unfinished + lacking "those draws are left out" (more @ fewer)

    let private feasibilityDrop (first: string, before: Trial list) (second: string, after: Trial list) =
        let share (trials: Trial list) =
            float (Trials.withDesign trials) / float trials.Length

        let byDraw =
            List.groupBy (fun (trial: Trial) -> trial.Draw) >> List.map (snd >> share)

        let percent (trials: Trial list) = Text.format "0" (100.0 * share trials)

        List.map2 (-) (byDraw before) (byDraw after)
        |> Estimate.rateDifference
        |> Estimate.map ((*) 100.0),
        $"A design is found for {percent before}%% of {first}, and for {percent after}%% of {second}."

    let compare (find: Source) (quantity: Quantity) (target: Target) (first: Side) (second: Side) : Finding =
        // A point that another claim shares may have more draws than its partners here.
        let draws =
            first.Scenarios @ second.Scenarios |> List.map (find >> List.length) |> List.min

        let run (side: Side) =
            side.Noun, List.collect (find >> List.take draws) side.Scenarios

        let sides = [ run first; run second ]

        let whereAll (condition: Trial -> bool) =
            sides |> List.tryFind (snd >> List.forall condition) |> Option.map fst

        let measured, unmeasured =
            Finding.measured target draws, Finding.unmeasured target draws

        let needingDesigns (measure: string * Trial list -> string * Trial list -> Estimate * string) =
            match whereAll _.Ending.IsInfeasible, whereAll _.Found.IsNone with
            | Some side, _ -> unmeasured Verdict.NoDesignExists $"For {side}, every draw is proved to have no design."
            | None, Some side -> unmeasured Verdict.Inconclusive $"For {side}, no design was found on any draw."
            | None, None -> measure sides[0] sides[1] ||> measured

        if List.collect snd sides |> List.exists _.Ending.IsError then
            unmeasured Verdict.Inconclusive "A computation ended in an error."
        else
            match quantity with
            | Quantity.Gain
            | Quantity.Loss -> needingDesigns (efficiencies quantity)
            | Quantity.ExtraIterations -> needingDesigns extraIterations
            | Quantity.FeasibilityDrop -> feasibilityDrop sides[0] sides[1] ||> measured
