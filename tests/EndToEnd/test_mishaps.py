"""Ctrl-C, a full disk, terminals and awkward labels."""

import os
import pty
import shutil
import signal
import subprocess
import time
import unittest

import numpy as np
import pandas
import scipy.io

from support import MFRIS, CommandTest, settings

SMALL = settings(system__antennas=2, system__elements=4, system__reflect_users=1, system__refract_users=1)


class Mishaps(CommandTest):
    def contents(self, folder):
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir() if path.is_file()}

    def test_ctrl_c_keeps_the_earlier_report_and_the_finished_designs(self):
        def stored():
            return len(list((self.folder / "out/store").rglob("*.json")))

        self.mfris("sweep", "--draws", 2, "--out", "out")
        before = self.contents("out")
        # A shell's background jobs inherit an ignored SIGINT.
        with subprocess.Popen([MFRIS, "sweep", "--draws", "5000", "--out", "out"], cwd=self.folder,
                              stderr=subprocess.PIPE,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as running:
            while stored() < 4 and running.poll() is None:
                time.sleep(0.05)
            running.send_signal(signal.SIGINT)
            self.assertIn(b"Interrupted", running.stderr.read())
        self.assertEqual((running.returncode, self.contents("out")), (130, before))
        plan = self.mfris("sweep", "--draws", 5000, "--out", "out", "--dry-run")
        self.assertIn(f"{stored()} in the store", plan.stdout)
        self.assertEqual(plan.stderr, "")

    @unittest.skipUnless(os.geteuid() == 0, "mounting a small disk needs root")
    def test_a_full_disk_keeps_the_earlier_design(self):
        script = """mkdir disk && mount -t tmpfs -o size=64k none disk || exit 9
                    "$@" --draw 0 && cp disk/design.json earlier.json
                    cat /dev/zero >disk/filler; "$@" --draw 1; status=$?
                    rm disk/filler; cp -r disk after; exit $status"""
        solve = [MFRIS, "solve", "--out", "disk/design.json", *SMALL]
        ran = self.run_program("unshare", "--mount", "sh", "-c", script, "sh", *solve, status=2)
        self.assertIn("mfris: Cannot write disk/design.json: No space left", ran.stderr)
        self.assertEqual(self.contents("after"), {"design.json": (self.folder / "earlier.json").read_bytes()})

    def redirected(self, redirection, *arguments, status):
        return self.run_program("sh", "-c", f'"$@" {redirection}', "sh", MFRIS, *arguments, *SMALL, status=status)

    def test_a_full_or_closed_output_loses_no_design(self):
        for index, redirection in enumerate([">/dev/full", ">&-", ">/dev/full 2>&1", ">&- 2>&-", "<&- >&- 2>&-"]):
            for draws in [[], ["--draws", 2]]:
                name = f"design-{index}-{len(draws)}.npz"
                ran = self.redirected(redirection, "solve", *draws, "--out", name, status=2)
                self.assertEqual("Cannot write to standard output" in ran.stderr, "2>" not in redirection)
                with np.load(self.folder / name) as saved:
                    self.assertTrue((saved["status"] == "feasible").all())

    def test_a_full_or_closed_error_stream_ends_nothing(self):
        for redirection in ["2>/dev/full", "2>&-"]:
            (self.folder / "noted.json").write_text("mine")
            self.assertIn("feasible", self.redirected(redirection, "solve", "--out", "noted.json", status=0).stdout)
            self.redirected(redirection, "solve", "--set", "no.key=1", status=2)

    def test_our_file_is_kept_once_another_program_has_saved_it(self):
        def with_numpy(path):
            with np.load(path) as ours:
                arrays = dict(ours)
            np.savez(path, **arrays | {"G": 2 * arrays["G"]})

        def appended(path):
            with open(path, "ab") as file:
                scipy.io.savemat(file, {"measured": 1.0})

        def with_octave(path):
            self.octave(f"load {path.name}; G = 2 * G; save -v7 {path.name}")

        for name, change in [("a.npz", with_numpy), ("b.mat", appended), ("c.mat", with_octave)]:
            path = self.folder / name
            self.mfris("channels", "--out", name, *SMALL)
            change(path)
            theirs = path.read_bytes()
            self.assertIn("kept as", self.mfris("channels", "--out", name, *SMALL).stderr)
            self.assertEqual(path.with_suffix(".old-1" + path.suffix).read_bytes(), theirs)

    def test_a_figure_keeps_the_users_table_and_replaces_its_own(self):
        (self.folder / "shown.csv").write_text("mine")
        for seed, kept in [(1, True), (2, False)]:
            solve = ["solve", "--figure", "shown", *SMALL, *settings(seed=seed)]
            ran = self.run_program("env", "MFRIS_BROWSER=none", MFRIS, *solve)
            self.assertEqual("kept as" in ran.stderr, kept, ran.stderr)
        self.assertEqual((self.folder / "shown.old-1.csv").read_text(), "mine")

    def test_the_progress_bar_is_for_terminals_only(self):
        sweep = ["sweep", "--draws", "3", *SMALL, "--out"]
        piped = subprocess.run([MFRIS, *sweep, "piped"], cwd=self.folder, capture_output=True, check=True)
        self.assertNotRegex(piped.stdout + piped.stderr, b"[\r\x1b]")
        screen, terminal = pty.openpty()
        subprocess.run([MFRIS, *sweep, "shown"], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=terminal,
                       check=True, env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        with open(screen, "rb", buffering=0) as shown:
            self.assertRegex(shown.read(65536), rb"\r\[#+\] 3/3")

    def test_labels_stay_text(self):
        names = ["<b>.mat", "=1+1.mat", "a; b.mat"]
        self.mfris("channels", "--out", "c.mat", *SMALL)
        for name in names:
            shutil.copy(self.folder / "c.mat", self.folder / name)
        self.mfris("sweep", "--vary", "channels.file=" + ",".join(names), "--draws", 1, "--out", "out")
        labels = pandas.read_csv(self.folder / "out/results.csv")["channels.file"]
        self.assertEqual([label.endswith(name) for label, name in zip(labels, names)], [True] * 3)
        self.assertFalse(labels.str.startswith("=").any())
        page = (self.folder / "out/report.html").read_text()
        self.assertIn("&lt;b&gt;.mat", page)
        self.assertNotIn("<b>.mat", page)

    def test_the_locale_changes_nothing(self):
        def printed(locale):
            design = self.run_program("env", "LC_ALL=" + locale, MFRIS, "solve", "--out", "é d.json", *SMALL).stdout
            return [line for line in design.split("\n") if not line.startswith("Method")]

        self.assertEqual(printed("de_DE.UTF-8"), printed("C"))
