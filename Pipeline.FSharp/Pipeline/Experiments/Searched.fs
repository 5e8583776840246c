namespace MfRisFunctional

open System.Numerics
open System.Text.Json
open System.Threading
open MfRisFunctional.Formulations

/// What the search of a formulation left. The answer is always a fresh evaluation of the values, so that it is the same
/// from a store, and has the reports that the formulation has now.
[<NoEquality; NoComparison>]
type internal Searched =
    {
        Answer: Answer
        Notes: string list
        Seconds: float
    }

[<RequireQualifiedAccess>]
module internal Searched =
    let format = "mfris-formulation/1"

    /// The same values in a formulation with the same digest.
    let on (formulation: Formulation) (searched: Searched) : Searched =
        { searched with
            Answer = Formulation.evaluate searched.Answer.Values formulation
        }

    let search (options: SearchOptions) (cancellation: CancellationToken) (formulation: Formulation) : Searched =
        let silent =
            options
            |> SearchOptions.onProgress ignore
            |> SearchOptions.cancelledBy cancellation

        let found = Formulation.solveWith silent formulation

        on
            formulation
            {
                Answer = found
                Notes = found.Notes
                Seconds = found.Seconds
            }

    /// A report's entries, or why it has none, as where it is not finite.
    let report (name: string) (searched: Searched) : Result<float list, string list> =
        Input.attempt (fun () -> List.ofArray (searched.Answer.Report name))

    let private writeArray (writer: Utf8JsonWriter) (name: string, stored: Stored) =
        let write (array: NumericArray) (parts: (string * (Complex -> float)) list) =
            Json.writeObject writer name (fun () ->
                Json.writeNumbers writer "shape" (List.map float array.Axes)

                for key, part in parts do
                    Json.writeNumbers writer key (Array.map part array.Entries))

        match stored with
        | RealArray array -> write array [ "re", _.Real ]
        | ComplexArray array -> write array [ "re", _.Real; "im", _.Imaginary ]
        | Characters _
        | Texts _ -> invalidArg (nameof stored) $"The variable {name} holds text."

    let writeMembers (writer: Utf8JsonWriter) (searched: Searched) : unit =
        writer.WriteString("format", format)
        writer.WriteString("status", searched.Answer.Status)
        Json.writeNumber writer "objective" searched.Answer.Objective
        Json.writeObject writer "variables" (fun () -> List.iter (writeArray writer) searched.Answer.Values.Stored)
        Json.writeTexts writer "violations" searched.Answer.Missed
        Json.writeTexts writer "notes" searched.Notes
        Json.writeNumber writer "seconds" searched.Seconds

    let private readArray (element: JsonElement) : Stored =
        let real = Json.field "re" (Json.list Json.number) element

        let from (imaginary: float list) =
            {
                Axes = Json.field "shape" (Json.list Json.whole) element
                Entries = Array.ofList (List.map2 (fun re im -> Complex(re, im)) real imaginary)
            }

        match Json.tryField "im" (Json.list Json.number) element with
        | Some imaginary -> ComplexArray(from imaginary)
        | None -> RealArray(from (List.replicate real.Length 0.0))

    let read (formulation: Formulation) (root: JsonElement) : Searched =
        if Json.field "format" Json.text root <> format then
            Input.fail $"its format is not \"{format}\""

        let variables (table: JsonElement) =
            Data [ for item in table.EnumerateObject() -> item.Name, readArray item.Value ]

        {
            Answer = Formulation.evaluate (Json.field "variables" variables root) formulation
            Notes = Json.field "notes" (Json.list Json.text) root
            Seconds = Json.field "seconds" Json.number root
        }
