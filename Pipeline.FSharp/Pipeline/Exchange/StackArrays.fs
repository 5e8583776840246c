/// Many draws in a .mat or .npz file, each array with the draws on a last axis.
module internal MfRisFunctional.StackArrays

open System.Numerics
open MfRisFunctional.Beamforming

/// The axis stays even for one draw, so that a loop over it needs no special case.
let channels (draws: Channels array) : (string * Stored) list =
    [
        for name, stored in ChannelFile.variables draws do
            match stored with
            | ComplexArray link when link.Axes.Length = 2 -> name, ComplexArray { link with Axes = link.Axes @ [ 1 ] }
            | _ -> name, stored
    ]

/// A part that is short or absent is filled up with NaN.
let private stacked (axes: int list) (parts: Complex seq list) : NumericArray =
    let size = NumericArray.size axes
    let entries = Array.create (size * parts.Length) Complex.NaN

    for draw, part in List.indexed parts do
        part |> Seq.iteri (fun index entry -> entries[draw * size + index] <- entry)

    {
        Axes = axes @ [ parts.Length ]
        Entries = entries
    }

let reals (axes: int list) (parts: float list list) : Stored =
    RealArray(stacked axes [ for part in parts -> part |> Seq.map (fun value -> Complex(value, 0.0)) ])

let variables (solutions: Solution list) : (string * Stored) list =
    let first = solutions.Head.Channels()

    let ofDesigns (read: Found -> 'T list) =
        solutions |> List.map (_.Scored >> Option.toList >> List.collect read)

    let complex (axes: int list) (read: Design -> Complex seq) =
        ComplexArray(stacked axes (ofDesigns (_.Design >> read >> List.ofSeq) |> List.map Seq.ofList))

    let numbers (read: Solution -> float list) = reals [] (List.map read solutions)

    let flags (holds: Solution -> bool) =
        numbers (fun solution -> [ (if holds solution then 1.0 else 0.0) ])

    let texts (read: Solution -> string) = Texts(List.map read solutions)
    let histories = ofDesigns _.History

    let named (read: Solution -> (string * float) list) (names: string list) =
        [
            for name in names -> name, numbers (read >> List.filter (fst >> (=) name) >> List.map snd)
        ]

    let diagnostics (solution: Solution) =
        Option.toList solution.Diagnostics |> List.collect Diagnostics.numbers

    let proof, advice, bestSmallestRate =
        List.unzip3
            [
                for solution in solutions do
                    match solution.Outcome with
                    | Outcome.Feasible _ -> "", "", []
                    | Outcome.Infeasible proof -> proof, "", []
                    | Outcome.NotFound(rate, advice) -> "", advice, [ rate ]
            ]

    [
        "status", texts _.Status
        "feasible", flags _.Found.IsSome
        SolutionJson.stoppedMember, flags _.StoppedAtLimit
        "W",
        complex [ first.Antennas; first.Users ] (fun design -> (NumericArray.ofPages 1 (fun _ -> design.Beams)).Entries)
        "u_reflect", complex [ first.Elements ] (fun design -> design.Reflect)
        "u_refract", complex [ first.Elements ] (fun design -> design.Refract)
        "rates", reals [ first.Users ] (ofDesigns _.Rates)
        "history", reals [ histories |> List.map _.Length |> List.max ] histories
        yield! named (_.Scored >> Option.toList >> List.collect Quantities.ofFound) Quantities.names
        "violations", Texts(ofDesigns _.Violations |> List.map (String.concat " "))
        "proof", Texts proof
        "advice", Texts advice
        "best_smallest_rate", reals [] bestSmallestRate
        if solutions |> List.exists _.Diagnostics.IsSome then
            Diagnostics.stopMember, texts (_.Diagnostics >> Option.fold (fun _ run -> Diagnostics.stopName run.Stop) "")
            yield! named diagnostics (solutions |> List.collect diagnostics |> List.map fst |> List.distinct)
        "seconds", numbers (fun solution -> [ solution.Seconds ])
        "draw", numbers (fun solution -> [ float solution.Draw ])
        yield! channels [| for solution in solutions -> solution.Channels() |]
        yield! DesignArrays.origin solutions.Head
    ]
