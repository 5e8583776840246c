namespace MfRisFunctional

open System

/// Where one link's channels are. A scenario writes it as "variable", "file" or "file:variable".
type internal Link =
    {
        File: string option
        Variable: string option
    }

module internal Link =
    // A variable's name has no dot or slash, so a drive letter's colon is never taken for the separator.
    let private isPath (text: string) : bool =
        text.IndexOfAny [| '.'; '/'; '\\' |] >= 0

    let parse (text: string) : Link =
        let colon = text.LastIndexOf ':'

        if colon > 0 && colon < text.Length - 1 && not (isPath (text.Substring colon)) then
            {
                File = Some(text.Substring(0, colon))
                Variable = Some(text.Substring(colon + 1))
            }
        elif isPath text then
            { File = Some text; Variable = None }
        else
            { File = None; Variable = Some text }

    let mapFile (change: string -> string) (text: string) : string =
        let link = parse text
        String.Join(":", List.choose id [ Option.map change link.File; link.Variable ])
