/// Finds room on the page for a drawing's panels, titles and legend. Lengths are in pixels, from the top left.
module internal MfRisFunctional.PanelPlacement

type Box =
    {
        Left: float
        Top: float
        Across: float
        Down: float
    }

/// A panel with its place, its ticks, and its texts in lines.
type Placed =
    {
        Panel: Panel
        Box: Box
        XTicks: Ticks.Choice
        YTicks: Ticks.Choice
        XTitle: Glyph list list
        YTitle: Glyph list list
        HeadingLines: Glyph list list
    }

type Sheet =
    {
        Size: int * int
        /// The panels, and what their tick labels take beyond one line.
        Area: Box
        Placed: Placed list
        LegendColumns: int
        /// The widest line of a name in the legend.
        LegendRoom: float
        /// They stand at the foot of the sheet.
        FootnoteLines: Glyph list list
    }

/// Between a title and the tick labels.
let standoff: float = 8.0

let private leastLeftMargin, rightMargin, colourBarMargin = 72.0, 14.0, 96.0
let private sharedHeight, stackedHeight = 290.0, 200.0
let private sharedGap, rowGap = 18.0, 10.0

/// The length of a legend's sample of a line: enough to show its dashes on both sides of the marker.
let legendLine: int = 40

/// That sample with the space about it.
let private legendSample = float legendLine + 20.0

/// What Plotly adds to each row of a legend, and to the whole.
let private legendRowGap, legendPadding = 3.0, 12.0

/// A stacked panel's width over its height.
let stackedAspect: float =
    (Print.columnWidth - leastLeftMargin - rightMargin) / stackedHeight

let private titleLines (room: float) (label: string) =
    Typesetting.wrap Print.titleType room label

let private titleHeight (lines: Glyph list list) =
    float lines.Length * Print.lineHeight Print.titleType

let private most (measure: 'T -> float) (items: 'T list) =
    items |> List.fold (fun largest item -> max largest (measure item)) 0.0

/// How many entries stand in a row, and the legend's height.
let private legend (room: float) (drawing: Drawing) =
    let entries =
        [
            for curve in Drawing.legendEntries drawing -> Typesetting.wrap Print.smallType room curve.Name
        ]

    let fitting =
        int (
            (room + legendSample)
            / (legendSample + most (Typesetting.width Print.smallType) entries)
        )

    let columns =
        if drawing.LegendPlace = LegendPlace.Above then
            max 1 (min entries.Length fitting)
        else
            1

    let rowHeight (row: Glyph list list list) =
        legendRowGap
        + Print.lineHeight Print.smallType * most (List.length >> float) row

    columns, legendPadding + List.sumBy rowHeight (List.chunkBySize columns entries)

let layOut (drawing: Drawing) : Sheet =
    let panels, shared = drawing.Panels, drawing.Arrangement = Arrangement.SideBySide

    let page =
        if drawing.PageColumns = 1 then
            Print.columnWidth
        else
            Print.pageWidth

    let perRow =
        if shared then
            panels.Length
        else
            min panels.Length drawing.PageColumns

    let rows = (panels.Length + perRow - 1) / perRow
    let usualHeight = if shared then sharedHeight else stackedHeight

    let valuesOf (read: Panel -> float list) (panel: Panel) =
        List.collect read (if shared then panels else [ panel ])

    // A vertical title may reach a little past its panel at each end.
    let yTitle (panel: Panel) =
        titleLines (usualHeight + 36.0) panel.Y.Label

    let left =
        panels
        |> most (fun panel ->
            titleHeight (yTitle panel)
            + standoff
            + Ticks.breadth (valuesOf Panel.ys panel) panel.Y
            + 10.0)
        |> max leastLeftMargin
        |> round

    let right =
        if panels |> List.exists _.Tiles.IsSome then
            colourBarMargin
        else
            rightMargin

    let areaWidth = page - left - right

    let gap =
        if shared then
            sharedGap
        else
            left + right + Print.pageWidth - 2.0 * Print.columnWidth

    let width = (areaWidth - gap * float (perRow - 1)) / float perRow
    let above = drawing.LegendPlace = LegendPlace.Above

    let legendRoom =
        (if above || shared then areaWidth else width) - legendSample - legendPadding

    let legendColumns, legendHeight = legend legendRoom drawing

    // Plotly cuts off a legend that is taller than the plot, or than half the figure if it stands above.
    let height = round (max usualHeight (legendHeight / float rows + legendPadding))

    let sized =
        [
            for panel in panels ->
                {
                    Panel = panel
                    Box =
                        {
                            Left = left
                            Top = 0.0
                            Across = width
                            Down = height
                        }
                    XTicks = Ticks.choose true width (valuesOf Panel.xs panel) panel.X
                    YTicks = Ticks.choose false height (valuesOf Panel.ys panel) panel.Y
                    XTitle = titleLines (if shared then areaWidth else width) panel.X.Label
                    YTitle = yTitle panel
                    HeadingLines = titleLines width panel.Heading
                }
        ]

    let over = round (4.0 + most (_.HeadingLines >> titleHeight) sized)

    let under =
        round (most (fun placed -> Ticks.depth placed.XTicks + standoff + titleHeight placed.XTitle + 3.0) sized)

    let top = over + round (if above then legendHeight else legendPadding)
    let step = height + under + rowGap + over

    // Under the area, Plotly leaves room for one line of tick labels before a title for all panels.
    let ticks =
        round (most (_.XTicks >> Ticks.depth) sized - Print.lineHeight Print.smallType)

    let areaHeight = height + step * float (rows - 1) + ticks

    let place (index: int) (placed: Placed) =
        { placed with
            Box =
                { placed.Box with
                    Left = left + float (index % perRow) * (width + gap)
                    Top = top + float (index / perRow) * step
                }
        }

    let footnotes =
        List.collect (Typesetting.wrapText Print.smallType (page - standoff)) drawing.Footnotes

    let foot =
        if footnotes.IsEmpty then
            0.0
        else
            round (standoff + float footnotes.Length * Print.lineHeight Print.smallType)

    {
        Size = int page, int (top + areaHeight - ticks + under + foot)
        Area =
            {
                Left = left
                Top = top
                Across = areaWidth
                Down = areaHeight
            }
        Placed = List.mapi place sized
        LegendColumns = legendColumns
        LegendRoom = legendRoom
        FootnoteLines = footnotes
    }

/// The shares of the area, from its left and from its bottom, between which a box lies.
let domain (sheet: Sheet) (box: Box) : (float * float) * (float * float) =
    let across (x: float) =
        System.Math.Clamp((x - sheet.Area.Left) / sheet.Area.Across, 0.0, 1.0)

    let up (y: float) =
        System.Math.Clamp(1.0 - (y - sheet.Area.Top) / sheet.Area.Down, 0.0, 1.0)

    (across box.Left, across (box.Left + box.Across)), (up (box.Top + box.Down), up box.Top)
