/// What the shapes of a stack cannot show. A design does well only as it was meant, so its rates can.
module internal MfRisFunctional.StackDoubts

open MfRisFunctional.Beamforming

/// A poor design can do better under another reading by chance, but hardly under the same one in several draws.
let private drawsToTry = 6

/// How much more a sum of rates must be to count as better.
let private clearly = 1.02

let private firstDesigns (file: DesignFile) : (int * DesignPage * Coefficients) list =
    Seq.indexed file.Pages
    |> Seq.choose (fun (index, page) -> page.Coefficients |> Option.map (fun held -> index, page, held))
    |> Seq.truncate drawsToTry
    |> List.ofSeq

let private drawOf (page: DesignPage) : int = defaultArg page.Provenance.Draw 0

/// With as many draws as elements, a side with its draws first has the right shape too.
let drawsFirst (problemOf: int -> Problem) (file: DesignFile) : string list =
    let all = file.Pages |> Array.choose _.Coefficients

    let row (index: int) (side: Coefficients -> StoredSide option) =
        side all[index]
        |> Option.map (fun stored ->
            { stored with
                Entries = [| for other in all -> (side other).Value.Entries[index] |]
            })

    let isBetterByRows (index: int, page: DesignPage, held: Coefficients) =
        let problem = problemOf (drawOf page)

        let total (coefficients: Coefficients) =
            Seq.sum (Problem.scoreUnder Guarantee.Perfect problem (Coefficients.design problem coefficients)).Rates

        let byRows =
            { held with
                Reflect = row index _.Reflect
                Refract = row index _.Refract
            }

        total byRows > clearly * total held

    let isSquare =
        all.Length > 1
        && all.Length = file.Pages.Length
        && all
           |> Array.forall (fun held -> (Coefficients.asStored held).Reflect.Length = all.Length)

    [
        if
            isSquare
            && Input.attempt (fun () -> List.forall isBetterByRows (firstDesigns file)) = Ok true
        then
            "The surface has as many draws as elements, and scores better with its rows as the draws. "
            + "It is read as M×D, with a column for each draw. If it was saved as D×M, transpose it."
    ]

/// The notes of `score` on a design, where the first draws agree on them.
let notes (scenario: Scenario) (problemOf: int -> Problem) (file: DesignFile) : string list =
    let tried =
        [
            for _, page, held in firstDesigns file -> problemOf (drawOf page), page, held
        ]

    let conventions =
        [
            for problem, _, held in tried ->
                Convention.farBetter problem (Coefficients.fit problem (Coefficients.design problem held))
        ]

    let reading (convention: Convention option) =
        convention |> Option.map (fun better -> better.Conjugated, better.Transposed)

    [
        for problem, page, _ in List.truncate 1 tried do
            yield! DesignFile.doubts problem page
        match List.distinctBy reading conventions with
        | [ Some better ] -> Convention.note scenario better
        | _ -> ()
        yield! drawsFirst problemOf file
    ]
