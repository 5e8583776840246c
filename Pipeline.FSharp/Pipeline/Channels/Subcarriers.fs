/// Tells subcarriers from independent draws, by how a link changes along that axis.
module internal MfRisFunctional.Subcarriers

open System.Numerics
open MathNet.Numerics.IntegralTransforms

// A sample of the link is enough, and keeps a large file quick.
let private mostEntries = 64
let private mostDraws = 8192

/// Fewer draws resemble each other by chance too often.
let private fewestDraws = 4

let private power (value: Complex) : float =
    value.Real * value.Real + value.Imaginary * value.Imaginary

/// Some entries along the draws, less their means, which a line of sight would otherwise dominate.
let private fluctuations (link: LinkDraws) : Complex array list =
    let size = link.Rows * link.Columns
    let count = min size mostEntries

    [
        for pick in 0 .. count - 1 do
            let index = int (int64 pick * int64 size / int64 count)

            let series =
                Array.init (min link.Draws mostDraws) (LinkDraws.entry link (index % link.Rows) (index / link.Rows))

            let mean = Array.reduce (+) series / Complex(float series.Length, 0.0)
            let centred = Array.map (fun value -> value - mean) series

            if Array.sumBy power centred > 1e-10 * Array.sumBy power series then
                centred
    ]

/// A response with fewer taps than subcarriers leaves some delays empty. Independent draws fill all alike.
let private hasEmptyDelays (series: Complex array list) : bool =
    let profile (values: Complex array) =
        let taps = Array.copy values
        Fourier.Inverse taps
        Array.map power taps[1..]

    let delays = series |> List.map profile |> List.reduce (Array.map2 (+))
    let floor = 1e-6 * Array.average delays

    4 * (delays |> Array.filter (fun delay -> delay < floor)).Length
    >= delays.Length

/// Whether each draw is like the next, and consistently so. With independent draws the products have random phases,
/// and the squared magnitude of their sum is about the sum of their squared magnitudes.
let private neighboursAreAlike (series: Complex array list) : bool =
    let products =
        series
        |> List.map (
            Array.pairwise
            >> Array.map (fun (first, second) -> Complex.Conjugate first * second)
        )
        |> List.reduce (Array.map2 (+))

    let sum = Array.reduce (+) products

    sum.Magnitude > 0.5 * List.sumBy (Array.sumBy power) series
    && power sum > min 12.0 (0.85 * float products.Length) * Array.sumBy power products

let showIn (link: LinkDraws) : bool =
    match (if link.Draws < fewestDraws then [] else fluctuations link) with
    | [] -> false
    | series ->
        hasEmptyDelays series
        || (link.Draws >= 2 * fewestDraws && neighboursAreAlike series)

/// The same where the subcarriers were read as users. Users who stand close are alike too, so only empty delays count.
let showInRows (link: LinkDraws) : bool =
    let rowsAsDraws =
        { link with
            Rows = 1
            Draws = link.Rows
            Entries =
                Array.init (link.Rows * link.Columns) (fun index ->
                    link.Entries[index / link.Columns + link.Rows * (index % link.Columns)])
        }

    match fluctuations rowsAsDraws with
    | [] -> false
    | series -> link.Rows >= 2 * fewestDraws && hasEmptyDelays series
