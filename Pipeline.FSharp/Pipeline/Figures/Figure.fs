/// Draws results, and saves figures. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Figure

open System
open System.Net
open System.Text

/// A metric's mean, with its 95% interval, against the first varied key that holds numbers. The other varied keys tell
/// the curves apart, and error models get a panel each.
let metric (shown: Metric) (results: Results) : Figure = PointFigures.metric shown results

/// `metric` for the energy efficiency. A draw without a design counts as zero.
let energyEfficiency (results: Results) : Figure = metric Metric.energyEfficiency results

/// `metric` for what the experiment optimises. Where the objective itself is varied, each has its own panels.
let objective (results: Results) : Figure =
    match [ for shown in Results.objectives results -> metric shown results ] with
    | [ only ] -> only
    | several -> Stacking.figure "The objectives" several

/// A metric's mean as colours, over two varied keys. Further keys give a panel for each value.
let heatMap (shown: Metric) (results: Results) : Figure = HeatMap.figure shown results

/// A metric's distribution function over the draws, with a curve for each point.
let distribution (shown: Metric) (results: Results) : Figure = DistributionFigure.figure shown results

/// What each point gains over its baseline, with 95% intervals from the paired draws. The baseline is the point that
/// differs only in having this value in this column, such as `"surface.scheme" "no-ris"`.
let gains (shown: Metric) (column: string) (baseline: string) (results: Results) : Figure =
    Gains.figure shown (Results.baselineOf column baseline results) results

/// A design for one draw: each element's gain and phase, and the beam patterns of the base station and the surface.
let design (draw: int) (scenario: Scenario) (shown: Beamforming.Design) : Figure =
    DesignFigure.figure draw scenario shown

/// The share of draws with a design, laid out as `metric` is.
let feasibility (results: Results) : Figure = PointFigures.feasibility results

/// A formulation keeps no history and promises no rates.
let private withoutFormulations (figure: string) (results: Results) =
    match
        results.Points
        |> List.filter (fun (point, _) -> MetricChoice.usesScenarios [ point ])
    with
    | [] ->
        Input.fail
            $"Figure.{figure} draws designs for the built-in system, and this experiment has only formulations. Figure.metric draws what they report."
    | points -> Results(results.Experiment, points)

/// The mean objective after each outer iteration, with a curve for each point.
let convergence (results: Results) : Figure =
    Convergence.figure (withoutFormulations "convergence" results)

/// The distribution of the rates about the promised ones, from this many error samples for each design.
let sampledRates (samples: int) (results: Results) : Figure =
    SampledRates.figure samples (withoutFormulations "sampledRates" results)

/// Where the base station, the surface and one draw's users stand.
let layout (draw: int) (scenario: Scenario) : Figure = SystemLayout.figure draw scenario

/// Named curves through points of your own, in the style of the other figures.
let ofCurves (title: string) (xLabel: string) (yLabel: string) (curves: (string * (float * float) list) list) : Figure =
    let styles =
        LineStyle.apart true [ for name, _ in curves -> name, LineStyle.builtIn name ]

    let draw (index: int) (name: string, points: (float * float) list) =
        Curve.exact name (if name = "" then LineStyle.nth index else styles[name]) (Stroke.through points.Length) points

    let panel =
        Panel.create (Ruler.linear xLabel) (Ruler.linear yLabel) (List.mapi draw curves)

    let rows =
        [
            for name, points in curves do
                for x, y in points -> [ Cell.Text name; Cell.Number x; Cell.Number y ]
        ]

    Figure(title, "", Drawing.sideBySide [ panel ], Table([ "curve"; "x"; "y" ], rows))

/// Gives a figure another title.
let titled (title: string) (figure: Figure) : Figure =
    Figure(title, figure.Description, figure.Drawing, figure.Data)

/// The figures' panels above each other, under one legend. Their data become one table, with a column `panel`.
let stack (title: string) (figures: Figure list) : Figure = Stacking.figure title figures

/// Sets the title of the horizontal axis. Here and in every label, `$P_{max}$` is a variable with a subscript.
let xTitle (title: string) (figure: Figure) : Figure =
    Restyling.x (fun ruler -> { ruler with Label = title }) figure

/// Sets the title of the vertical axis.
let yTitle (title: string) (figure: Figure) : Figure =
    Restyling.y (fun ruler -> { ruler with Label = title }) figure

/// Sets the ends of the horizontal axis, in the data's unit on either scale.
let xRange (lowest: float) (highest: float) (figure: Figure) : Figure =
    Restyling.x (Restyling.range lowest highest) figure

/// Sets the ends of the vertical axis, in the data's unit on either scale.
let yRange (lowest: float) (highest: float) (figure: Figure) : Figure =
    Restyling.y (Restyling.range lowest highest) figure

/// Makes the horizontal axis linear or logarithmic.
let xScale (scale: AxisScale) (figure: Figure) : Figure =
    Restyling.x (Restyling.scale scale) figure

/// Makes the vertical axis linear or logarithmic.
let yScale (scale: AxisScale) (figure: Figure) : Figure =
    Restyling.y (Restyling.scale scale) figure

/// Gives a curve another name in the legend. An empty name leaves it out of the legend.
let rename (name: string) (newName: string) (figure: Figure) : Figure = Restyling.rename name newName figure

