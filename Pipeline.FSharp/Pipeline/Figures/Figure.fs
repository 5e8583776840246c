/// Draws results, and saves figures. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Figure

open System
open System.Net
open System.Text
open System.Threading

/// A metric's mean, with its 95% interval, against the first varied key that holds numbers. The other varied keys tell
/// the curves apart, and error models get a panel each.
let metric (shown: Metric) (results: Results) : Figure = PointFigures.metric shown results

/// `metric` for the energy efficiency. A draw without a design counts as zero.
let energyEfficiency (results: Results) : Figure = metric Metric.energyEfficiency results

/// The share of draws with a design, laid out as `metric` is.
let feasibility (results: Results) : Figure = PointFigures.feasibility results

/// The mean objective after each outer iteration, with a curve for each point.
let convergence (results: Results) : Figure = Convergence.figure results

/// The distribution of the rates about the promised ones, from this many error samples for each design.
let sampledRates (samples: int) (results: Results) : Figure = SampledRates.figure samples results

/// Where the base station, the surface and one draw's users stand.
let layout (draw: int) (scenario: Scenario) : Figure = SystemLayout.figure draw scenario

/// Named curves through points of your own, in the style of the other figures.
let ofCurves (title: string) (xLabel: string) (yLabel: string) (curves: (string * (float * float) list) list) : Figure =
    let draw (index: int) (name: string, points: (float * float) list) =
        Curve.exact name (Look.nth index) (Stroke.through points.Length) points

    let panel =
        {
            Heading = ""
            X = Ruler.linear xLabel
            Y = Ruler.linear yLabel
            Curves = List.mapi draw curves
        }

    let rows =
        [
            for name, points in curves do
                for x, y in points -> [ Cell.Text name; Cell.Number x; Cell.Number y ]
        ]

    Figure(
        title,
        "",
        {
            Arrangement = Arrangement.SideBySide
            Panels = [ panel ]
        },
        Table([ "curve"; "x"; "y" ], rows)
    )

/// Gives a figure another title.
let titled (title: string) (figure: Figure) : Figure =
    Figure(title, figure.Caption, figure.Drawing, figure.Data)

/// The figures' panels above each other, under one legend. Their data become one table, with a column `panel`.
let stack (title: string) (figures: Figure list) : Figure =
    if figures.IsEmpty then
        Input.fail "A stack needs at least one figure."

    let sentences (figure: Figure) : string list =
        List.ofArray (figure.Caption.Replace(". ", ".\n").Split '\n')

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
        {
            Arrangement = Arrangement.Stacked
            Panels = figures |> List.collect _.Drawing.Panels
        },
        Table.concat "panel" (figures |> List.map _.Data)
    )

/// The figure as a Plotly.NET chart, to restyle as you like.
let toChart (figure: Figure) : Plotly.NET.GenericChart = Plot.toChart figure.Drawing

let private page (figure: Figure) =
    Page.render figure.Title [ Page.captioned "figure" figure ]

/// An HTML element for a notebook, which needs no network: a picture where a browser is installed to draw one, and
/// otherwise a frame that carries plotly.js with it.
let toHtml (figure: Figure) : string =
    let text = WebUtility.HtmlEncode: string -> string

    match Images.svg figure with
    | Ok svg ->
        let picture = Convert.ToBase64String(Encoding.UTF8.GetBytes svg)

        $"<figure style=\"margin: 0; max-width: {Plot.Width}px\">"
        + $"<img width=\"{Plot.Width}\" alt=\"{text figure.Title}\" src=\"data:image/svg+xml;base64,{picture}\">"
        + $"<figcaption><strong>{text figure.Title}.</strong> {text figure.Caption}</figcaption></figure>"
    | Error _ ->
        let size =
            $"width=\"{Plot.Width + 60}\" height=\"{Plot.height figure.Drawing + 220}\""

        $"<iframe {size} style=\"border: 0\" title=\"{text figure.Title}\" srcdoc=\"{text (page figure)}\"></iframe>"

/// Writes an offline page and the data, at a path to which `.html` and `.csv` are added, and gives the files' paths.
/// With Chromium, Chrome or Edge installed it writes SVG, PNG and PDF too; without, it says so on standard error.
let save (path: string) (figure: Figure) : string list =
    let full = Files.absolute path

    let hasExtension =
        List.contains (Files.extension full) (".html" :: ".csv" :: Images.extensions)

    let stem =
        if hasExtension then
            IO.Path.ChangeExtension(full, null)
        else
            full

    AtomicFile.writeText (stem + ".html") (page figure)
    let files, advice = FigureFiles.write CancellationToken.None true [ stem, figure ]
    Option.iter RunOptions.standard.Warn advice
    stem + ".html" :: files
