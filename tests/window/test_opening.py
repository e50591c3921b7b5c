# SPDX-License-Identifier: GPL-3.0-or-later
"""Starting the window, and files that go in and out through it."""

import contextlib
import json
import sqlite3
import subprocess
from pathlib import Path

import pytest

from support import DAMAGE, HONBU, samples
from window.desktop import wait_for

CRITICAL_DAMAGE = (0x8F, 0x0A, 0x4B)


@pytest.mark.parametrize("arguments, status, text", [
    (["--version"], 0, "honbu "), (["--help"], 0, "--demo"),
    (["--nonsense"], 2, ""), (["one", "two"], 2, "")])
def test_options_need_no_display(site, arguments, status, text):
    result = subprocess.run([HONBU, *arguments], env=site.window_environment, capture_output=True,
                            text=True, check=False)
    assert result.returncode == status
    assert text in result.stdout


def test_the_first_run_is_the_drill_and_one_click_leaves_it(launch, site):
    window = launch()
    window.expect("DRILL: this earthquake is fictional", "Online, 0 unsent", "484 records",
                  "1 Conflict to Settle")
    assert window.find_colour(CRITICAL_DAMAGE)

    window.click("Leave the Drill")
    window.expect("No Records Yet", "No hub")
    assert not any("DRILL" in text for text in window.texts())
    window.quit()
    assert list(Path(site.environment["TMPDIR"]).glob("honbu-demo-*")) == []

    window = launch()
    window.expect("No Records Yet")
    window.quit()


def test_a_file_that_is_no_workspace_is_left_alone(launch, site):
    letter = site.write("letter.honbu", "Dear chief,\n" * 100)
    window = launch(letter)
    window.expect("This file is not a Honbu workspace")
    assert letter.read_text() == "Dear chief,\n" * 100


def test_a_database_is_for_hubs_alone(launch):
    window = launch("postgresql://honbu:hush@127.0.0.1/hub")
    window.expect("The window works on a workspace file")
    assert "hush" not in str(window.texts())


def test_a_dropped_file_is_previewed_corrected_imported_exported_and_undone(launch, site, console):
    table = "名称,X座標,Y座標,<b>受入\n輪島中学校,154000,-23000,300\n合計,,,300\n"
    window = launch(console.path)
    window.expect("No Records Yet")
    window.drop(site.write("list.csv", table.encode("cp932")))
    window.expect("What Does This File Hold?", "CSV · 2 rows · Shift_JIS")
    window.click("What the Table Holds")
    window.choose("Shelters")
    window.expect("Which Coordinate System Is It In?")
    window.click("Coordinate System")
    window.choose("Plane zone 7: Ishikawa, Toyama, Gifu, Aichi")
    window.expect("1 to add", "Rows left out: 1")
    window.click("Use of the column <b>受入")
    window.choose("Capacity")
    window.expect_gone("Keep as an Extra")
    assert console.count() == 0

    def imported():
        window.press("alt+i")
        return any("1 added" in text for text in window.texts())

    wait_for(imported, "the new preview, and then the import")
    [shelter] = console.features("--theme", "shelter")
    assert (shelter["properties"]["name"], shelter["properties"]["capacity"]) == ("輪島中学校", 300)
    assert shelter["geometry"]["coordinates"] == pytest.approx([136.907, 37.3876], abs=0.001)

    out = site.folder / "out.geojson"
    window.press("ctrl+shift+e")
    window.click("GeoJSON, for other map programs")
    window.press("alt+e")
    window.choose_file(out)
    wait_for(out.exists, "the export")
    assert json.loads(out.read_text())["features"] == console.features()

    window.press("F10")
    window.choose("Undo the Last Import…")
    window.expect("The records that list.csv added")
    window.press("alt+u")
    wait_for(lambda: console.count() == 0, "the import to be undone")
    window.quit()


def test_a_cancelled_import_leaves_nothing_and_a_report_saved_meanwhile_is_kept(launch, site, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+i")
    window.choose_file(site.write("shelters.csv", samples.SHELTER_CSV))
    window.expect("2 to add")

    # The import waits for this lock, and so is still running when it is cancelled.
    with contextlib.closing(sqlite3.connect(console.path)) as database:
        database.execute("BEGIN IMMEDIATE")
        window.press("alt+i")
        window.expect("Importing…")
        window.click("Cancel")
        window.expect("Cancelling…")
        window.press("ctrl+n")
        window.expect("Save")
        window.type("landslide")
        window.press("ctrl+s")
        window.expect("Waiting for other work")
    window.expect_gone("Cancelling…")
    wait_for(lambda: console.count("--text", "landslide") == 1, "the report to be saved")
    assert console.count() == 1
    window.quit()


def test_a_bad_file_gets_one_message(launch, site, console):
    site.write("roads.geojson", "<!DOCTYPE html><html><body>Not found</body></html>")
    site.write("cut.tif", samples.write_fax(site.folder / "whole.tif").read_bytes()[:600])
    console.add(DAMAGE, "name=Wall")
    before = console.dump()
    window = launch(console.path)
    window.expect("1 more has no position")
    window.press("ctrl+i")
    window.choose_file(site.folder / "roads.geojson")
    window.expect("It is a web page")
    assert console.dump() == before
    window.press("Escape")
    window.expect_gone("It is a web page")

    # A fax is kept even so, since its sender must be asked to send it again.
    window.drop(site.folder / "cut.tif")
    window.expect("cut.tif, page 1", "Unreadable: ", "cut short", "Save a Copy")
    assert [page["reading"] for page in console.json("fax", "list")] == ["unreadable"]
    window.quit()
