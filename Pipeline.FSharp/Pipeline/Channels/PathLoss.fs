/// Judges the strength of a file's links together, by the SNRs that they imply. All numbers here are in dB.
module internal MfRisFunctional.PathLoss

/// The mean power of an entry of each link. A link of zeros has −∞.
type private Levels = Map<ChannelLink, float>

let private g = ChannelLink.BaseToSurface
let private h = ChannelLink.Direct
let private f = ChannelLink.SurfaceToUsers

/// Real links lose at least 30 dB, while fading alone has a mean power between these two.
let private lossless = -13.0
let private aboveFading = 6.0

/// A real link as strong as this is a few metres long.
let private veryShort = -45.0

// No study means SNRs beyond these, at 1 W.
let private highestSnr = 80.0
let private lowestSnr = -30.0

/// Below this SNR at 1 W, channels are as likely to be 30 dB too weak as to be right.
let private modestSnr = 10.0

/// A noise above this power in dBW is no receiver's, and was chosen to suit channels without loss.
let private normalisedNoise = -60.0

let private milliwatts = 30.0

let private noiseDbw (given: Given) : float = Key.noiseDbm.Read given - 30.0

/// For one user who gets 1 W: directly, and through a passive surface whose elements add in phase.
let private snrs (set: ChannelSet) (given: Given) (levels: Levels) : float * float =
    let common = 10.0 * log10 (float set.Antennas) - noiseDbw given
    common + levels[h], common + levels[g] + levels[f] + 20.0 * log10 (float set.Elements)

let private whole (decibels: float) : string =
    Text.format "0" (round decibels + 0.0) + " dB"

let private snrText (direct: float, surface: float) : string =
    Text.listed
        "and"
        [
            if direct > -infinity then
                $"{whole direct} directly"
            if surface > -infinity then
                $"{whole surface} through the surface"
        ]

let private keys (links: ChannelLink list) : string =
    Text.listed "and" [ for link in links -> (ChannelLayout.keysOf link).GainDb.Name ]

let private symbols (links: ChannelLink list) : string =
    Text.listed "and" (List.map ChannelLink.symbol links)

let private present (levels: Levels) : ChannelLink list =
    ChannelLink.all |> List.filter (fun link -> levels[link] > -infinity)

let private facts (set: ChannelSet) (given: Given) (levels: Levels) : string =
    let powers =
        [
            for link in present levels ->
                $"""{Text.format "0.0" (round (10.0 * levels[link]) / 10.0 + 0.0)} dB in {ChannelLink.symbol link}"""
        ]

    $"""an entry's mean power is {Text.listed "and" powers}, so 1 W would give an SNR of {snrText (snrs set given levels)}."""

/// The links that have the power of fading alone. Beside a stronger link, such a power is an accident.
let private bareFading (levels: Levels) : ChannelLink list =
    if Seq.max levels.Values > aboveFading then
        []
    else
        ChannelLink.all |> List.filter (fun link -> levels[link] > lossless)

/// The links that a division by the noise's amplitude would have hit. A program divides all that a user receives, so h
/// is among them however weak it looks.
let private divided (levels: Levels) : ChannelLink list =
    let weaker, stronger = if levels[g] > levels[f] then f, g else g, f

    let ofSurface =
        if levels[weaker] > aboveFading then [ g; f ]
        elif levels[stronger] > veryShort then [ stronger ]
        else []

    present levels
    |> List.filter (fun link -> link = h || List.contains link ofSurface)

let private divisionAdvice (set: ChannelSet) (given: Given) (stored: Levels) : string =
    let links = divided stored
    let noise = noiseDbw given

    let under (gain: float) =
        stored
        |> Map.map (fun link level -> if List.contains link links then level + gain else level)
        |> snrs set given
        |> snrText

    $"""If {symbols links} {if links.Length = 1 then "was" else "were"} divided by the noise's amplitude, """
    + $"set {keys links} to {Text.significant 10 noise}, the noise in dBW, for {under noise}. "
    + $"If that noise was in milliwatts, the gain is {Text.significant 10 (noise + milliwatts)}, for "
    + $"{under (noise + milliwatts)}. Only the code that made the file can tell which."

let private fadingAdvice (links: ChannelLink list) : string =
    let lumped =
        if List.contains g links <> List.contains f links then
            " One of G and f may carry the loss of both, which only a passive surface tolerates."
        else
            ""

    $"""If {symbols links} {if links.Length = 1 then "holds" else "hold"} fading alone, """
    + $"give each link's loss as a negative gain, in {keys links}.{lumped}"

let private isTooStrong (set: ChannelSet) (given: Given) (levels: Levels) : bool =
    let strongest = Seq.max levels.Values
    let snr = snrs set given levels ||> max

    // An amplifying surface's own noise and power depend on G and f apart, so no noise at the users makes up for them.
    let suitsTheNoise =
        noiseDbw given > normalisedNoise
        && not (Scheme.amplifies (Key.scheme.Read given))

    (strongest > lossless && not suitsTheNoise)
    || (strongest > veryShort && snr > highestSnr)

let private lackOfLoss (set: ChannelSet) (given: Given) (stored: Levels) (levels: Levels) : string =
    let fading = bareFading stored |> List.filter (fun link -> levels[link] > lossless)

    String.concat
        " "
        [
            "The channels look as if they lacked path loss: " + facts set given levels
            if not fading.IsEmpty then
                fadingAdvice fading
            if bareFading stored <> present stored && not (divided stored).IsEmpty then
                divisionAdvice set given stored
            elif stored = levels then
                "Channels that were divided by the noise's amplitude need its power in dBW on h, and on one of G and f."
        ]

let notes (set: ChannelSet) (given: Given) : string list =
    let gains = Map(List.zip ChannelLink.all (ChannelLayout.gainsDb given))
    let levels = Map [ for link, power in set.MeanPowers -> link, 10.0 * log10 power ]
    let stored = levels |> Map.map (fun link level -> level - gains[link])
    let direct, surface = snrs set given levels

    let amplified =
        if Scheme.amplifies (Key.scheme.Read given) then
            max 0.0 (Key.maxGainDb.Read given)
        else
            0.0

    let wasTooStrong = isTooStrong set given stored
    let ofSurface = gains[g] + gains[f]

    [
        if isTooStrong set given levels then
            lackOfLoss set given stored levels
        elif
            wasTooStrong
            && direct > -infinity
            && gains[h] = 0.0
            && ofSurface <= noiseDbw given + milliwatts
        then
            $"The gains put path loss back on the path through the surface, but not on h: {facts set given levels} "
            + $"A division by the noise's amplitude applies to h too, however weak it looks: set {keys [ h ]} to "
            + $"{Text.significant 10 (min gains[g] gains[f])}."
        elif
            wasTooStrong
            && max direct surface < modestSnr
            && min gains[g] gains[f] = noiseDbw given
        then
            $"Under these gains, 1 W gives an SNR of only {snrText (direct, surface)}. If the channels were divided by "
            + $"a noise in milliwatts, the gain is {Text.significant 10 (noiseDbw given + milliwatts)}."
        elif max direct surface > -infinity && max direct (surface + amplified) < lowestSnr then
            $"The channels look too weak for the noise: {facts set given levels} "
            + "Check that a loss was not applied twice, or as a power where an amplitude was due."
    ]
