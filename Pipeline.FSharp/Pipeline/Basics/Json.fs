/// Small helpers over System.Text.Json's reader and writer, which need no reflection and so start quickly.
module internal MfRisFunctional.Json

open System
open System.IO
open System.Text
open System.Text.Encodings.Web
open System.Text.Json

/// One object, whose members the function writes.
let write (members: Utf8JsonWriter -> unit) : string =
    use buffer = new MemoryStream()

    let options =
        JsonWriterOptions(Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping)

    using (new Utf8JsonWriter(buffer, options)) (fun writer ->
        writer.WriteStartObject()
        members writer
        writer.WriteEndObject())

    Encoding.UTF8.GetString(buffer.ToArray()) + "\n"

let writeObject (writer: Utf8JsonWriter) (name: string) (members: unit -> unit) : unit =
    writer.WriteStartObject name
    members ()
    writer.WriteEndObject()

let writeList (writer: Utf8JsonWriter) (name: string) (writeItem: 'T -> unit) (items: 'T seq) : unit =
    writer.WriteStartArray name
    Seq.iter writeItem items
    writer.WriteEndArray()

/// JSON has no NaN or infinity, so those become null.
let numberText (value: float) : string =
    if Double.IsFinite value then Text.number value else "null"

let listText (items: string seq) : string = "[" + String.Join(", ", items) + "]"

let writeRaw (writer: Utf8JsonWriter) (name: string) (json: string) : unit =
    writer.WritePropertyName name
    writer.WriteRawValue(json, true)

let writeNumber (writer: Utf8JsonWriter) (name: string) (value: float) : unit = writeRaw writer name (numberText value)

let writeNumbers (writer: Utf8JsonWriter) (name: string) (values: float seq) : unit =
    writeRaw writer name (listText (Seq.map numberText values))

let writeTexts (writer: Utf8JsonWriter) (name: string) (texts: string seq) : unit =
    writeList writer name (writer.WriteStringValue: string -> unit) texts

/// Hands the root object to the reader. Every problem is reported under the source's name.
let read (source: string) (text: string) (reader: JsonElement -> 'T) : 'T =
    Input.within source (fun () ->
        try
            use document =
                JsonDocument.Parse(
                    text,
                    JsonDocumentOptions(
                        AllowDuplicateProperties = false,
                        AllowTrailingCommas = true,
                        CommentHandling = JsonCommentHandling.Skip
                    )
                )

            if document.RootElement.ValueKind <> JsonValueKind.Object then
                Input.fail "it must hold one JSON object, {...}."

            reader document.RootElement
        with
        | :? JsonException as error ->
            let cause = error.Message.Split(" LineNumber:")[0]
            let line = error.LineNumber.GetValueOrDefault() + 1L

            // Python's json module writes these words, although JSON has none for them.
            let notFinite = cause.StartsWith "'N'" || cause.StartsWith "'I'"

            let hint =
                if notFinite then
                    " Every number must be finite: no NaN or Infinity."
                else
                    ""

            Input.fail $"line {line} is not valid JSON: {Text.excerpt cause}{hint}"
        | :? InvalidOperationException as error when error.Source.StartsWith "System.Text.Json" ->
            Input.fail $"it holds a value of the wrong kind: {error.Message}")

/// A member that is absent or null is None.
let tryMember (name: string) (parent: JsonElement) : JsonElement option =
    if parent.ValueKind <> JsonValueKind.Object then
        None
    else
        match parent.TryGetProperty name with
        | true, value when value.ValueKind <> JsonValueKind.Null -> Some value
        | _ -> None

let field (name: string) (convert: JsonElement -> 'T) (parent: JsonElement) : 'T =
    match tryMember name parent with
    | Some value -> Input.within name (fun () -> convert value)
    | None -> Input.fail $"\"{name}\" is missing."

let tryField (name: string) (convert: JsonElement -> 'T) (parent: JsonElement) : 'T option =
    tryMember name parent |> Option.map (fun _ -> field name convert parent)

let private expected (kind: string) (element: JsonElement) : 'T =
    Input.fail $"expected {kind}, but found {Text.excerpt (element.GetRawText())}."

let number (element: JsonElement) : float =
    if element.ValueKind = JsonValueKind.Number && Double.IsFinite(element.GetDouble()) then
        element.GetDouble()
    else
        expected "a finite number" element

let whole (element: JsonElement) : int =
    let value = number element

    if Double.IsInteger value && abs value <= float Int32.MaxValue then
        int value
    else
        expected "a whole number" element

let text (element: JsonElement) : string =
    if element.ValueKind = JsonValueKind.String then
        element.GetString()
    else
        expected "text" element

let list (convert: JsonElement -> 'T) (element: JsonElement) : 'T list =
    if element.ValueKind = JsonValueKind.Array then
        [ for item in element.EnumerateArray() -> convert item ]
    else
        expected "a list" element
