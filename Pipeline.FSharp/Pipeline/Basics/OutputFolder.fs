/// Remembers what studies wrote into a folder, so that a later one replaces only those files.
module internal MfRisFunctional.OutputFolder

open System
open System.IO

let private recordName = ".mfris-written"
let private format = "mfris-written/1"

/// Each file's digest, by its path within the folder. A record that cannot be read vouches for nothing.
let private recorded (folder: string) : Map<string, string> =
    let path = Path.Join(folder, recordName)

    Input.attempt (fun () ->
        Json.read path (TextFile.read Limits.designBytes path) (fun root ->
            if Json.field "format" Json.text root <> format then
                Input.fail "it has another format."

            Json.field
                "sha256"
                (fun files -> Map [ for file in files.EnumerateObject() -> file.Name, Json.text file.Value ])
                root))
    |> Result.defaultValue Map.empty

let private record (folder: string) (digests: Map<string, string>) : unit =
    Json.write (fun writer ->
        writer.WriteString("format", format)

        Json.writeObject writer "sha256" (fun () ->
            for file in digests do
                writer.WriteString(file.Key, file.Value)))
    |> AtomicFile.writeText (Path.Join(folder, recordName))

/// Releases 0.1 and 0.2 left no record, but their report links to every file, and was written after them.
let private linkedByReport (folder: string) : string -> bool =
    let page = Path.Join(folder, "report.html")

    let text =
        lazy
            (Input.attempt (fun () -> TextFile.read Int32.MaxValue page)
             |> Result.defaultValue "")

    let latest = File.GetLastWriteTimeUtc page + TimeSpan.FromSeconds 1.0

    fun name ->
        text.Value.Contains "Made by mfris "
        && (name = "report.html" || text.Value.Contains $"href=\"{name}\"")
        && File.GetLastWriteTimeUtc(Path.Join(folder, name)) <= latest

/// Runs an action that may write these files, which are named from the folder, as in figures/gains.csv. Any of them
/// that somebody else wrote or changed is kept under another name.
let write (warn: string -> unit) (folder: string) (names: string list) (action: unit -> 'T) : 'T =
    let before, isLinked = recorded folder, linkedByReport folder
    let path (name: string) = Path.Join(folder, name)

    let isOurs (name: string) =
        if before.IsEmpty then
            isLinked name
        else
            Input.attempt (fun () -> Some(Keeping.digest (path name)) = before.TryFind name) = Ok true

    let foreign =
        names |> List.filter (fun name -> File.Exists(path name) && not (isOurs name))

    let remember () =
        let exists (name: string) = File.Exists(path name)

        (Map.filter (fun name _ -> exists name) before, List.filter exists names)
        ||> List.fold (fun digests name -> digests.Add(name, Keeping.digest (path name)))
        |> record folder

    Keeping.around warn (fun _ -> false) (List.map path foreign) (fun () ->
        try
            action ()
        finally
            // Without the record, the next study only keeps more files than it needs to.
            Input.attempt remember |> ignore)
