namespace MfRisFunctional

open System
open System.IO
open System.Reflection
open System.Text
open System.Threading

/// Facts about this build.
module Product =
    /// The product's version, as stored in every file that it writes.
    let version: string = Assembly.GetExecutingAssembly().GetName().Version.ToString 3

module internal Files =
    let isFileError (error: exn) : bool =
        error :? IOException || error :? UnauthorizedAccessException

    let fullPath (folder: string) (path: string) : string =
        if String.IsNullOrWhiteSpace path || path.Contains '\000' then
            Input.fail $"\"{Text.excerpt path}\" is not a file name."
        elif path.StartsWith("~/", StringComparison.Ordinal) then
            Path.Join(Environment.GetFolderPath Environment.SpecialFolder.UserProfile, path.Substring 2)
        else
            Path.GetFullPath(path, folder)

    let absolute (path: string) : string =
        fullPath Environment.CurrentDirectory path

    let folderOf (path: string) : string = Path.GetDirectoryName(absolute path)

    let extension (path: string) : string =
        Path.GetExtension(path).ToLowerInvariant()

    /// Turns the file system's refusal into a message that names the file.
    let guard (verb: string) (path: string) (action: unit -> 'T) : 'T =
        try
            action ()
        with error when isFileError error ->
            Input.fail $"Cannot {verb} {path}: {error.Message}"

    /// The full path of a file that must exist.
    let existing (path: string) : string =
        let full = absolute path

        if Directory.Exists full then
            Input.fail $"{path} is a folder, not a file."
        elif not (File.Exists full) then
            Input.fail $"{path} does not exist."

        full

    let read (path: string) (reader: Stream -> 'T) : 'T =
        let full = existing path

        guard "read" path (fun () ->
            use stream =
                new FileStream(full, FileMode.Open, FileAccess.Read, FileShare.ReadWrite ||| FileShare.Delete)

            reader stream)

/// Text as editors really save it: UTF-8, UTF-16 or UTF-32, with or without a mark, or Latin-1, with any line ends.
module internal TextFile =
    let private encodingOf (bytes: byte array) : Encoding =
        let zerosAt (parity: int) =
            Seq.length (Seq.filter (fun index -> bytes[index] = 0uy) (seq { parity..2 .. min 255 (bytes.Length - 1) }))

        let many = max 1 (min 256 bytes.Length / 4)

        if ReadOnlySpan(bytes).StartsWith Encoding.UTF32.Preamble then
            Encoding.UTF32
        elif zerosAt 1 >= many then
            Encoding.Unicode
        elif zerosAt 0 >= many then
            Encoding.BigEndianUnicode
        elif Unicode.Utf8.IsValid(ReadOnlySpan bytes) then
            Encoding.UTF8
        else
            Encoding.Latin1

    let decode (bytes: byte array) : string =
        use reader = new StreamReader(new MemoryStream(bytes), encodingOf bytes, true)
        reader.ReadToEnd().TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n')

    /// Reads in pieces, because a pipe has no length to check beforehand.
    let readStream (maxBytes: int) (path: string) (stream: Stream) : string =
        use content = new MemoryStream()
        let piece = Array.zeroCreate 65536
        let mutable length = stream.Read(piece, 0, piece.Length)

        while length > 0 do
            if content.Length + int64 length > int64 maxBytes then
                Input.fail $"{path} is larger than the limit of {Text.count (int64 maxBytes)} bytes for such a file."

            content.Write(piece, 0, length)
            length <- stream.Read(piece, 0, piece.Length)

        decode (content.ToArray())

    let read (maxBytes: int) (path: string) : string =
        Files.read path (readStream maxBytes path)

/// A reader sees the old file or the new one, whole, even if the disk fills or the program is killed.
module internal AtomicFile =
    let private isDevice (path: string) : bool =
        List.contains (Path.GetDirectoryName path) [ "/dev"; "/dev/fd"; "/proc/self/fd" ]

    let private throughLinks (path: string) : string =
        if isDevice path || isNull (FileInfo(path).LinkTarget) then
            path
        else
            File.ResolveLinkTarget(path, true).FullName

    /// Named after the target, since the file system's messages show this name. Creates the folder.
    let private temporaryFor (target: string) : string =
        let folder = Directory.CreateDirectory(Path.GetDirectoryName target).FullName
        let name = Path.GetFileName target

        Path.Join(
            folder,
            "."
            + name.Substring(0, min 40 name.Length)
            + "."
            + Guid.NewGuid().ToString "N"
            + ".tmp"
        )

    /// Windows refuses to rename over a file while any program has it open. A reader or a virus scanner lets go well
    /// within these pauses, in milliseconds.
    let private pauses: int list =
        if OperatingSystem.IsWindows() then
            [ 10; 20; 50; 100; 200; 400; 800; 1600 ]
        else
            []

    /// Tries a rename again after each pause. Gives the last refusal, if none went through.
    let rec persist (pauses: int list) (rename: unit -> unit) : exn option =
        try
            rename ()
            None
        with error when Files.isFileError error ->
            match pauses with
            | [] -> Some error
            | pause :: later ->
                Thread.Sleep pause
                persist later rename

    let private replace (whenRefused: exn -> unit) (target: string) (writer: FileStream -> unit) : unit =
        let temporary = temporaryFor target

        try
            using (new FileStream(temporary, FileMode.CreateNew, FileAccess.Write)) writer

            if File.Exists target && not (OperatingSystem.IsWindows()) then
                File.SetUnixFileMode(temporary, File.GetUnixFileMode target)

            persist pauses (fun () -> File.Move(temporary, target, true))
            |> Option.iter whenRefused
        finally
            File.Delete temporary

    let private targetOf (path: string) : string =
        let target = throughLinks (Files.absolute path)

        if Directory.Exists target || Path.EndsInDirectorySeparator target then
            Input.fail $"Cannot write {path}: it is a folder. Give a file name."

        target

    /// The file that a write to this path would replace.
    let existingTarget (path: string) : string option =
        Some(targetOf path)
        |> Option.filter (fun target -> not (isDevice target) && File.Exists target)

    /// Fails now, not after a long computation, if a file cannot be written or would replace one of the inputs.
    let checkTarget (inputs: string list) (path: string) : unit =
        Files.guard "write" path (fun () ->
            let target = targetOf path

            if
                not (isDevice target)
                && inputs
                   |> List.exists (fun input -> FileIdentity.same (Files.absolute input) target)
            then
                Input.fail $"{path} is an input of this run, and writing to it would destroy it. Give another name."
            elif not (isDevice target) then
                let probe = temporaryFor target

                File.Create(probe, 1, FileOptions.DeleteOnClose).Dispose())

    let private isHeld (target: string) : bool =
        OperatingSystem.IsWindows() && File.Exists target

    let private refuse (path: string) (target: string) (error: exn) : unit =
        let advice =
            if isHeld target then
                " If another program has it open, close it there."
            else
                ""

        Input.fail $"Cannot write {path}: {error.Message}{advice}"

    let write (path: string) (writer: Stream -> unit) : unit =
        Files.guard "write" path (fun () ->
            match targetOf path with
            | device when isDevice device ->
                using (new FileStream(device, FileMode.Open, FileAccess.Write, FileShare.ReadWrite)) writer
            | target ->
                replace (refuse path target) target (fun stream ->
                    writer stream
                    stream.Flush true))

    let writeBytes (path: string) (bytes: byte array) : unit =
        write path (fun stream -> stream.Write(bytes, 0, bytes.Length))

    /// For a file that any of several runs may write, and that can be made again: one that stays held is left as it is.
    /// It does not wait for the disk, so its reader must notice the damage that a power cut can leave.
    let writeShared (path: string) (bytes: byte array) : unit =
        Files.guard "write" path (fun () ->
            let target = targetOf path

            let whenRefused (error: exn) =
                if not (isHeld target) then
                    refuse path target error

            replace whenRefused target (fun stream -> stream.Write(bytes, 0, bytes.Length)))

    let writeText (path: string) (text: string) : unit =
        writeBytes path (Encoding.UTF8.GetBytes text)
