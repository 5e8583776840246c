/// The one-line helpers for a method or a metric of the user's own.
module MfRisFunctional.Tests.OwnMethodTests

open System
open System.Collections.Immutable
open System.Reflection
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private scenario =
    tiny
    |> Scenario.set Key.refractUsers 1
    |> Scenario.set Key.errorModel ErrorModel.Statistical

let private problem () = Scenario.problem 0 scenario

/// A value for a parameter of `With` that differs from the default one.
let private another (kind: Type) : obj =
    let examples: obj list =
        [
            0.375
            3
            [ 0.375; 0.25 ]
            Scenario.channels 1 scenario
            SurfaceCoefficients([], [])
            PowerModel(TotalWatts = 3.0)
            ErrorLevels(Outage = 0.375)
        ]

    if kind.IsEnum then
        Enum.ToObject(kind, 1)
    else
        List.find kind.IsInstanceOfType examples

let private fields (record: obj) =
    Map
        [
            for property in record.GetType().GetProperties(BindingFlags.Public ||| BindingFlags.Instance) do
                if property.CanWrite then
                    property.Name.ToLowerInvariant(),
                    match property.GetValue record with
                    | :? ImmutableArray<float> as values -> box (List.ofSeq values)
                    | value -> value
        ]

/// Calls `With` once for each parameter. A field that the record gains later fails here until `With` has it too.
let private changesEachField (record: obj) =
    let change =
        typeof<Scenario>.Assembly.GetType("MfRisFunctional.ProblemChanges").GetMethods()
        |> Array.find (fun method -> method.Name = record.GetType().Name + ".With")

    let parameters = Array.tail (change.GetParameters())
    let name (parameter: ParameterInfo) = parameter.Name.ToLowerInvariant()
    Expect.equal (Set(Array.map name parameters)) (Set (fields record).Keys) "a parameter for each field"

    for parameter in parameters do
        let value = another parameter.ParameterType.GenericTypeArguments[0]
        let some = Activator.CreateInstance(parameter.ParameterType, [| value |])

        let arguments =
            Array.append [| record |] [| for other in parameters -> if other = parameter then some else null |]

        let before = fields record
        Expect.equal (fields (change.Invoke(null, arguments))) (before.Add(name parameter, value)) parameter.Name
        Expect.equal (fields record) before "the original"

[<Tests>]
let tests =
    testList
        "your own method"
        [
            test "With changes the field that it names, and no other" {
                let original = (problem ()).With(phaseBits = 2, minRates = [ 2.0 ])
                changesEachField original
                changesEachField original.Power
                changesEachField (original.Errors.With(radiusTail = 0.1))
            }

            test "each user has a minimum rate and a weight" {
                let given = (problem ()).With(weights = [ 2.0; 3.0 ])
                Expect.equal (Problem.minRates given, Problem.weights given) ([ 1.0; 1.0 ], [ 2.0; 3.0 ]) "the lists"
            }

            test "the non-robust baseline can be written in one line" {
                let mine (given: Problem) =
                    Problem.design Method.Joint (given.With(uncertainty = UncertaintyModel.Perfect))

                let trials =
                    Experiment.ofScenario scenario
                    |> Experiment.methods [ DesignMethod.nonRobust; DesignMethod.create "mine" 1 mine ]
                    |> run
                    |> _.Trials

                Expect.equal trials[1].Scored.Value.Rates trials[0].Scored.Value.Rates "the rates"
            }

            test "the sampler agrees with the exact outage" {
                let design = (Problem.design Method.Joint (problem ())).Value
                let promised = (Problem.score (problem ()) design).Rates
                let sampled = Problem.sampleOutage 20_000 1L promised (problem ()) design
                let rates = Problem.sampleRates 20_000 1L (problem ()) design

                for user, exact in List.indexed (Problem.outage promised (problem ()) design) do
                    Expect.floatClose { absolute = 1e-5; relative = 0.0 } exact 0.05 "the promise"
                    // Four standard errors of a 5% share in 20,000 samples.
                    Expect.floatClose { absolute = 0.0062; relative = 0.0 } sampled[user].Probability exact "sampled"
                    let below = rates[user] |> Array.filter (fun rate -> rate < promised[user])
                    Expect.equal below.Length sampled[user].Misses "the same samples"
            }

            test "bad input is an InputException" {
                problemsOf (fun () -> Problem.design Method.Joint ((problem ()).With(minRates = [ 1.0; 2.0; 3.0 ])))
                |> expectAll [ "each of the 2 users" ]
            }
        ]
