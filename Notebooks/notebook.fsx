/// Shows the library's figures as pictures in a notebook, and its results as tables.
module Notebook

#load "common.fsx"

open Microsoft.DotNet.Interactive.Formatting
open MfRisFunctional

let private show (html: 'T -> string) : unit =
    Formatter.Register<'T>(System.Func<'T, string> html, "text/html")

let private showAsText<'T> () : unit =
    show (fun (value: 'T) -> System.Net.WebUtility.HtmlEncode(value.ToString()))

/// Tells the notebook how to show the library's values.
let showResults () : unit =
    show Figure.toHtml
    show Table.toHtml
    show (Results.summary >> Table.toHtml)
    showAsText<Scenario>()
    showAsText<Experiment>()
    showAsText<Solution>()
    showAsText<Plan>()
    showAsText<Report>()
