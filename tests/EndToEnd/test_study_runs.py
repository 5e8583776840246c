"""A study on a terminal, and beside stand-ins for what a one-node Slurm cannot show: several clusters, and limits."""

import os
import pty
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
    def test_an_interrupt_clears_the_bar_and_says_how_to_resume(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([MFRIS, *SWEEP, "--draws", "5000"], cwd=self.folder, stderr=terminal,
                              stdin=subprocess.DEVNULL, env={**os.environ, "TERM": "xterm"},
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as running:
            os.close(terminal)
            written = b""
            while b"designs" not in written:
                written += os.read(screen, 4096)
            running.send_signal(signal.SIGINT)
            while b"resumes." not in written:
                written += os.read(screen, 4096)
        self.assertEqual(running.returncode, 130)
        self.assertRegex(as_shown(written.decode().split("\n")[0]), r"^mfris: Interrupted\..* rerun .* resumes\.$")
