namespace MfRisFunctional

open MfRisFunctional.Beamforming

module internal StoredScenario =
    /// The scenario that a page holds, else the paper's.
    let read (file: DesignFile) (page: DesignPage) : Scenario =
        match page.Provenance.ScenarioJson with
        | None -> Scenario.paper
        | Some json ->
            let folder = Files.folderOf file.Path

            Json.read (file.Path + ": scenario") json (ScenarioJson.readFrom folder)
            |> Scenario.relocate folder

/// A design from a file, with what the file says of how it was made.
[<Sealed>]
type SavedDesign internal (file: DesignFile, page: DesignPage) =
    let coefficients = DesignFile.coefficients file page
    let design = Input.within file.Path (fun () -> Coefficients.asStored coefficients)

    // Read only when asked for, so that a design can be scored in another scenario when its own no longer loads.
    let scenario = lazy (StoredScenario.read file page)

    /// The beams and the surface's coefficients. A side that the file leaves out is zero.
    member _.Design: Design = design

    /// The design for a problem, which must not serve a side that the file leaves out.
    member internal _.DesignFor(problem: Problem) : Design =
        Input.within file.Path (fun () -> Coefficients.design problem coefficients)

    /// The stored scenario, else the paper's. Channel files that have moved are looked for beside the design.
    member _.Scenario: Scenario = scenario.Value

    /// The stored draw, else 0.
    member _.Draw: int = defaultArg page.Provenance.Draw 0

    /// The guarantee that the design was made for, if the file names one.
    member _.Guarantee: Guarantee option =
        page.Provenance.Guarantee |> Option.bind Guarantee.tryFind

    member internal _.Path: string = file.Path
    member internal _.Page: DesignPage = page

/// Reads design files. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module SavedDesign =
    let private onlyPage (file: DesignFile) : DesignPage =
        match file.Pages with
        | [| only |] -> only
        | pages -> Input.fail $"{file.Path} is a stack of {pages.Length} designs. DesignStack.load reads it."

    /// Reads W, u_reflect and u_refract from a JSON, .mat or .npz file. A side may be a row, a column or a diagonal
    /// matrix, may be given by its phases as phase_reflect or phase_refract, and may be left out where the surface
    /// does not serve it.
    let load (path: string) : SavedDesign =
        let file = DesignFile.read false path
        SavedDesign(file, onlyPage file)

    let internal surfaceOf (problem: Problem) (file: DesignFile) (page: DesignPage) : SurfaceCoefficients =
        let coefficients = DesignFile.coefficients file page
        Input.within file.Path (fun () -> Coefficients.surface problem coefficients)

    /// Reads only the surface, and checks that the file has each side that the scenario's surface serves.
    let loadSurface (scenario: Scenario) (path: string) : SurfaceCoefficients =
        let problem = Scenario.problem 0 scenario
        let file = DesignFile.read false path
        surfaceOf problem file (onlyPage file)
