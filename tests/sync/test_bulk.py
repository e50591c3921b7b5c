# SPDX-License-Identifier: GPL-3.0-or-later
"""Long syncs, which go in parcels, and the shortest, which must cost next to nothing."""

import contextlib
import os
import pty
import signal
import threading

from support import DAMAGE, PATIENCE, wait_for
from support.platform import Client, addition, encode
from support.proxy import ByteCounter, Proxy
from support.samples import import_shelters

SECRET = "髙橋花子"
VERSIONS = """SELECT record, change, parent, number, class, reported, channel, author, source, deleted,
    disaster, placement, precision_m, geometry, fields, attachments, touched FROM versions ORDER BY change"""


def test_all_of_a_version_travels_in_a_parcel_and_nothing_comes_back(site, hub, console):
    import_shelters(console, 520)
    area = console.add(DAMAGE, "--wkt", "POLYGON((136 37,137 37,137 38,136 37),(136.8 37.1,136.9 37.1,136.9 37.2,136.8 37.1))",
                       "--attach", site.write("写真.jpg", b"photo"), "contents=一行目\n<二行目>&", "extra.欄=値")
    console.run("set", area, "scale=2", "contents=")
    console.run("delete", area)
    console.add("honbu:Evacuee", f"name={SECRET}")
    nurse = hub.workspace.run("user", "add", "nurse", "--role", "editor", "--personal").stdout.strip()

    with Proxy(hub) as link:
        assert console.sync(link, nurse) == {"pushed": 522, "pulled": 0, "conflicts": 0, "pending": 0}
    assert link.paths.count("/platform/Transaction") == 2 and "/platform/GetFeature" not in link.paths
    assert any(body.startswith(b"HONBU-PARCEL") for _, body in link.requests)

    # The hub keeps the blocks that it has made, and these fill the one that has the secrets.
    assert Client(hub, f"Bearer {nurse}").transact(
        addition({"被害名": SECRET}, "applic:被害状況_詳細情報"), *[addition({})] * 60) == ["applied"] * 61
    trusted, other = site.workspace("trusted"), site.workspace("other")
    assert trusted.sync(hub, nurse)["pulled"] == 583
    assert other.sync(hub)["pulled"] == 582
    assert set(console.sql(VERSIONS)) < set(trusted.sql(VERSIONS)) == set(hub.workspace.sql(VERSIONS))
    assert SECRET not in str(other.dump())
    assert [entry["detail"][-1] for entry in hub.workspace.json("audit") if entry["action"] == "personal"] == ["2"]
    assert trusted.sql("SELECT pushed FROM sources") == trusted.sql("SELECT max(seq) FROM versions")


def test_a_damaged_parcel_stores_nothing(hub, console):
    import_shelters(hub.workspace, 600)
    message = encode("Transaction")
    for rest in [b"", b"\xff" * 20, bytes([len(message)]) + message + b"\x03\x02ab"]:
        assert Client(hub).fault("Transaction", b"HONBU-PARCEL-1\n" + rest) == (400, "invalid")

    def flip(path, body):
        return body[:-30] + bytes([body[-30] ^ 1]) + body[-29:] if body.startswith(b"HONBU") else body

    with Proxy(hub, flip) as link:
        assert "damaged" in console.run("sync", link.url, env={"HONBU_TOKEN": hub.token}, status=1).stderr
    assert console.count() == 500


def test_a_long_pull_shows_progress_lets_a_report_out_and_can_be_stopped(hub, console):
    import_shelters(hub.workspace, 3000)
    stopped = threading.Event()

    def interfere(path, body):
        if path.endswith("GetSummaryAll") and link.paths.count(path) == 2:
            console.add(DAMAGE, "name=meanwhile")
        elif path.endswith("GetSummaryAll") and link.paths.count(path) == 3:
            stopped.wait(PATIENCE)
        return body

    screen, terminal = pty.openpty()
    with Proxy(hub, interfere) as link, contextlib.ExitStack() as stack:
        stack.callback(stopped.set)
        stack.callback(os.close, screen)
        process = console.spawn("sync", link.url, env={"HONBU_TOKEN": hub.token}, stderr=terminal)
        os.close(terminal)
        wait_for(lambda: b" 38%" in os.read(screen, 4096), "the progress")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 1
        assert b"carry on" in os.read(screen, 4096)
        stopped.set()
        assert hub.workspace.names("--class", DAMAGE) == ["meanwhile"]
        kept = console.count() - 1
        assert 500 < kept < 3000 and console.sync(link)["pulled"] == 3000 - kept


def test_one_edit_takes_under_3_kb_each_way(site, hub, console):
    record = hub.workspace.add(DAMAGE, "--point", "136.9,37.39", "name=河井橋", "site=輪島市河井町", "scale=2")
    other = site.workspace("other")
    with ByteCounter(hub.port) as link:
        link.token = hub.token
        for workspace in (console, other):
            workspace.sync(link)
        console.run("set", record, "contents=橋台の背面に30cmの段差。大型車は通れない")
        for workspace, moved in [(console, "pushed"), (other, "pulled")]:
            before = link.count
            assert workspace.sync(link)[moved] == 1
            assert link.count - before < 3000
