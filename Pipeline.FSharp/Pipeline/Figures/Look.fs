namespace MfRisFunctional

open Plotly.NET.StyleParam

/// How a curve is told from the others. Marker and dash differ wherever colour does, so that it reads in grey.
type internal Look =
    {
        Colour: string
        Dash: DrawingStyle
        Symbol: MarkerSymbol
    }

[<RequireQualifiedAccess>]
module internal Look =
    let private hollow (symbol: MarkerSymbol) =
        MarkerSymbol.Modified(symbol, SymbolStyle.Open)

    let private dashes =
        DrawingStyle.Solid
        :: List.map (Seq.ofList >> DrawingStyle.User) [ [ 9; 4 ]; [ 9; 3; 2; 3 ]; [ 5; 3 ]; [ 2; 3 ]; [ 14; 4 ] ]

    let dash (index: int) : DrawingStyle = dashes[index % dashes.Length]

    let private create (index: int) (colour: string) (symbol: MarkerSymbol) =
        {
            Colour = colour
            Dash = dash index
            Symbol = symbol
        }

    /// The same in every figure, from Okabe and Ito's palette for colour-blind readers.
    let ofScheme (scheme: Scheme) : Look =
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
    let nth (index: int) : Look =
        create index colours[index % colours.Length] symbols[index % symbols.Length]

    let guide: Look = create 4 "#666666" MarkerSymbol.Circle
