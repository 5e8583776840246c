namespace MfRisFunctional

/// One statement of the paper, and how it is tested.
[<NoEquality; NoComparison>]
type internal Claim =
    {
        Id: string
        Statement: string
        /// The paper's number, where it gives one.
        Published: float option
        Unit: string
        /// Claims on convergence are about the paper's method, whichever method the sweeps use.
        PaperMethodOnly: bool
        Test: Measure.Source -> Variant -> Finding
    }

/// The claims of A. Zheng, W. Ni, W. Wang, H. Tian and C. Yuen, arXiv:2412.08032, in our own words.
module internal Claims =
    let private scheme = Scenario.set Key.scheme
    let private model = Scenario.set Key.errorModel
    let private power = Scenario.set Key.totalPowerDbm
    let private elements = Scenario.set Key.elements
    let private position = Scenario.set Key.surfaceX
    let private efficiencyUnit = "bit/s/Hz/W"

    let private claim (id: string) (unit: string) (statement: string) (test: Measure.Source -> Variant -> Finding) =
        { Id = id; Statement = statement; Published = None; Unit = unit; PaperMethodOnly = false; Test = test }

    let private number (id: string) (published: float) (unit: string) (statement: string) (measure: Measure.Source -> Scenario -> Evidence) =
        let test find (variant: Variant) =
            let finding = Finding.judge (Target.near published) (measure find variant.Point)
            let size = if finding.Estimate.Value > published then "larger" else "smaller"

            if finding.Verdict <> Verdict.Holds && finding.Estimate.Lower > 0.0 then
                { finding with Note = $"Same direction; ours is {size}. {finding.Note}".TrimEnd() }
            else
                finding

        { claim id unit statement test with Published = Some published }

    let private above (find: Measure.Source) (first: Scenario) (second: Scenario) =
        Finding.judge Target.positive (Measure.gain find first second)

    /// A channel file fixes the sizes and the geometry, so claims that move them are not run.
    let private ifDrawn (measure: Measure.Source -> Scenario -> Evidence) (find: Measure.Source) (point: Scenario) =
        if (Scenario.availableDraws point).IsSome then Evidence.NotRun else measure find point

    let private gains =
        let over (other: Scheme) (change: Scenario -> Scenario) find point = Measure.gain find (change point) (scheme other (change point))

        [ claim "mf-ris-best" "%" "MF-RIS is more efficient than each other scheme" (fun find variant ->
              Finding.all
                  [ for other in List.except [ Scheme.MfRis ] Scheme.all ->
                        $"Gain over {Labels.scheme other}", above find variant.Point (scheme other variant.Point) ])
          number "gain-star-35dbm" 24.0 "%" "Gain of MF-RIS over STAR-RIS at 35 dBm" (over Scheme.StarRis (power 35.0))
          number "gain-no-ris-35dbm" 90.0 "%" "Gain of MF-RIS over no RIS at 35 dBm" (over Scheme.NoRis (power 35.0))
          number "gain-sf-48" 86.0 "%" "Gain of MF-RIS over SF-RIS at M = 48" (ifDrawn (over Scheme.SfRis (elements PaperExperiments.namedElements)))
          number "gain-active-introduction" 51.0 "%" "Gain of MF-RIS over active RIS (introduction)" (over Scheme.ActiveRis id)
          number "gain-active-conclusion" 38.0 "%" "Gain of MF-RIS over active RIS (conclusion)" (over Scheme.ActiveRis id)
          number "gain-sf-conclusion" 79.0 "%" "Gain of MF-RIS over SF-RIS (conclusion)" (over Scheme.SfRis id)
          claim "star-above-active" "%" "STAR-RIS is more efficient than active RIS" (fun find variant ->
              above find (scheme Scheme.StarRis variant.Point) (scheme Scheme.ActiveRis variant.Point))
          number "perfect-above-statistical" 4.0 "%" "Gain of perfect knowledge over statistical errors" (fun find point ->
              Measure.gain find (model ErrorModel.Perfect point) point)
          number "statistical-above-bounded" 8.0 "%" "Gain of statistical over bounded errors" (fun find point ->
              Measure.gain find point (model ErrorModel.Bounded point)) ]

    let private saturation (find: Measure.Source) (variant: Variant) =
        let powers = List.rev variant.Grids.Powers

        Finding.all
            [ for kind in Scheme.all do
                  let at (dbm: float) = variant.Point |> scheme kind |> power dbm
                  let span (low: float) (high: float) = $"{Labels.scheme kind}, from {Text.number low} to {Text.number high} dBm"
                  span 20.0 powers[1], above find (at powers[1]) (at 20.0)
                  span powers[1] powers[0], Finding.judge (Target.within 1.0) (Measure.gain find (at powers[0]) (at powers[1])) ]

    /// Each condition is that a scheme is more efficient at the first size than at the second.
    let private inElements (kinds: Scheme list) (conditions: (int -> float) -> int list -> (int * int) list) (find: Measure.Source) (variant: Variant) =
        Finding.all
            [ for kind in kinds do
                  let at (count: int) = variant.Point |> scheme kind |> elements count

                  if variant.Grids.Elements.Length >= 3 then
                      for better, worse in conditions (at >> Measure.meanEfficiency find) variant.Grids.Elements ->
                          $"{Labels.scheme kind}, M = {better} over M = {worse}", above find (at better) (at worse) ]

    let private peak (efficiency: int -> float) (sizes: int list) =
        let best = sizes[1 .. sizes.Length - 2] |> List.maxBy efficiency
        [ best, sizes.Head; best, List.last sizes ]

    let private rise (_: int -> float) (sizes: int list) = [ for smaller, larger in List.pairwise sizes -> larger, smaller ]

    let private bestPosition (find: Measure.Source) (variant: Variant) =
        Finding.all
            [ for kind in List.except [ Scheme.NoRis ] Scheme.all do
                  let at (x: float) = variant.Point |> scheme kind |> position x

                  for x in List.except [ 0.0 ] variant.Grids.Positions ->
                      $"{Labels.scheme kind}, x = 0 over x = {Text.number x}", above find (at 0.0) (at x) ]

    let private shapes =
        let moved (kind: Scheme) = ifDrawn (fun find point -> Measure.drop find (point |> scheme kind |> position 0.0) (point |> scheme kind |> position -9.0))

        [ claim "saturation" "%" "Efficiency rises with the power budget, then levels off" saturation
          claim "peak-in-elements" "%" "MF-RIS and active RIS peak in M, within the range run" (inElements [ Scheme.MfRis; Scheme.ActiveRis ] peak)
          claim "rise-in-elements" "%" "STAR-RIS and SF-RIS keep rising with M" (inElements [ Scheme.StarRis; Scheme.SfRis ] rise)
          claim "best-position" "%" "Every surface does best at x = 0" bestPosition
          number "drop-mf-ris" 0.02 efficiencyUnit "Loss of MF-RIS from x = 0 to x = −9 m" (moved Scheme.MfRis)
          number "drop-star-ris" 0.07 efficiencyUnit "Loss of STAR-RIS from x = 0 to x = −9 m" (moved Scheme.StarRis) ]

    let private feasibility =
        let at (variant: Variant) (level: float) =
            PaperExperiments.forFeasibility variant.Point |> Scenario.set Key.deltaH level |> Scenario.set Key.deltaF level

        let falls (pairs: Variant -> (Scenario * Scenario) list) find (variant: Variant) =
            let possible = variant.Whole && not variant.Grids.FeasibilityElements.IsEmpty
            Finding.judge Target.positive (Measure.feasibilityDrop find (if possible then pairs variant else []))

        let withErrors (variant: Variant) = [ at variant variant.Grids.ErrorLevels.Head, at variant (List.last variant.Grids.ErrorLevels) ]
        let doubled (key: Key<int>) (point: Scenario) = Scenario.set key (2 * Scenario.get key point) point

        let between (first: Scenario -> Scenario) (second: Scenario -> Scenario) =
            falls (fun variant -> [ for level in variant.Grids.ErrorLevels -> first (at variant level), second (at variant level) ])

        let faster find variant =
            Finding.all
                [ "Fall when M doubles", between id (doubled Key.elements) find variant
                  "Fall when M doubles, less that when N does", between (doubled Key.antennas) (doubled Key.elements) find variant ]

        [ claim "feasibility-errors" "points" "Feasibility falls as the errors grow" (falls withErrors)
          claim "feasibility-antennas" "points" "Feasibility falls as N grows (here: doubles)" (between id (doubled Key.antennas))
          claim "feasibility-elements" "points" "Feasibility falls as M grows, and faster than with N" faster ]

    let private convergence =
        let slower (id: string) (statement: string) (conditions: Grids -> (string * (Scenario -> Scenario) * (Scenario -> Scenario)) list) =
            let test find (variant: Variant) =
                let point = Scenario.set Key.method Method.Paper variant.Point

                Finding.all
                    [ for name, more, fewer in conditions variant.Grids ->
                          name, Finding.judge Target.positive (Measure.moreIterations find (more point) (fewer point)) ]

            { claim id "iterations" statement test with PaperMethodOnly = true }

        let between (more: ErrorModel) (fewer: ErrorModel) = $"Iterations under {more} less {fewer}", model more, model fewer

        [ slower "convergence-perfect" "Perfect knowledge converges in the fewest iterations" (fun _ ->
              [ between ErrorModel.Statistical ErrorModel.Perfect; between ErrorModel.Bounded ErrorModel.Perfect ])
          slower "convergence-bounded" "Bounded errors need more iterations than statistical ones" (fun _ ->
              [ between ErrorModel.Bounded ErrorModel.Statistical ])
          slower "convergence-users" "More users need more iterations" (fun grids ->
              let fewest, most = grids.Users.Head, List.last grids.Users

              [ for kind in ErrorModel.all do
                    if most <> fewest then
                        $"K = {fst most + snd most} less K = {fst fewest + snd fewest}, {kind}",
                        model kind >> PaperExperiments.withUsers most,
                        model kind >> PaperExperiments.withUsers fewest ]) ]

    let all: Claim list = gains @ shapes @ feasibility @ convergence
