namespace MfRisFunctional.Formulations

open System
open System.Numerics
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Nonlinear.Expressions

/// Arrays by name: a problem's data, or the values of its variables.
[<Sealed>]
type Data internal (arrays: (string * Stored) list) =
    static let constantOf (name: string) (rows: int) (columns: int) (entry: int -> int -> Complex) =
        let entries =
            Array.init (rows * columns) (fun index -> entry (index / columns) (index % columns))

        Expr.Make(fun () -> Expression.Constant(rows, columns, ReadOnlySpan entries, name))

    let find (name: string) : NumericArray =
        match List.tryFind (fst >> (=) name) arrays with
        | Some(_, (ComplexArray array | RealArray array)) -> array
        | Some(_, (Characters _ | Texts _))
        | None ->
            let held = if arrays.IsEmpty then [ "none" ] else List.map fst arrays

            Input.fail
                $"""There is no array named {name}. The arrays are: {String.Join(", ", List.truncate 30 held)}."""

    /// The arrays as a file holds them.
    member internal _.Stored: (string * Stored) list = arrays

    /// The arrays' names.
    member _.Names: string list = List.map fst arrays

    /// A number, a vector or a matrix, as a constant. An array with one axis is a column.
    member _.Item
        with get (name: string): Expr =
            let array = find name

            match array.Axes @ List.replicate (max 0 (2 - array.Axes.Length)) 1 with
            | [ rows; columns ] -> constantOf name rows columns (fun row column -> array.Entries[column * rows + row])
            | axes ->
                Input.fail
                    $"{name} is {NumericArray.shapeText axes}, and an expression is a matrix. Take its pages with Pages(\"{name}\", axis)."

    /// The matrices of an array with three axes, one for each index of the given axis: 0, 1 or 2.
    member _.Pages(name: string, axis: int) : Expr list =
        let array = find name

        if array.Axes.Length > 3 || axis < 0 || axis > 2 then
            Input.fail
                $"Pages takes an array of up to three axes, and the axis 0, 1 or 2. {name} is {NumericArray.shapeText array.Axes}, and the axis is {axis}."

        // MATLAB drops a last axis of length 1.
        let lengths = array.Axes @ List.replicate (3 - array.Axes.Length) 1
        let axes = List.zip lengths [ 1; lengths[0]; lengths[0] * lengths[1] ]
        let pages, stride = axes[axis]
        let rows, rowStride = (List.removeAt axis axes)[0]
        let columns, columnStride = (List.removeAt axis axes)[1]

        [
            for page in 0 .. pages - 1 ->
                constantOf $"{name}[{page}]" rows columns (fun row column ->
                    array.Entries[page * stride + row * rowStride + column * columnStride])
        ]

    /// A real number.
    member this.Number(name: string) : float = this[name].ToNumber()

    /// The arrays that are values of these variables.
    member internal this.ValuesOf
        (variables: Unknown seq)
        : Collections.Generic.IReadOnlyDictionary<string, Expression> =
        let wanted = variables |> Seq.map _.Name |> Set.ofSeq

        readOnlyDict [ for name in List.filter wanted.Contains this.Names -> name, this[name].Node ]

    /// The names and the shapes.
    override _.ToString() : string =
        String.Join(
            ", ",
            [
                for name, _ in arrays -> $"{name} ({NumericArray.shapeText (find name).Axes})"
            ]
        )

/// Reads, makes and writes named arrays. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module Data =
    let internal storedOf (axes: int list) (isReal: bool) (matrix: ComplexMatrix) : Stored =
        let array =
            {
                Axes = axes
                Entries =
                    Array.init (matrix.Rows * matrix.Columns) (fun index ->
                        matrix[index % matrix.Rows, index / matrix.Rows])
            }

        if isReal then RealArray array else ComplexArray array

    /// Every numeric array of a .mat or .npz file. A struct's field is named like <c>s.h</c>.
    let load (path: string) : Data =
        ArrayFile.read path (fun source ->
            Data
                [
                    for variable in ArrayFile.everything source |> List.filter _.IsNumeric do
                        let array = source.Read variable

                        let store =
                            if Variable.isComplex variable then
                                ComplexArray
                            else
                                RealArray

                        Variable.plainName variable, store array
                ])

    /// Constants by name.
    let ofList (values: (string * Expr) list) : Data =
        for name, count in List.countBy fst values do
            if count > 1 then
                Input.fail $"Two arrays are named {name}."

        Data
            [
                for name, value in values ->
                    name, storedOf [ value.Rows; value.Columns ] value.Node.IsReal (value.ToMatrix())
            ]

    /// A draw's channels, as G, h and f.
    let ofChannels (channels: Channels) : Data =
        ofList
            [
                "G", constant channels.BaseToSurface
                "h", constant channels.Direct
                "f", constant channels.SurfaceToUsers
            ]

    /// Writes just these arrays to a .mat or a .npz file, as the path ends. It replaces a file that holds arrays of the
    /// same names. Any other there is kept under a free name, such as answer.old-1.npz.
    let save (path: string) (data: Data) : unit =
        let isEarlier (existing: string) =
            ArrayFile.read existing (fun source -> source.Variables |> List.map _.Name) = data.Names

        match ArrayFile.writerFor path with
        | Some write ->
            Keeping.around Keeping.onConsole isEarlier [ path ] (fun () -> AtomicFile.write path (write data.Stored))
        | None -> Input.fail $"Cannot write {path}. End the name in .mat or .npz."
