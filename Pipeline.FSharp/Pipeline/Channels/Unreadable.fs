/// Recognises the kinds of channel data that cannot be read, and gives the way out of each.
module internal MfRisFunctional.Unreadable

open System.Text.RegularExpressions

let cascaded: string =
    "Cascaded channels alone, diag(f_k) G, cannot be read, since an amplifying surface's noise and power depend on "
    + "G and f apart. Save G and f where the product is formed."

let severalAntennas: string =
    "Users with several antennas are not modelled. Save one antenna of each user, or each user's channels after "
    + "a fixed combiner."

let partsApart: string =
    "If real and imaginary parts are saved apart, join them into one complex array, re + 1i*im, and save that."

let private names (variables: FileVariable list) : string =
    variables
    |> List.truncate 6
    |> List.map (fun found -> ArrayFile.describe found.Variable)
    |> Text.listed "and"

/// Such as G_re and G_im, or real_h and imag_h.
let realAndImaginary (variables: FileVariable list) : FileVariable list =
    let mark = Regex("(?i)real|imag|(?<![a-z])(re|im|r|i)(?![a-z])|(re|im)$")

    variables
    |> List.filter (fun found ->
        not (Variable.isComplex found.Variable)
        && not (Candidate.longAxes found).IsEmpty)
    |> List.groupBy (fun found -> mark.Replace(Candidate.label found, "*"), found.Variable.Shape)
    |> List.collect (fun ((stem, _), parts) -> if parts.Length = 2 && stem.Contains '*' then parts else [])

/// What the arrays look like, where that is something that cannot be read.
let diagnose (variables: FileVariable list) : string list =
    let arrays = variables |> List.filter _.Variable.IsNumeric
    let named, others = List.partition Candidate.isCascaded arrays

    let fourAxes =
        others
        |> List.filter (fun found -> Variable.isComplex found.Variable && (Candidate.longAxes found).Length > 3)

    [
        if not named.IsEmpty then
            $"By the name, {names named} may be cascaded. {cascaded}"
        if not fourAxes.IsEmpty then
            $"There is an axis too many in {names fourAxes}: a link has two sizes and the draws."
            $"If it has both N and M beside the users: {cascaded}"
            $"If it counts a user's antennas: {severalAntennas}"
        match realAndImaginary arrays with
        | [] -> ()
        | parts -> $"{names parts} are purely real. {partsApart}"
    ]
