# SPDX-License-Identifier: GPL-3.0-or-later
"""Zones and overlays on the map, and what a click says of them."""

from support import DAMAGE, HAZARD, samples
from support.map_server import DEEP, LEGEND
from window.desktop import wait_for


def test_zones_and_a_wms_answer_a_click_while_another_server_stalls(launch, console, map_server):
    console.add(DAMAGE, "--point", "136.88,37.40")
    console.add(HAZARD, "kind=landslide", "zone=special", "phenomenon=debris", "name=North valley", "--wkt",
                "POLYGON((136.9 37.38,136.92 37.38,136.92 37.40,136.9 37.40))")
    console.run("overlay", "add", map_server.url + "/stalled/{z}/{x}/{y}", "--hide")
    window = launch(console.path)
    window.expect("2 records (1 zone)", "special warning zone (debris flow)")
    window.click("Landslide", 0)
    window.expect("1 record")
    window.expect_gone("special warning zone")

    window.click("Add Overlay…")
    window.expect("National Hazard Portal")
    window.type(map_server.url + "/wms\n")
    window.click("Town flood & map")
    window.click("Done")
    window.expect_gone("Layers of This Server")
    window.expect("県 <GIS>")
    assert window.find_colour(LEGEND, window.locate("Layers"))

    window.click("Overlay Settings", 0)
    window.expect("Opacity")
    window.press("End", "Tab", "Return")
    window.expect("Storm surge")
    window.press("Down", "Return")
    window.expect("20 m or more")
    window.press("Escape")
    wait_for(lambda: [(overlay["legend"], overlay["opacity"]) for overlay in console.json("overlay", "list")][1:]
             == [("flood", 1)], "the settings to be saved")

    pixels = window.find_colour(DEEP)
    window.click_at(*(sum(axis) / len(pixels) for axis in zip(*pixels)))
    window.expect("Landslide, special warning zone (debris flow)", "North valley", "Flood, 5–10 m",
                  "Asking the server…")

    window.click("Overlay Settings")
    window.expect("Remove Overlay")
    window.press(*["Tab"] * 5, "Return")
    window.expect_gone("Asking the server…")
    window.quit()
    assert [overlay["name"] for overlay in console.json("overlay", "list")] == ["Town flood & map"]


def test_the_preview_lets_a_file_of_depths_be_given_its_kind(launch, console, site):
    path = samples.write_vector(site.folder / "mesh.geojson", [("POLYGON((136 37,137 37,137 38,136 37))", {"浸水深": "7"})])
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+i")
    window.choose_file(path)
    window.expect("1 to add")
    window.click("Kind of Hazard")
    window.choose("Tsunami")
    window.expect_gone("As the File Says")

    def imported():
        window.press("alt+i")
        return console.count()

    wait_for(imported, "the import")
    window.expect("Tsunami, 5–10 m")
    window.quit()
