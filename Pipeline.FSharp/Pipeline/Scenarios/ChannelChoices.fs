namespace MfRisFunctional

/// The axis along which a linear array lies, or the two that a planar array spans.
[<RequireQualifiedAccess>]
type ArrayAxes =
    /// A line along x.
    | X
    /// A line along y.
    | Y
    /// A vertical line.
    | Z
    /// A horizontal plane, whose rows run along x.
    | XY
    /// A vertical plane, whose rows run along x.
    | XZ
    /// A vertical plane, whose rows run along y.
    | YZ

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | X -> "x"
        | Y -> "y"
        | Z -> "z"
        | XY -> "xy"
        | XZ -> "xz"
        | YZ -> "yz"

/// The arrays' axes.
module ArrayAxes =
    /// All lines and planes.
    let all: ArrayAxes list =
        [
            ArrayAxes.X
            ArrayAxes.Y
            ArrayAxes.Z
            ArrayAxes.XY
            ArrayAxes.XZ
            ArrayAxes.YZ
        ]

/// Where a side's users are drawn, around its centre.
[<RequireQualifiedAccess>]
type Placement =
    /// Uniformly over the disc.
    | Disc
    /// Uniformly on the disc's edge.
    | Circle

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Disc -> "disc"
        | Circle -> "circle"

/// The placements of users.
module Placement =
    /// All placements.
    let all: Placement list = [ Placement.Disc; Placement.Circle ]

/// The sides whose users have no direct link.
[<RequireQualifiedAccess>]
type Blocked =
    /// Every user has a direct link.
    | Neither
    /// The reflection side.
    | Reflect
    /// The refraction side.
    | Refract
    /// No user has a direct link.
    | Both

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Neither -> "none"
        | Reflect -> "reflect"
        | Refract -> "refract"
        | Both -> "both"

/// The choices of blocked sides.
module Blocked =
    /// All choices.
    let all: Blocked list =
        [ Blocked.Neither; Blocked.Reflect; Blocked.Refract; Blocked.Both ]

/// How the scattered parts of G and f are correlated across the surface.
[<RequireQualifiedAccess>]
type Correlation =
    /// The elements fade independently.
    | Independent
    /// Isotropic scattering: sin(2πd)/(2πd) between elements that are d wavelengths apart.
    | Isotropic

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Independent -> "none"
        | Isotropic -> "isotropic"

/// The models of correlation.
module Correlation =
    /// All models.
    let all: Correlation list = [ Correlation.Independent; Correlation.Isotropic ]
