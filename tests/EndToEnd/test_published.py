"""The page on other papers' results: its commands give its numbers, and those match or beat the published ones."""

import math
import os
import re
import shlex
import shutil
import sys
from unittest import mock

from support import DOCS, CommandTest, examples, outside_data, page, read_table

SET_UPS = DOCS.parent / "Notebooks" / "Published"


def command_for(folder):
    """The words of the page's command that writes this folder, with its paths from the clone made absolute."""
    commands = (shlex.split(block.replace("\\\n", " ")) for block in examples("published.md", "sh"))
    words = next(words for words in commands if words[-1] == folder)
    return [DOCS.parent / word if word.startswith("Notebooks/") else word for word in words[1:]]


def stated(row):
    """The first number in the last column of a table's row."""
    return float(re.search(rf"^\| {row}.*\| ([\d.]+)[^|]*\|$", page("published.md"), re.MULTILINE).group(1))


class Published(CommandTest):
    def table(self, folder, name, draws=None):
        words = command_for(folder)
        if draws:
            words[words.index("--draws") + 1] = draws
        self.mfris(*words)
        return read_table(self.folder / folder / name)

    def recipe(self, name):
        with mock.patch.dict(os.environ, MFRIS_SMALL="1", MFRIS_OUT=str(self.folder)):
            self.run_program("dotnet", "fsi", "--warnaserror+", SET_UPS / f"{name}.fsx")
        return read_table(self.folder / name / "comparison.csv"), read_table(self.folder / name / "results.csv")

    def assert_never_worse(self, comparison, points):
        self.assertEqual(len(comparison), points)
        self.assertEqual([row for row in comparison if row["verdict"] not in ("agrees", "better")], [])

    def test_robust_power(self):
        comparison = self.table("robust-power", "comparison.csv", draws=40)
        self.assert_never_worse(comparison, 16)
        for row in comparison:
            self.assertAlmostEqual(float(row["ours"]), float(row["published"]), delta=1)

    def test_line_of_sight(self):
        def amplitude(loss_db, metres, exponent):
            return math.sqrt(10 ** (-loss_db / 10) * metres ** -exponent)

        comparison = self.table("line-of-sight", "comparison.csv")
        self.assert_never_worse(comparison, 2)
        for row in comparison:
            gain = (amplitude(30.1052, math.hypot(80, 10), 3.67)
                    + int(row["system.elements"]) * amplitude(27.5424, 80, 2.2) * amplitude(32.5424, 10, 2.2))
            self.assertAlmostEqual(float(row["ours"]), -94 + 10 * math.log10(63 / gain ** 2), delta=1e-4)
            self.assertAlmostEqual(float(row["ours"]), stated(f"M = {row['system.elements']} "), delta=1e-4)

    def test_lossy_phases(self):
        comparison, _ = self.recipe("lossy-phases")
        self.assert_never_worse(comparison, 10)
        for ideal, lossy in zip(comparison[:5], comparison[5:]):
            self.assertLess(float(lossy["ours"]), float(ideal["ours"]))
            self.assertAlmostEqual(float(lossy["ours"]), float(lossy["published"]), delta=0.15)

    def test_connected_elements(self):
        comparison, draws = self.recipe("connected-elements")
        self.assert_never_worse(comparison, 4)
        self.assertEqual(len(draws), 8)
        for row in draws:
            self.assertAlmostEqual(float(row["shortfall_db"]), 0, delta=1e-4)

    def test_least_power(self):
        for file in outside_data("channels/zhou").glob("*.mat"):
            shutil.copy(file, self.folder)
        (self.folder / "least-power.toml").write_text(examples("published.md", "toml")[0], encoding="utf-8")
        without, with_surface = (float(row["transmit_power_dbm"]) for row in self.table("least-power", "summary.csv"))
        self.assertAlmostEqual(without, 24.550, places=3)
        self.assertLess(with_surface, 20.2)
        self.assertAlmostEqual(without, stated("without a surface"), delta=0.001)
        self.assertAlmostEqual(with_surface, stated("with the surface"), delta=0.005)

    def test_sum_rate(self):
        self.run_program(sys.executable, "-c", examples("published.md", "python")[0])
        (row,) = self.table("sum-rate", "summary.csv")
        self.assertGreater(float(row["sum_rate"]), 47.4)
        self.assertAlmostEqual(float(row["sum_rate"]), stated("ours, with"), delta=0.02)
