/// What a variable's name says of it.
module internal MfRisFunctional.LinkNames

open System.Text.RegularExpressions

/// H_BI_ALL, Hbr and hDirect give bi, br and direct among their words.
let words (name: string) : string list =
    [
        for word in Regex.Matches(name, "[A-Z]{2,}(?=[a-z]{2})|[A-Z]?[a-z]+|[A-Z]+") do
            let lower = word.Value.ToLowerInvariant()
            lower

            if lower.Length > 1 && "hg".Contains lower[0] then
                lower.Substring 1
    ]

let private hasAny (known: string) : string list -> bool =
    let known = set (known.Split ' ')
    List.exists known.Contains

let private station = "bs|ap|tx|base|basestation|gnb|source|src|transmitter|alice"
let private surface = "ris|irs|lis|star|surface"
let private user = "ues?|users?|usr|ut|rx|dest|destination|receivers?|bob"

/// One end of a link, or two that are written together, as in bsris or bs2ris.
let private ends =
    let anyEnd = $"(?:(?<station>{station})|(?<surface>{surface})|(?<user>{user}))"
    Regex($"^{anyEnd}(?:(?:to)?{anyEnd})?$")

let private endsIn (words: string list) : bool * bool * bool =
    let matches = List.map ends.Match words

    let has (group: string) =
        matches |> List.exists _.Groups.[group].Success

    has "station", has "surface", has "user"

/// Initials that can mean only one link. An s may be the source or the surface, and a t the transmitter or a side.
let private initials: (ChannelLink * (string list -> bool)) list =
    [
        ChannelLink.BaseToSurface, hasAny "br bi ai ar rb ib"
        ChannelLink.Direct, hasAny "direct dir hd bu au sd ub"
        ChannelLink.SurfaceToUsers, hasAny "ru iu rd ur ui"
    ]

/// The link that a name spells out, by its two ends or their initials.
let says (words: string list) : ChannelLink option =
    match endsIn words, words with
    | (true, true, false), _ -> Some ChannelLink.BaseToSurface
    | (true, false, true), _ -> Some ChannelLink.Direct
    | (false, true, true), _ -> Some ChannelLink.SurfaceToUsers
    | (true, true, true), _ -> None
    | _, "h" :: "d" :: _ -> Some ChannelLink.Direct
    | _ ->
        initials
        |> List.filter (fun (_, test) -> test words)
        |> List.map fst
        |> List.tryExactlyOne

let private usualForBaseToSurface = hasAny "bs sr tr"
let private usualForDirect = hasAny "d su"
let private usualForSurfaceToUsers = hasAny "f r ris irs"

/// Whether public code often has one of these words in the link's name, though they do not spell it out.
let isUsual (link: ChannelLink) (words: string list) : bool =
    match link with
    | ChannelLink.BaseToSurface -> usualForBaseToSurface words
    | ChannelLink.Direct -> usualForDirect words
    | ChannelLink.SurfaceToUsers -> usualForSurfaceToUsers words

let private hasWholeWord =
    hasAny "total tot eff effective eq equiv equivalent overall combined composite whole sum end"

/// The channel from end to end, which has the direct link's shape.
let isWholeChannel (words: string list) : bool =
    endsIn words = (true, true, true) || (hasWholeWord words && (says words).IsNone)

/// A link's line of sight or its scattering.
let isComponent: string list -> bool = hasAny "los nlos"

/// A link's error, or the link of someone who is not a user.
let isBystander: string list -> bool =
    hasAny "eve eav eavesdropper target jammer err error"

let private hasDesignWord =
    hasAny "w beam beams beamformer precoder theta phi phase phases u"

/// Beams have the direct link's shape, and a surface's coefficients that of one user's f.
let isDesign (words: string list) : bool = hasDesignWord (List.truncate 1 words)
