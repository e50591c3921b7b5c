# SPDX-License-Identifier: GPL-3.0-or-later
"""Personal data goes only to those who are granted it."""

import pytest

from support.platform import Client, addition

EVACUEE = "honbu:Evacuee"
CASUALTY = "applic:被害状況_詳細情報"
SECRET = "髙橋花子"


@pytest.fixture
def trusted(hub):
    return hub.workspace.run("user", "add", "nurse", "--role", "editor", "--personal").stdout.strip()


def test_it_reaches_only_a_trusted_console(site, hub, console, trusted):
    hub.workspace.add(EVACUEE, f"name={SECRET}")
    hub.workspace.add(CASUALTY, f"被害名={SECRET}", "発生場所=河井町")

    console.sync(hub)
    assert console.count() == 1
    assert SECRET not in str(console.dump())

    console.sync(hub, trusted)
    assert console.count("--text", SECRET) == 2


def test_an_edit_by_someone_who_cannot_see_it_does_not_erase_it(hub, console):
    record = hub.workspace.add(CASUALTY, f"被害名={SECRET}")
    console.sync(hub)
    console.run("set", record, "発生場所=河井町")
    console.sync(hub)
    assert hub.workspace.properties(record).items() >= {"被害名": SECRET, "発生場所": "河井町"}.items()
    assert SECRET not in str(console.dump())


def test_a_roll_is_written_only_by_the_trusted(hub, trusted):
    person = addition({"name": SECRET}, EVACUEE)
    assert Client(hub).transact(person) == ["denied"]
    assert Client(hub, f"Bearer {trusted}").transact(person) == ["applied"]
    assert Client(hub).call("GetFeature") == []


def test_a_photo_on_the_roll_is_as_private_as_the_roll(site, hub, trusted):
    hub.workspace.add(EVACUEE, "--attach", site.write("face.jpg", "picture"), f"name={SECRET}")
    [(content,)] = hub.workspace.sql("SELECT hash FROM blobs")
    assert Client(hub).request("GET", f"/attachments/{content}")[0] == 404
    assert Client(hub, f"Bearer {trusted}").request("GET", f"/attachments/{content}") == (200, b"picture")


def test_a_casualtys_photo_and_its_name_are_withheld_and_survive_an_edit(site, hub, console, trusted):
    record = hub.workspace.add(CASUALTY, f"被害名={SECRET}", "--attach", site.write(f"{SECRET}.jpg", SECRET))
    console.sync(hub)
    hub.workspace.run("bundle", "stick")
    assert SECRET not in str(console.dump()) and console.sql("SELECT * FROM blobs") == []
    assert SECRET.encode() not in (site.folder / "stick").read_bytes()

    console.run("set", record, "発生場所=河井町", "--attach", site.write("street.jpg", "street"))
    assert console.sync(hub)["pending"] == 0
    console.sync(hub, trusted)
    for workspace in (hub.workspace, console):
        assert f"{SECRET}.jpg" in str(workspace.properties(record))
        assert len(workspace.sql("SELECT * FROM blobs")) == 2


def test_a_clerk_without_the_grant_corrects_their_own_value_but_replaces_no_other(hub, console):
    unseen = hub.workspace.add(CASUALTY, f"被害名={SECRET}")
    own = console.add(CASUALTY, "被害名=山田")
    console.sync(hub)
    console.run("set", own, "被害名=山本")
    console.run("set", unseen, "被害名=別人")
    assert "cannot see" in console.run("sync", hub.url, env={"HONBU_TOKEN": hub.token}, status=1).stderr
    assert [hub.workspace.properties(record)["被害名"] for record in (own, unseen)] == ["山本", SECRET]


@pytest.mark.parametrize("form", ["geojson", "applic"])
def test_an_export_says_that_it_holds_some_or_leaves_it_out(site, hub, console, form):
    hub.workspace.add(EVACUEE, f"name={SECRET}")
    hub.workspace.add(CASUALTY, f"被害名={SECRET}", "発生場所=河井町")
    console.sync(hub)

    def export(workspace, *options):
        notes = workspace.run("export", "out.txt", "--format", form, *options).stderr
        written = (site.folder / "out.txt").read_text()
        assert "河井町" in written
        return SECRET in written, [line for line in notes.splitlines() if "ersonal" in line]

    assert export(console) == (False, [])
    assert export(hub.workspace, "--no-personal") == (False, ["Personal data was left out (2)"])
    assert export(hub.workspace) == (True, ["May hold personal data; handle the file with care (2)"])
