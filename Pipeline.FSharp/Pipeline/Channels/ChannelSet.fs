namespace MfRisFunctional

open System
open System.Numerics
open System.Runtime.InteropServices
open System.Security.Cryptography
open MfRisFunctional.Beamforming

/// One link's matrices, a page for each draw.
[<Sealed>]
type internal Pages(label: string, array: NumericArray, conjugated: bool) =
    // MATLAB drops trailing axes of length 1.
    let length (axis: int) : int =
        List.tryItem axis array.Axes |> Option.defaultValue 1

    let rows, columns = length 0, length 1

    /// The link and where it came from, for messages.
    member _.Label: string = label
    member _.Axes: int list = array.Axes
    member _.Rows: int = if conjugated then columns else rows
    member _.Columns: int = if conjugated then rows else columns
    member _.Draws: int = length 2

    member this.Page(draw: int) : ComplexMatrix =
        let start = if this.Draws = 1 then 0 else draw * rows * columns

        ComplexMatrix.Create(
            this.Rows,
            this.Columns,
            fun row column ->
                if conjugated then
                    Complex.Conjugate array.Entries[start + column + rows * row]
                else
                    array.Entries[start + row + rows * column]
        )

    member _.MeanPower: float =
        array.Entries
        |> Array.averageBy (fun entry -> entry.Real * entry.Real + entry.Imaginary * entry.Imaginary)

    member this.AddTo(hash: IncrementalHash) : unit =
        hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan [| rows; columns; this.Draws |]))
        hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan array.Entries))

/// The channels of every draw in a user's files. A link with one page serves all draws.
[<Sealed>]
type internal ChannelSet(baseToSurface: Pages, direct: Pages, surfaceToUsers: Pages) =
    let links = [ baseToSurface; direct; surfaceToUsers ]

    let digest =
        lazy
            (use hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256
             links |> List.iter (fun link -> link.AddTo hash)
             Convert.ToHexStringLower(hash.GetHashAndReset()))

    let powers = lazy (links |> List.map (fun link -> link.Label, link.MeanPower))

    member _.Links: Pages list = links
    member _.Antennas: int = baseToSurface.Columns
    member _.Elements: int = baseToSurface.Rows
    member _.Users: int = direct.Rows
    member _.Draws: int = max baseToSurface.Draws (max direct.Draws surfaceToUsers.Draws)

    /// Depends on the numbers alone, not on the files' names, format or other variables.
    member _.Digest: string = digest.Value

    member _.MeanPowers: (string * float) list = powers.Value

    member _.Draw(draw: int, reflectUsers: int) : Channels =
        Channels(baseToSurface.Page draw, direct.Page draw, surfaceToUsers.Page draw, reflectUsers)

module internal ChannelSet =
    let private checkEntries (label: string) (array: NumericArray) : unit =
        let shape = NumericArray.shapeText array.Axes

        if array.Entries.Length = 0 then
            Input.fail $"{label} is empty ({shape}). For a blocked link, save zeros of the right shape."
        elif
            array.Axes
            |> List.indexed
            |> List.exists (fun (axis, length) -> axis > 2 && length > 1)
        then
            Input.fail $"{label} is {shape}, but may have only rows, columns and a last axis of draws."

        // Above this, a squared norm of the cascaded channel would overflow.
        let usable (entry: Complex) =
            abs entry.Real < 1e50 && abs entry.Imaginary < 1e50

        match Array.tryFindIndex (usable >> not) array.Entries with
        | None -> ()
        | Some index ->
            let place =
                array.Axes
                |> List.mapFold (fun rest length -> rest % length + 1, rest / length) index
                |> fst

            let entry = array.Entries[index]

            let value =
                if abs entry.Real < 1e50 then
                    entry.Imaginary
                else
                    entry.Real

            let position = String.Join(", ", place)

            Input.fail (
                $"{label} holds {Text.number value} at entry ({position}), counting from 1. "
                + "Every entry must be a finite channel gain: mend it, or leave that draw out."
            )

    let private fits (g: Pages) (h: int * int) (f: int * int) : bool =
        snd h = g.Columns && f = (fst h, g.Rows)

    let private wayOut (vectors: Vectors) (g: Pages) (h: Pages) (f: Pages) : string =
        let other =
            if vectors = Vectors.Rows then
                Vectors.Columns
            else
                Vectors.Rows

        if fits g (h.Columns, h.Rows) (f.Columns, f.Rows) then
            $"h and f look transposed: set vectors = \"{other}\" in [channels] (\"columns\" also conjugates them), or transpose them."
        elif h.Rows = f.Rows && (g.Rows, g.Columns) = (h.Columns, f.Columns) then
            $"G looks transposed: save it as M×N = {g.Columns}×{g.Rows}."
        elif fits g (h.Columns, h.Rows) (f.Rows, f.Columns) then
            $"h looks transposed: save it as {h.Axes |> List.truncate 2 |> List.rev |> NumericArray.shapeText}."
        elif fits g (h.Rows, h.Columns) (f.Columns, f.Rows) then
            $"f looks transposed: save it as {f.Axes |> List.truncate 2 |> List.rev |> NumericArray.shapeText}."
        else
            "Draws go on the last axis (in NumPy, moveaxis(x, 0, -1) puts them there). `mfris inspect FILE` lists the variables."

    let private checkShapes (vectors: Vectors) (g: Pages) (h: Pages) (f: Pages) : unit =
        let found () =
            [ g; h; f ]
            |> List.map (fun link -> $"{link.Label} is {NumericArray.shapeText link.Axes}")
            |> Text.listed "and"

        if not (fits g (h.Rows, h.Columns) (f.Rows, f.Columns)) then
            let expected =
                match vectors with
                | Vectors.Rows -> $"h must be K×{g.Columns} (K×N) and f K×{g.Rows} (K×M)"
                | Vectors.Columns -> $"h must be {g.Columns}×K (N×K) and f {g.Rows}×K (M×K)"

            Input.fail $"The channels' shapes disagree: {found ()}. With G as M×N, {expected}. {wayOut vectors g h f}"
        elif ([ g.Draws; h.Draws; f.Draws ] |> List.except [ 1 ]).Length > 1 then
            Input.fail
                $"The links have different numbers of draws: {found ()}. Give each the same last axis, or one draw."

    /// Checks the labelled arrays G, h and f.
    let create (vectors: Vectors) (links: (string * NumericArray) list) : ChannelSet =
        links
        |> List.map (fun (label, array) () -> checkEntries label array)
        |> Input.all
        |> ignore

        let pages (index: int) =
            let label, array = links[index]
            let conjugated = index > 0 && vectors = Vectors.Columns

            // NumPy users save one user's channel as a flat vector.
            match array.Axes with
            | [ length ] when index > 0 && not conjugated -> Pages(label, { array with Axes = [ 1; length ] }, false)
            | _ -> Pages(label, array, conjugated)

        checkShapes vectors (pages 0) (pages 1) (pages 2)
        ChannelSet(pages 0, pages 1, pages 2)
