/// Declares variables, each in a set. A shape is a length, which makes a column, or a pair (rows, columns).
[<RequireQualifiedAccess>]
module MfRisFunctional.Formulations.Variable

open System.Numerics
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Nonlinear.Expressions

let private extentOf (name: string) (shape: obj) : Extent =
    match shape with
    | :? int as length -> Extent(length, 1, true)
    | :? (int * int) as size -> Extent(fst size, snd size)
    | _ -> Input.fail $"The shape of {name} must be a length such as 32, or a pair such as (4, 3), but is {shape}."

let private declare (name: string) (shape: obj) (build: Extent -> Expression) : Expr =
    Expr.Make(fun () -> build (extentOf name shape))

let private inParts (name: string) (shape: obj) (part: Extent -> Extent) (budgets: obj) (isSpent: bool) : Expr =
    let each =
        Input.within $"The budget of {name}" (fun () -> Expr.Of(budgets).ToNumbers())

    declare name shape (fun whole -> Variables.WithPower(name, whole, part whole, each, isSpent))

/// Any complex entries.
let complex (name: string) (shape: 'Shape) : Expr =
    declare name shape (fun extent -> Variables.Free(name, extent))

/// Real entries from low to high. Either end may be infinite.
let between (name: string) (shape: 'Shape) (low: float) (high: float) : Expr =
    declare name shape (fun extent -> Variables.Between(name, extent, low, high))

/// Any real entries.
let real (name: string) (shape: 'Shape) : Expr = between name shape -infinity infinity

/// Real entries of at least 0.
let nonNegative (name: string) (shape: 'Shape) : Expr = between name shape 0.0 infinity

/// Complex entries whose squared moduli add up to at most a budget.
let withPower (name: string) (shape: 'Shape) (budget: 'Budget) : Expr = inParts name shape id budget false

/// The same for each row, with one budget for all or a list of one for each. A vector's rows are its entries.
let withRowPower (name: string) (shape: 'Shape) (budgets: 'Budgets) : Expr =
    inParts name shape (fun whole -> Extent(1, whole.Columns)) budgets false

/// The same for each column.
let withColumnPower (name: string) (shape: 'Shape) (budgets: 'Budgets) : Expr =
    inParts name shape (fun whole -> Extent(whole.Rows, 1)) budgets false

/// The same for each block of so many rows.
let withBlockPower (name: string) (shape: 'Shape) (rows: int) (budgets: 'Budgets) : Expr =
    inParts name shape (fun whole -> Extent(rows, whole.Columns)) budgets false

/// Complex entries whose squared moduli add up to exactly 1 in each row.
let unitRows (name: string) (shape: 'Shape) : Expr =
    inParts name shape (fun whole -> Extent(1, whole.Columns)) 1.0 true

/// Complex entries of modulus 1.
let unitModulus (name: string) (shape: 'Shape) : Expr =
    declare name shape (fun extent -> Variables.OnUnitCircle(name, extent))

/// Real angles, for expressions that repeat with every full turn. They are returned from −π to π.
let angles (name: string) (shape: 'Shape) : Expr =
    declare name shape (fun extent -> Variables.Periodic(name, extent))

/// Entries of modulus 1, whose phases are multiples of 2π/2^bits.
let phaseBits (name: string) (shape: 'Shape) (bits: int) : Expr =
    declare name shape (fun extent -> Variables.WithPhaseBits(name, extent, bits))

/// Entries that are each one of a list of real or complex numbers.
let oneOf (name: string) (shape: 'Shape) (values: 'Values) : Expr =
    let allowed = (constant values).ToMatrix().ToArray() |> Seq.cast<Complex>
    declare name shape (fun extent -> Variables.OneOf(name, extent, allowed))

/// Real entries of at least 0 that add up to 1: those of a vector, or of each row of a matrix.
let shares (name: string) (shape: 'Shape) : Expr =
    declare name shape (fun extent -> Variables.AddingToOne(name, extent))

/// A block diagonal matrix of this order, with unitary blocks of that order.
let unitary (name: string) (order: int) (block: int) : Expr =
    Expr.Make(fun () -> Variables.Unitary(name, order, block, false))

/// The same with symmetric blocks, as a lossless reciprocal network has.
let symmetricUnitary (name: string) (order: int) (block: int) : Expr =
    Expr.Make(fun () -> Variables.Unitary(name, order, block, true))

/// A surface of so many elements, with a scenario's scheme, protocol, gain limit, amplitude and phase bits. Its two
/// columns are the coefficients of reflection and of refraction.
let surface (name: string) (elements: int) (scenario: Scenario) : Expr =
    Expr.Make(fun () -> SystemExpressions.SurfaceVariable(name, elements, Scenario.problem 0 scenario))
