/// The words that figures use for keys and their values.
module internal MfRisFunctional.Labels

open System
open System.IO

let capitalised (text: string) : string =
    if text = "" then
        text
    else
        text.Substring(0, 1).ToUpperInvariant() + text.Substring 1

let private positions =
    [
        for legend, place, keys in
            [
                "Surface", "Surface position", [ Key.surfaceX; Key.surfaceY; Key.surfaceZ ]
                "Base station", "Base station position", [ Key.baseStationX; Key.baseStationY; Key.baseStationZ ]
                "Reflection side",
                "Centre of the reflection side",
                [ Key.reflectCentreX; Key.reflectCentreY; Key.reflectCentreZ ]
                "Refraction side",
                "Centre of the refraction side",
                [ Key.refractCentreX; Key.refractCentreY; Key.refractCentreZ ]
            ] do
            for key, coordinate in Seq.zip keys "xyz" -> key.Name, ($"{legend} {coordinate}", $"{place}, {coordinate}")
    ]

let private withSymbol (key: Key) (symbol: string) (words: string) =
    key.Name, (symbol, $"{words}, {symbol}")

let private inWords (key: Key) (words: string) = key.Name, (words, words)

/// A key's short form in a legend, and its words on an axis.
let private known =
    readOnlyDict
        [
            yield! positions
            Key.totalPowerDbm.Name, ("P", "Total power budget")
            Key.minRate.Name, ("R_min", "Minimum rate")
            withSymbol Key.elements "M" "Surface elements"
            withSymbol Key.antennas "N" "Base station antennas"
            withSymbol Key.reflectUsers "K_r" "Users on the reflection side"
            withSymbol Key.refractUsers "K_t" "Users on the refraction side"
            withSymbol Key.maxGainDb "β_max" "Gain limit"
            withSymbol Key.deltaH "δ_h" "Direct link's error"
            withSymbol Key.deltaF "δ_f" "Surface-to-user error"
            withSymbol Key.deltaG "δ_G" "Base-to-surface error"
            withSymbol Key.outage "ρ" "Outage probability"
            withSymbol Key.radiusTail "ρ_q" "Probability outside the ball"
            withSymbol Key.phaseShifterDbm "P_PS" "Power of a phase shifter"
            withSymbol Key.amplifierDbm "P_PA" "Power of an amplifier"
            withSymbol Key.userDbm "P_U" "Power of a user's receiver"
            withSymbol Key.baseStationDbm "P_S" "Base station's static power"
            withSymbol Key.radioChainDbm "P_RF" "Power of a radio chain"
            withSymbol Key.baseStationInefficiency "ξ" "Base station's inefficiency"
            withSymbol Key.surfaceInefficiency "ζ" "Surface's inefficiency"
            withSymbol Key.exponentG "α_G" "Base-to-surface path-loss exponent"
            withSymbol Key.exponentF "α_f" "Surface-to-user path-loss exponent"
            withSymbol Key.exponentH "α_h" "Direct link's path-loss exponent"
            withSymbol Key.deltaHPerUser "δ_h" "Direct link's error"
            withSymbol Key.deltaFPerUser "δ_f" "Surface-to-user error"
            withSymbol Key.deltaCascade "δ_F" "Cascaded channel's error"
            Key.minSinrDb.Name, ("γ_min", "Minimum SINR")
            withSymbol Key.baseStationBudgetDbm "P_BS" "Base station's budget"
            withSymbol Key.surfaceBudgetDbm "P_RIS" "Surface's budget"
            inWords Key.referenceLossGDb "Base-to-surface loss at 1 m"
            inWords Key.referenceLossFDb "Surface-to-user loss at 1 m"
            inWords Key.referenceLossHDb "Direct link's loss at 1 m"
            inWords Key.varianceH "Variance of Δh"
            inWords Key.varianceF "Variance of Δf"
            inWords Key.varianceG "Variance of ΔG"
            inWords Key.varianceCascade "Variance of ΔF"
            inWords Key.ricianFactorGDb "Base-to-surface Rician factor"
            inWords Key.ricianFactorFDb "Surface-to-user Rician factor"
            inWords Key.ricianFactorHDb "Direct link's Rician factor"
            inWords Key.directLossDb "Extra loss on the direct link"
            inWords Key.directBlocked "Blocked direct links"
            inWords Key.noiseDbm "Noise power"
            inWords Key.phaseBits "Phase bits"
            inWords Key.errorModel "Error model"
            inWords Key.reading "Reading of the error levels"
            inWords Key.lmi "LMIs"
            "channel_model", ("Channel model", "Channel model")
        ]

