/// Finds a scenario's channel files, and reads each set of them once for as long as they stay unchanged.
module internal MfRisFunctional.ChannelFiles

open System
open System.Collections.Concurrent
open System.IO

let private requests (layouts: LinkLayout list) : (ChannelLink * ArrayRequest) list =
    [
        for layout in layouts do
            for request in List.choose id layout.Parts -> layout.Link, request
    ]

let private pathsOf (layouts: LinkLayout list) : string list =
    requests layouts |> List.map (snd >> _.Path) |> List.distinct

let paths (given: Given) : string list = pathsOf (ChannelLayout.ofGiven given)

/// Whether this product wrote the file, so that its layout is not in doubt.
let isOurs (source: ArraySource) : bool =
    ArrayFile.tryText "format" source
    |> Option.exists (fun format -> format.StartsWith("mfris-", StringComparison.Ordinal))

/// The problems after the first are the same for every link of a file, and so are shown once.
let private missing (source: ArraySource) (link: ChannelLink) (request: ArrayRequest) (name: string) : string list =
    let alike =
        source.Variables
        |> List.filter Variable.isComplex
        |> List.groupBy _.Shape
        |> List.tryFind (fun (_, same) -> same.Length = 2)

    let orNone =
        if link = ChannelLink.Direct then
            ", or write h = \"none\" if there is no direct link"
        else
            ""

    [
        $"it has no variable {Text.excerpt name}; it holds {ArrayFile.holdingsNear name source}. "
        + $"Name the right one in [channels], as {ChannelLink.symbol link} = \"variable\"{orNone}. "
        + "`mfris inspect FILE` suggests the table."
        for _, pair in Option.toList alike do
            $"{pair[0].Name} and {pair[1].Name} have equal shapes, so the shapes cannot tell which link is which."
        yield!
            Unreadable.diagnose
                [
                    for variable in source.Variables ->
                        {
                            Path = request.Path
                            Variable = variable
                        }
                ]
    ]

let private choose (source: ArraySource) (link: ChannelLink, request: ArrayRequest) () : Variable =
    let name = defaultArg request.Wanted (ChannelLink.symbol link)

    let variable =
        match ArrayFile.tryFindInside name source, request.Wanted with
        | Some variable, _ -> variable
        | None, None ->
            ArrayFile.tryOnlyArray source
            |> Option.defaultWith (fun () -> Input.failAll (missing source link request name))
        | None, Some _ -> Input.failAll (missing source link request name)

    NumericArray.checkedAxes variable |> ignore
    variable

/// Every size is checked before any array is expanded.
let private readFile (path: string, wanted: (ChannelLink * ArrayRequest) list) () =
    ArrayFile.read path (fun source ->
        let variables = wanted |> List.map (choose source) |> Input.all

        isOurs source,
        FileHints.ofSource source,
        (wanted, variables)
        ||> List.map2 (fun request variable ->
            request, ({ Path = path; Variable = variable }, ArrayFile.numeric source variable)))

let private storedPart
    (wayOut: unit -> string option)
    (layout: LinkLayout)
    (source: FileVariable, array: NumericArray)
    : StoredPart =
    let symbol, name =
        ChannelLink.symbol layout.Link, Variable.plainName source.Variable

    let label =
        $"{symbol} in {Path.GetFileName source.Path}"
        + (if name = symbol then "" else ":" + name)

    let shape = NumericArray.shapeText array.Axes

    match AxisOrder.tryFit layout.Link layout.Axes (List.map int64 array.Axes) with
    | _ when array.Entries.Length = 0 ->
        Input.fail $"{label} is empty ({shape}). Without a direct link, write h = \"none\" in [channels]."
    | Some _ when layout.Axes.Contains AxisOrder.parts && Variable.isComplex source.Variable ->
        Input.fail $"{label} is complex, so no axis holds its real and imaginary parts. Leave C out of {symbol}_axes."
    | Some fit ->
        {
            Source = source
            Read = LinkDraws.ofStored label layout.Link layout.Conjugated fit array
        }
    | None ->
        let otherwise =
            if (Candidate.longAxes source).Length <= 3 then
                $"Give {symbol}_axes a letter for each axis, with 1 for one of length one, and C for one of length two "
                + "that holds real and imaginary parts."
            else
                $"A link has only two sizes and the draws. {Unreadable.severalAntennas} {Unreadable.cascaded} "
                + Unreadable.narrowband

        let advice = defaultArg (wayOut ()) otherwise
        Input.fail $"{label} is {shape}, which does not fit the axes {layout.Axes}. {advice}"

let private read (layouts: LinkLayout list) : ChannelSet =
    let ours, hints, found =
        requests layouts
        |> List.groupBy (snd >> _.Path)
        |> List.map readFile
        |> Input.all
        |> List.unzip3

    let arrays = dict (List.concat found)

    let slots (layout: LinkLayout) =
        layout.Parts
        |> List.map (Option.map (fun request -> arrays[(layout.Link, request)]))

    let wayOut () =
        StoredLink.wayOut
            [
                for layout in layouts -> layout, slots layout |> List.choose (Option.map fst)
            ]

    let stored (layout: LinkLayout) () =
        {
            Layout = layout
            Slots = slots layout |> List.map (Option.map (storedPart wayOut layout))
        }

    let links = layouts |> List.map stored |> Input.all
    let g, h, f = links[0], links[1], links[2]

    StoredLink.join g h f (fun () ->
        if List.forall id ours then
            []
        else
            ChannelDoubts.ofLinks hints g h f)

let private setsKept = 8

/// Each entry gives the stored links under any gains.
let private recent =
    ResizeArray<(LinkLayout list * FileStamp list) * (float list -> ChannelSet)>()

let private underGains (stored: ChannelSet) : float list -> ChannelSet =
    let sets = ConcurrentDictionary<float list, ChannelSet>()
    fun gainsDb -> sets.GetOrAdd(gainsDb, stored.WithGains gainsDb)

/// None where the scenario draws its channels.
let load (given: Given) : ChannelSet option =
    match ChannelLayout.ofGiven given with
    | [] -> None
    | layouts ->
        let identity = layouts, List.map FileStamp.ofPath (pathsOf layouts)

        let withGains =
            lock recent (fun () ->
                match recent |> Seq.tryFind (fst >> (=) identity) with
                | Some(_, withGains) -> withGains
                | None ->
                    let withGains = underGains (read layouts)
                    recent.RemoveAll(fun ((earlier, _), _) -> earlier = layouts) |> ignore

                    if recent.Count = setsKept then
                        recent.RemoveAt 0

                    recent.Add((identity, withGains))
                    withGains)

        Some(withGains (ChannelLayout.gainsDb given))
