namespace MfRisFunctional

open System

/// A number of your own, such as a pilot length, that an experiment sets or varies and that your functions read.
[<Sealed>]
type Parameter internal (name: string, label: string, unit: string) =
    /// The name of its column. Parameters with one name are one parameter.
    member _.Name: string = name

    /// The words for a figure's axis, without the unit.
    member _.Label: string = label

    /// The unit, such as <c>m</c>. It is empty for a pure number.
    member _.Unit: string = unit

    /// The parameter's name.
    override _.ToString() : string = name

/// Makes parameters. Bad input raises an InputException.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix); RequireQualifiedAccess>]
module Parameter =
    /// A parameter from the name of its column, and the words and the unit for a figure's axis.
    let create (name: string) (label: string) (unit: string) : Parameter =
        if String.IsNullOrWhiteSpace name then
            Input.fail "A parameter needs a name."
        elif Key.all |> List.exists (fun key -> key.Name = name) then
            Input.fail $"{name} is a key of every scenario. Give the parameter another name."

        Parameter(name, (if String.IsNullOrWhiteSpace label then name else label), unit)

    let internal check (parameter: Parameter) (value: float) : float =
        if not (Double.IsFinite value) then
            Input.fail
                $"The parameter {Text.excerpt parameter.Name} must be a finite number, but is {Text.number value}."

        // Minus zero would be another number to a store.
        value + 0.0

    let internal read (values: Map<string, float>) (parameter: Parameter) : float =
        match values.TryFind parameter.Name with
        | Some value -> value
        | None ->
            Input.fail (
                $"The parameter {Text.excerpt parameter.Name} has no value. "
                + "Give it one with Experiment.setParameter, or several with Experiment.varyParameter."
            )
