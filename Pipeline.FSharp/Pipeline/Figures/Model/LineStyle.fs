namespace MfRisFunctional

open Plotly.NET.StyleParam

/// How a curve is told from the others. Marker and dash differ wherever colour does, so that it reads in grey.
type internal LineStyle =
    {
        /// Six hexadecimal digits after a `#`.
        Colour: string
        /// The lengths of the dashes and gaps, in pixels. A solid line has none.
        Dash: int list
        Symbol: MarkerSymbol
    }

[<RequireQualifiedAccess>]
module internal LineStyle =
    let private hollow (symbol: MarkerSymbol) =
        MarkerSymbol.Modified(symbol, SymbolStyle.Open)

    let private dashes = [ []; [ 9; 4 ]; [ 9; 3; 2; 3 ]; [ 5; 3 ]; [ 2; 3 ]; [ 14; 4 ] ]

    let dash (index: int) : int list = dashes[index % dashes.Length]

    let private create (index: int) (colour: string) (symbol: MarkerSymbol) =
        {
            Colour = colour
            Dash = dash index
            Symbol = symbol
        }

    /// The same in every figure, from Okabe and Ito's palette for colour-blind readers.
    let ofScheme (scheme: Scheme) : LineStyle =
        match scheme with
        | Scheme.MfRis -> create 0 "#D55E00" MarkerSymbol.Circle
        | Scheme.ActiveRis -> create 1 "#0072B2" MarkerSymbol.TriangleUp
        | Scheme.StarRis -> create 2 "#009E73" (hollow MarkerSymbol.Square)
        | Scheme.SfRis -> create 3 "#CC79A7" (hollow MarkerSymbol.Diamond)
        | Scheme.NoRis -> create 4 "#000000" (hollow MarkerSymbol.XThin)

    // Paul Tol's colours, also safe for colour-blind readers, so that no other curve passes for a scheme.
    let private colours =
        [ "#332288"; "#BB5566"; "#C99400"; "#117733"; "#555555"; "#44AA99"; "#882255" ]

    let private symbols =
        [
            MarkerSymbol.Square
            hollow MarkerSymbol.Circle
            MarkerSymbol.TriangleDown
            MarkerSymbol.Diamond
            hollow MarkerSymbol.TriangleUp
            MarkerSymbol.Cross
            MarkerSymbol.Star
            hollow MarkerSymbol.Hexagon
        ]

    /// For curves that differ in something other than the scheme.
    let nth (index: int) : LineStyle =
        create index colours[index % colours.Length] symbols[index % symbols.Length]

    /// A built-in method is the same in every figure. Users' own methods, among these names, take the styles after.
    let ofMethod (names: string list) (name: string) : LineStyle =
        List.map Method.name Method.all @ names
        |> List.distinct
        |> List.findIndex ((=) name)
        |> nth

    let guide: LineStyle = create 4 "#666666" MarkerSymbol.Circle

    /// For the marked values of a panel, counted from 0.
    let reference (index: int) : LineStyle =
        create (1 + index % (dashes.Length - 1)) "#000000" MarkerSymbol.Circle

    /// For values from elsewhere, counted from 0. No curve has these markers.
    let outside (index: int) : LineStyle =
        let shapes = [ MarkerSymbol.Star; MarkerSymbol.Pentagon; MarkerSymbol.Hourglass; MarkerSymbol.Bowtie ]
        create 0 "#000000" (hollow shapes[index % shapes.Length])
