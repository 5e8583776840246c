namespace MfRisFunctional

open System
open MfRisFunctional.Beamforming

/// A checked point of a grid, before any of its draws.
[<NoEquality; NoComparison>]
type internal Site =
    {
        /// The index of its level on each axis.
        Place: int list
        Cells: Cell list
        Setup: Setup
        Draws: int
        Fingerprint: string
        /// The fingerprint with the idle keys at their defaults.
        ProblemPrint: string
        /// The sizes that the grid varies. A user's channels may have sizes of their own, but not in these: the rows
        /// would be mislabelled.
        VariedSizes: Key<int> list
    }

[<RequireQualifiedAccess>]
module internal Site =
    let create (place: int list) (cells: Cell list) (draws: int) (setup: Setup) : Site =
        Scenario.validate setup.Scenario
        Scenario.checkDraws draws setup.Scenario
        let fingerprint = Scenario.fingerprint setup.Scenario

        {
            Place = place
            Cells = cells
            Setup = setup
            Draws = draws
            Fingerprint = fingerprint
            ProblemPrint =
                IdleKeys.reset setup
                |> Option.map Scenario.fingerprint
                |> Option.defaultValue fingerprint
            VariedSizes = []
        }

    /// A design for other channels than those in its key must never reach the store.
    let private fromScenario (draw: int) (site: Site) () =
        let scenario = site.Setup.Scenario
        let channels = Scenario.channels draw scenario

        if
            (Scenario.availableDraws scenario).IsSome
            && Scenario.fingerprint scenario <> site.Fingerprint
        then
            Input.fail "The channel file changed during the run."

        channels

    /// A user's channels are made once for a case and kept, so that its design is for the very numbers in its key.
    let rec case (draw: int) (site: Site) : Case =
        let setup = site.Setup
        let model = setup.Channels.Generate |> Option.map (fun _ -> setup.Channels.Name)

        let on (channels: unit -> Channels) =
            Case(
                setup.Scenario,
                setup.Parameters,
                setup.Labels,
                site.Draws,
                draw,
                channels,
                model,
                fun other -> case other site
            )

        let standard = on (fromScenario draw site)

        match site.Setup.Channels.Generate with
        | None -> standard
        | Some generate ->
            let made = lazy (generate standard (Random(standard.Seed "")))
            on made.Force

    let sizes: (Key<int> * (Channels -> int)) list =
        [
            Key.antennas, _.Antennas
            Key.elements, _.Elements
            Key.reflectUsers, _.ReflectUsers
            Key.refractUsers, (fun channels -> channels.Users - channels.ReflectUsers)
        ]

    let checkSizes (draw: int) (channels: Channels) (site: Site) : unit =
        for key, sizeOf in sizes |> List.filter (fun (key, _) -> List.contains key site.VariedSizes) do
            let wanted = Scenario.get key site.Setup.Scenario

            if sizeOf channels <> wanted then
                Input.fail (
                    $"The experiment varies {key.Name}, but where it is {wanted} the channel model "
                    + $"\"{Text.excerpt site.Setup.Channels.Name}\" gave channels with {sizeOf channels} (draw {draw}). "
                    + "Take the sizes from the scenario that the model is given."
                )
