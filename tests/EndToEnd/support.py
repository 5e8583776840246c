"""Runs the command that MFRIS names, in a scratch folder for each test."""

import csv
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

MFRIS = os.environ["MFRIS"]
DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def examples(name, language):
    return re.findall(f"```{language}\n(.*?)```", page(name), re.DOTALL)


def example(name, language):
    return examples(name, language)[0]


def settings(**values):
    """`--set` arguments; a double underscore stands for the dot in a key."""
    return [word for key, value in values.items() for word in ("--set", f"{key.replace('__', '.')}={value}")]


def outside_data(relative):
    if not os.environ.get("MFRIS_TEST_DATA"):
        raise unittest.SkipTest("MFRIS_TEST_DATA is not set")
    return (Path(os.environ["MFRIS_TEST_DATA"]) / relative).resolve(strict=True)


def read_table(path, delimiter=","):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_program(self, *words, status=0):
        ran = subprocess.run([str(word) for word in words], cwd=self.folder, capture_output=True, timeout=600,
                             encoding="utf-8")
        self.assertEqual(ran.returncode, status, ran.stdout + ran.stderr)
        return ran

    def mfris(self, *arguments, status=0):
        return self.run_program(MFRIS, *arguments, status=status)

    def json(self, *arguments, status=0):
        return json.loads(self.mfris(*arguments, "--json", status=status).stdout)

    def refusal(self, *arguments):
        return self.mfris(*arguments, status=2).stderr

    def octave(self, code):
        return self.run_program("octave-cli", "--quiet", "--no-history", "--eval", code).stdout
