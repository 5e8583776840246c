namespace MfRisFunctional

open System.Numerics
open MfRisFunctional.Beamforming

/// One side of the surface, as a file gives it.
[<NoEquality; NoComparison>]
type internal StoredSide =
    {
        /// reflect or refract.
        Place: string
        /// Whether the entries are phases in radians, rather than coefficients.
        AsPhases: bool
        Entries: Complex array
    }

    member this.Name: string = (if this.AsPhases then "phase_" else "u_") + this.Place

    member this.Coefficients: Complex array =
        if this.AsPhases then
            [| for phase in this.Entries -> Complex.FromPolarCoordinates(1.0, phase.Real) |]
        else
            this.Entries

/// The arrays of one design, any of which a file may leave out.
[<NoEquality; NoComparison>]
type internal Coefficients =
    {
        Beams: ComplexMatrix option
        Reflect: StoredSide option
        Refract: StoredSide option
        /// Says, in the terms of the file's format, that an array is not there.
        Missing: string -> string
    }

module internal Coefficients =
    let names: string list = [ "W"; "u_reflect"; "u_refract" ]
    let phaseNames: string list = [ "phase_reflect"; "phase_refract" ]

    /// An entry this far below the largest is rounding, as a product of matrices leaves it.
    let private negligible = 1e-12

    let private diagonal (matrix: ComplexMatrix) : Complex array =
        Array.init matrix.Rows (fun index -> matrix[index, index])

    /// The first entry off the diagonal of a square matrix that is not zero.
    let offDiagonal (matrix: ComplexMatrix) : (int * int) option =
        let floor = negligible * (diagonal matrix |> Array.map _.Magnitude |> Array.max)

        Seq.allPairs (seq { 0 .. matrix.Rows - 1 }) (seq { 0 .. matrix.Columns - 1 })
        |> Seq.tryFind (fun (row, column) -> row <> column && not (matrix[row, column].Magnitude <= floor))

    let private asGrid (name: string) (matrix: ComplexMatrix) : string =
        $"If it is a planar surface's grid of {matrix.Rows * matrix.Columns} elements, its shape does not say in which "
        + $"order G and f have them. Flatten it row by row ({name}.ravel() in NumPy, reshape({name}.', [], 1) in MATLAB) "
        + $"or column by column ({name}.ravel('F'), {name}(:)), as your channels were."

    let private vector (name: string) (matrix: ComplexMatrix) : Complex array =
        let shape = $"{matrix.Rows}×{matrix.Columns}"

        if min matrix.Rows matrix.Columns = 1 then
            Array.ofSeq (Seq.cast<Complex>(matrix.ToArray()))
        elif matrix.Rows <> matrix.Columns then
            Input.fail (
                $"{name} must be a vector of M entries or a diagonal M×M matrix, but is {shape}. {asGrid name matrix} "
                + "If its columns are draws, W must be N×K×D, also where N or K is 1."
            )
        else
            match offDiagonal matrix with
            | None -> diagonal matrix
            | Some(row, column) ->
                Input.fail (
                    $"{name} is a {shape} matrix, but not a diagonal one: its entry ({row + 1}, {column + 1}) is not zero. "
                    + $"{asGrid name matrix} If the surface connects its elements, start from the recipe beyond-diagonal "
                    + "in Notebooks/Models."
                )

    let private side (find: string -> ComplexMatrix option) (place: string) : StoredSide option =
        let stored (asPhases: bool) (entries: Complex array) =
            Some
                {
                    Place = place
                    AsPhases = asPhases
                    Entries = entries
                }

        let ofCoefficients, ofPhases = "u_" + place, "phase_" + place

        match find ofCoefficients, find ofPhases with
        | None, None -> None
        | Some _, Some _ -> Input.fail $"it holds both {ofCoefficients} and {ofPhases}. Keep one of them."
        | Some matrix, None -> stored false (vector ofCoefficients matrix)
        | None, Some matrix ->
            let phases = vector ofPhases matrix

            if phases |> Array.exists (fun phase -> phase.Imaginary <> 0.0) then
                Input.fail $"{ofPhases} is complex, but phases are real. Save coefficients as {ofCoefficients}."
            elif not (Array.forall Complex.IsFinite phases) then
                Input.fail $"{ofPhases} must be finite: no NaN or infinity."

            stored true phases

    /// Reads the arrays through a format's own look-up. The status explains a file of ours that has none.
    let read (find: string -> ComplexMatrix option) (missing: string -> string) (status: string option) : Coefficients =
        let sides =
            Input.all [ for place in [ "reflect"; "refract" ] -> fun () -> side find place ]

        match find "W", sides, status with
        | None, [ None; None ], Some stated -> Input.fail $"it holds no design: its status is {Text.excerpt stated}."
        | beams, _, _ ->
            {
                Beams = beams
                Reflect = sides[0]
                Refract = sides[1]
                Missing = missing
            }

    /// A side that is left out is zero, with as many entries as the other side has, or else with this many.
    let private filled (elements: int) (coefficients: Coefficients) : SurfaceCoefficients =
        let stored = Option.orElse coefficients.Refract coefficients.Reflect

        let entries (side: StoredSide option) =
            match side with
            | Some given -> given.Coefficients
            | None -> Array.zeroCreate (stored |> Option.fold (fun _ other -> other.Entries.Length) elements)

        Input.guard (fun () -> SurfaceCoefficients(entries coefficients.Reflect, entries coefficients.Refract))

    let private withSurface (surface: SurfaceCoefficients) (coefficients: Coefficients) : Design =
        match coefficients.Beams with
        | Some beams -> Input.guard (fun () -> Design(beams, surface.Reflect, surface.Refract))
        | None -> Input.fail (coefficients.Missing "W" + " A design is W, u_reflect and u_refract.")

    /// The design without regard to a problem. If the file has neither side, both are empty.
    let asStored (coefficients: Coefficients) : Design =
        withSurface (filled 0 coefficients) coefficients

    /// Whether the surface serves somebody on the reflection side, and on the refraction side.
    let served (problem: Problem) : bool * bool =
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
                        + " The scenario's surface serves users on that side. Add it or its phases, or set"
                        + " surface.scheme and the numbers of users to those that the design is for."
            ]

        filled problem.Channels.Elements coefficients

    let design (problem: Problem) (coefficients: Coefficients) : Design =
        withSurface (surface problem coefficients) coefficients

    /// Each beam after the users' is given a receiver that hears nothing, so that it only interferes.
    let private ratesBesideExtraBeams (problem: Problem) (design: Design) : float list =
        let channels = problem.Channels

        let padded (link: ComplexMatrix) =
            ComplexMatrix.Create(
                design.Beams.Columns,
                link.Columns,
                fun row column -> if row < link.Rows then link[row, column] else Complex.Zero
            )

        Input.guard (fun () ->
            let wider =
                Channels(
                    channels.BaseToSurface,
                    padded channels.Direct,
                    padded channels.SurfaceToUsers,
                    channels.ReflectUsers
                )

            let posed =
                problem.With(channels = wider, errors = ErrorLevels(), minRates = [ 0.0 ], weights = [ 1.0 ])

            Scoring.Evaluate(posed, design, Guarantee.Perfect).Rates
            |> Seq.take channels.Users
            |> List.ofSeq)

    let private extraBeams (problem: Problem) (design: Design) : string =
        let channels = problem.Channels

        let rates =
            match Input.attempt (fun () -> ratesBesideExtraBeams problem design) with
            | Error _ -> ""
            | Ok rates ->
                let listed = Text.listed "and" (List.map (Text.format "0.000") rates)
                $" With the users' beams first and the rest interfering, the rates on the estimates are {listed} bit/s/Hz."

        $"W must be N×K = {channels.Antennas}×{channels.Users} for these channels, but is "
        + $"{design.Beams.Rows}×{design.Beams.Columns}. The built-in model has one beam for each user. For extra beams, "
        + "as for sensing or artificial noise, start from the recipe sensing or secrecy in Notebooks/Models."
        + rates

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
        elif beams.Rows = channels.Antennas && beams.Columns > channels.Users then
            Input.fail (extraBeams problem design)
        elif design.Reflect.IsEmpty && served problem = (false, false) then
            let zeros = Array.zeroCreate channels.Elements
            Design(beams, zeros, zeros)
        else
            design
