/// SVG, PNG and PDF files of figures, at their printed size.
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
    FormattableString.Invariant $"{float pixels / Print.pixelsPerInch:F3}in"

let private printedSize (figure: Figure) =
    let width, height = Plot.size figure.Drawing
    inches width, inches height

/// Names what an image shows, so that a rerun can tell whether it is still current.
let mark (figure: Figure) : string =
    Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Page.chartJson figure)), 0, 8)

let markOf (svg: string) : string option =
    let found = Regex.Match(svg, "data-mfris=\"(\\w+)\"")
    if found.Success then Some found.Groups[1].Value else None

/// Plotly sizes its SVG in pixels.
let private forPrint (figure: Figure) (svg: string) =
    let width, height = printedSize figure
    let size = $"width=\"{width}\" height=\"{height}\""

    Regex("width=\"\\d+\" height=\"\\d+\"").Replace(svg, $"{size} data-mfris=\"{mark figure}\"", 1)

/// Puts a pHYs chunk of 600 dots to the inch after the header, so that the image is placed at its true size.
let private withResolution (png: byte[]) =
    let afterHeader =
        8 + 12 + BinaryPrimitives.ReadInt32BigEndian(ReadOnlySpan(png, 8, 4))

    Array.insertManyAt afterHeader (Convert.FromHexString "000000097048597300005C4600005C460114944341") png

/// A script's error is the same anywhere. A page that the browser cannot open comes back as its own error page, or empty.
let private whyUndrawn (dump: string) : BrowserProcess.Failure =
    match Regex.Match(dump, "(?m)^failure (.*)"), Regex.Match(dump, @"\bERR_[A-Z_]+") with
    | thrown, _ when thrown.Success ->
        {
            Cause = $"could not draw the charts: {Net.WebUtility.HtmlDecode thrown.Groups[1].Value}"
            MayBeTheFolder = false
        }
    | _, code when code.Success ->
        BrowserProcess.failure $"could not open the page that was written for it ({code.Value})."
    | _ -> BrowserProcess.failure "gave back a page without the charts."

let private render (pages: BrowserSession.Pages) (figures: Figure list) =
    let charts =
        figures |> List.mapi (fun index figure -> Page.chart $"figure{index}" figure)

    Page.renderWith (Page.resource "export.js") "Figures" charts
    |> pages.Dump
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
        | _ -> Error(whyUndrawn dump))

let private print (pages: BrowserSession.Pages) (figure: Figure) (svg: string) =
    let width, height = printedSize figure

    "<!DOCTYPE html><meta charset=\"utf-8\"><title>Figure</title>"
    + $"<meta http-equiv=\"Content-Security-Policy\" content=\"{Page.offline}\">"
    + $"<style>@page {{ size: {width} {height}; margin: 0 }} body > svg {{ position: fixed; top: 0; left: 0 }}</style><body>{svg}"
    |> pages.Print

let svg (figure: Figure) : Result<string, string> =
    Browser.find ()
    |> Result.bind (
        Browser.attempt CancellationToken.None (fun launch ->
            BrowserSession.run launch (fun pages -> render pages [ figure ]))
    )
    |> Result.map (fun images -> images.Head.Svg)

let extensions: string list = [ ".svg"; ".png"; ".pdf" ]

/// The three files of each figure, whose path is given without an extension.
let draw
    (figures: (string * Figure) list)
    (launch: BrowserProcess.Launch)
    : Result<(string * byte[]) list, BrowserProcess.Failure> =
    let add
        (pages: BrowserSession.Pages)
        (made: Result<(string * byte[]) list, BrowserProcess.Failure>)
        (stem: string, figure: Figure)
        (images: Rendered)
        =
        made
        |> Result.bind (fun earlier ->
            print pages figure images.Svg
            |> Result.map (fun pdf ->
                let contents = [ Encoding.UTF8.GetBytes images.Svg; images.Png; pdf ]

                earlier
                @ List.map2 (fun extension bytes -> stem + extension, bytes) extensions contents))

    BrowserSession.run launch (fun pages ->
        render pages (List.map snd figures)
        |> Result.bind (List.fold2 (add pages) (Ok []) figures))

/// `draw` by the first browser that works, or why there are no files.
let files (cancellation: CancellationToken) (figures: (string * Figure) list) : Result<(string * byte[]) list, string> =
    Browser.find ()
    |> Result.bind (Browser.attempt cancellation (draw figures))
    |> Result.mapError (fun reason -> $"No SVG, PNG or PDF files were written: {reason}")
