/// Functions of your own, each with its derivative. A search first checks that derivative against finite differences.
/// The name and the version stand for the function in a sweep's store, so raise the version when you change it.
[<RequireQualifiedAccess>]
module MfRisFunctional.Formulations.Own

open System
open MfRisFunctional
open MfRisFunctional.Nonlinear.Expressions

/// A real number from all entries of a real expression, row by row, with its derivative in each.
let scalar
    (name: string)
    (version: int)
    (value: float array -> float)
    (gradient: float array -> float array)
    (x: Expr)
    : Expr =
    let row = reshape 1 x.Length x.T
    Expr.Make(fun () -> Algebra.Own(name, version, Func<_, _> value, Func<_, _> gradient, row.Node))

/// A real function of each entry of a real expression.
let entrywise (name: string) (version: int) (value: float -> float) (derivative: float -> float) (x: Expr) : Expr =
    let column = reshape x.Length 1 x
    let valueAt = Func<float array, float>(fun entry -> value entry[0])
    let slopeAt = Func<float array, float array>(fun entry -> [| derivative entry[0] |])

    Expr.Make(fun () -> Algebra.Own(name, version, valueAt, slopeAt, column.Node))
    |> reshape x.Rows x.Columns

/// A real expression, compiled as a function of unconstrained coordinates on its variables' sets.
let compile (x: Expr) : Differentiator =
    Input.guard (fun () -> Differentiator x.Node)

/// How far a real expression's gradient at a random point is from finite differences, relative to its length.
let gradientError (x: Expr) : float =
    Input.guard (fun () -> (compile x).Error 0L)
