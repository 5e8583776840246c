namespace MfRisFunctional

open System
open System.Diagnostics
open System.Numerics
open System.Runtime.InteropServices
open System.Security.Cryptography
open System.Threading
open MfRisFunctional.Beamforming

/// What a job has to do.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Work =
    | BuiltIn
    | Find of (Problem -> Design option)
    /// The very design whose numbers are in the job's key, or why there is none.
    | Score of Result<Design, string>

/// The design for one draw of one scenario.
[<NoEquality; NoComparison>]
type internal Job =
    {
        Setup: Setup
        Draw: int
        Case: Case
        Work: Work
        /// What a store knows its channels and its method by.
        Making: string
        /// Names its entry in a store: a SHA-256 of the scenario, the draw, the method and the algorithms' version.
        Key: string
        /// The key that it had under an earlier version of the algorithms.
        KeyUnder: int -> string
        /// The key with the idle settings at their defaults. Jobs that agree in it share one design.
        ProblemKey: string
    }

/// A solution, or why its computation failed.
type internal Attempt = Result<Solution, string>

[<RequireQualifiedAccess>]
module internal Job =
    let private digest (sizes: int list) (parts: Complex seq list) =
        let entries = parts |> List.map Array.ofSeq |> Array.concat
        let hash = SHA256.HashData(MemoryMarshal.AsBytes(ReadOnlySpan entries))
        String.concat " " (List.map string sizes @ [ Convert.ToHexString hash ])

    let private entriesOf (matrix: ComplexMatrix) = Seq.cast<Complex>(matrix.ToArray())

    let private channelsDigest (channels: Channels) =
        digest
            [ channels.Antennas; channels.Elements; channels.Users; channels.ReflectUsers ]
            (List.map entriesOf [ channels.BaseToSurface; channels.Direct; channels.SurfaceToUsers ])

    let private designDigest (design: Design) =
        digest
            [ design.Beams.Rows; design.Beams.Columns; design.Reflect.Length ]
            [ entriesOf design.Beams; design.Reflect; design.Refract ]

    /// What a store knows the channels by. A model's failure is raised again when the job runs, and is recorded there.
    let private sourceOf (site: Site) (case: Case) : string =
        let made () =
            try
                Some(case.Channels())
            with _ ->
                None

        match site.Setup.Channels.Generate |> Option.map (fun _ -> made ()) with
        | None -> "scenario"
        | Some None -> "failed " + site.Setup.Channels.Name
        | Some(Some channels) ->
            Site.checkSizes case.Draw channels site
            channelsDigest channels

    /// The work, and what a store knows the method by.
    let private workOf (setup: Setup) (case: Case) : Work * string =
        match setup.OwnMethod with
        | None -> Work.BuiltIn, "built-in"
        | Some own ->
            match own.Approach with
            | Approach.OfProblem(version, find) -> Work.Find find, $"own {version} {own.Name}"
            | Approach.OfCase(version, find) ->
                let values =
                    [
                        for pair in setup.Parameters -> Value.literal (Word pair.Key) + "=" + Text.number pair.Value
                    ]

                Work.Find(fun _ -> find case), $"""case {version} [{String.concat "," values}] {own.Name}"""
            | Approach.Given supply ->
                match supply case with
                | Ok design -> Work.Score(Ok design), "given " + designDigest design
                | Error cause -> Work.Score(Error cause), "not given " + cause

    let create (draw: int) (site: Site) : Job =
        let case = Site.case draw site
        let source = sourceOf site case
        let work, method = workOf site.Setup case

        let making = source + "\n" + method
        let key (scenario: string) (version: int) = StoreKey.create version scenario draw making
        let own = key site.Fingerprint Designer.AlgorithmVersion

        {
            Setup = site.Setup
            Draw = draw
            Case = case
            Work = work
            Making = making
            Key = own
            KeyUnder = key site.Fingerprint
            ProblemKey =
                if site.ProblemPrint = site.Fingerprint then
                    own
                else
                    key site.ProblemPrint Designer.AlgorithmVersion
        }

    let problem (job: Job) : Problem = job.Case.Problem()

    /// Fails if a built-in method refuses the job. A channel model that fails costs only its own draws.
    let check (job: Job) : unit =
        let posed () =
            try
                Some(problem job)
            with _ when job.Setup.Channels.Generate.IsSome ->
                None

        if job.Work.IsBuiltIn then
            posed () |> Option.iter (Methods.check job.Setup.Scenario)

    let private judge (job: Job) (problem: Problem) (seconds: float) (design: Result<Design, string>) =
        let scenario = job.Setup.Scenario
        let guarantee = Guarantee.exact (Scenario.get Key.errorModel scenario)

        match design with
        | Ok design -> Design.judge guarantee seconds job.Draw scenario problem design
        | Error cause -> Solution(scenario, job.Draw, guarantee, Outcome.NotFound(nan, cause), seconds)

    let private solve (cancellation: CancellationToken) (job: Job) =
        let posed = problem job

        match job.Work with
        | Work.BuiltIn -> Design.solveProblem [] cancellation job.Draw job.Setup.Scenario posed
        | Work.Score design -> judge job posed 0.0 design
        | Work.Find find ->
            let clock = Stopwatch.StartNew()

            let design =
                match find posed with
                | Some design -> Ok design
                | None -> Error DesignMethod.noDesign

            judge job posed clock.Elapsed.TotalSeconds design

    /// A solution carries a user's channels, since its scenario cannot make them again.
    let withChannels (job: Job) (solution: Solution) : Solution =
        match job.Case.ChannelModel with
        | Some model -> solution.OnChannels(model, job.Case.Channels())
        | None -> solution

    /// Any failure is a result, so that one draw cannot end a sweep. Only cancellation is raised.
    let attempt (cancellation: CancellationToken) (job: Job) : Attempt =
        try
            Ok(withChannels job (solve cancellation job))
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

        Input.attempt (fun () -> job.Case.Channels().Elements)
        |> Result.toOption
        |> Option.map (fun count -> withChannels job (shared.For(job.Setup.Scenario, withElements count)))
