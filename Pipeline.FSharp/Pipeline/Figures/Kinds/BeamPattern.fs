/// The power that an array sends in each direction, as a line-of-sight channel would receive it.
module internal MfRisFunctional.BeamPattern

open System
open System.Numerics
open MfRisFunctional.Beamforming

/// Enough to draw a lobe smoothly.
let private samplesPerLobe = 8.0

/// Half the samples along an angle: one for each degree at least, and never more than a printed figure resolves.
let private leastSteps, mostSteps = 90, 720

let private steps (elements: int) (array: UniformArray) =
    int (min (float mostSteps) (samplesPerLobe * float elements * array.SpacingWavelengths))

/// For each angle from broadside along the array's rows, in degrees, the watts of each group of signals. A signal has
/// an amplitude for each element. A planar array gives the most over the directions across its rows.
let ofGroups (array: UniformArray) (elements: int) (groups: Complex array list list) : (float * float list) list =
    let rows = array.RowsOf elements

    let upright =
        UniformArray(Orientation = ArrayOrientation.XZ, Rows = rows, SpacingWavelengths = array.SpacingWavelengths)

    let along = max leastSteps (steps ((elements + rows - 1) / rows) array)
    let across = if rows = 1 then 0 else max 1 (steps rows array)

    let watts (sine: float) (tilt: float) =
        let height = tilt * sqrt (1.0 - sine * sine)
        let ahead = sqrt (max 0.0 (1.0 - sine * sine - height * height))
        let response = upright.Response(elements, Position(sine, ahead, height))

        let received (signal: Complex array) =
            let mutable sum = Complex.Zero

            for element in 0 .. elements - 1 do
                sum <- sum + response[element] * signal[element]

            sum.Magnitude ** 2.0

        List.map (List.sumBy received) groups

    [
        for step in -along .. along do
            let degrees = 90.0 * float step / float along

            degrees,
            [
                for tilt in -across .. across ->
                    watts (Double.SinPi(degrees / 180.0)) (float tilt / float (max 1 across))
            ]
            |> List.reduce (List.map2 max)
    ]
