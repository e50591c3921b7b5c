# SPDX-License-Identifier: GPL-3.0-or-later
"""From a file to PostgreSQL."""

import contextlib
import sqlite3

import pytest

from support import DAMAGE, ROOT, region

pytestmark = pytest.mark.hub_in_a_file


def test_consoles_carry_on_where_they_were(site, database, console):
    hub = site.hub("hub", "--tls")
    trust = ("--fingerprint", hub.log.split("fingerprint ")[1].split()[0])
    region.load(hub.workspace)
    first = console.add(DAMAGE, "name=橋", "--point", "136.9,37.39", "--attach", site.write("photo.jpg", b"photo"))
    console.sync(hub, None, *trust)
    cursors = console.sql("SELECT pulled, pushed, doubted, mark FROM sources")
    file = hub.workspace
    assert "Stop the hub" in file.refuses("move", database.address)
    hub.stop()

    before = file.dump()
    moved = file.json("move", database.address)
    assert moved == {"versions": 1, "attachments": 1, "users": 1, "packs": len(file.json("pack", "list"))}
    assert file.dump() == before
    assert database.json("audit")[:-1] == file.json("audit")
    assert "in use" in file.refuses("move", database.address)

    site.environment["XDG_CONFIG_HOME"] = str(site.folder / "another computer")
    hub.workspace = database
    hub.start()
    assert console.sync(hub, None, *trust) == {"pushed": 0, "pulled": 0, "conflicts": 0, "pending": 0}
    assert console.sql("SELECT pulled, pushed, doubted, mark FROM sources") == cursors

    console.run("set", first, "scale=2")
    database.add("honbu:Shelter", "name=school")
    assert console.sync(hub, None, *trust) == {"pushed": 1, "pulled": 1, "conflicts": 0, "pending": 0}
    assert console.records() == database.records()
    database.run("check")
    hub.stop()


def test_a_move_that_goes_wrong_leaves_nothing(site, database, console):
    console.add(DAMAGE, "--attach", site.write("photo.jpg", b"photo"))
    idle = database.spawn("serve", "--listen=127.0.0.1:0")
    assert idle.stdout.readline().startswith("listening")
    assert "in use" in console.refuses("move", database.address)
    idle.terminate()
    assert idle.wait() == 0

    empty = database.dump()
    database.sql("""CREATE FUNCTION spoil() RETURNS trigger LANGUAGE plpgsql AS
                      'BEGIN NEW.reported = NEW.reported + 1; RETURN NEW; END';
                    CREATE TRIGGER spoil BEFORE INSERT ON versions FOR EACH ROW EXECUTE FUNCTION spoil()""")
    assert "differs" in console.refuses("move", database.address)
    assert database.dump() == empty

    database.sql("DROP TRIGGER spoil ON versions")
    console.sql("UPDATE blobs SET content = x'00'")
    assert "hash" in console.refuses("move", database.address)
    assert database.dump() == empty


def test_a_file_of_an_earlier_release_is_never_changed(database, console):
    with contextlib.closing(sqlite3.connect(console.path)) as earlier:
        earlier.executescript((ROOT / "tests/fixtures/format-1.sql").read_text())
        earlier.execute("PRAGMA journal_mode = WAL")
        earlier.execute("SELECT * FROM settings").fetchall()
        assert "Stop the hub" in console.run("move", database.address, status=1).stderr
        assert earlier.execute("PRAGMA user_version").fetchall() == [(1,)]

    before = console.path.read_bytes()
    assert "does not exist" in console.refuses("move", database.address + "x")
    console.run("move", database.address)
    assert console.path.read_bytes() == before
    database.run("check")
    assert database.records() == console.records() != {}


def test_keywords_are_not_taken_for_a_new_file(site, console):
    keywords = "host=127.0.0.1 password=SEKRET dbname=a"
    refusal = site.run("-w", keywords, "add", DAMAGE, status=1).stderr
    assert "postgresql://" in refusal and "SEKRET" not in refusal
    assert not (site.folder / keywords).exists()

    console.add(DAMAGE)
    console.path.rename(site.folder / keywords)
    assert site.run("-w", keywords, "query", "--count").stdout == "1\n"
