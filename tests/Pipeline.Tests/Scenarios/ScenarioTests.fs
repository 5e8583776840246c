module MfRisFunctional.Tests.ScenarioTests

open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

[<Tests>]
let tests =
    testList
        "scenario"
        [
            test "the defaults are the model's" {
                let problem = Scenario.problem 0 Scenario.paper
                Expect.equal (Scenario.deployment Scenario.paper) (Deployment()) "deployment"
                Expect.equal problem.Power (PowerModel()) "powers"
                Expect.equal problem.Errors (ErrorLevels(RadiusTail = 0.05)) "errors"
                Expect.equal problem.MaxGain 1000.0 "gain"
            }

            test "a later reading changes only what was not given" {
                let scenario =
                    Scenario.paper
                    |> Scenario.set Key.deltaF 0.3
                    |> Scenario.set Key.reading Reading.Printed

                Expect.equal (Scenario.get Key.deltaH scenario) (sqrt 0.02) "δ_h follows"
                Expect.equal (Scenario.get Key.deltaG scenario) 0.1 "δ_G follows"
                Expect.equal (Scenario.get Key.scaling scenario) Scaling.Total "the scaling follows"
                Expect.equal (Scenario.get Key.deltaF scenario) 0.3 "δ_f stays"
            }

            test "every key reads back its own text" {
                for key in Key.all do
                    let text = Scenario.getText key.Name Scenario.paper
                    let scenario = Scenario.setText key.Name text Scenario.paper
                    Expect.equal (Scenario.fingerprint scenario) (Scenario.fingerprint Scenario.paper) key.Name
            }

            test "TOML and JSON round trips keep the scenario" {
                let scenario =
                    Scenario.parse
                        "seed = 9007199254740993\n[design]\nweights = [2,1,1,1,1,0.5]\n[errors]\nreading = 'cited'"

                Expect.equal
                    (Scenario.fingerprint (Scenario.parse (Scenario.toToml scenario)))
                    (Scenario.fingerprint scenario)
                    "TOML"

                Expect.equal (Scenario.parse (Scenario.template scenario)) scenario "template"
                let solution = Solution(scenario, 3, Guarantee.Split, Outcome.Infeasible "why", 0.5)
                Expect.equal (Solution.ofJson (Solution.toJson solution)).Scenario scenario "JSON"
            }

            test "sizes come from a channel file" {
                let scenario = Scenario.load (sharedFile "channels/zhou/scenario.toml")
                Expect.equal (Scenario.get Key.elements scenario) 16 "M"
                Expect.equal (Scenario.availableDraws scenario) (Some 200) "draws"
                Expect.equal (Scenario.channels 7 scenario).Users 4 "K"
            }
        ]
