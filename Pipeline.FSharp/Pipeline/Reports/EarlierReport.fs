/// Removes what an earlier report in the same folder wrote and the new one does not, so that none passes for the other's.
module internal MfRisFunctional.EarlierReport

open System.IO
open System.Text.RegularExpressions

/// The heading of the list in which a page names its files.
[<Literal>]
let FileList = "Files beside this page"

/// Only names such as ours count, whatever the page holds, so nothing outside the folder is ever touched.
let private listed (page: string) : string list =
    let text = File.ReadAllText page

    let list =
        Regex.Match(text, $"<summary>{FileList}</summary><ul>(.*?)</ul>").Groups[1].Value

    [
        for link in Regex.Matches(list, @"href=""((?:figures/[\w-]+\.(?:svg|png|pdf|csv))|[\w-]+\.csv)""") ->
            link.Groups[1].Value
    ]

/// Call it before the page is replaced, with the new report's files as the page lists them. The files of another kind
/// of study stay, and so does a file that was changed after its page was written.
let clear (warn: string -> unit) (page: string) (current: string list) : unit =
    Files.guard "tidy the files of" page (fun () ->
        let earlier = if File.Exists page then listed page else []

        if not earlier.IsEmpty && List.contains earlier.Head current then
            for name in List.except current earlier do
                let file = FileInfo(Path.Join(Path.GetDirectoryName page, name))

                if file.Exists && file.LastWriteTimeUtc > File.GetLastWriteTimeUtc page then
                    warn $"{file.FullName} belongs to an earlier run. It was changed since, so it stays."
                elif file.Exists then
                    file.Delete())
