# SPDX-License-Identifier: GPL-3.0-or-later
"""Alerts from the feed, and the timeline."""

from support import DAMAGE
from support.jma import KOCHI_COAST, NOTO_COAST, SUZU, WAJIMA, hypocentre, intensities, quake, tsunami
from window.desktop import wait_for


def test_from_the_first_alert_to_the_handover(launch, desktop, console, feed):
    feed.publish("eqvol", "wave.xml", "16:12", tsunami("16:12", {KOCHI_COAST: "津波警報", NOTO_COAST: "大津波警報"}))
    feed.publish("eqvol", "quake.xml", "16:16", quake("16:16", hypocentre() + intensities("7", {WAJIMA: "7", SUZU: "6+"})))
    console.add(DAMAGE, "name=Fallen bridge", "--point", "137.1,37.4")
    console.add("honbu:Message", "contents=Send water")
    window = launch(console.path)
    window.expect("Fallen bridge")
    window.press("alt+2")
    window.expect("Send water")

    window.press("alt+4")
    window.expect("not receiving", "No Warnings or Earthquakes")
    window.click("Settings…")
    window.expect("Your area")
    window.type("17204\t \t")
    window.type(feed.url + "\n")

    window.expect("大津波警報 石川県能登  2024/1/1 16:12", "1 More", "nothing new since 2024/1/1 16:16")
    wait_for(lambda: len(desktop.notifications()) == 2, "the notifications")
    window.click("Acknowledge")
    window.expect_gone("1 More")
    wait_for(lambda: desktop.notifications() == ["震度7 石川県能登、輪島市  2024/1/1 16:10"], "one to be withdrawn")

    window.click("Now")
    window.expect("Show everything as it stood at")
    window.type("2024/1/1 16:14\n")
    window.expect("NOT NOW: this is how things stood at 2024/01/01 16:14", "震度7 石川県能登")
    window.expect_gone("架空の沖")
    window.click("On to the Next Change")
    window.expect("stood at 2024/01/01 16:16", "架空の沖")
    window.click("What Changed")
    window.expect("Damage reports  0 → 0", "[New]")
    window.press("alt+2")
    window.expect("No Records Here")
    window.expect_gone("Fallen bridge")
    window.expect_gone("Send water")
    window.click("Play the Past")
    window.expect_gone("stood at 2024/01/01 16:16")

    # An alert is about now.
    window.click("Show")
    window.expect("3 places are listed here but not drawn", "珠洲市")
    window.press("alt+4")
    window.expect("Damage reports  0 → 1 (+1)")
    window.quit()
