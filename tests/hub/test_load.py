# SPDX-License-Identifier: GPL-3.0-or-later
"""Many at once, some of them slow: nobody is held up by another, and nothing is lost."""

import concurrent.futures
import contextlib
import http.client
import socket
import sqlite3
import ssl

import pytest

from support import DAMAGE, PATIENCE, SHELTER, samples, wait_for
from support.gis import Gis, compare, insert
from support.platform import Client, addition, decode, encode, instance_id


def write_request(hub, path, body=b"", missing=0):
    return (f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: hub\r\nContent-Length: {len(body) + missing}"
            f"\r\nAuthorization: Bearer {hub.token}\r\n\r\n").encode() + body


def send(hub, *request, **options):
    line = socket.create_connection(("127.0.0.1", hub.port), PATIENCE)
    line.sendall(write_request(hub, *request, **options))
    return line


def read_reply(stream):
    assert stream.readline().startswith(b"HTTP/1.1 200")
    return stream.read(int(http.client.parse_headers(stream)["Content-Length"]))


def test_many_writers_share_commits_and_each_stands_or_falls_alone(hub):
    def write(number):
        if number == 0:
            names = [f"bulk {i}" for i in range(400)]
            assert set(Client(hub).transact(*(addition({"name": name}) for name in names))) == {"applied"}
            return names
        if number % 3 == 0:
            Gis(hub).transact(insert("damage", name="undone"), insert("damage", scale=9), status=400)
            return []
        if number % 3 == 1:
            Gis(hub).transact(insert("damage", name=f"report {number}"))
        else:
            assert Client(hub).transact(addition({"name": f"report {number}"})) == ["applied"]
        return [f"report {number}"]

    with concurrent.futures.ThreadPoolExecutor(24) as pool:
        acknowledged = sorted(name for names in pool.map(write, range(150)) for name in names)
    hub.kill()
    assert hub.workspace.names() == acknowledged
    assert sum(entry["action"] == "write" for entry in hub.workspace.json("audit")) == 150
    assert hub.workspace.sql("SELECT value FROM settings WHERE name = 'unsent'") == [(str(len(acknowledged)),)]
    hub.workspace.run("check")


@pytest.mark.hub_in_a_file
def test_requests_that_are_held_open_hold_up_no_other(site, hub, console):
    site.write("long.csv", "名称,住所,緯度,経度\n" + "".join(f"{i},{'x' * 100_000},37,136\n" for i in range(60)))
    hub.workspace.run("import", "long.csv", "--as", "shelter")
    report = encode("Transaction", transactionElements=addition({"name": "waited"}))

    with contextlib.ExitStack() as stack:
        unread = stack.enter_context(send(hub, "/platform/GetFeature"))
        stack.enter_context(send(hub, "/platform/Transaction", report, missing=1))
        assert Client(hub).transact(addition({"name": "first"})) == ["applied"]

        other_program = stack.enter_context(contextlib.closing(sqlite3.connect(hub.workspace.path)))
        other_program.execute("BEGIN IMMEDIATE")
        writers = [stack.enter_context(send(hub, "/platform/Transaction", report + b" " * padding))
                   for padding in [0, 40_000] * 30]
        assert Gis(hub).names("damage") == ["first"]
        assert console.sync(hub)["pulled"] == 61
        other_program.rollback()

        assert len({instance_id(decode(read_reply(line.makefile("rb")))[0]) for line in writers}) == 60
        assert len(decode(read_reply(unread.makefile("rb"))).findall("return")) >= 60
    assert hub.workspace.count("--text", "waited") == 60


@pytest.mark.parametrize("options", [[], ["--tls"]], ids=["plain", "tls"])
def test_a_connection_serves_many_requests_and_is_let_go(site, options):
    hub = site.hub("hub", *options)
    report = write_request(hub, "/platform/Transaction", encode("Transaction", transactionElements=addition({})))
    trusting = ssl.create_default_context()
    trusting.check_hostname, trusting.verify_mode = False, ssl.CERT_NONE

    for farewell in [False, True]:
        line = socket.create_connection(("127.0.0.1", hub.port), PATIENCE)
        with (trusting.wrap_socket(line) if options else line) as line, line.makefile("rb") as stream:
            for at_once in [1] * 20 + [3]:
                line.sendall(report * at_once)
                assert all(b"<result>true" in read_reply(stream) for _ in range(at_once))
            in_use = hub.count_sockets()
            if farewell and options:
                with contextlib.suppress(OSError):
                    line.unwrap()
        wait_for(lambda: hub.count_sockets() < in_use, "the hub to close its socket", timeout=30)
    assert hub.workspace.count() == 46


def test_pages_of_a_long_listing(site, hub):
    rows = "".join(f"{i},,{37 + i / 1e4},{136 + i % 2},10,\n" for i in range(2400)) + "nowhere,,,,10,\n"
    hub.workspace.run("import", site.write("shelters.csv", samples.SHELTER_CSV.splitlines(True)[0] + rows))
    hub.workspace.add("honbu:Evacuee", "--point", "136,37.1", "name=secret")
    gis = Gis(hub)

    page = gis.items("shelter", limit=1000)
    names = [feature["properties"]["name"] for feature in page["features"]]
    gis.transact(f'<Delete typeName="shelter"><Filter>{compare("EqualTo", "name", 0)}</Filter></Delete>')
    for offset in (1000, 2000):
        names += [item["properties"]["name"] for item in gis.items("shelter", limit=1000, offset=offset)["features"]]
    assert names == [*map(str, range(2400)), "nowhere"]
    assert gis.items("shelter", bbox="135,37,136,37.23", limit=1)["numberMatched"] == 1150

    ring = [{"x": x, "y": y} for x, y in [(135, 37), (136.5, 37), (136.5, 37.23), (135, 37.23), (135, 37)]]
    box = {"spatialType": "surface", "surface": {"exterior": {"coordinate": ring}}}
    for operator, count in [("intersects", 1150), ("within", 1149), ("disjoint", 1249)]:
        condition = {"classNames": [SHELTER, DAMAGE],
                     "spatialConditions": {"spatialOperator": operator, "spatialInfo": box}}
        reply = decode(Client(hub).request("POST", "/platform/GetFeature", encode(
            "GetFeature", condition=condition, startIndex=count - 2, maxFeatures=5))[1])
        assert (reply.findtext("numberMatched"), len(reply.findall("return"))) == (str(count), 2)
