namespace MfRisFunctional

open MfRisFunctional.Beamforming

/// How often each user missed the promised rate under sampled errors of one kind.
[<Sealed>]
type Sampled internal (source: ErrorSource, promise: Guarantee, users: SampledOutage list) =
    /// The paper's independent errors, or physical ones in h, f and G alone.
    member _.Source: ErrorSource = source

    /// The guarantee whose rates were promised.
    member _.Promise: Guarantee = promise

    /// Each user's outage, with its 95% interval.
    member _.Users: SampledOutage list = users

/// A design's scores under all five guarantees, and its sampled outages if they were asked for.
[<Sealed>]
type ScoreCard
    internal
    (
        scenario: Scenario,
        draw: int,
        problem: Problem,
        model: string option,
        design: Design,
        scores: Score list,
        sampled: Sampled list,
        better: Convention option,
        notes: string list
    ) =
    /// The scenario in which the design was scored.
    member _.Scenario: Scenario = scenario

    /// The draw, counted from 0.
    member _.Draw: int = draw

    member internal _.Problem: Problem = problem

    /// The user's channel model, where the design was scored on its channels.
    member internal _.ChannelModel: (string * Channels option) option =
        model |> Option.map (fun name -> name, Some problem.Channels)

    member internal _.With(samples: Sampled list) : ScoreCard =
        ScoreCard(scenario, draw, problem, model, design, scores, samples, better, notes)

    /// The design that was scored.
    member _.Design: Design = design

    /// The scores, in the order of <c>Guarantee.all</c>.
    member _.Scores: Score list = scores

    /// The sampled outages under each kind of error. The list is empty until <c>ScoreCard.sample</c> fills it.
    member _.Sampled: Sampled list = sampled

    /// The convention under which the design scores far better, if there is one. A note says so too.
    member internal _.BetterConvention: Convention option = better

    /// What was assumed or looks wrong.
    member _.Notes: string list = notes

    /// The score under one guarantee.
    member _.Under(guarantee: Guarantee) : Score =
        scores |> List.find (fun score -> score.Guarantee = guarantee)
