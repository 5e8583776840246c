/// `mfris init`, `mfris inspect` and `mfris channels`.
module internal MfRisFunctional.Cli.FileVerbs

open System.CommandLine
open System.IO
open MfRisFunctional

let init (common: Common) : Verb =
    let file =
        Flags.positional "FILE" ArgumentArity.ZeroOrOne "Where to write; - prints it. Default: scenario.toml."

    let force = Flags.switch "--force" "Replaces the file if it exists."

    let run (session: Session) (parsed: ParseResult) =
        let scenario = Scenario.withOverrides (Flags.texts parsed common.Set) Scenario.paper
        let text = Scenario.template scenario

        match Flags.values parsed file |> List.tryHead |> Option.defaultValue "scenario.toml" with
        | "-" -> session.Output.Write text
        | path when File.Exists(Files.absolute path) && not (Flags.isSet parsed force) ->
            Input.fail $"{path} exists already. Give another name, or --force to replace it."
        | path ->
            FileEnding.require [ ".toml" ] path
            AtomicFile.checkTarget (ChannelFiles.paths scenario.Given) path
            AtomicFile.writeText path text
            session.Output.WriteLine $"Wrote {path}. Edit it, then run: mfris solve {Shell.quote path}"

        ExitCode.answer

    {
        Name = "init"
        Description = "Writes a scenario file that explains every key."
        Arguments = [ file ]
        Options = [ force; common.Set ]
        Examples = [ "mfris init"; "mfris init bounded.toml --set errors.model=bounded" ]
        Run = run
    }

let inspect () : Verb =
    let files =
        Flags.positional "FILE" ArgumentArity.OneOrMore "One or more .mat, .npz or .npy files."

    let run (session: Session) (parsed: ParseResult) =
        session.Output.Write(ChannelFile.inspect (Flags.values parsed files))
        ExitCode.answer

    {
        Name = "inspect"
        Description = "Lists a file's variables and shapes, and suggests the [channels] table."
        Arguments = [ files ]
        Options = []
        Examples = [ "mfris inspect workspace.mat"; "mfris inspect G.mat h.mat f.mat" ]
        Run = run
    }

let channels (common: Common) : Verb =
    let draws = Flags.single "--draws" "N" "How many draws to write. Default: 1."
    let out = Flags.required "--out" "FILE" "A .mat or .npz file."

    let run (session: Session) (parsed: ParseResult) =
        let scenario = common.LoadScenario parsed
        let count = defaultArg (Flags.count 1 Limits.draws parsed draws) 1
        let path = parsed.GetValue out
        AtomicFile.checkTarget (common.Inputs(parsed, scenario)) path
        ChannelFile.saveWith session.Note path count scenario
        session.Output.WriteLine $"""Wrote G, h and f of {Text.plural count "draw"} to {path}."""
        ExitCode.answer

    {
        Name = "channels"
        Description = "Writes a scenario's channels for MATLAB or NumPy."
        Arguments = [ common.Scenario ]
        Options = [ draws; out; common.Set ]
        Examples =
            [
                "mfris channels --draws 100 --out draws.mat"
                "mfris channels scenario.toml --out draw.npz"
            ]
        Run = run
    }
