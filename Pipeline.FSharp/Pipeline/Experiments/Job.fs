namespace MfRisFunctional

open System
open System.Diagnostics
open System.Numerics
open System.Runtime.InteropServices
open System.Security.Cryptography
open System.Text
open System.Threading
open MfRisFunctional.Beamforming

/// The design for one draw of one scenario.
[<NoEquality; NoComparison>]
type internal Job =
    {
        Setup: Setup
        Draw: int
        /// Names its entry in a store: a SHA-256 of the scenario, the draw, the method and the algorithms' version.
        Key: string
        /// The key that it had under an earlier version of the algorithms.
        KeyUnder: int -> string
        /// The key with the idle settings at their defaults. Jobs that agree in it share one design.
        ProblemKey: string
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

    let private ofDraws (count: int) (setup: Setup) : Job list =
        let method =
            match setup.OwnMethod with
            | Some own -> $"own {own.Version} {own.Name}"
            | None -> "built-in"

        let fingerprint = Scenario.fingerprint setup.Scenario
        let problemPrint = Scenario.fingerprint (IdleKeys.reset setup)

        List.init count (fun draw ->
            let source, channels = channelsOf fingerprint setup draw

            let key (scenario: string) (version: int) =
                Convert.ToHexStringLower(sha256 $"{version}\n{scenario}\n{draw}\n{source}\n{method}")

            {
                Setup = setup
                Draw = draw
                Key = key fingerprint Designer.AlgorithmVersion
                KeyUnder = key fingerprint
                ProblemKey = key problemPrint Designer.AlgorithmVersion
                Channels = channels
            })

    let private sizes: (Key<int> * (Channels -> int)) list =
        [
            Key.antennas, _.Antennas
            Key.elements, _.Elements
            Key.reflectUsers, _.ReflectUsers
            Key.refractUsers, (fun channels -> channels.Users - channels.ReflectUsers)
        ]

    let private checkSize (key: Key<int>, sizeOf: Channels -> int) (job: Job) : unit =
        let wanted = Scenario.get key job.Setup.Scenario

        // A model that fails is recorded as an error when its job runs.
        let made =
            try
                sizeOf (job.Channels())
            with _ ->
                wanted

        if made <> wanted then
            Input.fail (
                $"The experiment varies {key.Name}, but where it is {wanted} the channel model "
                + $"\"{Text.excerpt job.Setup.Channels.Name}\" gave channels with {made} (draw {job.Draw}). "
                + "Take the sizes from the scenario that the model is given."
            )

    /// The jobs at each point of a grid. A user's channels may have sizes of their own, but not in a size that the grid
    /// varies, whether as a column or through named cases: the rows would be mislabelled.
    let ofGrid (columns: string list) (draws: int) (setups: Setup list) : Job list list =
        let jobs = List.map (ofDraws draws) setups

        let isVaried (key: Key<int>) =
            List.contains key.Name columns
            || (setups |> List.distinctBy (fun setup -> Scenario.get key setup.Scenario)).Length > 1

        if setups |> List.exists _.Channels.Generate.IsSome then
            for size in List.filter (fst >> isVaried) sizes do
                Seq.concat jobs
                |> Seq.filter _.Setup.Channels.Generate.IsSome
                |> Seq.iter (checkSize size)

        jobs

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

    /// The job's solution, from that of another job with its ProblemKey. There is none if its own channels fail.
    let adopt (job: Job) (shared: Solution) : Solution option =
        let withElements (count: int) (design: Design) =
            if design.Reflect.Length = count then
                design
            else
                // Only designs without a surface are shared across sizes.
                Design(design.Beams, Array.zeroCreate count, Array.zeroCreate count)

        Input.attempt (fun () -> job.Channels().Elements)
        |> Result.toOption
        |> Option.map (fun count -> shared.For(job.Setup.Scenario, withElements count))
