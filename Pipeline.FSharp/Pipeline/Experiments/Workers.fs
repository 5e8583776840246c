module internal MfRisFunctional.Workers

open System.Runtime.ExceptionServices
open System.Threading

/// Maps in parallel, keeping the order. Each thread takes one item at a time, since designs differ widely in cost.
/// The first exception stops the others at their next item, and is raised as it was.
let map (options: RunOptions) (work: 'Item -> 'Result) (items: 'Item[]) : 'Result[] =
    let results = Array.zeroCreate items.Length
    let taken = ref -1
    let failure: ExceptionDispatchInfo option ref = ref None

    let rec takeItems () =
        let index = Interlocked.Increment &taken.contents

        if index < items.Length && failure.Value.IsNone then
            options.Cancellation.ThrowIfCancellationRequested()
            results[index] <- work items[index]
            takeItems ()

    let worker () =
        try
            takeItems ()
        with error ->
            lock failure (fun () ->
                failure.Value <- failure.Value |> Option.orElse (Some(ExceptionDispatchInfo.Capture error)))

    let count = List.min [ options.Threads; items.Length; Cores.granted () ]
    let threads = Array.init count (fun _ -> Thread(worker, IsBackground = true))
    threads |> Array.iter _.Start()
    threads |> Array.iter _.Join()
    failure.Value |> Option.iter _.Throw()
    results
