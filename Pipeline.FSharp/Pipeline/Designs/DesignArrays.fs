/// A design in a .mat or .npz file, under the names that it has in JSON.
module internal MfRisFunctional.DesignArrays

open System.Collections.Concurrent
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

/// How a design was made, apart from its draw.
let origin (solution: Solution) : (string * Stored) list =
    [
        "guarantee", Characters(Guarantee.name solution.Guarantee)
        if solution.Promise <> solution.Guarantee then
            SolutionJson.promiseMember, Characters(Guarantee.name solution.Promise)
        if solution.GivenSurface then
            SolutionJson.givenSurfaceMember, Stored.number 1.0
        "scenario", Characters(ScenarioJson.toText solution.Scenario)
        match solution.ChannelModel with
        | Some model -> SolutionJson.channelModelMember, Characters model
        | None ->
            for set in Option.toList (ChannelFiles.load solution.Scenario.Given) do
                SolutionJson.digestMember, Characters set.Digest
    ]

/// The draw's channels go with the design, so that the file alone is enough to check it.
let variables (solution: Solution) : (string * Stored) list =
    [
        "status", Characters solution.Status
        yield! origin solution
        match solution.Outcome with
        | Outcome.Feasible _ -> ()
        | Outcome.Infeasible proof -> "proof", Characters proof
        | Outcome.NotFound(bestSmallestRate, advice) ->
            "best_smallest_rate", Stored.number bestSmallestRate
            "advice", Characters advice
        for found in Option.toList solution.Scored do
            yield! foundVariables found
        if solution.StoppedAtLimit then
            SolutionJson.stoppedMember, Stored.number 1.0
        for diagnostics in Option.toList solution.Diagnostics do
            Diagnostics.stopMember, Characters(Diagnostics.stopName diagnostics.Stop)

            for name, value in Diagnostics.numbers diagnostics do
                name, Stored.number value
        yield! ChannelFile.variables [| solution.Channels() |]
        "seconds", Stored.number solution.Seconds
        "draw", Stored.number (float solution.Draw)
    ]

/// Each array is read at most once, and only while the file is open.
let arrays (source: ArraySource) : DesignPages.Arrays =
    let read = ConcurrentDictionary<string, NumericArray option>()
    let holdings = ArrayFile.holdings source

    let find (name: string) =
        ArrayFile.tryFind name source
        |> Option.filter (fun variable -> not (List.contains 0L variable.Shape))
        |> Option.map (ArrayFile.numeric source)

    {
        Find = fun name -> read.GetOrAdd(name, find)
        Missing = fun name -> $"it has no variable {name} with entries; it holds {holdings}."
        Status = ArrayFile.tryText "status" source
    }
