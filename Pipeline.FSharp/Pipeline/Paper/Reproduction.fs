namespace MfRisFunctional

/// How much of the paper's study to run, and on which scenario.
type Reproduction =
    internal
        {
            Scenario: Scenario
            AskedDraws: int option
            Full: bool
        }

    /// Unless a number was asked for, a channel file with few draws gives all that it has.
    member internal this.Draws: int =
        let usual = if this.Full then 100 else 8
        defaultArg this.AskedDraws (min usual (defaultArg (Scenario.availableDraws this.Scenario) usual))

/// The two sizes of the paper's study, and changes to them.
[<RequireQualifiedAccess>]
module Reproduction =
    /// A coarse grid and 8 draws, by the scenario's method. The other readings run at the default point only.
    let quick: Reproduction =
        {
            Scenario = Scenario.paper
            AskedDraws = None
            Full = false
        }

    /// The whole grid and 100 draws, under all four readings and by both methods.
    let full: Reproduction = { quick with Full = true }

    /// Uses this many draws.
    let draws (count: int) (reproduction: Reproduction) : Reproduction =
        Scenario.checkDraws count Scenario.paper

        { reproduction with
            AskedDraws = Some count
        }

    /// Uses another default point than the paper's. Each figure still sets the keys that it varies.
    let scenario (point: Scenario) (reproduction: Reproduction) : Reproduction = { reproduction with Scenario = point }
