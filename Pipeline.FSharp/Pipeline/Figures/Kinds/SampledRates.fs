/// How the rates under sampled errors fall about the promised rate.
module internal MfRisFunctional.SampledRates

open MfRisFunctional.Beamforming

let private sources =
    [
        ErrorSource.Independent, "independent", "Independent errors"
        ErrorSource.Physical, "physical", "Physical errors"
    ]

/// Evenly spaced in the logarithm, where the tail is, and then closer toward 1.
let private shares =
    [ for step in -70 .. -1 -> 10.0 ** (float step / 10.0) ] @ [ 0.9; 0.95; 0.99 ]

/// Each sampled rate less its user's promised rate, over all users and draws, in ascending order.
let private margins (samples: int) (source: ErrorSource) (trials: Trial list) : float array =
    Array.sort
        [|
            for trial in trials do
                for found in Option.toList trial.Scored do
                    let seed = Scenario.get Key.seed trial.Scenario + int64 trial.Draw

                    let problem = trial.Problem()

                    let rates = ErrorSampling.Rates(problem, found.Design, source, samples, seed)

                    for promised, sampled in Seq.zip (Metric.promisedRates trial problem found) rates do
                        for rate in sampled -> rate - promised
        |]

/// The distribution function, from where ten samples lie below. One of its points is the promise itself.
let private distribution (sorted: float array) : (float * float) list =
    let count = float sorted.Length
    let missed = sorted |> Array.takeWhile (fun margin -> margin < 0.0) |> Array.length

    missed :: [ for share in shares -> int (round (share * count)) ]
    |> List.filter (fun rank -> rank >= 10)
    |> List.distinct
    |> List.sort
    |> List.map (fun rank -> (if rank = missed then 0.0 else sorted[rank - 1]), float rank / count)

let figure (samples: int) (results: Results) : Figure =
    if
        samples < 1
        || int64 samples * int64 results.Experiment.Draws > int64 Limits.samples
    then
        Input.fail $"Samples × draws must be from 1 to {Text.count Limits.samples}, but there are {samples} samples."

    let measured =
        Map
            [
                for source, _, _ in sources do
                    for point, trials in results.Points ->
                        (source, point.Place), distribution (margins samples source trials)
            ]

    let all = measured.Values |> List.concat

    let extent (part: float * float -> float) (also: float) =
        let values = also :: List.map part all in List.min values, List.max values

    let (left, right), (bottom, _) = extent fst 0.0, extent snd 0.01

    let outages =
        results.Points
        |> List.map (fun (_, trials) -> Scenario.get Key.outage trials.Head.Scenario)
        |> List.distinct

    let guides =
        Curve.guide [ 0.0, bottom; 0.0, 1.0 ]
        :: [ for outage in outages -> Curve.guide [ left, outage; right, outage ] ]

    let panel (source: ErrorSource, _, heading: string) =
        let trace (group: Series.Sample list) =
            [
                for margin, share in measured[source, (fst group.Head).Place] -> margin, Estimate.point share
            ]

        guides
        @ Series.curves (Series.varying results) Stroke.Dense trace results.Points
        |> Panel.create
            (Ruler.linear "Sampled rate less the promised rate (bit/s/Hz)")
            (Ruler.logarithmic "Share of samples below")
        |> Panel.headed heading

    let rows =
        [
            for source, name, _ in sources do
                for point, _ in results.Points do
                    for margin, share in measured[source, point.Place] ->
                        point.Cells @ [ Cell.Text name; Cell.Number margin; Cell.Number share ]
        ]

    let caption =
        $"""{Text.plural samples "error sample"} for each design, pooled over the users and {Text.plural results.Experiment.Draws "draw"}. """
        + "A design that gives nothing away crosses zero at the allowed outage (dotted lines). Independent errors are "
        + "the paper's model; physical ones perturb only h, f and G. "
        + (if
               results.Trials
               |> List.exists (fun trial ->
                   Setup.builtInMethod trial.Job.Setup |> Option.exists Methods.trustsEstimates)
           then
               "A non-robust design promises its rates on the estimates. "
           else
               "")
        // Like this metric, the figure counts every design, rejected or not, and leaves out the draws without any.
        + Metric.accounting (Metric.withRejected Metric.transmitPower) results.Trials

    Figure(
        "Sampled rates against the promised rate",
        caption,
        Drawing.sideBySide (List.map panel sources),
        Table(
            Grid.columns results.Experiment
            @ [ "errors"; "rate_less_promised"; "share_below" ],
            rows
        )
    )
