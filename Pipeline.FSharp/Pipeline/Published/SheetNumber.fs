/// Numbers as spreadsheets write them in any locale. Where a text can mean two numbers, it is refused.
module internal MfRisFunctional.SheetNumber

open System
open System.Text.RegularExpressions

type Number =
    {
        Value: float
        /// What one unit of the last digit is worth.
        LastDigit: float
    }

let private pattern (mark: char) : Regex =
    let groupMarks = (if mark = '.' then "," else ".") + "'’\\p{Zs}"

    Regex(
        $"^(?<sign>[-+]?)(?=[.,]?[0-9])(?<whole>[0-9]*|[1-9][0-9]{{0,2}}(?:[{groupMarks}][0-9]{{3}})+)"
        + $"(?:[{mark}](?<fraction>[0-9]*))?(?:[eE](?<exponent>[-+]?[0-9]{{1,3}}))?\\p{{Zs}}?(?<percent>%%)?$"
    )

let private patterns = [ for mark in ".," -> mark, pattern mark ]

let private tryWith (pattern: Regex) (text: string) : Number option =
    let found = pattern.Match(text.Replace('−', '-').Replace('–', '-'))
    let part (name: string) = found.Groups[name].Value

    if found.Success then
        let exponent =
            (if part "exponent" = "" then 0 else int (part "exponent"))
            - (if part "percent" = "" then 0 else 2)
            - (part "fraction").Length

        Text.tryNumber (
            part "sign"
            + String.filter Char.IsAsciiDigit (part "whole")
            + part "fraction"
            + $"e{exponent}"
        )
        |> Option.filter Double.IsFinite
        |> Option.map (fun value ->
            {
                Value = value
                LastDigit = 10.0 ** float exponent
            })
    else
        None

/// What the text means under each decimal mark that it allows.
let private readings (text: string) : (char * Number) list =
    patterns
    |> List.choose (fun (mark, pattern) -> tryWith pattern text |> Option.map (fun number -> mark, number))

let isNumber (text: string) : bool = not (readings text).IsEmpty

/// The decimal mark of a file's numbers, for those such as 1,234 that allow both. It is the one that all the others use.
/// Where they do not tell, it is the one that goes with the delimiter, unless the file holds only the other mark.
let decimalMark (delimiter: char) (texts: string list) : char option =
    let usual = if delimiter = ';' then ',' else '.'

    match
        texts
        |> List.choose (readings >> List.tryExactlyOne >> Option.map fst)
        |> List.distinct
    with
    | [ only ] -> Some only
    | [] when texts |> List.exists (fun text -> isNumber text && text.Contains usual) -> Some usual
    | _ -> None

let read (mark: char option) (column: string) (text: string) : Number =
    match readings text |> List.distinctBy (snd >> _.Value) with
    | [] when text = "" -> Input.fail $"{column} is empty."
    | [] ->
        Input.fail
            $"{column} is \"{Text.excerpt text}\", which is not a number. Write the number alone, without a unit."
    | [ _, only ] -> only
    | both ->
        // Means in the thousands are rare, so a lone mark is never taken to group digits.
        match both |> List.tryFind (fun (used, _) -> Some used = mark && text.Contains used) with
        | Some(_, number) -> number
        | None ->
            let values = both |> List.map (snd >> _.Value) |> List.sort

            Input.fail (
                $"{column} is {Text.excerpt text}, which is ambiguous: it may mean {Text.number values[0]} or "
                + $"""{Text.number values[1]}. Write {Text.format "0.0000" values[0]} or {Text.number values[1]}."""
            )
