/// The words that figures use for keys and their values.
module internal MfRisFunctional.Labels

open System.IO

/// A key's symbol in a legend, and its words on an axis.
let private known =
    readOnlyDict
        [
            Key.totalPowerDbm.Name, ("P", "Total power budget")
            Key.elements.Name, ("M", "Surface elements, M")
            Key.antennas.Name, ("N", "Base station antennas, N")
            Key.reflectUsers.Name, ("K_r", "Users on the reflection side")
            Key.refractUsers.Name, ("K_t", "Users on the refraction side")
            Key.surfaceX.Name, ("x", "Surface position, x")
            Key.maxGainDb.Name, ("β_max", "Gain limit, β_max")
            Key.noiseDbm.Name, ("noise", "Noise power")
            Key.deltaH.Name, ("δ_h", "Direct link's error, δ_h")
            Key.deltaF.Name, ("δ_f", "Surface-to-user error, δ_f")
            Key.deltaG.Name, ("δ_G", "Base-to-surface error, δ_G")
            Key.outage.Name, ("ρ", "Outage probability, ρ")
            Key.minRate.Name, ("R_min", "Minimum rate")
            Key.scheme.Name, ("scheme", "Scheme")
            Key.errorModel.Name, ("errors", "Error model")
            Key.reading.Name, ("reading", "Reading of the error levels")
            Key.method.Name, ("method", "Method")
            "channel_model", ("channels", "Channel model")
        ]

let private wordsFor (column: string) =
    if known.ContainsKey column then
        known[column]
    else
        column, column

let private unitOf (column: string) =
    Key.all
    |> List.tryFind (fun key -> key.Name = column && key.Unit <> "")
    |> Option.map _.Unit

/// A column's words, without the unit.
let name (column: string) : string = snd (wordsFor column)

let axis (column: string) : string =
    name column
    + (unitOf column |> Option.map (fun unit -> $" ({unit})") |> Option.defaultValue "")

let scheme (choice: Scheme) : string =
    match choice with
    | Scheme.MfRis -> "MF-RIS"
    | Scheme.ActiveRis -> "Active RIS"
    | Scheme.StarRis -> "STAR-RIS"
    | Scheme.SfRis -> "SF-RIS"
    | Scheme.NoRis -> "No RIS"

let private word (column: string) (text: string) =
    match Scheme.all |> List.tryFind (fun choice -> Scheme.name choice = text) with
    | Some choice when column = Key.scheme.Name -> scheme choice
    | _ when column = Key.errorModel.Name ->
        if text = "perfect" then
            "Perfect CSI"
        else
            text.Substring(0, 1).ToUpperInvariant() + text.Substring 1
    | _ when column = Key.method.Name && text = Method.name Method.Joint -> "Joint method"
    | _ when column = Key.method.Name && text = Method.name Method.Paper -> "Paper's method"
    | _ when column = Key.channelFile.Name ->
        Path.Join(Path.GetFileName(Path.GetDirectoryName text), Path.GetFileName text)
    | _ -> text

/// A level's name in a legend. Keys that move in step through equal values are named together.
let level (columns: string list) (cells: Cell list) : string =
    let describe (cell: Cell, sharing: (string * Cell) list) =
        let column = fst sharing.Head

        match cell with
        | Cell.Text text when not (text.StartsWith '[') -> word column text
        | _ ->
            let symbols = sharing |> List.map (fst >> wordsFor >> fst)

            String.concat
                " "
                (String.concat " = " (symbols @ [ Cell.exact cell ])
                 :: Option.toList (unitOf column))

    List.zip columns cells
    |> List.groupBy snd
    |> List.map describe
    |> String.concat ", "
