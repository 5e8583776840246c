/// Writes figures' data and images.
module internal MfRisFunctional.FigureFiles

open System.IO
open System.Threading

/// The mark in the SVG file at this stem, if an earlier export left one.
let private markAt (stem: string) =
    if File.Exists(stem + ".svg") then
        Files.guard "read" (stem + ".svg") (fun () -> Images.markOf (File.ReadAllText(stem + ".svg")))
    else
        None

let private imagesAt (stem: string) =
    [ for extension in Images.extensions -> stem + extension ]

let private isCurrent (stem: string, figure: Figure) =
    List.forall File.Exists (imagesAt stem)
    && markAt stem = Some(Images.mark figure)

// Our images of earlier data must not lie beside the new data.
let private removeOutdated (stem: string, figure: Figure) =
    if markAt stem |> Option.exists (fun mark -> mark <> Images.mark figure) then
        for path in imagesAt stem do
            Files.guard "remove" path (fun () -> File.Delete path)

/// The files at a figure's stem that no figure of ours left. Our page vouches for the data, and our SVG for the images.
let foreignAt (stem: string) : string list =
    let holds (ending: string) (test: string -> bool) =
        Input.attempt (fun () -> test (TextFile.read System.Int32.MaxValue (stem + ending))) = Ok true

    [
        if not (holds ".html" Page.isOurs) then
            yield! [ stem + ".html"; stem + ".csv" ]
        if not (holds ".svg" (Images.markOf >> Option.isSome)) then
            yield! imagesAt stem
    ]

/// Writes each figure's CSV and, if wanted, its images, at a path without an extension. Gives the files that are there
/// now, and what to do if the images could not be made.
let write
    (cancellation: CancellationToken)
    (withImages: bool)
    (figures: (string * Figure) list)
    : string list * string option =
    for stem, figure in figures do
        Table.save (stem + ".csv") figure.Data

    let wanted =
        if withImages then
            List.filter (isCurrent >> not) figures
        else
            []

    let images =
        if wanted.IsEmpty then
            Ok []
        else
            Images.files cancellation wanted

    List.iter removeOutdated figures

    for path, bytes in Result.defaultValue [] images do
        AtomicFile.writeBytes path bytes

    let files =
        [
            for stem, figure in figures do
                stem + ".csv"

                if isCurrent (stem, figure) then
                    yield! imagesAt stem
        ]

    match images with
    | Ok _ -> files, None
    | Error advice -> files, Some advice
