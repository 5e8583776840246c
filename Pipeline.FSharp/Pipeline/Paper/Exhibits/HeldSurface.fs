/// Feasibility against M when the surface stays at its random start: one way in which the paper's fall can come about.
module internal MfRisFunctional.HeldSurface

let name: string = "held-surface"

/// One point at which the fall shows. It was sought, and is not among the settings of the verdicts.
let private level, gainLimitDb = 0.02, 20.0

let private heldName, optimisedName =
    "Surface held at its start", "Surface optimised"

/// The fall lies between the scenario's size and twice that.
let private sizes (point: Scenario) =
    List.distinct
        [
            for factor in [ 0.5; 1.0; 1.25; 1.5; 1.75; 2.0 ] ->
                max 1 (int (round (factor * float (Scenario.get Key.elements point))))
        ]

/// The trials at the scenario's size and at twice that, by the held surface (0) or the optimised one (1).
let private ends (method: int) (results: Results) =
    let size = Scenario.get Key.elements results.Experiment.Base.Scenario

    let at (elements: int) =
        results.Points
        |> List.find (fun (point, trials) ->
            point.Place[1] = method
            && Scenario.get Key.elements trials.Head.Scenario = elements)
        |> snd

    size, at size, at (2 * size)

/// How many more draws have a design at the scenario's size than at twice that, in percentage points.
let private fall (before: Trial list) (after: Trial list) =
    let count (trial: Trial) = float (Trials.withDesign [ trial ])

    List.map2 (fun smaller larger -> count smaller - count larger) before after
    |> Estimate.rateDifference
    |> Estimate.map ((*) 100.0)

let summary (results: Results) : string =
    let counts (method: int) =
        let size, before, after = ends method results
        $"{Trials.withDesign before} of {before.Length} draws have a design at M = {size}, and {Trials.withDesign after} at M = {2 * size}"

    let fallOf (method: int) =
        let _, before, after = ends method results
        fall before after

    let held = fallOf 0

    String.concat
        " "
        [
            "The paper finds that feasibility falls as M grows. We also measured it with the surface held at a random"
            $"start, so that only the beams are designed, under the cited reading with δ_h = δ_f = {Text.number level} and a gain"
            $"limit of {Text.number gainLimitDb} dB. Then {counts 0}. With the surface optimised, {counts 1}."
            if results.Trials |> List.exists _.Ending.IsError then
                "Some computations ended in an error, so this run decides nothing."
            elif held.Lower > 0.0 then
                $"""So the fall does appear with the surface held: {Wording.estimate "percentage points" held}."""
                "A search that gives up when its first step, with the surface at its start, has no solution would"
                "count such draws as infeasible. That is a possible explanation of the paper's figure. We do not know"
                "what its authors' code did, and we chose this point because it shows the fall."
            else
                "These draws do not establish a fall with the surface held."
            "The paper counts a draw as feasible if any design exists, so the verdicts are those with the surface optimised."
        ]

let private draw (results: Results) =
    let figure =
        Figure.feasibility results
        |> Figure.rename (Labels.method Method.RandomSurface) heldName
        |> Figure.rename (Labels.method Method.Joint) optimisedName

    Figure(
        "Feasibility against M with the surface held at a random start",
        $"{figure.Description} The reading is cited, δ_h = δ_f = {Text.number level}, and the gain limit is {Text.number gainLimitDb} dB.",
        { figure.Drawing with Footnotes = [] },
        figure.Data
    )

/// A channel file fixes M, and so has no such exhibit.
let exhibits (study: Reproduction) (point: Scenario) : Exhibit list =
    let chosen =
        FeasibilityClaims.forFeasibility point
        |> Scenario.unset Key.start
        |> Scenario.unset Key.scaling
        |> Scenario.set Key.method Method.Joint
        |> Scenario.set Key.reading Reading.Cited
        |> Scenario.set Key.deltaH level
        |> Scenario.set Key.deltaF level
        |> Scenario.set Key.maxGainDb gainLimitDb

    [
        if (Scenario.availableDraws point).IsNone then
            Experiment.ofScenario chosen
            |> Experiment.draws (study.HeadlineDraws chosen)
            |> Experiment.vary Key.elements (sizes point)
            |> Experiment.vary Key.method [ Method.RandomSurface; Method.Joint ]
            |> PaperExperiments.single name draw
    ]
