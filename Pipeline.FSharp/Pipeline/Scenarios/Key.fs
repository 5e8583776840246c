namespace MfRisFunctional

open System

/// The values that were given, by key name.
type internal Given = Map<string, Value>

/// A setting of a scenario.
[<AbstractClass>]
type Key internal (name: string, unit: string, description: string, rules: KeyRules) =
    /// The name in files and on the command line, such as <c>power.total_dbm</c>.
    member _.Name: string = name

    /// The unit, such as <c>dBm</c>. It is empty for a pure number or a choice.
    member _.Unit: string = unit

    /// What the key means.
    member _.Description: string = description

    member internal _.Section: string = name.Substring(0, max 0 (name.IndexOf '.'))
    member internal _.Leaf: string = name.Substring(name.IndexOf '.' + 1)

    /// The key from which this one takes its value, unless it is given.
    member internal _.Leader: string option = rules.Leader

    member internal _.Allowed: string =
        rules.Describe() + (if unit = "" then "" else " " + unit)

    member internal _.Resolve(given: Given) : Value =
        match given.TryFind name with
        | Some value -> value
        | None -> rules.Standard given

    /// Whether the key was given another value than it would have had.
    member internal this.IsChanged(given: Given) : bool =
        this.Resolve given <> this.Resolve(given.Remove name)

    /// The value as TOML and JSON both write it.
    member internal _.Literal(value: Value) : string =
        match value with
        | Word list when rules.HoldsLists && list.StartsWith '[' && list.EndsWith ']' -> list
        | _ -> Value.literal value

    member internal _.MapFile(change: string -> string, value: Value) : Value = rules.ChangeFile change value

    /// The value in its one canonical form. Paths start from the folder.
    member internal this.Check(folder: string, value: Value) : Value =
        match rules.Canonical value with
        | Some canonical -> this.MapFile(Files.fullPath folder, canonical)
        | None ->
            let text = Value.text value
            let hasComma = text.Contains ',' && (Text.tryNumber (text.Replace(',', '.'))).IsSome

            let hint =
                match rules.PerUserKey with
                | _ when hasComma -> " Write decimals with a point."
                | Some other when text.StartsWith '[' -> $" A list with one for each user goes in {other}."
                | _ -> ""

            let shown =
                if String.IsNullOrWhiteSpace text then
                    "empty"
                else
                    Text.excerpt text

            Input.fail $"{name} must be {this.Allowed}, but is {shown}.{hint}"

    /// The key's name.
    override _.ToString() : string = name

/// A key's kind and default, without their type.
and [<NoEquality; NoComparison>] internal KeyRules =
    {
        Leader: string option
        HoldsLists: bool
        PerUserKey: string option
        Describe: unit -> string
        Standard: Given -> Value
        Canonical: Value -> Value option
        ChangeFile: (string -> string) -> Value -> Value
    }

/// A setting of a scenario whose values have the type 'T.
[<Sealed>]
type Key<'T>
    internal
    (name: string, unit: string, description: string, kind: Kind<'T>, leader: string option, standard: Given -> 'T) =
    inherit
        Key(
            name,
            unit,
            description,
            {
                Leader = leader
                HoldsLists = kind.HoldsLists
                PerUserKey = kind.PerUserKey
                Describe = kind.Allowed
                Standard = standard >> kind.Encode
                Canonical = kind.Decode >> Option.map kind.Encode
                ChangeFile =
                    fun change value ->
                        kind.Decode value
                        |> Option.map (kind.MapFile change >> kind.Encode)
                        |> Option.defaultValue value
            }
        )

    member internal _.Encode(value: 'T) : Value = kind.Encode value

    member internal _.Read(given: Given) : 'T =
        match given.TryFind name |> Option.bind kind.Decode with
        | Some value -> value
        | None -> standard given
