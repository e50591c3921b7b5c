# SPDX-License-Identifier: GPL-3.0-or-later
"""The file itself: old formats, newer formats, damage and a full disk."""

import contextlib
import json
import os
import sqlite3

import pytest

from support import DAMAGE, ROOT, island, samples, wait_for

FIXTURES = ROOT / "tests/fixtures"
KIB = 1024


@pytest.fixture
def format_1(console):
    """Made by the first release. It is never regenerated; a new format adds its own."""
    with contextlib.closing(sqlite3.connect(console.path)) as database:
        database.executescript((FIXTURES / "format-1.sql").read_text())
    return console


def assert_holds(actual, expected):
    """Later releases may add members, but may not drop or change any."""
    if isinstance(expected, dict):
        for name, value in expected.items():
            assert_holds(actual[name], value)
    elif isinstance(expected, list):
        for actual_item, item in zip(actual, expected, strict=True):
            assert_holds(actual_item, item)
    else:
        assert actual == expected


def test_format_1_opens_whole(format_1):
    format_1.run("check")
    for command, expected in json.loads((FIXTURES / "format-1.json").read_text()).items():
        assert_holds(format_1.json(*command.split()), expected)


def test_format_1_keeps_every_row_and_becomes_what_a_new_workspace_is(site, format_1, tmp_path):
    def read(queries):
        return {query: format_1.sql(query) for query in queries}

    before = read(f"SELECT {columns} FROM {table}" for table, columns in format_1.sql(
        "SELECT t.name, group_concat(c.name) FROM sqlite_schema t, pragma_table_info(t.name) c"
        " WHERE t.type = 'table' AND t.name NOT IN ('settings', 'audit')"
        " AND t.name NOT LIKE 'extents%' GROUP BY t.name"))
    settings = format_1.sql("SELECT * FROM settings")
    fresh = site.workspace("fresh")
    for workspace in (format_1, fresh):
        workspace.run("pack", "add", island.write_boundaries(tmp_path / f"{workspace.path.stem}.geojson"))

    assert read(before) == before
    assert set(settings) < set(format_1.sql("SELECT * FROM settings"))
    for query in ("SELECT name, sql FROM sqlite_schema ORDER BY name", "PRAGMA user_version"):
        assert format_1.sql(query) == fresh.sql(query)


def test_format_1_still_sends_its_records_and_takes_edits(format_1, hub):
    format_1.add(DAMAGE, "name=new")
    assert format_1.sync(hub)["pending"] == 0
    assert hub.workspace.records() == format_1.records()
    assert hub.workspace.sql("SELECT content FROM blobs") == [(b"photo",)]


@pytest.mark.parametrize("command", [["query"], ["add", DAMAGE], ["check"]], ids=" ".join)
def test_a_newer_format_is_refused_untouched(console, command):
    console.add(DAMAGE)
    console.sql("PRAGMA user_version = 999")
    before = console.path.read_bytes()
    assert "newer Honbu" in console.refuses(*command)
    assert console.path.read_bytes() == before


def test_a_document_is_not_taken_for_a_workspace(console):
    console.path.write_text(samples.SHELTER_CSV)
    assert "not a Honbu workspace" in console.refuses("add", DAMAGE)


def test_another_database_is_not_taken_for_a_workspace(console):
    console.sql("CREATE TABLE accounts (name)")
    assert "not a Honbu workspace" in console.refuses("add", DAMAGE)


def test_a_missing_folder_is_named(site):
    assert "folder" in site.workspace("absent/console").refuses("add", DAMAGE)


@pytest.mark.parametrize("command", ["query", "check"])
def test_a_truncated_workspace_is_reported(console, command):
    console.add(DAMAGE)
    os.truncate(console.path, console.path.stat().st_size // 2)
    assert "damaged" in console.refuses(command)


def test_check_names_the_damaged_record(console):
    record = console.add(DAMAGE, "--point", "136.9,37.39")
    assert "sound" in console.run("check").stdout
    console.sql("DELETE FROM leaves")
    assert record in console.run("check", status=1).stdout
    assert "sound" in console.run("check", "--reindex").stdout
    assert list(console.records("--bbox", "136,37,137,38")) == [record]


def test_full_disk_during_an_import(site, console):
    console.add(DAMAGE)
    rows = "".join(f"避難所{number},住所{number},37.3,136.9,10,\n" for number in range(2000))
    path = site.write("shelters.csv", samples.SHELTER_CSV + rows)
    assert "disk is full" in console.refuses("import", path, file_size_limit=200 * KIB)
    console.run("check")
    assert console.json("import", path)["added"] == 2002


def test_full_disk_during_an_attachment(site, console):
    console.add(DAMAGE)
    photo = site.write("photo.jpg", b"x" * 500 * KIB)
    assert "disk is full" in console.refuses("add", DAMAGE, "--attach", photo,
                                             file_size_limit=200 * KIB)


@pytest.mark.parametrize("room", [0, 8 * KIB, 40 * KIB])
def test_full_disk_leaves_no_half_made_workspace(console, room):
    assert "disk is full" in console.refuses("add", DAMAGE, file_size_limit=room)


def test_full_disk_keeps_the_previous_export(site, console):
    for _ in range(2):
        console.add(DAMAGE, "contents=" + "崩" * 19000)
    out = site.write("out.geojson", "previous")
    assert "out.geojson" in console.refuses("export", out, file_size_limit=64 * KIB)
    assert [path.read_text() for path in site.folder.glob("out.geojson*")] == ["previous"]


def test_a_failed_first_command_leaves_a_file_that_another_has_opened(site, console):
    console.run("add", DAMAGE, "scale=9", status=1)
    assert not console.path.exists()

    rows = "".join(f"避難所{number},住所{number},37.3,136.9,10,\n" for number in range(20000))
    path = site.write("bad.csv", (samples.SHELTER_CSV + rows).encode() + b"\xff\xff\x81")
    for _ in range(3):
        failing = console.spawn("import", path)
        wait_for(lambda: console.path.exists() or failing.poll() is not None)
        record = console.add(DAMAGE)
        assert failing.wait() == 1
        assert list(console.records()) == [record]
        console.path.unlink()
