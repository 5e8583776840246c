/// Finds a scenario's channel files, and reads each set of them once for as long as they stay unchanged.
module internal MfRisFunctional.ChannelFiles

open System.IO

type private Request =
    {
        Symbol: string
        Path: string
        Wanted: string option
    }

let linkKeys: Key<string> list = [ Key.channelG; Key.channelH; Key.channelF ]

let private requests (given: Given) : Request list =
    let shared = Some(Key.channelFile.Read given) |> Option.filter ((<>) "")
    let links = linkKeys |> List.map (fun key -> key, Link.parse (key.Read given))

    let request (key: Key<string>, link: Link) () =
        match Option.orElse shared link.File with
        | Some path ->
            {
                Symbol = key.Leaf
                Path = path
                Wanted = link.Variable
            }
        | None -> Input.fail $"No file is named for {key.Leaf}. Set channels.file, or {key.Name} = \"file:variable\"."

    if
        shared.IsNone
        && links |> List.forall (fun (key, _) -> key.Read given = key.Leaf)
    then
        []
    else
        links |> List.map request |> Input.all

let paths (given: Given) : string list =
    requests given |> List.map _.Path |> List.distinct

let private choose (source: ArraySource) (request: Request) : Variable =
    let name = defaultArg request.Wanted request.Symbol

    match ArrayFile.tryFind name source, List.filter _.IsNumeric source.Variables with
    | Some variable, _ -> variable
    | None, [ only ] when request.Wanted.IsNone -> only
    | None, _ ->
        Input.fail (
            $"it has no variable {Text.excerpt name}; it holds {ArrayFile.holdings source}. "
            + $"Name the right one in [channels], as {request.Symbol} = \"variable\". `mfris inspect FILE` suggests the table."
        )

let private readFile (path: string, wanted: Request list) () : (Request * (string * NumericArray)) list =
    ArrayFile.read path (fun source ->
        let variables =
            wanted |> List.map (fun request () -> choose source request) |> Input.all

        variables
        |> List.map (fun variable () -> NumericArray.checkedAxes variable)
        |> Input.all
        |> ignore

        let labelled (request: Request) (variable: Variable) =
            let origin =
                Path.GetFileName path
                + (if variable.Name = request.Symbol then
                       ""
                   else
                       ":" + variable.Name)

            request, (request.Symbol + " in " + origin, ArrayFile.numeric source variable)

        List.map2 labelled wanted variables)

let private read (vectors: Vectors) (wanted: Request list) : ChannelSet =
    let arrays =
        wanted |> List.groupBy _.Path |> List.map readFile |> Input.all |> List.concat

    wanted
    |> List.map (fun request -> arrays |> List.find (fst >> (=) request) |> snd)
    |> ChannelSet.create vectors

let private stamp (request: Request) : int64 * int64 =
    let file = FileInfo request.Path

    if file.Exists then
        let target =
            if isNull file.LinkTarget then
                file
            else
                FileInfo(file.ResolveLinkTarget(true).FullName)

        (if target.Exists then target.Length else -1L), target.LastWriteTimeUtc.Ticks
    else
        -1L, 0L

let private setsKept = 8

let private recent =
    ResizeArray<(Vectors * Request list * (int64 * int64) list) * ChannelSet>()

/// None where the scenario draws its channels.
let load (given: Given) : ChannelSet option =
    match requests given with
    | [] -> None
    | wanted ->
        let vectors = Key.vectors.Read given
        let identity = vectors, wanted, List.map stamp wanted

        lock recent (fun () ->
            match recent |> Seq.tryFind (fst >> (=) identity) with
            | Some(_, set) -> Some set
            | None ->
                let set = read vectors wanted

                if recent.Count = setsKept then
                    recent.RemoveAt 0

                recent.Add((identity, set))
                Some set)
