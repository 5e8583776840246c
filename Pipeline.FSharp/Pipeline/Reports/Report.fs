namespace MfRisFunctional

open System.IO
open Giraffe.ViewEngine
open MfRisFunctional.Beamforming

/// What a study wrote.
[<Sealed>]
type Report
    internal
    (
        page: string,
        files: string list,
        summary: Table,
        figures: (string * Figure) list,
        designs: int,
        computed: int,
        failed: int
    ) =
    /// The path of `report.html`.
    member _.Page: string = page

    /// The path of every file that was written, the store aside.
    member _.Files: string list = files

    /// The main findings, short enough to print: a sweep's means, or the verdicts on the paper's claims.
    member _.Summary: Table = summary

    /// The figures, each under the name of its files.
    member _.Figures: (string * Figure) list = figures

    /// The distinct designs behind the report.
    member _.Designs: int = designs

    /// How many of them were missing from the store when this run began.
    member _.Computed: int = computed

    /// How many of them have the status `error`.
    member _.Failed: int = failed

    /// The counts, and where the page is.
    override _.ToString() : string =
        let failures = if failed = 0 then "" else $", {failed} failed"
        $"""{Text.plural designs "design"} ({computed} computed, {designs - computed} from the store{failures}). The report is {page}"""

/// A report before it is written.
[<NoEquality; NoComparison>]
type internal Contents =
    {
        Title: string
        /// What stands above the figures.
        Opening: XmlNode list
        /// Figures with their file names, under headings.
        Galleries: (string * (string * Figure) list) list
        Closing: XmlNode list
        Tables: (string * Table) list
        Summary: Table
    }

/// What made a report.
[<NoEquality; NoComparison>]
type internal Origin =
    {
        Command: string option
        Scenario: Scenario
        Experiments: Experiment list
    }

module internal ReportPage =
    let private gallery (heading: string, figures: (string * Figure) list) =
        Page.section
            heading
            [
                div [ _class "figures" ] [ for name, figure in figures -> Page.captioned name figure ]
            ]

    let private provenance (origin: Origin) (files: string list) =
        let folded (heading: string) (content: XmlNode) =
            details [] [ summary [] [ str heading ]; content ]

        let version =
            $"Made by mfris {Product.version}, with version {Designer.AlgorithmVersion} of its algorithms"

        let made =
            match origin.Command with
            | Some command -> p [] [ str $"{version}: "; code [] [ str command ] ]
            | None -> Page.paragraph $"{version}, through the F# library."

        Page.section
            "Settings and files"
            [
                made
                p [] [ str "Scenario: "; code [] [ str origin.Scenario.Summary ] ]
                folded "Every setting" (pre [] [ str (Scenario.toToml origin.Scenario) ])
                folded
                    "The experiments"
                    (ul [] [ for experiment in origin.Experiments -> li [] [ str experiment.Summary ] ])
                folded EarlierReport.FileList (ul [] [ for file in files -> li [] [ a [ _href file ] [ str file ] ] ])
            ]

    /// Writes the tables, the figures' files and the page, and gives the page's path and all paths.
    let write
        (options: RunOptions)
        (withImages: bool)
        (folder: string)
        (origin: Origin)
        (notices: string list)
        (contents: Contents)
        : string * string list =
        let tables =
            [ for name, table in contents.Tables -> Path.Join(folder, name), table ]

        for path, table in tables do
            Table.save path table

        let figures =
            [
                for name, figure in List.collect snd contents.Galleries -> Path.Join(folder, "figures", name), figure
            ]

        let figureFiles, advice = FigureFiles.write options.Cancellation withImages figures
        Option.iter options.Warn advice
        let files = List.map fst tables @ figureFiles
        let page = Path.Join(folder, "report.html")

        let names =
            [ for file in files -> Path.GetRelativePath(folder, file).Replace('\\', '/') ]

        EarlierReport.clear options.Warn page names

        for stem, figure in figures do
            Drawing.complaint figure.Drawing
            |> Option.iter (fun text -> options.Warn $"{stem}: {text}")

        [
            h1 [] [ str contents.Title ]
            for notice in notices do
                Page.notice notice
            yield! contents.Opening
            yield!
                contents.Galleries
                |> List.filter (snd >> List.isEmpty >> not)
                |> List.map gallery
            for text in Option.toList advice do
                Page.notice text
            yield! contents.Closing
            provenance origin names
        ]
        |> Page.render contents.Title
        |> AtomicFile.writeText page

        page, page :: files
