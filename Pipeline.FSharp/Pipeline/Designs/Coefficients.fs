namespace MfRisFunctional

open System.Numerics
open MfRisFunctional.Beamforming

/// The arrays of a design file, any of which it may leave out.
[<NoEquality; NoComparison>]
type internal Coefficients =
    {
        Beams: ComplexMatrix option
        Reflect: Complex array option
        Refract: Complex array option
        /// Says, in the terms of the file's format, that an array is not there.
        Missing: string -> string
    }

module internal Coefficients =
    let names: string list = [ "W"; "u_reflect"; "u_refract" ]

    /// An entry this far below the largest is rounding, as a product of matrices leaves it.
    let private negligible = 1e-12

    let private diagonal (name: string) (matrix: ComplexMatrix) : Complex array =
        let entries = Array.init matrix.Rows (fun index -> matrix[index, index])
        let floor = negligible * (entries |> Array.map _.Magnitude |> Array.max)

        for row in 0 .. matrix.Rows - 1 do
            for column in 0 .. matrix.Columns - 1 do
                if row <> column && not (matrix[row, column].Magnitude <= floor) then
                    Input.fail (
                        $"{name} is a {matrix.Rows}×{matrix.Columns} matrix, but not a diagonal one: "
                        + $"its entry ({row + 1}, {column + 1}) is not zero. Give a vector of M entries; "
                        + "surfaces that connect their elements are not modelled."
                    )

        entries

    let private side (name: string) (matrix: ComplexMatrix) : Complex array =
        if min matrix.Rows matrix.Columns = 1 then
            Array.ofSeq (Seq.cast<Complex>(matrix.ToArray()))
        elif matrix.Rows = matrix.Columns then
            diagonal name matrix
        else
            Input.fail
                $"{name} must be a vector of M entries or a diagonal M×M matrix, but is {matrix.Rows}×{matrix.Columns}."

    /// Reads the three arrays through a format's own look-up. The status explains a file of ours that has none.
    let read (find: string -> ComplexMatrix option) (missing: string -> string) (status: string option) : Coefficients =
        match Input.all [ for name in names -> fun () -> find name ], status with
        | [ None; None; None ], Some stated -> Input.fail $"it holds no design: its status is {Text.excerpt stated}."
        | found, _ ->
            {
                Beams = found[0]
                Reflect = found[1] |> Option.map (side names[1])
                Refract = found[2] |> Option.map (side names[2])
                Missing = missing
            }

    /// A side that is left out is zero, with as many entries as the other side has, or else with this many.
    let private filled (elements: int) (coefficients: Coefficients) : SurfaceCoefficients =
        let stored = Option.orElse coefficients.Refract coefficients.Reflect

        let zeros =
            Array.zeroCreate (stored |> Option.fold (fun _ entries -> entries.Length) elements)

        Input.guard (fun () ->
            SurfaceCoefficients(defaultArg coefficients.Reflect zeros, defaultArg coefficients.Refract zeros))

    let private withSurface (surface: SurfaceCoefficients) (coefficients: Coefficients) : Design =
        match coefficients.Beams with
        | Some beams -> Input.guard (fun () -> Design(beams, surface.Reflect, surface.Refract))
        | None -> Input.fail (coefficients.Missing "W" + " A design is W, u_reflect and u_refract.")

    /// The design without regard to a problem. If the file has neither side, both are empty.
    let asStored (coefficients: Coefficients) : Design =
        withSurface (filled 0 coefficients) coefficients

    /// Whether the surface serves somebody on the reflection side, and on the refraction side.
    let private served (problem: Problem) : bool * bool =
        let reflects, refracts =
            match problem.Scheme with
            | SurfaceScheme.MultiFunctional
            | SurfaceScheme.Star -> true, true
            | SurfaceScheme.Active
            | SurfaceScheme.SingleFunctional -> true, false
            | SurfaceScheme.NoSurface -> false, false
            | other -> invalidArg (nameof problem) $"{other} is not a scheme."

        let channels = problem.Channels
        reflects && channels.ReflectUsers > 0, refracts && channels.ReflectUsers < channels.Users

    /// A served side must be there, or a misspelt name would be scored as a surface that is off.
    let surface (problem: Problem) (coefficients: Coefficients) : SurfaceCoefficients =
        let reflects, refracts = served problem

        Input.check
            [
                for name, isServed, entries in
                    [
                        names[1], reflects, coefficients.Reflect
                        names[2], refracts, coefficients.Refract
                    ] do
                    if isServed && entries.IsNone then
                        coefficients.Missing name
                        + " The scenario's surface serves users on that side. Add it, or set surface.scheme and the"
                        + " numbers of users to those that the design is for."
            ]

        filled problem.Channels.Elements coefficients

    let design (problem: Problem) (coefficients: Coefficients) : Design =
        withSurface (surface problem coefficients) coefficients

    /// Gives a design without a surface its zeros, and names the likely cause where W does not fit.
    let fit (problem: Problem) (design: Design) : Design =
        let channels, beams = problem.Channels, design.Beams

        if
            channels.Antennas <> channels.Users
            && (beams.Rows, beams.Columns) = (channels.Users, channels.Antennas)
        then
            Input.fail (
                $"W must be N×K = {channels.Antennas}×{channels.Users} for these channels, "
                + $"but is {beams.Rows}×{beams.Columns}. It looks transposed: each user's beam is a column."
            )
        elif design.Reflect.IsEmpty && served problem = (false, false) then
            let zeros = Array.zeroCreate channels.Elements
            Design(beams, zeros, zeros)
        else
            design
