/// Shows the library's figures as pictures in a notebook, its results as tables, and a run's progress as a bar.
module Notebook

#load "common.fsx"

open System
open Microsoft.DotNet.Interactive
open Microsoft.DotNet.Interactive.Formatting
open MfRisFunctional
open MfRisFunctional.Formulations

let private show (html: 'T -> string) : unit =
    Formatter.Register<'T>(Func<'T, string> html, "text/html")

let private showAsText<'T> () : unit =
    show (fun (value: 'T) -> Net.WebUtility.HtmlEncode(value.ToString()))

/// Tells the notebook how to show the library's values.
let showResults () : unit =
    show Figure.toHtml
    show Table.toHtml
    show (Results.summary >> Table.toHtml)
    show (fun (run: RunProgress) -> $"<progress value=\"{run.Finished}\" max=\"{run.Total}\"></progress> {run}")

    show (fun (search: SearchStatus) ->
        $"<progress value=\"{int (100.0 * search.Share)}\" max=\"100\"></progress> {search}")

    showAsText<Scenario>()
    showAsText<Experiment>()
    showAsText<Solution>()
    showAsText<Plan>()
    showAsText<Report>()
    showAsText<Expr>()
    showAsText<Formulation>()
    showAsText<Data>()
    show (fun (answer: Answer) -> $"<pre>{Net.WebUtility.HtmlEncode(answer.ToString())}</pre>")

/// Faster updates would only flood the page.
let private betweenUpdates = TimeSpan.FromSeconds 0.5

/// Options for one run, which show its progress under the cell. A run that computes nothing shows none.
let progress () : RunOptions =
    let bar: DisplayedValue option ref = ref None
    let shownAt = ref TimeSpan.Zero

    RunOptions.standard
    |> RunOptions.onProgress (fun run ->
        match bar.Value with
        | None when run.Total > 0 -> bar.Value <- Some(run.Display())
        | Some shown when run.Finished = run.Total || run.Elapsed - shownAt.Value >= betweenUpdates ->
            shownAt.Value <- run.Elapsed
            shown.Update run
        | None
        | Some _ -> ())

/// `Formulation.solve`, with a long search's progress under the cell.
let solve (formulation: Formulation) : Answer =
    let line: DisplayedValue option ref = ref None
    let shownAt = ref TimeSpan.Zero

    let observe (status: SearchStatus) =
        if status.Elapsed - shownAt.Value >= betweenUpdates then
            shownAt.Value <- status.Elapsed

            match line.Value with
            | None -> line.Value <- Some(status.Display())
            | Some shown -> shown.Update status

    formulation
    |> Formulation.solveWith (SearchOptions.standard |> SearchOptions.onProgress observe)

/// `Experiment.run` on the shared store, with its progress under the cell.
let run (experiment: Experiment) : Results =
    Experiment.runWith (progress ()) (Common.store ()) experiment
