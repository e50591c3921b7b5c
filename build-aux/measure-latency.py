#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Times how long a report takes from one console's workspace, through a hub, to another's."""

import contextlib
import os
import random
import sqlite3
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

HONBUCTL = Path(__file__).resolve().parents[1] / "build/src/honbuctl"
REPORTS = 100


def run(workspace: Path, *arguments: str) -> str:
    return subprocess.run([HONBUCTL, "-w", workspace, *arguments], capture_output=True, check=True,
                          text=True).stdout.strip()


@contextlib.contextmanager
def running(workspace: Path, *arguments: str) -> Iterator[str]:
    """Keep a command running, and give the first line that it prints."""
    with subprocess.Popen([HONBUCTL, "-w", workspace, *arguments], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        assert process.stdout is not None
        try:
            yield process.stdout.readline()
        finally:
            process.terminate()


def time_one_report(sender: Path, receiver: sqlite3.Connection) -> float:
    """Return the seconds from the version's own time stamp to its arrival."""
    record = run(sender, "add", "mlit:FacilityDamages", "name=Bridge")
    query = "SELECT reported FROM versions WHERE record = ?"
    while (row := receiver.execute(query, [record]).fetchone()) is None:
        time.sleep(0.002)
    return time.time() - row[0] / 1000


def main() -> None:
    os.environ["HONBU_OFFLINE"] = "1"
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        hub, sender, receiver = (folder / name for name in ("hub", "sender", "receiver"))
        os.environ["HONBU_TOKEN"] = run(hub, "user", "add", "desk", "--role", "editor")
        url = stack.enter_context(running(hub, "serve", "--listen", "127.0.0.1:0")).split()[-1]
        for console in (sender, receiver):
            stack.enter_context(running(console, "sync", url, "--follow"))

        database = stack.enter_context(contextlib.closing(sqlite3.connect(receiver)))
        seconds = []
        for _ in range(REPORTS):
            time.sleep(random.uniform(0, 0.3))
            seconds.append(time_one_report(sender, database))
    print(f"{REPORTS} reports: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
