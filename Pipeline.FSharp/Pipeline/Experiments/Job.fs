namespace MfRisFunctional

open System
open System.Diagnostics
open System.Numerics
open System.Runtime.InteropServices
open System.Security.Cryptography
open System.Text
open System.Threading
open MfRisFunctional.Beamforming

/// One design to compute.
[<NoEquality; NoComparison>]
type internal Job =
    {
        Setup: Setup
        Draw: int
        /// A SHA-256 of everything that decides the result.
        Key: string
        Channels: unit -> Channels
    }

/// A solution, or why its computation failed.
type internal Attempt = Result<Solution, string>

[<RequireQualifiedAccess>]
module internal Job =
    let private sha256 (text: string) =
        SHA256.HashData(Encoding.UTF8.GetBytes text)

    let private digest (channels: Channels) =
        let links = [ channels.BaseToSurface; channels.Direct; channels.SurfaceToUsers ]

        let entries =
            [|
                for link in links do
                    yield! Seq.cast<Complex>(link.ToArray())
            |]

        let hash = SHA256.HashData(MemoryMarshal.AsBytes(ReadOnlySpan entries))
        $"{channels.Antennas} {channels.Elements} {channels.Users} {channels.ReflectUsers} {Convert.ToHexString hash}"

    /// A design for other channels than those in its key must never reach the store.
    let private fromScenario (fingerprint: string) (draw: int) (scenario: Scenario) () =
        let channels = Scenario.channels draw scenario

        if
            (Scenario.availableDraws scenario).IsSome
            && Scenario.fingerprint scenario <> fingerprint
        then
            Input.fail "The channel file changed during the run."

        channels

    /// A user's channels are made once and kept, so that the design is for the very numbers in its key.
    let private channelsOf (fingerprint: string) (setup: Setup) (draw: int) : string * (unit -> Channels) =
        match setup.Channels.Generate with
        | None -> "scenario", fromScenario fingerprint draw setup.Scenario
        | Some generate ->
            let seed = sha256 (Scenario.getText Key.seed.Name setup.Scenario + $" {draw}")

            let channels =
                lazy (generate setup.Scenario draw (Random(BitConverter.ToInt32(seed, 0))))

            // A failure is raised again when the job runs, and is recorded there.
            try
                digest channels.Value, channels.Force
            with _ ->
                "failed " + setup.Channels.Name, channels.Force

    let ofDraws (count: int) (setup: Setup) : Job list =
        let method =
            match setup.OwnMethod with
            | Some own -> $"own {own.Version} {own.Name}"
            | None -> "built-in"

        let fingerprint = Scenario.fingerprint setup.Scenario

        List.init count (fun draw ->
            let source, channels = channelsOf fingerprint setup draw

            let identity =
                $"{Designer.AlgorithmVersion}\n{fingerprint}\n{draw}\n{source}\n{method}"

            {
                Setup = setup
                Draw = draw
                Key = Convert.ToHexStringLower(sha256 identity)
                Channels = channels
            })

    let problem (job: Job) : Problem =
        Scenario.problemOn (job.Channels()) job.Setup.Scenario

    let private solveBy (own: OwnMethod) (job: Job) =
        let scenario, problem = job.Setup.Scenario, problem job
        let guarantee = Guarantee.exact (Scenario.get Key.errorModel scenario)
        let clock = Stopwatch.StartNew()
        let design = own.Find problem
        let seconds = clock.Elapsed.TotalSeconds

        match design with
        | Some design -> Design.judge guarantee seconds job.Draw scenario problem design
        | None -> Solution(scenario, job.Draw, guarantee, Outcome.NotFound(nan, "The method gave no design."), seconds)

    /// Any failure is a result, so that one draw cannot end a sweep. Only cancellation is raised.
    let attempt (cancellation: CancellationToken) (job: Job) : Attempt =
        try
            match job.Setup.OwnMethod with
            | Some own -> Ok(solveBy own job)
            | None -> Ok(Design.solveProblem [] cancellation job.Draw job.Setup.Scenario (problem job))
        with
        | :? InputException as error -> Error error.Message
        | error when not cancellation.IsCancellationRequested -> Error $"{error.GetType().Name}: {error.Message}"
