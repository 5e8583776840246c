/// Builds and runs experiments. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module MfRisFunctional.Experiment

open System
open System.Security.Cryptography
open System.Text

/// One draw of one scenario.
let ofScenario (scenario: Scenario) : Experiment =
    {
        Base = Setup.ofScenario scenario
        Axes = []
        Derived = []
        Draws = 1
        Metrics = []
    }

/// One draw of a problem of your own, which the function poses from the case: its channels, its scenario and its
/// parameters. `DesignMethod.formulation` puts one beside other methods.
let ofFormulation (pose: Case -> Formulations.Formulation) (scenario: Scenario) : Experiment =
    let plain = ofScenario scenario

    { plain with
        Base = Setup.withMethod (DesignMethod.formulation "formulation" pose) plain.Base
    }

/// Gives a key one value at every point that does not vary it.
let set (key: Key<'T>) (value: 'T) (experiment: Experiment) : Experiment =
    { experiment with
        Base = Setup.change (Scenario.set key value) experiment.Base
    }

/// Designs for draws 0 to count − 1 at each point. Every point sees the same draws.
let draws (count: int) (experiment: Experiment) : Experiment =
    Scenario.checkDraws count Scenario.paper
    Grid.withinLimits { experiment with Draws = count }

let private checkName (name: string) (experiment: Experiment) =
    if String.IsNullOrWhiteSpace name then
        Input.fail "A column or a metric needs a name."
    elif List.contains name (Grid.columns experiment) then
        Input.fail $"{Text.excerpt name} is varied twice. Give all of its values at once."
    elif List.contains name (Results.reservedColumns @ List.map _.Name experiment.Metrics) then
        Input.fail $"The results already have a column {Text.excerpt name}. Choose another name."

let private addAxisOf (parameters: Parameter list) (column: string) (levels: Level list) (experiment: Experiment) =
    checkName column experiment

    if levels.IsEmpty then
        Input.fail $"{Text.excerpt column} needs at least one value."

    Grid.withinLimits
        { experiment with
            Axes =
                experiment.Axes
                @ [
                    {
                        Columns = [ column ]
                        Parameters = parameters
                        Levels = Array.ofList levels
                    }
                ]
        }

let private addAxis (column: string) (levels: Level list) (experiment: Experiment) =
    addAxisOf [] column levels experiment

let private joinLastAxis (parameters: Parameter list) (column: string) (levels: Level list) (experiment: Experiment) =
    checkName column experiment

    match List.rev experiment.Axes with
    | [] -> Input.fail $"{column} has nothing to move in step with. Vary another key first."
    | last :: _ when last.Levels.Length <> levels.Length ->
        Input.fail
            $"""{column} has {Text.plural levels.Length "value"}, but moves in step with {last.Columns.Head}, which has {last.Levels.Length}."""
    | last :: earlier ->
        let join (first: Level) (second: Level) =
            {
                Cells = first.Cells @ second.Cells
                Apply = first.Apply >> second.Apply
            }

        let joined =
            {
                Columns = last.Columns @ [ column ]
                Parameters = last.Parameters @ parameters
                Levels = Array.map2 join last.Levels (Array.ofList levels)
            }

        { experiment with
            Axes = List.rev (joined :: earlier)
        }

