namespace MfRisFunctional

open System
open System.Globalization

/// Numbers and text are kept apart, so that text is never taken for a formula nor a number quoted as text.
[<RequireQualifiedAccess>]
type internal Cell =
    | Whole of int64
    /// NaN stands for a missing number.
    | Number of float
    /// One column to the eye, and three in a CSV file.
    | Interval of Estimate
    | Text of string

[<RequireQualifiedAccess>]
module internal Cell =
    let ofInt (value: int) : Cell = Cell.Whole(int64 value)

    let ofOption (value: float option) : Cell = Cell.Number(defaultArg value nan)

    let ofValue (value: Value) : Cell =
        match value with
        | Whole number -> Cell.Whole number
        | Real number
        | Reals [ number ] -> Cell.Number number
        | Word _
        | Reals _ -> Cell.Text(Value.text value)

    let tryNumber (cell: Cell) : float option =
        match cell with
        | Cell.Whole number -> Some(float number)
        | Cell.Number number -> Some number
        | Cell.Interval _
        | Cell.Text _ -> None

    let private format (pattern: string) (cell: Cell) =
        match cell with
        | Cell.Whole value -> value.ToString CultureInfo.InvariantCulture
        | Cell.Number value when Double.IsNaN value -> ""
        | Cell.Number value when Double.IsInfinity value -> if value > 0.0 then "Inf" else "-Inf"
        | Cell.Number value -> (value + 0.0).ToString(pattern, CultureInfo.InvariantCulture)
        | Cell.Interval estimate -> estimate.ToString()
        | Cell.Text text -> text

    /// With every digit, so that it reads back as the same number.
    let exact (cell: Cell) : string = format "R" cell

    /// A setting such as 32.125 is short already, and is shown whole.
    let rounded (cell: Cell) : string =
        if (exact cell).Length <= 8 then
            exact cell
        else
            format "G4" cell

    /// For a paper: an estimate keeps its trailing zeros, and its interval has as many decimals as it has.
    let printed (cell: Cell) : string =
        match cell with
        | Cell.Interval estimate when abs estimate.Value >= 1e-3 && abs estimate.Value < 1e5 ->
            let shown = Text.format $"F{max 0 (3 - int (floor (log10 (abs estimate.Value))))}"

            if Double.IsNaN estimate.Lower then
                shown estimate.Value
            else
                $"{shown estimate.Value} [{shown estimate.Lower}, {shown estimate.Upper}]"
        | Cell.Interval _
        | Cell.Whole _
        | Cell.Number _
        | Cell.Text _ -> rounded cell

    let place (columns: string list) (name: string) : int =
        match List.tryFindIndex ((=) name) columns with
        | Some index -> index
        | None -> Input.fail $"""The table has no column {Text.excerpt name}. It has {Text.listed "and" columns}."""

    /// For each of this many columns, whether it holds no text, and so is aligned to the right.
    let numericColumns (count: int) (rows: Cell list list) : bool list =
        rows
        |> List.fold (List.map2 (fun numeric (cell: Cell) -> numeric && not cell.IsText)) (List.replicate count true)
