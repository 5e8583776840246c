/// The paper's claims on how many iterations its method needs.
module internal MfRisFunctional.ConvergenceClaims

let withUsers (reflect: int, refract: int) : Scenario -> Scenario =
    Scenario.set Key.reflectUsers reflect >> Scenario.set Key.refractUsers refract

/// The paper names a tolerance and no limit. At its size, plain alternation mostly needs under 150 rounds.
let ampleIterations = 200

/// Enough for most runs under bounded errors, which are the shortest.
let fewIterations = 60

/// The paper's method from a random start, without the aids of ours that shorten its runs, and with room to converge.
let toConvergence (setting: PaperSetting) : Scenario =
    OpenChoice.papersMethod setting.Point
    |> PaperRanges.setUnlessGiven Key.alternation Alternation.Plain
    |> PaperRanges.setUnlessGiven
        Key.maxIterations
        (if setting.IsAbridged then
             fewIterations
         else
             ampleIterations)

let private point (setting: PaperSetting) (model: ErrorModel) =
    toConvergence setting |> Scenario.set Key.errorModel model

let private slower (more: ErrorModel) (fewer: ErrorModel) (setting: PaperSetting) =
    let side (model: ErrorModel) =
        Condition.side $"runs under {Wording.errors model}" (point setting model)

    Condition.above (side more) (side fewer)

let private moreUsers (setting: PaperSetting) =
    let side (model: ErrorModel) (reflect: int, refract: int) =
        Condition.side
            $"""runs with {Text.plural (reflect + refract) "user"} under {Wording.errors model}"""
            (point setting model |> withUsers (reflect, refract))

    let models =
        if setting.IsAbridged then
            [ ErrorModel.Bounded ]
        else
            ErrorModel.all

    match setting.Ranges.Users with
    | [ fewer; more ] -> Condition.All [ for model in models -> Condition.above (side model more) (side model fewer) ]
    | _ -> Condition.Impossible "The scenario fixes the number of users."

let all: Claim list =
    let claim (id: string) =
        Claim.create id "Fig. 2" Quantity.ExtraIterations

    [
        claim
            "convergence-perfect"
            ("Perfect knowledge converges in the fewest iterations", "fastest convergence under perfect knowledge")
            (fun setting ->
                Condition.All
                    [
                        slower ErrorModel.Statistical ErrorModel.Perfect setting
                        slower ErrorModel.Bounded ErrorModel.Perfect setting
                    ])
        claim
            "convergence-bounded"
            ("Bounded errors need more iterations than statistical ones", "slowest convergence under bounded errors")
            (slower ErrorModel.Bounded ErrorModel.Statistical)
        claim "convergence-users" ("More users need more iterations", "slower convergence with more users") moreUsers
    ]
