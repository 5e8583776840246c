"""A study on a terminal, and beside stand-ins for what a one-node Slurm cannot show: several clusters, and limits."""

import os
import pty
import re
import signal
import subprocess
from unittest import mock

from support import MFRIS, CommandTest, settings

SWEEP = ["sweep", "--out", "out", *settings(system__elements=4)]

SCONTROL = """case $1 in
--clusters=small) echo 'MaxArraySize = 3' ;;
--clusters=large) echo 'MaxArraySize = 5' ;;
*) echo 'MaxArraySize = 1001' ;;
esac"""

SUBMIT_LIMIT = """echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2
exit 1"""


class Submissions(CommandTest):
    def stand_in(self, **programs):
        for name, body in programs.items():
            path = self.folder / name
            path.write_text(f'#!/bin/sh\necho "$*" >>{name}.calls\n{body}\n')
            path.chmod(0o755)
        self.enterContext(mock.patch.dict(os.environ, PATH=f"{self.folder}{os.pathsep}{os.environ['PATH']}"))

    def test_the_report_job_follows_the_array_to_its_cluster(self):
        self.stand_in(scontrol=SCONTROL, sbatch="echo '77;large'")
        ran = self.mfris(*SWEEP, "--slurm", "--tasks", 8, "--sbatch=--clusters=large,small")
        array, report = (self.folder / "sbatch.calls").read_text().splitlines()
        self.assertIn("--array=0-2 ", array)
        self.assertIn("--clusters=large --dependency=afterany:77 ", report)
        self.assertIn("The cluster is large", ran.stdout)

    def test_a_quiet_sbatch_still_gives_its_job_numbers(self):
        self.stand_in(scontrol=SCONTROL, sbatch='case " $* " in *" --qu"* | *" -Q"* | *" -HQ"*) ;; *) echo 77 ;; esac')
        for option in ["--quiet", "--qui", "-Q", "-HQ"]:
            self.assertIn("Submitted report job 77", self.mfris(*SWEEP, "--slurm", "--sbatch=" + option).stdout)
        self.assertIn(" -H ", (self.folder / "sbatch.calls").read_text())

    def test_a_submit_limit_names_the_way_out(self):
        self.stand_in(scontrol=SCONTROL, sbatch=SUBMIT_LIMIT)
        refusal = self.refusal(*SWEEP, "--slurm")
        self.assertIn("QOSMaxSubmitJobPerUserLimit", refusal)
        self.assertIn("--tasks", refusal)

    def test_another_refusal_does_not(self):
        self.stand_in(scontrol=SCONTROL, sbatch="echo 'Invalid partition name specified' >&2; exit 1")
        self.assertNotIn("--tasks", self.refusal(*SWEEP, "--slurm"))


def as_shown(line):
    """What a terminal's line holds after its carriage returns."""
    shown = ""
    for part in line.split("\r"):
        shown = part + shown[len(part):]
    return shown.rstrip()


class Terminal(CommandTest):
    def interrupted(self, arguments, awaited, sent=signal.SIGINT):
        """What a terminal is sent by a command that gets a signal once it has shown some text."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([MFRIS, *arguments], cwd=self.folder, stderr=terminal,
                              stdin=subprocess.DEVNULL, env={**os.environ, "TERM": "xterm"},
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as running:
            os.close(terminal)
            written = b""
            while awaited not in written:
                written += os.read(screen, 4096)
            running.send_signal(sent)
            while not re.search(b"Interrupted.*\n", written):
                written += os.read(screen, 4096)
        self.assertEqual(running.returncode, 130)
        return written

    def test_a_long_solve_shows_its_time(self):
        large = settings(system__antennas=64, system__reflect_users=50, system__refract_users=50, design__min_rate=0)
        self.assertRegex(self.interrupted(["solve", *large], b"so far"), rb"Designing, 0:00:\d\d so far")

    def test_long_sampling_shows_its_count(self):
        self.mfris("solve", "--out", "design.json", *settings(system__elements=4))
        self.assertRegex(self.interrupted(["score", "--design", "design.json", "--samples", "10000000"], b"left"),
                         rb"[\d,]+/20,000,000 samples, about")

    def test_planning_shows_its_progress_and_heeds_sigterm(self):
        # With a design in the store, each of the ten million must be looked for.
        self.mfris(*SWEEP, "--draws", 1)
        self.interrupted([*SWEEP, "--vary", "seed=1:1:100000", "--draws", "100", "--dry-run", "--threads", "1"],
                         b"Planning", signal.SIGTERM)

    def test_an_interrupt_clears_the_bar_and_says_how_to_resume(self):
        written = self.interrupted([*SWEEP, "--draws", "5000"], b"designs")
        self.assertRegex(as_shown(written.decode().split("\n")[0]), r"^mfris: Interrupted\..* rerun .* resumes\.$")
