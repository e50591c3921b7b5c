# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs QGIS, by qgis_draw.py and qgis_start.py."""

import json
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks import data
from benchmarks.harness import Bench


@dataclass(frozen=True)
class Drawing:
    opening: float  # the layer
    draws: list[float]
    to_first_map: float  # from the start of the process
    peak_bytes: int


def draw(bench: Bench, source: Path, rounds: int = 1) -> Drawing:
    layer = data.geopackage_of(bench, source)
    started = time.monotonic()
    run = bench.run("/usr/bin/python3", "-P", Path(__file__).with_name("qgis_draw.py"), layer,
                    data.BBOX, rounds, env={"QT_QPA_PLATFORM": "offscreen"})
    report = json.loads(run.output)
    return Drawing(report["opening"], report["draws"], report["first_drawn"] - started, run.peak_bytes)


def start(bench: Bench, source: Path, desktop: dict[str, str]) -> float:
    """Give the seconds until the QGIS that people use has the layer on its map."""
    layer = data.geopackage_of(bench, source)
    offline = bench.scratch / "qgis.ini"
    offline.write_text("[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n")
    started = time.monotonic()
    run = bench.run("qgis", "--nologo", "--noplugins", "--noversioncheck", "--globalsettingsfile",
                    offline, "--code",
                    Path(__file__).with_name("qgis_start.py"),
                    env={"DISPLAY": desktop["DISPLAY"], "BENCH_LAYER": str(layer), "PATH": "/usr/bin:/bin"})
    return float(run.output.split()[-1]) - started
