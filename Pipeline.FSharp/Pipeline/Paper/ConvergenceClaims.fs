/// The paper's claims on how many iterations its method needs.
module internal MfRisFunctional.ConvergenceClaims

let private model = Scenario.set Key.errorModel

let private slower
    (id: string)
    (statement: string)
    (conditions: Grids -> (string * (Scenario -> Scenario) * (Scenario -> Scenario)) list)
    =
    let test find (variant: Variant) =
        let point = Scenario.set Key.method Method.Paper variant.Point

        Finding.all
            [
                for name, more, fewer in conditions variant.Grids ->
                    name, Finding.judge Target.positive (Measure.moreIterations find (more point) (fewer point))
            ]

    { Claim.create id "iterations" statement test with
        PaperMethodOnly = true
    }

let private between (more: ErrorModel) (fewer: ErrorModel) =
    $"Iterations under {more} less {fewer}", model more, model fewer

let all: Claim list =
    [
        slower "convergence-perfect" "Perfect knowledge converges in the fewest iterations" (fun _ ->
            [
                between ErrorModel.Statistical ErrorModel.Perfect
                between ErrorModel.Bounded ErrorModel.Perfect
            ])
        slower "convergence-bounded" "Bounded errors need more iterations than statistical ones" (fun _ ->
            [ between ErrorModel.Bounded ErrorModel.Statistical ])
        slower "convergence-users" "More users need more iterations" (fun grids ->
            let fewest, most = grids.Users.Head, List.last grids.Users

            [
                for kind in ErrorModel.all do
                    if most <> fewest then
                        $"K = {fst most + snd most} less K = {fst fewest + snd fewest}, {kind}",
                        model kind >> PaperExperiments.withUsers most,
                        model kind >> PaperExperiments.withUsers fewest
            ])
    ]
