/// What a robust design gains over one that ignores the errors, against the error level.
module internal MfRisFunctional.Robustness

open MfRisFunctional.Beamforming

let name: string = "robustness"

/// Multiples of the scenario's three δ.
let private factors = [ 0.25; 1.0; 2.0; 4.0; 8.0 ]

let private models = [ ErrorModel.Statistical; ErrorModel.Bounded ]

/// Both designs under one error model at one level, on the draws where both exist.
type private Sample =
    {
        Model: ErrorModel
        Factor: float
        Level: float
        Draws: int
        Robust: float list
        NonRobust: float list
        /// What the non-robust design would reach without errors.
        Promised: float list
        RobustMisses: Estimate
        NonRobustMisses: Estimate
    }

/// A non-robust design that misses a minimum rate is rated all the same, since leaving it out would flatter it.
let private sample (factor: float) (robust: Trial list) (nonRobust: Trial list) =
    let scenario = robust.Head.Scenario
    let model = Scenario.get Key.errorModel scenario

    let robust, nonRobust =
        List.zip robust nonRobust
        |> List.filter (fun (careful, careless) -> careful.Found.IsSome && careless.Scored.IsSome)
        |> List.unzip

    let rated (guarantee: Guarantee) = List.map (Measure.rated guarantee)

    let misses (trials: Trial list) =
        Metric.mean Metric.promisedRateOutage (if model = ErrorModel.Statistical then trials else [])
        |> Estimate.map ((*) 100.0)

    {
        Model = model
        Factor = factor
        Level = Scenario.get Key.deltaH scenario
        Draws = robust.Length
        Robust = rated (Guarantee.exact model) robust
        NonRobust = rated (Guarantee.exact model) nonRobust
        Promised = rated Guarantee.Perfect nonRobust
        RobustMisses = misses robust
        NonRobustMisses = misses nonRobust
    }

let private samples (results: Results) =
    [
        for (point, robust), (_, nonRobust) in
            results.Points |> List.chunkBySize 2 |> List.map (fun pair -> pair[0], pair[1]) ->
            sample factors[point.Place[1]] robust nonRobust
    ]

let private shortfall (sample: Sample) =
    Measure.percentAbove (List.zip sample.NonRobust sample.Robust)

let private overstatement (sample: Sample) =
    Measure.percentAbove (List.zip sample.Promised sample.NonRobust)

/// The finding at the scenario's own error level, a sentence or two for each error model.
let summary (results: Results) : string =
    let against (estimate: Estimate) =
        let size =
            if estimate.Value >= 0.0 then
                estimate
            else
                {
                    Value = -estimate.Value
                    Lower = -estimate.Upper
                    Upper = -estimate.Lower
                }

        Wording.estimate "%" size
        + (if estimate.Value >= 0.0 then " above" else " below")

    // Rounding must not turn a near certainty into a certainty.
    let probability (percent: Estimate) =
        if percent.Value > 99.9 then
            "over 99.9%"
        else
            Wording.amount "%" percent.Value

    let sentences (sample: Sample) =
        [
            if sample.Draws = 0 then
                $"Under {Wording.errors sample.Model}, no draw has both designs."
            else
                $"Under {Wording.errors sample.Model}, with both rated by the exact guarantee, its efficiency is "
                + $"{against (shortfall sample)} the robust design's, and what it promises is "
                + $"{against (overstatement sample)} what it can guarantee."

                if sample.Model = ErrorModel.Statistical then
                    "Its users miss their promised rate with a probability of "
                    + $"{probability sample.NonRobustMisses}, against "
                    + $"{probability sample.RobustMisses} for the robust design."
        ]

    "A non-robust design takes the channel estimates for exact."
    :: (samples results
        |> List.filter (fun sample -> sample.Factor = 1.0)
        |> List.collect sentences)
    |> String.concat " "

let private draw (results: Results) =
    let all = samples results
    let level = Ruler.linear "Error level, δ_h"

    let curve (model: ErrorModel) (index: int) (name: string) (value: Sample -> Estimate) =
        Curve.create
            name
            (LineStyle.nth index)
            Stroke.Marked
            [
                for sample in all do
                    if sample.Model = model && sample.Draws > 0 then
                        sample.Level, value sample
            ]

    let efficiency (model: ErrorModel) =
        Panel.create
            level
            (Ruler.linear "Efficiency (bit/s/Hz/W)")
            [
                curve model 0 "Robust" (_.Robust >> Estimate.mean)
                curve model 1 "Non-robust" (_.NonRobust >> Estimate.mean)
                curve model 2 "Non-robust, as promised" (_.Promised >> Estimate.mean)
            ]
        |> Panel.headed (Wording.capital (Wording.errors model))

    let misses =
        Panel.create
            level
            (Ruler.linear "Promise missed (%)")
            [
                curve ErrorModel.Statistical 0 "Robust" _.RobustMisses
                curve ErrorModel.Statistical 1 "Non-robust" _.NonRobustMisses
            ]
        |> Panel.headed "Statistical errors"

    let columns: (string * (Sample -> Estimate)) list =
        [
            "robust", _.Robust >> Estimate.mean
            "non_robust", _.NonRobust >> Estimate.mean
            "non_robust_promised", _.Promised >> Estimate.mean
            "non_robust_gain_percent", shortfall
            "robust_missed_percent", _.RobustMisses
            "non_robust_missed_percent", _.NonRobustMisses
        ]

    let row (sample: Sample) =
        [
            Cell.Text(ErrorModel.name sample.Model)
            Cell.Number sample.Level
            Cell.ofInt sample.Draws
        ]
        @ [ for _, value in columns -> Cell.Interval(value sample) ]

    Figure(
        "What robustness buys",
        $"{PointFigures.means results} Both designs are rated by the exact guarantee, on the draws where both exist "
        + $"(at least {all |> List.map _.Draws |> List.min}), and δ_f and δ_G grow in proportion to δ_h. "
        + "The last panel shows the probability that a user's rate is below what the design promised.",
        Drawing.stacked (List.map efficiency models @ [ misses ]),
        Table([ Key.errorModel.Name; Key.deltaH.Name; "draws" ] @ List.map fst columns, List.map row all)
    )

let exhibit (study: Reproduction) (point: Scenario) : Exhibit =
    let scaled (factor: float) (scenario: Scenario) =
        (scenario, [ Key.deltaH; Key.deltaF; Key.deltaG ])
        ||> List.fold (fun changed key -> Scenario.set key (factor * Scenario.get key scenario) changed)

    PaperExperiments.start study (PaperRanges.withPlainErrors point)
    |> Experiment.vary Key.errorModel models
    |> Experiment.varyCases "errors" [ for factor in factors -> $"× {Text.number factor}", scaled factor ]
    |> Experiment.vary Key.method [ Method.Joint; Method.NonRobust ]
    |> PaperExperiments.single name draw
