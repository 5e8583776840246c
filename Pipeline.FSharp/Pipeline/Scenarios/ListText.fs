/// Lists of names or of lists, as a scenario or the command line writes them.
module internal MfRisFunctional.ListText

open System
open System.Text.Json

/// Splits at the commas outside brackets and quotes, so that a list or a path can be one item.
let split (text: string) : string list =
    let opensItem (cut: int) (index: int) =
        let before = text.AsSpan(cut + 1, index - cut - 1).Trim()
        before.IsEmpty

    let step (depth: int, quote: char option, cuts: int list) (index: int, letter: char) =
        match quote, letter with
        | Some opening, _ -> depth, (if letter = opening then None else quote), cuts
        | None, ('"' | '\'') when opensItem cuts.Head index -> depth, Some letter, cuts
        | None, '[' -> depth + 1, None, cuts
        | None, ']' -> depth - 1, None, cuts
        | None, ',' when depth = 0 -> depth, None, index :: cuts
        | None, _ -> depth, None, cuts

    let _, _, cuts = text |> Seq.indexed |> Seq.fold step (0, None, [ -1 ])

    [
        for before, after in List.pairwise (List.rev (text.Length :: cuts)) ->
            text.Substring(before + 1, after - before - 1)
    ]

let private tryJsonWords (text: string) : string list option =
    try
        use document = JsonDocument.Parse text
        let items = List.ofSeq (document.RootElement.EnumerateArray())

        if items |> List.forall (fun item -> item.ValueKind = JsonValueKind.String) then
            Some(items |> List.map _.GetString())
        else
            None
    with
    | :? JsonException
    | :? InvalidOperationException -> None

/// The items of "[a, b]", without their quotes. None where the text is no list.
let tryItems (text: string) : string list option =
    let list = text.Trim()

    if list.StartsWith '[' && list.EndsWith ']' then
        tryJsonWords list
        |> Option.orElseWith (fun () ->
            split (list.Substring(1, list.Length - 2).Trim().TrimEnd ',')
            |> List.map (Value.ofText >> Value.text)
            |> Some)
    else
        None

/// The list as TOML and JSON both write it.
let ofValues (items: Value list) : string =
    "[" + String.Join(", ", List.map Value.literal items) + "]"
