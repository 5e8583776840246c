namespace MfRisFunctional

open System
open System.IO
open System.IO.Hashing

/// Equal stamps of a path mean equal contents. Size and time of writing would not: copies and archives keep both.
[<RequireQualifiedAccess>]
type internal FileStamp =
    | Unreadable
    | LastChange of time: DateTime * file: byte array
    | Contents of hash: uint64

module internal FileStamp =
    /// File systems count time in steps of up to two seconds, so a younger file can change again under the same time.
    let private coarsestStep = TimeSpan.FromSeconds 2.0

    let private ofContents (path: string) : FileStamp =
        let hash (stream: Stream) =
            let contents = XxHash3()
            contents.Append stream
            FileStamp.Contents(contents.GetCurrentHashAsUInt64())

        // A pipe or a device has no length, and opening it here would use it up.
        let isPlain () =
            match File.ResolveLinkTarget(path, true) with
            | null -> FileInfo(path).Length > 0L
            | target -> FileInfo(target.FullName).Length > 0L

        try
            if isPlain () then
                Files.read path hash
            else
                FileStamp.Unreadable
        with error when (Files.isFileError error || error :? InputException) ->
            FileStamp.Unreadable

    let ofPath (path: string) : FileStamp =
        match FileIdentity.tryLastChange path with
        | Some(time, file) when (DateTime.UtcNow - time).Duration() > coarsestStep -> FileStamp.LastChange(time, file)
        | _ -> ofContents path
