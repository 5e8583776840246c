/// The set-up of every notebook: loads the library, and shows its figures as pictures and its results as tables.
module Notebook

open System.Runtime.Loader
open Microsoft.DotNet.Interactive.Formatting

// .NET Interactive carries an older FSharp.Core than the library asks for. Its own serves.
AssemblyLoadContext.Default.add_Resolving (fun _ name ->
    if name.Name = "FSharp.Core" then typeof<unit>.Assembly else null)

#load "common.fsx"

open MfRisFunctional

let private show (html: 'T -> string) : unit = Formatter.Register<'T>(System.Func<'T, string> html, "text/html")

let private showAsText<'T> () : unit =
    show (fun (value: 'T) -> System.Net.WebUtility.HtmlEncode(value.ToString()))

/// Tells the notebook how to show the library's values.
let showResults () : unit =
    show Figure.toHtml
    show Table.toHtml
    show (Results.summary >> Table.toHtml)
    showAsText<Scenario> ()
    showAsText<Experiment> ()
    showAsText<Solution> ()
    showAsText<Plan> ()
    showAsText<Report> ()
