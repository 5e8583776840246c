/// Declares options and arguments. Values are parsed here, so that every mistake gets a message in the product's words.
module internal MfRisFunctional.Cli.Flags

open System.CommandLine
open MfRisFunctional

let switch (name: string) (description: string) : Option<bool> =
    Option<bool>(name, Description = description, Arity = ArgumentArity.Zero)

let single (name: string) (placeholder: string) (description: string) : Option<string> =
    Option<string>(name, HelpName = placeholder, Description = description)

let required (name: string) (placeholder: string) (description: string) : Option<string> =
    Option<string>(name, HelpName = placeholder, Description = description, Required = true)

let repeated (name: string) (placeholder: string) (description: string) : Option<string array> =
    Option<string array>(name, HelpName = placeholder, Description = description + " Repeatable.")

let positional (name: string) (arity: ArgumentArity) (description: string) : Argument =
    let argument: Argument =
        if arity.MaximumNumberOfValues = 1 then
            Argument<string> name
        else
            Argument<string array> name

    argument.Description <- description
    argument.Arity <- arity

    // The parser takes a misspelt option for a file's name.
    argument.Validators.Add(fun result ->
        for token in result.Tokens do
            if token.Value.StartsWith "--" then
                result.AddError $"{Text.excerpt token.Value} is not an option of this command.")

    argument

let isSet (parsed: ParseResult) (option: Option<bool>) : bool = parsed.GetValue option

let text (parsed: ParseResult) (option: Option<string>) : string option = Option.ofObj (parsed.GetValue option)

let private typed (result: Parsing.SymbolResult) : string list =
    if isNull result then
        []
    else
        [ for token in result.Tokens -> token.Value ]

let texts (parsed: ParseResult) (option: Option) : string list = typed (parsed.GetResult option)

let values (parsed: ParseResult) (argument: Argument) : string list = typed (parsed.GetResult argument)

let checkedValue (kind: Kind<'T>) (parsed: ParseResult) (option: Option<string>) : 'T option =
    text parsed option
    |> Option.map (fun typed ->
        match kind.Decode(Word typed) with
        | Some value -> value
        | None -> Input.fail $"{option.Name} must be {kind.Allowed()}, but is {Text.excerpt typed}.")

let count (low: int) (high: int) (parsed: ParseResult) (option: Option<string>) : int option =
    checkedValue (Kind.count low high) parsed option

/// Each use of the named options, with its value if it has one, in the order in which they were typed.
let occurrences (parsed: ParseResult) (names: string list) : (string * string option) list =
    let tokens = Array.ofSeq parsed.Tokens

    [
        for index, token in Array.indexed tokens do
            if token.Type = Parsing.TokenType.Option && List.contains token.Value names then
                let isSwitch = parsed.GetResult(token.Value).Tokens.Count = 0

                token.Value,
                (if isSwitch then
                     None
                 else
                     Array.tryItem (index + 1) tokens |> Option.map _.Value)
    ]

/// Fails if more than one of the named options was typed.
let exclusive (parsed: ParseResult) (names: string list) : unit =
    match names |> List.filter (fun name -> not (occurrences parsed [ name ]).IsEmpty) with
    | _ :: _ :: _ as given -> Input.fail (Text.listed "and" given + " cannot be combined.")
    | _ -> ()
