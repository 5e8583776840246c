namespace MfRisFunctional

/// How a design is found.
[<RequireQualifiedAccess>]
type Method =
    /// Beams and surface together, on the exact guarantee.
    | Joint
    /// The paper's alternating conic programs, on its bounds.
    | Paper
    /// Seeded random phases and an even split at the usable gain, with the best robust beams for them.
    | RandomSurface
    /// The surface and the powers are optimised, with the beams held to zero-forcing on the estimates.
    | ZeroForcing
    /// The joint design for exact estimates, judged under the scenario's errors.
    | NonRobust

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Joint -> "joint"
        | Paper -> "paper"
        | RandomSurface -> "random-surface"
        | ZeroForcing -> "zero-forcing"
        | NonRobust -> "non-robust"

/// The methods and their names.
module Method =
    /// All methods.
    let all: Method list =
        [
            Method.Joint
            Method.Paper
            Method.RandomSurface
            Method.ZeroForcing
            Method.NonRobust
        ]

    /// The name in scenarios and results.
    let name (choice: Method) : string = choice.ToString()

/// The size at which the paper's method writes its signal and interference LMIs.
[<RequireQualifiedAccess>]
type Lmi =
    /// Small LMIs with the same optimum.
    | Compact
    /// The paper's orders.
    | Full

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Compact -> "compact"
        | Full -> "full"

/// The LMI forms and their names.
module Lmi =
    /// All LMI forms.
    let all: Lmi list = [ Lmi.Compact; Lmi.Full ]

    /// The name in scenarios and results.
    let name (choice: Lmi) : string = choice.ToString()

/// What a design optimises.
[<RequireQualifiedAccess>]
type Objective =
    /// The weighted sum of rates over the total power.
    | EnergyEfficiency
    /// The weighted sum of rates.
    | SumRate
    /// The least total power that meets the minimum rates.
    | LeastPower
    /// The largest smallest rate, each divided by its user's weight.
    | MaxMinRate

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | EnergyEfficiency -> "energy-efficiency"
        | SumRate -> "sum-rate"
        | LeastPower -> "least-power"
        | MaxMinRate -> "max-min-rate"

/// The objectives and their names.
module Objective =
    /// All objectives.
    let all: Objective list =
        [
            Objective.EnergyEfficiency
            Objective.SumRate
            Objective.LeastPower
            Objective.MaxMinRate
        ]

    /// The name in scenarios and results.
    let name (choice: Objective) : string = choice.ToString()

/// Where the paper's method begins.
[<RequireQualifiedAccess>]
type Start =
    /// A design that gradient steps have optimised for exact estimates.
    | Nominal
    /// Random phases and regularised zero-forcing. Only conic steps follow it.
    | Random

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Nominal -> "nominal"
        | Random -> "random"

/// The starts and their names.
module Start =
    /// All starts.
    let all: Start list = [ Start.Nominal; Start.Random ]

    /// The name in scenarios and results.
    let name (choice: Start) : string = choice.ToString()

/// How the paper's method takes its steps.
[<RequireQualifiedAccess>]
type Alternation =
    /// With aids that the paper does not have: momentum, a choice of users to favour, and joint steps.
    | Aided
    /// Beam steps and surface steps strictly in turn, as in the paper. It is slower, and often ends lower.
    | Plain

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Aided -> "aided"
        | Plain -> "plain"

/// The kinds of alternation and their names.
module Alternation =
    /// All kinds of alternation.
    let all: Alternation list = [ Alternation.Aided; Alternation.Plain ]

    /// The name in scenarios and results.
    let name (choice: Alternation) : string = choice.ToString()

/// How an element shares itself between the two sides.
[<RequireQualifiedAccess>]
type Protocol =
    /// An element serves both sides, with independent phases.
    | EnergySplitting
    /// An element serves one side only.
    | ModeSwitching
    /// An element's two phases are a quarter turn apart, either way.
    | Coupled

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | EnergySplitting -> "energy-splitting"
        | ModeSwitching -> "mode-switching"
        | Coupled -> "coupled"

/// The protocols and their names.
module Protocol =
    /// All protocols.
    let all: Protocol list =
        [ Protocol.EnergySplitting; Protocol.ModeSwitching; Protocol.Coupled ]

    /// The name in scenarios and results.
    let name (choice: Protocol) : string = choice.ToString()

/// Whether an element's gain can be set.
[<RequireQualifiedAccess>]
type Amplitude =
    /// Any gain up to the limit.
    | Free
    /// Every element is at the gain limit: unit modulus for a passive surface.
    | Full

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Free -> "free"
        | Full -> "full"

/// The kinds of amplitude and their names.
module Amplitude =
    /// All kinds of amplitude.
    let all: Amplitude list = [ Amplitude.Free; Amplitude.Full ]

    /// The name in scenarios and results.
    let name (choice: Amplitude) : string = choice.ToString()

/// Where the error of the cascaded channel F comes from.
[<RequireQualifiedAccess>]
type Cascade =
    /// It is an error of its own, as in the paper.
    | Independent
    /// It follows from the errors of f and G.
    | Physical

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Independent -> "independent"
        | Physical -> "physical"

/// The kinds of cascaded error and their names.
module Cascade =
    /// All kinds of cascaded error.
    let all: Cascade list = [ Cascade.Independent; Cascade.Physical ]

    /// The name in scenarios and results.
    let name (choice: Cascade) : string = choice.ToString()
