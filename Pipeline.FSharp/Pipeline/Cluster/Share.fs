namespace MfRisFunctional

/// The part of a study that one process does.
[<RequireQualifiedAccess>]
type internal Share =
    /// One of several shares of the designs, counted from 0.
    | Shard of index: int * count: int
    /// The outputs, from the store alone.
    | Collect

module internal Share =
    let shardFlag = "--shard"
    let collectFlag = "--collect"

    /// Shard N of N is shard 0, so that counting from 0 and counting from 1 both cover everything.
    let parseShard (text: string) : Share =
        let number (high: int) (digits: string) = (Kind.count 0 high).Decode(Word digits)

        match text.Split '/' |> Array.map (number Limits.shards) with
        | [| Some index; Some count |] when count >= 1 && index <= count -> Share.Shard(index % count, count)
        | _ ->
            Input.fail (
                $"{shardFlag} must be I/N, such as 3/8, with N from 1 to {Text.count Limits.shards} and I from 0 to N-1 "
                + $"(or from 1 to N), but is {Text.excerpt text}."
            )

    /// The share that a batch script's arguments ask for, if any.
    let rec ofArguments (arguments: string list) : Share option =
        match arguments with
        | flag :: text :: _ when flag = shardFlag -> Some(parseShard text)
        | flag :: _ when flag = collectFlag -> Some Share.Collect
        | _ :: rest -> ofArguments rest
        | [] -> None
