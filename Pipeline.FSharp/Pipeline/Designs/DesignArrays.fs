/// A design in a .mat or .npz file, under the names that it has in JSON.
module internal MfRisFunctional.DesignArrays

open MfRisFunctional.Beamforming

let private foundVariables (found: Found) : (string * Stored) list =
    let vector (entries: seq<_>) =
        let entries = Array.ofSeq entries

        ComplexArray
            {
                Axes = [ entries.Length ]
                Entries = entries
            }

    [
        "W", ComplexArray(NumericArray.ofPages 1 (fun _ -> found.Design.Beams))
        "u_reflect", vector found.Design.Reflect
        "u_refract", vector found.Design.Refract
        "rates", Stored.numbers found.Rates
        "history", Stored.numbers found.History
        for name, value in Figures.ofFound found do
            name, Stored.number value
    ]

/// The draw's channels go with the design, so that the file alone is enough to check it.
let variables (solution: Solution) : (string * Stored) list =
    [
        "format", Characters SolutionJson.format
        "status", Characters solution.Status
        "guarantee", Characters(Guarantee.name solution.Guarantee)
        match solution.Outcome with
        | Outcome.Feasible found -> yield! foundVariables found
        | Outcome.Infeasible proof -> "proof", Characters proof
        | Outcome.NotFound(bestSmallestRate, advice) ->
            "best_smallest_rate", Stored.number bestSmallestRate
            "advice", Characters advice
        yield! ChannelFile.variables [| Scenario.channels solution.Draw solution.Scenario |]
        "seconds", Stored.number solution.Seconds
        "scenario", Characters(ScenarioJson.toText solution.Scenario)
        "draw", Stored.number (float solution.Draw)
        for set in Option.toList (ChannelFiles.load solution.Scenario.Given) do
            SolutionJson.digestMember, Characters set.Digest
        "version", Characters Product.version
    ]

let private matrix (source: ArraySource) (name: string) () : ComplexMatrix =
    match ArrayFile.tryFind name source with
    | None ->
        Input.fail
            $"it has no variable {name}; it holds {ArrayFile.holdings source}. A design is W, u_reflect and u_refract."
    | Some variable when
        variable.Shape
        |> List.indexed
        |> List.exists (fun (axis, length) -> length = 0L || axis > 1 && length > 1L)
        ->
        Input.fail
            $"{name} is {NumericArray.shapeText variable.Shape}, but must be one matrix or vector. An unserved side is M zeros."
    | Some variable -> Pages(name, ArrayFile.numeric source variable, false).Page 0

let read (source: ArraySource) : Design =
    match ArrayFile.tryFind "W" source, ArrayFile.tryText "status" source with
    | None, Some status -> DesignJson.noDesign status
    | _ -> DesignJson.names |> List.map (matrix source) |> Input.all |> DesignJson.assemble

let tryDraw (source: ArraySource) : int option =
    ArrayFile.tryFind "draw" source
    |> Option.map (fun variable ->
        match (ArrayFile.numeric source variable).Entries with
        | [| draw |] when System.Double.IsInteger draw.Real && abs draw.Real < 1e9 -> int draw.Real
        | _ -> Input.fail "draw must be one whole number, counted from 0.")
