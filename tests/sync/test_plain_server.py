# SPDX-License-Identifier: GPL-3.0-or-later
"""Sync with a server that has none of Honbu's optional elements."""

import pytest

from support import DAMAGE
from support.plain_server import PlainServer

QUIET = {"pushed": 0, "pulled": 0, "conflicts": 0, "pending": 0}


@pytest.fixture
def server():
    with PlainServer() as server:
        yield server


def test_a_record_is_created_edited_and_deleted_from_here(server, console):
    record = console.add(DAMAGE, "--point", "136.9,37.39", "name=橋", "site=河井町")
    assert console.sync(server) == QUIET | {"pushed": 1}
    assert server.features["F1"].items() >= {"class": "FacilityDamages", "point": ("136.9", "37.39")}.items()

    console.run("set", record, "scale=1", "site=")
    assert console.sync(server) == QUIET | {"pushed": 1}
    assert console.sync(server) == QUIET
    assert server.features["F1"]["fields"] == {"name": "橋", "scale": "1", "site": ""}

    console.run("delete", record)
    assert console.sync(server) == QUIET | {"pushed": 1}
    assert server.features == server.locks == {}


def test_a_record_is_created_edited_and_deleted_there(server, console):
    instance = server.add({"name": "橋", "colour": "赤"}, point=(136.9, 37.39))
    assert console.sync(server) == QUIET | {"pulled": 1}
    [feature] = console.features("--class", DAMAGE)
    assert feature["properties"]["extra.colour"] == "赤"

    server.update(instance, {"scale": "2"})
    console.sync(server)
    assert console.properties(feature["id"]).items() >= {"scale": "2", "version": 2}.items()

    del server.features[instance]
    assert console.sync(server) == QUIET | {"pulled": 1}
    assert console.count() == 0


def test_edits_merge_and_a_clash_overwrites_neither_side(server, console):
    instance = server.add({"name": "橋", "scale": "3"})
    console.sync(server)
    [record] = console.records()
    console.run("set", record, "scale=1", "site=河井町")
    server.update(instance, {"scale": "4", "contents": "段差"})
    assert console.sync(server) == {"pushed": 0, "pulled": 1, "conflicts": 1, "pending": 1}
    assert server.features[instance]["fields"]["scale"] == "4"

    console.run("resolve", record, "scale", "mine")
    assert console.sync(server) == QUIET | {"pushed": 1}
    assert server.features[instance]["fields"] == {
        "name": "橋", "scale": "1", "site": "河井町", "contents": "段差"}


def test_an_addition_whose_reply_is_lost_is_not_doubled(server, console):
    record = console.add(DAMAGE, "name=橋")
    server.lose_reply_to = "Transaction"
    console.run("sync", server.url, env={"HONBU_TOKEN": server.token}, status=1)
    console.run("set", record, "scale=1")
    assert console.sync(server) == QUIET | {"pushed": 1}
    assert [feature["fields"] for feature in server.features.values()] == [{"name": "橋", "scale": "1"}]
    assert console.count() == 1


def test_nor_is_it_doubled_if_someone_there_has_added_to_it(server, console):
    record = console.add(DAMAGE, "name=橋")
    server.lose_reply_to = "Transaction"
    console.run("sync", server.url, env={"HONBU_TOKEN": server.token}, status=1)
    server.update(*server.features, {"site": "河井町"})
    console.sync(server)
    assert (len(server.features), console.count(), console.properties(record)["site"]) == (1, 1, "河井町")


def test_an_edit_waits_for_a_lock(server, console):
    instance = server.add({"name": "橋"})
    console.sync(server)
    console.run("set", *console.records(), "scale=1")
    server.locks["theirs"] = instance
    assert "locked" in console.run("sync", server.url, env={"HONBU_TOKEN": "a"}, status=1).stderr
    server.locks.clear()
    assert console.sync(server) == QUIET | {"pushed": 1}


def test_drills_and_personal_data_stay_here(server, console):
    console.training.add(DAMAGE, "name=drill")
    console.add("honbu:Evacuee", "name=髙橋")
    console.add("applic:被害状況_詳細情報", "被害名=髙橋", "発生場所=河井町")
    console.training.sync(server)
    console.sync(server)
    assert [feature["fields"] for feature in server.features.values()] == [{"発生場所": "河井町"}]
    assert console.sync(server)["pulled"] == 0
