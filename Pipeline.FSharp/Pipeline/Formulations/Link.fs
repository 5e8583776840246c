namespace MfRisFunctional.Formulations

open MfRisFunctional
open MfRisFunctional.Beamforming

/// The errors of each receiver's row, and which end of their effect counts. An error's size is a number, a list with one
/// for each receiver, or an expression.
[<RequireQualifiedAccess>]
module Bound =
    /// The least value over every error up to a norm: what a user or a harvester can count on.
    let lowestWithin (radius: 'Radius) : ErrorBound =
        ErrorBound.Ball((constant radius).Node, false)

    /// The largest value over every error up to a norm: what an eavesdropper or a protected receiver may get.
    let highestWithin (radius: 'Radius) : ErrorBound =
        ErrorBound.Ball((constant radius).Node, true)

    /// The value that is undershot with this probability, under independent CN(0, variance) errors in each entry.
    let lowQuantile (probability: float) (variance: 'Variance) : ErrorBound =
        Input.guard (fun () -> ErrorBound.Gaussian((constant variance).Node, probability, false))

    /// The value that is exceeded with this probability, under the same errors.
    let highQuantile (probability: float) (variance: 'Variance) : ErrorBound =
        Input.guard (fun () -> ErrorBound.Gaussian((constant variance).Node, probability, true))

/// What receivers get, exactly guaranteed under errors of their rows. The arguments are those of <c>Link</c>.
[<RequireQualifiedAccess>]
module Guaranteed =
    /// Each user's SINR.
    let sinrs (bound: ErrorBound) (noise: 'Noise) (channels: Expr) (beams: Expr) : Expr =
        Expr.Make(fun () -> LinkQuantities.Sinrs(bound, (constant noise).Node, channels.Node, beams.Node))

    /// Each user's rate, in bit/s/Hz.
    let rates (bound: ErrorBound) (noise: 'Noise) (channels: Expr) (beams: Expr) : Expr =
        Expr(LinkQuantities.Rates (sinrs bound noise channels beams).Node)

    /// Each receiver's SINR for the same wanted and interfering beams.
    let streamSinrs (bound: ErrorBound) (noise: 'Noise) (channels: Expr) (wanted: Expr) (interfering: Expr) : Expr =
        Expr.Make(fun () ->
            LinkQuantities.StreamSinrs(bound, (constant noise).Node, channels.Node, wanted.Node, interfering.Node))

    /// Each receiver's power from all beams.
    let powers (bound: ErrorBound) (channels: Expr) (beams: Expr) : Expr =
        Expr.Make(fun () -> LinkQuantities.Powers(bound, channels.Node, beams.Node))

/// What receivers get on the estimates, as a column. Receivers are the rows of the channels, beams are columns, and
/// nothing is conjugated. A noise is a number, a list with one for each receiver, or an expression.
[<RequireQualifiedAccess>]
module Link =
    /// Each user's SINR, where column k is user k's beam, and every other column interferes.
    let sinrs (noise: 'Noise) (channels: Expr) (beams: Expr) : Expr =
        Guaranteed.sinrs null noise channels beams

    /// log₂(1 + SINR) of each user, in bit/s/Hz.
    let rates (noise: 'Noise) (channels: Expr) (beams: Expr) : Expr =
        Guaranteed.rates null noise channels beams

    /// ‖g wanted‖² / (‖g interfering‖² + noise) for each row g. The interfering beams may be an empty slice.
    let streamSinrs (noise: 'Noise) (channels: Expr) (wanted: Expr) (interfering: Expr) : Expr =
        Guaranteed.streamSinrs null noise channels wanted interfering

    /// ‖g W‖² for each row g.
    let powers (channels: Expr) (beams: Expr) : Expr = Guaranteed.powers null channels beams
