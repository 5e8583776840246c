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

    let styles = List.fold assign Map.empty (Drawing.named figure.Drawing)

    figure
    |> Restyling.curves (fun curve ->
        { curve with
            Style = defaultArg (styles.TryFind curve.Name) curve.Style
        })

/// The first figure gives the width and the place of the legend.
let figure (title: string) (figures: Figure list) : Figure =
    if figures.IsEmpty then
        Input.fail "A stack needs at least one figure."

    if figures |> List.exists (fun part -> not part.Drawing.Touches.IsEmpty) then
        Input.fail "Figure.restyle changes a whole chart, so call it after Figure.stack."

    let sentences (figure: Figure) : string list =
        List.ofArray (figure.Description.Replace(". ", ".\n").Split '\n')

    let shared: Set<string> =
        figures |> List.map (sentences >> Set.ofList) |> Set.intersectMany

    let own (index: int) (figure: Figure) =
        let before = figures[.. index - 1] |> List.sumBy _.Drawing.Panels.Length

        match
            sentences figure
            |> List.filter (fun sentence -> sentence <> "" && not (shared.Contains sentence)),
            figure.Drawing.Panels.Length
        with
        | [], _ -> []
        | rest, 1 -> $"Panel {before + 1}:" :: rest
        | rest, count -> $"Panels {before + 1} to {before + count}:" :: rest

    let caption =
        List.filter shared.Contains (sentences figures.Head)
        @ List.concat (List.mapi own figures)

    Figure(
        title,
        String.concat " " caption,
        { figures.Head.Drawing with
            Arrangement = Arrangement.Stacked
            Panels = figures |> List.collect _.Drawing.Panels
            Footnotes = figures |> List.collect _.Drawing.Footnotes |> List.distinct
        },
        Table.concat "panel" (figures |> List.map _.Data)
    )
    |> withOneLegend
