namespace MfRisFunctional.Formulations

open System
open System.Text.Json
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Nonlinear.Expressions
open MfRisFunctional.Nonlinear.Searching

/// How values stand with one limit.
[<Sealed>]
type LimitSlack internal (standing: LimitStanding) =
    /// The limit's name.
    member _.Name: string = standing.Name

    /// The room that each entry leaves, row by row, in the limit's own units. It is negative where the limit is passed.
    member _.Slacks: float list = List.ofSeq standing.Slacks

    /// The least of those.
    member this.Slack: float = List.fold min infinity this.Slacks

    /// Whether the limit holds, to a millionth of its larger side.
    member _.Holds: bool = isNull standing.Breach

    /// The name and the least slack.
    override this.ToString() : string =
        let verdict = if this.Holds then "holds" else "is missed"
        $"""{this.Name} {verdict}, with slack {Text.format "G4" this.Slack}"""

/// How one descent of a search went.
[<Sealed>]
type Start internal (record: StartRecord) =
    /// <c>given</c>, <c>random</c>, or <c>varied</c> from one of the best so far.
    member _.Origin: string = record.Origin.ToString().ToLowerInvariant()

    /// <c>converged</c>, <c>step-limit</c>, <c>outpaced</c>, <c>missed-limits</c> or <c>undefined</c>.
    member _.Ending: string =
        JsonNamingPolicy.KebabCaseLower.ConvertName(record.Ending.ToString())

    /// The objective where it ended. Only those that converged or met their step limit were verified.
    member _.Objective: float = record.Objective

    /// How often it evaluated the problem.
    member _.Evaluations: int64 = record.Evaluations

    /// The origin, the ending and the objective.
    override this.ToString() : string =
        $"""{this.Origin}, {this.Ending} at {Text.format "G7" this.Objective}"""

/// Values of a formulation's variables, and what a plain evaluation of it as written says of them.
[<Sealed>]
type Answer
    internal
    (
        assessment: Assessment,
        search: SearchResult option,
        reports: (string * Expr) list,
        notes: string list,
        seconds: float
    ) =
    /// Whether every limit holds, and every variable that is not fixed lies in its set.
    member _.Feasible: bool = assessment.Feasible

    /// <c>feasible</c> or <c>not-found</c>. A search cannot prove that nothing is feasible.
    member _.Status: string = if assessment.Feasible then "feasible" else "not-found"

    /// The objective's value, whether or not the limits hold.
    member _.Objective: float = assessment.Objective

    /// The variables' values, by name.
    member _.Values: Data =
        Data
            [
                for struct (variable, value) in assessment.Values do
                    let axes = variable.Rows :: (if variable.IsVector then [] else [ variable.Columns ])
                    variable.Name, Data.storedOf axes variable.IsReal (Expr(value).ToMatrix())
            ]

    /// Each limit's slack.
    member _.Limits: LimitSlack list =
        [ for limit in assessment.Limits -> LimitSlack limit ]

    /// A sentence for each limit that is missed, and each variable that is outside its set.
    member _.Missed: string list = List.ofSeq assessment.Breaches

    /// How each descent ended. Values that were only evaluated have none.
    member _.Starts: Start list =
        [
            for result in Option.toList search do
                yield! Seq.map Start result.Starts
        ]

    /// What the answer rests on: approximations, fixed variables, and a search that was still gaining.
    member _.Notes: string list =
        match search with
        | Some result when assessment.Feasible && not result.Converged ->
            notes
            @ [
                "The best start had not converged when its steps ran out. The objective may be unbounded, or improve further."
            ]
        | Some _
        | None -> notes

    /// The time taken.
    member _.Seconds: float = seconds

    /// Any expression of the same variables at these values, as a constant.
    member _.Value(x: Expr) : Expr =
        Expr.Make(fun () -> assessment.Evaluate(x.Node).Named(x.Node.ToString()))

    /// The value of a real expression with one entry.
    member this.Number(x: Expr) : float = this.Value(x).ToNumber()

    /// The entries of a real expression, row by row.
    member this.Numbers(x: Expr) : float array = this.Value(x).ToNumbers()

    /// The value of any expression.
    member this.Matrix(x: Expr) : ComplexMatrix = this.Value(x).ToMatrix()

    /// The entries of an expression that <c>Formulation.report</c> named.
    member this.Report(name: string) : float array =
        match List.tryFind (fst >> (=) name) reports with
        | Some(_, x) -> Input.within $"The report \"{name}\"" (fun () -> this.Numbers x)
        | None ->
            let known = if reports.IsEmpty then [ "none" ] else List.map fst reports
            Input.fail $"""Nothing is reported as "{name}". The reports are: {String.Join(", ", known)}."""

    /// The status, the objective, the limits, the reports and the starts, a line each.
    override this.ToString() : string =
        let shown (name: string) =
            match Input.attempt (fun () -> this.Report name) with
            | Ok numbers ->
                let more = if numbers.Length > 8 then " …" else ""
                String.Join(" ", numbers |> Seq.truncate 8 |> Seq.map (Text.format "G5")) + more
            | Error problems -> String.Join(" ", problems)

        let endings =
            this.Starts
            |> List.countBy _.Ending
            |> List.sort
            |> List.map (fun (ending, count) -> $"{count} {ending}")

        String.concat
            "\n"
            [
                $"""{this.Status}, objective {Text.format "G7" this.Objective}"""
                yield! this.Missed
                for limit in this.Limits |> List.filter _.Holds do
                    $"limit {limit}"
                for name, _ in reports do
                    $"{name}: {shown name}"
                if not endings.IsEmpty then
                    $"""{Text.plural this.Starts.Length "start"}: {String.Join(", ", endings)}"""
                yield! this.Notes
            ]
