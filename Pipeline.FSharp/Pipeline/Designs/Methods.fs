/// The table of built-in methods.
module internal MfRisFunctional.Methods

open System
open System.Collections.Immutable
open System.Threading
open MfRisFunctional.Beamforming

/// Runs the scenario's method, with the scenario's settings for it, on a problem.
let run
    (starts: Design list)
    (cancellation: CancellationToken)
    (draw: int)
    (scenario: Scenario)
    (problem: Problem)
    : DesignResult =
    let fitted = List.map (Coefficients.fit problem) starts
    let joint = JointOptions(Starts = ImmutableArray.CreateRange fitted)

    Input.guard (fun () ->
        match Scenario.get Key.method scenario with
        | Method.Joint -> Designer.Joint(problem, joint, cancellation)
        | Method.Paper -> Designer.Paper(problem, DesignSettings.paperOptions fitted scenario.Given, cancellation)
        | Method.RandomSurface when not starts.IsEmpty ->
            Input.fail "The method random-surface draws its own surface, so it takes no start."
        | Method.RandomSurface -> Designer.RandomSurface(problem, Scenario.get Key.seed scenario, draw, cancellation)
        | Method.ZeroForcing -> Designer.ZeroForcing(problem, joint, cancellation)
        | Method.NonRobust -> Designer.NonRobust(problem, joint, cancellation))

/// Fails if the scenario's method refuses the problem. A method checks its input before it looks for a cancellation,
/// so one that is cancelled from the start does nothing else.
let check (scenario: Scenario) (problem: Problem) : unit =
    try
        Input.within $"{Key.method.Name} = {Scenario.get Key.method scenario}" (fun () ->
            run [] (CancellationToken true) 0 scenario problem |> ignore)
    with :? OperationCanceledException ->
        ()

/// Whether a method is there to be compared with, and so is expected to miss limits that others meet.
let isBaseline (method: Method) : bool =
    match method with
    | Method.Joint
    | Method.Paper -> false
    | Method.RandomSurface
    | Method.ZeroForcing
    | Method.NonRobust -> true

/// Whether a method promises its rates on the estimates, rather than those of the guarantee that judged it.
let trustsEstimates (method: Method) : bool =
    match method with
    | Method.NonRobust -> true
    | Method.Joint
    | Method.Paper
    | Method.RandomSurface
    | Method.ZeroForcing -> false
