namespace MfRisFunctional

open System
open System.IO
open System.Runtime.CompilerServices
open MfRisFunctional.Beamforming

/// The kind of file that an export writes.
[<RequireQualifiedAccess>]
type ExportFormat =
    /// For MATLAB, Octave and SciPy.
    | Mat
    /// For NumPy.
    | Npz

/// Puts an algorithm in any language beside the built-in ones, through files. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module Exchange =
    let internal formats: ExportFormat list = [ ExportFormat.Mat; ExportFormat.Npz ]

    let internal formatName (format: ExportFormat) : string =
        match format with
        | ExportFormat.Mat -> "mat"
        | ExportFormat.Npz -> "npz"

    /// Each distinct problem's path, digest and first draw. Points that differ only in the method share one.
    let internal problems
        (options: RunOptions)
        (format: ExportFormat)
        (folder: string)
        (experiment: Experiment)
        : (string * string * Case) array =
        FileEnding.requireFolder folder
        Files.absolute folder |> ignore

        Grid.sites options experiment
        |> Workers.map options (fun site ->
            let case = Site.case 0 site
            let digest = ProblemName.digest case
            Path.Join(folder, ProblemName.stem (ProblemName.label case) digest + "." + formatName format), digest, case)
        |> Array.distinctBy (fun (_, digest, _) -> digest)

    let private oneAtATime (warn: string -> unit) : string -> unit =
        let turn = obj ()
        fun message -> lock turn (fun () -> warn message)

    let internal write
        (options: RunOptions)
        (onWritten: unit -> unit)
        (files: (string * string * Case) array)
        : string list =
        let warn = oneAtATime options.Warn

        files
        |> Seq.collect (fun (_, _, case) -> Scenario.notes case.Scenario)
        |> Seq.distinct
        |> Seq.iter warn

        files
        |> Workers.map options (fun (path, digest, case) ->
            OwnFile.save warn DesignFile.problemFormat path (ProblemArrays.variables digest case)
            onWritten ()
            path)
        |> List.ofArray

    /// Writes a file for each point, with G, h and f for all its draws and its settings in linear units, as
    /// <c>mfris sweep --export</c> does. It computes no design, and gives the files' paths.
    let export (options: RunOptions) (format: ExportFormat) (folder: string) (experiment: Experiment) : string list =
        write options ignore (problems options format folder experiment)

    /// A long sweep would otherwise repeat one doubt at every point.
    let private mostNotes = 5

    let internal designsWith (warn: string -> unit) (name: string) (folder: string) : DesignMethod =
        if String.IsNullOrWhiteSpace name then
            Input.fail "Designs from files need a name, under which results show them."
        elif Method.all |> List.exists (fun method -> Method.name method = name) then
            Input.fail $"{name} is a built-in method. Give your designs another name."

        let full, said = Files.absolute folder, ResizeArray()

        let note (text: string) =
            lock said (fun () ->
                if said.Count < mostNotes && not (said.Contains text) then
                    said.Add text
                    warn text)

        let read (case: Case) =
            if not (Directory.Exists full) then
                Input.fail
                    $"{folder} is not a folder. It should hold a stack of {Text.excerpt name}'s designs for each point."

            let designs, notes = StackFolder.read full case
            List.iter note notes
            designs

        // Each run labels its points anew, so a stack is read once in a run, and never remembered into the next.
        let stacks =
            ConditionalWeakTable<(string * string) list, Lazy<Design option array>>()

        DesignMethod.supplied name (fun case ->
            match stacks.GetValue(case.Labels, fun _ -> lazy (read case)).Value[case.Draw] with
            | Some design -> Ok design
            | None -> Error "The stack has a NaN or an infinity for this draw.")

    /// A method whose stack for a point is the file in this folder that is named like the point's export, as with
    /// <c>mfris sweep --designs</c>. A store knows the designs by their numbers. A missing point or draw, or a file for
    /// another problem, refuses the run before any work.
    let designs (name: string) (folder: string) : DesignMethod =
        designsWith Keeping.onConsole name folder
