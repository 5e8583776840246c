namespace MfRisFunctional

open System
open MfRisFunctional.Beamforming

/// Where an experiment's channels come from.
[<NoEquality; NoComparison>]
type ChannelModel =
    internal
        {
            Name: string
            Generate: (Scenario -> int -> Random -> Channels) option
        }

/// The built-in channels, and your own.
[<RequireQualifiedAccess>]
module ChannelModel =
    /// The scenario's channel files if it names any, and its Rician draws otherwise.
    let standard: ChannelModel = { Name = "standard"; Generate = None }

    /// Channels from a function of the scenario, the draw and a generator. The generator is seeded by the scenario's
    /// seed and the draw alone: take all randomness from it, and draws are paired across points. Designs are stored
    /// under the channels' numbers, so changing the function never brings back a stale result.
    let create (name: string) (generate: Scenario -> int -> Random -> Channels) : ChannelModel =
        {
            Name = name
            Generate = Some generate
        }

[<NoEquality; NoComparison>]
type internal OwnMethod =
    {
        Name: string
        Version: int
        Find: Problem -> Design option
    }

/// A way to find designs: a built-in method, or your own.
[<NoEquality; NoComparison>]
type DesignMethod =
    internal
    | BuiltIn of Method
    | Own of OwnMethod

/// The built-in methods, and your own.
[<RequireQualifiedAccess>]
module DesignMethod =
    /// Beams and surface together, on the exact guarantee.
    let joint: DesignMethod = BuiltIn Method.Joint

    /// The paper's alternating conic programs, on its bounds.
    let paper: DesignMethod = BuiltIn Method.Paper

    /// Seeded random phases and an even split at the usable gain, with the best robust beams for them.
    let randomSurface: DesignMethod = BuiltIn Method.RandomSurface

    /// The surface and the powers are optimised, with the beams held to zero-forcing on the estimates.
    let zeroForcing: DesignMethod = BuiltIn Method.ZeroForcing

    /// The joint design for exact estimates, judged under the scenario's errors.
    let nonRobust: DesignMethod = BuiltIn Method.NonRobust

    /// A method from a function, which several threads call at once. Its design is scored by the exact guarantee of the
    /// error model. If it misses a limit, it is kept as the trial's rejected design. Results are stored under the name
    /// and the version, so raise the version whenever the function changes.
    let create (name: string) (version: int) (find: Problem -> Design option) : DesignMethod =
        Own
            {
                Name = name
                Version = version
                Find = find
            }

/// Everything that decides a design but the draw.
[<NoEquality; NoComparison>]
type internal Setup =
    {
        Scenario: Scenario
        Channels: ChannelModel
        OwnMethod: OwnMethod option
    }

[<RequireQualifiedAccess>]
module internal Setup =
    let change (edit: Scenario -> Scenario) (setup: Setup) : Setup =
        { setup with
            Scenario = edit setup.Scenario
        }

    /// The method that designs here, unless it is the user's own.
    let builtInMethod (setup: Setup) : Method option =
        match setup.OwnMethod with
        | Some _ -> None
        | None -> Some(Scenario.get Key.method setup.Scenario)

    let withMethod (method: DesignMethod) (setup: Setup) : Setup =
        match method with
        | BuiltIn choice ->
            { change (Scenario.set Key.method choice) setup with
                OwnMethod = None
            }
        | Own own -> { setup with OwnMethod = Some own }
