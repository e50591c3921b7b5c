# SPDX-License-Identifier: GPL-3.0-or-later
"""Transaction, LockFeature and the sessions that hold locks."""

import pytest

from support import DAMAGE
from support.platform import Client, addition, attributes, edit, instance_id

POINT = {"spatialType": "point", "point": {"coordinate": {"x": 136.9, "y": 37.39}}}


@pytest.fixture
def client(hub):
    client = Client(hub)
    client.call("Initialize")
    return client


@pytest.fixture
def rival(hub):
    client = Client(hub, "Bearer " + hub.workspace.add_user("rival"))
    client.call("Initialize")
    return client


@pytest.fixture
def record(hub):
    return hub.workspace.add(DAMAGE, "name=bridge", "scale=3", "--point", "136.9,37.39")


def test_an_addition_is_stored_under_its_sender(hub, client):
    [result] = client.call("Transaction", transactionElements=addition({"scale": 1}, spatial=POINT))
    feature = hub.workspace.records()[instance_id(result)]
    assert feature["geometry"]["coordinates"] == [136.9, 37.39]
    assert feature["properties"]["scale"] == "1"
    assert feature["properties"]["honbu:author"] == "editor"


def test_a_drill_addition_stays_a_drill(hub, client):
    assert client.transact(addition({}), isTraining=-1) == ["applied"]
    assert (hub.workspace.count(), hub.workspace.training.count()) == (0, 1)


def test_markup_in_text_is_only_text(hub, client):
    text = "<b>a & b</b> ]]> &amp; \"'\n二行目 𠮷"
    client.transact(addition({"contents": text}))
    assert hub.workspace.features()[0]["properties"]["contents"] == text
    assert attributes(client.call("GetFeature")[0]) == {"contents": text}


def test_each_element_has_its_own_result(hub, client):
    off_globe = POINT | {"point": {"coordinate": {"x": 37.39, "y": 136.9}}}
    assert client.transact(
        addition({"scale": 9}), addition({"colour": "red"}), addition({}, "mlit:Nothing"),
        addition({"name": "good"}), addition({}, spatial=off_globe),
        addition({}, spatial=POINT | {"crs": "Mars"}), {"transactionType": "replace"},
    ) == ["invalid", "invalid", "notFound", "applied", "invalid", "unsupported", "invalid"]
    assert hub.workspace.names() == ["good"]


def test_a_resent_transaction_applies_once_even_after_a_restart(hub, client, record):
    elements = [addition({"name": "new"}, operationId="1"),
                edit(record, {"scale": 1}, lockId=client.lock(record), operationId="2")]
    assert client.transact(*elements) == ["applied"] * 2
    once = hub.workspace.dump()
    assert client.transact(*elements) == ["applied"] * 2
    hub.kill()
    hub.start()
    assert client.transact(*elements) == ["applied"] * 2
    assert hub.workspace.dump() == once


def test_two_senders_may_number_their_operations_alike(hub, client, rival):
    client.transact(addition({"name": "a"}, operationId="1"))
    rival.transact(addition({"name": "b"}, operationId="1"))
    assert hub.workspace.names() == ["a", "b"]


def test_an_update_changes_only_what_it_names(hub, client, record):
    assert client.transact(edit(record, {"scale": 1}, baseVersion=1)) == ["applied"]
    [feature] = hub.workspace.features()
    properties = feature["properties"]
    assert [properties[name] for name in ("name", "scale", "version")] == ["bridge", "1", 2]
    assert feature["geometry"]["coordinates"] == [136.9, 37.39]


def test_an_edit_must_be_of_the_current_version(hub, client, record):
    hub.workspace.run("set", record, "scale=1")
    before = hub.workspace.dump()
    assert client.transact(
        edit(record, {"scale": 4}, baseVersion=1), edit(record, {}, "delete", baseVersion=1),
        edit(record, {"scale": 4}, baseVersion=3), edit(record, {"scale": 4}),
    ) == ["stale", "stale", "stale", "invalid"]
    assert hub.workspace.dump() == before


def test_a_deletion_is_a_tombstone(hub, client, record):
    assert client.transact(edit(record, {}, "delete", lockId=client.lock(record))) == ["applied"]
    assert [v["deleted"] for v in hub.workspace.json("history", record)] == [False, True]
    assert client.lock(record) is None


def test_a_lock_keeps_others_out_until_it_is_used(client, rival, record):
    lock = client.lock(record)
    assert rival.lock(record) is None
    assert rival.transact(edit(record, {"scale": 4}, baseVersion=1),
                          edit(record, {"scale": 4}, lockId=lock)) == ["locked"] * 2
    assert client.transact(edit(record, {"scale": 1}, lockId=lock)) == ["applied"]
    assert client.transact(edit(record, {"scale": 2}, lockId=lock)) == ["locked"]
    assert rival.lock(record)


def test_a_lock_is_for_one_record(hub, client, record):
    other = hub.workspace.add(DAMAGE)
    assert client.transact(edit(other, {"scale": 1}, lockId=client.lock(record))) == ["locked"]


def test_a_lock_does_not_license_overwriting_a_local_edit(hub, client, record):
    lock = client.lock(record)
    hub.workspace.run("set", record, "scale=1")
    assert client.transact(edit(record, {"scale": 4}, lockId=lock)) == ["stale"]


def test_a_revoked_users_lock_is_released(hub, client, rival, record):
    assert client.lock(record)
    hub.workspace.run("user", "remove", "editor")
    assert rival.lock(record)


def test_cancel_releases_a_lock(client, rival, record):
    lock = client.lock(record)
    assert client.transact({"transactionType": "cancel", "lockId": lock}) == ["applied"]
    assert rival.lock(record)


def test_terminate_ends_ones_own_session_and_its_locks(hub, rival, record):
    client = Client(hub)
    session = client.call("Initialize")[0].text
    assert client.lock(record)
    assert rival.call("Terminate", sessionId=session)[0].text == "false"
    assert rival.lock(record) is None
    assert client.call("Terminate", sessionId=session)[0].text == "true"
    assert rival.lock(record)
