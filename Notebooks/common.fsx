/// Loads the library, and holds the settings that the scripts and notebooks share.
/// Build first: dotnet build -c Release Pipeline.FSharp/Cli
module Common

// With #I in place of whole paths, the SDK 10.0.1xx would take FSharp.Core from that folder too, and fail.
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/MfRisFunctional.Conic.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/MfRisFunctional.Nonlinear.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/MfRisFunctional.Beamforming.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/MathNet.Numerics.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/DynamicObj.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/Giraffe.ViewEngine.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/Fable.Core.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/Newtonsoft.Json.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/Plotly.NET.dll"
#r "../Pipeline.FSharp/Cli/bin/Release/net10.0/MfRisFunctional.dll"

open System
open System.IO
open MfRisFunctional

let private setting (name: string) : string option =
    Environment.GetEnvironmentVariable name
    |> Option.ofObj
    |> Option.filter ((<>) "")

/// MFRIS_SMALL=1 shrinks every experiment to a few seconds' work.
let small: bool = (setting "MFRIS_SMALL").IsSome

let scenario () : Scenario =
    if small then
        Scenario.parse "[system]\nantennas = 3\nelements = 4\nreflect_users = 1\nrefract_users = 1"
    else
        Scenario.paper

let draws: int = if small then 2 else 10

/// A path in Notebooks/out, or in the folder that MFRIS_OUT names.
let output (name: string) : string =
    Path.Join(defaultArg (setting "MFRIS_OUT") (Path.Join(__SOURCE_DIRECTORY__, "out")), name)

/// One store serves every script and notebook, so each design is computed once.
let store () : Store = Store.inFolder (output "store")

/// Writes the figure's page, data and images, and lists them.
let save (name: string) (figure: Figure) : unit =
    Figure.save (output name) figure |> List.iter Console.WriteLine
