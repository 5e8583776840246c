/// The report of the paper's study.
module internal MfRisFunctional.PaperReport

/// Exhibits under a heading, with what goes before their file names.
[<NoEquality; NoComparison>]
type private Gallery =
    {
        Heading: string
        Prefix: string
        Exhibits: Exhibit list
    }

let private galleries (study: Reproduction) =
    let variants = PaperExperiments.variants study

    let ofPaper (prefix: string) (variant: Variant) =
        {
            Heading = $"The paper's figures: {variant.Reading} reading, {variant.Method} method"
            Prefix = prefix
            Exhibits = PaperExperiments.figures study variant
        }

    [
        ofPaper "" variants.Head
        {
            Heading = "Further figures"
            Prefix = ""
            Exhibits = PaperExperiments.additions study variants.Head
        }
        for variant in variants.Tail do
            ofPaper $"{variant.Reading}-{variant.Method}-" variant
    ]

let private readings (variants: Variant list) =
    let row (variant: Variant) =
        [
            Cell.Text(Reading.name variant.Reading)
            Cell.Text(Scaling.name (Scenario.get Key.scaling variant.Point))
        ]
        @ [
            for key in [ Key.deltaH; Key.deltaF; Key.deltaG ] -> Cell.Number(Scenario.get key variant.Point)
        ]

    Page.section
        "The four readings"
        [
            Page.paragraph (
                "The paper prints its error levels as squares (the printed readings), while the work that it cites for them "
                + "uses such numbers unsquared (cited). Its formulas scale each entry's variance by the whole link's squared "
                + "norm (total); the other common convention takes the mean entry's (nmse). We run all four combinations."
            )
            Page.table (
                Table(
                    [ "reading"; "scaling"; "delta_h"; "delta_f"; "delta_g" ],
                    variants |> List.distinctBy _.Reading |> List.map row
                )
            )
        ]

let private introduction (study: Reproduction) (rows: ClaimTable.Row list) =
    let changed =
        study.Scenario |> Scenario.unset Key.reading |> Scenario.unset Key.method

    let tally =
        rows
        |> List.countBy (fun row -> (snd row.Findings.Head).Verdict)
        |> List.sortDescending
        |> List.map (fun (verdict, count) -> $"{Verdict.name verdict} {count}")

    [
        Page.paragraph (
            "An independent implementation of A. Zheng, W. Ni, W. Wang, H. Tian and C. Yuen, arXiv:2412.08032. The paper leaves "
            + "some settings open, among them the gain limit, the arrays and the starting point. A verdict therefore says what "
            + "this model gives under the settings below, and other choices may give the published numbers."
        )
        Page.paragraph (
            $"""{Text.plural study.Draws "paired draw"}; brackets are 95%% intervals. Unless a claim says otherwise, it is tested """
            + $"""at the default point under statistical errors. Verdicts under {fst rows.Head.Findings.Head}: {String.concat ", " tally}."""
            + (if study.Full then
                   ""
               else
                   " The other readings ran at the default point only; --full runs everything.")
        )
        if changed <> Scenario.paper then
            Page.notice $"The default point is not the paper's: {changed}. These values apply under every reading."
        if (Scenario.availableDraws study.Scenario).IsSome then
            Page.notice
                "The channels come from a file, so figures and claims that change a size or a position are not run."
    ]

/// The study's experiments, and how their results, in the same order, become the report.
let create (study: Reproduction) : Experiment list * (Results list -> Contents) =
    Scenario.validate study.Scenario
    let variants, galleries = PaperExperiments.variants study, galleries study

    let experiments =
        (galleries |> List.collect _.Exhibits |> List.collect _.Experiments)
        @ List.collect (PaperExperiments.namedPoints study) variants

    let contents (results: Results list) =
        let resultsOf (experiment: Experiment) =
            results
            |> List.find (fun each -> obj.ReferenceEquals(each.Experiment, experiment))

        let draw (exhibit: Exhibit) =
            exhibit.Draw(List.map resultsOf exhibit.Experiments)

        let rows = ClaimTable.test (Measure.source results) variants

        {
            Title = "Robust beamforming with a multi-functional RIS: the paper's claims, rerun"
            Opening =
                introduction study rows
                @ [
                    Page.section "Claims" [ ClaimTable.toNode rows; Page.paragraph Verdict.rule ]
                    readings variants
                ]
            Galleries =
                [
                    for gallery in galleries ->
                        gallery.Heading,
                        [
                            for exhibit in gallery.Exhibits -> gallery.Prefix + exhibit.Name, draw exhibit
                        ]
                ]
            Closing = []
            Tables = [ "claims.csv", ClaimTable.tidy study.Draws rows ]
            Summary = ClaimTable.brief rows
        }

    experiments, contents
