namespace MfRisFunctional

open System
open System.Globalization

/// What a scenario key can hold. A list of names or of points is a word: its text, in brackets.
type internal Value =
    | Whole of int64
    | Real of float
    | Word of string
    | Reals of float list

module internal Value =
    /// The text that `--set` reads back.
    let text (value: Value) : string =
        match value with
        | Whole number -> number.ToString CultureInfo.InvariantCulture
        | Real number
        | Reals [ number ] -> Text.number number
        | Word word -> word
        | Reals numbers -> "[" + String.Join(", ", List.map Text.number numbers) + "]"

    let private escape (letter: char) : string =
        match letter with
        | '"'
        | '\\' -> "\\" + string letter
        | _ when Char.IsControl letter -> "\\u" + (int letter).ToString("X4", CultureInfo.InvariantCulture)
        | _ -> string letter

    /// The value as TOML and JSON both write it.
    let literal (value: Value) : string =
        match value with
        | Word word -> "\"" + String.collect escape word + "\""
        | _ -> text value

    let private tryList (items: string) : Value option =
        let numbers = items.Trim().TrimEnd(',').Split ',' |> Array.map Text.tryNumber

        if Array.forall Option.isSome numbers then
            Some(Reals(numbers |> Array.choose id |> List.ofArray))
        else
            None

    /// The number or the list of numbers that a word spells, if it spells one.
    let numeric (value: Value) : Value =
        match value with
        | Word word ->
            let word = word.Trim()

            match Int64.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture) with
            | true, number -> Whole number
            | _ when word.StartsWith '[' && word.EndsWith ']' ->
                tryList (word.Substring(1, word.Length - 2)) |> Option.defaultValue value
            | _ -> Text.tryNumber word |> Option.map Real |> Option.defaultValue value
        | _ -> value

    /// A word from the command line, where quotes are optional.
    let ofText (text: string) : Value =
        let word = text.Trim()

        if
            word.Length >= 2
            && (word[0] = '"' || word[0] = '\'')
            && word[word.Length - 1] = word[0]
        then
            Word(word.Substring(1, word.Length - 2))
        else
            Word word
