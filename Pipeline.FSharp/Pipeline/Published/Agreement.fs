namespace MfRisFunctional

open System
open MathNet.Numerics.Distributions

/// How our mean stands to a published one.
[<RequireQualifiedAccess>]
type internal Agreement =
    | Agrees
    | Better
    | Worse

module internal Agreement =
    let name (agreement: Agreement) : string =
        match agreement with
        | Agreement.Agrees -> "agrees"
        | Agreement.Better -> "better"
        | Agreement.Worse -> "worse"

    let private reach (point: PublishedPoint) : float =
        Normal.InvCDF(0.0, 1.0, 0.975) * point.StandardError

    /// The published mean with its 95% interval.
    let published (point: PublishedPoint) : Estimate =
        if point.StandardError = 0.0 then
            Estimate.point point.Mean
        else
            {
                Value = point.Mean
                Lower = point.Mean - reach point
                Upper = point.Mean + reach point
            }

    /// A short number such as 3 is more likely a round value than a rounded one, so rounding excuses no more than this
    /// share of a mean.
    let private mostRounding = 5e-4

    /// An interval in dBm is lopsided, so ours counts with its half that faces the published mean. The two halves then
    /// add in quadrature, as the errors of independent means do.
    let judge (point: PublishedPoint) (ours: Estimate) : Agreement =
        let gap = ours.Value - point.Mean

        let facing =
            if gap > 0.0 then
                ours.Value - ours.Lower
            else
                ours.Upper - ours.Value

        let rounding = min (0.5 * point.LastDigit) (mostRounding * abs point.Mean)

        let margin =
            Double.Hypot((if Double.IsNaN facing then 0.0 else facing), reach point)
            + rounding

        if Double.IsNaN ours.Value then
            Agreement.Worse
        elif abs gap <= margin then
            Agreement.Agrees
        elif (gap < 0.0) = point.Metric.LowerIsBetter then
            Agreement.Better
        else
            Agreement.Worse
