# SPDX-License-Identifier: GPL-3.0-or-later
"""Wrong tokens, poor links, power cuts, full disks and lost hubs lose and double nothing."""

import shutil

import pytest

from support import DAMAGE, PATIENCE
from support.proxy import BrokenOff, Proxy
from support.samples import import_shelters

KIB = 1024


def sync_fails(console, hub, **options):
    return console.run("sync", hub.url, env={"HONBU_TOKEN": hub.token}, status=1, **options).stderr


def count_versions(workspace):
    return workspace.sql("SELECT count(*) FROM versions")[0][0]


@pytest.mark.parametrize("token, cause", [
    ("", "HONBU_TOKEN"), ("0" * 64, "refused the token"), ("two words", "not a token"),
])
def test_a_wrong_token(hub, console, token, cause):
    console.add(DAMAGE)
    assert cause in console.refuses("sync", hub.url, env={"HONBU_TOKEN": token})
    assert hub.workspace.count() == 0


def test_a_dead_hub_leaves_no_new_workspace(hub, console):
    hub.stop()
    assert hub.url in console.refuses("sync", hub.url, env={"HONBU_TOKEN": hub.token})


def test_what_is_no_address(console):
    message = console.refuses("sync", "ftp://127.0.0.1", env={"HONBU_TOKEN": "a"})
    assert "not a hub’s address" in message


def test_an_address_typed_in_full_width_with_no_scheme(hub, console):
    hub.workspace.add(DAMAGE)
    typed = f"１２７．０．０．１：{hub.port}/"
    assert console.json("sync", typed, env={"HONBU_TOKEN": hub.token})["pulled"] == 1


def test_a_login_page_in_place_of_the_hub(hub, console):
    console.add(DAMAGE)
    with Proxy(hub, lambda path, body: b"<html>Log in</html>") as portal:
        assert "not as a hub" in console.refuses("sync", portal.url, env={"HONBU_TOKEN": hub.token})


