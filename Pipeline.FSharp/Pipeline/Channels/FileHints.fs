namespace MfRisFunctional

open System.Text.RegularExpressions

/// The variables beside the links whose names speak of axes that the model lacks, each with the lengths that it suggests.
type internal FileHints =
    {
        Subcarriers: (string * int64 list) list
        UserAntennas: (string * int64 list) list
    }

module internal FileHints =
    let private subcarriers =
        Regex("(?i)sub_?carr|carriers|ofdm|freq|tones|^n(um)?_?(sc|sub|fft|taps)$")

    let private userAntennas =
        Regex("(?i)^n(um)?_?(r|rx)$|(rx|ue|user|receiver?)_?ant|ant(ennas?)?_?(per_?)?(ue|user|rx)")

    let private mostRead = 8

    /// A scalar suggests its value, and an array the lengths of its axes.
    let private matching (pattern: Regex) (source: ArraySource) : (string * int64 list) list =
        source.Variables
        |> List.filter (fun variable -> variable.IsNumeric && pattern.IsMatch variable.Name)
        |> List.truncate mostRead
        |> List.map (fun variable ->
            Text.excerpt variable.Name,
            if List.forall ((=) 1L) variable.Shape then
                [ int64 (source.Read variable).Entries[0].Real ]
            else
                variable.Shape)

    let ofSource (source: ArraySource) : FileHints =
        {
            Subcarriers = matching subcarriers source
            UserAntennas = matching userAntennas source
        }
