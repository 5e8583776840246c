/// Finds the keys that a user may have meant by an unknown name.
module internal MfRisFunctional.KeySuggestion

open System

/// The papers' symbols, in the form that `plain` gives them. Those that are words of a key's name need no entry.
let private symbols: (string list * string list) list =
    [
        [ "m" ], [ "system.elements" ]
        [ "n"; "nt" ], [ "system.antennas" ]
        [ "k"; "users" ], [ "system.reflect_users"; "system.refract_users" ]
        [ "kr" ], [ "system.reflect_users" ]
        [ "kt" ], [ "system.refract_users" ]
        [ "beta"; "betamax" ], [ "surface.max_gain_db" ]
        [ "b"; "bits" ], [ "surface.phase_bits" ]
        [ "p"; "pmax"; "pt"; "ptotal"; "ptot"; "power" ], [ "power.total_dbm" ]
        [ "sigma"; "sigma2"; "sigma22"; "n0" ], [ "power.noise_dbm" ]
        [ "sigma1"; "sigma12" ], [ "power.surface_noise_dbm" ]
        [ "pps" ], [ "power.phase_shifter_dbm" ]
        [ "ppa" ], [ "power.amplifier_dbm" ]
        [ "pu" ], [ "power.user_dbm" ]
        [ "ps" ], [ "power.base_station_dbm" ]
        [ "prf" ], [ "power.rf_chain_dbm" ]
        [ "xi" ], [ "power.base_station_inefficiency" ]
        [ "zeta" ], [ "power.surface_inefficiency" ]
        [ "delta" ], [ "errors.delta_h"; "errors.delta_f"; "errors.delta_g" ]
        [ "deltah" ], [ "errors.delta_h" ]
        [ "deltaf" ], [ "errors.delta_f" ]
        [ "deltag" ], [ "errors.delta_g" ]
        [ "rho" ], [ "errors.outage" ]
        [ "rhoq" ], [ "errors.radius_tail" ]
        [ "r"; "rmin" ], [ "design.min_rate" ]
        [ "gamma"; "gammamin"; "sinr" ], [ "design.min_sinr_db" ]
        [ "pbs" ], [ "power.base_station_budget_dbm" ]
        [ "pris" ], [ "power.surface_budget_dbm" ]
        [ "kappa" ], [ "propagation.rician_factor_db" ]
        [ "alpha" ], [ "propagation.exponent_g"; "propagation.exponent_f"; "propagation.exponent_h" ]
    ]

let private greek: Map<char, string> =
    Map
        [
            'α', "alpha"
            'β', "beta"
            'γ', "gamma"
            'δ', "delta"
            'ζ', "zeta"
            'κ', "kappa"
            'ξ', "xi"
            'ρ', "rho"
            'σ', "sigma"
            '₀', "0"
            '₁', "1"
            '₂', "2"
            '²', "2"
        ]

/// β_max, \beta_{max} and BetaMax all become betamax.
let private plain (symbol: string) : string =
    symbol.ToLowerInvariant()
    |> String.collect (fun letter -> defaultArg (greek.TryFind letter) (string letter))
    |> String.filter Char.IsAsciiLetterOrDigit

let private nearest (keys: Key list) (name: string) (section: string) (leaf: string) : Key =
    keys
    |> List.minBy (fun key ->
        let elsewhere =
            if section.Equals(key.Section, StringComparison.OrdinalIgnoreCase) then
                0.0
            else
                0.9

        let relative =
            4.0 * Text.unlikeness leaf key.Leaf / float (max leaf.Length key.Leaf.Length)

        min (Text.unlikeness name key.Name) (relative + elsewhere))

/// The keys of the symbol that the name is, or else the key that is spelled most like it.
let forName (keys: Key list) (name: string) : string list =
    let split = name.LastIndexOf '.'
    let section, leaf = name.Substring(0, max 0 split), name.Substring(split + 1)

    match symbols |> List.tryFind (fst >> List.contains (plain leaf)) with
    | Some(_, names) -> names
    | None -> [ (nearest keys name section leaf).Name ]
