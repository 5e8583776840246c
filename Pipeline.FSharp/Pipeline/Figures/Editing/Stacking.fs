/// Several figures as one.
module internal MfRisFunctional.Stacking

/// Under one legend, a name has one style and a style one name.
let private withOneLegend (figure: Figure) : Figure =
    let assign (styles: Map<string, LineStyle>) (curve: Curve) =
        let isFree (style: LineStyle) = not (Seq.contains style styles.Values)

        let candidates =
            curve.Style
            :: List.init (styles.Count + 1) (fun again -> LineStyle.ofOwnName (curve.Name + String.replicate again "'"))

        styles.Add(curve.Name, defaultArg (List.tryFind isFree candidates) curve.Style)

    // The values of a number share the methods' styles, and give way to them.
    let styles =
        Drawing.named figure.Drawing
        |> List.sortBy (fun curve -> (LineStyle.builtIn curve.Name).IsNone)
        |> List.fold assign Map.empty

    figure
    |> Restyling.curves (fun curve ->
        { curve with
            Style = defaultArg (styles.TryFind curve.Name) curve.Style
        })

/// What all figures say, and then what only some do, after the numbers of their panels.
let private byPanel (texts: Figure -> string list) (figures: Figure list) : string list =
    let shared = figures |> List.map (texts >> Set.ofList) |> Set.intersectMany

    let own (index: int) (figure: Figure) =
        let before = figures[.. index - 1] |> List.sumBy _.Drawing.Panels.Length

        let rest =
            texts figure
            |> List.filter (fun text -> text <> "" && not (shared.Contains text))

        match String.concat " " rest, figure.Drawing.Panels.Length with
        | "", _ -> []
        | said, 1 -> [ $"Panel {before + 1}: {said}" ]
        | said, count -> [ $"Panels {before + 1} to {before + count}: {said}" ]

    List.filter shared.Contains (texts figures.Head)
    @ List.concat (List.mapi own figures)

/// The first figure gives the width and the place of the legend.
let figure (title: string) (figures: Figure list) : Figure =
    if figures.IsEmpty then
        Input.fail "A stack needs at least one figure."

    if figures |> List.exists (fun part -> not part.Drawing.Touches.IsEmpty) then
        Input.fail "Figure.restyle changes a whole chart, so call it after Figure.stack."

    let sentences (figure: Figure) : string list =
        List.ofArray (figure.Description.Replace(". ", ".\n").Split '\n')

    let caption = byPanel sentences figures

    Figure(
        title,
        String.concat " " caption,
        { figures.Head.Drawing with
            Arrangement = Arrangement.Stacked
            Panels = figures |> List.collect _.Drawing.Panels
            Footnotes = byPanel _.Drawing.Footnotes figures
        },
        Table.concat "panel" (figures |> List.map _.Data)
    )
    |> withOneLegend
