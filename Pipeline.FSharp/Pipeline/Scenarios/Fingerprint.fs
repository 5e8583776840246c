/// What a store knows a scenario by.
module internal MfRisFunctional.Fingerprint

open System
open System.Security.Cryptography
open System.Text

let ofValues (used: Key -> bool) (given: Given) : string =
    let values =
        ScenarioToml.write (fun key -> used key && key.Section <> "channels") (Resolution.withSizes given)

    let files =
        match ChannelFiles.load given with
        | Some set -> set.Digest + Vectors.name (Key.vectors.Read given)
        | None -> ""

    Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(values + files)))
