# SPDX-License-Identifier: GPL-3.0-or-later
"""The page of region packs, and the map that follows it."""

from support import DAMAGE, island
from window.desktop import wait_for


def test_packs_are_added_pulled_saved_exported_and_removed(launch, console, hub, map_server, tmp_path):
    for corner in ("136.01,37.61", "136.19,37.69"):
        console.add(DAMAGE, "--point", corner)
    hub.workspace.run("pack", "add", island.write_layer(
        tmp_path / "roads.geojson", [("LINESTRING(136 37.66,136.2 37.66)", {"N13_003": "4"})]))
    window = launch(console.path)
    window.connect(hub)
    window.expect_gone("Its administrator can give you")
    map_box = window.map_box()

    window.click("Region Packs")
    window.expect("Prepare for Working Offline")
    window.press("alt+a")
    window.choose_file(island.write_boundaries(tmp_path / "<b>&.geojson"))
    window.expect("1 added", "Boundaries", "1 file · 2 entries", "Offline map · 国土数値情報")

    window.press("alt+p")
    window.expect("Roads")

    window.press("alt+t")
    window.expect("GSI’s tiles may be kept")
    window.press("Return")
    window.choose("Other tiles")
    window.expect("Tile address, with")
    window.type(f"\t{map_server.url}/tiles/{{z}}/{{x}}/{{y}}")
    window.expect("does not know whether the terms")
    window.press("alt+z")
    window.type("0\t")
    window.press("alt+t", "alt+s")
    window.expect("Map tiles")

    window.press("alt+e")
    window.choose_file(tmp_path / "all.honbupack")
    window.expect("Wrote all.honbupack")

    window.click("Remove “Boundaries”")
    window.expect("“<b>&.geojson” will no longer be shown")
    window.press("alt+r")
    window.expect("Removed")
    window.press("Escape")
    window.expect_gone("Export All")
    assert window.find_colour(island.EXPRESSWAY, map_box)
    wait_for(lambda: island.LAND not in window.desktop.screenshot().crop(
        (*map_box[:2], map_box[0] + map_box[2], map_box[1] + map_box[3] // 2)).getdata(), "the island to go")
    window.quit()
    assert console.json("pack", "add", tmp_path / "all.honbupack") == {"added": 1, "updated": 0, "unchanged": 2, "skipped": 0}
