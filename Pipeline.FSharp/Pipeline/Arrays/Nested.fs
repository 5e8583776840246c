/// The arrays inside cells and structs. A cell's index, and a struct array's, becomes one more axis, the last.
module internal MfRisFunctional.Nested

open System

/// What a variable holds, each with the fields that lead to it. The shapes include the axes of the indices.
type Members = (string list * Variable) list

/// Far deeper than anyone nests channels. What lies below is passed over, so that no file can exhaust the stack.
let deepest = 8

/// Whether a cell or struct array has items, and few enough for them to be draws.
let isSearchable (container: Variable) : bool =
    not container.Shape.IsEmpty
    && container.Shape |> List.forall (fun length -> length > 0L)
    && List.fold (fun count length -> count * float length) 1.0 container.Shape
       <= float Limits.draws

let private merge (found: Members) (next: Members) : Members =
    let byFields = Map next

    [
        for fields, first in found do
            match byFields.TryFind fields with
            | Some other when first.IsNumeric && other.IsNumeric && first.Shape = other.Shape ->
                fields, (if Variable.isComplex first then first else other)
            | _ -> fields, { first with IsNumeric = false }
    ]

/// Reads the items once, in order, and keeps only what they have in common.
let private stack (index: int64 list) (container: Variable) (items: Members seq) : Members =
    let stacked =
        [
            for fields, inner in Seq.reduce merge items do
                if inner.IsNumeric then
                    fields,
                    { inner with
                        Shape = inner.Shape @ index
                    }
                elif not fields.IsEmpty && index.IsEmpty then
                    fields, inner
                elif not fields.IsEmpty then
                    fields,
                    { container with
                        Class = "items of several kinds or shapes"
                    }
        ]

    Variable.checkCount stacked.Length

    if stacked |> List.exists (fst >> List.isEmpty) then
        stacked
    else
        ([], container) :: stacked

let private longAxes (container: Variable) : int64 list = List.filter ((<>) 1L) container.Shape

let ofCell (container: Variable) (items: Members seq) : Members =
    match longAxes container with
    | [] -> stack [ 1L ] container items
    | index -> stack index container items

let ofStruct (container: Variable) (items: (string * Members) list seq) : Members =
    let prefixed (fields: (string * Members) list) =
        [
            for name, members in List.distinctBy fst fields do
                for path, inner in members -> name :: path, inner
        ]

    stack (longAxes container) container (Seq.map prefixed items)

/// Joins the arrays that a reader hands over, in order, once their joint size has been found within the limit.
let private join (whole: Variable) (read: (NumericArray -> unit) -> unit) : NumericArray =
    let axes = NumericArray.checkedAxes whole
    let entries = Array.zeroCreate (NumericArray.size axes)
    let filled = ref 0

    read (fun part ->
        if part.Entries.Length > entries.Length - filled.Value then
            Binary.damaged $"the items of {whole.Name} do not fit its shape"

        part.Entries.CopyTo(entries, filled.Value)
        filled.Value <- filled.Value + part.Entries.Length)

    if filled.Value < entries.Length then
        Binary.damaged $"the items of {whole.Name} do not fit its shape"

    { Axes = axes; Entries = entries }

/// The members under their full names. `read` hands over the arrays that some fields lead to.
let named (container: Variable) (read: string list -> (NumericArray -> unit) -> unit) (members: Members) : Entry list =
    [
        for fields, inner in members do
            if inner.IsNumeric || not fields.IsEmpty then
                let name =
                    if fields.IsEmpty then
                        container.Name + Variable.allItems
                    else
                        String.Join(".", container.Name :: fields)

                let whole = { inner with Name = name }
                whole, (fun () -> join whole (read fields))
    ]
