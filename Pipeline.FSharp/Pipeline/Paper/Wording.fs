/// Measured numbers as they stand in the sentences of the paper's study.
module internal MfRisFunctional.Wording

open System

let private pattern (value: float) =
    match abs value with
    | size when size < 0.1 -> "0.000"
    | size when size < 1.0 -> "0.00"
    | size when size < 100.0 -> "0.0"
    | _ -> "0"

// The second section writes a true minus sign, and the third none on a value that rounds to zero.
let private written (digits: string) (value: float) =
    if Double.IsInfinity value then
        (if value < 0.0 then "−∞" else "∞")
    else
        Text.format $"{digits};−{digits};{digits}" value

let private suffix (unit: string) = if unit = "%" then unit else " " + unit

let amount (unit: string) (value: float) : string =
    written (pattern value) value + suffix unit

/// A number that was chosen or published, with the digits that it has.
let exact (unit: string) (value: float) : string =
    (Text.number value).Replace('-', '−') + suffix unit

/// A value and its interval, which a no-break space keeps on one line. It is empty without a value.
let estimate (unit: string) (measured: Estimate) : string =
    // A value near zero gets no more digits than its interval supports.
    let width = measured.Upper - measured.Lower

    let shown =
        written (pattern (max (abs measured.Value) (if Double.IsFinite width then width / 2.0 else 0.0)))

    if Double.IsNaN measured.Value then
        ""
    elif Double.IsNaN measured.Lower || Double.IsNaN measured.Upper then
        amount unit measured.Value
    else
        $"{shown measured.Value}{suffix unit} [{shown measured.Lower},\u00a0{shown measured.Upper}]"

let private withFirst (change: char -> char) : string -> string =
    String.mapi (fun index letter -> if index = 0 then change letter else letter)

let capital: string -> string = withFirst Char.ToUpperInvariant

let lowerCase: string -> string = withFirst Char.ToLowerInvariant

/// A scheme's name inside a sentence.
let scheme (kind: Scheme) : string =
    match kind with
    | Scheme.MfRis -> "MF-RIS"
    | Scheme.ActiveRis -> "active RIS"
    | Scheme.StarRis -> "STAR-RIS"
    | Scheme.SfRis -> "SF-RIS"
    | Scheme.NoRis -> "no surface"

/// What follows "under" in a sentence.
let errors (model: ErrorModel) : string =
    match model with
    | ErrorModel.Perfect -> "perfect knowledge"
    | ErrorModel.Statistical -> "statistical errors"
    | ErrorModel.Bounded -> "bounded errors"
