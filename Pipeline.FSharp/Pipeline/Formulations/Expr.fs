namespace MfRisFunctional.Formulations

open System
open System.Numerics
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Nonlinear.Expressions

/// An immutable real or complex matrix that may depend on variables. A vector is a column, and indices count from 0.
/// A shape that does not fit raises an InputException where it is written.
[<Sealed>]
type Expr internal (node: Expression) =
    member internal _.Node: Expression = node

    static member internal Make(build: unit -> Expression) : Expr = Expr(Input.guard build)

    static member internal Matrix(rows: int, columns: int, entry: int -> int -> Complex) : Expr =
        let entries =
            Array.init (rows * columns) (fun index -> entry (index / columns) (index % columns))

        Expr.Make(fun () -> Expression.Constant(rows, columns, ReadOnlySpan entries))

    /// What users may write where an expression is wanted.
    static member internal Of(value: obj) : Expr =
        let column (entries: Complex seq) =
            let all = Array.ofSeq entries
            Expr.Matrix(all.Length, 1, (fun row _ -> all[row]))

        match value with
        | :? Expr as expression -> expression
        | :? float as number -> column [ Complex(number, 0.0) ]
        | :? int as number -> column [ Complex(float number, 0.0) ]
        | :? Complex as number -> column [ number ]
        | :? ComplexMatrix as matrix -> Expr.Matrix(matrix.Rows, matrix.Columns, (fun row at -> matrix[row, at]))
        | :? (float[,]) as matrix -> Expr.Of(matrix |> Array2D.map (fun entry -> Complex(entry, 0.0)))
        | :? (Complex[,]) as matrix -> Expr.Of(ComplexMatrix.FromArray matrix)
        | :? seq<float> as numbers -> column (numbers |> Seq.map (fun number -> Complex(number, 0.0)))
        | :? seq<int> as numbers -> Expr.Of(Seq.map float numbers)
        | :? seq<Complex> as numbers -> column numbers
        | :? seq<Expr> as parts -> Expr.Make(fun () -> Algebra.Stack(parts |> Seq.map _.Node))
        | :? seq<Collections.IEnumerable> as rows when not (value :? seq<string>) ->
            Expr.Of(rows |> Seq.map (fun row -> Expr.Of(row).T))
        | _ ->
            let kind = if isNull value then "null" else value.GetType().Name

            Input.fail (
                $"A value of type {kind} cannot be an expression. Give a number, a list of numbers or of rows, "
                + "a two-dimensional array or a ComplexMatrix."
            )

    static member private Pair(build: Expression * Expression -> Expression, left: obj, right: obj) : Expr =
        Expr.Make(fun () -> build (Expr.Of(left).Node, Expr.Of(right).Node))

    static member private Compare(build: Expression * Expression -> Limit, left: obj, right: obj) : Relation =
        Relation(Input.guard (fun () -> build (Expr.Of(left).Node, Expr.Of(right).Node)))

    member internal _.Apply(operation: EntryFunction) : Expr =
        Expr.Make(fun () -> Algebra.Apply(operation, node))

    member internal _.Select(rows: int seq, columns: int seq) : Expr =
        Expr.Make(fun () -> Algebra.Select(node, Array.ofSeq rows, Array.ofSeq columns))

    // An end far outside is cut to the first index that is, which the error then names.
    static member private Span(first: int option, last: int option, length: int) : int list =
        let first = defaultArg first 0
        let last = defaultArg last (length - 1)

        if first <= last && (first < 0 || last >= length) then
            [ (if first < 0 then first else last) ]
        else
            [ first..last ]

    /// The number of rows.
    member _.Rows: int = node.Rows

    /// The number of columns.
    member _.Columns: int = node.Columns

    /// The number of entries.
    member _.Length: int = node.Rows * node.Columns

    /// The transpose, with nothing conjugated.
    member _.T: Expr = Expr.Make(fun () -> Algebra.Transpose node)

    /// The conjugate transpose.
    member _.H: Expr = Expr.Make(fun () -> Algebra.Adjoint node)

    /// One entry of a row or a column.
    member this.Item
        with get (index: int): Expr = this.GetSlice(Some index, Some index)

    /// One entry.
    member this.Item
        with get (row: int, column: int): Expr = this.Select([ row ], [ column ])

    /// Part of a row or a column: <c>x[1..3]</c>.
    member this.GetSlice(first: int option, last: int option) : Expr =
        if node.Columns = 1 then
            this.GetSlice(first, last, None, None)
        elif node.Rows = 1 then
            this.GetSlice(None, None, first, last)
        else
            Input.fail $"{node} is {node.Rows}×{node.Columns}, so it takes two indices. Its row k is [k, *]."

    /// A block: <c>x[0..1, 2..]</c>. It may be empty.
    member this.GetSlice(top: int option, bottom: int option, left: int option, right: int option) : Expr =
        this.Select(Expr.Span(top, bottom, node.Rows), Expr.Span(left, right, node.Columns))

    /// A row, or part of it: <c>x[k, *]</c>.
    member this.GetSlice(row: int, left: int option, right: int option) : Expr =
        this.GetSlice(Some row, Some row, left, right)

    /// A column, or part of it: <c>x[*, k]</c>.
    member this.GetSlice(top: int option, bottom: int option, column: int) : Expr =
        this.GetSlice(top, bottom, Some column, Some column)

    /// The entries of a constant.
    member _.ToMatrix() : ComplexMatrix =
        if not node.IsConstant then
            Input.fail $"{node} depends on a variable, so it has no value of its own. Ask an answer for its value."

        ComplexMatrix.Create(node.Rows, node.Columns, (fun row column -> node.Entries[row * node.Columns + column]))

    /// The entries of a real constant, row by row.
    member this.ToNumbers() : float array =
        let entries = this.ToMatrix().ToArray() |> Seq.cast<Complex>

        if not node.IsReal then
            Input.fail $"{node} is complex. Read it as a matrix, or take real or abs of it."

        [| for entry in entries -> entry.Real |]

    /// The one entry of a real constant.
    member this.ToNumber() : float =
        match this.ToNumbers() with
        | [| number |] -> number
        | _ -> Input.fail $"{node} is {node.Rows}×{node.Columns}, not one number."

    /// Its name or formula, and its shape.
    override _.ToString() : string =
        let kind = if node.IsReal then "real" else "complex"
        $"{node} ({node.Rows}×{node.Columns} {kind})"

    /// Zero, so that <c>List.sum</c> and <c>List.sumBy</c> add expressions.
    static member Zero: Expr = Expr.Of 0.0

    /// The sum.
    static member (+)(left: Expr, right: Expr) : Expr = Expr.Pair(Algebra.Add, left, right)

    /// The sum.
    static member (+)(left: Expr, right: float) : Expr = Expr.Pair(Algebra.Add, left, right)

    /// The sum.
    static member (+)(left: float, right: Expr) : Expr = Expr.Pair(Algebra.Add, left, right)

    /// The sum.
    static member (+)(left: Expr, right: Complex) : Expr = Expr.Pair(Algebra.Add, left, right)

    /// The sum.
    static member (+)(left: Complex, right: Expr) : Expr = Expr.Pair(Algebra.Add, left, right)

    /// The difference.
    static member (-)(left: Expr, right: Expr) : Expr =
        Expr.Pair(Algebra.Subtract, left, right)

    /// The difference.
    static member (-)(left: Expr, right: float) : Expr =
        Expr.Pair(Algebra.Subtract, left, right)

    /// The difference.
    static member (-)(left: float, right: Expr) : Expr =
        Expr.Pair(Algebra.Subtract, left, right)

    /// The difference.
    static member (-)(left: Expr, right: Complex) : Expr =
        Expr.Pair(Algebra.Subtract, left, right)

    /// The difference.
    static member (-)(left: Complex, right: Expr) : Expr =
        Expr.Pair(Algebra.Subtract, left, right)

    /// The matrix product, or a multiple.
    static member (*)(left: Expr, right: Expr) : Expr =
        Expr.Pair(Algebra.Multiply, left, right)

    /// The matrix product, or a multiple.
    static member (*)(left: Expr, right: float) : Expr =
        Expr.Pair(Algebra.Multiply, left, right)

    /// The matrix product, or a multiple.
    static member (*)(left: float, right: Expr) : Expr =
        Expr.Pair(Algebra.Multiply, left, right)

    /// The matrix product, or a multiple.
    static member (*)(left: Expr, right: Complex) : Expr =
        Expr.Pair(Algebra.Multiply, left, right)

    /// The matrix product, or a multiple.
    static member (*)(left: Complex, right: Expr) : Expr =
        Expr.Pair(Algebra.Multiply, left, right)

    /// The product entry by entry.
    static member (.*)(left: Expr, right: Expr) : Expr = Expr.Pair(Algebra.Times, left, right)

    /// The quotient entry by entry.
    static member (/)(left: Expr, right: Expr) : Expr = Expr.Pair(Algebra.Divide, left, right)

    /// The quotient entry by entry.
    static member (/)(left: Expr, right: float) : Expr = Expr.Pair(Algebra.Divide, left, right)

    /// The quotient entry by entry.
    static member (/)(left: float, right: Expr) : Expr = Expr.Pair(Algebra.Divide, left, right)

    /// The quotient entry by entry.
    static member (./)(left: Expr, right: Expr) : Expr = Expr.Pair(Algebra.Divide, left, right)

    /// The quotient entry by entry.
    static member (./)(left: Expr, right: float) : Expr = Expr.Pair(Algebra.Divide, left, right)

    /// The quotient entry by entry.
    static member (./)(left: float, right: Expr) : Expr = Expr.Pair(Algebra.Divide, left, right)

    /// At most, entry by entry.
    static member (.<=)(left: Expr, right: Expr) : Relation = Expr.Compare(Limit.AtMost, left, right)

    /// At most, entry by entry.
    static member (.<=)(left: Expr, right: float) : Relation = Expr.Compare(Limit.AtMost, left, right)

    /// At most, entry by entry.
    static member (.<=)(left: float, right: Expr) : Relation = Expr.Compare(Limit.AtMost, left, right)

    /// At least, entry by entry.
    static member (.>=)(left: Expr, right: Expr) : Relation = Expr.Compare(Limit.AtMost, right, left)

    /// At least, entry by entry.
    static member (.>=)(left: Expr, right: float) : Relation = Expr.Compare(Limit.AtMost, right, left)

    /// At least, entry by entry.
    static member (.>=)(left: float, right: Expr) : Relation = Expr.Compare(Limit.AtMost, right, left)

    /// Equal, entry by entry.
    static member (.=)(left: Expr, right: Expr) : Relation = Expr.Compare(Limit.Equal, left, right)

    /// Equal, entry by entry.
    static member (.=)(left: Expr, right: float) : Relation = Expr.Compare(Limit.Equal, left, right)

    /// Equal, entry by entry.
    static member (.=)(left: float, right: Expr) : Relation = Expr.Compare(Limit.Equal, left, right)

    /// The negative.
    static member (~-)(operand: Expr) : Expr = -1.0 * operand

    /// <c>x ** p</c> of each real entry.
    static member Pow(operand: Expr, exponent: float) : Expr =
        Expr.Make(fun () -> Algebra.Power(operand.Node, exponent))

    /// <c>abs</c> of each entry.
    static member Abs(operand: Expr) : Expr =
        Expr.Make(fun () -> Algebra.Abs operand.Node)

    /// <c>exp</c> of each entry.
    static member Exp(operand: Expr) : Expr = operand.Apply EntryFunction.Exp

    /// <c>log</c> of each real entry.
    static member Log(operand: Expr) : Expr = operand.Apply EntryFunction.Log

    /// <c>sqrt</c> of each real entry.
    static member Sqrt(operand: Expr) : Expr = operand.Apply EntryFunction.Sqrt

    /// <c>sin</c> of each real entry.
    static member Sin(operand: Expr) : Expr = operand.Apply EntryFunction.Sin

    /// <c>cos</c> of each real entry.
    static member Cos(operand: Expr) : Expr = operand.Apply EntryFunction.Cos

    /// <c>atan</c> of each real entry.
    static member Atan(operand: Expr) : Expr = operand.Apply EntryFunction.Atan

    /// <c>tanh</c> of each real entry.
    static member Tanh(operand: Expr) : Expr = operand.Apply EntryFunction.Tanh

    /// <c>log10</c> of each real entry.
    static member Log10(operand: Expr) : Expr = Expr.Log operand * (1.0 / log 10.0)

/// A comparison of two expressions, entry by entry, made with <c>.&lt;=</c>, <c>.&gt;=</c> or <c>.=</c>.
and [<Sealed>] Relation internal (limit: Limit) =
    member internal _.Limit: Limit = limit

    /// The side that must not be the greater, or the left side of an equality.
    member _.Lesser: Expr = Expr limit.Lesser

    /// The other side.
    member _.Greater: Expr = Expr limit.Greater
