/// Whoever follows `inspect` and its notes gets the true channels, or is told of a doubt.
module MfRisFunctional.Tests.FollowingAdviceTests

open System
open System.Numerics
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SavedLinks

type private Scaling =
    | Physical
    /// h and this one of G and f are divided by the amplitude of a noise of so many dB.
    | Divided of link: char * noiseDb: float
    | FadingAlone

type private Sample =
    {
        Truth: Link * Link * Link
        Arrays: (string * Stored) list
        Scaling: Scaling
        /// Whether the names say their links, all three have draws, and no two sizes are equal.
        IsClear: bool
    }

let private tellingNames =
    [
        [ "bs_ris"; "bs_ue"; "ris_ue" ]
        [ "H_AI"; "H_AU"; "H_IU" ]
        [ "hTx2Irs"; "hDirect"; "hIrs2Rx" ]
        [ "Hbr"; "Hd"; "Hru" ]
    ]

let private otherNames =
    [
        [ "G"; "h"; "f" ]
        [ "G"; "Hd"; "Hr" ]
        [ "A"; "B"; "C" ]
        [ "Z"; "X"; "Y" ]
        [ "F"; "g"; "h" ]
        [ "H"; "D"; "G" ]
    ]

let private sample (random: Random) : Sample =
    let pick (choices: 'T list) = choices[random.Next choices.Length]
    let oneIn (count: int) = random.Next count = 0
    let antennas = random.Next(1, 7)
    let elements = random.Next(2, 13)
    let users = random.Next(1, 9)
    let draws = pick [ 1; 3; 5; 7; 9 ]

    let lossesDb =
        [
            for lowest, highest in [ -75, -50; -140, -70; -75, -50 ] -> float (random.Next(lowest, highest))
        ]

    let direct = pick [ "drawn"; "drawn"; "drawn"; "zeros"; "absent" ]
    let g = rayleigh random lossesDb[0] (elements, antennas, draws)

    let h =
        rayleigh random (if direct = "drawn" then lossesDb[1] else -infinity) (users, antennas, draws)

    let f = rayleigh random lossesDb[2] (users, elements, draws)

    let scaling =
        pick
            [
                Physical
                Physical
                Physical
                Divided('f', -110.0)
                Divided('G', -110.0)
                Divided('f', -80.0)
                FadingAlone
            ]

    let asStored (symbol: char) (link: Link) =
        match scaling with
        | Physical -> link
        | Divided(other, noiseDb) ->
            if symbol = 'h' || symbol = other then
                scaled -noiseDb link
            else
                link
        | FadingAlone -> scaled -lossesDb["Ghf".IndexOf symbol] link

    let arrange =
        let withDraws =
            if draws = 1 then
                id
            else
                pick [ (fun order -> order + "D"); (+) "D" ]

        withDraws >> pick [ id; id; id; (fun order -> order + "C"); (+) "C" ]

    let ofUsers = arrange (pick [ "RS"; "RS"; "SR"; "R1S" ])
    let ofSurface = arrange (pick [ "RS"; "RS"; "SR" ])
    let isTelling = oneIn 2
    let names = pick (if isTelling then tellingNames else otherNames)

    let surface =
        Array.init elements (fun _ -> Complex.FromPolarCoordinates(1.0, 7.0 * random.NextDouble()))

    let hasWhole = direct <> "absent" && oneIn 4

    {
        Truth = g, h, f
        Arrays =
            [
                if hasWhole then
                    pick [ "H_eff"; "Q" ], stored ofUsers (asStored 'h' (wholeChannel (g, h, f) surface))
                names[0], stored ofSurface (asStored 'G' g)
                if direct <> "absent" then
                    names[1], stored ofUsers (asStored 'h' h)
                names[2], stored ofUsers (asStored 'f' f)
            ]
        Scaling = scaling
        IsClear =
            isTelling
            && direct <> "absent"
            && draws > 1
            && (List.distinct [ antennas; elements; users; draws; 2 ]).Length = 5
    }

let private statesDoubt (report: string) : bool =
    [
        "cannot decide"
        "Check the sizes"
        "Check the indices"
        "Check that the weaker"
        "by accident"
    ]
    |> List.exists report.Contains

/// Whether following gives the truth, and whether a doubt stands.
let private follow (folder: string) (seed: int) : bool * bool =
    let sample = sample (Random seed)
    let report = ChannelFile.inspect [ save folder sample.Arrays ]
    let context = $"seed {seed}, {sample.Scaling}:\n{report}"
    Expect.isNonEmpty (tablesIn report) context
    let first = firstReading report

    // The numbers cannot show the noise's unit. The note says so and gives both gains, of which the user knows the right one.
    let extraDb =
        match sample.Scaling with
        | Divided(_, noiseDb) when report.Contains "If that noise was in milliwatts, the gain is -80" -> noiseDb + 110.0
        | _ -> 0.0

    let followed = followGains extraDb first
    let isTrue = reads sample.Truth followed
    let isDoubted = statesDoubt report || not (doubts followed).IsEmpty
    Expect.isTrue (isTrue || isDoubted) ("silently wrong at " + context)

    if sample.IsClear && sample.Scaling = Physical then
        Expect.isTrue (isTrue && not isDoubted) ("a clear file is doubted or misread at " + context)

    isTrue, isDoubted

[<Tests>]
let tests =
    test "following inspect and its notes gives the true channels, or leaves a doubt standing" {
        withFolder (fun folder ->
            let outcomes = List.init 250 (follow folder)
            let count (test: bool * bool -> bool) = (List.filter test outcomes).Length

            // Doubting everything would pass the law, and help nobody.
            Expect.isGreaterThan (count fst) 145 "read truly"
            Expect.isGreaterThan (count ((=) (true, false))) 35 "read truly, with no doubt")
    }
