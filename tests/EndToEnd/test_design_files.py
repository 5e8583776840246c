"""A MATLAB or Python user can check our designs, and have theirs checked."""

import json

import numpy as np
import scipy.io

from support import CommandTest, read_table, settings

NOISE_WATTS = 1e-11


def rates(saved):
    """The rates on the estimates, from the model's equations."""
    surface = np.array([saved["u_reflect" if user < saved["reflect_users"] else "u_refract"] for user in range(6)])
    through = saved["f"] * surface
    received = abs((saved["h"] + through @ saved["G"]) @ saved["W"]) ** 2
    signal = received.diagonal()
    return np.log2(1 + signal / (received.sum(1) - signal + NOISE_WATTS * ((abs(through) ** 2).sum(1) + 1)))


class DesignFiles(CommandTest):
    def load(self, name):
        path = self.folder / name
        if path.suffix == ".mat":
            return scipy.io.loadmat(path, squeeze_me=True)
        with np.load(path) as saved:
            return dict(saved)

    def test_ours_is_checked_in_python(self):
        for name in ["design.mat", "design.npz"]:
            printed = self.json("solve", "--draw", 2, "--out", name, *settings(errors__model="perfect"))
            saved = self.load(name)
            np.testing.assert_allclose(rates(saved), printed["rates"], rtol=1e-9)
            np.testing.assert_array_equal(saved["W"], np.array(printed["W"]["re"]) + 1j * np.array(printed["W"]["im"]))
            self.assertEqual((str(saved["status"]), saved["draw"]), ("feasible", 2))
            self.assertEqual(json.loads(str(saved["scenario"])), printed["scenario"])

    def test_theirs_is_checked_from_python(self):
        self.mfris("channels", "--draws", 3, "--out", "draws.mat")
        drawn = self.load("draws.mat")
        mine = {link: drawn[link][:, :, 2] for link in "Ghf"} | {"reflect_users": drawn["reflect_users"]}
        beams = np.linalg.pinv(mine["h"])
        design = {"W": 0.7 * beams / np.linalg.norm(beams), "u_reflect": np.exp(1j * np.arange(32)),
                  "u_refract": np.ones(32, int)}
        scipy.io.savemat(self.folder / "mine.mat", design)
        np.savez(self.folder / "mine.npz", **design)
        for name in ["mine.mat", "mine.npz"]:
            scores = self.json("score", "--design", name, "--draw", 2)
            np.testing.assert_allclose(scores["perfect"]["rates"], rates({**mine, **design}), rtol=1e-9)

    def test_round_trip_through_octave(self):
        printed = self.json("solve", "--draw", 1, "--out", "design.mat", *settings(power__total_dbm=25))
        shown = self.octave("load design.mat; printf('%s %.12g', status, norm(W, 'fro')^2);"
                            "W = W / 2; u_reflect = u_reflect.'; save -v7 halved.mat")
        self.assertEqual(shown.split()[0], "feasible")
        self.assertAlmostEqual(float(shown.split()[1]), printed["transmit_power_w"])
        original, halved = (self.json("score", "--design", name)["perfect"] for name in ["design.mat", "halved.mat"])
        self.assertAlmostEqual(halved["transmit_power_w"], printed["transmit_power_w"] / 4)
        np.testing.assert_allclose(halved["rates"], rates(self.load("halved.mat")), rtol=1e-9)
        self.assertLess(halved["energy_efficiency"], original["energy_efficiency"])

    def test_a_diagonal_surface_of_one_side_from_octave(self):
        active = settings(surface__scheme="active-ris", errors__model="perfect")
        printed = self.json("solve", "--out", "design.mat", *active)
        self.octave("load design.mat; u_reflect = full(diag(u_reflect)); u_refract = [];"
                    "save -v7 theta.mat W u_reflect u_refract; save -v7 surface.mat u_reflect")
        self.assertEqual(self.json("score", "--design", "theta.mat", *active)["perfect"]["rates"], printed["rates"])
        beams = self.json("solve", "--surface", "surface.mat", *active)
        self.assertEqual(beams["u_reflect"], printed["u_reflect"])
        self.assertGreater(beams["energy_efficiency"], 0.9999 * printed["energy_efficiency"])

    def test_the_outage_of_a_non_robust_design_is_confirmed_by_sampling(self):
        keys = settings(design__method="non-robust", design__objective="least-power")
        self.mfris("sweep", "--draws", 1, "--out", "out", *keys)
        row, = read_table(self.folder / "out/results.csv")
        self.assertEqual(row["status"], "not-found")
        scores = self.json("score", "--design", "out/store/" + row["entry"], "--samples", 20000, "--promise", "perfect")
        sampled = np.mean(scores["sampled"]["independent"]["outage"])
        # Four standard errors of a share near one half, in 20,000 samples for each of six users.
        self.assertAlmostEqual(float(row["promised_rate_outage"]), sampled, delta=0.006)

    def test_solve_draws_its_design(self):
        printed = self.json("solve", "--figure", "figures/design", *settings(system__elements=4))
        self.assertEqual(printed["status"], "feasible")
        self.assertLessEqual({"design.html", "design.csv"}, {path.name for path in (self.folder / "figures").iterdir()})
