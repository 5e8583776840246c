/// The files of `solve --figure`.
module internal MfRisFunctional.Cli.FigureTarget

open System
open System.IO
open MfRisFunctional

let private endings = [ ".html"; ".csv"; ".svg"; ".png"; ".pdf" ]

let private stemOf (path: string) : string =
    if List.contains (Files.extension path) endings then
        Path.ChangeExtension(path, null)
    else
        path

let check (inputs: string list) (path: string) : unit =
    FileEnding.require endings path

    if Path.EndsInDirectorySeparator(stemOf path) then
        Input.fail $"Cannot write {path}: it is a folder. Give the figure's files a name within it."

    for ending in endings do
        AtomicFile.checkTarget inputs (stemOf path + ending)

/// The files among a figure's that an earlier design's figure left. Our SVG has a mark, and vouches for the other images.
let private earlier (stem: string) (figure: Figure) : string list =
    let holds (ending: string) (test: string -> bool) =
        Input.attempt (fun () -> test (TextFile.read Int32.MaxValue (stem + ending))) = Ok true

    let header (csv: string) =
        csv.TrimStart('\uFEFF').Split('\r', '\n')[0]

    [
        if
            holds ".html" (fun page ->
                page.Contains $"<title>{figure.Title}</title>"
                && page.Contains "Content-Security-Policy")
        then
            ".html"
        if holds ".csv" (fun csv -> header csv = header (Table.toCsv figure.Data)) then
            ".csv"
        if holds ".svg" (Images.markOf >> Option.isSome) then
            yield! Images.extensions
    ]

let save (session: Session) (options: RunOptions) (solution: Solution) (path: string) : unit =
    match solution.Scored with
    | None -> session.Note "There is no design to draw."
    | Some scored ->
        let figure, stem =
            Figure.design solution.Draw solution.Scenario scored.Design, stemOf path

        let others = endings |> List.except (earlier stem figure) |> List.map ((+) stem)

        let files =
            Keeping.around session.Note (fun _ -> false) others (fun () -> Figure.saveWith options path figure)

        session.Error.WriteLine("Wrote " + Text.listed "and" files + ".")
