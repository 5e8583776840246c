/// A store's entry: a design file, or a failure, with what made it and a checksum.
module internal MfRisFunctional.StoreEntry

open System
open System.Security.Cryptography
open System.Text
open System.Text.Json
open MfRisFunctional.Beamforming

let version = 1

// The checksum is the last member, and covers every byte before its value.
let private checksumLength = 64
let private ending = "\"\n}\n"

let private seal (body: byte array) : byte array =
    Array.append body (Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData body) + ending))

let private bodyOf (entry: byte array) : byte array =
    Array.truncate (entry.Length - checksumLength - ending.Length) entry

let private writeOrigin (writer: Utf8JsonWriter) (job: Job) : unit =
    writer.WriteNumber("store_version", version)
    writer.WriteString("key", job.Key)
    writer.WriteString("problem_key", job.ProblemKey)
    writer.WriteNumber("algorithm_version", Designer.AlgorithmVersion)

    for own in Option.toList job.Setup.OwnMethod do
        writer.WriteString("own_method", own.Name)

        match own.Approach with
        | Approach.OfProblem(ownVersion, _)
        | Approach.OfCase(ownVersion, _) -> writer.WriteNumber("own_method_version", ownVersion)
        | Approach.Given _
        | Approach.Formulated _ -> ()

    if not job.Setup.Parameters.IsEmpty then
        Json.writeObject writer "parameters" (fun () -> Map.iter (Json.writeNumber writer) job.Setup.Parameters)

/// What a design file says of itself.
let private writeCase (writer: Utf8JsonWriter) (job: Job) : unit =
    writer.WritePropertyName "scenario"
    ScenarioJson.write writer job.Setup.Scenario
    writer.WriteNumber("draw", job.Draw)
    writer.WriteString("version", Product.version)

    for model in Option.toList job.Case.ChannelModel do
        writer.WriteString(SolutionJson.channelModelMember, model)

let encode (job: Job) (attempt: Attempt) : byte array =
    Json.write (fun writer ->
        match attempt with
        | Ok(JobOutput.Solved solution) -> SolutionJson.writeMembers writer solution
        | Ok(JobOutput.Searched searched) ->
            Searched.writeMembers writer searched
            writeCase writer job
        | Error cause ->
            writer.WriteString("status", "error")
            writer.WriteString("error", cause)
            writeCase writer job

        writeOrigin writer job
        writer.WriteString("sha256", String('0', checksumLength)))
    |> Encoding.UTF8.GetBytes
    |> bodyOf
    |> seal

let private read (keyMember: string) (key: string) (job: Job) (entry: byte array) : Attempt =
    if seal (bodyOf entry) <> entry then
        Input.fail "its checksum does not match"

    Json.read "the entry" (Encoding.UTF8.GetString entry) (fun root ->
        if Json.field keyMember Json.text root <> key then
            Input.fail "it belongs to another design"

        match Json.tryField "error" Json.text root, Job.formulation job with
        | Some cause, _ -> Error cause
        | None, Some formulation -> Ok(JobOutput.Searched(Searched.read formulation root))
        // The job's scenario is the same in effect, and names the channel files where they are now.
        | None, None ->
            Ok(JobOutput.Solved(Job.withChannels job ((SolutionJson.read root).For(job.Setup.Scenario, id)))))

/// The job's own entry. Raises an InputException that says what is wrong with a damaged one.
let decode (job: Job) (entry: byte array) : Attempt = read "key" job.Key job entry

/// The entry of any job that poses the same problem.
let decodeShared (job: Job) (entry: byte array) : Attempt =
    read "problem_key" job.ProblemKey job entry
