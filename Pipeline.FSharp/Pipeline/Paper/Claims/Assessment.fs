namespace MfRisFunctional

/// What a claim's verdicts come to, over the settings of one run. It says nothing of any other setting.
[<RequireQualifiedAccess>]
type internal Standing =
    | Always
    /// It holds in most settings, and the others leave it undecided.
    | HoldsWhereDecided
    /// It holds in some settings, and does not hold in others.
    | Depends
    /// Most settings leave it undecided; or it holds in none, but our value agrees somewhere without settling it.
    | Unsettled
    /// Most settings refute it, and the others leave it undecided.
    | FailsWhereDecided
    /// Every setting refutes it.
    | Never
    /// The user's scenario rules it out.
    | NotRun

/// One claim in every setting, the default one first.
[<NoEquality; NoComparison>]
type internal Assessment =
    {
        Claim: Claim
        Findings: (PaperSetting * Finding) list
    }

[<RequireQualifiedAccess>]
module internal Assessment =
    let claims: Claim list =
        EfficiencyClaims.all @ FeasibilityClaims.all @ ConvergenceClaims.all

    /// The points that the claims need in a setting, by the most draws that any of them gives to each.
    let points (study: Reproduction) (setting: PaperSetting) : (int * Scenario list) list =
        [
            for claim in claims do
                for point in Condition.points (claim.Condition setting) -> Allocation.draws study setting claim, point
        ]
        |> List.sortByDescending fst
        |> List.distinctBy snd
        |> List.groupBy fst
        |> List.map (fun (draws, points) -> draws, List.map snd points)

    let all (find: Measure.Source) (settings: PaperSetting list) : Assessment list =
        [
            for claim in claims ->
                {
                    Claim = claim
                    Findings =
                        [
                            for setting in settings ->
                                setting, Condition.judge find claim.Quantity (claim.Condition setting)
                        ]
                }
        ]

    let settings (assessment: Assessment) : PaperSetting list = List.map fst assessment.Findings

    let findingIn (assessment: Assessment) (setting: PaperSetting) : Finding =
        assessment.Findings |> List.find (fst >> (=) setting) |> snd

    let private settingsWhere (condition: Finding -> bool) (assessment: Assessment) =
        assessment.Findings |> List.filter (snd >> condition) |> List.map fst

    let holding: Assessment -> PaperSetting list =
        settingsWhere (fun finding -> finding.Verdict = Verdict.Holds)

    let failing: Assessment -> PaperSetting list =
        settingsWhere (fun finding -> finding.Verdict = Verdict.DoesNotHold)

    let undecided (assessment: Assessment) : PaperSetting list =
        settings assessment |> List.except (holding assessment @ failing assessment)

    /// Where our value lies inside the target, but its interval does not.
    let agreeing: Assessment -> PaperSetting list =
        settingsWhere (fun finding -> finding.Verdict = Verdict.Inconclusive && Finding.margin finding > 0.0)

    /// Neighbouring gain limits between which our value passes the paper's number, as a step can jump a target.
    let passes (assessment: Assessment) : (PaperSetting * PaperSetting) list =
        let excess (published: float) (setting: PaperSetting) =
            (findingIn assessment setting).Estimate.Value - published

        [
            for published in Option.toList assessment.Claim.Published do
                for through in settings assessment do
                    if (PaperSetting.pick OpenChoice.GainLimit through).IsDefault then
                        yield!
                            PaperSetting.along OpenChoice.GainLimit through (settings assessment)
                            |> List.pairwise
                            |> List.filter (fun (lower, higher) ->
                                excess published lower * excess published higher < 0.0)
        ]

    let standing (assessment: Assessment) : Standing =
        match holding assessment, failing assessment with
        | [], [] when
            assessment.Findings
            |> List.forall (fun (_, finding) -> finding.Verdict = Verdict.NotRun)
            ->
            Standing.NotRun
        | [], _ when (undecided assessment).IsEmpty && (passes assessment).IsEmpty -> Standing.Never
        | [], failed when
            failed.Length > (undecided assessment).Length
            && (agreeing assessment).IsEmpty
            && (passes assessment).IsEmpty
            ->
            Standing.FailsWhereDecided
        | [], _ -> Standing.Unsettled
        | _, [] when (undecided assessment).IsEmpty -> Standing.Always
        | held, [] when held.Length > (undecided assessment).Length -> Standing.HoldsWhereDecided
        | _, [] -> Standing.Unsettled
        | _ -> Standing.Depends

    /// The setting that speaks best for a claim: of those in which it holds, the one with the fewest changes, and if
    /// there is none, the one whose value is nearest to holding. A value without an interval comes last.
    let bestSetting (assessment: Assessment) : PaperSetting =
        let measured = settingsWhere (_.Estimate.Value >> System.Double.IsFinite) assessment

        match holding assessment, measured with
        | [], [] -> (settings assessment).Head
        | [], _ ->
            let nearness (finding: Finding) =
                not (System.Double.IsNaN finding.Estimate.Lower), Finding.margin finding

            measured |> List.maxBy (findingIn assessment >> nearness)
        | held, _ -> held |> List.minBy (PaperSetting.changes >> List.length)

    /// The choices that turn a claim's verdict. Those that must leave their default for it to hold come first.
    let deciding (assessment: Assessment) : OpenChoice list =
        let steps =
            [
                for held, failed in List.allPairs (holding assessment) (failing assessment) ->
                    PaperSetting.differences held failed
            ]

        match steps with
        | [] -> []
        | _ ->
            let shortest = steps |> List.map List.length |> List.min

            List.map _.Choice (PaperSetting.changes (bestSetting assessment))
            @ (steps
               |> List.filter (fun step -> step.Length = shortest)
               |> List.concat
               |> List.sort)
            |> List.distinct

    /// The claims that hold in a setting.
    let holdingIn (assessments: Assessment list) (setting: PaperSetting) : Claim list =
        assessments
        |> List.filter (holding >> List.contains setting)
        |> List.map _.Claim

    /// The sets of claims that hold together and that no setting adds to, the largest first, each with its settings.
    let together (assessments: Assessment list) : (Claim list * PaperSetting list) list =
        let sets = settings assessments.Head |> List.groupBy (holdingIn assessments)

        let isWithin (smaller: Claim list) (larger: Claim list) =
            larger.Length > smaller.Length && (List.except larger smaller).IsEmpty

        sets
        |> List.filter (fun (held, _) -> not held.IsEmpty && not (List.exists (fst >> isWithin held) sets))
        |> List.sortBy (fun (held, _) -> -held.Length)
