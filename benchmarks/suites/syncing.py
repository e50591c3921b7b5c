# SPDX-License-Identifier: GPL-3.0-or-later
"""A first pull and push, bundles, one edit, and a report's way to another console."""

import contextlib
import json
import random
import sqlite3
import statistics
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path

from benchmarks import hubs, peers
from benchmarks.harness import Bench, Figure, Run, format_size, format_time
from support import DAMAGE
from support.proxy import ByteCounter

EDIT_BYTES = 3000
REPORTS = 50

# Ten times the records may cost this much more each, for deeper trees and a noisy machine.
GROWTH_ALLOWED = 1.25


def sync(bench: Bench, console: Path, url: str, user: dict[str, str], **expected: int) -> Run:
    run = bench.honbuctl(console, "sync", url, env=user)
    if not json.loads(run.output).items() >= expected.items():
        raise SystemExit(f"sync gave {run.output}, not {expected}")
    return run


def measure_first_pull(bench: Bench) -> Iterator[Figure]:
    count = bench.size(peers.SHELTER_ROWS)
    peer = peers.ogr2ogr_import(bench)
    with (hubs.scratch_workspace(bench, "hub", count) as workspace,
          hubs.scratch_workspace(bench, "console") as console):
        user = hubs.add_user(bench, workspace)
        with hubs.serving(bench, workspace) as hub:
            run = sync(bench, console, hub.url, user, pulled=count)
    yield Figure(f"First pull of {count:,} records", format_time(run.seconds),
                 f"ogr2ogr: {format_time(peer.seconds)}", "2x its time at most",
                 run.seconds <= 2 * peer.seconds)


def time_edits(bench: Bench, hub: hubs.Hub, user: dict[str, str], sender: Path,
               receiver: Path) -> tuple[float, float]:
    """The median times of a sync that sends one edit, and of one that gets it."""
    record = bench.honbuctl(sender, "add", DAMAGE, "--point", "136.9,37.39", "name=河井橋").output.strip()
    times = []
    for number in range(9):
        bench.honbuctl(sender, "set", record, f"contents=路面に{number}cmの段差")
        times.append((sync(bench, sender, hub.url, user, pushed=1).seconds,
                      sync(bench, receiver, hub.url, user, pulled=1).seconds))
    return statistics.median(pair[0] for pair in times), statistics.median(pair[1] for pair in times)


def time_page(hub: hubs.Hub, user: dict[str, str], query: str) -> float:
    request = urllib.request.Request(f"{hub.url}/features/collections/shelter/items?{query}",
                                     headers={"Authorization": f"Bearer {user['HONBU_TOKEN']}"})
    started = time.perf_counter()
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
        reply.read()
    return time.perf_counter() - started


def move_everything(bench: Bench, count: int) -> tuple[dict[str, Run], tuple[float, float], float]:
    """Push that many records to an empty hub, pull them, and put them in a bundle."""
    with contextlib.ExitStack() as stack:
        sender = stack.enter_context(hubs.scratch_workspace(bench, "sender", count))
        workspace, receiver, bundle = (stack.enter_context(hubs.scratch_workspace(bench, name))
                                       for name in ("hub", "receiver", "bundle"))
        user = hubs.add_user(bench, workspace)
        hub = stack.enter_context(hubs.serving(bench, workspace))
        runs = {"First push": sync(bench, sender, hub.url, user, pushed=count, pending=0),
                "First pull": sync(bench, receiver, hub.url, user, pulled=count),
                "New bundle": bench.honbuctl(sender, "bundle", bundle)}
        edits = time_edits(bench, hub, user, sender, receiver)
        # Each box holds every record, and no two are one search.
        return runs, edits, statistics.median(time_page(hub, user, f"bbox={west},20,160,50")
                                              for west in range(100, 105))


def measure_growth(bench: Bench) -> Iterator[Figure]:
    sizes = [bench.size(full) for full in (1_000, 100_000, 1_000_000)]
    (_, few, _), (small, _, _), (large, many, page) = (move_everything(bench, size) for size in sizes)
    for work, run in large.items():
        yield Figure(f"{work}, {sizes[2]:,} records",
                     f"{format_time(run.seconds)}, {format_size(run.peak_bytes)}",
                     f"{sizes[1]:,}: {format_time(small[work].seconds)}, {format_size(small[work].peak_bytes)}",
                     "grows no faster than the data",
                     run.seconds <= 10 * GROWTH_ALLOWED * small[work].seconds
                     and run.peak_bytes <= 10 * small[work].peak_bytes)
    yield Figure(f"Sync of one edit, sent and received, {sizes[2]:,} records",
                 " and ".join(map(format_time, many)),
                 f"{sizes[0]:,}: {' and '.join(map(format_time, few))}", "the same time",
                 sum(many) <= GROWTH_ALLOWED * sum(few))
    yield Figure(f"A first page of /features, {sizes[2]:,} records", format_time(page))


def time_report(bench: Bench, sender: Path, receiver: sqlite3.Connection) -> float:
    """The seconds from the version's own time stamp to its arrival."""
    record = bench.honbuctl(sender, "add", DAMAGE, "--point", "136.9,37.39", "name=河井橋",
                            "contents=橋台の背面に30cmの段差。大型車は通れない", "scale=2").output.strip()
    query = "SELECT reported FROM versions WHERE record = ?"
    while (row := receiver.execute(query, [record]).fetchone()) is None:
        time.sleep(0.002)
    return time.time() - row[0] / 1000


def measure_following(bench: Bench) -> Iterator[Figure]:
    """Two consoles that keep in step as windows do, each through a proxy that counts every byte."""
    rng = random.Random(bench.seed)
    with contextlib.ExitStack() as stack:
        workspace, *consoles = (stack.enter_context(hubs.scratch_workspace(bench, name))
                                for name in ("hub", "sender", "receiver"))
        user = hubs.add_user(bench, workspace)
        hub = stack.enter_context(hubs.serving(bench, workspace))
        links = [stack.enter_context(ByteCounter(hub.port)) for _ in consoles]
        for console, link in zip(consoles, links):
            stack.enter_context(hubs.running(bench, console, "sync", link.url, "--follow", env=user))
        database = stack.enter_context(contextlib.closing(sqlite3.connect(consoles[1])))

        seconds, sizes = [], []
        for _ in range(bench.size(REPORTS) + 1):
            before = [link.count for link in links]
            seconds.append(time_report(bench, consoles[0], database))
            time.sleep(rng.uniform(0.2, 0.3))
            sizes.append([link.count - count for link, count in zip(links, before)])

    sent, received = (statistics.median(column) for column in zip(*sizes[1:]))
    yield Figure("One report on the wire, with headers: sent, and received",
                 f"{format_size(sent)} and {format_size(received)}", "",
                 f"under {format_size(EDIT_BYTES)}", max(sent, received) < EDIT_BYTES)
    yield Figure("A report's way from one console to another",
                 f"median {format_time(statistics.median(seconds))}, slowest {format_time(max(seconds))}")


def measure(bench: Bench) -> Iterator[Figure]:
    yield from measure_first_pull(bench)
    yield from measure_growth(bench)
    yield from measure_following(bench)
