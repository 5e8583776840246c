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
        if not found.Violations.IsEmpty then
            "violations", Characters(String.concat " " found.Violations)
        for name, value in Quantities.ofFound found do
            name, Stored.number value
    ]

/// The draw's channels go with the design, so that the file alone is enough to check it.
let variables (solution: Solution) : (string * Stored) list =
    [
        "format", Characters SolutionJson.format
        "status", Characters solution.Status
        "guarantee", Characters(Guarantee.name solution.Guarantee)
        match solution.Outcome with
        | Outcome.Feasible _ -> ()
        | Outcome.Infeasible proof -> "proof", Characters proof
        | Outcome.NotFound(bestSmallestRate, advice) ->
            "best_smallest_rate", Stored.number bestSmallestRate
            "advice", Characters advice
        for found in Option.toList solution.Scored do
            yield! foundVariables found
        if solution.GivenSurface then
            SolutionJson.givenSurfaceMember, Stored.number 1.0
        for diagnostics in Option.toList solution.Diagnostics do
            Diagnostics.stopMember, Characters(Diagnostics.stopName diagnostics.Stop)

            for name, value in Diagnostics.numbers diagnostics do
                name, Stored.number value
        yield! ChannelFile.variables [| Scenario.channels solution.Draw solution.Scenario |]
        "seconds", Stored.number solution.Seconds
        "scenario", Characters(ScenarioJson.toText solution.Scenario)
        "draw", Stored.number (float solution.Draw)
        for set in Option.toList (ChannelFiles.load solution.Scenario.Given) do
            SolutionJson.digestMember, Characters set.Digest
        "version", Characters Product.version
    ]

let private matrix (source: ArraySource) (variable: Variable) : ComplexMatrix =
    if
        variable.Shape
        |> List.indexed
        |> List.exists (fun (axis, length) -> axis > 1 && length > 1L)
    then
        Input.fail $"{variable.Name} is {NumericArray.shapeText variable.Shape}, but must be one matrix or vector."

    let array = ArrayFile.numeric source variable
    let rows = defaultArg (List.tryHead array.Axes) 1
    ComplexMatrix.Create(rows, array.Entries.Length / rows, fun row column -> array.Entries[row + rows * column])

let read (source: ArraySource) : Coefficients =
    Coefficients.read
        (fun name ->
            ArrayFile.tryFind name source
            |> Option.filter (fun variable -> not (List.contains 0L variable.Shape))
            |> Option.map (matrix source))
        (let holdings = ArrayFile.holdings source
         fun name -> $"it has no variable {name} with entries; it holds {holdings}.")
        (ArrayFile.tryText "status" source)

let tryDraw (source: ArraySource) : int option =
    ArrayFile.tryFind "draw" source
    |> Option.map (fun variable ->
        match (ArrayFile.numeric source variable).Entries with
        | [| draw |] when System.Double.IsInteger draw.Real && abs draw.Real < 1e9 -> int draw.Real
        | _ -> Input.fail "draw must be one whole number, counted from 0.")
