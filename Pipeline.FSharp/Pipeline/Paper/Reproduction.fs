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
    member internal this.DrawsOr(quick: int) : int =
        let usual = if this.Full then 100 else quick
        defaultArg this.AskedDraws (min usual (defaultArg (Scenario.availableDraws this.Scenario) usual))

    /// For the figures, and the fewest that any claim gets.
    member internal this.Draws: int = this.DrawsOr 3

    /// For the exhibits that the findings quote. The paper's method takes too long for more draws in a quick study.
    member internal this.HeadlineDraws(point: Scenario) : int =
        if Scenario.get Key.method point = Method.Paper then
            this.Draws
        else
            this.DrawsOr 8

/// The two sizes of the paper's study, and changes to them.
[<RequireQualifiedAccess>]
module Reproduction =
    /// Every claim, with the choices that the paper leaves open varied one at a time, on a few draws.
    let quick: Reproduction =
        {
            Scenario = Scenario.paper
            AskedDraws = None
            Full = false
        }

    /// Also crosses the gain limit with the reading, and uses finer grids and 100 draws.
    let full: Reproduction = { quick with Full = true }

    /// Uses this many draws for every claim and figure.
    let draws (count: int) (reproduction: Reproduction) : Reproduction =
        Scenario.checkDraws count Scenario.paper

        { reproduction with
            AskedDraws = Some count
        }

    /// Uses another default point than the paper's. Each figure still sets the keys that it varies, and the open
    /// choices are varied about the scenario's own.
    let scenario (point: Scenario) (reproduction: Reproduction) : Reproduction = { reproduction with Scenario = point }
