/// The report's first screen: what holds, what depends on what, and what never held.
module internal MfRisFunctional.ClaimOverview

open Giraffe.ViewEngine

/// With about this many draws, the interval of a gain fits into its target.
let private decisiveDraws = 20

/// Says how widely a claim holds: in how many settings, or in which, if that is only away from our defaults.
let private topics (assessments: Assessment list) =
    let topic (assessment: Assessment) =
        let settings, holding =
            Assessment.settings assessment, Assessment.holding assessment

        if holding.IsEmpty || holding.Length = settings.Length then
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
        | Standing.Always -> "holds in every setting", "hold in every setting"
        | Standing.WhereDecided -> "holds wherever the draws decide", "hold wherever the draws decide"
        | Standing.Depends -> "depends on the choices", "depend on the choices"
        | Standing.Unsettled -> "is neither confirmed nor ruled out", "are neither confirmed nor ruled out"
        | Standing.Never -> "held in no setting", "held in no setting"
        | Standing.NotRun -> "cannot be tested on this scenario", "cannot be tested on this scenario"

    if count = 1 then one else several

let private headline (assessments: Assessment list) =
    let parts =
        [
            for standing, group in grouped assessments -> $"{group.Length} {predicate standing group.Length}"
        ]

    $"""Of these claims, {Text.listed "and" parts}."""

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
    | [] -> item "No claim holds in any one setting." [ chance ]
    | (held, settings) :: _ ->
        item
            $"One setting supports at most {held.Length} of the {assessments.Length} together."
            [ str $"That many hold with {PaperSetting.phrase settings.Head}. "; chance ]

let create (study: Reproduction) (implied: string list) (assessments: Assessment list) : XmlNode list =
    let settings = Assessment.settings assessments.Head

    let fewest, most = study.Draws, study.HeadlineDraws settings.Head.Point
    let sets = (if fewest < most then $"{fewest} to " else "") + Text.plural most "set"

    let varied =
        [
            for choice in OpenChoice.all do
                if (PaperSetting.along choice settings.Head settings).Length > 1 then
                    $"{OpenChoice.name choice} ({OpenChoice.meaning choice})"
        ]

    [
        Page.paragraph (
            "The paper by A. Zheng, W. Ni, W. Wang, H. Tian and C. Yuen (arXiv:2412.08032) leaves some choices open, "
            + $"""so we tested its {assessments.Length} claims in {Text.plural settings.Length "setting"} of those """
            + $"choices, each on {sets} of channels (draws). {headline assessments}"
            + (if fewest < decisiveDraws then
                   $" So few draws leave much undecided; --draws {decisiveDraws} decides more."
               else
                   "")
        )
        Page.paragraph (
            "The claims are about the efficiency, in rate per watt, of MF-RIS: a surface that reflects, refracts and "
            + "amplifies. Its rivals do not amplify (STAR-RIS), do not refract (active RIS) or do neither (SF-RIS). "
            + "Channel errors are Gaussian (statistical), within a ball (bounded) or absent (perfect knowledge). The "
            + $"""choices are {Text.listed "and" varied}. Brackets are 95%% intervals."""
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
