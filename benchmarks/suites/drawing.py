# SPDX-License-Identifier: GPL-3.0-or-later
"""Drawing points and hazard zones, beside QGIS."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from benchmarks import data, qgis_peer
from benchmarks.harness import Bench, Figure, compare_times, median_of
from benchmarks.steps import time_steps
from support import HONBUCTL


def time_render(bench: Bench, source: Path, *options: str) -> float:
    """A new process each time, less what one takes that only prints its version."""
    workspace = data.workspace_of(bench, source)
    start_up = median_of(5, lambda: bench.run(HONBUCTL, "--version").seconds)
    return median_of(5, lambda: bench.honbuctl(workspace, "render", "map.png", "--bbox", data.BBOX,
                                               "--size", "1600x1000", *options).seconds) - start_up


def measure_redraw(bench: Bench) -> Iterator[Figure]:
    count = bench.size(100_000)
    source = data.shelter_csv(bench, count)
    qgis = statistics.median(qgis_peer.draw(bench, source, 6).draws[1:])
    ours = time_steps(bench, data.workspace_of(bench, source), "redraw", "unclustered")
    yield compare_times(f"Redraw {count:,} records, clustered", ours["redraw"], "QGIS", qgis, 20)
    yield compare_times("The same, a dot each", ours["unclustered"], "QGIS", qgis)


def measure_render(bench: Bench) -> Iterator[Figure]:
    count = bench.size(500_000)
    source = data.shelter_csv(bench, count)
    qgis = statistics.median(qgis_peer.draw(bench, source, 3).draws)
    yield compare_times(f"`render` {count:,} records, clustered", time_render(bench, source),
                        "QGIS", qgis, 5)
    yield compare_times("The same, a dot each", time_render(bench, source, "--unclustered"),
                        "QGIS", qgis)


def measure_zones(bench: Bench) -> Iterator[Figure]:
    count = bench.size(50_000)
    source = data.hazard_geojson(bench, count)
    qgis = median_of(3, lambda: qgis_peer.draw(bench, source).draws[0])
    yield compare_times(f"`render` {count:,} hazard zones", time_render(bench, source), "QGIS", qgis, 3)


def measure(bench: Bench) -> Iterator[Figure]:
    yield from measure_redraw(bench)
    yield from measure_render(bench)
    yield from measure_zones(bench)
