module internal MfRisFunctional.Workers

open System.Runtime.ExceptionServices
open System.Threading

/// Maps in parallel, keeping the order. Each thread takes one item at a time, since designs differ widely in cost.
/// An exception stops the others at their next item. That of the earliest item is raised as it was.
let map (options: RunOptions) (work: 'Item -> 'Result) (items: 'Item[]) : 'Result[] =
    let results = Array.zeroCreate items.Length
    let taken = ref -1
    let failure: (int * ExceptionDispatchInfo) option ref = ref None

    let take () =
        if failure.Value.IsSome then
            items.Length
        else
            Interlocked.Increment &taken.contents

    let worker () =
        let mutable index = take ()

        try
            while index < items.Length do
                options.Cancellation.ThrowIfCancellationRequested()
                results[index] <- work items[index]
                index <- take ()
        with error ->
            let place = index

            lock failure (fun () ->
                if failure.Value |> Option.forall (fun (earliest, _) -> place < earliest) then
                    failure.Value <- Some(place, ExceptionDispatchInfo.Capture error))

    let count = List.min [ options.Threads; items.Length; Cores.granted () ]
    let threads = Array.init count (fun _ -> Thread(worker, IsBackground = true))
    threads |> Array.iter _.Start()
    threads |> Array.iter _.Join()
    failure.Value |> Option.iter (fun (_, error) -> error.Throw())
    results

/// `map`, as a stage of planning that tells how far it has come.
let stage (options: RunOptions) (what: string) (work: 'Item -> 'Result) (items: 'Item[]) : 'Result[] =
    use progress = options.NewStage what items.LongLength

    let counted (item: 'Item) =
        let result = work item
        progress.Advance 1
        result

    map options counted items

let private problemsShown = 10

/// `stage`, which goes on past bad input, and then reports the first few problems together.
let check (options: RunOptions) (what: string) (work: 'Item -> 'Result) (items: 'Item[]) : 'Result[] =
    let attempts =
        stage options what (fun item -> Input.attempt (fun () -> work item)) items

    attempts
    |> Seq.collect (function
        | Ok _ -> []
        | Error problems -> problems)
    |> Seq.distinct
    |> Seq.truncate problemsShown
    |> List.ofSeq
    |> Input.check

    Array.choose Result.toOption attempts
