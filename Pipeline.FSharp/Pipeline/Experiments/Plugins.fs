namespace MfRisFunctional

open System
open MfRisFunctional.Beamforming
open MfRisFunctional.Formulations

/// Where an experiment's channels come from.
[<NoEquality; NoComparison>]
type ChannelModel =
    internal
        {
            Name: string
            Generate: (Case -> Random -> Channels) option
        }

/// The built-in channels, and your own.
[<RequireQualifiedAccess>]
module ChannelModel =
    /// The scenario's channel files if it names any, and its Rician draws otherwise.
    let standard: ChannelModel = { Name = "standard"; Generate = None }

    /// <c>create</c>, from a function that can also read the point's parameters.
    let ofCase (name: string) (generate: Case -> Random -> Channels) : ChannelModel =
        {
            Name = name
            Generate = Some generate
        }

    /// Channels from a function of the scenario, the draw and a generator. The generator is seeded by the scenario's
    /// seed and the draw alone: take all randomness from it, and draws are paired across points. Designs are stored
    /// under the channels' numbers, so changing the function never brings back a stale result.
    let create (name: string) (generate: Scenario -> int -> Random -> Channels) : ChannelModel =
        ofCase name (fun case -> generate case.Scenario case.Draw)

/// How a user's method comes by its designs, which decides what a store knows them by.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Approach =
    | OfProblem of version: int * find: (Problem -> Design option)
    | OfCase of version: int * find: (Case -> Design option)
    /// A design that exists already, or why there is none.
    | Given of supply: (Case -> Result<Design, string>)
    /// A problem of the user's own, in place of the scenario's.
    | Formulated of options: SearchOptions * pose: (Case -> Formulation)

[<NoEquality; NoComparison>]
type internal OwnMethod = { Name: string; Approach: Approach }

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

    let private own (name: string) (approach: Approach) =
        Own { Name = name; Approach = approach }

    let internal name (method: DesignMethod) : string =
        match method with
        | BuiltIn choice -> Method.name choice
        | Own mine -> mine.Name

    let internal noDesign = "The method gave no design."

    /// A method from a function, which several threads call at once. Its design is scored by the exact guarantee of the
    /// error model. If it misses a limit, it is kept as the trial's rejected design. Results are stored under the name
    /// and the version, so raise the version whenever the function changes.
    let create (name: string) (version: int) (find: Problem -> Design option) : DesignMethod =
        own name (Approach.OfProblem(version, find))

    /// <c>create</c>, from a function that can also read the scenario, the draw and the point's parameters. Its results
    /// are stored under the parameters' values too.
    let ofCase (name: string) (version: int) (find: Case -> Design option) : DesignMethod =
        own name (Approach.OfCase(version, find))

    let internal supplied (name: string) (supply: Case -> Result<Design, string>) : DesignMethod =
        own name (Approach.Given supply)

    /// Designs that were made elsewhere, to be scored like any method's. A store knows them by their numbers, so there
    /// is no version to raise. The function is called for every case before any work, from several threads and maybe
    /// more than once, and an exception from it refuses the run.
    let given (name: string) (supply: Case -> Design option) : DesignMethod =
        supplied name (fun case ->
            match supply case with
            | Some design -> Ok design
            | None -> Error noDesign)

    /// <c>formulation</c>, with another effort or seed for its searches.
    let formulationWith (options: SearchOptions) (name: string) (pose: Case -> Formulation) : DesignMethod =
        own name (Approach.Formulated(options, pose))

    /// A problem of your own for each case, searched in place of the scenario's. A store knows it by its operations and
    /// its numbers, so a changed formulation never brings back an old answer. The function is called for every case
    /// before any work, from several threads and maybe more than once, and an exception from it refuses the run.
    let formulation (name: string) (pose: Case -> Formulation) : DesignMethod =
        formulationWith SearchOptions.standard name pose

/// Everything that decides a design but the draw.
[<NoEquality; NoComparison>]
type internal Setup =
    {
        Scenario: Scenario
        Channels: ChannelModel
        OwnMethod: OwnMethod option
        Parameters: Map<string, float>
        /// The point's columns and values. They only name it.
        Labels: (string * string) list
    }

[<RequireQualifiedAccess>]
module internal Setup =
    let ofScenario (scenario: Scenario) : Setup =
        {
            Scenario = scenario
            Channels = ChannelModel.standard
            OwnMethod = None
            Parameters = Map.empty
            Labels = []
        }

    let withParameter (parameter: Parameter) (value: float) (setup: Setup) : Setup =
        { setup with
            Parameters = setup.Parameters.Add(parameter.Name, value)
        }

    /// Whether no function of the user's decides a store's name for a design.
    let isPlain (setup: Setup) : bool =
        setup.Channels.Generate.IsNone
        && match setup.OwnMethod |> Option.map _.Approach with
           | None
           | Some(Approach.OfProblem _)
           | Some(Approach.OfCase _) -> true
           | Some(Approach.Given _)
           | Some(Approach.Formulated _) -> false

    let isFormulated (setup: Setup) : bool =
        setup.OwnMethod |> Option.exists _.Approach.IsFormulated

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
