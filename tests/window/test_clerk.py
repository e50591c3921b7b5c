# SPDX-License-Identifier: GPL-3.0-or-later
"""What a night of entering reports needs: every form, drafts, photos, duplicates and links."""

import json
from pathlib import Path

import pytest
from PIL import Image

from support import DAMAGE, RESTRICTION, ROOT
from window.desktop import wait_for

BLUE = (0, 0, 254)


def saved(workspace, count=1, *filters):
    wait_for(lambda: workspace.count(*filters) == count, "the records to be saved")
    return [feature["properties"] for feature in workspace.features(*filters)]


def open_form(launch, console):
    window = launch(console.path)
    window.expect("Natural Earth")
    window.press("ctrl+n")
    window.expect("New: Damage")
    return window


def pick(window, text):
    window.press("ctrl+shift+n")
    window.desktop.xdotool("search", "--sync", "--onlyvisible", "--name", "Other Kinds", "windowactivate", "--sync")
    window.paste(text)
    window.press("Return")


@pytest.mark.parametrize("prefix", ["mlit", "cao", "applic", "honbu"])
def test_the_form_of_every_class_opens(launch, console, prefix):
    labels = {entry["name"]: entry for entry in console.json("classes")}
    declared = json.loads((ROOT / f"data/dictionaries/{prefix}.json").read_text())["classes"]
    window = launch(console.path)
    window.expect("No Records Yet")

    for entry in declared:
        if not (entry.get("abstract") or entry.get("internal")):
            name = f"{prefix}:{entry['name']}"
            fields = {field["name"]: field["label"] for field in labels[name]["fields"]}
            pick(window, name)
            heading = "New: " + ("" if entry.get("offered") else entry["label"]["en"])
            window.expect(heading, *(fields[field] for field in entry.get("primary", [])))
    window.quit()


def test_save_and_next_fills_in_the_registrant_and_the_time(launch, console):
    window = open_form(launch, console)
    window.type("First\t\t\t\t\t\t")
    window.paste("令和６年１月１日１６時１０分")
    window.press("ctrl+shift+Return")
    window.expect("Saved “First”", "New: Damage")
    window.type("Second\t\t\t\t\t\t1610")
    window.press("ctrl+Return")
    window.expect("Saved “Second”")
    window.press("ctrl+5")
    window.expect("New: Evacuation")
    window.type("\t3")
    window.press("shift+Tab")
    window.type("Kawai")
    window.press("ctrl+Return")

    first, second, order = saved(console, 3)
    assert (order["area"], order["level"]) == ("Kawai", "3")
    assert first["date"] == "2024-01-01T16:10:00+09:00"
    assert second["date"].endswith("T16:10:00+09:00")
    assert second["registant.name"] == "test" and second["validTime.begin"]
    window.quit()


def test_a_report_of_nothing_but_spaces_is_not_filed(launch, console):
    window = open_form(launch, console)
    window.paste(" \u3000")
    window.press("ctrl+Return")
    window.expect("Nothing has been entered yet")
    assert console.count() == 0
    window.quit()


def test_a_line_is_typed_a_point_at_a_time(launch, console):
    window = open_form(launch, console)
    window.click("Line")
    window.click("Latitude, longitude")
    window.type("37.39 136.9\n37.4, 136.91\n")
    window.press("ctrl+Return")
    saved(console)
    assert console.features()[0]["geometry"]["coordinates"] == [[136.9, 37.39], [136.91, 37.4]]
    window.quit()


def test_enter_and_escape_belong_to_the_input_method_while_it_composes(launch, console):
    window = open_form(launch, console)
    window.press("ctrl+shift+u", "5", "d", "Escape")
    window.press("ctrl+shift+u", "6", "a", "4", "b", "Return")
    window.type("1")
    window.press("ctrl+Return")
    assert saved(console)[0]["name"] == "橋1"
    window.quit()


def test_a_draft_survives_a_crash(launch, site, console):
    window = open_form(launch, console)
    window.type("Bridge\tDeck has fallen")
    drafts = Path(site.environment["XDG_STATE_HOME"]) / "honbu/drafts"
    # A name with a suffix is a file still being written.
    wait_for(
        lambda: any(not path.suffix and b"fallen" in path.read_bytes() for path in drafts.glob("*")),
        "a draft",
    )
    window.process.kill()

    window = launch(console.path)
    window.expect("has been recovered")
    window.press("ctrl+Return")
    assert saved(console)[0].items() >= {"name": "Bridge", "contents": "Deck has fallen"}.items()
    window.expect("Saved “Bridge”")
    assert list(drafts.iterdir()) == []
    window.quit()


