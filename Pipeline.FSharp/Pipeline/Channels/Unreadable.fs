/// Recognises the kinds of channel data that cannot be read, and gives the way out of each.
module internal MfRisFunctional.Unreadable

let cascaded: string =
    "Cascaded channels alone, diag(f_k) G, cannot be read, since an amplifying surface's noise and power depend on "
    + "G and f apart. Save G and f where the product is formed."

let severalAntennas: string =
    "Users with several antennas are not modelled. Save one antenna of each user, or each user's channels after "
    + "a fixed combiner. To design for all their antennas, start from the recipe Notebooks/Models/mimo-users.fsx."

let widebandRecipe: string =
    "To design one surface for all, start from the recipe Notebooks/Models/ofdm.fsx."

let narrowband: string =
    "The model is narrowband: each draw gets a surface of its own, while subcarriers must share one, so rates over "
    + "subcarriers come out too high. "
    + widebandRecipe

let partsApart: string =
    "If real and imaginary parts are saved apart, join them into one complex array, re + 1i*im, and save that."

let private names (variables: FileVariable list) : string =
    variables
    |> List.truncate 6
    |> List.map (fun found -> ArrayFile.describe found.Variable)
    |> Text.listed "and"

/// What the arrays look like, where that is something that cannot be read.
let diagnose (variables: FileVariable list) : string list =
    let arrays = variables |> List.filter _.Variable.IsNumeric
    let named, others = List.partition Candidate.isCascaded arrays

    let fourAxes =
        others
        |> List.filter (fun found ->
            (Candidate.longAxes found).Length > (if Variable.isComplex found.Variable then 3 else 4))

    [
        if not named.IsEmpty then
            $"By the name, {names named} may be cascaded. {cascaded}"
        if not fourAxes.IsEmpty then
            $"There is an axis too many in {names fourAxes}: a link has two sizes and the draws."
            $"If it has both N and M beside the users: {cascaded}"
            $"If it counts a user's antennas: {severalAntennas}"
            $"If it counts subcarriers or taps: {narrowband}"
        match Candidate.halves arrays with
        | [] -> ()
        | parts -> $"{names parts} are purely real. {partsApart}"
    ]
