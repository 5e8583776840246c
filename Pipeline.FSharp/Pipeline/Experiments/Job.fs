namespace MfRisFunctional

open System
open System.Diagnostics
open System.Numerics
open System.Runtime.InteropServices
open System.Security.Cryptography
open System.Threading
open MfRisFunctional.Beamforming
open MfRisFunctional.Formulations

/// What a job has to do.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Work =
    | BuiltIn
    | Find of (Problem -> Design option)
    /// The very design whose numbers are in the job's key, or why there is none.
    | Score of Result<Design, string>
    /// The very formulation whose digest is in the job's key.
    | Search of options: SearchOptions * posed: Formulation * digest: string
    /// The user's channel model failed, for this reason.
    | Fail of cause: string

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

/// What came of a job.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal JobOutput =
    | Solved of Solution
    | Searched of Searched

/// An output, or why its computation failed.
type internal Attempt = Result<JobOutput, string>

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

    let private describe (error: exn) : string =
        match error with
        | :? InputException -> error.Message
        | _ -> $"{error.GetType().Name}: {error.Message}"

    /// What a store knows the channels by, or why the user's model gave none.
    let private sourceOf (site: Site) (case: Case) : Result<string, string> =
        let checkedDigest (channels: Channels) =
            Site.checkSizes case.Draw channels site
            channelsDigest channels

        let made () =
            try
                Ok(case.Channels())
            with error ->
                Error(describe error)

        match site.Setup.Channels.Generate with
        | None -> Ok "scenario"
        | Some _ -> Result.map checkedDigest (made ())

    let private searchOf (name: string) (options: SearchOptions) (pose: Case -> Formulation) (case: Case) =
        let formulation, digest =
            try
                let posed = pose case
                posed, Formulation.digest posed
            with error ->
                Input.fail $"The formulation \"{Text.excerpt name}\" failed at {case}. {describe error}"

        let seeded =
            SearchOptions.seed (options.Seed ^^^ int64 (case.Seed "\nsearch")) options

        Work.Search(seeded, formulation, digest),
        $"formulation {Formulation.searchVersion} {seeded.Seed} {Text.number seeded.Effort} {digest}"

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
            | Approach.Formulated(options, pose) -> searchOf own.Name options pose case

    let create (draw: int) (site: Site) : Job =
        let case = Site.case draw site

        let work, making =
            match sourceOf site case with
            | Ok source ->
                let work, method = workOf site.Setup case
                work, source + "\n" + method
            // It costs only its own draws, which the next run tries again.
            | Error cause ->
                let method =
                    match site.Setup.OwnMethod with
                    | Some own when own.Approach.IsGiven || own.Approach.IsFormulated -> "unposed " + own.Name
                    | Some _
                    | None -> snd (workOf site.Setup case)

                Work.Fail cause, $"failed {site.Setup.Channels.Name}\n{method}"

        let key (scenario: string) (version: int) =
            StoreKey.create version scenario draw making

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

    let formulation (job: Job) : Formulation option =
        match job.Work with
        | Work.Search(_, posed, _) -> Some posed
        | Work.BuiltIn
        | Work.Find _
        | Work.Score _
        | Work.Fail _ -> None

    let formulationDigest (job: Job) : string option =
        match job.Work with
        | Work.Search(_, _, digest) -> Some digest
        | Work.BuiltIn
        | Work.Find _
        | Work.Score _
        | Work.Fail _ -> None

    /// Fails if a built-in method refuses the job. A user's channels that do not fit cost only their own draws.
    let check (job: Job) : unit =
        let posed () =
            try
                Some(problem job)
            with :? InputException when job.Setup.Channels.Generate.IsSome ->
                None

        if job.Work.IsBuiltIn then
            posed () |> Option.iter (Methods.check job.Setup.Scenario)

    let private judge (job: Job) (problem: Problem) (seconds: float) (design: Result<Design, string>) =
        let scenario = job.Setup.Scenario
        let guarantee = Guarantee.exact (Scenario.get Key.errorModel scenario)

        match design with
        | Ok design -> Design.judge guarantee seconds job.Draw scenario problem design
        | Error cause -> Solution(scenario, job.Draw, guarantee, Outcome.NotFound(nan, cause), seconds)

    let private findBy (find: Problem -> Design option) (job: Job) =
        let posed = problem job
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
        let solved (solution: Solution) =
            Ok(JobOutput.Solved(withChannels job solution))

        try
            match job.Work with
            | Work.BuiltIn -> solved (Design.solveProblem [] cancellation job.Draw job.Setup.Scenario (problem job))
            | Work.Find find -> solved (findBy find job)
            | Work.Score design -> solved (judge job (problem job) 0.0 design)
            | Work.Search(options, posed, _) -> Ok(JobOutput.Searched(Searched.search options cancellation posed))
            | Work.Fail cause -> Error cause
        with error when (error :? InputException) || not cancellation.IsCancellationRequested ->
            Error(describe error)

    let private adoptSolution (job: Job) (shared: Solution) : Solution option =
        let withElements (count: int) (design: Design) =
            if design.Reflect.Length = count then
                design
            else
                // Only designs without a surface are shared across sizes.
                Design(design.Beams, Array.zeroCreate count, Array.zeroCreate count)

        Input.attempt (fun () -> job.Case.Channels().Elements)
        |> Result.toOption
        |> Option.map (fun count -> withChannels job (shared.For(job.Setup.Scenario, withElements count)))

    /// The job's output, from that of another job with its ProblemKey. There is none if its own channels fail.
    let adopt (job: Job) (shared: JobOutput) : JobOutput option =
        match shared, job.Work with
        | _, Work.Fail _ -> None
        | JobOutput.Solved solution, _ -> adoptSolution job solution |> Option.map JobOutput.Solved
        | JobOutput.Searched searched, _ ->
            formulation job
            |> Option.map (fun posed -> JobOutput.Searched(Searched.on posed searched))