def test_a_dropped_photo_stands_upright_and_offers_its_position(launch, site, console):
    exif = Image.Exif()
    exif[0x0112] = 6  # Taken with the phone on its side.
    exif[0x8825] = {1: "N", 2: (37, 23, 24), 3: "E", 4: (136, 54, 0)}
    Image.new("RGB", (400, 100), BLUE).save(site.folder / "wall.jpg", exif=exif)
    window = launch(console.path)
    window.expect("No Records Yet")

    window.drop(site.folder / "wall.jpg")
    window.expect("New: Damage", "wall.jpg", "Use the Photo’s Position")
    xs, ys = zip(*window.find_colour(BLUE, window.locate("HonbuForm")))
    assert max(ys) - min(ys) > 3 * (max(xs) - min(xs))

    window.click("Use the Photo’s Position")
    window.click("Save")
    assert "wall.jpg" in str(saved(console))
    assert console.features()[0]["geometry"]["coordinates"] == pytest.approx([136.9, 37.39])
    window.quit()


def test_a_duplicate_nearby_is_pointed_out_and_merged(launch, console):
    first = console.add(DAMAGE, "--point", "136.9,37.39", "name=Bridge", "scale=4", "date=2024-01-01T16:10")
    window = open_form(launch, console)
    window.type("Bridge down\tTwo cars trapped\t\t1")
    left, top, width, height = window.map_box()
    window.click_at(left + width / 2 + 30, top + height / 2)
    window.expect("“Bridge” is 5")
    window.press("ctrl+Return")
    window.expect("Possibly the same as “Bridge”")

    window.click("Merge…")
    window.expect("Merge the Two Records?", "Scale: Critical (not Minor)")
    window.press("Return")
    window.expect("Merged with “Bridge down”", "Also reported", "Undo")
    assert list(console.records()) == [first]
    assert console.properties(first)["contents"] == "Two cars trapped"
    window.quit()


def test_a_reference_is_picked_from_a_list_and_followed_both_ways(launch, console):
    console.add(DAMAGE, "name=Fallen wall")
    bridge = console.add(DAMAGE, "name=Broken bridge", "contents=Pier cracked")
    window = launch(console.path)
    window.expect("2 more have no position")
    pick(window, "mlit:EmergencyPlan")
    window.expect("New: Repair plan")
    window.type("Kawai\t\tSteel plates\t\t ")
    window.expect("Fallen wall")
    window.press("Escape")
    window.expect_gone("Fallen wall")
    window.type(" ")
    window.expect("Fallen wall")
    window.type("bridge\n")
    window.press("ctrl+Return")
    assert saved(console, 1, "--class", "mlit:EmergencyPlan")[0]["damages"] == bridge

    window.expect("First report")
    window.click("Broken bridge")
    window.expect("Pier cracked")
    window.click("Repair plan")
    window.expect_gone("Pier cracked")
    window.quit()


def test_a_standard_file_is_written_with_its_losses_and_checked(launch, site, console):
    console.add(RESTRICTION, "name=Route 249", "restriction=1")
    window = launch(console.path)
    window.expect("1 more has no position")
    window.press("ctrl+shift+e")
    window.expect("Cabinet Office road and rail GML")
    window.click("Cabinet Office road and rail GML")
    window.press("alt+e")
    window.choose_file(site.folder / "roads.gml")
    window.expect("Exported 1 record", "Written without a required item")
    window.press("Escape")
    window.expect_gone("Exported 1 record")

    window.press("F10")
    window.choose("Check a Standard File…")
    window.choose_file(site.folder / "roads.gml")
    window.expect("The File Does Not Pass", "Conceptual consistency: errors 1", "Line ")
    window.quit()


def test_the_file_chooser_does_not_make_the_window_lose_its_hold_on_the_workspace(launch, site, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+i")
    window.choose_file(console.path)
    window.expect("Nothing Was Imported")
    window.press("Escape")

    # A program that finds itself alone with a workspace removes the log on leaving.
    console.add(DAMAGE, "name=Wall")
    assert Path(f"{console.path}-wal").exists()
    window.expect("1 more has no position")
    window.quit()
