# SPDX-License-Identifier: GPL-3.0-or-later
"""Search, filter, tally and a step of the timeline."""

from collections.abc import Iterator

from benchmarks import data
from benchmarks.harness import Bench, Figure, format_time
from benchmarks.steps import time_steps

LIMIT_SECONDS = 0.05
JUDGED = {"search": "Search the records", "place": "Search for a place",
          "filter": "Filter: tally, map and list", "tally": "Tally",
          "timeline": "Timeline step: tally, map and list"}
OTHERS = {"board": "Fill the board"}


def measure(bench: Bench) -> Iterator[Figure]:
    few, many = bench.size(100_000), bench.size(1_000_000)
    steps = JUDGED | OTHERS
    times = {count: time_steps(bench, data.workspace_of(bench, data.shelter_csv(bench, count)), *steps)
             for count in (few, many)}
    for step, work in steps.items():
        seconds = times[few][step]
        judged = step in JUDGED
        yield Figure(f"{work}, {few:,} records", format_time(seconds),
                     f"{many:,} records: {format_time(times[many][step])}",
                     f"under {format_time(LIMIT_SECONDS)}" if judged else "",
                     seconds < LIMIT_SECONDS if judged else None)