let private bounded (column: string) (values: 'T seq) : 'T list =
    let taken = values |> Seq.truncate (Limits.gridPoints + 1) |> List.ofSeq

    if taken.Length > Limits.gridPoints then
        Input.fail $"{column} has more values than the limit of {Text.count Limits.gridPoints} grid points."

    taken

let private parameterLevels (parameter: Parameter) (values: float seq) =
    [
        for value in bounded parameter.Name values |> List.map (Parameter.check parameter) ->
            {
                Cells = [ Cell.Number value ]
                Apply = Setup.withParameter parameter value
            }
    ]

let private keyLevels (key: Key) (toValue: 'T -> Value) (values: 'T seq) =
    let folder = Environment.CurrentDirectory

    // A row that names a built-in method must be of that method.
    let apply (value: Value) (setup: Setup) =
        { Setup.change (Scenario.setValue key value) setup with
            OwnMethod = setup.OwnMethod |> Option.filter (fun _ -> key.Name <> Key.method.Name)
        }

    [
        for value in bounded key.Name values -> fun () -> key.Check(folder, toValue value)
    ]
    |> Input.all
    |> List.map (fun value ->
        {
            Cells = [ Cell.ofValue value ]
            Apply = apply value
        })

let private namedLevels (column: string) (cases: (string * (Setup -> Setup)) list) =
    for name, count in List.countBy fst cases do
        if count > 1 then
            Input.fail $"{Text.excerpt column} has {count} values named {Text.excerpt name}. Give each its own name."

    [
        for name, apply in cases ->
            {
                Cells = [ Cell.Text name ]
                Apply = apply
            }
    ]

/// Crosses the grid with these values of a key.
let vary (key: Key<'T>) (values: 'T seq) (experiment: Experiment) : Experiment =
    addAxis key.Name (keyLevels key key.Encode values) experiment

/// Moves a key in step with the one that was varied last, which must have as many values.
let inStep (key: Key<'T>) (values: 'T seq) (experiment: Experiment) : Experiment =
    joinLastAxis [] key.Name (keyLevels key key.Encode values) experiment

/// `vary`, with the key and its values as they are written on the command line.
let varyText (name: string) (values: string seq) (experiment: Experiment) : Experiment =
    let key = Key.find name
    addAxis key.Name (keyLevels key Value.ofText values) experiment

/// `inStep`, with the key and its values as they are written on the command line.
let inStepText (name: string) (values: string seq) (experiment: Experiment) : Experiment =
    let key = Key.find name
    joinLastAxis [] key.Name (keyLevels key Value.ofText values) experiment

/// Gives a parameter of your own one value at every point that does not vary it.
let setParameter (parameter: Parameter) (value: float) (experiment: Experiment) : Experiment =
    { experiment with
        Base = Setup.withParameter parameter (Parameter.check parameter value) experiment.Base
    }

/// Crosses the grid with these values of a parameter of your own, which figures put on a real axis.
let varyParameter (parameter: Parameter) (values: float seq) (experiment: Experiment) : Experiment =
    addAxisOf [ parameter ] parameter.Name (parameterLevels parameter values) experiment

/// Moves a parameter in step with what was varied last, which must have as many values.
let inStepParameter (parameter: Parameter) (values: float seq) (experiment: Experiment) : Experiment =
    joinLastAxis [ parameter ] parameter.Name (parameterLevels parameter values) experiment

/// Sets a key at each point from the parameters there, as in `derive Key.deltaH (fun value -> 0.4 / sqrt (value pilots))`.
let derive (key: Key<'T>) (rule: (Parameter -> float) -> 'T) (experiment: Experiment) : Experiment =
    let apply (setup: Setup) =
        let values =
            [ for pair in setup.Parameters -> $"{pair.Key} = {Text.number pair.Value}" ]

        let value = rule (Parameter.read setup.Parameters)

        Input.within $"""Where {Text.listed "and" values}""" (fun () -> Setup.change (Scenario.set key value) setup)

    { experiment with
        Derived = experiment.Derived @ [ key, apply ]
    }

/// Crosses the grid with named changes to the scenario, under a column of your own.
let varyCases (column: string) (cases: (string * (Scenario -> Scenario)) list) (experiment: Experiment) : Experiment =
    addAxis column (namedLevels column [ for name, change in cases -> name, Setup.change change ]) experiment

let private methodLevels (choices: DesignMethod list) =
    namedLevels Key.method.Name [ for method in choices -> DesignMethod.name method, Setup.withMethod method ]

/// Crosses the grid with these methods, under the column `design.method`.
let methods (choices: DesignMethod list) (experiment: Experiment) : Experiment =
    addAxis Key.method.Name (methodLevels choices) experiment

/// Puts methods beside those that the grid varies, or else beside the one that it has.
let internal addMethods (choices: DesignMethod list) (experiment: Experiment) : Experiment =
    let column = Key.method.Name

    let extend (axis: Axis) =
        if axis.Columns = [ column ] then
            let names = [ for level in axis.Levels -> Cell.exact level.Cells.Head, level.Apply ]

            let added =
                [ for method in choices -> DesignMethod.name method, Setup.withMethod method ]

            { axis with
                Levels = Array.ofList (namedLevels column (names @ added))
            }
        elif List.contains column axis.Columns then
            Input.fail $"""{Text.listed "and" axis.Columns} move in step, so no method can be added to them."""
        else
            axis

    if choices.IsEmpty then
        experiment
    elif List.contains column (Grid.columns experiment) then
        Grid.withinLimits
            { experiment with
                Axes = List.map extend experiment.Axes
            }
    else
        let present =
            match experiment.Base.OwnMethod with
            | Some own -> Own own
            | None -> BuiltIn(Scenario.get Key.method experiment.Base.Scenario)

        methods (present :: choices) experiment

/// Crosses the grid with these channel models, under the column `channel_model`.
let channelModels (models: ChannelModel list) (experiment: Experiment) : Experiment =
    let column = "channel_model"
    let apply (model: ChannelModel) (setup: Setup) = { setup with Channels = model }
    addAxis column (namedLevels column [ for model in models -> model.Name, apply model ]) experiment

/// Adds a metric to the tables of results, and its figure to a sweep's report.
let measure (metric: Metric) (experiment: Experiment) : Experiment =
    // A standard metric has its column in the table of draws already. Measuring it adds its mean and its figure.
    if
        not (Metric.isStandard metric)
        || List.exists (fun (other: Metric) -> other.Name = metric.Name) experiment.Metrics
    then
        checkName metric.Name experiment

    { experiment with
        Metrics = experiment.Metrics @ [ metric ]
    }

/// `measure`, with a built-in metric named as its column is, such as `min_rate_outage`.
let measureText (name: string) (experiment: Experiment) : Experiment = measure (Metric.find name) experiment

/// A SHA-256 of the designs that the experiment asks for, in order. Equal fingerprints mean equal designs.
let fingerprint (experiment: Experiment) : string =
    use hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256

    for site in Grid.sites RunOptions.standard experiment do
        for draw in 0 .. site.Draws - 1 do
            hash.AppendData(Encoding.ASCII.GetBytes (Job.create draw site).Key)

    Convert.ToHexStringLower(hash.GetCurrentHash())

/// `run`, with a cap on the threads, your own listeners, or cancellation.
let runWith (options: RunOptions) (store: Store) (experiment: Experiment) : Results =
    let sites = Grid.sites options experiment
    let schedule = Schedule.create options sites
    Results.check experiment schedule
    let _, settled = Runner.run options store schedule
    Results.assemble options experiment sites settled

/// Computes, on all cores, the designs that the store lacks, and gives the results of all.
let run (store: Store) (experiment: Experiment) : Results =
    runWith RunOptions.standard store experiment
