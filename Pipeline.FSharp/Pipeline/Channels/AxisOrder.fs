namespace MfRisFunctional

open System

/// One of the three links.
[<RequireQualifiedAccess>]
type internal ChannelLink =
    | BaseToSurface
    | Direct
    | SurfaceToUsers

module internal ChannelLink =
    let all: ChannelLink list =
        [ ChannelLink.BaseToSurface; ChannelLink.Direct; ChannelLink.SurfaceToUsers ]

    let symbol (link: ChannelLink) : string =
        match link with
        | ChannelLink.BaseToSurface -> "G"
        | ChannelLink.Direct -> "h"
        | ChannelLink.SurfaceToUsers -> "f"

    /// The model's order: rows, columns, draws.
    let axes (link: ChannelLink) : string =
        match link with
        | ChannelLink.BaseToSurface -> "MND"
        | ChannelLink.Direct -> "KND"
        | ChannelLink.SurfaceToUsers -> "KMD"

    let transposedAxes (link: ChannelLink) : string =
        let order = axes link
        String [| order[1]; order[0]; order[2] |]

    let hasUsers (link: ChannelLink) : bool = (axes link).Contains 'K'

/// The letters that say what each axis of a stored array counts: N, M, K, D, C, or 1 for an axis of length one.
module internal AxisOrder =
    /// The letter of an axis that holds the real part and then the imaginary part.
    let parts = 'C'

    let private tryPlace (link: ChannelLink) (order: string) (shape: int64 list) : (char * int64) list option =
        let inPlace =
            shape
            |> List.mapi (fun axis length -> (if axis < order.Length then order[axis] else '1'), length)

        let long = shape |> List.filter ((<>) 1L)
        let isStandard = order = ChannelLink.axes link

        match shape with
        // NumPy users save one user's channel as a flat vector.
        | [ length ] when isStandard && ChannelLink.hasUsers link -> Some [ order[1], length ]
        | _ when inPlace |> List.forall (fun (letter, length) -> letter <> '1' || length = 1L) -> Some inPlace
        // A cell of N×1 vectors is N×1×K, which "NK" can only mean one way.
        | _ when not isStandard && not (order.Contains '1') && long.Length = order.Length ->
            let place (next: int) (length: int64) =
                if length = 1L then
                    ('1', length), next
                else
                    (order[next], length), next + 1

            Some(fst (List.mapFold place 0 shape))
        | _ -> None

    /// The letter and the length of each stored axis, if the order fits the shape. Trailing axes of length one may be
    /// missing from either, since MATLAB drops them.
    let tryFit (link: ChannelLink) (order: string) (shape: int64 list) : (char * int64) list option =
        tryPlace link order shape
        |> Option.filter (fun fit -> not (order.Contains parts) || List.contains (parts, 2L) fit)

    /// A letter that is left out has length one.
    let length (letter: char) (fit: (char * int64) list) : int64 =
        fit
        |> List.tryFind (fst >> (=) letter)
        |> Option.map snd
        |> Option.defaultValue 1L

    /// How far apart in storage two neighbours along a letter's axis are.
    let stride (letter: char) (fit: (char * int64) list) : int64 =
        fit
        |> List.takeWhile (fst >> (<>) letter)
        |> List.fold (fun product (_, length) -> product * length) 1L

    /// Every way to read a shape's axes that are longer than one as the link's, each by its most familiar order.
    let readings (link: ChannelLink) (shape: int64 list) : string list =
        let standard, transposed = ChannelLink.axes link, ChannelLink.transposedAxes link

        let rec spell (free: char list) (lengths: int64 list) : char list list =
            match lengths with
            | [] -> [ [] ]
            | 1L :: rest -> spell free rest |> List.map (fun tail -> '1' :: tail)
            | _ :: rest ->
                [
                    for letter in free do
                        for tail in spell (List.except [ letter ] free) rest -> letter :: tail
                ]

        let drawsFirst (order: string) =
            ("D" + order[..1])[.. max 0 (shape.Length - 1)]

        let familiar = [ standard; transposed; drawsFirst standard; drawsFirst transposed ]

        let spelled =
            spell (List.ofSeq standard) shape
            |> List.map (Array.ofList >> String >> _.TrimEnd('1'))

        familiar @ spelled
        |> List.choose (fun order ->
            tryFit link order shape
            |> Option.map (fun fit -> order, List.filter (fun (_, length) -> length <> 1L) fit))
        |> List.distinctBy snd
        |> List.map fst

    /// The same, with each axis of length two in turn as the real and imaginary parts.
    let readingsWithParts (link: ChannelLink) (shape: int64 list) : string list =
        [
            for axis, length in List.rev (List.indexed shape) do
                if length = 2L then
                    let rest = List.removeAt axis shape

                    for fit in readings link rest |> List.choose (fun order -> tryFit link order rest) do
                        String(fit |> List.map fst |> List.insertAt axis parts |> Array.ofList).TrimEnd '1'
        ]