/// Moves the legend, or hides it.
let legend (place: LegendPlace) (figure: Figure) : Figure =
    figure.With
        { figure.Drawing with
            LegendPlace = place
        }

/// Gives the curve of this name a colour, such as `"#0072B2"` or `"navy"`.
let colour (name: string) (colour: string) (figure: Figure) : Figure = Restyling.colour name colour figure

/// Gives the curve of this name a marker.
let marker (name: string) (shape: MarkerShape) (figure: Figure) : Figure = Restyling.marker name shape figure

/// Gives the line of the curve of this name a pattern.
let dash (name: string) (pattern: LineDash) (figure: Figure) : Figure = Restyling.dash name pattern figure

/// Draws the intervals as a bar at each point, in place of bands.
let errorBars (figure: Figure) : Figure =
    Restyling.panels
        (fun panel ->
            { panel with
                ShowsIntervals = true
                HasBars = true
            })
        figure

/// Sets the lines of text under the panels, where a figure tells of rejected designs. With none, only the caption does.
let footnotes (texts: string list) (figure: Figure) : Figure =
    figure.With(Drawing.withFootnotes texts figure.Drawing)

/// Whether the intervals are drawn, as bands or bars. The data keep them in any case.
let bands (shown: bool) (figure: Figure) : Figure =
    Restyling.panels (fun panel -> { panel with ShowsIntervals = shown }) figure

/// Sets the text above each panel, such as `[ "(a) Statistical"; "(b) Bounded" ]`.
let panelLabels (labels: string list) (figure: Figure) : Figure = Restyling.headings labels figure

/// Makes the figure one column of an IEEE page wide (3.5 inches) or two (7.16 inches). The type keeps its size.
let columns (count: int) (figure: Figure) : Figure = Restyling.columns count figure

/// Marks a value, such as a published one, by a level line with this name in the legend.
let reference (name: string) (value: float) (figure: Figure) : Figure = Restyling.reference name value figure

/// Adds points from elsewhere, such as published ones, as markers with a bar for each interval. An interval whose ends
/// are NaN has no bar. The figure's data stay as they are.
let points (name: string) (values: (float * Estimate) list) (figure: Figure) : Figure =
    Restyling.points name values figure

/// Applies changes to one panel, counted from 1: `Figure.inPanel 2 (Figure.yTitle "Time (s)")`.
let inPanel (number: int) (change: Figure -> Figure) (figure: Figure) : Figure = Restyling.inPanel number change figure

/// Changes the figure with Plotly.NET's own functions, and keeps it a figure that can be saved:
/// `Figure.restyle (Chart.withXAxisStyle "Budget")`. These changes come after all others.
let restyle (change: Plotly.NET.GenericChart -> Plotly.NET.GenericChart) (figure: Figure) : Figure =
    figure.With
        { figure.Drawing with
            Touches = figure.Drawing.Touches @ [ change ]
        }

/// The figure as a Plotly.NET chart. To change the chart and still save it, use `restyle`.
let toChart (figure: Figure) : Plotly.NET.GenericChart = Plot.toChart figure.Drawing

let private page (figure: Figure) =
    Page.render figure.Title [ Page.captioned "figure" figure ]

/// An HTML element for a notebook, which needs no network: a picture where a browser is installed to draw one, and
/// otherwise a frame that carries plotly.js with it.
let toHtml (figure: Figure) : string =
    let text = WebUtility.HtmlEncode: string -> string
    let width, height = Plot.size figure.Drawing

    match Images.svg figure with
    | Ok svg ->
        let picture = Convert.ToBase64String(Encoding.UTF8.GetBytes svg)

        $"<figure style=\"margin: 0; max-width: {width}px\">"
        + $"<img width=\"{width}\" alt=\"{text figure.Title}\" src=\"data:image/svg+xml;base64,{picture}\">"
        + $"<figcaption><strong>{text figure.Title}.</strong> {text figure.Caption}</figcaption></figure>"
    | Error _ ->
        let size = $"width=\"{width + 60}\" height=\"{height + 220}\""

        $"<iframe {size} style=\"border: 0\" title=\"{text figure.Title}\" srcdoc=\"{text (page figure)}\"></iframe>"

let private stemOf (path: string) =
    let full = Files.absolute path

    if List.contains (Files.extension full) (".html" :: ".csv" :: Images.extensions) then
        IO.Path.ChangeExtension(full, null)
    else
        full

let internal saveWith (options: RunOptions) (path: string) (figure: Figure) : string list =
    let stem = stemOf path
    AtomicFile.writeText (stem + ".html") (page figure)
    let files, advice = FigureFiles.write options.Cancellation true [ stem, figure ]
    Option.iter options.Warn advice

    Drawing.complaint figure.Drawing
    |> Option.iter (fun text -> options.Warn $"{path}: {text}")

    stem + ".html" :: files

/// Writes an offline page and the data, at a path to which `.html` and `.csv` are added, and gives the files' paths.
/// With Chromium, Chrome or Edge installed it writes SVG, PNG and PDF too; without, it says so on standard error.
/// A file there that no figure left is kept under another name.
let save (path: string) (figure: Figure) : string list =
    let options = RunOptions.standard

    Keeping.around options.Warn (fun _ -> false) (FigureFiles.foreignAt (stemOf path)) (fun () ->
        saveWith options path figure)
