# SPDX-License-Identifier: GPL-3.0-or-later
"""What passes between a console and a hub that are both well."""

import pytest

from support import DAMAGE, HAZARD, PATIENCE, SHELTER, samples, wait_for
from support.platform import Client

QUIET = {"pushed": 0, "pulled": 0, "conflicts": 0, "pending": 0}


@pytest.fixture
def other(site):
    return site.workspace("other")


@pytest.fixture
def shared(hub, console, other):
    """A record that both consoles hold at its first version."""
    record = console.add(DAMAGE, "name=bridge", "scale=3", "--point", "136.9,37.39")
    console.sync(hub)
    other.sync(hub)
    return record


def test_history_arrives_whole_and_once(hub, console, other):
    record = console.add(HAZARD, "name=<a> & \"b\"", "extra.列=値", "--disaster", "地震", "--wkt",
                         "MULTIPOLYGON(((130 30,139 30,139 39,130 30),"
                         "(137 32,138 33,138 32,137 32)),"
                         "((140.123456789 30,141 30,141 31,140.123456789 30)))")
    console.run("set", record, "kind=fire", "name=")
    console.run("delete", record)
    assert console.sync(hub) == QUIET | {"pushed": 1}
    assert other.sync(hub) == QUIET | {"pulled": 1}
    assert console.sync(hub) == other.sync(hub) == QUIET
    assert other.json("history", record) == [
        version | {"honbu:via": hub.url} for version in console.json("history", record)]


def test_drills_sync_apart(hub, console, other):
    console.add(DAMAGE, "name=real")
    console.training.add(DAMAGE, "name=drill")
    assert console.sync(hub) == QUIET | {"pushed": 1}
    assert hub.workspace.training.count() == 0
    assert console.training.sync(hub) == QUIET | {"pushed": 1}
    other.training.sync(hub)
    assert (other.names(), other.training.names()) == ([], ["drill"])


def test_attachments_follow_their_record(site, hub, console, other, shared):
    photo = bytes(range(256)) * 8000
    console.run("set", shared, "--attach", site.write("photo.jpg", photo))
    console.sync(hub)
    other.sync(hub)
    assert other.sql("SELECT content FROM blobs") == [(photo,)]


def test_two_consoles_that_import_one_file_make_no_doubles(site, hub, console, other):
    path = site.write("shelters.csv", samples.SHELTER_CSV)
    for workspace in (console, other):
        workspace.run("import", path)
        result = workspace.sync(hub)
        assert (result["conflicts"], result["pending"]) == (0, 0)
    assert hub.workspace.count() == 2
    assert other.records() == hub.workspace.records()


def test_edits_of_different_fields_are_combined(hub, console, other, shared):
    console.run("set", shared, "scale=1")
    other.run("set", shared, "name=橋", "--point", "137,37")
    console.sync(hub)
    assert other.sync(hub) == QUIET | {"pushed": 1, "pulled": 1}
    console.sync(hub)
    [feature] = console.features()
    assert (feature["properties"]["scale"], feature["properties"]["name"]) == ("1", "橋")
    assert feature["geometry"]["coordinates"] == [137, 37]


@pytest.mark.parametrize("side, kept", [("mine", "4"), ("theirs", "1")])
def test_edits_of_one_field_conflict_until_someone_chooses(hub, console, other, shared, side, kept):
    console.run("set", shared, "scale=1")
    other.run("set", shared, "scale=4")
    console.sync(hub)
    assert other.sync(hub)["conflicts"] == 1
    assert other.json("conflicts") == [
        {"id": shared, "field": "scale", "mine": "4", "theirs": "1", "base": "3"}]
    assert hub.workspace.properties(shared)["scale"] == "1"

    other.run("resolve", shared, "scale", side)
    assert other.sync(hub)["conflicts"] == 0
    assert hub.workspace.properties(shared)["scale"] == kept
    assert "no open conflict" in other.refuses("resolve", shared, "scale", side)


@pytest.mark.parametrize("deleter_first", [True, False])
def test_a_deletion_does_not_swallow_an_edit(hub, console, other, shared, deleter_first):
    console.run("delete", shared)
    other.run("set", shared, "scale=1")
    first, last = (console, other) if deleter_first else (other, console)
    first.sync(hub)
    last.sync(hub)
    assert hub.workspace.properties(shared)["scale"] == "1"
    assert [conflict["field"] for conflict in last.json("conflicts")] == ["deleted"]


def test_the_first_to_arrive_stands_whatever_the_clocks_say(hub, console, other, shared):
    other.run("set", shared, "scale=4")
    console.run("set", shared, "scale=1")
    console.sync(hub)
    other.sync(hub)
    assert console.sync(hub)["conflicts"] == 1
    assert [w.properties(shared)["scale"] for w in (hub.workspace, console, other)] == ["1"] * 3
    assert "4" in [version["scale"] for version in console.json("history", shared)]


def test_an_open_conflict_blocks_nothing_else(hub, console, other, shared):
    console.run("set", shared, "scale=1")
    other.run("set", shared, "scale=4")
    console.sync(hub)
    other.sync(hub)
    other.run("set", shared, "site=河井町")
    assert other.sync(hub) == QUIET | {"pushed": 1, "conflicts": 1}
    assert hub.workspace.properties(shared)["site"] == "河井町"


@pytest.mark.parametrize("protocol", ["get", "soap", "applic"])
def test_each_protocol_carries_records_both_ways(hub, console, protocol):
    hub.workspace.add("applic:避難所情報", "避難所名=下り & <校>")
    console.add("applic:避難所情報", "--point", "136.9,37.39", "避難所名=上り")
    assert console.sync(hub, None, "--protocol", protocol).items() >= {"pushed": 1, "pulled": 1, "pending": 0}.items()
    for workspace in (console, hub.workspace):
        assert {f["properties"]["title"] for f in workspace.features()} == {"下り & <校>", "上り"}


