/// What each point gains over its baseline, with intervals from the paired draws.
module internal MfRisFunctional.Gains

open System

/// A way to compare paired values.
[<NoEquality; NoComparison>]
type private Comparison =
    {
        Column: string
        Unit: string option
        Interval: string
        Compare: (float * float) list -> Estimate
    }

let private negated (estimate: Estimate) =
    {
        Value = -estimate.Value
        Lower = -estimate.Upper
        Upper = -estimate.Lower
    }

/// Two values that differ only by their rounding would be drawn as a gain that fills the axis.
let private withoutRounding (ratio: float) =
    if abs (ratio - 1.0) < 1e-7 then 1.0 else ratio

/// A ratio of decibels or of signed values means nothing, so those are subtracted.
let private comparison (metric: Metric) (trials: Trial list) =
    let unit = snd (Labels.splitUnit metric.Label)
    let inDecibels = unit |> Option.exists _.StartsWith("dB", StringComparison.Ordinal)

    let ofRatio (column: string) (unit: string) (convert: float -> float) =
        {
            Column = column
            Unit = Some unit
            Interval = "Fieller's"
            Compare = Estimate.ratio >> Estimate.map (max 0.0 >> withoutRounding >> convert)
        }

    if metric.InDbm then
        ofRatio "_db" "dB" (fun ratio -> 10.0 * log10 ratio)
    elif
        inDecibels
        || trials
           |> List.choose (Metric.counted metric)
           |> List.exists (fun value -> value < 0.0)
    then
        {
            Column = ""
            Unit = if inDecibels then Some "dB" else unit
            Interval = "Student's"
            Compare = Estimate.difference
        }
    else
        ofRatio "_percent" "%" (fun ratio -> 100.0 * (ratio - 1.0))

/// The baseline is a level of an axis. Of a metric that is better when lower, it shows the saving.
let figure (metric: Metric) (axis: int, level: int) (results: Results) : Figure =
    let varied = results.Experiment.Axes[axis]

    if varied.Levels.Length < 2 then
        Input.fail $"{varied.Columns.Head} has one value only, so there is nothing to compare with the baseline."

    let baseline = Labels.levelOf varied level
    let way = comparison metric results.Trials

    let word, oriented =
        if metric.LowerIsBetter then
            "saving", negated
        else
            "gain", id

    let byPlace = Map [ for point, trials in results.Points -> point.Place, trials ]

    let paired =
        [
            for point, trials in results.Points do
                if point.Place[axis] <> level then
                    let pairs = Metric.pairs metric trials byPlace[List.updateAt axis level point.Place]
                    point, pairs.Length, oriented (way.Compare pairs)
        ]

    let unit = way.Unit |> Option.fold (fun _ name -> $" ({name})") ""
    let y = Ruler.linear $"{Labels.capitalised word} over {baseline}{unit}"

    let drawing =
        Series.against y results [ for point, _, gain in paired -> point, gain ]

    let caption =
        $"""From the means of {Text.plural results.Experiment.Draws "paired draw"}, with {way.Interval} 95%% intervals. """
        + Metric.accounting metric results.Trials
        + (if paired |> List.forall (fun (_, _, gain) -> Double.IsNaN gain.Lower) then
               " The draws give no interval."
           else
               "")

    Figure(
        $"{Labels.capitalised word} in {Labels.inSentence (fst (Labels.splitUnit metric.Label))} over {baseline}",
        caption,
        { drawing with
            Panels = List.map (Panel.withReference "" 0.0) drawing.Panels
            Footnotes = Rejections.ofMetric metric results
        },
        Table(
            Grid.columns results.Experiment @ [ "pairs"; word + way.Column ],
            [
                for point, count, gain in paired -> point.Cells @ [ Cell.ofInt count; Cell.Interval gain ]
            ]
        )
    )
