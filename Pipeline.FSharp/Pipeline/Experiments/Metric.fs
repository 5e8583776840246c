namespace MfRisFunctional

open System.Runtime.CompilerServices
open MfRisFunctional.Beamforming

/// A number to take from each draw.
[<NoEquality; NoComparison>]
type Metric =
    internal
        {
            Name: string
            Label: string
            Measure: Trial -> float option
            /// What a draw without a value counts as in a mean. With None it is left out, and counted.
            Otherwise: float option
        }

/// The built-in metrics, and your own.
[<RequireQualifiedAccess>]
module Metric =
    let private ofFound (name: string) (label: string) (otherwise: float option) (read: Found -> float) =
        {
            Name = name
            Label = label
            Measure = fun trial -> Option.map read trial.Found
            Otherwise = otherwise
        }

    /// A metric from a function of the problem and its design, which several threads may call at once. Means leave out
    /// the draws without a design, and say how many those are. Metrics are never stored, so they can change freely.
    let create (name: string) (measure: Problem -> Found -> float) : Metric =
        let known = ConditionalWeakTable<Trial, Lazy<float option>>()

        let evaluate (trial: Trial) =
            try
                trial.Found
                |> Option.map (fun found -> measure (trial.Problem()) found)
                |> Option.filter System.Double.IsFinite
            with error ->
                Input.fail $"The metric {name} failed at {trial}. {error.Message}"

        {
            Name = name
            Label = name
            Measure = fun trial -> known.GetValue(trial, fun trial -> lazy (evaluate trial)).Value
            Otherwise = None
        }

    /// Gives a metric the words and the unit for a figure's axis.
    let labelled (label: string) (metric: Metric) : Metric = { metric with Label = label }

    /// Counts each draw without a design as this value, rather than leaving it out of means.
    let withoutDesign (value: float) (metric: Metric) : Metric = { metric with Otherwise = Some value }

    /// The efficiency under the method's own guarantee. A draw without a design counts as zero.
    let energyEfficiency: Metric =
        ofFound "energy_efficiency" "Energy efficiency (bit/s/Hz/W)" (Some 0.0) _.EnergyEfficiency

    /// The efficiency under the exact guarantee of the error model, which compares methods fairly. A draw without a
    /// design counts as zero.
    let exactEfficiency: Metric =
        create "exact_energy_efficiency" (fun problem found ->
            let guarantee =
                match problem.Uncertainty with
                | UncertaintyModel.Statistical -> Guarantee.Outage
                | UncertaintyModel.Bounded -> Guarantee.WorstCase
                | _ -> Guarantee.Perfect

            Scoring.Evaluate(problem, found.Design, guarantee).EnergyEfficiency)
        |> labelled "Exact efficiency (bit/s/Hz/W)"
        |> withoutDesign 0.0

    /// The sum of the users' rates. A draw without a design counts as zero.
    let sumRate: Metric =
        ofFound "sum_rate" "Sum rate (bit/s/Hz)" (Some 0.0) (fun found -> List.sum found.Rates)

    /// The smallest of the users' rates. A draw without a design counts as zero.
    let smallestRate: Metric =
        ofFound "smallest_rate" "Smallest rate (bit/s/Hz)" (Some 0.0) (fun found -> List.min found.Rates)

    /// What the base station sends, over the draws with a design.
    let transmitPower: Metric =
        ofFound "transmit_power_w" "Transmit power (W)" None _.TransmitPowerWatts

    /// What the surface sends, over the draws with a design.
    let surfacePower: Metric =
        ofFound "surface_power_w" "Surface power (W)" None _.SurfacePowerWatts

    /// What the whole system consumes, over the draws with a design.
    let totalPower: Metric =
        ofFound "total_power_w" "Total power (W)" None _.TotalPowerWatts

    /// The outer iterations after the first feasible point, over the draws with a design.
    let iterations: Metric =
        ofFound "iterations" "Iterations" None (fun found -> float (found.History.Length - 1))

    /// The time spent designing, with or without success. It alone differs from run to run.
    let seconds: Metric =
        {
            Name = "seconds"
            Label = "Time for a design (s)"
            Measure = fun trial -> Result.toOption trial.Solution |> Option.map _.Seconds
            Otherwise = None
        }

    /// The metrics that every table of results has.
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

    let internal counted (metric: Metric) (trial: Trial) : float option =
        metric.Measure trial |> Option.orElse metric.Otherwise

    let internal mean (metric: Metric) (trials: Trial list) : Estimate =
        trials |> List.choose (counted metric) |> Estimate.mean

    /// The draws on which both points have a value that counts.
    let internal pairs (metric: Metric) (first: Trial list) (second: Trial list) : (float * float) list =
        List.map2 (fun a b -> Option.map2 (fun x y -> x, y) (counted metric a) (counted metric b)) first second
        |> List.choose id

    /// A sentence on how the draws without a value count.
    let internal accounting (metric: Metric) (trials: Trial list) : string =
        let lacking = trials |> List.filter (metric.Measure >> Option.isNone)
        let failed = lacking |> List.filter (fun trial -> Result.isError trial.Solution)

        let ofWhich =
            if failed.IsEmpty then
                ""
            else
                $" ({failed.Length} through an error)"

        let share = $"{lacking.Length} of {trials.Length} cases"

        match lacking, metric.Otherwise with
        | [], _ when List.forall (fun (trial: Trial) -> trial.Found.IsSome) trials -> "Every draw has a design."
        | [], _ -> "Draws without a design are included."
        | _, Some value -> $"In {share} there is no design{ofWhich}; each counts as {Text.number value}."
        | _, None -> $"In {share} there is no design or no value{ofWhich}; they are left out."
