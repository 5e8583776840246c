/// A design's coefficients in JSON: each array is {"re": ..., "im": ...}, with matrices as lists of rows.
module internal MfRisFunctional.DesignJson

open System.Numerics
open System.Text.Json
open MfRisFunctional.Beamforming

let private writeComplex (writer: Utf8JsonWriter) (name: string) (text: (Complex -> string) -> string) : unit =
    Json.writeObject writer name (fun () ->
        Json.writeRaw writer "re" (text (fun entry -> Json.numberText entry.Real))
        Json.writeRaw writer "im" (text (fun entry -> Json.numberText entry.Imaginary)))

let writeMembers (writer: Utf8JsonWriter) (design: Design) : unit =
    let beams = design.Beams

    let rows =
        List.init beams.Rows (fun row -> List.init beams.Columns (fun column -> beams[row, column]))

    writeComplex writer "W" (fun part -> Json.listText (rows |> List.map (List.map part >> Json.listText)))
    writeComplex writer "u_reflect" (fun part -> Json.listText (Seq.map part design.Reflect))
    writeComplex writer "u_refract" (fun part -> Json.listText (Seq.map part design.Refract))

/// MATLAB's jsonencode flattens a matrix with one row or column, so a flat list or a number is read as a column.
let private realRows (element: JsonElement) : float array array =
    let listOrOne (convert: JsonElement -> 'T) (item: JsonElement) =
        if item.ValueKind = JsonValueKind.Array then
            Array.ofList (Json.list convert item)
        else
            [| convert item |]

    let rows = listOrOne (listOrOne Json.number) element

    if
        rows.Length = 0
        || rows |> Array.exists (fun row -> row.Length <> rows[0].Length)
    then
        Input.fail "expected rows of one length."

    rows

let private complexMatrix (element: JsonElement) : ComplexMatrix =
    if element.ValueKind <> JsonValueKind.Object then
        Input.fail "expected {\"re\": [...], \"im\": [...]}."

    let real, imaginary =
        Json.field "re" realRows element, Json.field "im" realRows element

    if (real.Length, real[0].Length) <> (imaginary.Length, imaginary[0].Length) then
        Input.fail "\"re\" and \"im\" differ in shape."

    ComplexMatrix.Create(
        real.Length,
        real[0].Length,
        fun row column -> Complex(real[row][column], imaginary[row][column])
    )

/// MATLAB's jsonencode writes an empty array as [].
let private isEmpty (element: JsonElement) : bool =
    let array = defaultArg (Json.tryMember "re" element) element
    array.ValueKind = JsonValueKind.Array && array.GetArrayLength() = 0

let read (root: JsonElement) : Coefficients =
    let matrix (name: string) =
        Json.tryMember name root
        |> Option.filter (isEmpty >> not)
        |> Option.map (fun _ -> Json.field name complexMatrix root)

    Coefficients.read matrix (fun name -> $"\"{name}\" is missing.") (Json.tryMember "status" root |> Option.map string)
