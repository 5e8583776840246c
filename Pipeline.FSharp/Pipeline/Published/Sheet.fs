namespace MfRisFunctional

open System
open System.Text.RegularExpressions
open CsvHelper

/// A row of a CSV file, with the line on which it starts.
type internal SheetRow =
    {
        Line: int
        Fields: string array
        /// Whether it opens a quote that is never closed, and so has swallowed the rest of the file.
        IsUnclosed: bool
    }

/// A table as a spreadsheet saved it.
type internal Sheet =
    {
        Delimiter: char
        Header: SheetRow
        Rows: SheetRow list
    }

/// Reads CSV with any of the usual delimiters, below any titles, and past empty rows and # comments.
module internal Sheet =
    let private delimiters = [ ','; ';'; '\t'; '|' ]

    /// Spreadsheets keep a cell as text by an apostrophe before it, or as ="text".
    let private plain (field: string) : string =
        let visible = Regex.Replace(field, @"\p{Cf}", "").Trim()
        Regex.Replace(visible, "^'(?!.*')(.*)$|^=\"(.*)\"$", "$1$2").Trim()

    /// A row that starts with a spreadsheet's error, such as #N/A or #REF!, is no comment, and must not vanish.
    let private isComment (row: SheetRow) : bool =
        let startsWithError =
            Regex.IsMatch(row.Fields[0], @"^#(?![-0-9])[^\s\p{Ll}]+$")
            && Array.exists ((<>) "") row.Fields[1..]

        row.Fields[0].StartsWith '#' && not startsWithError

    let private rows (text: string) (delimiter: char) : SheetRow list =
        // A stray quote stays in its field, which then fails as a number or a name, on its line.
        let options =
            CsvReaderOptions(
                Separator = Nullable delimiter,
                HasHeader = false,
                TrimWhitespace = Nullable true,
                TrackLineNumbers = true
            )

        use reader = CsvReader.FromText(text, options)

        let current () =
            let raw = reader.Current.ToString()

            {
                Line = int reader.LineNumber
                Fields = Array.map plain (reader.Current.ToArray())
                IsUnclosed = raw.Contains '\n' && (String.filter ((=) '"') raw).Length % 2 = 1
            }

        [
            while reader.Read() do
                current ()
        ]
        |> List.filter (fun row -> Array.exists ((<>) "") row.Fields && not (isComment row))

    /// The header is the first of the rows that hold the most known names, under whichever delimiter. None if the text
    /// has no row.
    let tryParse (isKnown: string -> bool) (text: string) : Sheet option =
        // NumPy's savetxt writes the header as a comment.
        let uncommented = Regex.Replace(text, @"\A#[ \t]*(?=[^\n]*[,;\t|][^\n]*\n[^#])", "")

        [
            for delimiter in delimiters do
                let all = rows uncommented delimiter

                for header in List.truncate 100 all do
                    let known = header.Fields |> Array.distinct |> Array.filter isKnown
                    (known.Length, if known.Length = 0 then header.Fields.Length else 0), (delimiter, header, all)
        ]
        |> List.sortByDescending fst
        |> List.tryHead
        |> Option.map (fun (_, (delimiter, header, all)) ->
            {
                Delimiter = delimiter
                Header = header
                Rows = all |> List.filter (fun row -> row.Line > header.Line)
            })

    let field (column: int) (row: SheetRow) : string =
        defaultArg (Array.tryItem column row.Fields) ""
