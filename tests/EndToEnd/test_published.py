"""The page on other papers' results: its commands give its numbers, and those match or beat the published ones."""

import re
import shlex
import shutil
import sys
from pathlib import Path

from support import CommandTest, outside_data, read_table

PAGE = (Path(__file__).parents[2] / "docs" / "published.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(f"```{language}\n(.*?)```", PAGE, re.DOTALL)


def stated(row):
    """The first number in the last column of a table's row."""
    return float(re.search(rf"^\| {row}.*\| ([\d.]+)[^|]*\|$", PAGE, re.MULTILINE).group(1))


class Published(CommandTest):
    def summary(self, command):
        words = shlex.split(command.replace("\\\n", " "))
        self.mfris(*words[1:])
        return read_table(self.folder / words[-1] / "summary.csv")

    def test_least_power(self):
        for file in outside_data("channels/zhou").glob("*.mat"):
            shutil.copy(file, self.folder)
        (self.folder / "least-power.toml").write_text(blocks("toml")[0], encoding="utf-8")
        without, with_surface = (float(row["transmit_power_dbm"]) for row in self.summary(blocks("sh")[0]))
        self.assertAlmostEqual(without, 24.550, places=3)
        self.assertLess(with_surface, 20.2)
        self.assertAlmostEqual(without, stated("without a surface"), delta=0.001)
        self.assertAlmostEqual(with_surface, stated("with the surface"), delta=0.005)

    def test_sum_rate(self):
        self.run_program(sys.executable, "-c", blocks("python")[0])
        (row,) = self.summary(blocks("sh")[1])
        self.assertGreater(float(row["sum_rate"]), 47.4)
        self.assertAlmostEqual(float(row["sum_rate"]), stated("ours"), delta=0.02)
