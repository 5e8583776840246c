/// Notes on a surface whose numbers look like something other than what their name says.
module internal MfRisFunctional.SurfaceDoubts

open System
open System.Numerics
open MfRisFunctional.Beamforming

let private isNear (one: float) (other: float) : bool = abs (one - other) <= 1e-6 * abs other

let private areStates (values: float array) : bool = Set values = set [ 0.0; 1.0 ]

/// Real coefficients of one size are a surface of one bit, or one that is partly off, unless that size is an angle.
let private areAngles (values: float array) : bool =
    match values |> Array.map abs |> Array.filter ((<>) 0.0) with
    | [||] -> false
    | sizes ->
        not (Array.forall (isNear sizes[0]) sizes)
        || List.exists (isNear sizes[0]) [ Math.PI; Math.PI / 2.0; 90.0; 180.0 ]

/// Phases that an optimiser left unwrapped seldom pass two turns.
let private areDegrees (values: float array) : bool =
    let largest = values |> Array.map abs |> Array.max
    largest > 4.0 * Math.PI && largest <= 360.0

/// What the values may be, how to save that, and the phases that they then stand for.
let private otherReading (side: StoredSide) : (string * string * float array) option =
    let values = side.Entries |> Array.map _.Real
    let name, phases = side.Name, "phase_" + side.Place

    let areIndices =
        Array.forall (fun value -> Double.IsInteger value && value >= 0.0) values

    if side.Entries |> Array.exists (fun entry -> entry.Imaginary <> 0.0) then
        None
    elif areStates values then
        Some(
            "holds only 0 and 1, like the states of one-bit elements",
            $"{phases} = pi * {name}",
            Array.map ((*) Math.PI) values
        )
    elif not side.AsPhases && not (areAngles values) then
        None
    elif areDegrees values then
        Some("looks like angles in degrees", $"{phases} = pi / 180 * {name}", Array.map Double.DegreesToRadians values)
    elif areIndices && Array.max values > 1.0 then
        let levels = 2.0 ** ceil (Math.Log2(Array.max values + 1.0))

        Some(
            $"holds only whole numbers, like the states of elements with {Text.number levels} phases",
            $"{phases} = 2 * pi / {Text.number levels} * {name}",
            Array.map ((*) (2.0 * Math.PI / levels)) values
        )
    elif side.AsPhases then
        None
    else
        Some("is real, and looks like angles in radians", $"it as {phases}", values)

/// Our own designs with one phase bit are real, and their sizes differ from element to element.
let notes (isOurs: bool) (problem: Problem) (coefficients: Coefficients) : string list =
    let reflects, refracts = Coefficients.served problem

    let doubt (isServed: bool) (stored: StoredSide option) =
        stored
        |> Option.filter (fun _ -> isServed && not (isOurs && problem.PhaseBits = 1))
        |> Option.bind (fun side -> otherReading side |> Option.map (fun reading -> side, reading))

    let reflect, refract =
        doubt reflects coefficients.Reflect, doubt refracts coefficients.Refract

    let reread (doubted: (StoredSide * (string * string * float array)) option) (stored: StoredSide option) =
        match doubted with
        | None -> stored
        | Some(side, (_, _, phases)) ->
            Some
                { side with
                    AsPhases = true
                    Entries = [| for phase in phases -> Complex(phase, 0.0) |]
                }

    let rates () =
        { coefficients with
            Reflect = reread reflect coefficients.Reflect
            Refract = reread refract coefficients.Refract
        }
        |> Coefficients.design problem
        |> Problem.scoreUnder Guarantee.Perfect problem
        |> fun score -> $" The rates on the estimates are then {Summary.rates score.Rates} bit/s/Hz."

    [
        for side, (likeness, remedy, _) in List.choose id [ reflect; refract ] do
            let taken =
                if side.AsPhases then
                    "phases in radians"
                else
                    "complex coefficients"

            $"{side.Name} {likeness}, but it is read as {taken}. If that is wrong, save {remedy} in its place."
            + Result.defaultValue "" (Input.attempt rates)
    ]
