/// A design's coefficients in JSON: each array is {"re": ..., "im": ...}, with matrices as lists of rows.
module internal MfRisFunctional.DesignJson

open System.Numerics
open System.Text.Json
open MfRisFunctional.Beamforming

let names: string list = [ "W"; "u_reflect"; "u_refract" ]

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

/// Makes a design from W, u_reflect and u_refract. The last two may be rows or columns.
let assemble (matrices: ComplexMatrix list) : Design =
    let vector (index: int) =
        let matrix = matrices[index]

        if min matrix.Rows matrix.Columns > 1 then
            Input.fail $"{names[index]} must be a vector of M entries, but is {matrix.Rows}×{matrix.Columns}."

        Seq.cast<Complex>(matrix.ToArray())

    Input.guard (fun () -> Design(matrices[0], vector 1, vector 2))

let noDesign (status: string) : Design =
    Input.fail $"it holds no design: its status is {Text.excerpt status}."

let read (root: JsonElement) : Design =
    match Json.tryMember "W" root, Json.tryField "status" Json.text root with
    | None, Some status -> noDesign status
    | _ ->
        names
        |> List.map (fun name () -> Json.field name complexMatrix root)
        |> Input.all
        |> assemble
