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

let private median (sorted: float array) =
    (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0

/// The sign test's 95% interval for the median difference. Each end takes every unknown count at its least favourable.
/// The value is the end of the median's own range that is nearer to zero, and NaN if that range has both signs.
let private medianDifference (pairs: (Count * Count) list) =
    let least =
        Array.sort [| for first, second in pairs -> first.AtLeast - second.AtMost |]

    let most =
        Array.sort [| for first, second in pairs -> first.AtMost - second.AtLeast |]

    let outside =
        Seq.init pairs.Length id
        |> Seq.takeWhile (fun below -> Binomial.CDF(0.5, pairs.Length, float below) <= 0.025)
        |> Seq.length

    let value =
        if median least >= 0.0 then median least
        elif median most <= 0.0 then median most
        else nan

    if outside = 0 then
        Estimate.point value
    else
        {
            Value = value
            Lower = least[outside - 1]
            Upper = most[pairs.Length - outside]
        }

/// The first count less the second: the mean if every run converged, and otherwise the median, which needs only bounds.
let difference (pairs: (Count * Count) list) : Estimate =
    if pairs |> List.forall (fun (first, second) -> isExact first && isExact second) then
        Estimate.difference [ for first, second in pairs -> first.AtLeast, second.AtLeast ]
    else
        medianDifference pairs
