namespace MfRisFunctional

/// What the paper leaves open. The list was fixed before any result was seen.
[<RequireQualifiedAccess>]
type internal OpenChoice =
    | GainLimit
    | Reading
    | Arrays
    | Placement
    | Method

/// One way to settle an open choice.
[<NoEquality; NoComparison>]
type internal Alternative =
    {
        Choice: OpenChoice
        /// Short enough for an axis.
        Label: string
        /// What follows "with" in a sentence.
        Phrase: string
        /// Its place on an axis: the gain limit in dB, and otherwise its number in the list.
        Position: float
        /// Whether the study's scenario settles the choice this way.
        IsDefault: bool
        Settle: Scenario -> Scenario
    }

[<RequireQualifiedAccess>]
module internal OpenChoice =
    let all: OpenChoice list =
        [
            OpenChoice.GainLimit
            OpenChoice.Reading
            OpenChoice.Arrays
            OpenChoice.Placement
            OpenChoice.Method
        ]

    let name (choice: OpenChoice) : string =
        match choice with
        | OpenChoice.GainLimit -> "the gain limit"
        | OpenChoice.Reading -> "the reading"
        | OpenChoice.Arrays -> "the arrays"
        | OpenChoice.Placement -> "the users' placement"
        | OpenChoice.Method -> "the method"

    let meaning (choice: OpenChoice) : string =
        match choice with
        | OpenChoice.GainLimit -> "the most that an element may amplify"
        | OpenChoice.Reading -> "which of four meanings the paper's error levels have"
        | OpenChoice.Arrays -> "how antennas and elements are laid out"
        | OpenChoice.Placement -> "within a circle or on it"
        | OpenChoice.Method -> "our optimiser or the paper's"

    let reason (choice: OpenChoice) : string =
        match choice with
        | OpenChoice.GainLimit ->
            "The paper bounds each element's gain, but gives no value. The list runs from a weak amplifier to a very "
            + "strong one."
        | OpenChoice.Reading ->
            "The paper prints its error levels as squares (printed), while the work that it cites uses such numbers "
            + "unsquared (cited). Its formulas scale each entry's variance by the whole link's squared norm; the other "
            + "common convention takes the mean entry's (nmse)."
        | OpenChoice.Arrays ->
            "The paper's channels have a line-of-sight part, which depends on arrays that it does not describe. Lines "
            + "and planes at half a wavelength are the usual ones. Each lies in the x-z plane, which parts the "
            + "surface's two sides."
        | OpenChoice.Placement -> "The paper puts its users \"on circles\", which can mean the disc or its edge."
        | OpenChoice.Method ->
            "A gain may come from the optimiser rather than from the system. The joint method is ours. The paper names "
            + "no start for its own, and a random one owes nothing to our optimiser. Where efficiency or feasibility "
            + "is measured, its alternation has the aids that we added to it."

    let keys (choice: OpenChoice) : Key list =
        match choice with
        | OpenChoice.GainLimit -> [ Key.maxGainDb ]
        | OpenChoice.Reading -> [ Key.reading ]
        | OpenChoice.Arrays -> [ Key.baseStationArray; Key.surfaceArray ]
        | OpenChoice.Placement -> [ Key.userPlacement ]
        | OpenChoice.Method -> [ Key.method; Key.start ]

    /// The keys that follow the reading unless they are given.
    let setByReading: Key list = [ Key.scaling; Key.deltaH; Key.deltaF; Key.deltaG ]

    /// The paper's method, owing nothing to ours.
    let papersMethod: Scenario -> Scenario =
        Scenario.set Key.method Method.Paper >> Scenario.set Key.start Start.Random

    let private gainLimit (decibels: float) =
        $"{Text.number decibels} dB", $"a gain limit of {Text.number decibels} dB", Scenario.set Key.maxGainDb decibels

    let private arrays (station: ArrayAxes) (surface: ArrayAxes) =
        Scenario.set Key.baseStationArray station
        >> Scenario.set Key.surfaceArray surface

    let private listed (choice: OpenChoice) : (string * string * (Scenario -> Scenario)) list =
        match choice with
        | OpenChoice.GainLimit -> List.map gainLimit [ 10.0..10.0..50.0 ]
        | OpenChoice.Reading ->
            [
                for reading in [ Reading.CitedNmse; Reading.Cited; Reading.PrintedNmse; Reading.Printed ] ->
                    Reading.name reading, $"the {reading} reading", Scenario.set Key.reading reading
            ]
        | OpenChoice.Arrays ->
            [
                "horizontal lines", "horizontal lines as arrays", arrays ArrayAxes.X ArrayAxes.X
                "vertical lines", "vertical lines as arrays", arrays ArrayAxes.Z ArrayAxes.Z
                "planar surface", "a planar surface", arrays ArrayAxes.X ArrayAxes.XZ
                "both planar", "planar arrays at both ends", arrays ArrayAxes.XZ ArrayAxes.XZ
            ]
        | OpenChoice.Placement ->
            [
                "in a disc", "users in a disc", Scenario.set Key.userPlacement Placement.Disc
                "on a circle", "users on a circle", Scenario.set Key.userPlacement Placement.Circle
            ]
        | OpenChoice.Method ->
            [
                "joint", "the joint method", Scenario.set Key.method Method.Joint >> Scenario.unset Key.start
                "paper's", "the paper's method", papersMethod
            ]

    /// Whether the scenario leaves the choice anything to decide.
    let private isOpen (point: Scenario) (choice: OpenChoice) =
        let given (key: Key) = Scenario.isGiven key point

        match choice with
        | OpenChoice.GainLimit
        | OpenChoice.Method -> true
        | OpenChoice.Reading -> not (List.forall given setByReading)
        | OpenChoice.Arrays -> (Scenario.availableDraws point).IsNone
        | OpenChoice.Placement -> (Scenario.availableDraws point).IsNone && not (PaperRanges.hasPlacedUsers point)

    /// The listed alternatives that the scenario allows, and its own if that is not among them.
    let alternatives (point: Scenario) (choice: OpenChoice) : Alternative list =
        let values (scenario: Scenario) =
            [ for key in keys choice -> Scenario.getText key.Name scenario ]

        let create (index: int) (label: string, phrase: string, settle: Scenario -> Scenario) =
            let isDefault = values (settle point) = values point

            {
                Choice = choice
                Label = label
                Phrase = phrase
                Position =
                    if choice = OpenChoice.GainLimit then
                        Scenario.get Key.maxGainDb (settle point)
                    else
                        float index
                IsDefault = isDefault
                Settle = if isDefault then id else settle
            }

        let own =
            if choice = OpenChoice.GainLimit then
                gainLimit (Scenario.get Key.maxGainDb point)
            else
                "as given", $"{name choice} as given", id

        let allowed (alternative: Alternative) =
            alternative.IsDefault
            || isOpen point choice
               && (PaperRanges.obstacles (alternative.Settle point)).IsEmpty

        listed choice @ [ own ]
        |> List.mapi create
        |> List.distinctBy (fun alternative -> values (alternative.Settle point))
        |> List.filter allowed
        |> List.sortBy _.Position
