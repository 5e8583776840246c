namespace MfRisFunctional.Formulations

open MfRisFunctional
open MfRisFunctional.Beamforming

/// One draw of a scenario as a formulation, and the quantities from which to write more limits or another objective.
/// Each is under the exact guarantee of the scenario's error model, and equals its part of the score.
[<Sealed>]
type BuiltIn internal (problem: Problem) =
    let system = Input.guard (fun () -> SystemExpressions problem)
    let surface = Expr system.Surface

    let notes =
        [
            if
                problem.Cascade = ErrorSource.Physical
                && problem.Uncertainty = UncertaintyModel.Statistical
            then
                "Physical errors are taken as Gaussian with their true covariance, as in the score. That is an approximation."
        ]

    /// The problem that was written out, with its channels and settings.
    member _.Problem: Problem = problem

    /// The variable W, N×K, within the base station's budget.
    member _.Beams: Expr = Expr system.Beams

    /// The variable u, M×2, whose columns are <c>Reflect</c> and <c>Refract</c>.
    member _.Surface: Expr = surface

    /// u_r, a column.
    member _.Reflect: Expr = surface[*, 0]

    /// u_t, a column.
    member _.Refract: Expr = surface[*, 1]

    /// G, M×N: from the base station to the surface.
    member _.BaseToSurface: Expr = constant problem.Channels.BaseToSurface |> named "G"

    /// The users' estimated channels through the surface, K×N.
    member _.Channels: Expr = Expr system.Channels

    /// The users' guaranteed SINRs.
    member _.Sinrs: Expr = Expr system.Sinrs

    /// Their guaranteed rates, in bit/s/Hz.
    member _.Rates: Expr = Expr system.Rates

    /// What the base station sends, in watts.
    member _.TransmitPower: Expr = Expr system.TransmitPower

    /// What the surface sends, in watts.
    member _.SurfacePower: Expr = Expr system.SurfacePower

    /// What the whole system consumes, in watts.
    member _.TotalPower: Expr = Expr system.TotalPower

    /// The scenario's objective, with the limits "minimum rates" and, where the surface amplifies, "surface power".
    /// It reports what the built-in metrics of the same names measure.
    member this.Formulation: Formulation =
        let reports =
            [
                "energy_efficiency", sum this.Rates / this.TotalPower
                "sum_rate", sum this.Rates
                "user_rate", this.Rates
                "transmit_power_w", this.TransmitPower
                "total_power_w", this.TotalPower
            ]

        Formulation(system.Program, [], reports, notes)

    /// An answer as a design, to score or to draw.
    member this.Design(answer: Answer) : Design =
        let side (column: Expr) =
            answer.Matrix(column).ToArray() |> Seq.cast

        Design(answer.Matrix this.Beams, side this.Reflect, side this.Refract)

    /// A design as values of the variables, to evaluate or to start from.
    member _.Values(design: Design) : Data =
        Data.ofList
            [
                "W", constant design.Beams
                "u", hstack [ constant design.Reflect; constant design.Refract ]
            ]

/// Writes the built-in system out. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module BuiltIn =
    /// A problem, as a method of your own is given it.
    let ofProblem (problem: Problem) : BuiltIn = BuiltIn problem

    /// One draw of a scenario, counted from 0.
    let ofScenario (draw: int) (scenario: Scenario) : BuiltIn = BuiltIn(Scenario.problem draw scenario)
