namespace MfRisFunctional

/// Experiments, and the figure that their results make.
[<NoEquality; NoComparison>]
type internal Exhibit =
    {
        Name: string
        Experiments: Experiment list
        Draw: Results list -> Figure
    }

/// The experiments behind the paper's figures and claims.
module internal PaperExperiments =
    let private errorSamples = 2000

    /// Each design's errors are sampled anew for every report, so only a few draws are shown.
    let private mostSampledDraws = 10

    let models: ErrorModel list =
        [ ErrorModel.Perfect; ErrorModel.Statistical; ErrorModel.Bounded ]

    let start (study: Reproduction) (point: Scenario) : Experiment =
        Experiment.ofScenario point |> Experiment.draws study.Draws

    let single (name: string) (draw: Results -> Figure) (experiment: Experiment) : Exhibit =
        {
            Name = name
            Experiments = [ experiment ]
            Draw = List.head >> draw
        }

    /// Whether the scenario allows every point.
    let canRun (exhibit: Exhibit) : bool =
        exhibit.Experiments
        |> List.forall (fun experiment ->
            Input.problemsOf (fun () -> Grid.points (Experiment.draws 1 experiment) |> ignore)
            |> List.isEmpty)

    /// The points that the claims need in a setting, each named by what it changes.
    let claimPoints (study: Reproduction) (setting: PaperSetting) : Experiment list =
        let name (point: Scenario) =
            let changed =
                point.Given
                |> Map.filter (fun key value -> setting.Point.Given.TryFind key <> Some value)

            if changed.IsEmpty then
                "the setting itself"
            else
                "(" + { point with Given = changed }.Summary + ")"

        [
            for draws, points in Assessment.points study setting ->
                Experiment.ofScenario setting.Point
                |> Experiment.draws draws
                |> Experiment.varyCases "point" [ for point in points -> name point, (fun _ -> point) ]
        ]

    let private efficiency (study: Reproduction) (point: Scenario) (ranges: PaperRanges) (shown: ErrorModel list) =
        let against (name: string) (key: Key<'T>) (values: 'T list) (allowed: ErrorModel list) =
            [
                if not values.IsEmpty then
                    start study point
                    |> Experiment.vary key values
                    |> Experiment.vary Key.errorModel (allowed |> List.filter (fun model -> List.contains model shown))
                    |> Experiment.vary Key.scheme Scheme.all
                    |> single name Figure.energyEfficiency
            ]

        against "power" Key.totalPowerDbm ranges.Powers models.Tail
        @ against "elements" Key.elements ranges.Elements models
        @ against "position" Key.surfaceX ranges.Positions [ ErrorModel.Statistical ]

    let private feasibility (study: Reproduction) (point: Scenario) (ranges: PaperRanges) =
        let against (key: Key<int>) (sizes: int list) =
            start study (FeasibilityClaims.forFeasibility point)
            |> Experiment.vary key sizes
            |> Experiment.vary Key.deltaH ranges.ErrorLevels
            |> Experiment.inStep Key.deltaF ranges.ErrorLevels

        [
            if not ranges.FeasibilityElements.IsEmpty then
                {
                    Name = "feasibility"
                    Experiments =
                        [
                            against Key.elements ranges.FeasibilityElements
                            against Key.antennas ranges.FeasibilityAntennas
                        ]
                    Draw =
                        // Draws without a design are this figure's subject, and need no footnote.
                        List.map (Figure.feasibility >> Figure.footnotes [])
                        >> Figure.stack "Feasibility rate of MF-RIS against M and N"
                }
        ]

    let convergence (study: Reproduction) (setting: PaperSetting) : Exhibit =
        let point = ConvergenceClaims.toConvergence setting

        let draw (results: Results) =
            let figure, runs =
                Figure.convergence results, List.choose Measure.iterations results.Trials

            let finished = List.filter IterationCounts.isExact runs

            Figure(
                "Convergence of the paper's method from a random start",
                $"{figure.Description} Of {runs.Length} runs, {finished.Length} converged within the limit of "
                + $"{Scenario.get Key.maxIterations point} iterations. "
                + $"The alternation is {Scenario.get Key.alternation point}.",
                figure.Drawing,
                figure.Data
            )

        start study point
        |> Experiment.vary Key.errorModel models
        |> Experiment.varyCases
            "users"
            [
                for sides in setting.Ranges.Users -> $"K = {fst sides + snd sides}", ConvergenceClaims.withUsers sides
            ]
        |> single "convergence" draw

    let private numbered (exhibit: Exhibit) =
        let number =
            2
            + List.findIndex ((=) exhibit.Name) [ "convergence"; "power"; "elements"; "position"; "feasibility" ]

        { exhibit with
            Draw =
                exhibit.Draw
                >> fun figure -> Figure.titled $"{figure.Title} (the paper's Fig. {number}, redrawn)" figure
        }

    /// The paper's five figures.
    let figures (study: Reproduction) (setting: PaperSetting) : Exhibit list =
        convergence study setting
        :: efficiency study setting.Point setting.Ranges models
        @ feasibility study setting.Point setting.Ranges
        |> List.map numbered

    /// The sweeps by another method, through little more than the points that the claims need anyway.
    let coarseFigures (study: Reproduction) (setting: PaperSetting) : Exhibit list =
        let low, high, highest = PaperRanges.saturationPowers

        let ifDrawn (values: 'T list) =
            if setting.Ranges.Elements.IsEmpty then [] else values

        let doubled (key: Key<int>) =
            ifDrawn [ for factor in [ 1; 2 ] -> factor * Scenario.get key setting.Point ]

        let ranges =
            { setting.Ranges with
                Powers = [ low; 30.0; EfficiencyClaims.namedPowerDbm; high; highest ]
                Elements = setting.Ranges.ClaimElements
                Positions = ifDrawn (List.sort (0.0 :: PaperRanges.claimPositions))
                FeasibilityElements = doubled Key.elements
                FeasibilityAntennas = doubled Key.antennas
            }

        [
            for exhibit in
                efficiency study setting.Point ranges [ ErrorModel.Statistical ]
                @ feasibility study setting.Point ranges ->
                { numbered exhibit with
                    Name = $"{Scenario.get Key.method setting.Point}-{exhibit.Name}"
                }
        ]

    /// The system's layout, and the rates under sampled errors.
    let additions (study: Reproduction) (point: Scenario) : Exhibit list =
        [
            if (Scenario.availableDraws point).IsNone then
                {
                    Name = "layout"
                    Experiments = []
                    Draw = fun _ -> Figure.layout 0 point
                }
            start study point
            |> Experiment.draws (min study.Draws mostSampledDraws)
            |> Experiment.vary Key.method [ Method.Joint; Method.Paper ]
            |> single "rates" (Figure.sampledRates errorSamples)
        ]
