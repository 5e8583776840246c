/// What a store knows a scenario by. Stores outlive releases, so the text that is hashed for a scenario never changes.
module internal MfRisFunctional.Fingerprint

open System
open System.Collections.Generic
open System.Security.Cryptography
open System.Text

/// The keys that release 0.1 hashed, in its order. They are always written. Never add to this list.
let private firstKeys: Key list =
    let point (name: string) = $"{name}_x_m {name}_y_m {name}_z_m "

    [
        "", "seed"
        "system.", "antennas elements reflect_users refract_users"
        "surface.", "scheme max_gain_db"
        "power.", "total_dbm noise_dbm surface_noise_dbm base_station_share phase_shifter_dbm amplifier_dbm user_dbm"
        "power.", "base_station_dbm rf_chain_dbm base_station_inefficiency surface_inefficiency"
        "errors.", "model reading scaling delta_h delta_f delta_g outage radius_tail"
        "design.", "method lmi objective min_rate weights tolerance max_iterations"
        "geometry.",
        point "base_station"
        + point "surface"
        + point "reflect_centre"
        + point "refract_centre"
        "geometry.", "user_radius_m"
        "propagation.", "reference_loss_db exponent_g exponent_f exponent_h rician_factor_db"
    ]
    |> List.collect (fun (section, leaves) ->
        [
            for leaf in leaves.Split(' ', StringSplitOptions.RemoveEmptyEntries) -> Key.find (section + leaf)
        ])

/// The numbers in the files stand for these.
let private fileKeys =
    HashSet
        [
            "channels.file"
            "channels.G"
            "channels.h"
            "channels.f"
            "channels.vectors"
        ]

let private laterKeys: Key list =
    Key.all |> List.except firstKeys |> List.sortBy _.Name

let private firstText (used: Key -> bool) (given: Given) : string =
    firstKeys
    |> List.filter used
    |> List.groupBy _.Section
    |> List.map (fun (section, keys) ->
        Text.lines
            [
                if section <> "" then
                    "[" + section + "]"
                for key in keys do
                    key.Leaf + " = " + Value.literal (key.Resolve given)
            ])
    |> String.concat "\n"

/// A later key is written only where it differs from its default, or from the key that it follows.
let private laterText (used: Key -> bool) (given: Given) : string =
    String.concat
        ""
        [
            for key in laterKeys do
                if given.ContainsKey key.Name && used key then
                    let value = key.Resolve given

                    if value <> key.Resolve(given.Remove key.Name) then
                        "\n" + key.Name + " = " + Value.literal value
        ]

let ofValues (used: Key -> bool) (given: Given) : string =
    let sized = Resolution.withSizes given

    let rest =
        match ChannelFiles.load given with
        | Some set ->
            set.Digest
            + Vectors.name (Key.vectors.Read given)
            + laterText (fun key -> used key && not (fileKeys.Contains key.Name)) sized
        | None -> laterText used sized

    Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(firstText used sized + rest)))
