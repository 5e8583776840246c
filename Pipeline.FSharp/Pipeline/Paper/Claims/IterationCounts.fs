/// Compares numbers of iterations when some runs were stopped before they converged.
module internal MfRisFunctional.IterationCounts

open MathNet.Numerics.Distributions

/// What is known of the iterations that a run needs to converge.
type Count = { AtLeast: float; AtMost: float }

let converged (iterations: int) : Count =
    {
        AtLeast = float iterations
        AtMost = float iterations
    }

let stopped (iterations: int) : Count =
    {
        AtLeast = float iterations + 1.0
        AtMost = infinity
    }

let isExact (count: Count) : bool = count.AtLeast = count.AtMost

/// The fewest values for which the sign test has a 95% interval.
let private fewestForMedian = 6

/// The median, with the sign test's 95% interval. Values may be infinite.
let private median (values: float list) : Estimate =
    let sorted, count = List.sort values, values.Length

    let outside =
        Seq.init count id
        |> Seq.takeWhile (fun below -> Binomial.CDF(0.5, count, float below) <= 0.025)
        |> Seq.length

    {
        Value = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2.0
        Lower = sorted[outside - 1]
        Upper = sorted[count - outside]
    }

let private mean (values: float list) : Estimate =
    match List.tryFind System.Double.IsInfinity values with
    | Some endless ->
        {
            Value = endless
            Lower = endless
            Upper = endless
        }
    | None -> Estimate.mean values

/// One run that was stopped leaves a mean without a bound on that side, while a median needs only the order.
let usesMedian (pairs: (Count * Count) list) : bool =
    pairs.Length >= fewestForMedian
    && pairs
       |> List.exists (fun (first, second) -> not (isExact first && isExact second))

/// The first count less the second. Each end of the interval takes every unknown count at its least favourable. The
/// value is the one nearest to zero that the counts allow, and NaN if they allow both signs.
let difference (pairs: (Count * Count) list) : Estimate =
    let centre = if usesMedian pairs then median else mean
    let least = centre [ for first, second in pairs -> first.AtLeast - second.AtMost ]
    let most = centre [ for first, second in pairs -> first.AtMost - second.AtLeast ]

    {
        Value =
            if least.Value >= 0.0 then least.Value
            elif most.Value <= 0.0 then most.Value
            else nan
        Lower = least.Lower
        Upper = most.Upper
    }
