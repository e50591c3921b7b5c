# SPDX-License-Identifier: GPL-3.0-or-later
"""A hub under load, on SQLite and as two processes on PostgreSQL.

The consoles ask what real ones do, and throw the versions away; the first pull is a real one. The load
is open-loop: each Transaction is timed from when it was due, whatever became of those before it.
"""

import asyncio
import contextlib
import json
import random
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field

from benchmarks import hubs
from benchmarks.harness import Bench, Figure, format_time
from support import DAMAGE, platform, postgres

CONSOLES = 300
PER_SECOND = 200
SECONDS = 60
RECORDS = 500_000
USERS = 10
LIMIT = 0.25


class Line:
    """One connection that is kept open, as a console's are."""

    def __init__(self, port: int, token: str) -> None:
        self._port = port
        self._token = token
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def send(self, target: str, body: bytes = b"") -> bytes:
        reader, writer = self._streams or await asyncio.open_connection("127.0.0.1", self._port)
        self._streams = None
        writer.write(f"{'POST' if body else 'GET'} {target} HTTP/1.1\r\nHost: hub\r\n"
                     f"Authorization: Bearer {self._token}\r\nContent-Length: {len(body)}\r\n\r\n"
                     .encode() + body)
        head = await reader.readuntil(b"\r\n\r\n")
        reply = await reader.readexactly(int(find(rb"Content-Length: (\d+)", head)))
        if b"Connection: close" in head or self._streams is not None:
            writer.close()
        else:
            self._streams = reader, writer
        if not head.startswith(b"HTTP/1.1 200"):
            raise ConnectionError(head.decode() + reply.decode())
        return reply

    def close(self) -> None:
        if self._streams is not None:
            self._streams[1].close()


def find(pattern: bytes, text: bytes) -> str:
    found = re.search(pattern, text)
    if found is None:
        raise ConnectionError(f"{pattern!r} is not in {text[:500]!r}")
    return found[1].decode()


@dataclass
class Outcome:
    latencies: list[float] = field(default_factory=list)
    failures: list[Exception] = field(default_factory=list)
    acknowledged: dict[str, str] = field(default_factory=dict)  # id → its last name
    pulls: int = 0
    first_pull: float = 0


async def follow(waiting: Line, line: Line, outcome: Outcome) -> None:
    news = (await waiting.send("/news")).decode()
    cursor = int(news.partition("-")[0])
    while True:
        news = (await waiting.send(f"/news?after={news}")).decode()
        while cursor < int(news.partition("-")[0]):
            reply = await line.send("/platform/GetSummaryAll", platform.encode(
                "GetSummaryAll", maxNum=500, afterCursor=cursor, parcel=1))
            cursor, news = int(find(rb"<cursor>(\d+)", reply)), find(rb"<news>([\d-]+)", reply)
            outcome.pulls += 1


async def transact(line: Line, due: float, name: str, target: str | None, fresh: list[str],
                   outcome: Outcome) -> None:
    """Add a report, or rename the report `target`."""
    place = {"spatialType": "point", "point": {"coordinate": {"x": 136.5 + due % 1, "y": 37.1}}}
    fields = {"name": name, "contents": "路面に段差、通行注意", "scale": 2}
    element = (platform.edit(target, fields, baseVersion=1) if target
               else platform.addition(fields, spatial=place))
    try:
        reply = await line.send("/platform/Transaction",
                                platform.encode("Transaction", transactionElements=element))
        find(rb"<result>(true)", reply)
        record = find(rb"<instanceId>([^<]+)", reply)
    except (OSError, EOFError) as failure:
        outcome.failures.append(failure)
        return
    outcome.latencies.append(time.monotonic() - due)
    outcome.acknowledged[record] = name
    if target is None:
        fresh.append(record)


async def generate(bench: Bench, servers: list[hubs.Hub], users: list[dict[str, str]],
                   newcomer: hubs.Address) -> Outcome:
    rng = random.Random(bench.seed)
    outcome = Outcome()
    lines = [[Line(servers[number % len(servers)].port, users[number % USERS]["HONBU_TOKEN"])
              for _ in range(3)] for number in range(CONSOLES)]
    followers = [asyncio.create_task(follow(waiting, pulling, outcome)) for waiting, pulling, _ in lines]
    await asyncio.sleep(2)

    first_pull = asyncio.create_task(asyncio.to_thread(
        bench.honbuctl, newcomer, "sync", servers[0].url, env=users[0]))
    started = time.monotonic()
    fresh: list[str] = []
    sent = []
    for number in range(PER_SECOND * bench.size(SECONDS)):
        due = started + number / PER_SECOND
        await asyncio.sleep(due - time.monotonic())
        target = fresh.pop(rng.randrange(len(fresh))) if fresh and number % 4 == 0 else None
        sent.append(asyncio.create_task(
            transact(lines[number % CONSOLES][2], due, f"report {number}", target, fresh, outcome)))
    await asyncio.gather(*sent)
    outcome.first_pull = (await first_pull).seconds

    for follower in followers:
        follower.cancel()
    ends = await asyncio.gather(*followers, return_exceptions=True)
    outcome.failures += [end for end in ends if isinstance(end, Exception)]
    for console in lines:
        for line in console:
            line.close()
    return outcome


def count_lost(bench: Bench, workspace: hubs.Address, outcome: Outcome) -> int:
    features = json.loads(bench.honbuctl(workspace, "query", "--class", DAMAGE).output)["features"]
    names = {feature["id"]: feature["properties"]["name"] for feature in features}
    return sum(names.get(record) != name for record, name in outcome.acknowledged.items())


def load(bench: Bench, workspace: hubs.Address, processes: int, label: str) -> Figure:
    users = [hubs.add_user(bench, workspace, f"desk{number}") for number in range(USERS)]
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(hubs.serving(bench, workspace)) for _ in range(processes)]
        newcomer = stack.enter_context(hubs.scratch_workspace(bench, "newcomer"))
        outcome = asyncio.run(generate(bench, servers, users, newcomer))
        bench.honbuctl(newcomer, "sync", servers[0].url, env=users[0])
        lost = count_lost(bench, newcomer, outcome)
    lost += count_lost(bench, workspace, outcome)

    times = sorted(outcome.latencies)
    if not times:
        raise SystemExit(f"No Transaction was answered: {outcome.failures[0]}")
    percentile = times[len(times) * 99 // 100]
    return Figure(
        f"{CONSOLES} consoles, {PER_SECOND} Transactions a second and a first pull; {label}",
        f"99% within {format_time(percentile)} (median {format_time(times[len(times) // 2])}, "
        f"slowest {format_time(times[-1])}); {lost} lost, {len(outcome.failures)} failed",
        f"{outcome.pulls:,} pulls; the first pull took {format_time(outcome.first_pull)}",
        f"99% within {format_time(LIMIT)}, none lost",
        percentile <= LIMIT and lost == 0 and not outcome.failures)


def measure(bench: Bench) -> Iterator[Figure]:
    with hubs.scratch_workspace(bench, "hub", bench.size(RECORDS)) as workspace:
        yield load(bench, workspace, 1, "SQLite")

    with postgres.Cluster(durable=True) as cluster:
        address = cluster.address(cluster.create())
        with hubs.scratch_workspace(bench, "hub", bench.size(RECORDS)) as workspace:
            bench.honbuctl(workspace, "move", address)
        cluster.sql("postgres", "CHECKPOINT")
        yield load(bench, address, 2, "two hub processes on PostgreSQL")
