/// Tells whether a K×N matrix is a path through the surface, f diag(u) G, under any convention of conjugates.
module internal MfRisFunctional.SurfacePath

open System.Numerics

/// Above the rounding of single precision, and far below any accident.
let private tolerance = 1e-5

/// The search for unknown coefficients is cubic in the elements.
let private mostElements = 256

/// Equations beyond the unknowns, which an unrelated matrix fails to meet.
let private spareEquations = 8

/// A user or an antenna adds equations only if this share of its channel is not a mix of the others'.
let private ownShare = 0.01

let norm (entries: Complex array) : float =
    sqrt (
        entries
        |> Array.sumBy (fun entry -> entry.Real * entry.Real + entry.Imaginary * entry.Imaginary)
    )

let areClose (first: Complex array) (second: Complex array) : bool =
    norm (Array.map2 (-) first second) < tolerance * norm first

let private withConjugate (entries: Complex array) : Complex array list =
    [ entries; Array.map Complex.Conjugate entries ]

/// A link's first draw, row by row.
let entries (link: LinkDraws) : Complex array =
    Array.init (link.Rows * link.Columns) (fun index ->
        LinkDraws.entry link (index / link.Columns) (index % link.Columns) 0)

/// What each element adds to one entry of the path, with f as it is or conjugated.
let private terms (g: LinkDraws) (f: LinkDraws) (conjugated: bool) (index: int) : Complex array =
    Array.init g.Rows (fun element ->
        let toUser = LinkDraws.entry f (index / g.Columns) element 0

        (if conjugated then Complex.Conjugate toUser else toUser)
        * LinkDraws.entry g element (index % g.Columns) 0)

/// Whether these coefficients give the path.
let isMadeBy (coefficients: Complex array) (g: LinkDraws) (f: LinkDraws) (path: Complex array) : bool =
    List.allPairs [ false; true ] (withConjugate coefficients)
    |> List.exists (fun (conjugated, surface) ->
        let made =
            Array.init path.Length (fun index ->
                Array.fold2
                    (fun sum term coefficient -> sum + term * coefficient)
                    Complex.Zero
                    (terms g f conjugated index)
                    surface)

        withConjugate path |> List.exists (areClose made))

/// With one antenna and one user, the best passive surface adds the elements' magnitudes.
let private isAligned (g: LinkDraws) (f: LinkDraws) (path: Complex array) : bool =
    path.Length = 1
    && abs (path[0].Magnitude - Array.sumBy Complex.Abs (terms g f false 0)) < tolerance * path[0].Magnitude

let private residual (basis: Complex array list) (vector: Complex array) : Complex array =
    let rest = Array.copy vector

    for direction in basis do
        let mutable along = Complex.Zero

        for index in 0 .. rest.Length - 1 do
            along <- along + Complex.Conjugate direction[index] * rest[index]

        for index in 0 .. rest.Length - 1 do
            rest[index] <- rest[index] - along * direction[index]

    rest

/// An orthonormal basis with one more vector, unless less than this share of that lies outside it.
let private tryExtend (share: float) (vector: Complex array) (basis: Complex array list) : Complex array list option =
    let rest = residual basis vector
    let length = norm rest

    if length > share * norm vector then
        Some(Array.map (fun entry -> entry / Complex(length, 0.0)) rest :: basis)
    else
        None

/// An orthonormal basis, if the vectors are independent.
let private tryBasis (vectors: Complex array array) : Complex array list option =
    vectors
    |> Array.fold (fun basis vector -> Option.bind (tryExtend tolerance vector) basis) (Some [])

/// The places of the vectors that are no mix of earlier ones.
let private independent (count: int) (length: int) (entry: int -> int -> Complex) : int list =
    let add (places: int list, basis: Complex array list) (place: int) =
        match tryExtend ownShare (Array.init length (entry place)) basis with
        | Some larger -> place :: places, larger
        | None -> places, basis

    List.fold add ([], []) [ 0 .. count - 1 ] |> fst |> List.rev

/// The entries of a path that are equations of their own. Where users are mixes of each other, as subcarriers are of
/// a few taps, their true direct links are the same mixes, and would meet the further equations too.
let private equations (g: LinkDraws) (f: LinkDraws) : int list =
    let users =
        independent f.Rows g.Rows (fun user element -> LinkDraws.entry f user element 0)

    let antennas =
        independent g.Columns g.Rows (fun antenna element -> LinkDraws.entry g element antenna 0)

    [
        for user, antenna in List.allPairs users antennas -> user * g.Columns + antenna
    ]

/// Only a path with more equations than there are elements can fail to have coefficients. Pure lines of sight, whose
/// elements all act alike, prove nothing either.
let private hasCoefficients (g: LinkDraws) (f: LinkDraws) (path: Complex array) (conjugated: bool) : bool =
    let rows, sides =
        equations g f
        |> Seq.map (fun index -> terms g f conjugated index, path[index])
        |> Seq.filter (fun (row, _) -> norm row > 0.0)
        |> Seq.truncate (g.Rows + spareEquations)
        |> Seq.map (fun (row, side) ->
            let scale = Complex(1.0 / norm row, 0.0)
            Array.map ((*) scale) row, scale * side)
        |> Array.ofSeq
        |> Array.unzip

    rows.Length > g.Rows
    && tryBasis (Array.transpose rows)
       |> Option.exists (fun basis ->
           withConjugate sides
           |> List.exists (fun side -> norm (residual basis side) < tolerance * norm side))

/// Whether the numbers show that some coefficients give the path. False may mean that they cannot show it.
let isEvident (g: LinkDraws) (f: LinkDraws) (path: Complex array) : bool =
    g.Rows > 1
    && (isAligned g f path
        || (g.Rows <= mostElements && List.exists (hasCoefficients g f path) [ false; true ]))

/// Whether a passive surface could give a path this strong: between half of what random phases give, and all in phase.
let hasStrength (g: LinkDraws) (f: LinkDraws) (path: Complex array) : bool =
    let over (combine: Complex array -> float) =
        norm (Array.init path.Length (fun index -> Complex(combine (terms g f false index), 0.0)))

    norm path > 0.5 * over norm && norm path <= over (Array.sumBy Complex.Abs)
