/// The numbers by which a level 5 MAT-file names its elements, classes and flags.
module internal MfRisFunctional.MatTag

[<Literal>]
let Int8 = 1

[<Literal>]
let Int32 = 5

[<Literal>]
let UInt32 = 6

[<Literal>]
let Double = 9

[<Literal>]
let Matrix = 14

[<Literal>]
let Compressed = 15

[<Literal>]
let Utf8 = 16

[<Literal>]
let Utf16 = 17

[<Literal>]
let CellClass = 1

[<Literal>]
let CharClass = 4

[<Literal>]
let DoubleClass = 6

/// The last of the numeric classes, which start with double.
[<Literal>]
let UInt64Class = 15

[<Literal>]
let OpaqueClass = 17

[<Literal>]
let LogicalFlag = 0x200

[<Literal>]
let ComplexFlag = 0x800

let storageOf (tag: int) : Storage =
    match tag with
    | Int8 -> Signed 1
    | 2 -> Unsigned 1
    | 3 -> Signed 2
    | 4
    | Utf16 -> Unsigned 2
    | Int32 -> Signed 4
    | UInt32
    | 18 -> Unsigned 4
    | 7 -> Floating 4
    | Double -> Floating 8
    | 12 -> Signed 8
    | 13 -> Unsigned 8
    | _ -> Binary.damaged $"numbers are stored as the unknown type {tag}"
