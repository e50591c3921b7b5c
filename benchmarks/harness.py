# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs and times programs, and keeps the data that several benchmarks share."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from support import HONBUCTL, make_environment

Result = TypeVar("Result")


@dataclass(frozen=True)
class Figure:
    """One row of the table. `met` is None where there is no target."""

    work: str
    honbu: str
    peer: str = ""
    target: str = ""
    met: bool | None = None


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str


def format_time(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.{2 if seconds < 10 else 1}f} s"


def format_size(size: float) -> str:
    return f"{size / 1e3:.1f} KB" if size < 1e6 else f"{size / 1e6:.0f} MB"


def compare_times(work: str, ours: float, peer: str, theirs: float, factor: int | None = None) -> Figure:
    """`factor` is how many times as fast Honbu is to be, if there is a target."""
    return Figure(work, f"{format_time(ours)} ({theirs / ours:.1f}×)", f"{peer}: {format_time(theirs)}",
                  f"{factor}× as fast" if factor else "", ours * factor <= theirs if factor else None)


def median_of(times: int, action: Callable[[], float]) -> float:
    return statistics.median(action() for _ in range(times))


class Bench:
    """What a benchmark is handed. `scratch` goes when the run ends."""

    def __init__(self, data: Path, scratch: Path, scale: float, seed: int) -> None:
        self.scratch = scratch
        self.scale = scale
        self.seed = seed
        self.environment: dict[str, str] = make_environment(scratch)
        self._data = data.resolve() / f"seed-{seed}"
        self._results: dict[str, object] = {}
        self._data.mkdir(parents=True, exist_ok=True)

    def size(self, full: int) -> int:
        return max(1, round(full * self.scale))

    def make(self, name: str, write: Callable[[Path], object]) -> Path:
        """Give the data file `name`, which `write` makes if it is not there yet."""
        path = self._data / name
        if not path.exists():
            print(f"Making {name}", file=sys.stderr)
            with tempfile.TemporaryDirectory(dir=self._data) as folder:
                write(Path(folder) / name)
                (Path(folder) / name).rename(path)
        return path

    def once(self, name: str, measure: Callable[[], Result]) -> Result:
        """Give a measurement that several benchmarks compare with."""
        if name not in self._results:
            self._results[name] = measure()
        return self._results[name]  # type: ignore[return-value]

    def run(self, *command: object, env: dict[str, str] | None = None) -> Run:
        """Run a program to its end, which must be a good one."""
        with tempfile.NamedTemporaryFile("r") as usage:
            started = time.perf_counter()
            # A child of this process would start with this process's peak.
            done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", usage.name, *map(str, command)],
                                  env=self.environment | (env or {}), cwd=self.scratch, text=True,
                                  stdin=subprocess.DEVNULL, capture_output=True)
            seconds = time.perf_counter() - started
            if done.returncode != 0:
                raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
            return Run(seconds, int(usage.read()) * 1024, done.stdout)

    def honbuctl(self, workspace: os.PathLike[str] | str, *arguments: object,
                 env: dict[str, str] | None = None) -> Run:
        return self.run(HONBUCTL, "-w", workspace, *arguments, env=env)
