/// What `mfris inspect` prints. From the first table on, all that is not a table is a TOML comment.
module internal MfRisFunctional.Inspection

open System.Collections.Concurrent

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

/// What tied readings disagree on.
let private differences (readings: Guess list) : string =
    let differs (fact: Guess -> 'T) =
        (List.distinctBy fact readings).Length > 1

    let source (link: ChannelLink) (guess: Guess) =
        guess.Links
        |> List.filter (fun found -> found.Link = link)
        |> List.map _.Candidate.Parts

    match ChannelLink.all |> List.filter (source >> differs) with
    | [] when differs _.Sizes -> "which axis counts what"
    | [] -> "the order of axes of equal length"
    | links -> "what they take for " + Text.listed "and" (List.map ChannelLink.symbol links)

let private mostOtherSizes = 3

/// The readings that only the guess's preferences speak against.
let private lessLikely (first: Guess) (ties: Guess list) : string list =
    let same, other =
        ChannelGuess.alsoFitting first
        |> List.except ties
        |> List.partition (fun guess -> guess.Sizes = first.Sizes)

    let sizes = other |> List.distinctBy _.Sizes |> List.truncate mostOtherSizes

    [
        if not sizes.IsEmpty then
            "Check the sizes, since the guess prefers M ≥ N ≥ K and common layouts. The same arrays also fit as"
            yield! [ for guess in sizes -> "    " + GuessText.sizes guess ]
        if not same.IsEmpty then
            "Check the indices, since the same arrays also fit with axes of equal length exchanged."
    ]

let private suggestion (variables: FileVariable list) (first: Guess) (ties: Guess list) : string list =
    let asFixedSurface = first.BaseToSurface.Draws < first.Draws && first.Users > 1L

    let isFarFetched =
        GuessCost.isFarFetched first && not (ChannelGuess.isPlainlyOwn first)

    [
        if not ties.IsEmpty then
            $"The shapes cannot decide: {ties.Length + 1} readings fit about equally well, and differ in {differences (first :: ties)}."
            "Choose the one whose formula matches the code that made the file. The first is no more than a guess."
            ""
        if isFarFetched then
            "No usual layout fits these arrays, so the reading below may fit by accident."
            Unreadable.cascaded
            Unreadable.severalAntennas
            ""
        $"This table reads {GuessText.sizes first}."
        "It assumes that in draw i, antenna n reaches user k through"
        ""
        "    " + GuessText.formula first
        ""
        "where u(m) is element m's coefficient."
        yield! lessLikely first ties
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
                    if first.Direct.IsNone && not isFarFetched && not (ChannelGuess.isPlainlyOwn first) then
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

    ChannelGuess.axesFor (named "G") (named "h") (named "f")
    |> List.filter (fun guess -> guess.Links |> List.forall (fun link -> link.Axes = ChannelLink.axes link.Link))

/// Reads each array when it is first asked for. One that cannot be read gives no evidence.
let private numberReader () : FileVariable -> NumericArray option =
    let known = ConcurrentDictionary<FileVariable, NumericArray option>()

    let read (found: FileVariable) () =
        ArrayFile.read found.Path (fun source ->
            ArrayFile.tryFindInside found.Variable.Name source
            |> Option.map (ArrayFile.numeric source))

    fun found -> known.GetOrAdd(found, fun found -> Input.attempt (read found) |> Result.defaultValue None)

let private mostExposed = 8

/// The best readings, once the arrays that their numbers expose as whole channels are set aside, and why those were.
let private bestByNumbers (variables: FileVariable list) : Guess list * string list =
    let numbers = numberReader ()

    let rec search (candidates: Candidate list) (reasons: string list) =
        let readings = ChannelGuess.best candidates

        let exposed =
            readings
            |> List.truncate mostTables
            |> List.tryPick (fun guess ->
                WholeChannels.tryExpose numbers candidates guess
                |> Option.map (fun reason -> guess.Direct.Value.Candidate, reason))

        match exposed with
        | Some(whole, reason) when reasons.Length < mostExposed ->
            search (List.except [ whole ] candidates) (reasons @ [ reason ])
        | _ -> readings, reasons

    search (Candidate.all numbers variables) []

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

    let readings, setAside =
        if ours = [ true ] then
            ownReading variables, []
        else
            bestByNumbers variables

    let advice =
        match readings with
        // Every mix of real and imaginary parts ties, and none is right.
        | first :: _ when
            Candidate.halves variables
            |> List.exists (fun part -> List.contains part first.Variables)
            ->
            "The links below are purely real, and look like halves of complex ones. The table reads only those halves."
            :: Unreadable.partsApart
            :: ""
            :: suggestion variables first []
        | first :: ties -> suggestion variables first ties
        | [] -> noReading variables

    Text.lines (
        List.concat listings
        @ List.collect (fun reason -> [ reason; "" ]) setAside
        @ advice
    )
