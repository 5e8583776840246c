namespace MfRisFunctional

open System

/// The values that a key allows, and how they are stored.
[<NoEquality; NoComparison>]
type internal Kind<'T> =
    {
        /// Completes "must be ...". It is a function so that no message is built until one is needed.
        Allowed: unit -> string
        Decode: Value -> 'T option
        Encode: 'T -> Value
        /// Applies a change to the file that a value names, if it names one.
        MapFile: (string -> string) -> 'T -> 'T
        /// Whether a word in brackets is a list, and so is written without quotes.
        HoldsLists: bool
        /// The key that takes a list with one for each user, where this one takes a single number.
        PerUserKey: string option
    }

module internal Kind =
    let private plain (allowed: unit -> string) (encode: 'T -> Value) (decode: Value -> 'T option) : Kind<'T> =
        {
            Allowed = allowed
            Decode = decode
            Encode = encode
            MapFile = fun _ value -> value
            HoldsLists = false
            PerUserKey = None
        }

    // Adding zero turns -0 into 0, so that equal scenarios print and hash alike.
    let private tryReal (value: Value) : float option =
        match Value.numeric value with
        | Whole number -> Some(float number)
        | Real number -> Some(number + 0.0)
        | Word _
        | Reals _ -> None

    let private tryWhole (value: Value) : int64 option =
        match Value.numeric value with
        | Whole number -> Some number
        | Real number when Double.IsInteger number && abs number < 9e15 -> Some(int64 number)
        | _ -> None

    let private tryWord (value: Value) : string option =
        match value with
        | Word word when not (word.Contains '\000') -> Some word
        | _ -> None

    let private range (low: float) (high: float) : string =
        $"from {Text.number low} to {Text.number high}"

    let seed: Kind<int64> = plain (fun () -> "a whole number") Whole tryWhole

    let count (low: int) (high: int) : Kind<int> =
        tryWhole
        >> Option.filter (fun number -> number >= int64 low && number <= int64 high)
        >> Option.map int
        |> plain (fun () -> "a whole number " + range low high) (int64 >> Whole)

    let real (low: float) (high: float) : Kind<float> =
        tryReal
        >> Option.filter (fun number -> number >= low && number <= high)
        |> plain (fun () -> "a number " + range low high) Real

    let fraction: Kind<float> =
        tryReal
        >> Option.filter (fun number -> number > 0.0 && number < 1.0)
        |> plain (fun () -> "a number above 0 and below 1") Real

    let perUser (low: float) (high: float) : Kind<float list> =
        let numbers (value: Value) =
            match Value.numeric value with
            | Reals numbers -> Some(List.map ((+) 0.0) numbers)
            | other -> tryReal other |> Option.map List.singleton

        let fit (numbers: float list) =
            not numbers.IsEmpty
            && List.forall (fun number -> number >= low && number <= high) numbers

        numbers
        >> Option.filter fit
        |> plain (fun () -> "one number, or a [list] of one for each user, " + range low high) Reals

    let private none = "none"

    let private isNone (value: Value) : bool =
        tryWord value
        |> Option.exists (fun word -> List.contains (word.Trim().ToLowerInvariant()) [ none; "[]" ])

    /// A kind that also takes "none", which stands for the given value.
    let private orNone (absent: 'T) (kind: Kind<'T>) : Kind<'T> =
        { kind with
            Allowed = fun () -> "\"none\" or " + kind.Allowed()
            Decode = fun value -> if isNone value then Some absent else kind.Decode value
            Encode = fun value -> if value = absent then Word none else kind.Encode value
        }

    let optionalPerUser (low: float) (high: float) : Kind<float list> = orNone [] (perUser low high)

    let optionalReal (low: float) (high: float) : Kind<float option> =
        let number = real low high

        number.Decode
        >> Option.map Some
        |> plain number.Allowed (Option.get >> Real)
        |> orNone None

    let points (reach: float) : Kind<(float * float * float) list> =
        let tryPoint (value: Value) =
            match (perUser -reach reach).Decode value with
            | Some [ x; y; z ] -> Some(x, y, z)
            | _ -> None

        let tryAll (items: string list) =
            let points = items |> List.choose (Word >> tryPoint)

            if points.Length = items.Length && points.Length <= Limits.users then
                Some points
            else
                None

        let decode (value: Value) =
            match tryPoint value with
            | Some point -> Some [ point ]
            | None -> tryWord value |> Option.bind ListText.tryItems |> Option.bind tryAll

        let encode (points: (float * float * float) list) =
            Word(ListText.ofValues [ for x, y, z in points -> Reals [ x; y; z ] ])

        let allowed () =
            $"a list [[x, y, z], ...] of up to {Limits.users} points, " + range -reach reach

        { orNone [] (plain allowed encode decode) with
            HoldsLists = true
        }

    /// One of several names, in any letter case and with or without its hyphens.
    let named (name: 'T -> string) (choices: 'T list) : Kind<'T> =
        let letters (word: string) =
            String.filter (fun letter -> not ("-_ –‑".Contains letter)) (word.ToLowerInvariant())

        let find (word: string) =
            choices |> List.tryFind (fun choice -> letters (name choice) = letters word)

        tryWord
        >> Option.bind find
        |> plain (fun () -> choices |> List.map name |> Text.listed "or") (name >> Word)

    let choice (choices: 'T list) : Kind<'T> =
        named (fun choice -> choice.ToString()) choices

    /// "linear" and "planar" stand for the usual line and the usual plane.
    let arrayAxes: Kind<ArrayAxes> =
        let byAxes = choice ArrayAxes.all

        let decode (value: Value) =
            match tryWord value |> Option.map _.ToLowerInvariant() with
            | Some("linear" | "ula") -> Some ArrayAxes.X
            | Some("planar" | "upa") -> Some ArrayAxes.XZ
            | _ -> byAxes.Decode value

        { byAxes with Decode = decode }

    let file: Kind<string> =
        { plain (fun () -> "a file's path") Word tryWord with
            MapFile = fun change path -> if path = "" then path else change path
        }

    let private tryName (value: Value) : string option =
        tryWord value |> Option.filter (String.IsNullOrWhiteSpace >> not)

    let location: Kind<string> =
        let decode = tryName >> Option.filter (ListText.tryItems >> Option.isNone)

        { plain (fun () -> "\"variable\", \"struct.field\", \"file\" or \"file:variable\"") Word decode with
            MapFile = ArrayLocation.mapFile
        }

    /// One location, or a list of them to stack by users.
    let locations: Kind<string> =
        let canonical (text: string) =
            match ArrayLocation.items text with
            | items when
                items.Length > Limits.users
                || items |> List.exists (Word >> location.Decode >> Option.isNone)
                ->
                None
            | [] -> None
            | [ only ] -> Some only
            | items -> Some(ListText.ofValues (List.map Word items))

        { location with
            Allowed = fun () -> location.Allowed() + ", or a [list] of those"
            Decode = tryName >> Option.bind canonical
            HoldsLists = true
        }

    /// A letter for each axis of a stored array.
    let axisOrder (letters: string) : Kind<string> =
        let isOrder (order: string) =
            let named = order.Replace("1", "")

            order.Length <= Limits.arrayAxes
            && Set.isSubset (set named) (set (letters + "C"))
            && Seq.length (Seq.distinct named) = named.Length

        let allowed () =
            $"""the letters {Text.listed "and" (List.map string (List.ofSeq letters))} """
            + "in any order, each at most once, 1 for an axis of length one, and C for one of real and imaginary parts"

        tryName
        >> Option.map _.Trim().ToUpperInvariant()
        >> Option.filter isOrder
        |> plain allowed Word

    /// Any of these names, in their own order.
    let subset (names: string list) : Kind<string list> =
        let same (left: string) (right: string) =
            left.Trim().Equals(right, StringComparison.OrdinalIgnoreCase)

        let decode (text: string) =
            let items =
                ListText.tryItems text |> Option.defaultWith (fun () -> ListText.split text)

            if isNone (Word text) then
                Some []
            elif items |> List.forall (fun item -> List.exists (same item) names) then
                Some(
                    names
                    |> List.filter (fun name -> items |> List.exists (fun item -> same item name))
                )
            else
                None

        let allowed () =
            "a [list] of any of "
            + Text.listed "and" (List.map (Word >> Value.literal) names)

        { plain allowed (List.map Word >> ListText.ofValues >> Word) (tryWord >> Option.bind decode) with
            HoldsLists = true
        }
