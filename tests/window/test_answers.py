# SPDX-License-Identifier: GPL-3.0-or-later
"""The Answers view."""

from support import RESTRICTION, SHELTER, streets
from support.streets import degrees, wkt

ROUTE_BLUE = (0x1C, 0x71, 0xD8)


def test_answers_follow_the_records_on_the_map_and_in_the_list(launch, console, site):
    console.run("pack", "add", streets.write_osm(
        site.folder / "coast.osm", [([(-9000, 0), (0, 0), (6000, 0)], {"highway": "trunk", "name": "Coast <road>"})],
        {"Town": (-3000, 30), "Cape & bay": (6000, 30)}))
    closure = console.add(RESTRICTION, "name=Coast <road>", "restriction=1", "--wkt", wkt((3000, 0), (4000, 0)))
    console.add(SHELTER, "name=Hall", "status=open", "evacuees=12", "capacity=50", "--point", degrees(0, 50))
    window = launch(console.path)
    window.expect("2 records")
    window.click("Answers")
    window.click("Settlements Cut Off")
    window.expect("Settlements cut off: 1, and perhaps 0 more, of the 2", "Cape & bay", "Beyond: Coast <road>")

    window.click("All Questions")
    window.click("A Route That Is Open")
    window.expect("Click the starting place")
    window.click("Starting place")
    window.type("Hall\n")
    window.expect("Now click the destination")
    left, top, width, height = window.map_box()
    window.click_at(left + width * 0.9, top + height / 2)
    window.expect("No route is open", "To reopen these would give a way")

    window.click("Coast <road>", 0)
    window.expect("History")

    console.run("set", closure, "restriction=5")
    window.expect("with no known closure on the way", "Restrictions on the route")
    assert len(window.find_colour(ROUTE_BLUE)) > 100

    window.click("All Questions")
    window.click("Inside an Area")
    window.expect("Click the corners")
    left, top, width, height = window.map_box()
    for x, y in ((0.1, 0.3), (0.8, 0.3), (0.5, 0.8)):
        window.click_at(left + width * x, top + height * y)
    window.press("Return")
    window.expect(" in the area")
    window.quit()
