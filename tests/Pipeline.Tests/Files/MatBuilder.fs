/// Builds level 5 MAT-files byte by byte from the format's specification, apart from the product's own writer.
module MfRisFunctional.Tests.MatBuilder

open System
open System.Text

type Layout = { BigEndian: bool; Tag: int }

let private ordered (bigEndian: bool) (bytes: byte array) =
    if bigEndian then Array.rev bytes else bytes

let private word (bigEndian: bool) (value: int) =
    ordered bigEndian (BitConverter.GetBytes value)

/// Up to four bytes take the small form, with type and length in one word.
let private element (bigEndian: bool) (tag: int) (data: byte array) =
    let head =
        if data.Length >= 1 && data.Length <= 4 then
            word bigEndian (data.Length <<< 16 ||| tag)
        else
            Array.append (word bigEndian tag) (word bigEndian data.Length)

    Array.concat [ head; data; Array.zeroCreate ((8 - (head.Length + data.Length) % 8) % 8) ]

let private encode (tag: int) (value: float) =
    match tag with
    | 1 -> [| byte (sbyte value) |]
    | 2 -> [| byte value |]
    | 3 -> BitConverter.GetBytes(int16 value)
    | 4 -> BitConverter.GetBytes(uint16 value)
    | 5 -> BitConverter.GetBytes(int value)
    | 6 -> BitConverter.GetBytes(uint32 value)
    | 7 -> BitConverter.GetBytes(float32 value)
    | 12 -> BitConverter.GetBytes(int64 value)
    | 13 -> BitConverter.GetBytes(uint64 value)
    | _ -> BitConverter.GetBytes value

/// An array of class double, with one part if it is real and two if it is complex.
let variable (layout: Layout) (name: string) (shape: int list) (parts: float list list) =
    let words (values: int list) =
        values |> Seq.collect (word layout.BigEndian) |> Array.ofSeq

    let numbers (values: float list) =
        values
        |> Seq.collect (encode layout.Tag >> ordered layout.BigEndian)
        |> Array.ofSeq

    [
        6, words [ (if parts.Length = 2 then 0x806 else 6); 0 ]
        5, words shape
        1, Encoding.ASCII.GetBytes name
        for part in parts do
            layout.Tag, numbers part
    ]
    |> Seq.collect (fun (tag, data) -> element layout.BigEndian tag data)
    |> Array.ofSeq
    |> element layout.BigEndian 14

let private container (code: int) (name: string) (count: int) (contents: byte array list) =
    let words (values: int list) =
        values |> Seq.collect (word false) |> Array.ofSeq

    element false 6 (words [ code; 0 ])
    :: element false 5 (words [ 1; count ])
    :: element false 1 (Encoding.ASCII.GetBytes name)
    :: contents
    |> Array.concat
    |> element false 14

/// A little-endian row of cells. Its items have no names.
let cell (name: string) (items: byte array list) = container 1 name items.Length items

/// A little-endian struct. Its fields' arrays have no names.
let structure (name: string) (fields: (string * byte array) list) =
    let names =
        fields
        |> List.map (fun (field, _) -> field.PadRight(32, '\000'))
        |> String.concat ""

    container
        2
        name
        1
        (element false 5 (word false 32)
         :: element false 1 (Encoding.ASCII.GetBytes names)
         :: List.map snd fields)

let file (layout: Layout) (variables: byte array list) =
    let ending = if layout.BigEndian then "\001\000MI" else "\000\001IM"

    Array.concat (
        Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight 124 + ending)
        :: variables
    )

let doubles = { BigEndian = false; Tag = 9 }

/// A file of real arrays whose entries count up from this step.
let counting (step: float) (shapes: (string * int list) list) =
    file
        doubles
        [
            for name, shape in shapes ->
                variable
                    doubles
                    name
                    shape
                    [ List.init (List.fold (*) 1 shape) (fun index -> step * float (index + 1)) ]
        ]
