/// Several figures as one.
module internal MfRisFunctional.Stacking

/// Under one legend, a name has one style and a style one name.
let private withOneLegend (figure: Figure) : Figure =
    let assign (styles: Map<string, LineStyle>) (curve: Curve) =
        let isFree (style: LineStyle) = not (Seq.contains style styles.Values)
        let candidates = curve.Style :: List.init (styles.Count + 1) LineStyle.nth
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
        match sentences figure |> List.filter (shared.Contains >> not) with
        | [] -> []
        | rest -> $"Panel {index + 1}:" :: rest

    let caption =
        List.filter shared.Contains (sentences figures.Head)
        @ List.concat (List.mapi own figures)

    Figure(
        title,
        String.concat " " caption,
        { figures.Head.Drawing with
            Arrangement = Arrangement.Stacked
            Panels = figures |> List.collect _.Drawing.Panels
        },
        Table.concat "panel" (figures |> List.map _.Data)
    )
    |> withOneLegend
