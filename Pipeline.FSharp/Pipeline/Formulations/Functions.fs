/// Functions of expressions. F#'s own <c>abs</c>, <c>sqrt</c>, <c>exp</c>, <c>log</c>, <c>log10</c>, <c>sin</c>,
/// <c>cos</c>, <c>atan</c>, <c>tanh</c> and <c>**</c> take expressions too.
[<AutoOpen>]
module MfRisFunctional.Formulations.Functions

open System.Numerics
open MfRisFunctional
open MfRisFunctional.Nonlinear.Expressions

/// A number, a list or array of numbers (a column) or of rows, a two-dimensional array or a ComplexMatrix.
let constant (value: 'T) : Expr = Expr.Of(box value)

/// The same expression, which errors then call by this name.
let named (name: string) (x: Expr) : Expr = Expr(x.Node.Named name)

/// The identity matrix.
let eye (order: int) : Expr =
    Expr.Make(fun () -> Algebra.Identity order)

/// A matrix of zeros.
let zeros (rows: int) (columns: int) : Expr =
    Expr.Make(fun () -> Algebra.Filled(rows, columns, 0.0))

/// A matrix of ones.
let ones (rows: int) (columns: int) : Expr =
    Expr.Make(fun () -> Algebra.Filled(rows, columns, 1.0))

/// The real part of each entry.
let real (x: Expr) : Expr = x.Apply EntryFunction.Real

/// The imaginary part of each entry.
let imag (x: Expr) : Expr = x.Apply EntryFunction.Imag

/// The complex conjugate of each entry.
let conj (x: Expr) : Expr = x.Apply EntryFunction.Conj

/// The squared modulus of each entry.
let abs2 (x: Expr) : Expr = x.Apply EntryFunction.Abs2

/// The phase, from −π to π, of each entry.
let angle (x: Expr) : Expr = x.Apply EntryFunction.Angle

/// 1/(1 + exp(−x)) of each entry.
let sigmoid (x: Expr) : Expr = x.Apply EntryFunction.Sigmoid

/// exp(jθ) of each entry.
let phasor (theta: Expr) : Expr = exp (Complex.ImaginaryOne * theta)

/// The logarithm to base 2 of each entry.
let log2 (x: Expr) : Expr = log x * (1.0 / log 2.0)

/// 10 log₁₀ of each entry.
let db (x: Expr) : Expr = 10.0 * log10 x

/// Watts in dBm.
let dbm (watts: Expr) : Expr = db watts + 30.0

/// The lesser of two expressions or numbers, entry by entry.
let minimum (left: 'Left) (right: 'Right) : Expr =
    Expr.Make(fun () -> Algebra.Minimum((constant left).Node, (constant right).Node))

/// The greater of two expressions or numbers, entry by entry.
let maximum (left: 'Left) (right: 'Right) : Expr =
    Expr.Make(fun () -> Algebra.Maximum((constant left).Node, (constant right).Node))

/// The sum of all entries.
let sum (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Sum(x.Node, Over.All))

/// Each row's sum, as a column.
let rowSums (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Sum(x.Node, Over.EachRow))

/// Each column's sum, as a row.
let columnSums (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Sum(x.Node, Over.EachColumn))

/// The mean of all entries.
let mean (x: Expr) : Expr =
    if x.Length = 0 then
        Input.fail $"{x} has no entries to take the mean of."

    sum x / float x.Length

/// The sum of the squared moduli of all entries: ‖x‖², or ‖X‖²_F.
let sumSquares (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.SumSquares(x.Node, Over.All))

/// The Euclidean norm, or the Frobenius norm of a matrix.
let norm (x: Expr) : Expr = sqrt (sumSquares x)

/// The least entry.
let least (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Least(x.Node, Over.All))

/// The largest entry.
let largest (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Largest(x.Node, Over.All))

/// The parts one below the other. Numbers make a column.
let vstack (parts: Expr seq) : Expr =
    Expr.Make(fun () -> Algebra.Stack(parts |> Seq.map _.Node))

/// The parts side by side.
let hstack (parts: Expr seq) : Expr =
    Expr.Make(fun () -> Algebra.Beside(parts |> Seq.map _.Node))

/// The parts along a diagonal.
let blockDiag (parts: Expr seq) : Expr =
    Expr.Make(fun () -> Algebra.BlockDiag(parts |> Seq.map _.Node))

/// A function of each row, with the results one below the other.
let eachRow (map: Expr -> Expr) (x: Expr) : Expr =
    vstack [ for row in 0 .. x.Rows - 1 -> map x[row, *] ]

/// A function of each column, with the results side by side.
let eachColumn (map: Expr -> Expr) (x: Expr) : Expr =
    hstack [ for column in 0 .. x.Columns - 1 -> map x[*, column] ]

/// These rows, in this order.
let pickRows (rows: int seq) (x: Expr) : Expr = x.Select(rows, [ 0 .. x.Columns - 1 ])

/// These columns, in this order.
let pickColumns (columns: int seq) (x: Expr) : Expr = x.Select([ 0 .. x.Rows - 1 ], columns)

/// All columns but these.
let dropColumns (columns: int seq) (x: Expr) : Expr =
    // Picking them first names any that is not there.
    pickColumns columns x |> ignore
    pickColumns (List.except columns [ 0 .. x.Columns - 1 ]) x

/// The same entries in another shape, read and written column by column, as in MATLAB.
let reshape (rows: int) (columns: int) (x: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Reshape(x.Node, rows, columns))

/// The diagonal matrix of a vector. A product with it costs only as much as <c>.*</c> does.
let diag (vector: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Diag vector.Node)

/// A matrix's diagonal, as a column.
let diagonal (matrix: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Diagonal matrix.Node)

/// The sum of the diagonal.
let trace (matrix: Expr) : Expr = sum (diagonal matrix)

/// The Kronecker product.
let kron (left: Expr) (right: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Kronecker(left.Node, right.Node))

/// The inverse of a square matrix.
let inverse (matrix: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Inverse matrix.Node)

/// The X with A X = B.
let linearSolve (a: Expr) (b: Expr) : Expr = inverse a * b

/// ln |det X|.
let logDet (matrix: Expr) : Expr =
    Expr.Make(fun () -> Algebra.LogDet matrix.Node)

/// log₂ |det X|.
let log2Det (matrix: Expr) : Expr = logDet matrix * (1.0 / log 2.0)

/// The eigenvalues of a Hermitian matrix, as a rising column. Any other stands for (X + Xᴴ)/2.
let eigenvalues (matrix: Expr) : Expr =
    Expr.Make(fun () -> Algebra.EigenvaluesOf matrix.Node)

/// The lower triangular L with L Lᴴ = X, of a positive definite matrix.
let cholesky (matrix: Expr) : Expr =
    Expr.Make(fun () -> Algebra.Cholesky matrix.Node)
