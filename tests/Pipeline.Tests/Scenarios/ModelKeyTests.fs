module MfRisFunctional.Tests.ModelKeyTests

open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

let private scenarioWith (overrides: string list) =
    Scenario.withOverrides overrides Scenario.paper

let private notesOf (overrides: string list) =
    String.concat "\n" (Scenario.notes (scenarioWith overrides))

let private ownGeometry =
    """
[geometry]
base_station_array = "z"
surface_array = "planar"
surface_rows = 2
surface_spacing = 0.25
user_placement = "circle"
reflect_positions_m = [[1, 30, 0], [-4, 28.5, 1.5]]
[propagation]
rician_factor_h_db = -200
direct_loss_db = 15
direct_blocked = "refract"
surface_correlation = "isotropic"
[errors]
delta_f_per_user = [0.1, 0.2, 0.3, 0.4, 0.5]
variance_g = 1e-11
"""

[<Tests>]
let tests =
    testList
        "model keys"
        [
            test "the keys reach the model" {
                let scenario = Scenario.parse ownGeometry

                let site, errors =
                    Scenario.deployment scenario, (Scenario.problem 0 scenario).Errors

                let plane =
                    UniformArray(Orientation = ArrayOrientation.XZ, Rows = 2, SpacingWavelengths = 0.25)

                Expect.equal (site.BaseStationArray.Orientation, site.SurfaceArray) (ArrayOrientation.Z, plane) "arrays"
                Expect.equal (site.ReflectUsers, site.ReflectPositions[1]) (2, Position(-4, 28.5, 1.5)) "users"
                Expect.equal (site.UserRegion, site.CorrelatedSurface) (UserRegion.Circle, true) "choices"
                Expect.equal (site.ReflectDirectLossDb, site.RefractDirectLossDb) (15.0, infinity) "losses"
                Expect.equal site.DirectRicianFactorDb.Value -200.0 "h's factor"
                Expect.isFalse site.BaseToSurfaceRicianFactorDb.HasValue "G's factor"

                Expect.equal
                    (errors.DeltaSurfaceToUserPerUser[4], errors.VarianceBaseToSurface.Value)
                    (0.5, 1e-11)
                    "errors"
            }

            test "lists of points survive TOML, JSON, --set and --vary" {
                let scenario = Scenario.parse ownGeometry

                let name, values =
                    Variation.parse "geometry.reflect_positions_m=[[1,30,0],[-4,28.5,1.5]],[0,1,2]"

                Expect.equal (Scenario.setText name values.Head scenario) scenario "--vary"

                Expect.equal
                    (Scenario.get Key.reflectPositions (Scenario.setText name values[1] scenario))
                    [ 0.0, 1.0, 2.0 ]
                    "one point"

                Expect.equal (Scenario.parse (Scenario.template scenario)) scenario "template"

                Expect.equal
                    (ScenarioJson.read (System.Text.Json.JsonElement.Parse(ScenarioJson.toText scenario)))
                    scenario
                    "JSON"

                Expect.equal
                    (Scenario.fingerprint (Scenario.parse (Scenario.toToml scenario)))
                    (Scenario.fingerprint scenario)
                    "TOML"
            }

            for overrides, parts in
                [
                    [ "errors.delta_cascade=0.1"; "errors.cascade=physical" ], [ "errors.delta_cascade"; "physical" ]
                    [ "errors.variance_cascade=1e-15"; "errors.cascade=physical" ],
                    [ "errors.variance_cascade"; "physical" ]
                    [ "errors.variance_h=[1,2]" ], [ "errors.variance_h has 2"; "6 users" ]
                    [ "errors.delta_h=[0.1,0.2]" ], [ "errors.delta_h_per_user" ]
                    [ "geometry.refract_positions_m=[[0,40]]" ], [ "[[x, y, z], ...]" ]
                    [ "geometry.refract_positions_m=[0,40,0]"; "system.refract_users=2" ], [ "places only 1" ]
                    [ "M=4" ], [ "Did you mean system.elements?" ]
                    [ "system.N=4" ], [ "Did you mean system.antennas?" ]
                    [ "K=4" ], [ "system.reflect_users or system.refract_users?" ]
                    [ "δ=0.1" ], [ "errors.delta_h, errors.delta_f or errors.delta_g?" ]
                    [ "β_max=20" ], [ "surface.max_gain_db?" ]
                    [ "rho=0.1" ], [ "errors.outage?" ]
                ] do
                test $"""{String.concat " " overrides} is refused""" {
                    expectAll parts (problemsOf (fun () -> Scenario.problem 0 (scenarioWith overrides)))
                }

            for overrides, part in
                [
                    [ "geometry.surface_y_m=5" ], "The reflection side's users stand behind the surface"
                    [ "geometry.surface_y_m=38" ], "Some of the refraction side's users stand in front of the surface"
                    [ "geometry.refract_positions_m=[0,20,0]" ], "The refraction side's users stand in front"
                    [ "geometry.surface_array=yz" ], "own plane"
                    [ "geometry.surface_array=xz"; "system.elements=13" ], "one row"
                    [ "geometry.surface_array=xz"; "geometry.surface_rows=5" ], "last column with only 2"
                    [ "geometry.surface_rows=4" ], "no effect on a linear array"
                    [ "errors.delta_h=0.3"; "errors.variance_h=1e-12" ], "errors.delta_h has no effect"
                    [ "channels.h_gain_db=-30" ], "No channel file is named"
                ] do
                test $"""{String.concat " " overrides} is noted""" { expectAll [ part ] (notesOf overrides) }

            test "sound geometries get no note" {
                for overrides in
                    [
                        []
                        [ "geometry.surface_array=z" ]
                        [ "geometry.surface_array=xz"; "geometry.surface_x_m=-10" ]
                        [ "geometry.surface_y_m=5"; "surface.scheme=no-ris" ]
                        [ "geometry.surface_y_m=60"; "system.refract_users=0" ]
                    ] do
                    Expect.equal (notesOf overrides) "" (String.concat " " overrides)
            }

            test "a range without a step is explained" {
                expectAll [ "FIRST:STEP:LAST"; "10:1:40" ] (problemsOf (fun () -> Variation.parse "k=10:40"))
            }
        ]
