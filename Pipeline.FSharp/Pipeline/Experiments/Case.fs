namespace MfRisFunctional

open System
open System.Security.Cryptography
open System.Text
open MfRisFunctional.Beamforming

/// One draw at one point of an experiment, as your own functions see it.
[<Sealed>]
type Case
    internal
    (
        scenario: Scenario,
        parameters: Map<string, float>,
        labels: (string * string) list,
        draws: int,
        draw: int,
        channels: unit -> Channels,
        channelModel: string option,
        atDraw: int -> Case
    ) =
    /// The scenario at this point.
    member _.Scenario: Scenario = scenario

    /// The draw, counted from 0.
    member _.Draw: int = draw

    /// A parameter's value at this point.
    member _.Value(parameter: Parameter) : float = Parameter.read parameters parameter

    /// The draw's channels. Within a channel model they are the scenario's own, for the model to build on.
    member _.Channels() : Channels = channels ()

    /// The scenario's design problem on the draw's channels.
    member _.Problem() : Problem =
        Scenario.problemOn (channels ()) scenario

    /// A fresh generator that depends only on the scenario's seed, the draw and this name. What is drawn from it is
    /// therefore paired across points, and independent of what another name gives.
    member this.Random(name: string) : Random = Random(this.Seed(" " + name))

    member internal _.Seed(ending: string) : int =
        let text = Scenario.getText Key.seed.Name scenario + " " + string draw + ending
        BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes text), 0)

    /// The point's columns and values. A store does not know them, so users' functions do not see them.
    member internal _.Labels: (string * string) list = labels

    /// How many draws the experiment has.
    member internal _.Draws: int = draws

    member internal _.Parameters: Map<string, float> = parameters

    /// The name of the user's channel model, if the point has one.
    member internal _.ChannelModel: string option = channelModel

    /// Another draw at the same point.
    member internal _.AtDraw(other: int) : Case = atDraw other

    /// The point and the draw.
    override _.ToString() : string =
        String.concat "" [ for name, value in labels -> $"{name} = {value}, " ]
        + $"draw {draw}"
