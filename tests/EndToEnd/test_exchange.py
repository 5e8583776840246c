"""Algorithms in Python and Octave join a sweep as the manual says, and stacks open in both."""

import re
import shlex
import sys

import numpy as np
import scipy.io

from support import CommandTest, example, examples, page, read_table, settings

SMALL = settings(system__antennas=2, system__elements=3, system__reflect_users=1, system__refract_users=1)


def rates(channels, beams, through, noise):
    """Each user's rate on the estimates, from the model's equations."""
    received = abs((channels["h"] + through @ channels["G"]) @ beams) ** 2
    signal = received.diagonal()
    return np.log2(1 + signal / (received.sum(1) - signal + noise))


class Exchange(CommandTest):
    def test_the_manual_leads_to_one_figure(self):
        export, compare = (shlex.split(text.replace("\\\n", ""))[1:] for text in examples("exchange.md", "sh"))
        (self.folder / "passive.toml").write_text(example("exchange.md", "toml"))
        (self.folder / "theirs.csv").write_text(example("exchange.md", "csv"))
        self.mfris(*export)
        self.run_program(sys.executable, "-c", example("exchange.md", "python"))
        self.octave(example("exchange.md", "matlab"))
        self.mfris(*compare)

        figure = read_table(self.folder / "out/figures/sum-rate.csv")
        self.assertEqual({row["design.method"] for row in figure}, {"joint", "python", "octave"})
        self.assertEqual([row["published"] for row in figure if row["published"]], ["3", "7", "13"])
        self.assertEqual(len(read_table(self.folder / "out/comparison.csv")), 3)

        rows = read_table(self.folder / "out/results.csv")
        self.assertEqual([row["status"] for row in rows], ["feasible"] * 90)
        for row in rows:
            method, draw = row["design.method"], int(row["draw"])
            if method != "joint":
                path, = (self.folder / "problems").glob(f"power.total_dbm={row['power.total_dbm']}_*")
                problem = scipy.io.loadmat(path)
                channels = {link: problem[link][..., draw] for link in "Ghf"}
                stack, = (self.folder / method).glob(path.stem + ".*")
                design = dict(np.load(stack)) if method == "python" else scipy.io.loadmat(stack)
                surface = design["u_reflect"] if method == "python" else np.exp(1j * design["phase_reflect"])
                noise = problem["noise_w"].item()
                own = rates(channels, design["W"][..., draw], channels["f"] * surface[:, draw], noise)
                self.assertAlmostEqual(float(row["sum_rate"]), own.sum(), places=9)

    def test_the_manual_names_all_that_an_export_holds(self):
        self.mfris("sweep", "--draws", 1, "--export", "problems", "--export-format", "npz", *SMALL)
        with np.load(next((self.folder / "problems").iterdir())) as problem:
            self.assertEqual([problem[link].shape for link in "Ghf"], [(3, 2, 1), (2, 2, 1), (2, 3, 1)])
            self.assertLessEqual(set(problem), set(re.findall(r"`(\w+)`", page("exchange.md"))))

    def test_a_stack_opens_in_python_and_octave(self):
        for name in ["labels.npz", "labels.mat"]:
            printed = self.json("solve", "--draws", 4, "--out", name, *SMALL, *settings(errors__model="perfect"))
        with np.load(self.folder / "labels.npz") as stack:
            self.assertEqual(list(stack["status"]), ["feasible"] * 4)
            for draw, solution in enumerate(printed["draws"]):
                at = {name: stack[name][..., draw] for name in ["G", "h", "f", "W", "u_reflect", "u_refract", "rates"]}
                through = at["f"] * [at["u_reflect"], at["u_refract"]]
                noise = 1e-11 * (1 + (abs(through) ** 2).sum(1))
                np.testing.assert_allclose(rates(at, at["W"], through, noise), solution["rates"], rtol=1e-9)
                self.assertEqual(list(at["rates"]), solution["rates"])
        statuses = scipy.io.loadmat(self.folder / "labels.mat", squeeze_me=True)["status"]
        self.assertEqual(list(statuses), ["feasible"] * 4)
        shown = self.octave("load labels.mat; disp(status{4}); disp(size(W)); W = W / 2; save -v7 halved.mat")
        self.assertEqual(shown.split(), ["feasible", "2", "2", "4"])
        scored = self.json("score", "--design", "halved.mat")["draws"]
        for scores, solution in zip(scored, printed["draws"], strict=True):
            self.assertAlmostEqual(scores["perfect"]["transmit_power_w"], solution["transmit_power_w"] / 4)
