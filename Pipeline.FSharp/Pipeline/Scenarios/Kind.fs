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
    }

module internal Kind =
    let private plain (allowed: unit -> string) (encode: 'T -> Value) (decode: Value -> 'T option) : Kind<'T> =
        {
            Allowed = allowed
            Decode = decode
            Encode = encode
            MapFile = fun _ value -> value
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

    let file: Kind<string> =
        { plain (fun () -> "a file's path") Word tryWord with
            MapFile = fun change path -> if path = "" then path else change path
        }

    let link: Kind<string> =
        let decode = tryWord >> Option.filter (String.IsNullOrWhiteSpace >> not)

        { plain (fun () -> "\"variable\", \"file\" or \"file:variable\"") Word decode with
            MapFile = Link.mapFile
        }
