/// The report of the paper's study.
module internal MfRisFunctional.PaperReport

let private notices (study: Reproduction) =
    let given (keys: Key list) =
        keys
        |> List.filter (fun key -> Scenario.isGiven key study.Scenario)
        |> List.map _.Name

    [
        if Scenario.fingerprint study.Scenario <> Scenario.fingerprint Scenario.paper then
            $"\"Our defaults\" on this page include your changes to the paper's scenario: {study.Scenario}."
        match given (OpenChoice.setByReading @ PaperRanges.errorOverrides) with
        | [] -> ()
        | names -> $"""What you gave for {Text.listed "and" names} applies under every reading of the error levels."""
        if (Scenario.availableDraws study.Scenario).IsSome then
            "The channels come from a file, so nothing that changes a size, an array or a position can be tested."
        if study.Draws = 1 then
            "One draw gives no interval, so it can neither confirm nor refute a claim."
    ]
    |> List.map Page.notice

/// The exhibits that the scenario allows, under their headings.
let private galleries (study: Reproduction) (settings: PaperSetting list) =
    let usual = settings.Head

    [
        "The paper's figures, with our defaults", PaperExperiments.figures study usual
        for setting in List.except [ usual ] (PaperSetting.along OpenChoice.Method usual settings) do
            $"The same sweeps with {PaperSetting.phrase setting}, on coarser grids",
            PaperExperiments.coarseFigures study setting
        "Further figures",
        [
            Implication.exhibit study usual.Point
            yield! HeldSurface.exhibits study usual.Point
            Robustness.exhibit study usual.Point
            MethodComparison.exhibit study usual.Point
            yield! PaperExperiments.additions study usual.Point
        ]
    ]
    |> List.map (fun (heading, exhibits) -> heading, List.filter PaperExperiments.canRun exhibits)

/// The study's experiments, and how their results, in the same order, become the report.
let create (study: Reproduction) : Experiment list * (Results list -> Contents) =
    Scenario.validate study.Scenario
    Scenario.checkDraws study.Draws study.Scenario
    let settings = PaperSetting.all study
    Input.check (PaperRanges.obstacles settings.Head.Point)
    let galleries = galleries study settings
    let exhibits = List.collect snd galleries
    let claimPoints = List.collect (PaperExperiments.claimPoints study) settings

    let experiments = claimPoints @ List.collect _.Experiments exhibits

    let contents (results: Results list) =
        let resultsOf (experiment: Experiment) =
            results[List.findIndex (LanguagePrimitives.PhysicalEquality experiment) experiments]

        let behind (name: string) =
            [
                for exhibit in exhibits do
                    if exhibit.Name = name then
                        List.map resultsOf exhibit.Experiments
            ]

        let find = Measure.source (List.map resultsOf claimPoints)
        let assessments = Assessment.all find settings
        let implied = List.map Implication.summary (behind Implication.name)

        let comparisons =
            behind MethodComparison.name |> List.map (List.head >> MethodComparison.tables)

        let claimFigures =
            [
                for assessment in assessments do
                    if Assessment.standing assessment <> Standing.NotRun then
                        ClaimFigure.name assessment.Claim, ClaimFigure.create assessment
            ]

        // Each figure's images take seconds to export, so the quick study has these on its page and as tables only.
        let exported, inPageOnly = if study.Full then claimFigures, [] else [], claimFigures

        let draw (exhibit: Exhibit) =
            exhibit.Name, exhibit.Draw(List.map resultsOf exhibit.Experiments)

        let drawn = [ for heading, shown in galleries -> heading, List.map draw shown ]
        let main = snd drawn.Head |> List.tryFind (fst >> (=) "power") |> Option.map snd

        {
            Title = "A paper on multi-functional surfaces: its claims, rerun"
            Opening =
                [
                    ClaimOverview.opening study main assessments
                    yield! notices study
                    VerdictMap.create assessments
                    ClaimOverview.findings implied assessments
                    ClaimPage.claims assessments
                    ClaimPage.together assessments
                    for sentences in implied do
                        Page.section
                            "What two claims imply"
                            [ Page.paragraph $"{sentences} {Implication.acrossSettings find settings}" ]
                    for held in behind HeldSurface.name do
                        Page.section
                            "Feasibility with the surface held at its start"
                            [ Page.paragraph (HeldSurface.summary held.Head) ]
                    for robustness in behind Robustness.name do
                        Page.section "What robustness buys" [ Page.paragraph (Robustness.summary robustness.Head) ]
                    for _, shown in comparisons do
                        Page.section
                            "The two methods, like for like"
                            [ Page.paragraph MethodComparison.explanation; Page.table shown ]
                    if not inPageOnly.IsEmpty then
                        ClaimPage.figures inPageOnly
                ]
            Galleries = (ClaimPage.figuresHeading, exported) :: drawn
            Closing = [ ClaimPage.choices study settings; ClaimPage.rule ]
            Tables =
                [
                    "claims.csv", ClaimTable.claims assessments
                    "sensitivity.csv", ClaimTable.sensitivity assessments
                    "findings.csv", ClaimTable.findings assessments
                    for data, _ in comparisons do
                        "methods.csv", data
                    for name, figure in inPageOnly do
                        $"figures/{name}.csv", figure.Data
                ]
            Summary = ClaimTable.brief assessments
        }

    experiments, contents
