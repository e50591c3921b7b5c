# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs steps.c."""

import contextlib
import sqlite3
from pathlib import Path

from benchmarks import data
from benchmarks.harness import Bench
from support import BUILD_DIR

# One name in seven has it, so the list fills up.
SEARCH_TEXT = "公民館"


def time_steps(bench: Bench, workspace: Path, *steps: str) -> dict[str, float]:
    """Give the median seconds of each. The timeline goes back to when half had been reported."""
    with contextlib.closing(sqlite3.connect(workspace)) as database:
        [(moment,)] = database.execute(
            "SELECT reported FROM versions WHERE seq = (SELECT max (seq) / 2 + 1 FROM versions)")
    output = bench.run(BUILD_DIR / "benchmarks/steps", workspace, data.BBOX, moment, SEARCH_TEXT,
                       *steps).output
    return {name: int(microseconds) / 1e6 for name, microseconds in map(str.split, output.splitlines())}