let private keyOf (column: string) =
    Key.all |> List.tryFind (fun key -> key.Name = column)

let private parameterOf (own: Parameter list) (column: string) =
    own |> List.tryFind (fun parameter -> parameter.Name = column)

let private unitOf (own: Parameter list) (column: string) =
    keyOf column
    |> Option.map _.Unit
    |> Option.orElse (parameterOf own column |> Option.map _.Unit)
    |> Option.filter (String.IsNullOrEmpty >> not)

/// A key without words of its own is called after its name, less the unit at its end. A user's parameter has its label,
/// and any other column keeps its name.
let private wordsFor (own: Parameter list) (column: string) =
    match known.TryGetValue column, keyOf column with
    | (true, words), _ -> words
    | _, None ->
        let label =
            parameterOf own column
            |> Option.fold (fun _ parameter -> parameter.Label) column

        label, label
    | _, Some key ->
        let isUnit (word: string) =
            word.Equals(key.Unit, StringComparison.OrdinalIgnoreCase)

        let words =
            key.Leaf.Split '_'
            |> Array.filter (isUnit >> not)
            |> String.concat " "
            |> capitalised

        words, words

let private withUnit (own: Parameter list) (column: string) (words: string) =
    words
    + (unitOf own column
       |> Option.map (fun unit -> $" ({unit})")
       |> Option.defaultValue "")

/// A column's words, without the unit.
let name (column: string) : string = snd (wordsFor [] column)

let axis (column: string) : string = withUnit [] column (name column)

/// The title of an axis whose ticks give the first column's values. It names every key that moves with that one.
let axisOf (varied: Axis) : string =
    let own = varied.Parameters
    let first = varied.Columns.Head

    let isSame (index: int, column: string) =
        unitOf own column = unitOf own first
        && varied.Levels
           |> Array.forall (fun level -> Cell.exact level.Cells[index] = Cell.exact level.Cells.Head)

    let same, different = List.partition isSame (List.indexed varied.Columns)
    let symbols = List.map (snd >> wordsFor own >> fst)

    let equal =
        if same.Length = 1 then
            withUnit own first (snd (wordsFor own first))
        else
            withUnit own first (String.concat " = " (symbols same))

    if different.IsEmpty then
        equal
    else
        $"""{equal}, in step with {Text.listed "and" (symbols different)}"""

/// Words as they stand inside a sentence. A symbol or an abbreviation keeps its capitals.
let inSentence (words: string) : string =
    if words.Length > 1 && Char.IsLower words[1] then
        words.Substring(0, 1).ToLowerInvariant() + words.Substring 1
    else
        words

/// A label's words and its unit, which is what stands in brackets at its end.
let splitUnit (label: string) : string * string option =
    match label.LastIndexOf(" (", StringComparison.Ordinal) with
    | at when at > 0 && label.EndsWith ')' -> label.Substring(0, at), Some label[at + 2 .. label.Length - 2]
    | _ -> label, None

let scheme (choice: Scheme) : string =
    match choice with
    | Scheme.MfRis -> "MF-RIS"
    | Scheme.ActiveRis -> "Active RIS"
    | Scheme.StarRis -> "STAR-RIS"
    | Scheme.SfRis -> "SF-RIS"
    | Scheme.NoRis -> "No RIS"

