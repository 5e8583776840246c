namespace MfRisFunctional

open System
open System.IO
open System.Text.RegularExpressions

/// Where an array is. A scenario writes it as "variable", "struct.field", "file" or "file:variable".
type internal ArrayLocation =
    {
        File: string option
        Variable: string option
    }

module internal ArrayLocation =
    /// Stands for a direct link that does not exist.
    let none = "none"

    let isNone (text: string) : bool =
        text.Equals(none, StringComparison.OrdinalIgnoreCase)

    /// What tells "direct.npz" from "links.direct". The endings that cannot be read are here to be refused by name.
    let private fileEndings: string list =
        List.ofArray (".mat .npz .npy .h5 .hdf5 .pt .pth .pkl .pickle .csv .txt .dat .bin .json .xlsx".Split ' ')

    let private hasFolder (text: string) : bool = text.IndexOfAny [| '/'; '\\' |] >= 0

    let private isVariable (text: string) : bool =
        not (hasFolder text)
        && (not (text.Contains '.')
            || Regex.IsMatch(text, @"^\w+(\.\w+)+$")
               && not (List.contains (Files.extension text) fileEndings))

    let parse (text: string) : ArrayLocation =
        let colon = text.LastIndexOf ':'
        let after = text.Substring(colon + 1)

        // After a colon, a dot may also belong to a file's name: "C:G.mat", or "/data/run:1.mat".
        let isField () =
            colon > 1 && not (Path.IsPathRooted text && File.Exists text)

        if
            colon > 0
            && after <> ""
            && not (hasFolder after)
            && (not (after.Contains '.') || isField ())
        then
            {
                File = Some(text.Substring(0, colon))
                Variable = Some after
            }
        elif isVariable text then
            { File = None; Variable = Some text }
        else
            { File = Some text; Variable = None }

    /// The locations in a key's text: one, or those of a list.
    let items (text: string) : string list =
        ListText.tryItems text |> Option.defaultValue [ text ]

    /// A name with a dot that is a file's name is that file, whatever its ending.
    let private mapOne (change: string -> string) (text: string) : string =
        match parse text with
        | { Variable = Some name } when name.Contains '.' && File.Exists(change text) -> change text
        | location -> String.Join(":", List.choose id [ Option.map change location.File; location.Variable ])

    let mapFile (change: string -> string) (text: string) : string =
        match ListText.tryItems text with
        | Some texts -> ListText.ofValues (List.map (mapOne change >> Word) texts)
        | None -> mapOne change text
