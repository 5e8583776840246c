namespace MfRisFunctional

/// One alternative for each open choice.
[<ReferenceEquality>]
type internal PaperSetting =
    {
        Picks: Alternative list
        /// The default point in this setting: MF-RIS under statistical errors.
        Point: Scenario
        Ranges: PaperRanges
        /// Iterations and feasibility are most of a study's cost, so the quick one tests them on fewer points wherever
        /// a setting changes the system.
        IsAbridged: bool
    }

[<RequireQualifiedAccess>]
module internal PaperSetting =
    /// The gain limit sets what amplification earns and the reading what it costs, since errors are amplified too.
    let crossed: OpenChoice * OpenChoice = OpenChoice.GainLimit, OpenChoice.Reading

    let private defaultPoint (scenario: Scenario) =
        let start =
            if Scenario.get Key.method scenario <> Method.Paper then
                Scenario.unset Key.start
            elif Scenario.isGiven Key.start scenario then
                id
            else
                OpenChoice.papersMethod

        start scenario
        |> Scenario.set Key.scheme Scheme.MfRis
        |> Scenario.set Key.errorModel ErrorModel.Statistical

    /// The default setting, then those that change one choice, and in a full study those that change the crossed two.
    let all (study: Reproduction) : PaperSetting list =
        let point = defaultPoint study.Scenario

        let defaults, others =
            OpenChoice.all
            |> List.collect (OpenChoice.alternatives point)
            |> List.partition _.IsDefault

        let create (changes: Alternative list) =
            let settled =
                (point, changes) ||> List.fold (fun scenario change -> change.Settle scenario)

            {
                Picks =
                    [
                        for usual in defaults ->
                            defaultArg (changes |> List.tryFind (fun change -> change.Choice = usual.Choice)) usual
                    ]
                Point = settled
                Ranges = PaperRanges.create study.Full settled
                IsAbridged =
                    not study.Full
                    && changes |> List.exists (fun change -> change.Choice <> OpenChoice.Method)
            }

        [
            create []
            for change in others do
                create [ change ]
            for first, second in List.allPairs others others do
                if study.Full && (second.Choice, first.Choice) = crossed then
                    create [ first; second ]
        ]

    let pick (choice: OpenChoice) (setting: PaperSetting) : Alternative =
        setting.Picks |> List.find (fun alternative -> alternative.Choice = choice)

    /// Where the setting departs from the default one.
    let changes (setting: PaperSetting) : Alternative list =
        setting.Picks |> List.filter (_.IsDefault >> not)

    /// The choices that two settings settle differently.
    let differences (first: PaperSetting) (second: PaperSetting) : OpenChoice list =
        OpenChoice.all
        |> List.filter (fun choice -> (pick choice first).Position <> (pick choice second).Position)

    /// The settings that differ from one in nothing but this choice, itself included, in the order of an axis.
    let along (choice: OpenChoice) (through: PaperSetting) (settings: PaperSetting list) : PaperSetting list =
        settings
        |> List.filter (differences through >> List.forall ((=) choice))
        |> List.sortBy (pick choice >> _.Position)

    /// What follows "with" in a sentence.
    let phrase (setting: PaperSetting) : string =
        match changes setting with
        | [] -> "our defaults"
        | changed -> Text.listed "and" (List.map _.Phrase changed)

    /// Some of the settings in words, with neighbouring gain limits as ranges. Choices at their default go unnamed.
    let describe (settings: PaperSetting list) (chosen: PaperSetting list) : string =
        let gain = pick OpenChoice.GainLimit >> _.Position >> Text.number

        let rec ranges (line: PaperSetting list) =
            let isChosen (setting: PaperSetting) = List.contains setting chosen
            let rest = List.skipWhile (isChosen >> not) line

            match List.takeWhile isChosen rest with
            | [] -> []
            | [ only ] -> gain only :: ranges rest.Tail
            | run ->
                $"{gain run.Head} to {gain (List.last run)}"
                :: ranges (List.skip run.Length rest)

        let apartFromGain (setting: PaperSetting) =
            [
                for change in changes setting do
                    if change.Choice <> OpenChoice.GainLimit then
                        change.Phrase
            ]

        let words (others: string list, group: PaperSetting list) =
            let line = along OpenChoice.GainLimit group.Head settings

            [
                if others.IsEmpty || line.Length > 1 then
                    $"""at {Text.listed "and" (ranges line)} dB"""
                if not others.IsEmpty then
                    "with " + Text.listed "and" others
            ]
            |> String.concat " "

        settings
        |> List.groupBy apartFromGain
        |> List.filter (snd >> List.exists (fun setting -> List.contains setting chosen))
        |> List.map words
        |> String.concat "; "
