# SPDX-License-Identifier: GPL-3.0-or-later
"""Starting the window, and files that go in and out through it."""

import json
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
    window.expect("DRILL: this earthquake is fictional", "Online, 0 unsent", "464 records",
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


def test_a_file_is_imported_once_its_kind_is_chosen_and_exported(launch, site, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+i")
    window.choose_file(site.write("list.csv", "名称,緯度,経度\n輪島中学校,37.39,136.9\n".encode("cp932")))
    window.expect("What Does This File Hold?")
    window.click("Shelters")
    window.expect("1 added", "輪島中学校")
    assert console.names("--theme", "shelter") == ["輪島中学校"]

    out = site.folder / "out.geojson"
    window.press("ctrl+shift+e")
    window.click("Export…")
    window.choose_file(out)
    wait_for(out.exists, "the export")
    assert json.loads(out.read_text())["features"] == console.features()
    window.quit()


@pytest.mark.parametrize("shortcut, name, message", [
    ("ctrl+i", "roads.geojson", "It is a web page"), ("ctrl+o", "cut.tif", "cut short")])
def test_a_bad_file_gets_one_message(launch, site, console, shortcut, name, message):
    site.write("roads.geojson", "<!DOCTYPE html><html><body>Not found</body></html>")
    site.write("cut.tif", samples.write_fax(site.folder / "whole.tif").read_bytes()[:600])
    console.add(DAMAGE, "name=Wall")
    before = console.dump()
    window = launch(console.path)
    window.expect("1 more has no position")
    window.press(shortcut)
    window.choose_file(site.folder / name)
    window.expect(message)
    assert console.dump() == before
    window.quit()
