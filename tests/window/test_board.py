# SPDX-License-Identifier: GPL-3.0-or-later
"""The board, and disasters."""

from support import DAMAGE, SHELTER
from window.desktop import wait_for

MAJOR_DAMAGE = (0xE0, 0x1B, 0x24)
MESSAGE = "honbu:Message"


def open_board(launch, console, section=None):
    window = launch(console.path)
    window.expect("Natural Earth")
    window.press("alt+2")
    if section:
        window.click("Messages")
        window.choose(section)
    return window


def order_of(window, *titles):
    return sorted(titles, key=lambda title: window.locate(title, 0)[1])


def test_a_table_sorts_searches_and_finds_what_is_unplaced(launch, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "name=河井町の橋", "scale=2", "date=2024-01-01T16:10")
    console.add(DAMAGE, "--point", "137.2,37.4", "name=Wall", "scale=4", "date=2024-01-03T09:00",
                "registant.org=Suzu")
    console.add(DAMAGE, "name=Roof", "scale=1", "date=2024-01-02T09:00")
    window = open_board(launch, console, "Damage")
    window.expect("3 records — ", "2024/1/3 09:00")
    assert order_of(window, "Roof", "Wall", "河井町の橋") == ["Wall", "Roof", "河井町の橋"]
    last_column, board = window.locate("Not entered"), window.locate("HonbuBoardTable")
    assert last_column[0] + last_column[2] <= board[0] + board[2]

    window.click("State")
    wait_for(lambda: order_of(window, "Roof", "Wall", "河井町の橋") == ["Wall", "河井町の橋", "Roof"])

    window.press("ctrl+f")
    window.paste("橋")
    window.expect("1 record — Major 1")
    window.press("ctrl+a", "BackSpace")
    window.type("\t\t\t\t\t2024/1/2")
    window.expect("2 records — Minor 1 · Critical 1")

    window.click("Any organisation")
    window.choose("Suzu")
    window.expect("1 record — Minor 1")
    window.click("Suzu", 0)
    window.choose("Any organisation")
    window.click("Everywhere")
    window.choose("No position")
    window.expect("1 record — Critical 1")
    window.quit()


def test_board_and_map_select_together(launch, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "name=Bridge", "contents=Pier cracked", "scale=2")
    window = open_board(launch, console)
    window.expect("0 records")
    window.click_at(*window.find_symbol(MAJOR_DAMAGE))
    window.expect("Pier cracked", "1 record — Major 1")

    console.add(DAMAGE, "--point", "137.3,37.5", "name=Far wall", "scale=4")
    window.click("Far wall", 0)
    window.expect("Damage · Minor")
    assert window.find_colour((0xF5, 0xC2, 0x11))
    window.quit()


def test_a_message_is_read_confirmed_and_answered(launch, site, hub, console):
    request = hub.workspace.add(MESSAGE, "contents=Send generators", "sender.org=Suzu")
    hub.workspace.add("mlit:RequestResource", "name=Generator", "quantity=4", f"message={request}")
    console.sync(hub)
    window = open_board(launch, console)
    window.expect("Send generators", "↳ Generator", "Unread")

    window.click("Send generators")
    window.expect("Generator × 4")
    window.expect_gone("Unread")
    window.click("Not known")
    window.choose("2  Confirmed")
    window.expect("2 records — Confirmed 1")

    window.click("Reply or Add a Linked Report")
    window.choose("Reply")
    window.expect("New: Message")
    window.type("On their way")
    window.press("ctrl+Return")
    window.expect("↳ On their way")
    assert console.features("--text", "their way")[0]["properties"].items() >= {
        "parent": request, "addressee.org": "Suzu"}.items()
    window.quit()


def test_a_head_count_and_a_check_in_need_no_form(launch, console):
    school = console.add(SHELTER, "name=School", "status=open", "evacuees=50", "capacity=200")
    person = console.add("honbu:Evacuee", "name=Resident 1", f"shelter={school}")
    window = open_board(launch, console, "Shelters")
    window.expect("25%")
    window.click("School", 0)
    window.click("Evacuees")
    window.press("ctrl+a")
    window.type("190\n")
    window.expect("95%", "50 → 190")

    # Neither news of the record nor leaving without Enter loses what was typed.
    window.press("ctrl+a")
    window.type("12")
    console.run("set", school, "capacity=240")
    window.expect("200 → 240")
    window.type("0\t")
    window.expect("190 → 120")
    window.press("shift+Tab")
    window.type("many")
    window.press("Escape")
    window.expect("Evacuees of “School” was not saved")
    window.click("School", 0)
    window.click("Evacuees")
    window.press("ctrl+a")
    window.type("60")
    # The press saves the count, and the click must survive the news of that.
    left, top, width, height = window.locate("Resident 1")
    window.desktop.xdotool("mousemove", left + width // 2, top + height // 2, "mousedown", 1)
    window.expect("120 → 60")
    window.desktop.xdotool("mouseup", 1)

    window.click("Not known")
    window.choose("1  Checked in")
    window.expect("1 record — Checked in 1")
    assert console.properties(person)["checkedIn"]
    window.quit()


def test_a_disaster_is_created_switched_and_closed(launch, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "--disaster", "Quake", "name=Old wall")
    console.add(SHELTER, "--point", "136.91,37.39", "name=School")
    window = launch(console.path)
    window.expect("Old wall", "School")

    window.click("All disasters")
    window.choose("New Disaster…")
    window.expect("New reports will belong to it")
    window.type("Rain\n")
    window.expect("Rain", "School")
    window.expect_gone("Old wall")

    window.press("ctrl+n")
    window.expect("New: Damage")
    window.type("Flooded road")
    window.press("ctrl+Return")
    window.expect("Saved “Flooded road”")
    assert console.names("--disaster", "Rain") == ["Flooded road", "School"]
    assert console.names("--disaster", "Quake") == ["Old wall", "School"]

    window.click("Rain", 0)
    window.choose("Close This Disaster")
    window.expect("Rain (closed)")
    window.quit()
