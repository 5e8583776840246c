/// The text of `--vary`: a key and its values.
module internal MfRisFunctional.Variation

open System
open System.Globalization

/// The number as a decimal, if that loses nothing.
let private tryDecimal (text: string) : decimal option =
    match Decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
    | true, value when
        abs value < 1e20M
        && Text.tryNumber (value.ToString CultureInfo.InvariantCulture) = Text.tryNumber text
        ->
        Some value
    | _ -> None

/// Decimal arithmetic keeps 0.1:0.1:0.3 from ending at 0.30000000000000004. Beyond its range, rounding does.
let private values (parts: string array) (first: float) (step: float) (steps: float) : string list =
    match Array.map tryDecimal parts with
    | [| Some first; Some step; Some last |] ->
        [
            for index in 0 .. int ((last - first) / step) ->
                (first + decimal index * step).ToString CultureInfo.InvariantCulture
        ]
    | _ ->
        [
            for index in 0 .. int (steps + 1e-9) -> Text.significant 15 (first + float index * step)
        ]

/// FIRST:STEP:LAST, as in MATLAB.
let private expand (item: string) : string list =
    let parts = item.Replace('−', '-').Split ':'

    match parts |> Array.map (Text.tryNumber >> Option.filter Double.IsFinite) with
    | [| Some first; Some step; Some last |] ->
        let steps = (last - first) / step

        if step = 0.0 || steps < 0.0 then
            Input.fail $"The range {Text.excerpt item} holds no value. Write FIRST:STEP:LAST, such as 10:5:40."
        elif steps >= float Limits.gridPoints then
            Input.fail
                $"The range {Text.excerpt item} is above the limit of {Text.count Limits.gridPoints} grid points."

        values parts first step steps
    | [| Some first; Some last |] ->
        let step = if last < first then "-1" else "1"
        let example = item.Trim().Replace(":", $":{step}:")

        Input.fail (
            $"The range {Text.excerpt item} has no step. Write FIRST:STEP:LAST, such as {Text.excerpt example}, "
            + "or list the values with commas."
        )
    | _ -> [ item ]

let parse (text: string) : string * string list =
    match text.Split('=', 2) with
    | [| name; values |] -> name, List.collect expand (ListText.split values)
    | _ -> Input.fail $"Write KEY=A,B,C, such as power.total_dbm=20,30,40, in place of \"{Text.excerpt text}\"."
