/// The name of a store's entry. Stores outlive releases, so the text that is hashed never changes.
module internal MfRisFunctional.StoreKey

open System
open System.Buffers.Binary
open System.Globalization
open System.Security.Cryptography
open System.Text

let private bytes (version: int) (scenario: string) (draw: int) (making: string) =
    Encoding.UTF8.GetBytes(String.Join('\n', [| string version; scenario; string draw; making |]))

/// From the algorithms' version, the scenario's fingerprint, the draw, and what the channels and the method are known by.
let create (version: int) (scenario: string) (draw: int) (making: string) : string =
    Convert.ToHexStringLower(SHA256.HashData(bytes version scenario draw making))

/// The first 64 bits of `create`, for trying millions of keys with one hasher.
let start (hasher: IncrementalHash) (version: int) (scenario: string) (draw: int) (making: string) : uint64 =
    hasher.AppendData(bytes version scenario draw making)
    BinaryPrimitives.ReadUInt64BigEndian(ReadOnlySpan(hasher.GetHashAndReset()))

/// The first 64 bits of a key, or of a file's name if it begins with one.
let tryStart (name: string) : uint64 voption =
    match UInt64.TryParse(name.AsSpan(0, min 16 name.Length), NumberStyles.AllowHexSpecifier, null) with
    | true, bits -> ValueSome bits
    | false, _ -> ValueNone
