namespace MfRisFunctional

open System

/// The cases stand in the order in which they decide a claim with several conditions.
[<RequireQualifiedAccess>]
type internal Verdict =
    | NotRun
    | DoesNotHold
    | NoDesignExists
    | Inconclusive
    | Holds

/// The interval of values that agree with a claim.
type internal Target = { From: float; To: float }

/// What the draws say about one condition of a claim.
[<RequireQualifiedAccess>]
type internal Evidence =
    | Measured of Estimate * note: string
    /// One side of the comparison has a design on no draw. It is `proved` if that was proved on each.
    | NoDesign of proved: bool
    /// A computation ended in an error.
    | Failed
    | NotRun

type internal Finding =
    {
        Verdict: Verdict
        Estimate: Estimate
        Target: Target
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

[<RequireQualifiedAccess>]
module internal Verdict =
    let rule: string =
        "Each claim has a target: within a quarter of the paper's number, on the claimed side of zero, or, for saturation, "
        + "within 1%. A claim holds if our whole 95% interval lies inside its target, does not hold if the whole interval lies "
        + "outside, and is inconclusive otherwise. \"No design exists\" means that one side of the comparison was "
        + "proved infeasible on every draw; where the search found nothing but proved nothing, the claim is "
        + "inconclusive. A claim with several conditions holds if all hold, and does not hold if one does not; "
        + "the deciding one is shown. A draw without a design counts as zero efficiency, and is left out of iteration counts."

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
    let judge (target: Target) (evidence: Evidence) : Finding =
        let unmeasured (verdict: Verdict) (note: string) =
            {
                Verdict = verdict
                Estimate = Estimate.point nan
                Target = target
                Note = note
            }

        match evidence with
        | Evidence.Measured(estimate, note) ->
            {
                Verdict = Verdict.ofEstimate target estimate
                Estimate = estimate
                Target = target
                Note = note
            }
        | Evidence.NoDesign true -> unmeasured Verdict.NoDesignExists "One side is proved infeasible on every draw."
        | Evidence.NoDesign false -> unmeasured Verdict.Inconclusive "For one side, no design was found on any draw."
        | Evidence.Failed -> unmeasured Verdict.Inconclusive "A computation ended in an error."
        | Evidence.NotRun -> unmeasured Verdict.NotRun ""

    let notRun: Finding = judge Target.positive Evidence.NotRun

    /// The condition that decides: among those with the weakest verdict, the one least inside its target.
    let all (conditions: (string * Finding) list) : Finding =
        let margin (finding: Finding) =
            let value = finding.Estimate.Value

            if Double.IsNaN value then
                infinity
            else
                min (value - finding.Target.From) (finding.Target.To - value)

        match conditions |> List.sortBy (fun (_, finding) -> finding.Verdict, margin finding) with
        | (name, finding) :: _ when finding.Verdict <> Verdict.NotRun ->
            { finding with
                Note = $"{name}. {finding.Note}".TrimEnd()
            }
        | _ -> notRun
