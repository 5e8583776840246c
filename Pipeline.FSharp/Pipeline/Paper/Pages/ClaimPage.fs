/// The report's sections on the claims, the settings and the rule.
module internal MfRisFunctional.ClaimPage

open Giraffe.ViewEngine

let private grid (style: string) (headings: XmlNode list) (rows: XmlNode list list) =
    div
        [ _class "scroll" ]
        [
            table
                [ _class style ]
                [
                    thead [] [ tr [] [ for heading in headings -> th [] [ heading ] ] ]
                    tbody [] [ for row in rows -> tr [] row ]
                ]
        ]

let private texts (headings: string list) (rows: string list list) =
    grid "texts" (List.map str headings) [ for row in rows -> [ for text in row -> td [] [ str text ] ] ]

let claims (assessments: Assessment list) : XmlNode =
    let usual = (Assessment.settings assessments.Head).Head

    let row (assessment: Assessment) =
        let claim, finding = assessment.Claim, Assessment.findingIn assessment usual

        [
            td [] [ str (VerdictMap.numberOf claim) ]
            td
                []
                [
                    (if finding.Verdict = Verdict.NotRun then
                         str claim.Statement
                     else
                         a [ _href ("#" + ClaimFigure.name claim) ] [ str claim.Statement ])
                    small [] [ str $"The paper's {claim.Source}" ]
                ]
            td [] [ str (ClaimText.published claim) ]
            td
                []
                [
                    strong [] [ str (ClaimText.standing assessment) ]
                    small [] [ str (ClaimText.range assessment) ]
                ]
            td
                [ VerdictMap.shade finding.Verdict ]
                [
                    strong [] [ str (Verdict.name finding.Verdict) ]
                    div [] [ str (Wording.estimate (Claim.unit claim) finding.Estimate) ]
                    small [] [ str finding.Note ]
                ]
        ]

    Page.section
        "Each claim"
        [
            Page.paragraph (
                $"""Our defaults are {Text.listed "and" (List.map _.Phrase usual.Picks)}. A choice that is not named """
                + "is at its default, and a level in dB is a gain limit. A number holds if our whole interval is "
                + "within a quarter of it, and a setting is undecided if the interval is too wide or there is no "
                + "design to compare. M counts the surface's elements and N the antennas, x is the surface's sideways "
                + "position, and feasibility is the share of draws with a design that meets every limit."
            )
            grid
                "claim-list"
                (List.map str [ "No."; "Claim"; "Paper"; "Across the settings"; "With our defaults" ])
                (List.map row assessments)
        ]

let figuresHeading: string = "Each claim against the choice that decides it"

let figures (shown: (string * Figure) list) : XmlNode =
    Page.section
        figuresHeading
        [
            div [ _class "figures" ] [ for name, figure in shown -> Page.captioned name figure ]
        ]

let together (assessments: Assessment list) : XmlNode =
    let settings = Assessment.settings assessments.Head

    let row (held: Claim list, among: PaperSetting list) =
        [
            Wording.capital (PaperSetting.describe settings among)
            string held.Length
            String.concat ", " (List.map VerdictMap.numberOf held)
        ]

    Page.section
        "Which claims hold together"
        [
            Page.paragraph (
                "The paper's results come from one setting, so claims that need different ones do not support each "
                + "other. Each row is a set of claims that hold at once, and to which no other setting of this run adds. "
                + ClaimText.chance settings.Length
                + " A value that moves steadily with a choice is bound to meet some number on its way."
            )
            texts [ "Setting"; "Claims that hold"; "Their numbers" ] (List.map row (Assessment.together assessments))
        ]

let choices (study: Reproduction) (settings: PaperSetting list) : XmlNode =
    let tried (choice: OpenChoice) =
        PaperSetting.along choice settings.Head settings

    let row (choice: OpenChoice) =
        let label (pick: Alternative) =
            pick.Label + (if pick.IsDefault then " (default)" else "")

        [
            Wording.capital (OpenChoice.name choice)
            tried choice
            |> List.map (PaperSetting.pick choice >> label)
            |> String.concat ", "
            OpenChoice.reason choice
        ]

    let reading (setting: PaperSetting) =
        (PaperSetting.pick OpenChoice.Reading setting).Label
        :: Scaling.name (Scenario.get Key.scaling setting.Point)
        :: [
            for key in [ Key.deltaH; Key.deltaF; Key.deltaG ] -> Text.significant 3 (Scenario.get key setting.Point)
        ]

    let crossing =
        $"{OpenChoice.name (fst PaperSetting.crossed)} with {OpenChoice.name (snd PaperSetting.crossed)}"

    Page.section
        "The choices that the paper leaves open"
        [
            Page.paragraph (
                "The list is fixed, and nothing is tuned toward a published number. Each choice is varied alone. "
                + (if study.Full then
                       $"This run also crosses {crossing}, since an amplifier amplifies the errors too."
                   else
                       $"A run with --full also crosses {crossing}.")
                + " A choice that is not on the list may give the published numbers."
            )
            texts [ "Choice"; "Tried"; "Why" ] (List.map row OpenChoice.all)
            Page.paragraph "A reading sets the relative error δ of each link, and how δ becomes a variance:"
            texts
                [
                    "Reading"
                    "Scaling"
                    "Direct link"
                    "Surface to user"
                    "Base station to surface"
                ]
                (List.map reading (tried OpenChoice.Reading))
        ]

let rule: XmlNode =
    Page.section "How a verdict is reached" (List.map Page.paragraph ClaimText.rule)