@pytest.mark.parametrize("damage", [
    lambda body: None, lambda body: body[:len(body) // 2], lambda body: BrokenOff(body[:len(body) // 2]),
], ids=["lost", "shortened", "broken off"])
@pytest.mark.parametrize("step", ["Transaction", "GetSummaryAll", "GetFeature", "attachments"])
def test_a_reply_that_does_not_arrive(site, hub, console, step, damage):
    hub.workspace.add(DAMAGE, "name=down", "--attach", site.write("down.jpg", b"down"))
    console.add(DAMAGE, "name=up", "--attach", site.write("up.jpg", b"up"))
    with Proxy(hub, lambda path, body: damage(body) if step in path else body) as link:
        assert len(sync_fails(console, link).splitlines()) == 1
    assert "up" in hub.workspace.names()

    assert console.sync(hub)["pending"] == 0
    for workspace in (console, hub.workspace):
        assert (workspace.names(), count_versions(workspace)) == (["down", "up"], 2)
        assert sorted(workspace.sql("SELECT content FROM blobs")) == [(b"down",), (b"up",)]


def test_a_photo_is_unsent_until_it_is_confirmed(site, hub, console):
    record = console.add(DAMAGE, "name=wall", "--attach", photo := site.write("wall.jpg", b"wall"))
    photo.unlink()
    with Proxy(hub, lambda path, body: None if "attachments" in path else body) as link:
        sync_fails(console, link)
    assert hub.workspace.names() == ["wall"]
    assert [entry["id"] for entry in console.json("outbox")] == [record]
    assert console.sync(hub)["pending"] == 0
    assert hub.workspace.sql("SELECT content FROM blobs") == [(b"wall",)]


def test_an_edit_after_a_lost_reply_is_no_conflict(hub, console):
    record = console.add(DAMAGE, "scale=3")
    with Proxy(hub, lambda path, body: None if "Transaction" in path else body) as link:
        sync_fails(console, link)
    console.run("set", record, "scale=1")
    assert console.sync(hub) == {"pushed": 1, "pulled": 0, "conflicts": 0, "pending": 0}
    assert [version["scale"] for version in hub.workspace.json("history", record)] == ["3", "1"]


def test_a_console_killed_during_a_long_pull_resumes(hub, console):
    import_shelters(hub.workspace, 1200)

    def kill_at_second_batch(path, body):
        if link.paths.count("/platform/GetSummaryAll") < 2:
            return body
        process.kill()
        return None

    with Proxy(hub, kill_at_second_batch) as link:
        process = console.spawn("sync", link.url, env={"HONBU_TOKEN": hub.token})
        assert process.wait(PATIENCE) == -9
    console.run("check")
    kept = console.count()
    assert 0 < kept < 1200
    assert console.sync(hub)["pulled"] == 1200 - kept
    assert console.records() == hub.workspace.records()


def test_a_hub_killed_during_a_long_push_keeps_what_it_confirmed(hub, console):
    import_shelters(console, 1200)

    def kill_after_first_batch(path, body):
        if "Transaction" in path:
            hub.kill()
        return body

    with Proxy(hub, kill_after_first_batch) as link:
        sync_fails(console, link)
    hub.start()
    hub.workspace.run("check")
    kept = hub.workspace.count()
    assert 0 < kept < 1200
    assert console.sync(hub)["pushed"] == 1200 - kept
    assert hub.workspace.records() == console.records()


@pytest.mark.hub_in_a_file
def test_a_full_disk_at_the_hub(hub, console):
    import_shelters(console, 400)
    hub.stop()
    hub.start(file_size_limit=150 * KIB)
    assert "disk is full" in sync_fails(console, hub)
    assert hub.workspace.count() == 0
    hub.stop()
    hub.start()
    assert console.sync(hub)["pushed"] == 400


def test_a_full_disk_at_the_console(hub, console):
    console.sync(hub)
    import_shelters(hub.workspace, 400)
    assert "disk is full" in console.refuses("sync", hub.url, env={"HONBU_TOKEN": hub.token},
                                             file_size_limit=150 * KIB)
    assert console.sync(hub)["pulled"] == 400


def test_a_new_hub_is_refilled_by_its_consoles(site, hub, console):
    hub.workspace.add(DAMAGE, "name=pulled", "--attach", site.write("photo.jpg", b"photo"))
    console.add(DAMAGE, "name=pushed")
    console.sync(hub)
    hub.stop()
    replacement = site.hub("replacement")
    assert console.sync(replacement)["pending"] == 0
    assert replacement.workspace.records() == console.records()
    assert replacement.workspace.sql("SELECT content FROM blobs") == [(b"photo",)]


def test_a_console_can_take_over_as_the_hub(site, hub, console):
    laptop = site.workspace("laptop")
    record = console.add(DAMAGE, "name=early")
    console.sync(hub)
    laptop.sync(hub)
    console.run("set", record, "name=late")
    console.sync(hub)
    hub.stop()
    assert console.sync(site.hub("laptop"))["conflicts"] == 0
    assert (laptop.names(), count_versions(laptop)) == (["late"], 2)


@pytest.mark.parametrize("reports_since", [0, 1, 3])
@pytest.mark.hub_in_a_file
def test_a_hub_restored_from_a_backup_gets_back_what_it_lost(site, hub, console, reports_since):
    hub.stop()
    backup = shutil.copy(hub.workspace.path, site.folder / "backup")
    hub.start()
    console.add(DAMAGE, "name=after the backup")
    console.sync(hub)
    hub.stop()
    shutil.copy(backup, hub.workspace.path)
    hub.start()
    expected = [f"{number} since" for number in range(reports_since)]
    for name in expected:
        hub.workspace.add(DAMAGE, f"name={name}")

    console.sync(hub)
    assert console.names() == hub.workspace.names() == [*expected, "after the backup"]
