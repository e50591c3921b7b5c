# SPDX-License-Identifier: GPL-3.0-or-later
"""The main job in the window: connect and pull, report and trace offline, submit by itself."""

import pytest

from support import SHELTER, samples
from window.desktop import wait_for

OPEN_SHELTER = (0x1A, 0x8A, 0x4F)
FULL_SHELTER = (0x81, 0x3D, 0x9C)


def test_the_published_files_are_pulled_and_drawn(launch, shared_data, hub, console):
    hub.workspace.run(
        "import", shared_data / "shelters/gsi_evacuation_172049_wajima.geojson",
        shared_data / "hazard/noto_gsi/hokai_all_20240106_suzu-wajimaEAST.geojson",
        shared_data / "hazard/wakayama_road_restrictions/Road_regulations_Point_20150511.shp")
    window = launch(console.path)
    window.expect("No Records Yet")
    window.connect(hub)
    window.expect("Online, 0 unsent", "1,351 records", "1,213", "48", "90")

    assert window.find_colour(OPEN_SHELTER)
    assert window.find_colour((0xC0, 0x1C, 0x28))
    assert console.records() == hub.workspace.records()
    window.quit()


def test_reports_made_offline_reach_a_second_console(launch, site, hub, console):
    landmarks = [((200, 150), "open", OPEN_SHELTER), ((1500, 1000), "full", FULL_SHELTER)]
    for pixel, status, _ in landmarks:
        hub.workspace.add(SHELTER, "--point", "{},{}".format(*samples.locate_on_fax(*pixel)),
                          f"status={status}")
    window = launch(console.path)
    window.expect("No Records Yet")
    window.connect(hub)
    window.expect("Online, 0 unsent", "2 records")

    hub.stop()
    window.expect("Offline, 0 unsent", "Last sync")
    window.press("ctrl+n")
    window.expect("New: Damage")
    window.type("Phoned")
    window.press("ctrl+Return")
    window.expect("Offline, 1 unsent", "not yet sent to the hub")

    sketch = samples.write_fax(site.folder / "sketch.tif")
    window.press("ctrl+o")
    window.choose_file(sketch)
    window.expect("click a landmark on it", "Accept")
    window.type("Traced")
    window.show_whole_page()
    window.press("ctrl+0")
    spots = [window.find_symbol(colour) for _, _, colour in landmarks]
    for (pixel, _, _), spot in zip(landmarks, spots):
        window.click_at(*window.find_on_fax(*pixel))
        window.click_at(*spot)
    window.expect("Placed by 2 points")
    window.click("Trace")
    window.expect("Trace the mark")
    window.click_at(*window.find_on_fax(1400, 200))
    window.press("ctrl+Return")
    window.expect("Traced from a fax", "sketch.tif, page 1", "Offline, 3 unsent")

    hub.start()
    window.expect("Online, 0 unsent")
    window.quit()

    second = site.workspace("second")
    window = launch(second.path)
    window.expect("No Records Yet")
    window.connect(hub, hub.workspace.add_user("chief", "viewer"))
    window.expect("Traced", "1 more has no position", "Online")
    assert second.names("--theme", "damage") == ["Phoned", "Traced"]
    [traced] = second.features("--text", "Traced")
    assert samples.metres_between(traced["geometry"]["coordinates"],
                                  samples.locate_on_fax(1400, 200)) < 2 * samples.FAX_METRES_PER_MM
    assert second.sql("SELECT content FROM blobs") == [(sketch.read_bytes(),)]
    window.quit()


def test_the_hub_is_remembered_outside_the_workspace(launch, hub, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.connect(hub)
    window.expect("Online")
    window.quit()

    hub.workspace.add(SHELTER, "name=School")
    window = launch()
    wait_for(lambda: console.names() == ["School"], "the pull")
    assert hub.token not in "".join(console.dump())
    window.quit()


@pytest.mark.parametrize("fault, message", [("token", "The hub refused the token"),
                                            ("hub", "cannot be reached")])
def test_a_failed_connection_names_its_cause(launch, hub, console, fault, message):
    if fault == "hub":
        hub.stop()
    window = launch(console.path)
    window.expect("No Records Yet")
    before = console.dump()
    window.connect(hub, "wrong" if fault == "token" else hub.token)
    window.expect(message, "No hub, 0 unsent")
    assert console.dump() == before
    window.quit()
