/// Text for a POSIX shell, in which a user's words stay words.
module internal MfRisFunctional.Shell

open System

let quote (word: string) : string =
    let isPlain (letter: char) =
        Char.IsAsciiLetterOrDigit letter || "-_./=:,+@%".Contains letter

    if word <> "" && String.forall isPlain word then
        word
    else
        "'" + word.Replace("'", "'\\''") + "'"

let command (words: string list) : string =
    words |> List.map quote |> String.concat " "
