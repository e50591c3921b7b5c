# SPDX-License-Identifier: GPL-3.0-or-later
"""Hubs and following consoles for the benchmarks."""

import contextlib
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from benchmarks import data
from benchmarks.harness import Bench
from support import HONBUCTL

Address = Path | str


@contextlib.contextmanager
def scratch_workspace(bench: Bench, name: str, shelters: int = 0) -> Iterator[Path]:
    """A path for a workspace, which goes afterwards. It has that many shelters, or is not there."""
    folder = bench.scratch / name
    folder.mkdir()
    try:
        if shelters > 0:
            shutil.copy(data.workspace_of(bench, data.shelter_csv(bench, shelters)), folder / "w.honbu")
            # Or the first commit would wait for the copy to reach the disk.
            subprocess.run(["sync", folder / "w.honbu"], check=True)
        yield folder / "w.honbu"
    finally:
        shutil.rmtree(folder)


def add_user(bench: Bench, workspace: Address, name: str = "desk") -> dict[str, str]:
    """Give the environment in which `sync` is that user."""
    token = bench.honbuctl(workspace, "user", "add", name, "--role", "editor").output.strip()
    return {"HONBU_TOKEN": token}


@contextlib.contextmanager
def running(bench: Bench, workspace: Address, *arguments: str,
            env: dict[str, str] | None = None) -> Iterator[tuple[str, int]]:
    """Keep a command running. Give the first line that it prints, and its process id."""
    with subprocess.Popen([HONBUCTL, "-w", workspace, *arguments], text=True,
                          env=bench.environment | (env or {}), stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        assert process.stdout is not None
        try:
            yield process.stdout.readline(), process.pid
        finally:
            process.terminate()


class Hub:
    def __init__(self, url: str, process_id: int) -> None:
        self.url = url
        self.port = int(url.rpartition(":")[2])
        self._process_id = process_id

    def get_peak_bytes(self) -> int:
        status = Path(f"/proc/{self._process_id}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024


@contextlib.contextmanager
def serving(bench: Bench, workspace: Address) -> Iterator[Hub]:
    with running(bench, workspace, "serve", "--listen", "127.0.0.1:0") as (line, process_id):
        if not line.startswith("listening on"):
            raise SystemExit(f"The hub did not start: {line}")
        yield Hub(line.split()[-1], process_id)
