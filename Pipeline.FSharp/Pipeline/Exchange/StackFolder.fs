/// Finds a point's stack in a folder of designs, and makes sure that it answers that point's problem.
module internal MfRisFunctional.StackFolder

open System.IO
open MfRisFunctional.Beamforming

let private endings = [ ".mat"; ".npz" ]

/// The digest alone decides, so a sweep over part of the exported grid finds its files too.
let private find (folder: string) (digest: string) (case: Case) : string =
    let label, point = ProblemName.label case, ProblemName.describe case
    let stem = ProblemName.stem label digest

    let named =
        lazy
            [
                for path in Array.sort (Files.guard "read" folder (fun () -> Directory.GetFiles folder)) do
                    if List.contains (Files.extension path) endings then
                        for parts in Option.toList (ProblemName.tryParse (Path.GetFileNameWithoutExtension path)) ->
                            parts, path
            ]

    let those (test: string * string -> bool) =
        named.Value |> List.filter (fst >> test) |> List.map snd

    let found =
        match List.filter File.Exists [ for ending in endings -> Path.Join(folder, stem + ending) ] with
        | [] -> those (snd >> (=) digest)
        | exact -> exact

    match found with
    | [ path ] -> path
    | _ :: _ -> Input.fail $"""{Text.listed "and" found} are all for {point}. Keep one of them."""
    | [] ->
        let other =
            match those (fst >> (=) label) with
            | [] -> ""
            | paths ->
                $" {Path.GetFileName paths.Head} was made for another problem: a setting, the seed or the channels differ. "
                + "Export this sweep, and design its files."

        Input.fail $"{folder} has no designs for {point}: there is no {stem}.mat or .npz.{other}"

/// A file may be renamed or copied, so what it says of itself must agree too.
let private checkOrigin (digest: string) (case: Case) (file: DesignFile) : unit =
    let page = file.Pages[0]

    let agrees =
        match page.Provenance.ProblemDigest, page.Provenance.Format with
        | Some stated, _ -> stated = digest
        | None, Some format when format.StartsWith "mfris-" && page.Provenance.ScenarioJson.IsSome ->
            ProblemName.digestOf (StoredScenario.read file page) [] = ProblemName.digestOf case.Scenario []
        | None, _ -> true

    if not agrees then
        Input.fail
            $"{file.Path} is named for {ProblemName.describe case}, but it says that it was made for another problem."

/// Unlike in `score`, a lone design stands for its own draw only.
let private pagesOf (case: Case) (file: DesignFile) : DesignPage array =
    let held = Set [ for page in file.Pages -> defaultArg page.Provenance.Draw 0 ]

    match List.filter (held.Contains >> not) [ 0 .. case.Draws - 1 ] with
    | [] -> Array.init case.Draws (DesignFile.pageOf file)
    | missing ->
        Input.fail (
            $"""{file.Path} holds {Text.plural file.Pages.Length "design"}, and the sweep has {Text.plural case.Draws "draw"}: """
            + $"it lacks {StackText.drawList missing}, counted from 0. In a stack, W is N×K×D."
        )

/// The designs of a case's point, by draw, and what looks wrong with them.
let read (folder: string) (case: Case) : Design option array * string list =
    let digest = ProblemName.digest case
    let file = DesignFile.read false (find folder digest case)
    checkOrigin digest case file

    // An export in the place of its stack lacks every array, and the beams say that best.
    for held in file.Pages |> Array.tryPick _.Coefficients |> Option.toList do
        Input.within file.Path (fun () -> Coefficients.asStored held |> ignore)

    let posed = case.AtDraw(0).Problem()

    let designOf (page: DesignPage) =
        Input.within file.Path (fun () ->
            page.Coefficients
            |> Option.map (Coefficients.design posed >> Coefficients.fit posed))

    // The designs of a stack have one size, so one score shows whether they fit.
    for first in Array.tryPick designOf file.Pages |> Option.toList do
        Input.within file.Path (fun () -> Problem.scoreUnder Guarantee.Perfect posed first |> ignore)

    let designs = Array.map designOf (pagesOf case file)
    let absent = List.filter (fun draw -> designs[draw].IsNone) [ 0 .. case.Draws - 1 ]

    let notes =
        [
            if not absent.IsEmpty then
                $"It has a NaN or an infinity in {StackText.drawList absent}, and so no design there."
            yield! StackDoubts.notes case.Scenario (fun draw -> case.AtDraw(draw).Problem()) file
        ]

    designs, [ for note in notes -> $"{file.Path}: {note}" ]
