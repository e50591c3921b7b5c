# SPDX-License-Identifier: GPL-3.0-or-later
"""The real window under Xvfb: its start, its frames and its memory."""

import contextlib
import re
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks import data, qgis_peer
from benchmarks.harness import Bench, Figure, compare_times, format_size, format_time, median_of
from support import HONBU, wait_for
from window.desktop import Desktop

SIZE = (1600, 1000)
MIDDLE = (800, 500)
# Input comes faster than frames can, so that each frame has something new to show.
INPUT_GAP = 0.008


class TracedWindow:
    """`honbu` as a user starts it, with nothing set but HONBU_TRACE."""

    def __init__(self, bench: Bench, desktop: Desktop, workspace: Path) -> None:
        self._desktop = desktop
        self._log = bench.scratch / "trace.log"
        shared = {name: desktop.environment[name] for name in ("DISPLAY", "DBUS_SESSION_BUS_ADDRESS")}
        with self._log.open("w") as log:
            self.started = time.monotonic()
            self.process = subprocess.Popen(
                [HONBU, workspace], stderr=log,
                env=bench.environment | shared | {"HONBU_TRACE": "1", "G_DEBUG": ""})

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()

    def times(self, event: str) -> list[float]:
        assert self.process.poll() is None, self._log.read_text()
        return [int(at) / 1e6 for at in re.findall(rf"^{event} (\d+)\n", self._log.read_text(), re.M)]

    def await_map(self) -> float:
        """Give the time of the first frame that had the records on the map."""
        painted = wait_for(lambda: self.times("records"), "the map")[0]
        return wait_for(lambda: [at for at in self.times("frame-end") if at > painted], "a frame")[0]

    def peak_bytes(self) -> int:
        peak = re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{self.process.pid}/status").read_text())
        assert peak is not None
        return int(peak[1]) * 1024

    def time_gesture(self, *script: object) -> list[float]:
        """Give the gaps between frames while xdotool runs `script`."""
        begin = time.monotonic()
        self._desktop.xdotool(*script)
        end = time.monotonic()
        time.sleep(0.5)
        frames = [at for at in self.times("frame-end") if begin < at < end]
        return [later - earlier for earlier, later in zip(frames, frames[1:])]

    def pan(self, direction: int) -> list[float]:
        moves = ["mousemove_relative", "--", 3 * direction, direction, "sleep", INPUT_GAP] * 120
        return self.time_gesture("mousemove", *MIDDLE, "mousedown", 1, *moves, "mouseup", 1)

    def zoom(self, button: int) -> list[float]:
        return self.time_gesture("mousemove", *MIDDLE, "click", "--repeat", 10, "--delay",
                                 round(INPUT_GAP * 1000), button)

    def explore(self) -> list[float]:
        """Pan to and fro with all in view, and again at each of three closer scales."""
        wait_for(lambda: self.times("frame-end"), "the window")
        self._desktop.xdotool("getactivewindow", "windowmove", 0, 0, "windowsize", *SIZE, "sleep", 1,
                              "key", "ctrl+0", "sleep", 1)
        gaps = []
        for button in (4, 4, 4, 5, 5, 5):
            gaps += self.pan(1) + self.pan(-1) + self.zoom(button)
        return gaps


def measure_start(bench: Bench, desktop: Desktop) -> Iterator[Figure]:
    count = bench.size(100_000)
    source = data.shelter_csv(bench, count)
    workspace = data.workspace_of(bench, source)

    def start() -> float:
        with contextlib.closing(TracedWindow(bench, desktop, workspace)) as window:
            return window.await_map() - window.started

    ours = median_of(5, start)
    yield compare_times(f"Start to a usable map, {count:,} records", ours, "QGIS",
                        median_of(3, lambda: qgis_peer.start(bench, source, desktop.environment)), 5)
    yield compare_times("The same", ours, "QGIS's library, with no window",
                        median_of(3, lambda: qgis_peer.draw(bench, source).to_first_map), 5)


def measure_frames(bench: Bench, desktop: Desktop) -> Iterator[Figure]:
    count = bench.size(1_000_000)
    source = data.shelter_csv(bench, count)
    workspace = data.workspace_of(bench, source)
    empty = bench.scratch / "empty.honbu"
    bench.honbuctl(empty, "user", "add", "nobody", "--role", "viewer")

    with contextlib.closing(TracedWindow(bench, desktop, empty)) as window:
        baseline = statistics.median(window.explore())
    with contextlib.closing(TracedWindow(bench, desktop, workspace)) as window:
        gaps = window.explore()
        memory = window.peak_bytes()

    share = sum(gap <= 1.5 * baseline for gap in gaps) / len(gaps)
    yield Figure(f"Pan and zoom, {count:,} records",
                 f"{share:.1%} of {len(gaps):,} frames within 1.5×; median {format_time(statistics.median(gaps))}",
                 f"the empty map: {format_time(baseline)}", "95% within 1.5×", share >= 0.95)
    qgis = qgis_peer.draw(bench, source).peak_bytes
    yield Figure(f"The window's peak memory, {count:,} records", format_size(memory),
                 f"QGIS, with no window: {format_size(qgis)}", "1.5× at most", memory <= 1.5 * qgis)


def measure(bench: Bench) -> Iterator[Figure]:
    folder = bench.scratch / "desktop"
    folder.mkdir(mode=0o700)
    with contextlib.closing(Desktop(folder)) as desktop:
        yield from measure_start(bench, desktop)
        yield from measure_frames(bench, desktop)
