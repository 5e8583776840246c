/// `mfris conic`.
module internal MfRisFunctional.Cli.ConicVerb

open System
open System.CommandLine
open MfRisFunctional
open MfRisFunctional.Conic

let conic (common: Common) : Verb =
    let standard = SolverOptions.Default

    let file =
        Flags.positional "FILE" ArgumentArity.ExactlyOne "An SDPA (.dat-s) or CBF (.cbf) file, gzipped or not."

    let repeat =
        Flags.single "--repeat" "N" "Solves N times, and reports the shortest time."

    let tolerance =
        Flags.single
            "--tolerance"
            "X"
            ("The largest relative residual and gap of an optimum. Default: "
             + Text.number standard.Tolerance
             + ".")

    let iterations =
        Flags.single "--max-iterations" "N" ("The most iterations. Default: " + string standard.MaxIterations + ".")

    let seconds =
        Flags.single "--time-limit" "SECONDS" "Starts no iteration after this time."

    let verbose = Flags.switch "--verbose" "Logs each iteration to standard error."

    let run (session: Session) (parsed: ParseResult) =
        let limit =
            Flags.checkedValue (Kind.real 0.0 1e9) parsed seconds
            |> Option.map<float, TimeSpan> TimeSpan.FromSeconds

        let log =
            if Flags.isSet parsed verbose then
                Action<IterationReport>(ConicRun.logLines >> List.iter session.Error.WriteLine)
            else
                null

        let options =
            SolverOptions(
                Tolerance = defaultArg (Flags.checkedValue (Kind.real 1e-15 0.01) parsed tolerance) standard.Tolerance,
                MaxIterations = defaultArg (Flags.count 0 1_000_000 parsed iterations) standard.MaxIterations,
                TimeLimit = defaultArg limit standard.TimeLimit,
                Threads = common.ThreadLimit parsed,
                Cancellation = session.Cancellation,
                OnIteration = log
            )

        let repeats = defaultArg (Flags.count 1 Limits.repeats parsed repeat) 1
        let result = ConicRun.solve options repeats (Flags.values parsed file).Head
        common.Print(session, parsed, [], (fun () -> ConicRun.toJson result), (fun () -> ConicRun.summary result))
        session.Cancellation.ThrowIfCancellationRequested()

        if result.IsSolved then
            ExitCode.answer
        else
            ExitCode.noAnswer

    {
        Name = "conic"
        Description = "Solves a conic program from a file."
        Arguments = [ file ]
        Options = [ repeat; tolerance; iterations; seconds; verbose; common.Json ]
        Examples =
            [
                "mfris conic problem.dat-s"
                "mfris conic problem.dat-s --verbose"
                "mfris conic problem.cbf.gz --json --repeat 5 --threads 1"
            ]
        Run = run
    }
