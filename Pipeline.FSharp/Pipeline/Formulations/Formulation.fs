namespace MfRisFunctional.Formulations

open System
open System.Diagnostics
open MfRisFunctional
open MfRisFunctional.Nonlinear.Expressions
open MfRisFunctional.Nonlinear.Searching

/// A problem of your own: an objective, named limits, and perhaps starts, fixed variables and quantities to report.
[<Sealed>]
type Formulation
    internal (program: NonlinearProgram, starts: Data list, reports: (string * Expr) list, notes: string list) =
    member internal _.Program: NonlinearProgram = program

    member internal _.GivenStarts: Data list = starts

    member internal _.Notes: string list = notes

    member internal _.With(change: NonlinearProgram -> NonlinearProgram) : Formulation =
        Formulation(Input.guard (fun () -> change program), starts, reports, notes)

    /// What is optimised.
    member _.Objective: Expr = Expr program.Objective

    /// Whether higher is better.
    member _.Maximises: bool = program.Maximises

    /// A variable by its name, to fix it or to write more limits on it.
    member _.Variable(name: string) : Expr =
        let variables = Input.guard (fun () -> program.Variables)

        match variables |> Seq.tryFind (fun variable -> variable.Name = name) with
        | Some variable -> Expr(Expression.Of variable)
        | None ->
            let names = String.Join(", ", variables |> Seq.map _.Name)
            Input.fail $"The problem has no variable named {name}. Its variables are: {names}."

    /// The limits' names.
    member _.LimitNames: string list = [ for struct (name, _) in program.Limits -> name ]

    /// The limits, by name.
    member _.Limits: (string * Relation) list =
        [ for struct (name, limit) in program.Limits -> name, Relation limit ]

    /// The expressions that are reported, by name.
    member _.Reports: (string * Expr) list = reports

    /// The objective and the limits' names.
    override this.ToString() : string =
        let sense = if program.Maximises then "maximise" else "minimise"
        let limits = if program.Limits.IsEmpty then "" else ", subject to "
        $"""{sense} {program.Objective}{limits}{String.Join(", ", this.LimitNames)}"""

/// Builds, searches and evaluates formulations. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module Formulation =
    let private create (maximises: bool) (objective: Expr) : Formulation =
        Formulation(Input.guard (fun () -> NonlinearProgram(objective.Node, maximises)), [], [], [])

    /// The problem of making one real number large.
    let maximise (objective: Expr) : Formulation = create true objective

    /// The problem of making one real number small.
    let minimise (objective: Expr) : Formulation = create false objective

    /// The same limits, with another objective to make large.
    let maximiseInstead (objective: Expr) (formulation: Formulation) : Formulation =
        formulation.With _.WithObjective(objective.Node, true)

    /// The same limits, with another objective to make small.
    let minimiseInstead (objective: Expr) (formulation: Formulation) : Formulation =
        formulation.With _.WithObjective(objective.Node, false)

    /// Adds a named limit, such as <c>sinrs .&gt;= 10.0</c>.
    let subjectTo (name: string) (relation: Relation) (formulation: Formulation) : Formulation =
        formulation.With _.WithLimit(name, relation.Limit)

    /// Drops the limit of this name.
    let without (name: string) (formulation: Formulation) : Formulation = formulation.With _.WithoutLimit(name)

    /// Holds a variable at a value, which need not lie in its set. One number stands for all its entries.
    let fix (variable: Expr) (value: 'Value) (formulation: Formulation) : Formulation =
        formulation.With _.Holding(variable.Node, (constant value).Node)

    /// Adds a start beside the search's own. Variables that it leaves out are drawn. If it is feasible, the answer is at
    /// least as good.
    let startFrom (values: Data) (formulation: Formulation) : Formulation =
        Formulation(formulation.Program, formulation.GivenStarts @ [ values ], formulation.Reports, formulation.Notes)

    /// Names a real expression, which answers then show and sweeps can take as a metric. It replaces one of that name.
    let report (name: string) (x: Expr) (formulation: Formulation) : Formulation =
        Input.check
            [
                if String.IsNullOrWhiteSpace name then
                    "A report needs a name."
                if not x.Node.IsReal then
                    $"The report \"{name}\" must be real, but {x.Node} is complex. Take real, abs or abs2 of it."
            ]

        let others = formulation.Reports |> List.filter (fst >> (<>) name)
        Formulation(formulation.Program, formulation.GivenStarts, others @ [ name, x ], formulation.Notes)

    // Starts are matched to the variables last, since a limit that is added later may bring more.
    let private complete (formulation: Formulation) : NonlinearProgram =
        let variables = formulation.Program.Variables

        let add (program: NonlinearProgram) (start: Data) =
            let values = start.ValuesOf variables

            if values.Count = 0 then
                let names = variables |> Seq.map _.Name |> List.ofSeq |> Text.listed "or"
                Input.fail $"A start has no value for {names}. It holds: {start}."

            program.StartingFrom values

        List.fold add formulation.Program formulation.GivenStarts

    let private notesOn (formulation: Formulation) : string list =
        formulation.Notes
        @ [
            for struct (variable, value) in formulation.Program.Held do
                match variable.Breach value with
                | null -> ()
                | breach -> $"{variable.Name} is fixed outside its set: it {breach}."
        ]

    /// Rises whenever the same formulation and options may give another answer.
    let searchVersion: int = Search.Version

    /// A digest of all that an answer's values depend on, but for the options and <c>searchVersion</c>: the operations,
    /// the constants, the sets, the limits, the starts and the fixed values. Reports play no part.
    let digest (formulation: Formulation) : string =
        Input.guard (fun () -> (complete formulation).Digest())

    /// Evaluates values of your own, which are named like the variables. Other arrays are ignored.
    let evaluate (values: Data) (formulation: Formulation) : Answer =
        let clock = Stopwatch.StartNew()

        let assessment =
            Input.guard (fun () -> Assessment.Of(formulation.Program, values.ValuesOf formulation.Program.Variables))

        Answer(assessment, None, formulation.Reports, notesOn formulation, clock.Elapsed.TotalSeconds)

    /// Searches on the calling thread, and checks the best values found.
    let solveWith (options: SearchOptions) (formulation: Formulation) : Answer =
        let clock = Stopwatch.StartNew()
        let observe = options.Observer()

        let progress (now: SearchProgress) =
            observe (SearchStatus(now.Starts, now.Share, now.Objective, clock.Elapsed))

        let result =
            Input.guard (fun () ->
                Search.Run(
                    complete formulation,
                    options.Seed,
                    options.Effort,
                    Action<_> progress,
                    options.Cancellation
                ))

        Answer(result.Best, Some result, formulation.Reports, notesOn formulation, clock.Elapsed.TotalSeconds)

    /// <c>solveWith</c> the standard options.
    let solve (formulation: Formulation) : Answer =
        solveWith SearchOptions.standard formulation
