namespace MfRisFunctional

open System
open System.IO
open System.Text.Json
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
type SavedDesign internal (path: string, coefficients: Coefficients, provenance: Provenance) =
    let design = Coefficients.asStored coefficients

    // Read only when asked for, so that a design can be scored in another scenario when its own no longer loads.
    let scenario =
        lazy
            (match provenance.ScenarioJson with
             | None -> Scenario.paper
             | Some json ->
                 let folder = Files.folderOf path

                 Json.read (path + ": scenario") json (ScenarioJson.readFrom folder)
                 |> Scenario.relocate folder)

    /// The beams and the surface's coefficients. A side that the file leaves out is zero.
    member _.Design: Design = design

    /// The design for a problem, which must not serve a side that the file leaves out.
    member internal _.DesignFor(problem: Problem) : Design =
        Input.within path (fun () -> Coefficients.design problem coefficients)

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
    let private checkFormat (provenance: Provenance) : unit =
        provenance.Format
        |> Option.filter (fun stated -> stated.StartsWith("mfris-", StringComparison.Ordinal))
        |> Option.iter SolutionJson.checkFormat

    let private read (path: string) (create: Provenance -> Coefficients -> 'T) : 'T =
        let finish (provenance: Provenance) (coefficients: unit -> Coefficients) =
            checkFormat provenance
            create provenance (coefficients ())

        let fromArrays (source: ArraySource) =
            let text (name: string) = ArrayFile.tryText name source
            finish (describe text (text "scenario") (DesignArrays.tryDraw source)) (fun () -> DesignArrays.read source)

        let fromJson (root: JsonElement) =
            let text (name: string) =
                Json.tryMember name root |> Option.map string

            let provenance =
                describe text (text "scenario") (Json.tryField "draw" Json.whole root)

            finish provenance (fun () -> DesignJson.read root)

        Files.read path (fun (file: Stream) ->
            if (ArrayFile.writerFor path).IsSome || ArrayFile.isRecognised file then
                ArrayFile.readStream path fromArrays file
            else
                Json.read path (TextFile.readStream Limits.designBytes path file) fromJson)

    /// Reads W, u_reflect and u_refract from a JSON, .mat or .npz file. A side may be a row, a column or a diagonal
    /// matrix, and may be left out where the surface does not serve it.
    let load (path: string) : SavedDesign =
        read path (fun provenance coefficients -> SavedDesign(path, coefficients, provenance))

    /// Reads only u_reflect and u_refract, and checks that the file has each side that the scenario's surface serves.
    let loadSurface (scenario: Scenario) (path: string) : SurfaceCoefficients =
        let problem = Scenario.problem 0 scenario
        read path (fun _ -> Coefficients.surface problem)
