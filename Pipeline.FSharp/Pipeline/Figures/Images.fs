/// SVG, PNG and PDF files of figures, each 3.5 inches wide.
module internal MfRisFunctional.Images

open System
open System.Buffers.Binary
open System.IO
open System.Security.Cryptography
open System.Text
open System.Text.RegularExpressions
open System.Threading

type private Rendered = { Svg: string; Png: byte[] }

let private inches (pixels: int) =
    FormattableString.Invariant $"{float pixels / Plot.PixelsPerInch:F3}in"

/// Names what an image shows, so that a rerun can tell whether it is still current.
let mark (figure: Figure) : string =
    Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Page.chartJson figure)), 0, 8)

let markOf (svg: string) : string option =
    let found = Regex.Match(svg, "data-mfris=\"(\\w+)\"")
    if found.Success then Some found.Groups[1].Value else None

/// Plotly sizes its SVG in pixels.
let private forPrint (figure: Figure) (svg: string) =
    let size =
        $"width=\"{inches Plot.Width}\" height=\"{inches (Plot.height figure.Drawing)}\""

    Regex("width=\"\\d+\" height=\"\\d+\"").Replace(svg, $"{size} data-mfris=\"{mark figure}\"", 1)

/// Puts a pHYs chunk of 600 dots to the inch after the header, so that the image is placed at its true size.
let private withResolution (png: byte[]) =
    let afterHeader =
        8 + 12 + BinaryPrimitives.ReadInt32BigEndian(ReadOnlySpan(png, 8, 4))

    Array.insertManyAt afterHeader (Convert.FromHexString "000000097048597300005C4600005C460114944341") png

let private render (run: string list -> string -> Result<string, string>) (figures: Figure list) =
    let charts =
        figures |> List.mapi (fun index figure -> Page.chart $"figure{index}" figure)

    Page.renderWith (Page.resource "export.js") "Figures" charts
    |> run [ "--virtual-time-budget=600000"; "--dump-dom" ]
    |> Result.bind (fun dump ->
        let payloads (format: string) =
            [
                for found in Regex.Matches(dump, $@"(?m)^image figure\d+ {format} data:[^,]*,(\S+)") ->
                    found.Groups[1].Value
            ]

        match payloads "svg", payloads "png" with
        | svgs, pngs when svgs.Length = figures.Length && pngs.Length = figures.Length ->
            (figures, svgs, pngs)
            |||> List.map3 (fun figure svg png ->
                {
                    Svg = forPrint figure (Uri.UnescapeDataString svg)
                    Png = withResolution (Convert.FromBase64String png)
                })
            |> Ok
        | _ -> Error "the browser did not draw them.")

let private print
    (run: string list -> string -> Result<string, string>)
    (scratch: string)
    (figure: Figure)
    (svg: string)
    =
    let path = Path.Combine(scratch, $"{Guid.NewGuid():N}.pdf")
    let size = $"{inches Plot.Width} {inches (Plot.height figure.Drawing)}"

    "<!DOCTYPE html><meta charset=\"utf-8\"><title>Figure</title>"
    + $"<style>@page {{ size: {size}; margin: 0 }} body > svg {{ position: fixed; top: 0; left: 0 }}</style><body>{svg}"
    |> run [ "--no-pdf-header-footer"; $"--print-to-pdf={path}" ]
    |> Result.bind (fun _ ->
        if File.Exists path then
            Ok(File.ReadAllBytes path)
        else
            Error "the browser printed no PDF.")

let private withBrowser (cancellation: CancellationToken) work =
    Browser.find ()
    |> Result.bind (fun browser ->
        let scratch = Directory.CreateTempSubdirectory "mfris-"

        try
            work (Browser.run cancellation browser scratch.FullName) scratch.FullName
        finally
            // The browser's helpers may still hold files here, which is no reason to lose the images.
            try
                scratch.Delete true
            with :? IOException ->
                ())

let svg (figure: Figure) : Result<string, string> =
    withBrowser CancellationToken.None (fun run _ ->
        render run [ figure ] |> Result.map (fun images -> images.Head.Svg))

let extensions: string list = [ ".svg"; ".png"; ".pdf" ]

/// The three files of each figure, whose path is given without an extension; or why they could not be made.
let files (cancellation: CancellationToken) (figures: (string * Figure) list) : Result<(string * byte[]) list, string> =
    withBrowser cancellation (fun run scratch ->
        let add (made: Result<(string * byte[]) list, string>) (stem: string, figure: Figure) (images: Rendered) =
            made
            |> Result.bind (fun earlier ->
                print run scratch figure images.Svg
                |> Result.map (fun pdf ->
                    let contents = [ Encoding.UTF8.GetBytes images.Svg; images.Png; pdf ]

                    earlier
                    @ List.map2 (fun extension bytes -> stem + extension, bytes) extensions contents))

        render run (List.map snd figures)
        |> Result.bind (List.fold2 add (Ok []) figures))
    |> Result.mapError (fun reason -> $"No SVG, PNG or PDF files were written: {reason}")
