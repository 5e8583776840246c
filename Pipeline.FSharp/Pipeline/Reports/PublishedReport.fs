/// A published curve in a sweep's report.
module internal MfRisFunctional.PublishedReport

let private tally (curve: PublishedCurve) (points: ComparedPoint list) : string =
    let count (agreement: Agreement) =
        (points |> List.filter (fun point -> point.Agreement = agreement)).Length

    $"""Against the {Text.plural points.Length "point"} of {curve.FileName}, ours agrees at {count Agreement.Agrees}, """
    + $"is better at {count Agreement.Better} and is worse at {count Agreement.Worse}."

let private caveats (points: ComparedPoint list) : string list =
    let partial = points |> List.filter (fun point -> point.LeftOut > 0)

    [
        if not partial.IsEmpty then
            $"""At {Text.plural partial.Length "point"}, our mean leaves out draws without a feasible design, """
            + $"up to {partial |> List.map _.LeftOut |> List.max}. A point with no design at all counts as worse."
    ]

/// What to say beside the table of verdicts.
let remarks (curve: PublishedCurve) (results: Results) : string list =
    let points = PublishedCurve.compared curve results
    tally curve points :: caveats points

/// Adds the overlays, `comparison.csv` and a section. The comparison takes the place of the printed summary's means.
let addTo (curve: PublishedCurve) (results: Results) (contents: Contents) : Contents =
    let points = PublishedCurve.compared curve results
    let table = PublishedCurve.tableOf points results

    let meaning =
        "Ours is better or worse where the two means differ at 95%, counting our interval and the published standard "
        + "error. Of twenty points that truly agree, about one gets such a verdict by chance."

    let overlaid =
        List.foldBack (fun overlay -> SweepReport.withOverlay overlay results) (PublishedCurve.overlays points) contents

    { overlaid with
        Opening = overlaid.Opening @ [ Page.paragraph (tally curve points) ]
        Closing =
            Page.section
                "Against the published values"
                [
                    Page.paragraph (String.concat " " (meaning :: caveats points @ curve.Notes))
                    Page.table table
                ]
            :: overlaid.Closing
        Tables = overlaid.Tables @ [ "comparison.csv", table ]
        Summary = table
    }
