/// Self-contained HTML pages that draw their charts without a network.
module internal MfRisFunctional.Page

open System.IO
open System.Reflection
open Giraffe.ViewEngine

let private read (assembly: Assembly) (name: string) =
    use reader = new StreamReader(assembly.GetManifestResourceStream name)
    reader.ReadToEnd()

/// A script or style sheet that this library embeds.
let resource (name: string) : string = read typeof<Figure>.Assembly name

let private plotlyScript =
    lazy
        (let assembly = typeof<Plotly.NET.GenericChart>.Assembly

         assembly.GetManifestResourceNames()
         |> Array.find (fun name -> name.EndsWith(".min.js", System.StringComparison.Ordinal))
         |> read assembly)

let chartJson (figure: Figure) : string =
    figure.Drawing |> Plot.toChart |> Plotly.NET.GenericChart.toFigureJson

let chart (id: string) (figure: Figure) : XmlNode =
    // An escaped "<" cannot end the script element, whatever a label holds.
    let json = (chartJson figure).Replace("<", "\\u003c")

    div
        [
            _class "chart"
            _id id
            _style $"width: {fst (Plot.size figure.Drawing)}px"
            attr "role" "img"
            attr "aria-label" figure.Title
        ]
        [ script [ _type "application/json" ] [ rawText json ] ]

let captioned (id: string) (shown: Figure) : XmlNode =
    figure
        []
        [
            chart id shown
            figcaption [] [ strong [] [ str $"{shown.Title}. " ]; str shown.Caption ]
        ]

let section (heading: string) (content: XmlNode list) : XmlNode =
    section [] (h2 [] [ str heading ] :: content)

let paragraph (text: string) : XmlNode = p [] [ str text ]

let notice (text: string) : XmlNode = p [ _class "notice" ] [ str text ]

let table (source: Table) : XmlNode =
    div [ _class "scroll" ] [ Table.toNode source ]

/// The browser itself refuses to fetch anything for the page.
let offline: string =
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:"

/// The page embeds plotly.js once, however many charts it holds, and then runs `afterDrawing`.
let renderWith (afterDrawing: string) (heading: string) (content: XmlNode list) : string =
    html
        [ _lang "en" ]
        [
            head
                []
                [
                    meta [ _charset "utf-8" ]
                    meta [ _name "viewport"; _content "width=device-width, initial-scale=1" ]
                    meta [ _httpEquiv "Content-Security-Policy"; _content offline ]
                    link [ _rel "icon"; _href "data:," ]
                    title [] [ str heading ]
                    style [] [ rawText (resource "page.css") ]
                ]
            body
                []
                [
                    yield! content
                    script [] [ rawText plotlyScript.Value ]
                    script [] [ rawText (resource "draw.js" + afterDrawing) ]
                ]
        ]
    |> RenderView.AsString.htmlDocument

let render (heading: string) (content: XmlNode list) : string = renderWith "" heading content

/// Whether a page is one of ours, by the rule that keeps it offline.
let isOurs (page: string) : bool =
    page.Contains(RenderView.AsString.htmlNode (meta [ _httpEquiv "Content-Security-Policy"; _content offline ]))
