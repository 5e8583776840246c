namespace MfRisFunctional

open System
open System.Numerics
open System.Runtime.InteropServices
open System.Security.Cryptography
open MfRisFunctional.Beamforming

/// One link's matrix for each draw, in the model's order and conjugation. One matrix alone serves every draw.
[<NoEquality; NoComparison>]
type internal LinkDraws =
    {
        /// The link and where it came from, for messages.
        Label: string
        Rows: int
        Columns: int
        Draws: int
        /// Rows run fastest, then columns.
        Entries: Complex array
        /// Applied as entries are read, so that a sweep over a gain shares one array.
        Amplitude: float
    }

module internal LinkDraws =
    let private create
        (label: string)
        (rows: int, columns: int, draws: int)
        (entry: int -> int -> int -> Complex)
        : LinkDraws =
        if int64 rows * int64 columns * int64 draws > Limits.arrayEntries then
            Input.fail (
                $"{label} comes to {rows}×{columns}×{draws}, above the limit of {Text.count Limits.arrayEntries} "
                + "entries for one array. Split its draws over several files."
            )

        {
            Label = label
            Rows = rows
            Columns = columns
            Draws = draws
            Entries =
                Array.init (rows * columns * draws) (fun index ->
                    entry (index % rows) (index / rows % columns) (index / rows / columns))
            Amplitude = 1.0
        }

    let entry (link: LinkDraws) (row: int) (column: int) (draw: int) : Complex =
        let stored =
            link.Entries[row + link.Rows * (column + link.Columns * (if link.Draws = 1 then 0 else draw))]

        Complex(link.Amplitude * stored.Real, link.Amplitude * stored.Imaginary)

    let private checkEntries (label: string) (array: NumericArray) : unit =
        // Above this, a squared norm of the cascaded channel would overflow.
        let usable (part: float) = abs part < 1e50

        match
            array.Entries
            |> Array.tryFindIndex (fun entry -> not (usable entry.Real && usable entry.Imaginary))
        with
        | None -> ()
        | Some index ->
            let place, _ =
                array.Axes
                |> List.mapFold (fun rest length -> rest % length + 1, rest / length) index

            let entry, position = array.Entries[index], String.Join(", ", place)
            let value = if usable entry.Real then entry.Imaginary else entry.Real

            Input.fail (
                $"{label} holds {Text.number value} at entry ({position}), counting from 1. "
                + "Every entry must be a finite channel gain: mend it, or leave that draw out."
            )

    /// Reorders a stored array, whose axes have these letters and lengths.
    let ofStored
        (label: string)
        (link: ChannelLink)
        (conjugated: bool)
        (fit: (char * int64) list)
        (array: NumericArray)
        : LinkDraws =
        checkEntries label array
        let letters = (ChannelLink.axes link).ToCharArray()
        let lengths = letters |> Array.map (fun letter -> int (AxisOrder.length letter fit))
        let strides = letters |> Array.map (fun letter -> int (AxisOrder.stride letter fit))
        let longAxes = fit |> List.filter (snd >> (<>) 1L) |> List.map fst
        let hasParts = List.contains AxisOrder.parts longAxes
        let toImaginary = int (AxisOrder.stride AxisOrder.parts fit)

        if
            longAxes = List.filter (fun letter -> List.contains letter longAxes) (List.ofArray letters)
            && not conjugated
        then
            {
                Label = label
                Rows = lengths[0]
                Columns = lengths[1]
                Draws = lengths[2]
                Entries = array.Entries
                Amplitude = 1.0
            }
        else
            create label (lengths[0], lengths[1], lengths[2]) (fun row column draw ->
                let place = row * strides[0] + column * strides[1] + draw * strides[2]

                let stored =
                    if hasParts then
                        Complex(array.Entries[place].Real, array.Entries[place + toImaginary].Real)
                    else
                        array.Entries[place]

                if conjugated then Complex.Conjugate stored else stored)

    let zeros (label: string) (rows: int) (columns: int) : LinkDraws =
        create label (rows, columns, 1) (fun _ _ _ -> Complex.Zero)

    /// The parts' rows, one below the other.
    let stack (label: string) (parts: LinkDraws list) : LinkDraws =
        match parts with
        | [ only ] -> only
        | _ ->
            let rows =
                [|
                    for part in parts do
                        for row in 0 .. part.Rows - 1 -> part, row
                |]

            let draws = parts |> List.map _.Draws |> List.max

            create label (rows.Length, parts.Head.Columns, draws) (fun index ->
                let part, row = rows[index]
                entry part row)

    let matrix (draw: int) (link: LinkDraws) : ComplexMatrix =
        ComplexMatrix.Create(link.Rows, link.Columns, (fun row column -> entry link row column draw))

    let meanPower (link: LinkDraws) : float =
        link.Amplitude ** 2.0
        * (link.Entries
           |> Array.averageBy (fun entry -> entry.Real * entry.Real + entry.Imaginary * entry.Imaginary))

    /// Hashes the numbers that are read. Stored designs hold digests in which a link in columns is as it was stored.
    let addTo (hash: IncrementalHash) (inColumns: bool) (link: LinkDraws) : unit =
        let rows, columns =
            if inColumns then
                link.Columns, link.Rows
            else
                link.Rows, link.Columns

        let page = Array.zeroCreate<Complex>(rows * columns)
        hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan [| rows; columns; link.Draws |]))

        for draw in 0 .. link.Draws - 1 do
            for index in 0 .. page.Length - 1 do
                page[index] <-
                    if inColumns then
                        Complex.Conjugate(entry link (index / rows) (index % rows) draw)
                    else
                        entry link (index % rows) (index / rows) draw

            hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan page))
