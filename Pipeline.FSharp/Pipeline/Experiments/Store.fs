namespace MfRisFunctional

open System
open System.IO
open System.Text
open System.Threading
open MfRisFunctional.Beamforming

/// Where designs are kept, so that none is computed twice.
type Store =
    internal
        {
            Folder: string option
            ReusesOlder: bool
            /// What the folder held when it was listed, so that a large plan need not ask for each file.
            Listing: StoreListing option
        }

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Lookup =
    | Held of Attempt
    | Absent
    | Damaged of warning: string

/// The kinds of store.
[<RequireQualifiedAccess>]
module Store =
    /// A plain folder with a file for each design. It is made when it is first needed, and runs can share it.
    let inFolder (path: string) : Store =
        {
            Folder = Some(Files.absolute path)
            ReusesOlder = false
            Listing = None
        }

    /// Keeps nothing: every run computes all of its designs.
    let none: Store =
        {
            Folder = None
            ReusesOlder = false
            Listing = None
        }

    /// Where the store lacks a design, takes the one that an earlier version of the algorithms made, as
    /// <c>--reuse-older</c> does. A warning says how many were taken.
    let reuseOlder (store: Store) : Store = { store with ReusesOlder = true }

    let private layoutFolder = $"v{StoreEntry.version}"

    let private nameOf (key: string) (ending: string) : string =
        layoutFolder + "/" + key.Substring(0, 2) + "/" + key + ending

    /// The entry's path within the folder.
    let internal entryName (job: Job) : string = nameOf job.Key ".json"

    /// A file that holds the key of an entry with this job's problem. An entry under the ProblemKey itself needs none.
    let private pointerName (job: Job) : string = nameOf job.ProblemKey ".ref"

    let private existing (store: Store) (key: string) (ending: string) : string option =
        match store.Folder, store.Listing with
        | None, _ -> None
        | Some _, Some listing when not (StoreKey.tryStart key |> ValueOption.exists listing.MayHold) -> None
        | Some folder, _ -> Some(Path.Join(folder, nameOf key ending)) |> Option.filter File.Exists

    /// The store as it is now, blind to what is added later.
    let internal listed (cancellation: CancellationToken) (store: Store) : Store =
        { store with
            Listing =
                store.Folder
                |> Option.map (fun folder -> StoreListing.Read(cancellation, Path.Join(folder, layoutFolder)))
        }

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

    let private tryRead (decode: byte array -> 'T) (path: string) : Result<'T, string list> =
        Input.attempt (fun () -> decode (Files.read path bytesOf))

    /// The job's own entry.
    let internal find (store: Store) (job: Job) : Lookup =
        match existing store job.Key ".json" with
        | Some path ->
            match tryRead (StoreEntry.decode job) path with
            | Ok attempt -> Lookup.Held attempt
            | Error causes ->
                Lookup.Damaged $"The store's entry {path} is damaged ({causes.Head}), and must be recomputed."
        | None -> Lookup.Absent

    /// The job's output from the entry of another scenario with the same problem. Damage only means that there is none.
    let internal findShared (store: Store) (job: Job) : JobOutput option =
        let under (key: string) =
            existing store key ".json"
            |> Option.bind (tryRead (StoreEntry.decodeShared job) >> Result.toOption)
            |> Option.bind Result.toOption

        let pointedAt () =
            existing store job.ProblemKey ".ref"
            |> Option.bind (tryRead (fun bytes -> Encoding.ASCII.GetString(bytes).Trim()) >> Result.toOption)
            |> Option.filter (fun key -> key.Length = job.Key.Length && String.forall Char.IsAsciiHexDigit key)

        under job.ProblemKey
        |> Option.orElseWith (pointedAt >> Option.bind under)
        |> Option.bind (Job.adopt job)

    /// The job as each earlier version of the algorithms filed it, the latest first, where the store has that entry.
    let internal olderJobs (store: Store) (job: Job) : Job list =
        [
            for version in Designer.AlgorithmVersion - 1 .. -1 .. 1 do
                let key = job.KeyUnder version

                if (existing store key ".json").IsSome then
                    { job with Key = key }
        ]

    let internal save (store: Store) (job: Job) (attempt: Attempt) : unit =
        for folder in Option.toList store.Folder do
            AtomicFile.writeShared (Path.Join(folder, entryName job)) (StoreEntry.encode job attempt)

    /// Lets the other jobs with this problem find the job's entry.
    let internal offer (store: Store) (job: Job) : unit =
        for folder in Option.toList store.Folder do
            if job.ProblemKey <> job.Key then
                AtomicFile.writeShared (Path.Join(folder, pointerName job)) (Encoding.ASCII.GetBytes(job.Key + "\n"))

    /// Does the work unless another run is at the same problem. The lock only saves effort, and dies with its process.
    let internal unlessTaken (store: Store) (job: Job) (work: unit -> 'T) : 'T option =
        let tryLock (folder: string) =
            try
                let path = Path.Join(folder, $".{job.ProblemKey}.lock")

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