let private errorModel (choice: ErrorModel) =
    match choice with
    | ErrorModel.Perfect -> "Perfect CSI"
    | ErrorModel.Statistical -> "Statistical"
    | ErrorModel.Bounded -> "Bounded"

let private spelt (choice: 'T) =
    capitalised (choice.ToString().Replace('-', ' '))

let method (choice: Method) : string =
    match choice with
    | Method.Joint -> "Joint method"
    | Method.Paper -> "Paper's method"
    | Method.RandomSurface -> "Random surface"
    | Method.ZeroForcing -> "Zero-forcing"
    | Method.NonRobust -> "Non-robust"

/// The values that say by themselves what they are, by column and text.
let private choices =
    let entries (key: Key<'T>) (all: 'T list) (words: 'T -> string) =
        [
            for choice in all -> (key.Name, Value.text (key.Encode choice)), words choice
        ]

    let bits (count: int) =
        if count = 0 then "Continuous" else Text.plural count "bit"

    [
        yield! entries Key.scheme Scheme.all scheme
        yield! entries Key.errorModel ErrorModel.all errorModel
        yield! entries Key.method Method.all method
        yield! entries Key.reading Reading.all Reading.name
        yield! entries Key.protocol Protocol.all spelt
        yield! entries Key.objective Objective.all (Objective.name >> capitalised)
        yield! entries Key.amplitude Amplitude.all (fun choice -> $"{spelt choice} amplitude")
        yield! entries Key.cascade Cascade.all (fun choice -> $"{spelt choice} errors")
        yield! entries Key.start Start.all (fun choice -> $"{spelt choice} start")
        yield! entries Key.phaseBits [ 0..8 ] bits
    ]

let private values = Map choices

/// Where a value stands among all that its key can take, if those are few.
let rank (column: string) (cell: Cell) : int option =
    choices
    |> List.filter (fun ((other, _), _) -> other = column)
    |> List.tryFindIndex (fun ((_, text), _) -> text = Cell.exact cell)

/// Twelve digits hide the rounding of a range such as 0.1, 0.2, 0.30000000000000004.
let number (value: float) : string =
    (Text.significant 12 (value + 0.0)).Replace('-', '−')

/// A value that needs no "name =" before it.
let private standalone (column: string, cell: Cell) =
    match values.TryFind(column, Cell.exact cell), cell with
    | Some words, _ -> Some words
    | None, Cell.Text path when column = Key.channelFile.Name ->
        Some(Path.Join(Path.GetFileName(Path.GetDirectoryName path), Path.GetFileName path))
    | None, Cell.Text text when column = Key.method.Name || (keyOf column).IsNone -> Some text
    | None, Cell.Text text when not (text.StartsWith '[') -> Some $"{name column}: {text}"
    | None, _ -> None

/// Keys that move in step through equal values are named together.
let private levelAmong (own: Parameter list) (columns: string list) (cells: Cell list) =
    let equation (sharing: (string * Cell) list) =
        let column, cell = sharing.Head

        let value =
            Cell.tryNumber cell
            |> Option.map number
            |> Option.defaultValue (Cell.exact cell)

        String.concat " = " (List.map (fst >> wordsFor own >> fst) sharing @ [ value ])
        + (unitOf own column |> Option.map ((+) " ") |> Option.defaultValue "")

    List.zip columns cells
    |> List.groupBy (fun (column, cell) -> standalone (column, cell), Cell.exact cell, unitOf own column)
    |> List.map (fun ((words, _, _), sharing) -> words |> Option.defaultWith (fun () -> equation sharing))
    |> String.concat ", "

/// The name in a legend of these values of some keys.
let level (columns: string list) (cells: Cell list) : string = levelAmong [] columns cells

/// The name in a legend of an axis' level.
let levelOf (varied: Axis) (index: int) : string =
    levelAmong varied.Parameters varied.Columns varied.Levels[index].Cells
