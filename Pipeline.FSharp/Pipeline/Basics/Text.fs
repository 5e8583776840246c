/// Wording and numbers that do not depend on the locale.
module internal MfRisFunctional.Text

open System
open System.Globalization

/// The shortest text that reads back as the same number.
let number (value: float) : string =
    value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e')

let format (pattern: string) (value: float) : string =
    value.ToString(pattern, CultureInfo.InvariantCulture)

let significant (digits: int) (value: float) : string =
    (format ("G" + string digits) value).Replace('E', 'e')

let count (value: int64) : string =
    value.ToString("N0", CultureInfo.InvariantCulture)

let plural (amount: int) (noun: string) : string =
    count (int64 amount) + " " + noun + (if amount = 1 then "" else "s")

let tryNumber (text: string) : float option =
    match Double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture) with
    | true, value -> Some value
    | _ -> None

/// "a, b or c", with the given last word.
let listed (last: string) (items: string list) : string =
    match List.rev items with
    | [] -> "nothing"
    | [ only ] -> only
    | final :: others -> String.Join(", ", List.rev others) + " " + last + " " + final

/// A user's text, short and free of control characters, so that it is safe to show in a terminal.
let excerpt (text: string) : string =
    let short =
        if text.Length > 80 then
            text.Substring(0, 77) + "..."
        else
            text

    String.map (fun letter -> if Char.IsControl letter then '?' else letter) short

let lines (texts: string list) : string = String.concat "\n" texts + "\n"

/// Rows of equal length, with their columns aligned.
let columns (rows: string list list) : string list =
    let widths = rows |> List.transpose |> List.map (List.map String.length >> List.max)
    let pad (width: int) (cell: string) = cell.PadRight width
    [ for row in rows -> String.Join("  ", List.map2 pad widths row).TrimEnd() ]

let private editDistance (left: string) (right: string) : int =
    let step (above: int array) (letter: char) =
        let row = Array.create above.Length (above[0] + 1)

        for column in 1 .. right.Length do
            let change = if right[column - 1] = letter then 0 else 1
            row[column] <- min (above[column - 1] + change) (1 + min above[column] row[column - 1])

        row

    Seq.fold step [| 0 .. right.Length |] left |> Array.last

/// How unlike a candidate a typed word is. A word that is part of the candidate counts as close.
let unlikeness (typed: string) (candidate: string) : float =
    let typed, candidate =
        (excerpt typed).ToLowerInvariant(), candidate.ToLowerInvariant()

    let distance = float (editDistance typed candidate)

    if
        min typed.Length candidate.Length >= 3
        && (candidate.Contains typed || typed.Contains candidate)
    then
        min distance (1.0 + distance / 100.0)
    else
        distance
