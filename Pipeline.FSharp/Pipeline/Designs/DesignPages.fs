/// Cuts the arrays of a stack, which has its draws on the last axis, into one design for each draw.
module internal MfRisFunctional.DesignPages

open System.Numerics
open MfRisFunctional.Beamforming

/// A file's arrays by name, whatever its format.
[<NoEquality; NoComparison>]
type Arrays =
    {
        Find: string -> NumericArray option
        /// Says, in the terms of the format, that an array is not there.
        Missing: string -> string
        Status: string option
    }

let private length (axis: int) (array: NumericArray) : int =
    defaultArg (List.tryItem axis array.Axes) 1

let private shape (array: NumericArray) : string = NumericArray.shapeText array.Axes

/// One of the equal parts into which the last axis divides an array, as a matrix.
let page (count: int) (index: int) (array: NumericArray) : ComplexMatrix =
    let size, rows = array.Entries.Length / count, length 0 array
    ComplexMatrix.Create(rows, size / rows, fun row column -> array.Entries[index * size + row + rows * column])

let private matrix (name: string) (array: NumericArray) : ComplexMatrix =
    if array.Entries.Length > length 0 array * length 1 array then
        Input.fail $"{name} is {shape array}, but must be one matrix or vector. In a stack, W is N×K×D."

    page 1 0 array

let single (arrays: Arrays) : Coefficients =
    Coefficients.read (fun name -> arrays.Find name |> Option.map (matrix name)) arrays.Missing arrays.Status

let private sideNames = Coefficients.names.Tail @ Coefficients.phaseNames

let private isDiagonal (array: NumericArray) : bool =
    array.Axes.Length = 2
    && length 0 array = length 1 array
    && array.Entries |> Array.exists ((<>) Complex.Zero)
    && (Coefficients.offDiagonal (page 1 0 array)).IsNone

/// The number of draws, if the arrays are a stack. W decides. Without it, as for given surfaces, a side's columns are
/// draws only where a stack is expected.
let count (expected: bool) (arrays: Arrays) : int option =
    match arrays.Find "W", List.tryPick arrays.Find sideNames with
    | Some beams, _ when beams.Entries.Length > length 0 beams * length 1 beams * length 2 beams ->
        Input.fail $"W is {shape beams}, but must be N×K, or N×K×D in a stack."
    | Some beams, _ -> List.tryItem 2 beams.Axes
    | None, Some side when expected && side.Axes.Length > 2 -> Some(List.last side.Axes)
    | None, Some side when expected && min (length 0 side) (length 1 side) > 1 && not (isDiagonal side) ->
        Some(length 1 side)
    | None, _ -> None

let private checkSide (draws: int) (name: string, side: NumericArray) : unit =
    if side.Axes.Length > 3 || List.tryLast side.Axes <> Some draws then
        Input.fail (
            $"W has {draws} draws on its last axis, so {name} must be M×{draws}, but is {shape side}. "
            + "A stack has its draws last: np.moveaxis(x, 0, -1) in NumPy moves them there from the first axis."
        )
    elif isDiagonal side then
        Input.fail (
            $"{name} is a diagonal {shape side} matrix beside {draws} draws, so it could be one surface or a column for "
            + "each draw. Give M×D with the surface in every column, or M×1×D."
        )

/// Each draw's design. A draw with a NaN or an infinity has none.
let split (draws: int) (arrays: Arrays) : Coefficients option array =
    let held =
        [
            for name in "W" :: sideNames do
                for array in Option.toList (arrays.Find name) -> name, array
        ]

    if draws > 1 then
        held |> List.filter (fst >> (<>) "W") |> List.iter (checkSide draws)

    let cut (index: int) (array: NumericArray) =
        // A side that is only the axis of draws belongs to a surface of one element.
        if array.Axes.Length = 1 && draws > 1 then
            ComplexMatrix.Create(1, 1, fun _ _ -> array.Entries[index])
        else
            page draws index array

    Array.init draws (fun index ->
        let pages = Map [ for name, array in held -> name, cut index array ]

        if
            pages.Values
            |> Seq.forall (_.ToArray() >> Seq.cast >> Seq.forall Complex.IsFinite)
        then
            Some(Input.within $"draw {index}" (fun () -> Coefficients.read pages.TryFind arrays.Missing None))
        else
            None)

/// The channels that a file holds for one of its draws, if it holds any.
let channels (draws: int) (arrays: Arrays) : (int -> Channels) option =
    match List.map arrays.Find [ "G"; "h"; "f"; "reflect_users" ] with
    | [ Some toSurface; Some direct; Some toUsers; Some { Entries = [| reflectUsers |] } ] when
        [ toSurface; direct; toUsers ]
        |> List.forall (fun link -> length 2 link = draws)
        ->
        Some(fun index ->
            let link = page draws index
            Input.guard (fun () -> Channels(link toSurface, link direct, link toUsers, int reflectUsers.Real)))
    | _ -> None
