/// Guesses which of a user's variables are G, h and f, from their shapes and names.
module internal MfRisFunctional.ChannelGuess

open System

type Candidate = { Path: string; Variable: Variable }

type Guess =
    {
        Links: Candidate list
        Vectors: Vectors
        Antennas: int64
        Elements: int64
        Users: int64
        Draws: int64
    }

/// Three nested loops over this many stay well under a second.
let private mostCandidates = 120

let private axis (index: int) (candidate: Candidate) : int64 =
    List.tryItem index candidate.Variable.Shape |> Option.defaultValue 1L

let private isComplex (candidate: Candidate) : bool =
    candidate.Variable.Class.StartsWith("complex", StringComparison.Ordinal)

let private couldBeLink (candidate: Candidate) : bool =
    let shape = candidate.Variable.Shape

    candidate.Variable.IsNumeric
    && shape.Length <= 3
    && List.forall ((<) 0L) shape
    && (isComplex candidate || List.exists ((<) 1L) shape)

let private fit (vectors: Vectors) (g: Candidate) (h: Candidate) (f: Candidate) : Guess option =
    let userAxis = if vectors = Vectors.Rows then 0 else 1

    if
        axis (1 - userAxis) h = axis 1 g
        && axis (1 - userAxis) f = axis 0 g
        && axis userAxis f = axis userAxis h
    then
        match [ g; h; f ] |> List.map (axis 2) |> List.except [ 1L ] with
        | []
        | [ _ ] as draws when g <> h && h <> f && f <> g ->
            Some
                {
                    Links = [ g; h; f ]
                    Vectors = vectors
                    Antennas = axis 1 g
                    Elements = axis 0 g
                    Users = axis userAxis h
                    Draws = List.max (1L :: draws)
                }
        | _ -> None
    else
        None

/// Shapes alone never decide: exchanging the roles of N, M and K fits too. Names, and what is usual, break the tie.
let private plausibility (guess: Guess) : int * int * int * bool =
    let count (facts: bool list) = List.length (List.filter id facts)

    let named =
        List.map2 (fun link name -> link.Variable.Name = name) guess.Links [ "G"; "h"; "f" ]

    let usual =
        [
            guess.Elements >= guess.Antennas
            guess.Elements >= guess.Users
            guess.Antennas >= guess.Users
        ]

    count named, count (List.map isComplex guess.Links), count usual, guess.Vectors = Vectors.Rows

let best (variables: Candidate list) : Guess option =
    let candidates =
        variables
        |> List.filter couldBeLink
        |> List.sortBy (fun candidate ->
            not (List.contains candidate.Variable.Name [ "G"; "h"; "f" ]), not (isComplex candidate))
        |> List.truncate mostCandidates

    let better (found: Guess option) (next: Guess) =
        match found with
        | Some guess when plausibility guess >= plausibility next -> found
        | _ -> Some next

    seq {
        for vectors in Vectors.all do
            for g in candidates do
                for h in candidates do
                    yield! List.choose (fit vectors g h) candidates
    }
    |> Seq.fold better None

/// The [channels] table that reads the guess.
let table (guess: Guess) : string list =
    let assign (name: string) (text: string) =
        name + " = " + Value.literal (Word text)

    let links = List.zip [ "G"; "h"; "f" ] guess.Links

    [
        "[channels]"
        match guess.Links |> List.map _.Path |> List.distinct with
        | [ path ] ->
            assign "file" path

            for name, link in links do
                if link.Variable.Name <> name then
                    assign name link.Variable.Name
        | _ ->
            for name, link in links do
                assign name (link.Path + ":" + link.Variable.Name)
        if guess.Vectors <> Vectors.Rows then
            assign "vectors" (Vectors.name guess.Vectors)
    ]
