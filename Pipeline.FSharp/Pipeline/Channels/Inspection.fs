/// What `mfris inspect` prints. From the first table on, all that is not a table is a TOML comment.
module internal MfRisFunctional.Inspection

open MfRisFunctional.ChannelGuess

/// Three arrays of one cubic shape fit in hundreds of ways, and a longer list would help nobody.
let private mostTables = 12

let private mostLeftOut = 20

let private listing (path: string) (source: ArraySource) (variables: Variable list) : string list =
    let rows =
        [
            for variable in variables -> [ variable.Name; NumericArray.shapeText variable.Shape; variable.Class ]
        ]

    $"""{path}: {source.Format}, {Text.plural source.Variables.Length "variable"}"""
    :: List.map ((+) "  ") (Text.columns rows)

/// What reading the guessed links would report: a bad entry, a doubt, or a lack of path loss.
let private findings (guess: Guess) : string list =
    let read () =
        let given = (Scenario.parse (String.concat "\n" (GuessText.table guess))).Given

        ChannelFiles.load given
        |> Option.toList
        |> List.collect (fun set -> ChannelDoubts.notes set given)

    match Input.attempt read with
    | Ok notes -> notes
    | Error problems -> problems

let private leftOut (variables: FileVariable list) (guess: Guess) : string list =
    let unused =
        variables
        |> List.filter (fun found -> found.Variable.IsNumeric && not (Candidate.longAxes found).IsEmpty)
        |> List.except guess.Variables
        |> List.sortBy (fun found -> not (Variable.isComplex found.Variable))

    let names =
        [
            for found in List.truncate mostLeftOut unused do
                ArrayFile.describe found.Variable
            if unused.Length > mostLeftOut then
                $"{unused.Length - mostLeftOut} more"
        ]

    [
        if not unused.IsEmpty then
            "Left out: " + Text.listed "and" names + "."
    ]

let private comments (texts: string list) : string list =
    [
        for text in texts do
            yield! [ ""; "# " + text ]
    ]

let private alternative (guess: Guess) : string list =
    [
        ""
        $"# Or {GuessText.sizes guess}:"
        $"#   {GuessText.formula guess}"
        yield! GuessText.table guess
    ]

let private suggestion (variables: FileVariable list) (first: Guess) (ties: Guess list) : string list =
    let asFixedSurface = first.BaseToSurface.Draws < first.Draws && first.Users > 1L

    [
        if isFarFetched first then
            "No usual layout fits these arrays, so the reading below may fit by accident."
            Unreadable.cascaded
            Unreadable.severalAntennas
            ""
        if not ties.IsEmpty then
            $"The shapes cannot decide: {ties.Length + 1} readings fit about equally well."
            ""
        $"This table reads {GuessText.sizes first}."
        "It assumes that in draw i, antenna n reaches user k through"
        ""
        "    " + GuessText.formula first
        ""
        "where u(m) is element m's coefficient. Check the sizes, since the guess prefers M ≥ N ≥ K."
        "No shape can show a conjugate, so compare the formula with the code that made the file."
        "channels.conjugate lists the links to conjugate."
        ""
        yield! GuessText.table first
        yield!
            comments
                [
                    yield! findings first
                    if asFixedSurface then
                        "G has no draws, so the other links' draws may be users, and their users one user's antennas. "
                        + Unreadable.severalAntennas
                    if first.Direct.IsNone && not (isFarFetched first) then
                        "If these two are a cascaded channel and the direct link, the table is wrong. "
                        + Unreadable.cascaded
                    yield! leftOut variables first
                    yield! Unreadable.diagnose (List.except first.Variables variables)
                ]
        yield! ties |> List.truncate (mostTables - 1) |> List.collect alternative
        if ties.Length >= mostTables then
            yield! comments [ $"{ties.Length + 1 - mostTables} more readings fit about equally well." ]
    ]

let private noReading (variables: FileVariable list) : string list =
    [
        "No variables fit together as G (M×N), f (K×M) and, if there is a direct link, h (K×N), in any order of axes."
        match Unreadable.diagnose variables with
        | [] -> yield! [ Unreadable.cascaded; Unreadable.severalAntennas ]
        | causes -> yield! causes
        "If the links are in several files, inspect them together. The table then has this form:"
        ""
        "[channels]"
        for link in ChannelLink.all do
            ChannelLink.symbol link + " = \"file:variable\""
    ]

/// A file that this product wrote has its links under their own names, in the model's order.
let private ownReading (variables: FileVariable list) : Guess list =
    let named (name: string) =
        variables |> List.filter (fun found -> found.Variable.Name = name)

    axesFor (named "G") (named "h") (named "f")
    |> List.filter (fun guess -> guess.Links |> List.forall (fun link -> link.Axes = ChannelLink.axes link.Link))

let report (paths: string list) : string =
    let look (path: string) () =
        ArrayFile.read path (fun source ->
            let variables = ArrayFile.everything source

            listing path source variables @ [ "" ],
            [ for variable in variables -> { Path = path; Variable = variable } ],
            ChannelFiles.isOurs source)

    let listings, found, ours =
        paths |> List.distinct |> List.map look |> Input.all |> List.unzip3

    let variables = List.concat found

    let advice =
        match
            (if ours = [ true ] then
                 ownReading variables
             else
                 best variables)
        with
        // Every mix of real and imaginary parts ties, and none is right.
        | first :: _ when
            Unreadable.realAndImaginary variables
            |> List.exists (fun part -> List.contains part first.Variables)
            ->
            "The links below are purely real, and look like halves of complex ones. The table reads only those halves."
            :: Unreadable.partsApart
            :: ""
            :: suggestion variables first []
        | first :: ties -> suggestion variables first ties
        | [] -> noReading variables

    Text.lines (List.concat listings @ advice)
