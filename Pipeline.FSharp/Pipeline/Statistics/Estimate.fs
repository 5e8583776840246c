namespace MfRisFunctional

open System
open MathNet.Numerics.Distributions

/// A measured value with its 95% confidence interval.
type Estimate =
    {
        /// The value, or NaN where there was nothing to measure.
        Value: float
        /// The interval's lower end, or NaN where the data give no interval.
        Lower: float
        /// The interval's upper end, which may be infinite, or NaN where the data give no interval.
        Upper: float
    }

    /// The value and its interval, to four digits.
    override this.ToString() : string =
        let rounded = Text.format "G4"

        if Double.IsNaN this.Value then
            ""
        elif Double.IsNaN this.Lower then
            rounded this.Value
        else
            $"{rounded this.Value} [{rounded this.Lower}, {rounded this.Upper}]"

/// Means, paired comparisons and rates, each with a 95% confidence interval.
[<RequireQualifiedAccess>]
module Estimate =
    let private normalQuantile = Normal.InvCDF(0.0, 1.0, 0.975)

    let private studentQuantile (count: int) =
        StudentT.InvCDF(0.0, 1.0, float (count - 1), 0.975)

    let internal point (value: float) : Estimate =
        {
            Value = value
            Lower = nan
            Upper = nan
        }

    let private around (value: float) (centre: float) (halfWidth: float) =
        {
            Value = value
            Lower = centre - halfWidth
            Upper = centre + halfWidth
        }

    let internal hasInterval (estimate: Estimate) : bool =
        Double.IsFinite estimate.Lower && Double.IsFinite estimate.Upper

    /// The function must be increasing.
    let internal map (increasing: float -> float) (estimate: Estimate) : Estimate =
        {
            Value = increasing estimate.Value
            Lower = increasing estimate.Lower
            Upper = increasing estimate.Upper
        }

    let private covarianceOfMeans (first: float[]) (second: float[]) =
        let firstMean, secondMean = Array.average first, Array.average second

        let products =
            Array.map2 (fun a b -> (a - firstMean) * (b - secondMean)) first second

        Array.sum products / float (first.Length - 1) / float first.Length

    /// The power of two that brings values near 1. Dividing by it changes no digit, and keeps their squares from
    /// underflowing or overflowing.
    let private unitOf (values: float[]) =
        match values |> Array.fold (fun largest value -> max largest (abs value)) 0.0 with
        | largest when largest > 0.0 && Double.IsFinite largest -> Math.ScaleB(1.0, Math.ILogB largest)
        | _ -> 1.0

    /// The mean, with Student's t interval. One value gives no interval.
    let mean (values: seq<float>) : Estimate =
        match Array.ofSeq values with
        | [||] -> point nan
        | [| single |] -> point single
        | values ->
            let average = Array.average values
            let size = unitOf values
            let scaled = values |> Array.map (fun value -> value / size)
            around average average (size * (studentQuantile values.Length * sqrt (covarianceOfMeans scaled scaled)))

    /// The mean of the first of each pair less the second, with Student's t interval.
    let difference (pairs: seq<float * float>) : Estimate =
        pairs |> Seq.map (fun (first, second) -> first - second) |> mean

    let private fieller (above: float[]) (below: float[]) =
        if above.Length = 0 || Array.average below = 0.0 then
            point nan
        elif above.Length = 1 then
            point (above[0] / below[0])
        else
            // Solved about the ratio itself, since the textbook form cancels when the pairs are nearly proportional.
            let value = Array.average above / Array.average below
            let residuals = Array.map2 (fun a b -> a - value * b) above below
            let tSquared = studentQuantile above.Length ** 2.0

            let curvature =
                Array.average below ** 2.0 - tSquared * covarianceOfMeans below below

            let slope = tSquared * covarianceOfMeans residuals below
            let spread = tSquared * covarianceOfMeans residuals residuals

            let centre, reach =
                value - slope / curvature, sqrt (slope * slope + curvature * spread) / abs curvature

            if curvature > 0.0 then
                around value centre reach
            elif
                Array.min above >= 0.0
                && Array.min below >= 0.0
                && centre - reach < 0.0
                && centre + reach > 0.0
            then
                // The plausible ratios are those outside the two roots, and the negative ones are impossible.
                {
                    Value = value
                    Lower = centre + reach
                    Upper = infinity
                }
            else
                point value

    /// The mean of the first of each pair over the mean of the second, with Fieller's interval. Where the second
    /// mean cannot be told from zero, values that are never negative give a lower end at most, and others no interval.
    let ratio (pairs: seq<float * float>) : Estimate =
        let above, below = pairs |> Array.ofSeq |> Array.unzip

        let scaled (values: float[]) =
            let size = unitOf values
            values |> Array.map (fun value -> value / size)

        fieller (scaled above) (scaled below)
        |> map (fun value -> Math.ScaleB(value, Math.ILogB(unitOf above) - Math.ILogB(unitOf below)))

    /// The share of trials that succeeded, with Wilson's interval.
    let proportion (successes: int) (trials: int) : Estimate =
        if successes < 0 || successes > trials then
            invalidArg (nameof successes) $"There cannot be {successes} successes in {trials} trials."

        let count, zSquared = float trials, normalQuantile * normalQuantile
        let share = float successes / count
        let centre = (float successes + zSquared / 2.0) / (count + zSquared)

        let halfWidth =
            normalQuantile * sqrt (count * share * (1.0 - share) + zSquared / 4.0)
            / (count + zSquared)

        {
            Value = share
            Lower = Math.Clamp(centre - halfWidth, 0.0, 1.0)
            Upper = Math.Clamp(centre + halfWidth, 0.0, 1.0)
        }

    /// The mean of paired differences of rates, each in [-1, 1]. Such differences often agree on every draw, where
    /// Student's interval would have no width. Agresti and Min's interval adds half a draw at each end and one at zero.
    let internal rateDifference (differences: seq<float>) : Estimate =
        match Array.ofSeq differences with
        | values when values.Length < 2 -> mean values
        | values ->
            let count = float values.Length + 2.0
            let centre = Array.sum values / count

            let variance =
                (1.0 + Array.sumBy (fun value -> value * value) values) / count
                - centre * centre

            around (Array.average values) centre (normalQuantile * sqrt (variance / count))
            |> map (fun value -> Math.Clamp(value, -1.0, 1.0))