@pytest.mark.parametrize("second_way", ["sync", "bundle"])
def test_a_record_that_comes_through_applic_and_then_whole_is_one_record(hub, console, second_way):
    down = hub.workspace.add("honbu:Shelter", "name=下り")
    up = console.add("honbu:Shelter", "name=上り")
    console.sync(hub, None, "--protocol", "applic")
    [copy] = set(console.records()) - {up}
    console.run("set", copy, "--point", "136.9,37.39")

    if second_way == "sync":
        console.sync(hub)
    else:
        for workspace in (console, hub.workspace, console, hub.workspace):
            workspace.run("bundle", "stick")
    console.sync(hub, None, "--protocol", "applic")
    hub.workspace.run("set", down, "name=下り校")
    console.sync(hub, None, "--protocol", "applic")

    for workspace in (console, hub.workspace):
        assert set(workspace.records()) == {down, up}
        assert workspace.names() == ["上り", "下り校"]
        assert workspace.records()[down]["geometry"]["coordinates"] == [136.9, 37.39]
        assert workspace.json("conflicts") == []


def test_a_refused_edit_is_listed_and_can_be_withdrawn(hub, console, shared):
    console.run("set", shared, "scale=1")
    fresh = console.add(DAMAGE, "name=new")
    assert "no refused edit" in console.refuses("withdraw", shared)
    viewer = {"HONBU_TOKEN": hub.workspace.add_user("chief", "viewer")}
    console.run("sync", hub.url, env=viewer, status=1)
    assert [entry["refusal"] for entry in console.json("outbox")] == ["This user may view but not edit"] * 2

    console.run("withdraw", shared)
    console.run("withdraw", fresh)
    console.run("check")
    assert console.sync(hub) == QUIET
    assert console.records() == hub.workspace.records()
    assert [version["scale"] for version in console.json("history", shared)] == ["3", "1"]

    console.run("restore", fresh)
    console.sync(hub)
    assert hub.workspace.names() == ["bridge", "new"]


def test_several_sources_at_once(site, hub, console):
    neighbour = site.hub("neighbour")
    theirs = neighbour.workspace.add(DAMAGE, "name=theirs")
    console.add(DAMAGE, "name=ours")
    assert console.sync(neighbour, None, "--receive-only") == QUIET | {"pulled": 1, "pending": 1}
    assert console.sync(hub) == QUIET | {"pushed": 2}
    assert console.sync(neighbour, None, "--receive-only") == console.sync(hub) == QUIET
    assert neighbour.workspace.names() == ["theirs"]
    assert console.json("history", theirs)[0]["honbu:via"] == neighbour.url


def test_a_ring_of_hubs_comes_to_rest(site):
    hubs = [site.hub(name) for name in "abc"]
    record = hubs[0].workspace.add(DAMAGE)

    def go_round():
        return [hubs[i].workspace.sync(hubs[i - 1]) for i in range(3)]

    go_round()
    for scale, hub in enumerate(hubs, 1):
        hub.workspace.run("set", record, f"scale={scale}")
    go_round(), go_round()
    assert go_round() == [QUIET | {"conflicts": 2}] * 3
    assert hubs[0].workspace.records() == hubs[1].workspace.records() == hubs[2].workspace.records()


def test_an_edit_waits_for_another_systems_lock(hub, console, shared):
    system = Client(hub, "Bearer " + hub.workspace.add_user("bureau"))
    lock = system.lock(shared)
    console.run("set", shared, "scale=1")
    console.add(DAMAGE, "name=unhindered")
    assert "bureau" in console.run("sync", hub.url, env={"HONBU_TOKEN": hub.token}, status=1).stderr
    assert hub.workspace.names() == ["bridge", "unhindered"]
    system.transact({"transactionType": "cancel", "lockId": lock})
    assert console.sync(hub) == QUIET | {"pushed": 1}


def test_a_viewers_report_is_kept_until_an_editor_sends_it(hub, console):
    console.add(DAMAGE)
    viewer = {"HONBU_TOKEN": hub.workspace.add_user("chief", "viewer")}
    assert console.json("sync", hub.url, env=viewer, status=1) == QUIET | {"pending": 1}
    assert console.sync(hub) == QUIET | {"pushed": 1}


def test_an_offices_hub_syncs_up_to_a_bureaus(site, hub, console):
    bureau = site.hub("bureau")
    bureau.workspace.add(DAMAGE, "name=down")
    console.add(DAMAGE, "name=up", "--attach", site.write("photo.jpg", b"photo"))
    console.sync(hub)
    hub.workspace.sync(bureau)
    console.sync(hub)
    assert console.names() == bureau.workspace.names() == ["down", "up"]
    assert bureau.workspace.sql("SELECT content FROM blobs") == [(b"photo",)]


def test_following_keeps_a_hub_in_step_with_another_through_an_outage(site, hub):
    bureau = site.hub("bureau")
    follower = hub.workspace.spawn("sync", bureau.url, "--follow", env={"HONBU_TOKEN": bureau.token})
    assert follower.stderr.readline() == "Online\n"
    bureau.workspace.add(SHELTER, "name=School")
    wait_for(lambda: hub.workspace.names() == ["School"], "the pull")

    bureau.stop()
    hub.workspace.add(DAMAGE, "name=Wall")
    assert follower.stderr.readline() != "Online\n"
    bureau.start()
    wait_for(lambda: bureau.workspace.names() == ["School", "Wall"], "the push")
    follower.terminate()
    assert follower.wait(PATIENCE) == 0
