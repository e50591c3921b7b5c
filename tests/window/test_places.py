# SPDX-License-Identifier: GPL-3.0-or-later
"""The search box, and the place fields of a form."""

import json

import pytest

from support import DAMAGE, SHELTER, region
from support.proxy import Proxy
from support.region import KAWAI, ROUND_THE_BEND, TSUKADA
from window.desktop import wait_for

PIN = (0x91, 0x41, 0xAC)


def save(window, workspace):
    """Returns the new record."""
    before = workspace.records()
    window.press("ctrl+Return")
    [feature] = wait_for(lambda: [feature for feature in workspace.features() if feature["id"] not in before])
    window.expect_gone("New: ")
    return feature["geometry"]["coordinates"], feature["properties"]


def assert_follows_the_road(line):
    assert line == [pytest.approx(position, abs=1e-5) for position in ROUND_THE_BEND]


def test_reports_are_placed_by_their_words_and_worded_by_their_place(launch, console):
    window = launch(region.load(console).path)
    window.expect("Find a Place")

    # A closure as it is phoned in. The map goes to its start, and it is saved from its last field.
    window.press("ctrl+2")
    window.expect("New: Road")
    window.type("R249\t\t10.5\t")
    window.expect("国道249号 10.5kp")
    window.type("12.5")
    line, closure = save(window, console)
    assert_follows_the_road(line)
    assert closure["honbu:placement"] == "post"

    # Of two towns with one name, the nearer is offered first.
    window.press("ctrl+n")
    window.expect("New: Damage")
    window.type("Slide\t\t")
    window.paste("本町")
    window.expect("石川県輪島市本町", "石川県七尾市本町")
    window.press("Down", "Down", "Tab")
    window.expect("Placed by its address")
    point, slide = save(window, console)
    assert (point, slide["site"]) == ([136.96, 37.04], "石川県七尾市本町")

    # The search box takes the map there, and a report from there has its fields filled in.
    window.press("ctrl+l")
    window.type("37 23 56.4N 136 55 58.8E\n")
    window.expect(f"Near {TSUKADA}", "Near 国道249号 14.0kp", "MGRS 53S PB")
    window.find_colour(PIN)
    window.press("ctrl+n")
    window.expect("New: Damage", "Given as coordinates")
    point, crack = save(window, console)
    assert point == pytest.approx([136.933, 37.399])
    assert (crack["site"], crack["segment.start"]) == (TSUKADA, "国道249号 14.0kp")

    window.press("ctrl+l")
    window.type("928-0001")
    window.expect("Postcode", "河井町")
    window.press("ctrl+a")
    window.type("nowhere")
    window.expect("Nothing fits")
    window.quit()


def test_a_console_with_no_packs_asks_its_hub(launch, console, hub):
    region.load(hub.workspace)
    hub.workspace.add(SHELTER, "--point", "136.9,37.3901", "name=Kawai School")
    window = launch(console.path)
    window.expect("Find a Place")
    window.press("ctrl+l")
    window.type("R249 10kp")
    window.expect("No addresses are loaded")
    window.press("Escape")
    window.connect(hub)
    window.expect("Online", "Kawai School")

    window.press("ctrl+l")
    window.type("R249 10.5kp-12.5kp\n")
    window.expect("Report Here: Road")
    window.press("Return")
    window.expect("Placed by kilometre post")
    line, closure = save(window, console)
    assert_follows_the_road(line)
    assert (closure["name"], closure["segment.end"]) == ("国道249号", "国道249号 12.5kp")

    window.press("ctrl+l")
    window.type("Kawai School\n")
    window.expect("Report Here: Damage")
    window.press("Return")
    window.expect("Placed by a place’s name")
    _, damage = save(window, console)
    assert (damage["site"], damage["segment.start"]) == (KAWAI, "国道249号 10.0kp")
    window.quit()


def test_a_personal_address_is_never_sent_to_be_looked_up(launch, site, console, hub):
    region.load(hub.workspace)
    visit = {"name": "Visit", "parent": DAMAGE, "personal": True, "label": {"ja": "訪問", "en": "Home visit"}}
    console.run("import", site.write("wajima.json", json.dumps({"prefix": "wajima", "classes": [visit]})))

    with Proxy(hub) as proxy:
        def was_asked(words):
            return any(words.encode() in body and b"Resident" not in body for _, body in proxy.requests)

        window = launch(console.path)
        window.connect(proxy)
        window.expect("Online")

        window.press("ctrl+shift+n")
        window.expect("Home visit")
        window.type("wajima:Visit\n")
        window.expect("New: Home visit")
        window.type("Resident 1\t\tPrivate Lane")
        window.desktop.xdotool("sleep", 1)  # the pause after which other forms ask the hub
        window.press("Tab", "ctrl+Return")
        [saved] = wait_for(console.features)
        assert saved["properties"]["site"] == "Private Lane"
        window.expect_gone("New: ")

        window.press("ctrl+n")
        window.expect("New: Damage")
        window.type("Slide\t\tPublic Road")
        wait_for(lambda: was_asked("Public Road"), "the hub to be asked about a damage report")
        assert not was_asked("Private")
        window.press("ctrl+Return")
        window.expect_gone("New: ")
        window.quit()
