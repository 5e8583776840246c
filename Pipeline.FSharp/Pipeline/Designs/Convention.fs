namespace MfRisFunctional

open System.Numerics
open MfRisFunctional.Beamforming

/// Another way to read the links and a design, with the rates that it gives on the estimates.
type internal Convention =
    {
        /// Among G, h, f, u and W.
        Conjugated: string list
        /// Among those that are square.
        Transposed: string list
        Rates: float list
        /// The rates with everything read as it is.
        PlainRates: float list
    }

/// Shapes cannot show a conjugate, but a design can: it does well only under the convention that it was made for.
module internal Convention =
    /// The gain in SINR that counts as far better. Random beams for several users seldom gain as much by luck.
    let private farBetterSinr = 3.0

    /// Readings this near the best sum of rates tie with it, as they do when one link hardly matters.
    let private tie = 0.99

    let private links = [ "G"; "h"; "f" ]

    let private subsets (items: string list) : string list list =
        List.foldBack (fun item rest -> rest @ List.map (fun subset -> item :: subset) rest) items [ [] ]

    let private matrices (problem: Problem) (design: Design) : (string * ComplexMatrix) list =
        let channels = problem.Channels

        [
            "G", channels.BaseToSurface
            "h", channels.Direct
            "f", channels.SurfaceToUsers
            "W", design.Beams
        ]

    let private rates (problem: Problem) (design: Design) (conjugated: string list, transposed: string list) =
        let entry (name: string) =
            if List.contains name conjugated then
                Complex.Conjugate
            else
                id

        let read (name: string, stored: ComplexMatrix) =
            let adjust, swapped = entry name, List.contains name transposed

            name,
            ComplexMatrix.Create(
                stored.Rows,
                stored.Columns,
                fun row column -> adjust (if swapped then stored[column, row] else stored[row, column])
            )

        let array = dict (List.map read (matrices problem design))

        let channels =
            Channels(array["G"], array["h"], array["f"], problem.Channels.ReflectUsers)

        let reread =
            Design(array["W"], Seq.map (entry "u") design.Reflect, Seq.map (entry "u") design.Refract)

        List.ofSeq (Scoring.Evaluate(problem.With(channels = channels), reread, Guarantee.Perfect).Rates)

    /// Conjugating all five arrays changes no rate. Of each such pair of readings this is the one that leaves the
    /// design alone, else the one that leaves the links alone, else the shorter.
    let private conjugations: string list list =
        let all = links @ [ "u"; "W" ]

        let awkwardness (subset: string list) =
            let ofLinks = subset |> List.filter (fun name -> List.contains name links)
            ofLinks <> subset, not ofLinks.IsEmpty, subset.Length

        [
            for subset in subsets all.Tail -> List.minBy awkwardness [ subset; List.except subset all ]
        ]

    /// The SINR that would give every user the mean rate.
    let private typicalSinr (rates: float list) : float = 2.0 ** List.average rates - 1.0

    /// The simplest of the best readings, if the design scores far better under it.
    let farBetter (problem: Problem) (design: Design) : Convention option =
        let square =
            [
                for name, matrix in matrices problem design do
                    if matrix.Rows = matrix.Columns && matrix.Rows > 1 then
                        name
            ]

        let plain = rates problem design ([], [])

        let readings =
            [
                for conjugated, transposed in List.allPairs conjugations (subsets square) ->
                    {
                        Conjugated = conjugated
                        Transposed = transposed
                        Rates = rates problem design (conjugated, transposed)
                        PlainRates = plain
                    }
            ]

        let best = readings |> List.map (_.Rates >> List.sum) |> List.max

        readings
        |> List.filter (fun reading -> List.sum reading.Rates >= tie * best)
        |> List.sortBy (fun reading -> reading.Transposed.Length, reading.Conjugated.Length)
        |> List.tryHead
        |> Option.filter (fun reading -> typicalSinr reading.Rates > farBetterSinr * typicalSinr plain)

    let note (scenario: Scenario) (convention: Convention) : string =
        let changes =
            [
                for arrays, change in [ convention.Conjugated, "conjugated"; convention.Transposed, "transposed" ] do
                    if not arrays.IsEmpty then
                        Text.listed "and" arrays + " " + change
            ]

        let total (rates: float list) = Text.significant 4 (List.sum rates)

        let linksOfFile (arrays: string list) =
            arrays
            |> List.filter (fun name -> List.contains name links && (Scenario.availableDraws scenario).IsSome)

        String.concat
            " "
            [
                $"""The design scores far better with {String.concat ", and " changes}:"""
                $"its rates on the estimates then add up to {total convention.Rates} bit/s/Hz,"
                $"against {total convention.PlainRates}. It may have been made under that convention."
                "Here user k receives through (h(k,:) + (f(k,:) .* u.') * G) * W, with nothing conjugated."
                match linksOfFile convention.Conjugated with
                | [] -> ()
                | flipped ->
                    let keys = ChannelLayout.keysWithConjugated flipped scenario.Given
                    $"""To conjugate {Text.listed "and" flipped}, write in [channels]: {String.concat "; " keys}."""
                for link in linksOfFile convention.Transposed do
                    $"To transpose {link}, swap its two sizes' letters in channels.{link}_axes."
            ]
