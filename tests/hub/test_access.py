# SPDX-License-Identifier: GPL-3.0-or-later
"""Who gets in, and what the hub does with requests that it cannot take."""

import base64
import hashlib
import http.client
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import DAMAGE, PATIENCE, wait_for
from support.platform import Client, addition, decode, edit, encode

FUNCTIONS = ["Initialize", "Terminate", "GetFeature", "LockFeature", "Transaction", "GetSummary",
             "GetSummaryAll"]
MAX_BODY = 64 * 1024 * 1024


def basic(name, token):
    return "Basic " + base64.b64encode(f"{name}:{token}".encode()).decode()


def test_health_alone_needs_no_token(hub):
    stranger = Client(hub, "")
    assert stranger.request("GET", "/health")[0] == 200
    assert stranger.request("GET", "/attachments/" + "0" * 64)[0] == 401
    for function in FUNCTIONS:
        assert stranger.fault(function) == (401, "denied")


def test_basic_takes_the_name_and_the_token(hub):
    token = hub.workspace.add_user("佐藤")
    assert Client(hub, basic("佐藤", token)).transact(addition({})) == ["applied"]
    assert hub.workspace.features()[0]["properties"]["honbu:author"] == "佐藤"


def test_wrong_credentials_are_turned_away(hub):
    for header in ["Bearer wrong", "Bearer", hub.token, "Basic", "Basic !", basic("editor", ""),
                   basic("someone", hub.token), f"Digest {hub.token}"]:
        assert Client(hub, header).fault("Initialize") == (401, "denied"), header


def test_a_viewer_reads_but_does_not_write(hub):
    record = hub.workspace.add(DAMAGE)
    viewer = Client(hub, "Bearer " + hub.workspace.add_user("chief", "viewer"))
    before = hub.workspace.dump()
    assert len(viewer.call("GetFeature")) == 1
    assert viewer.transact(addition({}),
                           edit(record, {}, "delete", baseVersion=1)) == ["denied"] * 2
    assert viewer.fault("LockFeature", featureIdentifiers={"instanceId": record}) == (403, "denied")
    assert viewer.request("PUT", "/attachments/" + "0" * 64, b"x")[0] == 403
    assert hub.workspace.dump() == before


def test_unknown_functions_and_routes(hub):
    client = Client(hub)
    assert client.fault("Frobnicate") == (404, "notFound")
    assert client.request("GET", "/elsewhere")[0] == 404


@pytest.mark.parametrize("body", [
    b"not XML", b"<Transaction><transactionElements>", b"<Transaction>\xff</Transaction>",
    b'<!DOCTYPE Transaction [<!ENTITY a "b">]><Transaction>&a;</Transaction>',
    b"<!DOCTYPE Transaction><Transaction/>",
], ids=["text", "cut short", "bad UTF-8", "entity", "document type"])
def test_malformed_messages_and_document_types_are_refused(hub, body):
    assert Client(hub).fault("Transaction", body) == (400, "invalid")


def test_a_message_in_shift_jis(hub):
    text = encode("Transaction", transactionElements=addition({"name": "能登"})).decode()
    body = ('<?xml version="1.0" encoding="Shift_JIS"?>' + text).encode("shift_jis")
    assert Client(hub).request("POST", "/platform/Transaction", body)[0] == 200
    assert hub.workspace.names() == ["能登"]


@pytest.mark.parametrize("chunked", [False, True], ids=["declared", "chunked"])
def test_an_oversize_body_is_refused(hub, chunked):
    chunks = [b" " * (MAX_BODY // 64)] * 65
    connection = http.client.HTTPConnection("127.0.0.1", hub.port, timeout=PATIENCE)
    body = iter(chunks) if chunked else b"".join(chunks)
    connection.request("POST", "/platform/Transaction", body,
                       {"Authorization": f"Bearer {hub.token}"})
    response = connection.getresponse()
    assert (response.status, decode(response.read()).findtext("code")) == (413, "tooLarge")
    connection.close()


def test_clients_that_hang_up_do_no_harm(hub):
    def hang_up(function, body, missing):
        head = (f"POST /platform/{function} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                f"Authorization: Bearer {hub.token}\r\nContent-Length: {len(body)}\r\n\r\n")
        request = head.encode() + body
        with socket.create_connection(("127.0.0.1", hub.port)) as link:
            link.sendall(request[:len(request) - missing])

    transaction = encode("Transaction", transactionElements=addition({"name": "half"}))
    for missing in (1, len(transaction), len(transaction) + 20):
        hang_up("Transaction", transaction, missing)
    for _ in range(10):
        hang_up("GetFeature", encode("GetFeature"), 0)
    assert Client(hub).transact(addition({"name": "whole"})) == ["applied"]
    hub.stop()
    assert hub.workspace.names() == ["whole"]


def test_a_connection_that_the_client_closed_is_let_go(hub, console):
    idle = hub.count_sockets()
    for _ in range(3):
        console.sync(hub)
    wait_for(lambda: hub.count_sockets() == idle, "the hub to close its sockets", timeout=30)


def test_of_many_edits_of_one_version_exactly_one_wins(hub):
    record = hub.workspace.add(DAMAGE)
    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(
            lambda n: Client(hub).transact(edit(record, {"name": n}, baseVersion=1))[0], range(16)))
    assert sorted(outcomes) == ["applied"] + ["stale"] * 15
    assert hub.workspace.names() == [str(outcomes.index("applied"))]


def test_attachments_must_match_their_hash_and_be_named_by_a_record(site, hub):
    hub.workspace.add(DAMAGE, "--attach", site.write("photo.jpg", b"photo"))
    named, unnamed = ("/attachments/" + hashlib.sha256(b).hexdigest() for b in (b"photo", b"other"))
    client = Client(hub)
    assert client.request("PUT", named, b"other")[0] == 400
    assert client.request("PUT", unnamed, b"other")[0] == 404
    assert client.request("GET", unnamed)[0] == 404
    assert client.request("GET", named) == (200, b"photo")
