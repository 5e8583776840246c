/// Finds the installed Chromiums, which turn charts into images, and tries them in turn.
module internal MfRisFunctional.Browser

open System
open System.IO
open System.Threading

[<Literal>]
let private Setting = "MFRIS_BROWSER"

let private usualPlaces () =
    let folders =
        (Environment.GetEnvironmentVariable "PATH" |> string)
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)

    seq {
        for name in
            [
                "chromium"
                "chromium-browser"
                "google-chrome"
                "google-chrome-stable"
                "microsoft-edge"
                "microsoft-edge-stable"
            ] do
            for folder in folders -> Path.Combine(folder, name)

        for name in [ "Google Chrome"; "Chromium"; "Microsoft Edge" ] ->
            $"/Applications/{name}.app/Contents/MacOS/{name}"

        if OperatingSystem.IsWindows() then
            for root in
                [
                    Environment.SpecialFolder.ProgramFiles
                    Environment.SpecialFolder.ProgramFilesX86
                ] do
                for program in
                    [
                        @"Google\Chrome\Application\chrome.exe"
                        @"Microsoft\Edge\Application\msedge.exe"
                    ] -> Path.Combine(Environment.GetFolderPath root, program)
    }

/// A folder of the PATH is often a link to another, and would give the same browser twice.
let private identity (path: string) =
    let through (entry: FileSystemInfo) =
        (entry.ResolveLinkTarget true |> Option.ofObj |> Option.defaultValue entry).FullName

    Path.Join(through (DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath path))), Path.GetFileName path)

/// The browsers to try, or what to do about there being none. One that the setting names is the only one.
let choose (setting: string) (places: string seq) : Result<string list, string> =
    match setting with
    | null
    | "" ->
        match places |> Seq.filter File.Exists |> Seq.distinctBy identity |> List.ofSeq with
        | [] ->
            Error(
                "they need Chromium, Chrome or Edge. Install one (on Debian: apt install chromium), "
                + $"or set {Setting} to its path."
            )
        | found -> Ok found
    | "none" -> Error $"{Setting} is \"none\"."
    | path when File.Exists path -> Ok [ path ]
    | path -> Error $"{Setting} names {path}, which is not a file."

/// What to try: each browser, with its files in each of the folders.
type Candidates =
    {
        Programs: string list
        Folders: string list
        Patience: TimeSpan
    }

/// A browser that is a snap has a temporary folder of its own, and of ours sees only the home folder.
let private usualFolders () =
    let temporary = Path.GetTempPath()

    [
        if BrowserProcess.isShortEnough temporary && Directory.Exists temporary then
            temporary
        else
            "/tmp"
        Environment.GetFolderPath Environment.SpecialFolder.UserProfile
    ]
    |> List.filter Directory.Exists

let find () : Result<Candidates, string> =
    choose (Environment.GetEnvironmentVariable Setting) (usualPlaces ())
    |> Result.map (fun programs ->
        {
            Programs = programs
            Folders = usualFolders ()
            Patience = TimeSpan.FromMinutes 2.0
        })

/// The name is not hidden, since a snap may not read hidden files.
let private inScratch (folder: string) (work: string -> Result<'T, BrowserProcess.Failure>) =
    let scratch =
        Path.Join(folder, "mfris-" + Path.GetRandomFileName().Replace(".", ""))

    try
        try
            if OperatingSystem.IsWindows() then
                Directory.CreateDirectory scratch |> ignore
            else
                Directory.CreateDirectory(
                    scratch,
                    UnixFileMode.UserRead ||| UnixFileMode.UserWrite ||| UnixFileMode.UserExecute
                )
                |> ignore

            work scratch
        with
        | :? IOException
        | :? UnauthorizedAccessException as error ->
            Error(BrowserProcess.failure $"had no room in {folder}: {error.Message}")
    finally
        // The browser's helpers may still hold files here, which is no reason to lose the images.
        try
            Directory.Delete(scratch, true)
        with
        | :? IOException
        | :? UnauthorizedAccessException -> ()

/// The first result that a browser gives, or why each of them failed.
let attempt
    (cancellation: CancellationToken)
    (work: BrowserProcess.Launch -> Result<'T, BrowserProcess.Failure>)
    (candidates: Candidates)
    : Result<'T, string> =
    let rec next (causes: (string * string) list) (rest: (string * string) list) =
        match rest with
        | [] ->
            let reasons =
                [
                    for program, cause in List.distinct (List.rev causes) -> $"{program} {cause}\n"
                ]

            Error(
                String.concat "" reasons
                + $"Mend that, or set {Setting} to the path of another Chromium, Chrome or Edge."
            )
        | (program, folder) :: later ->
            let launch (scratch: string) : BrowserProcess.Launch =
                {
                    Program = program
                    Scratch = scratch
                    Patience = candidates.Patience
                    Cancellation = cancellation
                }

            match inScratch folder (launch >> work) with
            | Ok result -> Ok result
            | Error failed ->
                later
                |> List.filter (fun (other, _) -> other <> program || failed.MayBeTheFolder)
                |> next ((program, failed.Cause) :: causes)

    next [] (List.allPairs candidates.Programs candidates.Folders)
