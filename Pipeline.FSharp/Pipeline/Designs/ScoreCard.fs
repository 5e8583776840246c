/// Scores anyone's design, as <c>mfris score</c> does. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.ScoreCard

open System
open System.Threading
open MfRisFunctional.Beamforming

let private create
    (notes: string list)
    (model: string option)
    (problem: Problem)
    (draw: int)
    (scenario: Scenario)
    (design: Design)
    : ScoreCard =
    let fitted = Coefficients.fit problem design
    let scores = Design.scoreOn problem fitted
    let better = Convention.farBetter problem fitted
    let doubt = better |> Option.map (Convention.note scenario) |> Option.toList
    ScoreCard(scenario, draw, problem, model, fitted, scores, [], better, Scenario.notes scenario @ notes @ doubt)

/// Scores a design on one draw of a scenario. A note says if it scores far better with some arrays conjugated or
/// transposed.
let ofDesign (draw: int) (scenario: Scenario) (design: Design) : ScoreCard =
    create [] None (Scenario.problem draw scenario) draw scenario design

/// A design from a user's channel model is scored on the channels in its file, unless another channel file is named.
let private ownChannels (draw: int) (scenario: Scenario) (saved: SavedDesign) : (string * Channels) option =
    let namesOtherFile () =
        let files = ChannelFiles.paths scenario.Given
        not files.IsEmpty && files <> ChannelFiles.paths saved.Scenario.Given

    match saved.Page.Provenance.ChannelModel with
    | None -> None
    | Some _ when namesOtherFile () -> None
    | Some(model, None) -> Input.fail $"{saved.Path}: {Details.lostChannels model}"
    | Some(model, Some _) when draw <> saved.Draw ->
        Input.fail
            $"{saved.Path} holds draw {saved.Draw} of the channel model \"{Text.excerpt model}\", and cannot be scored on draw {draw}."
    | Some(model, Some channels) -> Some(model, channels)

/// Scores a design from a file, and notes where the channels are not the ones that it was made for. A design from a
/// channel model of your own is scored on the channels that its file holds.
let ofSaved (draw: int) (scenario: Scenario) (saved: SavedDesign) : ScoreCard =
    let own, stated = ownChannels draw scenario saved, saved.Page.Provenance

    let problem =
        match own with
        | Some(_, channels) -> Scenario.problemOn channels scenario
        | None -> Scenario.problem draw scenario

    let digest = ChannelFiles.load scenario.Given |> Option.map _.Digest

    let notes =
        [
            match own, stated.ChannelModel with
            | None, Some(model, _) ->
                $"The design was made on the channel model \"{Text.excerpt model}\", and is scored on the channel file."
            | None, None when stated.ChannelDigest.IsSome && stated.ChannelDigest <> digest ->
                "The design was made for a channel file with other numbers than the channels scored here."
            | _ -> ()
            yield! DesignFile.doubts problem saved.Page
        ]

    create notes (Option.map fst own) problem draw scenario (saved.DesignFor problem)

/// Scores a design file with the scenario and draw that it stores, else with the defaults.
let ofFile (path: string) : ScoreCard =
    let saved = SavedDesign.load path
    ofSaved saved.Draw saved.Scenario saved

let internal errorSources: ErrorSource list =
    [ ErrorSource.Independent; ErrorSource.Physical ]

/// The listener is told of each batch of samples, from the thread that drew it.
let internal sampleWith
    (threads: int)
    (onSampled: int -> unit)
    (samples: int)
    (promise: Guarantee)
    (cancellation: CancellationToken)
    (card: ScoreCard)
    : ScoreCard =
    Problem.checkSamples samples
    let seed, rates = Scenario.get Key.seed card.Scenario, card.Under(promise).Rates

    let options =
        SamplingOptions(Threads = threads, OnSampled = Action<int> onSampled, Cancellation = cancellation)

    let under (source: ErrorSource) =
        let users =
            ErrorSampling.Outage(card.Problem, card.Design, rates, source, samples, seed, options)

        Sampled(source, promise, List.ofSeq users)

    card.With(Input.guard (fun () -> List.map under errorSources))

/// Adds a second opinion: how often each user misses a guarantee's rate, in full-size draws of both kinds of error.
/// It uses all cores, and its result does not depend on their number.
let sample (samples: int) (promise: Guarantee) (cancellation: CancellationToken) (card: ScoreCard) : ScoreCard =
    sampleWith (Cores.granted ()) ignore samples promise cancellation card

/// The text that <c>mfris score</c> prints.
let summary (card: ScoreCard) : string = ScoreCardText.summary card

/// The JSON that <c>mfris score --json</c> prints.
let toJson (card: ScoreCard) : string =
    Json.write (fun writer -> ScoreCardText.writeMembers writer card)
