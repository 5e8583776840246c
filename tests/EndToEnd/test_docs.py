"""The manual lists what the command offers, and its examples run."""

import re
import sys
import tomllib

from support import CommandTest, example, page, settings


class Docs(CommandTest):
    def test_every_key_is_listed_with_its_default(self):
        defaults = tomllib.loads(self.mfris("init", "-").stdout.replace("\n# ", "\n"))
        keys = {"seed": defaults.pop("seed")}
        keys.update({f"{table}.{key}": value for table, values in defaults.items() for key, value in values.items()})
        table = page("scenario.md").split("| key | default |")[1].split("\n\n")[0]
        listed = dict(re.findall(r"^\| `(seed|\w+\.\w+)` \| (.*?) \|", table, re.MULTILINE))
        self.assertEqual(listed.keys(), keys.keys())
        for key, default in listed.items():
            if default.startswith("`"):
                self.assertEqual(tomllib.loads("value = " + default.strip("`"))["value"], keys[key], key)

    def test_every_option_is_described(self):
        manual = page("command.md") + page("cluster.md")
        verbs = re.findall(r"^  mfris (\w+)", self.mfris("--help").stdout, re.MULTILINE)
        self.assertIn("solve", verbs)
        for verb in verbs:
            for option in re.findall(r"^  (--[\w-]+)", self.mfris(verb, "--help").stdout, re.MULTILINE):
                self.assertIn(option, manual, verb)

    def test_the_matlab_example_confirms_a_rate(self):
        self.mfris("solve", "--out", "design.mat", *settings(errors__model="perfect"))
        recomputed, stored = self.octave(example("designs.md", "matlab")).split()
        self.assertEqual(recomputed, stored)

    def test_the_python_example_gives_a_feasible_design(self):
        self.mfris("channels", "--out", "draw.npz")
        self.run_program(sys.executable, "-c", example("designs.md", "python"))
        self.assertTrue(self.json("score", "--design", "mine.npz")["perfect"]["feasible"])
