namespace MfRisFunctional

/// How much of the paper's study to run, and on which scenario.
type Reproduction =
    internal
        {
            Scenario: Scenario
            Draws: int
            Full: bool
        }

/// The two sizes of the paper's study, and changes to them.
[<RequireQualifiedAccess>]
module Reproduction =
    /// A coarse grid and a few draws, by the scenario's method. The other readings run at the default point only.
    let quick: Reproduction =
        {
            Scenario = Scenario.paper
            Draws = 8
            Full = false
        }

    /// The whole grid and 100 draws, under all four readings and by both methods.
    let full: Reproduction = { quick with Draws = 100; Full = true }

    /// Uses this many draws.
    let draws (count: int) (reproduction: Reproduction) : Reproduction =
        Scenario.checkDraws count Scenario.paper
        { reproduction with Draws = count }

    /// Uses another default point than the paper's. Each figure still sets the keys that it varies.
    let scenario (point: Scenario) (reproduction: Reproduction) : Reproduction = { reproduction with Scenario = point }
