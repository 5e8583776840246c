/// The sizes and the type of a printed figure. Lengths are in pixels.
module internal MfRisFunctional.Print

open Plotly.NET

let pixelsPerInch: float = 150.0

/// An IEEE column: 3.5 inches.
let columnWidth: float = 525.0

/// Both columns and the gap between them: 7.16 inches.
let pageWidth: float = 1074.0

/// 7.5 points, for ticks and legends.
let smallType: float = 7.5 * pixelsPerInch / 72.0

/// 8 points, for titles and headings.
let titleType: float = 8.0 * pixelsPerInch / 72.0

/// Plotly's line spacing.
let lineHeight (size: float) : float = 1.3 * size

let font (size: float) : Font =
    Font.init (
        Family = StyleParam.FontFamily.Custom "'Times New Roman', 'Liberation Serif', Times, serif",
        Size = size,
        Color = Color.fromString "black"
    )
