// Where the base station, the surface and the users of draw 0 stand.
// Run: dotnet fsi Notebooks/layout.fsx
#load "common.fsx"

open MfRisFunctional

Common.scenario () |> Figure.layout 0 |> Common.save "layout"
