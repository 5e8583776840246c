namespace MfRisFunctional

open System

[<RequireQualifiedAccess>]
type internal Precision =
    | Digits of int
    | Decimals of int

/// How a column is printed for the eye. A CSV file takes no notice of it.
type internal ColumnFormat =
    {
        /// The name under which its values were made, which a new heading does not change.
        Origin: string
        Precision: Precision option
        ShowsIntervals: bool
    }

[<RequireQualifiedAccess>]
module internal ColumnFormat =
    let usual (name: string) : ColumnFormat =
        {
            Origin = name
            Precision = None
            ShowsIntervals = true
        }

    /// Numbers near this one get the same last digit, and keep their trailing zeros.
    let private writer (precision: Precision) (value: float) : float -> string =
        let pattern =
            match precision with
            | Precision.Decimals count -> $"F{count}"
            | Precision.Digits count ->
                let rounded = abs (float (Text.format $"E{count - 1}" value))

                if rounded = 0.0 then
                    $"F{count - 1}"
                elif rounded >= 1e-3 && rounded < 1e5 then
                    $"F{max 0 (count - 1 - int (floor (log10 rounded)))}"
                else
                    "0." + String('0', count - 1) + "E+00"

        fun number ->
            let text = Text.format pattern number

            if Text.tryNumber text = Some 0.0 then
                text.TrimStart '-'
            else
                text

    let private toPrecision (precision: Precision) (estimate: Estimate) =
        if not (Double.IsFinite estimate.Value) then
            estimate.ToString()
        elif Double.IsNaN estimate.Lower then
            writer precision estimate.Value estimate.Value
        else
            let write = writer precision estimate.Value
            $"{write estimate.Value} [{write estimate.Lower}, {write estimate.Upper}]"

    /// The word for a number that does not mean what it says.
    let word (format: ColumnFormat) (cell: Cell) : string option =
        if format.Origin = Key.phaseBits.Name && Cell.tryNumber cell = Some 0.0 then
            Some "continuous"
        else
            None

    /// A cell's text. `usually` writes the numbers of a column that has no precision of its own.
    let print (usually: Cell -> string) (format: ColumnFormat) (cell: Cell) : string =
        let shown =
            match cell with
            | Cell.Interval estimate when not format.ShowsIntervals -> Cell.Interval(Estimate.point estimate.Value)
            | _ -> cell

        match word format cell, format.Precision, shown with
        | Some text, _, _ -> text
        | None, Some precision, Cell.Interval estimate -> toPrecision precision estimate
        | None, Some precision, Cell.Number number -> toPrecision precision (Estimate.point number)
        | None, _, _ -> usually shown

    let isText (format: ColumnFormat) (cell: Cell) : bool =
        cell.IsText || (word format cell).IsSome
