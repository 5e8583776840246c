/// Runs every Expecto test of this assembly as one case of an xunit theory, under its own name.
module MfRisFunctional.Tests.ExpectoBridge

open System
open System.Reflection
open System.Threading
open System.Threading.Tasks
open Expecto
open Xunit
open Xunit.Abstractions
open Xunit.Sdk

let private tests =
    lazy
        (Impl.testFromAssembly (Assembly.GetExecutingAssembly())
         |> Option.toList
         |> List.collect Test.toTestCodeList
         |> List.map (fun test -> String.Join("/", test.name), test))

let private run (test: FlatTest) =
    match test.state, test.test with
    | Pending, _ -> skiptest "pending"
    | _, Sync code -> code ()
    | _, SyncWithCancel code -> code CancellationToken.None
    | _, Async code -> Async.RunSynchronously code
    | _, AsyncFsCheck _ -> failtest "FsCheck properties are not supported here"

/// xunit 2 cannot skip a running test, so Expecto's skip is rewritten on its way to the runner.
type private SkippingBus(inner: IMessageBus) =
    member val Skipped = 0 with get, set

    interface IMessageBus with
        member this.QueueMessage message =
            match message with
            | :? ITestFailed as failed when failed.ExceptionTypes[0] = typeof<IgnoreException>.FullName ->
                this.Skipped <- this.Skipped + 1
                inner.QueueMessage(TestSkipped(failed.Test, failed.Messages[0]))
            | _ -> inner.QueueMessage message

        member _.Dispose() = ()

// xunit needs the parameterless constructor, which it marks as obsolete for everyone else.
#nowarn "44"

type ExpectoCase =
    inherit XunitTestCase

    new() = { inherit XunitTestCase() }

    new(sink: IMessageSink, method: ITestMethod, row: obj array) =
        {
            inherit XunitTestCase(sink, TestMethodDisplay.Method, TestMethodDisplayOptions.None, method, row)
        }

    override this.GetDisplayName(_, _) = string this.TestMethodArguments[0]

    override _.RunAsync(sink, bus, arguments, aggregator, cancellation) =
        let skipping = new SkippingBus(bus)

        base
            .RunAsync(sink, skipping, arguments, aggregator, cancellation)
            .ContinueWith(fun (finished: Task<RunSummary>) ->
                let summary = finished.Result
                summary.Failed <- summary.Failed - skipping.Skipped
                summary.Skipped <- summary.Skipped + skipping.Skipped
                summary)

type ExpectoDiscoverer(sink: IMessageSink) =
    inherit TheoryDiscoverer(sink)

    override _.CreateTestCasesForDataRow(_, method, _, row) = [ new ExpectoCase(sink, method, row) ]

[<XunitTestCaseDiscoverer("MfRisFunctional.Tests.ExpectoBridge+ExpectoDiscoverer", "Pipeline.Tests")>]
type ExpectoTheoryAttribute() =
    inherit TheoryAttribute()

type Suite() =
    static member Names = tests.Value |> Seq.map (fun (name, _) -> [| box name |])

    [<ExpectoTheory; MemberData(nameof Suite.Names)>]
    member _.Run(name: string) =
        match tests.Value |> List.filter (fst >> (=) name) with
        | [ _, test ] -> run test
        | _ -> failtest $"several tests are named {name}"
