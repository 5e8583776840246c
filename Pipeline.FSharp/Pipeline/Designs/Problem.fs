/// What a method or a metric of your own needs of a problem. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.Problem

open System.Collections.Immutable
open System.Threading
open MfRisFunctional.Beamforming

/// Each user's minimum rate, in bit/s/Hz, also where the problem holds one for all.
let minRates (problem: Problem) : float list =
    Goal.perUser problem.Channels.Users problem.MinRates

/// Each user's weight, also where the problem holds one for all.
let weights (problem: Problem) : float list =
    Goal.perUser problem.Channels.Users problem.Weights

/// The design that a built-in method ends with at its default settings, even one that misses a limit: <c>score</c>
/// tells which. A random surface is that of draw 0 of the default seed.
let design (method: Method) (problem: Problem) : Design option =
    match Methods.run [] CancellationToken.None 0 (Scenario.set Key.method method Scenario.paper) problem with
    | :? FeasibleDesign as feasible -> Some feasible.Design
    | result -> Option.ofObj result.Rejected |> Option.map _.Design

let internal scoreUnder (guarantee: Guarantee) (problem: Problem) (design: Design) : Score =
    Input.guard (fun () -> Scoring.Evaluate(problem, Coefficients.fit problem design, guarantee))

/// A design's score under the exact guarantee of the problem's error model.
let score (problem: Problem) (design: Design) : Score =
    scoreUnder (Scoring.ExactGuarantee problem.Uncertainty) problem design

/// Each user's exact probability, under the problem's Gaussian errors, of falling below a rate. Give one rate for all
/// users, or one for each.
let outage (rates: float seq) (problem: Problem) (design: Design) : float list =
    let each = ImmutableArray.CreateRange(Goal.perUser problem.Channels.Users rates)
    Input.guard (fun () -> List.ofSeq (Scoring.MissProbabilities(problem, Coefficients.fit problem design, each)))

let internal checkSamples (samples: int) : unit =
    if samples < 1 || samples > Limits.samples then
        Input.fail $"The number of samples must be from 1 to {Text.count Limits.samples}, but is {samples}."

/// Each user's rates, in bit/s/Hz, under this many sampled errors of the problem's kind.
let sampleRates (samples: int) (seed: int64) (problem: Problem) (design: Design) : float array list =
    checkSamples samples

    Input.guard (fun () ->
        ErrorSampling.Rates(problem, Coefficients.fit problem design, problem.Cascade, samples, seed))
    |> Seq.map Array.ofSeq
    |> List.ofSeq

/// <c>outage</c>, counted in sampled errors, with 95% intervals.
let sampleOutage
    (samples: int)
    (seed: int64)
    (rates: float seq)
    (problem: Problem)
    (design: Design)
    : SampledOutage list =
    checkSamples samples
    let each = ImmutableArray.CreateRange(Goal.perUser problem.Channels.Users rates)

    Input.guard (fun () ->
        List.ofSeq (
            ErrorSampling.Outage(problem, Coefficients.fit problem design, each, problem.Cascade, samples, seed)
        ))
