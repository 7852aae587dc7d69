import subprocess
import sys

from tests.jobs.offices import ROOT

SCRIPT = """
from numba import njit
from jobs.cli.summary import progress_bar

with progress_bar("Planning") as progress:
    for share in (0.0, 0.5):
        progress(share)
        njit(lambda: 1)()
"""


def test_compiling_is_announced_once_on_stderr_without_a_terminal():
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert (done.stdout, done.stderr.count("Compiling the solver")) == ("", 1)
