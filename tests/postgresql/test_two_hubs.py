# SPDX-License-Identifier: GPL-3.0-or-later
"""Two processes on one database are one hub."""

import contextlib
import http.client
import json
import signal
import socket
import urllib.parse
from concurrent.futures import ThreadPoolExecutor

from support import DAMAGE, PATIENCE, wait_for
from support.balancer import Balancer, Load
from support.platform import Client, addition, edit, encode

GATE = 7


@contextlib.contextmanager
def holding_up(database, timing):
    """Whoever stores a report that says "late" waits, at once or in the commit, until this ends."""
    database.sql(f"""
        CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql AS
          'BEGIN PERFORM pg_advisory_xact_lock({GATE}); RETURN NULL; END';
        CREATE CONSTRAINT TRIGGER late AFTER INSERT ON versions INITIALLY {timing}
          FOR EACH ROW WHEN (NEW.fields LIKE '%late%') EXECUTE FUNCTION wait()""")
    with contextlib.closing(database.cluster.connect(database.name)) as gate:
        gate.cursor().execute(f"SELECT pg_advisory_lock({GATE})")
        yield


def count_waiting(database):
    return database.sql("SELECT count(*) FROM pg_locks WHERE NOT granted")[0][0]


def test_sessions_and_locks_are_shared(database, hubs):
    record = database.add(DAMAGE, "name=bridge")
    client = Client(Balancer(*hubs))
    rival = Client(Balancer(*hubs), "Bearer " + database.add_user("rival"))

    client.call("Initialize")
    lock = client.lock(record)
    assert client.lock(record) == lock, "the session was not known to the other hub"
    assert [rival.lock(record), rival.lock(record), Client(hubs[1]).lock(record)] == [None] * 3
    for _ in hubs:
        assert rival.transact(edit(record, {"name": "x"}, baseVersion=1)) == ["locked"]
    assert client.transact(edit(record, {"name": "mended"}, lockId=lock)) == ["applied"]
    assert client.transact(edit(record, {"name": "again"}, lockId=lock)) == ["locked"]
    assert database.names() == ["mended"]

    assert client.lock(record)
    assert client.call("Terminate")[0].text == "true"
    assert rival.lock(record)
    database.run("user", "remove", "rival")
    assert [rival.fault("GetFeature") for _ in hubs] == [(401, "denied")] * 2
    assert client.lock(record)


def test_of_many_who_race_for_a_lock_one_gets_it(database, hubs):
    record = database.add(DAMAGE)
    clients = [Client(hubs[number % 2]) for number in range(12)]
    for client in clients:
        client.call("Initialize")
    with ThreadPoolExecutor(len(clients)) as pool:
        assert len([lock for lock in pool.map(lambda client: client.lock(record), clients) if lock]) == 1


def test_pages_news_dictionaries_and_the_certificate_are_shared(site, database, hubs):
    client = Client(Balancer(*hubs))
    client.transact(*[addition({"name": f"old {number}"}) for number in range(5)])

    names = []
    path = "/features/collections/damage/items?limit=2"
    while path:
        page = json.loads(client.request("GET", path)[1])
        names += [feature["properties"]["name"] for feature in page["features"]]
        links = [urllib.parse.urlsplit(link["href"]) for link in page["links"] if link["rel"] == "next"]
        path = links and f"{links[0].path}?{links[0].query}"
        database.add(DAMAGE, "name=new")
    assert sorted(names) == [f"old {number}" for number in range(5)]

    _, known = Client(hubs[0]).request("GET", "/news")
    with ThreadPoolExecutor() as pool:
        news = pool.submit(Client(hubs[0]).request, "GET", f"/news?after={known.decode()}")
        Client(hubs[1]).transact(addition({}))
        assert news.result() == Client(hubs[1]).request("GET", "/news") != (200, known)

    database.run("import", site.write("town.json", json.dumps({
        "prefix": "town", "classes": [{"name": "Well", "parent": DAMAGE, "label": {"en": "Well"}}]})))
    assert [client.transact(addition({}, "town:Well")) for _ in hubs] == [["applied"]] * 2

    logs = []
    for name in "ab":
        site.environment["XDG_CONFIG_HOME"] = str(site.folder / name)
        logs.append(site.serve(database, "--tls", token=hubs[0].token).log)
    assert logs[0] == logs[1] and "fingerprint" in logs[0]


def test_a_cursor_does_not_skip_what_commits_late(database, hubs, console):
    with ThreadPoolExecutor() as pool:
        with holding_up(database, "DEFERRED"):
            late = pool.submit(Client(hubs[0]).transact, addition({"name": "late"}))
            wait_for(lambda: count_waiting(database) == 1)
            prompt = pool.submit(Client(hubs[1]).transact, addition({"name": "prompt"}))
            wait_for(lambda: prompt.done() or count_waiting(database) == 2)
            console.sync(hubs[1])
            assert "late" not in console.names()
        assert late.result() == prompt.result() == ["applied"]
    console.sync(hubs[1])
    assert console.names() == ["late", "prompt"]


def test_a_hub_that_hangs_while_writing_loses_its_turn(database, hubs):
    body = encode("Transaction", transactionElements=addition({"name": "late"}))
    with ThreadPoolExecutor() as pool:
        with holding_up(database, "IMMEDIATE"):
            late = pool.submit(Client(hubs[0]).fault, "Transaction", body)
            wait_for(lambda: count_waiting(database) == 1)
            hubs[0].send_signal(signal.SIGSTOP)
        try:
            assert Client(hubs[1]).transact(addition({"name": "prompt"})) == ["applied"]
        finally:
            hubs[0].send_signal(signal.SIGCONT)
        assert late.result() == (503, "unavailable")
    assert Client(hubs[0]).transact(addition({"name": "woken"})) == ["applied"]
    assert database.names() == ["prompt", "woken"]


def test_a_hub_killed_under_load_loses_nothing(database, hubs, console):
    with Load(hubs) as load:
        load.wait_for_more()
        console.sync(hubs[1])
        hubs[0].kill()
        load.wait_for_more()
    console.sync(hubs[1])
    assert load.statuses == {200}
    assert console.names() == database.names() == sorted(load.acknowledged)
    database.run("check")


def test_a_crowd_needs_few_connections(database, hubs):
    Client(hubs[0]).transact(*[addition({}) for _ in range(50)])
    with ThreadPoolExecutor(120) as pool:
        counts = pool.map(lambda n: len(Client(hubs[n % 2]).call("GetFeature")), range(240))
        assert set(counts) == {50}
    [(count,)] = database.sql("SELECT count(*) FROM pg_stat_activity WHERE usename = 'honbu'")
    assert count <= 2 * 17


def test_only_a_last_reply_tells_a_balancer_that_the_connection_closes(site, database):
    hub = site.serve(database)
    body = encode("Initialize")
    for wish in ("keep-alive", "close"):
        with socket.create_connection(("127.0.0.1", hub.port), PATIENCE) as line, line.makefile("rb") as replies:
            line.sendall(f"POST /platform/Initialize HTTP/1.1\r\nHost: hub\r\nAuthorization: Bearer {hub.token}\r\n"
                         f"Connection: {wish}\r\nExpect: 100-continue\r\nContent-Length: {len(body)}\r\n\r\n".encode())
            assert b" 100 " in replies.readline()
            assert http.client.parse_headers(replies)["Connection"] is None
            line.sendall(body)
            assert b" 200 " in replies.readline()
            assert http.client.parse_headers(replies)["Connection"] == ("close" if wish == "close" else None)
