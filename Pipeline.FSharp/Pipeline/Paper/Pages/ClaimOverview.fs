/// The report's opening: what holds, what depends on what, and what fails.
module internal MfRisFunctional.ClaimOverview

open Giraffe.ViewEngine

/// With about this many draws, the interval of a gain fits into its target.
let private decisiveDraws = 20

/// Says how widely a claim holds: in how many settings, or in which, if that is only away from our defaults.
let private topics (assessments: Assessment list) =
    let topic (assessment: Assessment) =
        let settings, holding =
            Assessment.settings assessment, Assessment.holding assessment

        let failing = Assessment.failing assessment

        if holding.IsEmpty && not failing.IsEmpty && failing.Length < settings.Length then
            $"{assessment.Claim.Topic} (fails in {failing.Length} of the {settings.Length} settings)"
        elif holding.IsEmpty || holding.Length = settings.Length then
            assessment.Claim.Topic
        elif
            Assessment.standing assessment <> Standing.Depends
            || List.contains settings.Head holding
        then
            $"{assessment.Claim.Topic} (holds in {holding.Length} of the {settings.Length} settings)"
        else
            let nearest =
                PaperSetting.along OpenChoice.GainLimit (Assessment.bestSetting assessment) settings
                |> List.filter (fun setting -> List.contains setting holding)

            $"{assessment.Claim.Topic} (holds {PaperSetting.describe settings nearest})"

    String.concat "; " (List.map topic assessments) + "."

let private item (lead: string) (rest: XmlNode list) =
    li [] (strong [] [ str lead ] :: str " " :: rest)

let private grouped (assessments: Assessment list) =
    assessments |> List.groupBy Assessment.standing |> List.sortBy fst

/// What is said of one claim, and of several.
let private predicate (standing: Standing) (count: int) =
    let one, several =
        match standing with
        | Standing.Always -> "holds in every setting run", "hold in every setting run"
        | Standing.HoldsWhereDecided ->
            "holds in most settings run and is undecided in the rest",
            "hold in most settings run and are undecided in the rest"
        | Standing.Depends -> "depends on the choices", "depend on the choices"
        | Standing.Unsettled -> "is neither confirmed nor ruled out", "are neither confirmed nor ruled out"
        | Standing.FailsWhereDecided ->
            "fails in most settings run and is undecided in the rest",
            "fail in most settings run and are undecided in the rest"
        | Standing.Never -> "fails in every setting run", "fail in every setting run"
        | Standing.NotRun -> "cannot be tested on this scenario", "cannot be tested on this scenario"

    if count = 1 then one else several

let private byChoice (assessments: Assessment list) =
    ul
        []
        [
            for choice, group in
                assessments
                |> List.groupBy (Assessment.deciding >> List.head)
                |> List.sortBy fst -> li [] [ str $"Chiefly on {OpenChoice.name choice}: {topics group}" ]
        ]

let private standings (assessments: Assessment list) =
    [
        for standing, group in grouped assessments ->
            item
                $"""{Text.plural group.Length "claim"} {predicate standing group.Length}:"""
                [
                    (if standing = Standing.Depends then
                         byChoice group
                     else
                         str (topics group))
                ]
    ]

let private together (assessments: Assessment list) =
    let chance = str (ClaimText.chance assessments.Head.Findings.Length)

    match Assessment.together assessments with
    | [] -> item "No setting of this run confirms any claim." [ chance ]
    | (held, settings) :: _ ->
        item
            $"No setting of this run confirms more than {held.Length} of the {assessments.Length} together."
            [ str $"That many hold with {PaperSetting.phrase settings.Head}. "; chance ]

/// A few sentences, beside the paper's main figure if the scenario allows it.
let opening (study: Reproduction) (main: Figure option) (assessments: Assessment list) : XmlNode =
    let settings = Assessment.settings assessments.Head

    let draws =
        [
            for setting, claim in List.allPairs settings Assessment.claims -> Allocation.draws study setting claim
        ]

    let fewest, most = List.min draws, List.max draws
    let sets = (if fewest < most then $"{fewest} to " else "") + Text.plural most "set"

    let words =
        [
            Page.paragraph (
                "A. Zheng, W. Ni, W. Wang, H. Tian and C. Yuen (arXiv:2412.08032) study MF-RIS, a surface that reflects, "
                + $"refracts and amplifies. Their paper leaves some choices open, so we tested its {assessments.Length} "
                + $"""claims in {Text.plural settings.Length "setting"} of those choices, each on {sets} of channels (draws)."""
            )
            ul
                []
                [
                    for standing, group in grouped assessments ->
                        li
                            []
                            [
                                strong [] [ str (string group.Length) ]
                                str $" {predicate standing group.Length}"
                            ]
                ]
            Page.paragraph (
                "That covers only the settings of this run, and a claim that fails here may hold in another"
                + (if study.Full then
                       "."
                   else
                       ", such as those that --full adds.")
                + (if fewest < decisiveDraws then
                       $" So few draws leave much undecided; --draws {decisiveDraws} decides more."
                   else
                       "")
            )
        ]

    div
        [ _class "opening" ]
        (div [] words
         :: [ for figure in Option.toList main -> Page.captioned "main-figure" figure ])

/// The claims by what their verdicts come to.
let findings (implied: string list) (assessments: Assessment list) : XmlNode =
    let settings = Assessment.settings assessments.Head

    let varied =
        [
            for choice in OpenChoice.all do
                if (PaperSetting.along choice settings.Head settings).Length > 1 then
                    $"{OpenChoice.name choice} ({OpenChoice.meaning choice})"
        ]

    Page.section
        "The findings"
        [
            Page.paragraph (
                "Efficiency is rate per watt. The rivals of MF-RIS do not amplify (STAR-RIS), do not refract (active "
                + "RIS) or do neither (SF-RIS). Channel errors are Gaussian (statistical), within a ball (bounded) or "
                + $"""absent (perfect knowledge). The choices are {Text.listed "and" varied}. Brackets are 95%% intervals."""
            )
            ul
                [ _class "findings" ]
                [
                    yield! standings assessments
                    together assessments
                    for sentences in implied do
                        item "What two claims imply." [ str sentences ]
                ]
        ]
