/// Scores anyone's design, as <c>mfris score</c> does. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.ScoreCard

open System.Threading
open MfRisFunctional.Beamforming

let private create (notes: string list) (draw: int) (scenario: Scenario) (design: Design) : ScoreCard =
    let problem = Scenario.problem draw scenario
    let fitted = Coefficients.fit problem design
    let scores = Design.scoreOn problem fitted
    let better = Convention.farBetter problem fitted
    let doubt = better |> Option.map (Convention.note scenario) |> Option.toList
    ScoreCard(scenario, draw, fitted, scores, [], better, Scenario.notes scenario @ notes @ doubt)

/// Scores a design on one draw of a scenario. A note says if it scores far better with some arrays conjugated or
/// transposed.
let ofDesign (draw: int) (scenario: Scenario) (design: Design) : ScoreCard = create [] draw scenario design

/// Scores a design from a file, and notes where the channels are not the ones that it was made for.
let ofSaved (draw: int) (scenario: Scenario) (saved: SavedDesign) : ScoreCard =
    let digest = ChannelFiles.load scenario.Given |> Option.map _.Digest

    let notes =
        [
            if saved.ChannelDigest.IsSome && saved.ChannelDigest <> digest then
                "The design was made for a channel file with other numbers than the channels scored here."
        ]

    create notes draw scenario (saved.DesignFor(Scenario.problem draw scenario))

/// Scores a design file with the scenario and draw that it stores, else with the defaults.
let ofFile (path: string) : ScoreCard =
    let saved = SavedDesign.load path
    ofSaved saved.Draw saved.Scenario saved

/// Adds a second opinion: how often each user misses a guarantee's rate, in full-size draws of both kinds of error.
let sample (samples: int) (promise: Guarantee) (cancellation: CancellationToken) (card: ScoreCard) : ScoreCard =
    Problem.checkSamples samples
    let problem = Scenario.problem card.Draw card.Scenario
    let seed = Scenario.get Key.seed card.Scenario

    let under (source: ErrorSource) =
        let users =
            ErrorSampling.Outage(problem, card.Design, card.Under(promise).Rates, source, samples, seed, cancellation)

        Sampled(source, promise, List.ofSeq users)

    let sampled =
        Input.guard (fun () -> List.map under [ ErrorSource.Independent; ErrorSource.Physical ])

    ScoreCard(card.Scenario, card.Draw, card.Design, card.Scores, sampled, card.BetterConvention, card.Notes)

/// The text that <c>mfris score</c> prints.
let summary (card: ScoreCard) : string = ScoreCardText.summary card

/// The JSON that <c>mfris score --json</c> prints.
let toJson (card: ScoreCard) : string = ScoreCardText.json card
