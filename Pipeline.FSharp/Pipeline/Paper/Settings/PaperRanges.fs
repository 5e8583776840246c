namespace MfRisFunctional

/// The values along the paper's figures. A list is empty where the scenario does not let its key vary.
type internal PaperRanges =
    {
        Powers: float list
        Elements: int list
        /// The few of those sizes at which the claims on M are tested in every setting.
        ClaimElements: int list
        Positions: float list
        FeasibilityElements: int list
        FeasibilityAntennas: int list
        /// δ_h and δ_f alike, in the feasibility figure.
        ErrorLevels: float list
        /// Users on the reflection and the refraction side.
        Users: (int * int) list
    }

[<RequireQualifiedAccess>]
module internal PaperRanges =
    /// In dBm: efficiency must rise from the first to the second, and stay level up to the third.
    let saturationPowers: float * float * float = 20.0, 40.0, 45.0

    /// In metres: the position that the paper names, and a nearer one on the other side.
    let claimPositions: float list = [ -9.0; 6.0 ]

    /// Why a point cannot be run, such as a method that lacks the scenario's hardware.
    let obstacles (point: Scenario) : string list =
        Input.problemsOf (fun () -> Methods.check point (Scenario.problem 0 point))

    let setUnlessGiven (key: Key<'T>) (value: 'T) (point: Scenario) : Scenario =
        if Scenario.isGiven key point then
            point
        else
            Scenario.set key value point

    /// The keys that, where given, take the place of the three δ.
    let errorOverrides: Key list =
        [
            Key.deltaHPerUser
            Key.deltaFPerUser
            Key.deltaCascade
            Key.varianceH
            Key.varianceF
            Key.varianceG
            Key.varianceCascade
        ]

    /// Lets the three δ decide the errors, so that a figure can vary them.
    let withPlainErrors (point: Scenario) : Scenario =
        List.foldBack Scenario.unset errorOverrides point

    let hasPlacedUsers (point: Scenario) : bool =
        [ Key.reflectPositions; Key.refractPositions ]
        |> List.exists (fun key -> not (Scenario.get key point).IsEmpty)

    /// For each gain limit in dB, the δ at which about half the draws have a design, at the paper's size under `nmse`.
    let private halfFeasible =
        [ 10.0, 0.31; 20.0, 0.37; 30.0, 0.45; 40.0, 0.66; 50.0, 0.8 ]

    /// The paper's method promises a safe bound, so it runs out of designs at about this share of the error level.
    let private paperMethodShare = 0.65

    /// From where nearly all draws have a design to where nearly none has. Elsewhere no claim could show either way.
    let private errorLevels (scenario: Scenario) =
        let levels =
            match Scenario.get Key.scaling scenario with
            | Scaling.Nmse ->
                let distance (decibels: float, _) =
                    abs (decibels - Scenario.get Key.maxGainDb scenario)

                [
                    for share in [ 0.78; 1.0; 1.22 ] -> share * snd (List.minBy distance halfFeasible)
                ]
            // The surface's own error outweighs what it adds there, so its gain limit has no bearing.
            | Scaling.Total -> [ 0.09; 0.12; 0.15 ]

        let share =
            if Scenario.get Key.method scenario = Method.Paper then
                paperMethodShare
            else
                1.0

        [ for level in levels -> System.Math.Round(share * level, 2) ]

    let private users (scenario: Scenario) =
        let reflect, refract =
            Scenario.get Key.reflectUsers scenario, Scenario.get Key.refractUsers scenario

        let shifted (by: int) =
            (if reflect = 0 then 0 else max 1 (reflect + by)), (if refract = 0 then 0 else max 1 (refract + by))

        let perUser =
            Resolution.perUserKeys
            |> List.exists (fun key -> (Scenario.get key scenario).Length > 1)

        if perUser || hasPlacedUsers scenario || (Scenario.availableDraws scenario).IsSome then
            [ reflect, refract ]
        elif shifted -1 = shifted 0 then
            [ shifted 0; shifted 1 ]
        else
            [ shifted -1; shifted 0 ]

    /// Sizes are multiples of the scenario's own, so that a small scenario makes a small study.
    let create (full: bool) (scenario: Scenario) : PaperRanges =
        let choose (coarse: float list) (fine: float list) = if full then fine else coarse

        let ifDrawn (values: 'T list) =
            if (Scenario.availableDraws scenario).IsSome then
                []
            else
                values

        let multiples (key: Key<int>) (factors: float list) =
            ifDrawn (
                List.distinct
                    [
                        for factor in factors -> max 1 (int (round (factor * float (Scenario.get key scenario))))
                    ]
            )

        // A peak needs three sizes, which the multiples of a single element do not give.
        let claimElements =
            match multiples Key.elements (choose [ 0.25; 1.0; 2.0 ] [ 0.25; 1.0; 2.0; 4.0 ]) with
            | [ _; _ ] -> [ 1; 2; 4 ]
            | sizes -> sizes

        {
            Powers = [ 10.0..5.0..45.0 ]
            Elements = multiples Key.elements (choose [ 0.25; 1.0; 1.5; 2.0 ] [ 0.25; 0.5; 1.0; 1.5; 2.0; 4.0 ])
            ClaimElements = claimElements
            Positions = ifDrawn (choose [ -9.0; -6.0; 0.0; 6.0; 9.0 ] [ -9.0 .. 3.0..9.0 ])
            FeasibilityElements = multiples Key.elements (choose [ 0.5; 1.0; 2.0 ] [ 0.25; 0.5; 1.0; 1.5; 2.0 ])
            FeasibilityAntennas = multiples Key.antennas (choose [ 1.0; 1.33; 2.0 ] [ 0.67; 1.0; 1.33; 1.67; 2.0 ])
            ErrorLevels = errorLevels scenario
            Users = users scenario
        }
