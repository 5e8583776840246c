/// Arrays in JSON: a complex one is {"re": ..., "im": ...}, with matrices as lists of rows.
module internal MfRisFunctional.DesignJson

open System.Numerics
open System.Text.Json
open MfRisFunctional.Beamforming

let private writeComplex (writer: Utf8JsonWriter) (name: string) (text: (Complex -> string) -> string) : unit =
    Json.writeObject writer name (fun () ->
        Json.writeRaw writer "re" (text (fun entry -> Json.numberText entry.Real))
        Json.writeRaw writer "im" (text (fun entry -> Json.numberText entry.Imaginary)))

let private writeMatrix (writer: Utf8JsonWriter) (name: string) (matrix: ComplexMatrix) : unit =
    let rows =
        List.init matrix.Rows (fun row -> List.init matrix.Columns (fun column -> matrix[row, column]))

    writeComplex writer name (fun part -> Json.listText (rows |> List.map (List.map part >> Json.listText)))

let writeMembers (writer: Utf8JsonWriter) (design: Design) : unit =
    writeMatrix writer "W" design.Beams
    writeComplex writer "u_reflect" (fun part -> Json.listText (Seq.map part design.Reflect))
    writeComplex writer "u_refract" (fun part -> Json.listText (Seq.map part design.Refract))

let writeChannels (writer: Utf8JsonWriter) (channels: Channels) : unit =
    writeMatrix writer "G" channels.BaseToSurface
    writeMatrix writer "h" channels.Direct
    writeMatrix writer "f" channels.SurfaceToUsers
    writer.WriteNumber("reflect_users", channels.ReflectUsers)

/// Nested lists, outermost axis first, with their numbers in MATLAB's order. MATLAB's jsonencode flattens a matrix with
/// one row or column, so a flat list or a number is read as a column.
let rec private reals (element: JsonElement) : int list * float array =
    if element.ValueKind <> JsonValueKind.Array then
        [], [| Json.number element |]
    else
        let items = Array.ofList (Json.list reals element)

        if
            items.Length = 0
            || items |> Array.exists (fun (axes, _) -> axes <> fst items[0])
        then
            Input.fail "expected rows of one length."

        let count, (inner, first) = items.Length, items[0]
        count :: inner, Array.init (count * first.Length) (fun index -> (snd items[index % count])[index / count])

let private complexArray (element: JsonElement) : NumericArray =
    if element.ValueKind <> JsonValueKind.Object then
        Input.fail "expected {\"re\": [...], \"im\": [...]}."

    let axes, real = Json.field "re" reals element
    let imaginaryAxes, imaginary = Json.field "im" reals element

    if axes <> imaginaryAxes then
        Input.fail "\"re\" and \"im\" differ in shape."

    {
        Axes = axes
        Entries = Array.map2 (fun re im -> Complex(re, im)) real imaginary
    }

let private realArray (element: JsonElement) : NumericArray =
    if element.ValueKind = JsonValueKind.Object then
        complexArray element
    else
        reals element ||> NumericArray.ofReals

/// MATLAB's jsonencode writes an empty array as [].
let private isEmpty (element: JsonElement) : bool =
    let array = defaultArg (Json.tryMember "re" element) element
    array.ValueKind = JsonValueKind.Array && array.GetArrayLength() = 0

let arrays (root: JsonElement) : DesignPages.Arrays =
    let find (name: string) =
        let isReal =
            List.contains name ("draw" :: "reflect_users" :: Coefficients.phaseNames)

        Json.tryMember name root
        |> Option.filter (isEmpty >> not)
        |> Option.map (fun _ -> Json.field name (if isReal then realArray else complexArray) root)

    {
        Find = find
        Missing = fun name -> $"\"{name}\" is missing."
        Status = Json.tryMember "status" root |> Option.map string
    }
