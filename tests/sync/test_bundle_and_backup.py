# SPDX-License-Identifier: GPL-3.0-or-later
"""Changes carried in a file, and backups."""

import shutil

import pytest

from support import DAMAGE

QUIET = {"pushed": 0, "pulled": 0, "conflicts": 0, "pending": 0}
SECRET = "髙橋花子"


def test_a_bundle_carries_both_ways_and_brings_back_the_confirmation(site, hub, console):
    console.add(DAMAGE, "name=up", "--attach", site.write("photo.jpg", b"photo"))
    hub.workspace.add(DAMAGE, "name=down")
    assert console.json("bundle", "stick") == QUIET | {"pushed": 1, "pending": 1}
    hub.workspace.run("bundle", "stick")
    assert console.json("bundle", "stick") == QUIET | {"pulled": 1}
    assert console.records() == hub.workspace.records()
    assert hub.workspace.sql("SELECT content FROM blobs") == [(b"photo",)]
    assert console.sync(hub) == QUIET


def test_bundles_apply_twice_and_out_of_order(site, console):
    record = console.add(DAMAGE, "name=first")
    console.run("bundle", "new")
    shutil.copy(site.folder / "new", site.folder / "old")
    console.run("set", record, "name=second")
    console.run("bundle", "new")

    other = site.workspace("other")
    assert [other.json("bundle", name)["pulled"] for name in ("new", "old", "new")] == [1, 0, 0]
    assert [version["name"] for version in other.json("history", record)] == ["first", "second"]


def test_a_bundle_has_no_personal_data_unless_asked_and_erases_none(site, console):
    console.add("honbu:Evacuee", f"name={SECRET}", "--attach", site.write("face.jpg", SECRET))
    casualty = console.add("applic:被害状況_詳細情報", f"被害名={SECRET}")
    console.training.add(DAMAGE, "name=drill")
    console.run("bundle", "stick")
    assert SECRET.encode() not in (site.folder / "stick").read_bytes()

    other = site.workspace("other")
    other.run("bundle", "stick")
    other.run("set", casualty, "発生場所=河井町")
    other.run("bundle", "stick")
    console.run("bundle", "stick", "--personal")
    assert console.properties(casualty).items() >= {"被害名": SECRET, "発生場所": "河井町"}.items()

    other.run("bundle", "stick")
    assert other.records() == console.records()
    assert other.training.count() == 0


def test_a_name_that_a_bundle_left_out_is_still_unsent(hub, console):
    console.add("applic:被害状況_詳細情報", f"被害名={SECRET}")
    assert "left out" in console.run("bundle", "stick").stderr
    hub.workspace.run("bundle", "stick")
    assert console.json("bundle", "stick")["pending"] == 1

    assert "handle the file with care" in console.run("bundle", "stick", "--personal").stderr
    hub.workspace.run("bundle", "stick")
    assert console.json("bundle", "stick")["pending"] == 0
    assert hub.workspace.count("--text", SECRET) == 1


@pytest.mark.hub_in_a_file
def test_a_restore_keeps_todays_users_and_the_whole_audit_trail(site, hub, console):
    hub.workspace.run("backup", "copy")
    hub.workspace.run("user", "remove", "editor")
    successor = hub.workspace.add_user("successor")
    hub.workspace.run("backup", "--restore", "copy")
    assert [entry["action"] for entry in hub.workspace.json("audit")] == [
        "user add", "backup", "user remove", "user add", "restore"]
    assert "token" in console.refuses("sync", hub.url, env={"HONBU_TOKEN": hub.token})
    assert console.sync(hub, successor) == QUIET

    console.run("backup", "--restore", "copy")
    assert console.sql("SELECT name FROM users") == [("editor",)]


def test_a_bundle_is_no_backup(console):
    console.add(DAMAGE)
    console.run("bundle", "stick")
    assert "not a backup" in console.refuses("backup", "--restore", "stick")


def test_what_is_no_bundle_is_left_alone(site, console):
    console.add(DAMAGE)
    other = site.workspace("other")
    other.add(DAMAGE)
    assert "not a bundle" in console.refuses("bundle", other.path)
    assert "not a Honbu" in console.refuses("bundle", site.write("letter.txt", "Dear chief,\n" * 99))
    assert "itself" in console.refuses("bundle", console.path)


@pytest.mark.hub_in_a_file
def test_a_running_hub_is_backed_up_restored_and_refilled(site, hub, console):
    hub.workspace.add(DAMAGE, "name=before")
    hub.workspace.run("backup", "copy")
    console.add(DAMAGE, "name=after", "--attach", site.write("photo.jpg", b"photo"))
    console.sync(hub)

    hub.workspace.run("backup", "--restore", "copy")
    assert hub.workspace.names() == ["before"]
    [kept] = site.folder.glob("hub.honbu.before-*")
    assert site.run("-w", kept, "query", "--count").stdout.strip() == "2"

    console.sync(hub)
    assert hub.workspace.names() == ["after", "before"]
    assert hub.workspace.sql("SELECT content FROM blobs") == [(b"photo",)]


def test_a_backup_replaces_nothing_and_a_damaged_one_restores_nothing(site, console):
    console.add(DAMAGE, "name=wall")
    console.run("backup", "copy")
    assert "exists already" in console.refuses("backup", "copy")
    assert "disk" in console.refuses("backup", "big", file_size_limit=40_000)
    assert list(site.folder.glob("big*")) == []

    whole = (site.folder / "copy").read_bytes()
    assert "damaged" in console.refuses("backup", "--restore", site.write("cut", whole[:len(whole) // 2]))
