/// The text of `--vary`: a key and its values.
module internal MfRisFunctional.Variation

open System
open System.Globalization

/// FIRST:STEP:LAST, as in MATLAB. Decimal arithmetic keeps 0.1:0.1:0.3 from ending at 0.30000000000000004.
let private expand (item: string) : string list =
    let number (text: string) =
        match Decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when abs value < 1e12M && (value = 0M || abs value > 1e-12M) -> Some value
        | _ -> None

    match item.Split ':' |> Array.map number with
    | [| Some first; Some step; Some last |] ->
        if step = 0M || (last - first) / step < 0M then
            Input.fail $"The range {Text.excerpt item} holds no value. Write FIRST:STEP:LAST, such as 10:5:40."
        elif (last - first) / step >= decimal Limits.gridPoints then
            Input.fail
                $"The range {Text.excerpt item} is above the limit of {Text.count Limits.gridPoints} grid points."

        [
            for index in 0 .. int ((last - first) / step) ->
                (first + decimal index * step).ToString CultureInfo.InvariantCulture
        ]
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
