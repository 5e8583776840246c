namespace MfRisFunctional

open System
open System.IO

/// Where designs are kept, so that none is computed twice.
type Store = internal { Folder: string option }

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Lookup =
    | Held of Attempt
    | Absent
    | Damaged of warning: string

/// The kinds of store.
[<RequireQualifiedAccess>]
module Store =
    /// A plain folder with a file for each design. It is made when it is first needed, and runs can share it.
    let inFolder (path: string) : Store = { Folder = Some(Files.absolute path) }

    /// Keeps nothing: every run computes all of its designs.
    let none: Store = { Folder = None }

    /// The entry's path within the folder.
    let internal entryName (job: Job) : string =
        $"v{StoreEntry.version}/{job.Key.Substring(0, 2)}/{job.Key}.json"

    let private pathOf (store: Store) (job: Job) =
        store.Folder |> Option.map (fun folder -> Path.Join(folder, entryName job))

    /// Fails now, rather than after the first design, if the folder cannot be made.
    let internal prepare (store: Store) : unit =
        for folder in Option.toList store.Folder do
            Files.guard "write to" folder (fun () -> Directory.CreateDirectory folder |> ignore)

    let private bytesOf (stream: Stream) =
        if stream.Length > int64 Limits.designBytes * 4L then
            Input.fail "it is far too large"

        let bytes = Array.zeroCreate<byte>(int stream.Length)
        stream.ReadExactly(Span bytes)
        bytes

    let internal find (store: Store) (job: Job) : Lookup =
        match pathOf store job with
        | Some path when File.Exists path ->
            match Input.attempt (fun () -> StoreEntry.decode job (Files.read path bytesOf)) with
            | Ok attempt -> Lookup.Held attempt
            | Error causes ->
                Lookup.Damaged $"The store's entry {path} is damaged ({causes.Head}), and must be recomputed."
        | _ -> Lookup.Absent

    let internal save (store: Store) (job: Job) (attempt: Attempt) : unit =
        for path in Option.toList (pathOf store job) do
            AtomicFile.writeBytes path (StoreEntry.encode job attempt)

    /// Does the work unless another run is at the same job. The lock only saves effort, and dies with its process.
    let internal unlessTaken (store: Store) (job: Job) (work: unit -> 'T) : 'T option =
        let tryLock (folder: string) =
            try
                let path = Path.Join(folder, $".{job.Key}.lock")

                Some(
                    new FileStream(
                        path,
                        FileMode.OpenOrCreate,
                        FileAccess.Write,
                        FileShare.None,
                        1,
                        FileOptions.DeleteOnClose
                    )
                )
            with
            | :? IOException
            | :? UnauthorizedAccessException -> None

        match store.Folder with
        | None -> Some(work ())
        | Some folder -> tryLock folder |> Option.map (fun held -> using held (fun _ -> work ()))
