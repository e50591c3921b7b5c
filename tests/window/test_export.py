# SPDX-License-Identifier: GPL-3.0-or-later
"""Exporting, and the bridge to another GIS."""

import openpyxl

from support import SHELTER
from window.desktop import wait_for


def test_a_workbook_is_exported_and_a_bridge_outlives_the_window(launch, site, console):
    console.add(SHELTER, "name=Hall", "status=open", "--point", "136.9,37.39")
    console.add(SHELTER, "name=Nowhere")
    console.add("honbu:Observation", "name=Gauge", "rain1h=12", "--point", "136.9,37.39")
    window = launch(console.path)
    window.expect("1 more has no position")
    window.press("ctrl+shift+e")
    window.click("Only those in view on the map")
    window.press("alt+e")
    window.choose_file(site.folder / "list.xlsx")
    window.expect("Exported 2 records")
    heading, row, gauge = openpyxl.load_workbook(site.folder / "list.xlsx").active.values
    assert row[heading.index("Name")] == "Hall" and "Open" in row
    assert "Gauge" in gauge

    folder = site.folder / "gis"
    folder.mkdir()
    window.press("F10")
    window.choose("Feed Another GIS…")
    window.click("A CSV file for each layer")
    window.press("alt+s")
    window.choose_file(folder)
    window.expect("Last written at")
    window.quit()

    console.add(SHELTER, "name=Gym")
    window = launch(console.path)
    wait_for(lambda: "Gym" in (folder / "shelter.csv").read_text(), "the bridge to catch up")
    window.quit()
