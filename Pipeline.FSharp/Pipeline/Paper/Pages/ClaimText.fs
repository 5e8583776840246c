/// What a claim's verdicts come to, in words.
module internal MfRisFunctional.ClaimText

let published (claim: Claim) : string =
    claim.Published
    |> Option.map (Wording.exact (Claim.unit claim))
    |> Option.defaultValue "yes"

let standing (assessment: Assessment) : string =
    let all = Text.plural assessment.Findings.Length "setting" + " run"

    let most (decided: PaperSetting list) =
        $"in {decided.Length} of the {all}, and is undecided in {(Assessment.undecided assessment).Length}"

    match Assessment.standing assessment with
    | Standing.Always -> $"holds in all {all}"
    | Standing.HoldsWhereDecided -> "holds " + most (Assessment.holding assessment)
    | Standing.Depends ->
        "depends on "
        + Text.listed "and" (List.map OpenChoice.name (Assessment.deciding assessment))
    | Standing.Unsettled -> "not settled"
    | Standing.FailsWhereDecided -> "fails " + most (Assessment.failing assessment)
    | Standing.Never -> $"fails in all {all}"
    | Standing.NotRun -> "not run"

let private tally (assessment: Assessment) =
    let holding, failing, undecided =
        Assessment.holding assessment, Assessment.failing assessment, Assessment.undecided assessment

    let parts =
        [
            for words, settings in [ "holds", holding; "does not hold", failing; "is undecided", undecided ] do
                if not settings.IsEmpty then
                    $"{words} in {settings.Length}"
        ]

    $"""Of {Text.plural assessment.Findings.Length "setting"}, it {Text.listed "and" parts}."""

let private nearest (assessment: Assessment) =
    let setting = Assessment.bestSetting assessment

    match Wording.estimate (Claim.unit assessment.Claim) (Assessment.findingIn assessment setting).Estimate with
    | "" -> []
    | value -> [ $"Our nearest value is {value}, with {PaperSetting.phrase setting}." ]

let private passing (lower: PaperSetting, higher: PaperSetting) =
    let gain = PaperSetting.pick OpenChoice.GainLimit

    let others =
        PaperSetting.changes lower
        |> List.filter (fun change -> change.Choice <> OpenChoice.GainLimit)
        |> List.map (fun change -> " with " + change.Phrase)

    $"between {Text.number (gain lower).Position} and {(gain higher).Label}"
    + String.concat "" others

/// The range in which a claim holds, or how near it came.
let range (assessment: Assessment) : string =
    let describe = PaperSetting.describe (Assessment.settings assessment)

    let hopes =
        [
            match Assessment.holding assessment with
            | [] -> ()
            | holding -> $"It holds {describe holding}."

            match Assessment.agreeing assessment with
            | [] -> ()
            | agreeing -> $"Our value agrees, but not its whole interval, {describe agreeing}."

            match Assessment.passes assessment with
            | [] -> ()
            | passes -> $"""Our value passes the paper's {passes |> List.map passing |> String.concat "; "}."""
        ]

    match Assessment.standing assessment with
    | Standing.Always -> [ tally assessment ]
    | Standing.HoldsWhereDecided ->
        [
            $"It is undecided {describe (Assessment.undecided assessment)}."
            tally assessment
        ]
    | Standing.Depends -> [ $"It holds {describe (Assessment.holding assessment)}."; tally assessment ]
    | Standing.Unsettled -> hopes @ [ tally assessment ]
    | Standing.FailsWhereDecided
    | Standing.Never -> nearest assessment @ [ tally assessment ]
    | Standing.NotRun -> [ (snd assessment.Findings.Head).Note ]
    |> String.concat " "

let chance (settings: int) : string =
    $"""Trying {Text.plural settings "setting"} makes agreement by chance likelier, so a match does not show which """
    + "one the authors used."

let rule: string list =
    [
        "Each claim has a target: within a quarter of the paper's number, on the claimed side of zero, or, for "
        + "levelling off, within 1%. In one setting, a claim holds if our whole 95% interval lies inside its target, "
        + "does not hold if the whole interval lies outside, and is inconclusive otherwise. \"No design exists\" means "
        + "that one side of the comparison was proved infeasible on every draw. Where the search found nothing but "
        + "proved nothing, the claim is inconclusive. Both count as undecided."
        "A claim with several conditions, such as one for each scheme, holds if all hold and does not hold if one does "
        + "not. The deciding one is shown. Intervals are not widened for the number of conditions or settings. A draw "
        + "without a design counts as zero efficiency. Where the paper names no operating point, a claim is tested at "
        + "the scenario's, under statistical errors."
        "The claims on iterations always use the paper's method from a random start, and by default as plain "
        + "alternation, without the aids that we added to speed it up. A run that ends at the iteration limit, or "
        + "stalls, has not converged: we know only that it needs more iterations than it made. Each end of an interval "
        + "then assumes the least favourable counts, and from six draws on we give the median difference in place of "
        + "the mean."
        $"Unless the scenario gives one, the limit for those runs is {ConvergenceClaims.ampleIterations} iterations. "
        + $"Where a setting changes the system, a run without --full lowers it to {ConvergenceClaims.fewIterations}, "
        + "compares numbers of users under bounded errors only, and compares the feasibility of sizes at one error "
        + "level in place of three. Without --draws it also spends its draws unevenly: a table of ours, fixed in "
        + "advance, gives most to the claims that they decide at least cost. sensitivity.csv has each verdict's number."
        "A claim that never goes both ways is called not settled unless most settings decide it. So is one that holds "
        + "in none, if our value lies inside its target somewhere, or passes the paper's between two gain limits. "
        + "Every class covers only the settings of this run."
    ]
