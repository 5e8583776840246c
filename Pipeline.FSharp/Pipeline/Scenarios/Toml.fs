/// Reads the assignments of a TOML text, each with its line, and goes on past a broken line.
module internal MfRisFunctional.Toml

open System
open System.Text.RegularExpressions
open Tomlyn.Parsing
open Tomlyn.Syntax

type Entry =
    | Assignment of name: string * value: Value
    | Table of name: string
    | Broken of cause: string

let private keyPart (part: BareKeyOrStringValueSyntax) : string =
    match part with
    | :? StringValueSyntax as quoted -> quoted.Value
    | _ -> (part :?> BareKeySyntax).Key.Text

let private keyName (key: KeySyntax) : string =
    String.Join(".", keyPart key.Key :: [ for item in key.DotKeys -> keyPart item.Key ])

let private lineOf (node: SyntaxNode) : int = node.Span.Start.Line + 1

let rec private valueOf (node: ValueSyntax) : Value =
    match node with
    | :? IntegerValueSyntax as whole -> Whole whole.Value
    | :? FloatValueSyntax as real -> Real real.Value
    | :? StringValueSyntax as word -> Word word.Value
    | :? ArraySyntax as list ->
        let items = [ for item in list.Items -> valueOf item.Value ]

        match Value.numeric (Word("[" + String.Join(", ", List.map Value.text items) + "]")) with
        | Reals numbers -> Reals numbers
        | _ -> Word(ListText.ofValues items)
    | _ -> Word(node.ToString().Split('#').[0].Trim())

let private backslashes =
    "In double quotes a backslash starts an escape, such as \\n for a new line. Write a path with / or in 'single quotes'."

/// "C:\new\table.mat" is valid TOML, for a name with a line break and a tab.
let rec private hasStrayEscape (node: ValueSyntax) : bool =
    match node with
    | :? StringValueSyntax as word ->
        word.Token.Text.StartsWith '"'
        && Regex.IsMatch(word.Token.Text.Replace(@"\\", ""), @"\\[btnfrex]")
    | :? ArraySyntax as list -> list.Items |> Seq.exists (fun item -> hasStrayEscape item.Value)
    | _ -> false

let rec private assignments (prefix: string) (pair: KeyValueSyntax) : (int * Entry) list =
    let name = prefix + keyName pair.Key

    match pair.Value with
    | :? InlineTableSyntax as table ->
        [
            for item in table.Items do
                yield! assignments (name + ".") item.KeyValue
        ]
    | value when hasStrayEscape value ->
        [
            lineOf pair.Key, Broken $"{Text.excerpt name} holds a backslash. {backslashes}"
        ]
    | value -> [ lineOf pair.Key, Assignment(name, valueOf value) ]

let private tableEntries (table: TableSyntaxBase) : (int * Entry) list =
    let name = keyName table.Name

    if table :? TableArraySyntax then
        [
            lineOf table.Name, Broken $"a table's name takes single brackets: [{Text.excerpt name}]."
        ]
    else
        (lineOf table.Name, Table name)
        :: List.collect (assignments (name + ".")) (List.ofSeq table.Items)

/// The usual slips, and the way out of each.
let private hints: (string * string) list =
    [
        "[“”„‘’]", "Use straight quotes (\")."
        "−|–", "Use a plain hyphen (-) as the minus sign."
        "[\u00A0\u200B\u202F\uFEFF]", "It holds an invisible or non-breaking space; type the line again."
        @"=\s*[-+]?\d+,\d", "Write decimals with a point, and lists in [brackets]."
        @"=\s*[-+]?(\.\d|\d+\.(\D|$))", "A decimal point needs a digit on each side."
        @"=\s*[-+]?[\d.]+\s*(?![eE][-+]?\d)[a-zA-Z%]", "Write the number alone: the key's name gives the unit."
        @"=\s*[a-zA-Z]", "Put text in \"quotes\"."
        @"^\s*(%|;|//)", "A comment starts with #."
        @";\s*$", "Leave out the semicolon."
        @"=\s*\[[^,]*\d\s+\d", "Separate a list's numbers with commas."
        @"^[^=\[]*$", "Write key = value."
    ]

let private explain (line: string) (cause: string) : string =
    let code = line.Split('#').[0]

    let advice =
        if
            code.Split '"'
            |> Seq.indexed
            |> Seq.exists (fun (index, part) -> index % 2 = 1 && part.Contains '\\')
        then
            backslashes
        else
            hints
            |> List.tryFind (fun (pattern, _) -> Regex.IsMatch(Text.excerpt code, pattern))
            |> Option.map snd
            |> Option.defaultValue (Text.excerpt cause)

    $"`{Text.excerpt (line.Trim())}` is not valid TOML. {advice}"

let private parse (lines: string array) : Result<DocumentSyntax, int * string> =
    try
        let document = SyntaxParser.Parse(String.Join("\n", lines) + "\n", "", false)

        match
            document.Diagnostics
            |> Seq.filter (fun note -> note.Kind = DiagnosticMessageKind.Error)
            |> List.ofSeq
        with
        | [] -> Ok document
        | errors ->
            errors
            |> List.map (fun error -> error.Span.Start.Line, error.Message)
            |> List.minBy fst
            |> Error
    with :? Tomlyn.TomlException as error ->
        Error(error.Line.GetValueOrDefault 1 - 1, error.Message)

let private mostBrokenLines = 20

/// A broken line is reported, blanked, and the text parsed again, so that one slip hides no other.
let entries (text: string) : (int * Entry) list =
    let rec read (lines: string array) (broken: (int * Entry) list) =
        match parse lines with
        | Ok document ->
            broken
            @ List.collect (assignments "") (List.ofSeq document.KeyValues)
            @ List.collect tableEntries (List.ofSeq document.Tables)
        | Error(reported, cause) ->
            let index =
                lines[.. max 0 reported]
                |> Array.tryFindIndexBack (String.IsNullOrWhiteSpace >> not)
                |> Option.defaultValue 0

            let found = (index + 1, Broken(explain lines[index] cause)) :: broken

            if found.Length >= mostBrokenLines || String.IsNullOrWhiteSpace lines[index] then
                found
            elif lines[index].TrimStart().StartsWith '[' then
                // The keys below a broken header have no table, so they cannot be judged.
                read (Array.updateAt index "" lines[..index]) found
            else
                read (Array.updateAt index "" lines) found

    read (text.Split '\n') [] |> List.sortBy fst
