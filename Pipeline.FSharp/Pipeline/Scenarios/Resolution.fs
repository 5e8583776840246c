/// What follows from several keys together: sizes from files, checks and warnings.
module internal MfRisFunctional.Resolution

let sizeKeys: Key<int> list =
    [ Key.antennas; Key.elements; Key.reflectUsers; Key.refractUsers ]

let private explicit (given: Given) (key: Key<int>) : int option =
    if given.ContainsKey key.Name then
        Some(key.Read given)
    else
        None

let private sides (set: ChannelSet) (given: Given) : int * int =
    match explicit given Key.reflectUsers, explicit given Key.refractUsers with
    | Some reflect, Some refract -> reflect, refract
    | Some reflect, None -> reflect, max 0 (set.Users - reflect)
    | None, Some refract -> max 0 (set.Users - refract), refract
    | None, None -> defaultArg set.Sides ((set.Users + 1) / 2, set.Users / 2)

let private countsGiven (given: Given) : int =
    (List.choose (explicit given) [ Key.reflectUsers; Key.refractUsers ]).Length

/// Where the counts in [system] are not those of the two stacked variables.
let private sidesClash (set: ChannelSet) (given: Given) : string option =
    set.Sides
    |> Option.filter ((<>) (sides set given))
    |> Option.map (fun (reflect, refract) ->
        $"The two stacked variables hold {reflect} and {refract} users, "
        + $"but [system] puts {fst (sides set given)} on the reflection side.")

let private sizeProblems (set: ChannelSet) (given: Given) : string list =
    let reflect, refract = sides set given

    [
        for key, size, limit in
            [
                Key.antennas, set.Antennas, Limits.antennas
                Key.elements, set.Elements, Limits.elements
            ] do
            match explicit given key with
            | Some stated when stated <> size ->
                $"{key.Name} is {stated}, but the channel file has {size}. Leave the key out: sizes come from the file."
            | _ when size > limit -> $"The channel file has {size} {key.Leaf}, above the limit of {limit}."
            | _ -> ()
        if set.Users > Limits.users then
            $"The channel file has {set.Users} users, above the limit of {Limits.users}."
        elif reflect + refract <> set.Users then
            $"system.reflect_users and system.refract_users add up to {reflect + refract}, but the channel file has {set.Users} users."
        elif countsGiven given = 1 then
            for clash in Option.toList (sidesClash set given) do
                clash
                + " Leave the count out, or give both system.reflect_users and system.refract_users to overrule them."
    ]

/// The given values, with the sizes that the channel files decide.
let withSizes (given: Given) : Given =
    match ChannelFiles.load given with
    | None -> given
    | Some set ->
        Input.check (sizeProblems set given)
        let reflect, refract = sides set given

        (given, sizeKeys, [ set.Antennas; set.Elements; reflect; refract ])
        |||> List.fold2 (fun sized key size -> sized.Add(key.Name, key.Encode size))

/// The keys that take one value, or one for each user.
let perUserKeys: Key<float list> list =
    [
        Key.minRate
        Key.minSinrDb
        Key.weights
        Key.deltaHPerUser
        Key.deltaFPerUser
        Key.deltaCascade
        Key.varianceH
        Key.varianceF
        Key.varianceCascade
    ]

/// What is wrong with the design problem for this many users, wherever its channels come from.
let designProblems (users: int) (given: Given) : string list =
    [
        yield! Alternatives.problems given
        for key in perUserKeys do
            let count = (key.Read given).Length

            if count > 1 && count <> users && given.ContainsKey key.Name then
                $"{key.Name} has {count} numbers. Give one, or one for each of the {users} users."
        for key in [ Key.deltaCascade; Key.varianceCascade ] do
            if Key.cascade.Read given = Cascade.Physical && not (key.Read given).IsEmpty then
                $"{key.Name} gives the cascaded channel an error of its own, but with errors.cascade = \"physical\" "
                + "that error follows from those of f and G. Leave one of the two keys out."
        if Key.weights.Read given |> List.forall ((=) 0.0) then
            "design.weights must hold at least one positive number."
    ]

let private systemProblems (sized: Given) : string list =
    let users = Key.reflectUsers.Read sized + Key.refractUsers.Read sized

    let entries =
        int64 (Key.antennas.Read sized) * int64 (Key.elements.Read sized) * int64 users

    [
        if users < 1 || users > Limits.users then
            $"system.reflect_users and system.refract_users must add up to 1 to {Limits.users}, but add up to {users}."
        elif entries > Limits.cascadedEntries then
            $"Antennas × elements × users is {Text.count entries}, above the limit of {Text.count Limits.cascadedEntries}."
        for positions, count in Key.positionsAndCounts do
            let listed = (positions.Read sized).Length

            if listed > 0 && listed < count.Read sized && not (ChannelLayout.usesFiles sized) then
                $"{count.Name} is {count.Read sized}, but {positions.Name} places only {listed}. "
                + "Give each user a position, or leave the count out."
        yield! designProblems users sized
    ]

/// The values with their sizes, once all checks across keys have passed.
let validated (given: Given) : Given =
    let sized = withSizes given
    Input.check (systemProblems sized)
    sized

let isDrawingKey (key: Key) : bool =
    key.Section = "geometry" || key.Section = "propagation"

let private idleFileKeys (given: Given) : string list =
    match
        Key.all
        |> List.filter (fun key -> key.Section = "channels" && key.IsChanged given)
    with
    | [] -> []
    | idle ->
        [
            "No channel file is named, so nothing depends on "
            + Text.listed "or" (idle |> List.map _.Name)
            + "."
        ]

let private channelNotes (given: Given) : string list =
    match ChannelFiles.load given with
    | None -> ModelNotes.geometry given @ idleFileKeys given
    | Some set ->
        let idle =
            Key.all
            |> List.filter (fun key -> isDrawingKey key && given.ContainsKey key.Name)

        [
            if countsGiven given = 0 && set.Sides.IsNone && set.Users > 1 then
                $"No side's count is given, so the first {(set.Users + 1) / 2} of the {set.Users} users are on the "
                + "reflection side. system.reflect_users changes that."
            yield! Option.toList (sidesClash set given)
            yield! ChannelDoubts.notes set given
            if not idle.IsEmpty then
                "The channels come from a file, so nothing depends on "
                + Text.listed "or" (idle |> List.map _.Name)
                + "."
        ]

let notes (given: Given) : string list =
    channelNotes given
    @ ModelNotes.unservedSide (withSizes given)
    @ ModelNotes.errors given
