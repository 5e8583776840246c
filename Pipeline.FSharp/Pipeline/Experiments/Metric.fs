namespace MfRisFunctional

open System
open System.Runtime.CompilerServices
open MfRisFunctional.Beamforming

/// The built-in metrics, and your own.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module Metric =
    let private isFormulated (trial: Trial) = Setup.isFormulated trial.Job.Setup

    /// Of a formulation, any metric reads the report of its own name, so that both kinds of problem share a column.
    let private ofTrial (name: string) (label: string) (read: Trial -> float option) =
        {
            Name = name
            Label = label
            Read =
                fun trial ->
                    if isFormulated trial then
                        Reported.mean name trial
                    else
                        read trial
            Parts = None
            Applies = fun trial -> not (isFormulated trial) || Reported.isIn name trial
            CountsRejected = false
            Otherwise = None
            Range = 0.0, infinity
            LowerIsBetter = false
            InDbm = false
        }

    let private ofDesign (name: string) (label: string) (read: Found -> float) =
        ofTrial name label (fun trial -> Option.map read trial.Scored)

    let private cost (metric: Metric) = { metric with LowerIsBetter = true }

    /// For a function that may be costly, and may fail: each trial's value is computed once.
    let private computed (name: string) (label: string) (measure: Trial -> Found -> float) =
        let known = ConditionalWeakTable<Trial, Lazy<float option>>()

        let evaluate (trial: Trial) =
            try
                trial.Scored |> Option.map (measure trial) |> Option.filter Double.IsFinite
            with error ->
                Input.fail $"The metric {name} failed at {trial}. {error.Message}"

        ofTrial name label (fun trial -> known.GetValue(trial, fun trial -> lazy (evaluate trial)).Value)

    let private own (name: string) (measure: Trial -> Found -> float) =
        { computed name name measure with
            Range = -infinity, infinity
        }

    /// A metric from a function of the problem and its design, which several threads may call at once. Means leave out
    /// the draws without a feasible design, and say how many those are. Metrics are never stored, so they can change
    /// freely.
    let create (name: string) (measure: Problem -> Found -> float) : Metric =
        own name (fun trial -> measure (trial.Problem()))

    /// <c>create</c>, from a function that can also read the scenario, the draw and the point's parameters.
    let ofCase (name: string) (measure: Case -> Found -> float) : Metric =
        own name (fun trial -> measure trial.Case)

    /// Gives a metric the words and the unit for a figure's axis.
    let labelled (label: string) (metric: Metric) : Metric = { metric with Label = label }

    /// Counts each draw without a design as this value, rather than leaving it out of means.
    let withoutDesign (value: float) (metric: Metric) : Metric =
        let counted =
            if metric.InDbm then
                ModelSettings.ratio (value - 30.0)
            else
                value

        let lowest, highest = metric.Range

        { metric with
            Otherwise = Some counted
            Range = min lowest counted, max highest counted
        }

    let private rejectedSuffix = "_with_rejected"

    /// Counts a design that misses a limit with its own value, rather than as a draw without a design. The metric's
    /// name gains the ending <c>_with_rejected</c>.
    let withRejected (metric: Metric) : Metric =
        if metric.CountsRejected then
            metric
        else
            { metric with
                Name = metric.Name + rejectedSuffix
                CountsRejected = true
            }

    /// No value is the worst for an objective that is minimised, so there a draw without a design is left out.
    let internal ofGoal (goal: Goal) : Metric =
        let read (trial: Trial) =
            trial.Scored |> Option.map (Goal.value goal trial.Scenario)

        let metric = ofTrial goal.Name $"{goal.Title} ({goal.Unit})" read

        if goal.LowerIsBetter then
            cost metric
        else
            withoutDesign 0.0 metric

    /// What a scenario optimises, with its weights. A draw without a feasible design counts as zero, except under least
    /// power, where it is left out.
    let objective (scenario: Scenario) : Metric = ofGoal (Goal.ofScenario scenario)

    /// The efficiency under the method's own guarantee. A draw without a feasible design counts as zero.
    let energyEfficiency: Metric = ofGoal Goal.energyEfficiency

    /// The efficiency under the exact guarantee of the error model, which compares methods fairly. A draw without a
    /// feasible design counts as zero.
    let exactEfficiency: Metric =
        computed "exact_energy_efficiency" "Exact efficiency (bit/s/Hz/W)" (fun trial found ->
            (Problem.score (trial.Problem()) found.Design).EnergyEfficiency)
        |> withoutDesign 0.0

    /// The sum of the users' rates. A draw without a feasible design counts as zero.
    let sumRate: Metric = ofGoal Goal.sumRate

    /// The smallest of the users' rates. A draw without a feasible design counts as zero.
    let smallestRate: Metric = ofGoal Goal.smallestRate

    let private userRateName = "user_rate"

    let private users (trial: Trial) =
        match trial.Scored with
        | None when isFormulated trial -> Reported.length userRateName trial.Job
        | Some found -> found.Rates.Length
        | None when trial.Job.Setup.Channels.Generate.IsSome && not trial.Job.Work.IsFail -> trial.Case.Channels().Users
        | None ->
            Scenario.get Key.reflectUsers trial.Scenario
            + Scenario.get Key.refractUsers trial.Scenario

    /// Each user's rate. Tables get their mean as <c>user_rate</c>, and a column for each user, from <c>user_rate_1</c>
    /// on. A distribution is over all users and draws. A draw without a feasible design counts as zero.
    let userRates: Metric =
        { ofDesign userRateName "User's rate (bit/s/Hz)" (fun found -> List.average found.Rates) with
            Parts =
                Some
                    {
                        Values =
                            fun trial ->
                                trial.Scored
                                |> Option.map _.Rates
                                |> Option.orElse (Reported.values userRateName trial)
                        Count = users
                    }
        }
        |> withoutDesign 0.0

    /// One of a metric's several numbers, counted from 1.
    let private part (number: int) (parts: Parts) (metric: Metric) : Metric =
        { metric with
            Name = $"{metric.Name}_{number}"
            Read = parts.Values >> Option.bind (List.tryItem (number - 1))
            Parts = None
            Applies = fun trial -> metric.Applies trial && number <= parts.Count trial
        }

    /// The metric, and one for each of its several numbers if it has them.
    let internal withParts (trials: Trial list) (metric: Metric) : Metric list =
        [
            metric
            for parts in Option.toList metric.Parts do
                for number in 1 .. List.fold (fun most trial -> max most (parts.Count trial)) 0 trials do
                    part number parts metric
        ]

    /// The rate of one user, counted from 1 with the reflection side first. A draw without a feasible design counts as
    /// zero. A point with fewer users has no value.
    let userRate (user: int) : Metric =
        if user < 1 || user > Limits.users then
            Input.fail $"A user's number must be from 1 to {Limits.users}, but is {user}."

        part user userRates.Parts.Value userRates
        |> labelled $"Rate of user {user} (bit/s/Hz)"

    /// What the base station sends, over the draws with a feasible design.
    let transmitPower: Metric =
        cost (ofDesign "transmit_power_w" "Transmit power (W)" _.TransmitPowerWatts)

    /// Shows a metric of watts in dBm. Means and ratios are taken in watts, and a mean is then converted. Its name ends
    /// in <c>_dbm</c>, in place of any <c>_w</c>.
    let inDbm (metric: Metric) : Metric =
        let without (ending: string) (text: string) =
            if text.EndsWith(ending, StringComparison.Ordinal) then
                text.Substring(0, text.Length - ending.Length)
            else
                text

        if metric.InDbm then
            metric
        else
            { metric with
                Name = without "_w" metric.Name + "_dbm"
                Label = without " (W)" metric.Label + " (dBm)"
                Range = 0.0, snd metric.Range
                InDbm = true
            }

    /// <c>transmitPower</c> in dBm. Means and ratios are taken in watts, and a mean is then converted.
    let transmitPowerDbm: Metric =
        let converted = inDbm transmitPower

        let reported (trial: Trial) =
            Reported.mean converted.Name trial
            |> Option.map (fun dbm -> ModelSettings.ratio (dbm - 30.0))

        { converted with
            Read = fun trial -> converted.Read trial |> Option.orElseWith (fun () -> reported trial)
            Applies = fun trial -> converted.Applies trial || Reported.isIn converted.Name trial
        }

    /// What the surface sends, over the draws with a feasible design.
    let surfacePower: Metric =
        cost (ofDesign "surface_power_w" "Surface power (W)" _.SurfacePowerWatts)

    /// What the whole system consumes, over the draws with a feasible design.
    let totalPower: Metric = ofGoal Goal.totalPower

    let private probability (metric: Metric) =
        { metric with
            Range = 0.0, 1.0
            CountsRejected = true
        }

    let private outage (name: string) (label: string) (rates: Trial -> Problem -> Found -> float list) =
        computed name label (fun trial found ->
            let problem = trial.Problem()
            List.average (Problem.outage (rates trial problem found) problem found.Design))
        |> probability
        |> cost

    /// The probability under the Gaussian errors that a user falls below the minimum rate, averaged over the users. A
    /// design that misses a limit counts with its own value, and a draw without any design as 1.
    let minRateOutage: Metric =
        outage "min_rate_outage" "Outage at the minimum rate" (fun _ problem _ -> Problem.minRates problem)
        |> withoutDesign 1.0

    let internal promisedRates (trial: Trial) (problem: Problem) (found: Found) : float list =
        if
            trial.Solution
            |> Result.exists (fun solution -> solution.Promise <> solution.Guarantee)
        then
            List.ofSeq (Problem.scoreUnder Guarantee.Perfect problem found.Design).Rates
        else
            found.Rates

    /// The probability under the Gaussian errors that a user falls below the rate that the design promised, averaged
    /// over the users. A non-robust design promises its rates on the estimates, and any other those of its guarantee. A
    /// design that misses a limit counts with its own value, and a draw without any design is left out.
    let promisedRateOutage: Metric =
        outage "promised_rate_outage" "Outage at the promised rate" promisedRates

    /// The outer iterations after the first feasible point, over the draws with a feasible design.
    let iterations: Metric =
        ofTrial "iterations" "Iterations" (fun trial ->
            trial.Found |> Option.map (fun found -> float (found.History.Length - 1)))
        |> cost

    /// The time spent designing, with or without success. It alone differs from run to run.
    let seconds: Metric =
        { ofTrial "seconds" "Time for a design (s)" _.Seconds with
            Read = _.Seconds
            Applies = fun trial -> not trial.Job.Work.IsScore
            CountsRejected = true
            LowerIsBetter = true
        }

    let private ofDiagnostics (name: string) (label: string) (read: PaperDiagnostics -> float option) =
        { ofTrial name label (fun trial -> Option.bind read trial.Diagnostics) with
            CountsRejected = true
        }

    let private endedBy (stop: PaperStop) (name: string) (label: string) =
        probability (ofDiagnostics name label (fun run -> Some(if run.Stop = stop then 1.0 else 0.0)))

    /// 1 where the rounds of the paper's method converged, and otherwise 0. Other methods have no value.
    let converged: Metric =
        endedBy PaperStop.Converged "converged" "Share of runs that converged"

    /// 1 where the rounds of the paper's method ran out while they still gained, and otherwise 0.
    let hitIterationLimit: Metric =
        cost (endedBy PaperStop.IterationLimit "hit_iteration_limit" "Share of runs that hit the iteration limit")

    /// The conic programs that the paper's method solved.
    let programsSolved: Metric =
        cost (
            ofDiagnostics Diagnostics.solvedMember "Conic programs solved" (fun run -> Some(float run.ProgramsSolved))
        )

    /// The conic programs of the paper's method that the solver did not finish.
    let programsFailed: Metric =
        cost (
            ofDiagnostics Diagnostics.failedMember "Conic programs that failed" (fun run ->
                Some(float run.ProgramsFailed))
        )

    /// The largest share of a relaxed matrix's trace that the paper's method left outside its leading eigenvector.
    let rankOneGap: Metric =
        cost (ofDiagnostics Diagnostics.gapMember "Rank-one gap" (_.RankOneGap >> Option.ofNullable))

    /// The metrics that every table of results has, whose names no other column may take.
    let internal standard: Metric list =
        [
            energyEfficiency
            sumRate
            smallestRate
            transmitPower
            surfacePower
            totalPower
            iterations
        ]

    let internal isStandard (metric: Metric) : bool =
        standard
        |> List.exists (fun own -> own.Name = metric.Name && obj.ReferenceEquals(own.Read, metric.Read))

    let private builtIn: Metric list =
        [
            yield! standard
            transmitPowerDbm
            exactEfficiency
            userRates
            for objective in Objective.all do
                ofGoal (Goal.create objective true)
            yield! [ minRateOutage; promisedRateOutage; seconds ]
            yield! [ converged; hitIterationLimit; programsSolved; programsFailed; rankOneGap ]
        ]
        |> List.distinctBy _.Name

    /// A built-in metric by the name of its column.
    let internal tryFind (name: string) : Metric option =
        let typed = name.Trim().Replace('-', '_').ToLowerInvariant()

        Seq.append builtIn (Seq.map userRate (seq { 1 .. Limits.users }))
        |> Seq.collect (fun metric -> [ metric; withRejected metric ])
        |> Seq.tryFind (fun metric -> metric.Name = typed)

    /// What a formulation names with <c>Formulation.report</c>, or its <c>objective</c>. Means leave out the draws without
    /// a feasible answer. A vector gives its mean, and a column for each entry. Under the name of a built-in metric,
    /// this is that metric, which also has values for the built-in methods.
    let expression (name: string) : Metric =
        let entries (trial: Trial) =
            match Reported.length name trial.Job with
            | 1 -> 0
            | several -> several

        match builtIn |> List.tryFind (fun metric -> metric.Name = name) with
        | Some metric -> metric
        | None ->
            { ofTrial name (if name = Reported.objective then "Objective" else name) (fun _ -> None) with
                Parts =
                    Some
                        {
                            Values = Reported.values name
                            Count = entries
                        }
                Applies = Reported.isIn name
                Range = -infinity, infinity
            }

    let internal find (name: string) : Metric =
        match tryFind name with
        | Some metric -> metric
        | None ->
            Input.fail (
                $"""{Text.excerpt name} is not a metric. Choose {Text.listed "or" (List.map _.Name builtIn)}. """
                + $"{userRates.Name}_1 is the first user's alone. "
                + $"The ending {rejectedSuffix} also counts the designs that miss a limit."
            )

    let internal shown (metric: Metric) (value: float) : float =
        if metric.InDbm then Goal.dbm value else value

    /// The draw's value in a table. A user's function need not cope with a rejected design unless such designs count.
    let internal tabulated (metric: Metric) (trial: Trial) : float option =
        if not (metric.Applies trial) then
            None
        elif trial.IsFeasible || metric.CountsRejected then
            metric.Read trial
        else
            Input.attempt (fun () -> metric.Read trial) |> Result.defaultValue None
        |> Option.map (shown metric)

    let internal counted (metric: Metric) (trial: Trial) : float option =
        if metric.Applies trial then
            metric.Measure trial |> Option.orElse metric.Otherwise
        else
            None

    /// What the draw adds to a distribution, as it is shown.
    let internal samples (metric: Metric) (trial: Trial) : float list =
        match metric.Parts with
        | Some parts when parts.Count trial > 0 -> [ for number in 1 .. parts.Count trial -> part number parts metric ]
        | Some _
        | None -> [ metric ]
        |> List.choose (fun single -> counted single trial)
        |> List.map (shown metric)

    /// Cutting an interval to the possible values keeps its coverage.
    let internal mean (metric: Metric) (trials: Trial list) : Estimate =
        let lowest, highest = metric.Range

        trials
        |> List.choose (counted metric)
        |> Estimate.mean
        |> Estimate.map (fun value -> shown metric (Math.Clamp(value, lowest, highest)))

    /// The draws on which both points have a value that counts.
    let internal pairs (metric: Metric) (first: Trial list) (second: Trial list) : (float * float) list =
        List.map2 (fun a b -> Option.map2 (fun x y -> x, y) (counted metric a) (counted metric b)) first second
        |> List.choose id

    /// A few sentences on how the draws without a feasible design count, and why designs were rejected.
    let internal accounting (metric: Metric) (all: Trial list) : string =
        let trials = List.filter metric.Applies all

        let valued, lacking =
            trials |> List.partition (fun trial -> (metric.Measure trial).IsSome)

        let count (test: Trial -> bool) = List.filter test >> List.length
        let isRejected (trial: Trial) = trial.IsRejected

        let ofWhich =
            [
                for cases, cause in
                    [
                        count isRejected lacking, "with a design that misses a limit"
                        Trials.count Ending.Error lacking, "through an error"
                    ] do
                    if cases > 0 then
                        $"{cases} {cause}"
            ]
            |> function
                | [] -> ""
                | causes -> " (" + String.concat ", " causes + ")"

        let lacks =
            $"In {lacking.Length} of {trials.Length} cases there is no "
            + (if metric.CountsRejected then
                   "design"
               else
                   "feasible design")

        String.concat
            " "
            [
                if List.exists isRejected valued then
                    $"In {count isRejected valued} of {trials.Length} cases the design misses a limit,"
                    "and counts with its own value."
                match lacking, metric.Otherwise with
                | [], _ when trials.IsEmpty -> "It has no value at any point."
                | [], _ when Trials.withDesign trials + Trials.rejected trials = trials.Length ->
                    "Every draw has a design."
                | [], _ -> "Draws without a design are included."
                | _, Some value -> $"{lacks}{ofWhich}; each counts as {Text.significant 6 (shown metric value)}."
                | _, None -> $"{lacks} or no value{ofWhich}; they are left out."
                if List.exists isRejected lacking then
                    Trials.whyRejected lacking
            ]
