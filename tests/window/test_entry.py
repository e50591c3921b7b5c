# SPDX-License-Identifier: GPL-3.0-or-later
"""Entering, changing and deleting reports in the real window."""

import resource

import pytest

from support import DAMAGE, PATIENCE, SHELTER, samples
from window.desktop import wait_for

MAJOR_DAMAGE = (0xE0, 0x1B, 0x24)


def only_record(workspace, *filters):
    [feature] = wait_for(lambda: workspace.features(*filters), "a saved record")
    return feature


def test_a_report_is_entered_by_keyboard_alone(launch, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+n")
    window.expect("New: Damage")
    window.type("<b>Bridge</b> & road\tDeck has fallen\tKawai\t2\t1\t2\t2024/1/1 16:10")
    window.press("Tab", "Tab", "Tab", "Tab", "Tab")
    window.type("37.39, 136.9")
    window.press("ctrl+Return")
    window.expect("Saved “<b>Bridge</b> & road”", "No hub, 1 unsent", "First report")

    record = only_record(console)
    assert record["geometry"] == {"type": "Point", "coordinates": [136.9, 37.39]}
    assert record["properties"].items() >= {
        "class": DAMAGE, "name": "<b>Bridge</b> & road", "contents": "Deck has fallen",
        "site": "Kawai", "scale": "2", "human": True, "traffic": False,
        "date": "2024-01-01T16:10:00+09:00", "honbu:placement": "coordinates"}.items()
    window.quit()


def test_an_incomplete_report_saves_and_says_so_in_japanese(launch, console):
    window = launch(console.path, LANG="ja_JP.UTF-8")
    window.expect("まだ情報がありません")
    window.press("ctrl+n")
    window.expect("新規: 被害")
    window.type("r249")
    window.press("ctrl+Return")
    window.expect("未入力: 内容、被害規模", "ハブ未設定・未送信 1件")

    record = only_record(console)
    assert record["geometry"] is None
    assert record["properties"]["human"] is None
    window.quit()


def test_a_wrong_value_is_refused_and_unsaved_work_is_not_dropped(launch, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+3")
    window.expect("New: Shelters")
    window.type("School\t\t\tmany")
    window.press("ctrl+Return")
    window.expect("Use a whole number, 0 or more")
    assert console.count() == 0

    window.press("ctrl+a")
    window.type("120")
    window.press("ctrl+q")
    window.expect("Save This Report?")
    window.click("Save")
    assert only_record(console)["properties"]["evacuees"] == 120
    assert window.process.wait(PATIENCE) == 0


@pytest.mark.parametrize("shortcut, shape", [("ctrl+2", "LineString"), ("ctrl+4", "Polygon")])
def test_a_shape_is_drawn_reshaped_and_undone(launch, console, shortcut, shape):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press(shortcut)
    window.expect("Click the map to add points")
    left, top, _, _ = window.map_box()
    for x, y in [(100, 100), (300, 100), (300, 300), (500, 500), (100, 400)]:
        window.click_at(left + x, top + y)
    window.press("ctrl+z")
    window.click_at(left + 500, top + 500, button=3)
    window.drag((left + 300, top + 300), (left + 100, top + 300))
    window.press("ctrl+Return")

    geometry = only_record(console)["geometry"]
    corner, east, south, *closing = samples.positions(geometry)
    assert geometry["type"] == shape
    assert closing == ([corner] if shape == "Polygon" else [])
    assert east[0] > corner[0] and east[1] == pytest.approx(corner[1])
    assert south[1] < corner[1] and south[0] == pytest.approx(corner[0])
    window.quit()


def test_a_record_is_picked_on_the_map_edited_deleted_and_restored(launch, console):
    record = console.add(DAMAGE, "--point", "136.9,37.39", "name=Wall", "scale=2")
    window = launch(console.path)
    x, y = window.find_symbol(MAJOR_DAMAGE)
    window.click_at(x, y)
    window.expect("Given as coordinates")

    window.press("ctrl+e")
    window.expect("Damage: Report 2")
    window.type("Fence")
    window.drag((x, y), (x + 100, y))
    window.press("ctrl+Return")
    window.expect("Wall → Fence", "Position changed")
    longitude, latitude = console.records()[record]["geometry"]["coordinates"]
    assert longitude == pytest.approx(136.9 + 100 * 360 / 2 ** 24, abs=5e-5)  # At zoom 16.
    assert latitude == pytest.approx(37.39, abs=5e-5)

    window.click("Delete")
    window.expect("Deleted “Fence”")
    assert console.count() == 0
    window.click("Undo")
    window.expect("Restored")
    assert [v["deleted"] for v in console.json("history", record)] == [False, False, True, False]
    window.quit()


def test_the_window_shows_what_honbuctl_changes_and_overwrites_none_of_it(launch, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    record = console.add(SHELTER, "--point", "136.9,37.39", "name=School", "status=open", "evacuees=1234")
    window.expect("School", "1,234")

    window.click("School")
    window.expect("First report")
    window.press("ctrl+e")
    window.expect("Shelters: Report 2")
    console.run("set", record, "name=Gymnasium", "capacity=300")
    window.type("Town hall")
    window.press("ctrl+Return")
    window.expect("was changed in two places at once", "1 Conflict to Settle")

    window.click("Town hall")
    wait_for(lambda: console.json("conflicts") == [], "the conflict to be settled")
    assert console.properties(record).items() >= {"name": "Town hall", "capacity": 300}.items()
    window.quit()


def test_a_full_disk_keeps_the_form_and_what_was_typed(launch, console):
    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("ctrl+n")
    window.expect("New: Damage")
    window.type("Bridge")
    _, unlimited = resource.prlimit(window.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(window.process.pid, resource.RLIMIT_FSIZE, (4096, unlimited))
    window.press("ctrl+Return")
    window.expect("The disk is full")
    assert console.count() == 0

    resource.prlimit(window.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
    window.press("Escape")
    wait_for(lambda: "Not Saved" not in window.texts(), "the message to close")
    window.click("Save")
    assert only_record(console)["properties"]["name"] == "Bridge"
    window.quit()
