namespace MfRisFunctional

/// The study under one reading and one method.
type internal Variant =
    {
        Reading: Reading
        Method: Method
        /// The default point: MF-RIS under statistical errors.
        Point: Scenario
        Grids: Grids
        /// Whether the figures are run, rather than the default point alone.
        Whole: bool
    }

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

    /// The scenario's own reading and method come first.
    let variants (study: Reproduction) : Variant list =
        let ownReading, ownMethod =
            Scenario.get Key.reading study.Scenario, Scenario.get Key.method study.Scenario

        [
            for method in List.distinct (ownMethod :: (if study.Full then [ Method.Joint; Method.Paper ] else [])) do
                for reading in List.distinct (ownReading :: Reading.all) do
                    let point =
                        study.Scenario
                        |> Scenario.set Key.reading reading
                        |> Scenario.set Key.method method
                        |> Scenario.set Key.scheme Scheme.MfRis
                        |> Scenario.set Key.errorModel ErrorModel.Statistical

                    {
                        Reading = reading
                        Method = method
                        Point = point
                        Grids = Grids.create study.Full point
                        Whole = study.Full || reading = ownReading
                    }
        ]

    let withUsers (reflect: int, refract: int) : Scenario -> Scenario =
        Scenario.set Key.reflectUsers reflect >> Scenario.set Key.refractUsers refract

    /// The paper's feasibility figure holds δ_G at 0.01.
    let forFeasibility (point: Scenario) : Scenario =
        if Scenario.isGiven Key.deltaG point then
            point
        else
            Scenario.set Key.deltaG 0.01 point

    /// The paper names this size for its gain over SF-RIS.
    let namedElements = 48

    let private models =
        [ ErrorModel.Perfect; ErrorModel.Statistical; ErrorModel.Bounded ]

    let private start (study: Reproduction) (point: Scenario) =
        Experiment.ofScenario point |> Experiment.draws study.Draws

    let private single (name: string) (draw: Results -> Figure) (experiment: Experiment) =
        {
            Name = name
            Experiments = [ experiment ]
            Draw = List.head >> draw
        }

    let private efficiency (study: Reproduction) (variant: Variant) =
        let against (name: string) (key: Key<'T>) (values: 'T list) (shown: ErrorModel list) =
            [
                if not values.IsEmpty then
                    start study variant.Point
                    |> Experiment.vary key values
                    |> Experiment.vary Key.errorModel shown
                    |> Experiment.vary Key.scheme Scheme.all
                    |> single name Figure.energyEfficiency
            ]

        against "power" Key.totalPowerDbm variant.Grids.Powers models.Tail
        @ against "elements" Key.elements variant.Grids.Elements models
        @ against
            "position"
            Key.surfaceX
            variant.Grids.Positions
            (if study.Full then
                 models.Tail
             else
                 [ ErrorModel.Statistical ])

    let private feasibility (study: Reproduction) (variant: Variant) =
        let against (key: Key<int>) (sizes: int list) =
            start study (forFeasibility variant.Point)
            |> Experiment.vary key sizes
            |> Experiment.vary Key.deltaH variant.Grids.ErrorLevels
            |> Experiment.inStep Key.deltaF variant.Grids.ErrorLevels

        [
            if not variant.Grids.FeasibilityElements.IsEmpty then
                {
                    Name = "feasibility"
                    Experiments =
                        [
                            against Key.elements variant.Grids.FeasibilityElements
                            against Key.antennas variant.Grids.FeasibilityAntennas
                        ]
                    Draw =
                        List.map Figure.feasibility
                        >> Figure.stack "Feasibility rate of MF-RIS against M and N"
                }
        ]

    let private convergence (study: Reproduction) (variant: Variant) =
        start study (Scenario.set Key.method Method.Paper variant.Point)
        |> Experiment.vary Key.errorModel models
        |> Experiment.varyCases
            "users"
            [
                for sides in variant.Grids.Users -> $"K = {fst sides + snd sides}", withUsers sides
            ]
        |> single "convergence" (Figure.convergence >> Figure.titled "Convergence of the paper's method")

    /// The paper's five figures. Convergence is the paper's method's in any case, so the first method's variants hold it.
    let figures (study: Reproduction) (variant: Variant) : Exhibit list =
        [
            if variant.Whole then
                if variant.Method = Scenario.get Key.method study.Scenario then
                    convergence study variant

                yield! efficiency study variant
                yield! feasibility study variant
        ]

    /// The figures that the paper does not have.
    let additions (study: Reproduction) (variant: Variant) : Exhibit list =
        let compare (results: Results) =
            [
                Figure.metric Metric.exactEfficiency results
                Figure.metric Metric.seconds results
            ]
            |> Figure.stack "The paper's method against the joint method, both scored by the exact guarantee"

        [
            if (Scenario.availableDraws variant.Point).IsNone then
                {
                    Name = "layout"
                    Experiments = []
                    Draw = fun _ -> Figure.layout 0 variant.Point
                }
            start study variant.Point
            |> Experiment.vary Key.errorModel models
            |> Experiment.vary Key.method [ Method.Joint; Method.Paper ]
            |> single "methods" compare
            start study variant.Point
            |> Experiment.draws (min study.Draws 10)
            |> Experiment.vary Key.method [ Method.Joint; Method.Paper ]
            |> single "rates" (Figure.sampledRates errorSamples)
        ]

    /// The points that claims name, whether or not a figure passes through them.
    let namedPoints (study: Reproduction) (variant: Variant) : Experiment list =
        [
            start study variant.Point |> Experiment.vary Key.scheme Scheme.all
            start study variant.Point |> Experiment.vary Key.errorModel models
            if variant.Whole && not variant.Grids.Elements.IsEmpty then
                start study variant.Point
                |> Experiment.set Key.elements namedElements
                |> Experiment.vary Key.scheme [ Scheme.MfRis; Scheme.SfRis ]
        ]
