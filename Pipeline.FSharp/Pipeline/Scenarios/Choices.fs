namespace MfRisFunctional

/// The kind of surface.
[<RequireQualifiedAccess>]
type Scheme =
    /// Reflects, refracts and amplifies.
    | MfRis
    /// Reflects and amplifies.
    | ActiveRis
    /// Reflects and refracts, without gain.
    | StarRis
    /// Reflects, without gain.
    | SfRis
    /// No surface.
    | NoRis

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | MfRis -> "mf-ris"
        | ActiveRis -> "active-ris"
        | StarRis -> "star-ris"
        | SfRis -> "sf-ris"
        | NoRis -> "no-ris"

/// The schemes and their names.
module Scheme =
    /// All schemes.
    let all: Scheme list =
        [ Scheme.MfRis; Scheme.ActiveRis; Scheme.StarRis; Scheme.SfRis; Scheme.NoRis ]

    /// The name in scenarios and results.
    let name (choice: Scheme) : string = choice.ToString()

    let internal amplifies (choice: Scheme) : bool =
        match choice with
        | Scheme.MfRis
        | Scheme.ActiveRis -> true
        | Scheme.StarRis
        | Scheme.SfRis
        | Scheme.NoRis -> false

    let internal onlyReflects (choice: Scheme) : bool =
        match choice with
        | Scheme.ActiveRis
        | Scheme.SfRis -> true
        | Scheme.MfRis
        | Scheme.StarRis
        | Scheme.NoRis -> false

/// What a design must withstand.
[<RequireQualifiedAccess>]
type ErrorModel =
    /// Gaussian errors, up to an outage probability.
    | Statistical
    /// Every error within a ball.
    | Bounded
    /// Nothing: the estimates are exact.
    | Perfect

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Statistical -> "statistical"
        | Bounded -> "bounded"
        | Perfect -> "perfect"

/// The error models and their names.
module ErrorModel =
    /// All error models.
    let all: ErrorModel list =
        [ ErrorModel.Statistical; ErrorModel.Bounded; ErrorModel.Perfect ]

    /// The name in scenarios and results.
    let name (choice: ErrorModel) : string = choice.ToString()

/// A way to read the paper's error levels. It sets the scaling and the three δ, unless they are given.
[<RequireQualifiedAccess>]
type Reading =
    /// The printed numbers as δ², with the paper's variance formulas.
    | Printed
    /// The printed numbers as δ, as in the work that the paper cites, with the paper's variance formulas.
    | Cited
    /// The printed numbers as δ², a normalised mean squared error.
    | PrintedNmse
    /// The printed numbers as δ, where δ² is a normalised mean squared error.
    | CitedNmse

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Printed -> "printed"
        | Cited -> "cited"
        | PrintedNmse -> "printed-nmse"
        | CitedNmse -> "cited-nmse"

/// The readings and their names.
module Reading =
    /// All readings.
    let all: Reading list =
        [ Reading.Printed; Reading.Cited; Reading.PrintedNmse; Reading.CitedNmse ]

    /// The name in scenarios and results.
    let name (choice: Reading) : string = choice.ToString()

/// How a relative error δ becomes a variance for each entry.
[<RequireQualifiedAccess>]
type Scaling =
    /// δ² is the normalised mean squared error of the whole link.
    | Nmse
    /// Each entry's variance is δ² times the whole link's squared norm.
    | Total

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Nmse -> "nmse"
        | Total -> "total"

/// The scalings and their names.
module Scaling =
    /// All scalings.
    let all: Scaling list = [ Scaling.Nmse; Scaling.Total ]

    /// The name in scenarios and results.
    let name (choice: Scaling) : string = choice.ToString()

/// How a file stores the users' channels.
[<RequireQualifiedAccess>]
type Vectors =
    /// h is K×N and f is K×M, and nothing is conjugated.
    | Rows
    /// h is N×K and f is M×K; both are conjugate-transposed, and G is not.
    | Columns

    /// The name in scenarios and results.
    override this.ToString() : string =
        match this with
        | Rows -> "rows"
        | Columns -> "columns"

/// The layouts and their names.
module Vectors =
    /// All layouts.
    let all: Vectors list = [ Vectors.Rows; Vectors.Columns ]

    /// The name in scenarios and results.
    let name (choice: Vectors) : string = choice.ToString()
