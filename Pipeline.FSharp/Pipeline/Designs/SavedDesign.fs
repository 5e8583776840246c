namespace MfRisFunctional

open System
open System.IO
open MfRisFunctional.Beamforming

/// What a design file says beside the coefficients. Other programs may leave out all of it.
type internal Provenance =
    {
        Format: string option
        ScenarioJson: string option
        Draw: int option
        Guarantee: string option
        ChannelDigest: string option
    }

/// A design from a file, with what the file says of how it was made.
[<Sealed>]
type SavedDesign internal (path: string, design: Design, provenance: Provenance) =
    // Read only when asked for, so that a design can be scored in another scenario when its own no longer loads.
    let scenario =
        lazy
            (match provenance.ScenarioJson with
             | None -> Scenario.paper
             | Some json ->
                 let folder = Files.folderOf path

                 Json.read (path + ": scenario") json (ScenarioJson.readFrom folder)
                 |> Scenario.relocate folder)

    /// The beams and the surface's coefficients.
    member _.Design: Design = design

    /// The stored scenario, else the paper's. Channel files that have moved are looked for beside the design.
    member _.Scenario: Scenario = scenario.Value

    /// The stored draw, else 0.
    member _.Draw: int = defaultArg provenance.Draw 0

    /// The guarantee that the design was made for, if the file names one.
    member _.Guarantee: Guarantee option =
        provenance.Guarantee |> Option.bind Guarantee.tryFind

    member internal _.ChannelDigest: string option = provenance.ChannelDigest

/// Reads design files. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module SavedDesign =
    let private describe (text: string -> string option) (scenario: string option) (draw: int option) : Provenance =
        {
            Format = text "format"
            ScenarioJson = scenario
            Draw = draw
            Guarantee = text "guarantee"
            ChannelDigest = text SolutionJson.digestMember
        }

    /// A later version of ours may mean something else by the same names. Another program's format is its own affair.
    let private create (path: string) (provenance: Provenance) (design: unit -> Design) : SavedDesign =
        provenance.Format
        |> Option.filter (fun stated -> stated.StartsWith("mfris-", StringComparison.Ordinal))
        |> Option.iter SolutionJson.checkFormat

        SavedDesign(path, design (), provenance)

    let private fromArrays (path: string) (source: ArraySource) : SavedDesign =
        let text (name: string) = ArrayFile.tryText name source
        create path (describe text (text "scenario") (DesignArrays.tryDraw source)) (fun () -> DesignArrays.read source)

    let private fromJson (path: string) (json: string) : SavedDesign =
        Json.read path json (fun root ->
            let text (name: string) =
                Json.tryMember name root |> Option.map string

            create path (describe text (text "scenario") (Json.tryField "draw" Json.whole root)) (fun () ->
                DesignJson.read root))

    /// Reads W, u_reflect and u_refract from a JSON, .mat or .npz file.
    let load (path: string) : SavedDesign =
        Files.read path (fun (file: Stream) ->
            if (ArrayFile.writerFor path).IsSome || ArrayFile.isRecognised file then
                ArrayFile.readStream path (fromArrays path) file
            else
                fromJson path (TextFile.readStream Limits.designBytes path file))
