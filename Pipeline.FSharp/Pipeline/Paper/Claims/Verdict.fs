namespace MfRisFunctional

open System

/// The cases stand in the order in which they decide a claim with several conditions.
[<RequireQualifiedAccess>]
type internal Verdict =
    /// The user's scenario rules the claim out, as a channel file does one on positions.
    | NotRun
    | DoesNotHold
    | NoDesignExists
    | Inconclusive
    | Holds

/// The interval of values that agree with a claim.
type internal Target = { From: float; To: float }

/// What the draws say about a claim in one setting.
type internal Finding =
    {
        Verdict: Verdict
        Estimate: Estimate
        Target: Target
        Draws: int
        /// The finding in whole sentences.
        Note: string
    }

[<RequireQualifiedAccess>]
module internal Target =
    /// The paper's numbers come without error bars, so each is given a quarter of itself either way.
    let near (published: float) : Target =
        {
            From = 0.75 * published
            To = 1.25 * published
        }

    let positive: Target = { From = 0.0; To = infinity }

    let within (limit: float) : Target = { From = -limit; To = limit }

    /// How far inside a value lies. It is negative outside, and NaN without a value.
    let margin (target: Target) (value: float) : float =
        min (value - target.From) (target.To - value)

[<RequireQualifiedAccess>]
module internal Verdict =
    let name (verdict: Verdict) : string =
        match verdict with
        | Verdict.Holds -> "holds"
        | Verdict.DoesNotHold -> "does not hold"
        | Verdict.Inconclusive -> "inconclusive"
        | Verdict.NoDesignExists -> "no design exists"
        | Verdict.NotRun -> "not run"

    let ofEstimate (target: Target) (estimate: Estimate) : Verdict =
        // Without an interval the ends are NaN, and no comparison is true.
        if estimate.Lower > target.From && estimate.Upper <= target.To then
            Verdict.Holds
        elif estimate.Upper <= target.From || estimate.Lower >= target.To then
            Verdict.DoesNotHold
        else
            Verdict.Inconclusive

[<RequireQualifiedAccess>]
module internal Finding =
    let measured (target: Target) (draws: int) (estimate: Estimate) (note: string) : Finding =
        {
            Verdict = Verdict.ofEstimate target estimate
            Estimate = estimate
            Target = target
            Draws = draws
            Note = note
        }

    let unmeasured (target: Target) (draws: int) (verdict: Verdict) (note: string) : Finding =
        { measured target draws (Estimate.point nan) note with
            Verdict = verdict
        }

    let margin (finding: Finding) : float =
        Target.margin finding.Target finding.Estimate.Value

    /// Orders findings from the weakest verdict up, and within a verdict from the least inside its target.
    let strength (finding: Finding) : Verdict * float =
        finding.Verdict,
        (if Double.IsNaN(margin finding) then
             infinity
         else
             margin finding)
