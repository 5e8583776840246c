/// Random channels, and files that hold them as users' programs would.
module internal MfRisFunctional.Tests.SavedLinks

open System
open System.IO
open System.Numerics
open System.Text.RegularExpressions
open MathNet.Numerics.Distributions
open MfRisFunctional

/// Rows, columns and draws.
type Link = Complex[,,]

let gaussian (random: Random) : Complex =
    Complex(Normal.Sample(random, 0.0, sqrt 0.5), Normal.Sample(random, 0.0, sqrt 0.5))

let scaled (decibels: float) (link: Link) : Link =
    link
    |> Array3D.map (fun entry -> entry * Complex(10.0 ** (decibels / 20.0), 0.0))

let rayleigh (random: Random) (decibels: float) (rows: int, columns: int, draws: int) : Link =
    Array3D.init rows columns draws (fun _ _ _ -> gaussian random)
    |> scaled decibels

/// h + f diag(u) G, with the same coefficients in each draw.
let wholeChannel (g: Link, h: Link, f: Link) (surface: Complex array) : Link =
    h
    |> Array3D.mapi (fun user antenna draw direct ->
        surface
        |> Array.mapi (fun element coefficient -> f[user, element, draw] * coefficient * g[element, antenna, draw])
        |> Array.fold (+) direct)

/// The link with an axis for each letter: R rows, S columns, D draws, C real and imaginary parts, and 1.
let stored (order: string) (link: Link) : Stored =
    let length (letter: char) =
        match letter with
        | 'C' -> 2
        | '1' -> 1
        | _ -> link.GetLength("RSD".IndexOf letter)

    let axes = [ for letter in order -> length letter ]

    let entry (index: int) =
        let place, _ =
            axes |> List.mapFold (fun rest length -> rest % length, rest / length) index

        let at (letter: char) =
            if order.Contains letter then
                place[order.IndexOf letter]
            else
                0

        let value = link[at 'R', at 'S', at 'D']

        if order.Contains 'C' then
            Complex((if at 'C' = 0 then value.Real else value.Imaginary), 0.0)
        else
            value

    let array =
        {
            Axes = axes
            Entries = Array.init (NumericArray.size axes) entry
        }

    if order.Contains 'C' then
        RealArray array
    else
        ComplexArray array

let save (folder: string) (arrays: (string * Stored) list) : string =
    let path = Path.Join(folder, Guid.NewGuid().ToString "N" + ".npz")
    using (File.Create path) (NpzFormat.write arrays)
    path

/// Saves G, h and f under the manual's names and in its order.
let savePlainly (folder: string) (g: Link, h: Link, f: Link) (others: (string * Stored) list) : string =
    save folder ([ "G", stored "RSD" g; "h", stored "RSD" h; "f", stored "RSD" f ] @ others)

let tablesIn (report: string) : string list =
    [
        for found in Regex.Matches(report, @"(?m)^\[channels\]\n(?:\w+ = .*\n)*") -> found.Value
    ]

let firstReading (report: string) : Scenario = Scenario.parse (tablesIn report).Head

/// The notes, less the one on the sides' counts, which every file gets.
let doubts (scenario: Scenario) : string list =
    Scenario.notes scenario
    |> List.filter (fun note -> not (note.StartsWith "No side's count"))

/// Sets the gains that the notes ask for, with this much added to them.
let followGains (extraDb: float) (scenario: Scenario) : Scenario =
    let advice =
        Regex.Match(String.concat " " (doubts scenario), @"set (channels\.\w+(?:, | and )?)+ to (-?\d+)")

    scenario
    |> Scenario.withOverrides
        [
            for key in Regex.Matches(advice.Value, @"channels\.\w+") ->
                $"{key.Value}={Text.number (float advice.Groups[2].Value + extraDb)}"
        ]

/// Whether a scenario reads these links, each as it is or conjugated, which no file can show.
let reads (g: Link, h: Link, f: Link) (scenario: Scenario) : bool =
    let draws = g.GetLength 2

    let matches (truth: Link, pick: Beamforming.Channels -> Beamforming.ComplexMatrix) =
        let pages = List.init draws (fun draw -> pick (Scenario.channels draw scenario))

        let agrees (convention: Complex -> Complex) =
            truth
            |> Array3D.mapi (fun row column draw entry ->
                Complex.Abs(convention (pages[draw][row, column]) - entry)
                <= 1e-9 * entry.Magnitude)
            |> Seq.cast<bool>
            |> Seq.forall id

        (pages.Head.Rows, pages.Head.Columns) = (truth.GetLength 0, truth.GetLength 1)
        && (agrees id || agrees Complex.Conjugate)

    Scenario.availableDraws scenario = Some draws
    && matches (g, _.BaseToSurface)
    && matches (h, _.Direct)
    && matches (f, _.SurfaceToUsers)
