# SPDX-License-Identifier: GPL-3.0-or-later
"""What changed since a time, and the figures of the charts."""

import random

from support import DAMAGE, RESTRICTION, SHELTER
from support.jma import SUZU, WAJIMA, at, river, take_in, warning

NEW_YEAR = 1704034800000  # 2024-01-01T00:00+09:00


def do_at(console, hour, *command):
    """Runs a command that appends one version, and dates that back."""
    result = console.run(*command).stdout.strip()
    console.sql("UPDATE versions SET reported = ? WHERE seq = (SELECT max(seq) FROM versions)",
                NEW_YEAR + hour * 3600000)
    console.run("check", "--reindex")
    return result


def samples(chart, series=0):
    return [(time[11:16], value) for time, value in chart["series"][series]["samples"]]


def charts(workspace, *options):
    return {chart["name"]: chart for chart in workspace.json("charts", *options)}


def test_the_night_for_the_morning_shift(console):
    school = do_at(console, 1, "add", SHELTER, "name=小学校", "status=open")
    bridge = do_at(console, 2, "add", DAMAGE, "name=橋", "scale=3")
    mistake = do_at(console, 3, "add", DAMAGE, "name=誤報")
    do_at(console, 4, "set", school, "evacuees=40")
    do_at(console, 7, "set", school, "evacuees=90")
    do_at(console, 8, "set", bridge, "scale=1")
    do_at(console, 9, "set", bridge, "scale=3")
    do_at(console, 10, "delete", mistake)
    do_at(console, 11, "add", RESTRICTION, "name=国道")
    do_at(console, 13, "delete", do_at(console, 12, "add", DAMAGE, "name=消えた"))

    handover = console.json("changes", at("06:00"))
    assert [(change["title"], change["change"]) for change in handover["changes"]] == [
        ("誤報", "deleted"), ("国道", "new"), ("小学校", "changed")]
    assert "40 → 90" in handover["changes"][2]["detail"]
    assert [(handover[side]["damage"], handover[side]["evacuees"]) for side in ("before", "after")] == [(2, 40), (1, 90)]

    text = console.run("changes", "06:00", "--at", at("08:30"), "--plain").stdout
    assert "People in shelters  40 → 90 (+50)" in text
    assert "1/1 08:00 [Changed] 橋" in text and "誤報" not in text

    found = charts(console)
    assert samples(found["evacuees"])[1:] == [("01:00", None), ("04:00", 40), ("07:00", 90)]
    assert samples(found["damage"])[1:] == [("02:00", 1), ("03:00", 2), ("10:00", 1), ("12:00", 2), ("13:00", 1)]
    assert "closures" not in found
    assert console.training.json("charts") == []


def test_the_charts_agree_with_the_tallies_of_the_drill(console):
    console.run("demo")
    found = charts(console.training)

    for time, _ in random.Random(7).sample(found["damage"]["series"][0]["samples"], 4):
        tally = console.training.json("changes", time, "--at", time)["after"]
        for name, figure in ("evacuees", "evacuees"), ("closures", "closed_roads"), ("damage", "damage"):
            values = [0] + [value for when, value in found[name]["series"][0]["samples"] if when <= time]
            assert values[-1] == tally[figure]


def test_the_handover_tells_of_warnings_area_by_area(console):
    mild, warned, urgent = "レベル２大雨注意報", "レベル３大雨警報", "レベル４大雨危険警報"
    take_in(console, warning("05:00", {WAJIMA: urgent, SUZU: mild}), warning("07:00", {WAJIMA: urgent, SUZU: mild}),
            warning("09:00", {WAJIMA: urgent, SUZU: warned}), warning("11:00", {WAJIMA: "解除", SUZU: "解除"}))

    def told(since, until):
        return [change["detail"] for change in console.json("changes", at(since), "--at", at(until))["changes"]]

    assert told("06:00", "08:00") == []
    assert told("06:00", "10:00") == [f"{mild} → {warned}: 珠洲市"]
    assert told("04:00", "12:00") == [f"Lifted or over\nFor a time, {urgent}: 輪島市\nFor a time, {warned}: 珠洲市"]
    assert f"{urgent} is over: 輪島市" in told("10:00", "12:00")[0]


def test_an_area_counts_once_an_hour_at_its_worst(console):
    take_in(console, warning("09:10", {WAJIMA: "レベル２大雨注意報", SUZU: "レベル２大雨注意報"}),
            warning("10:40", {WAJIMA: "レベル３大雨警報", SUZU: "レベル２大雨注意報"}),
            warning("12:00", {WAJIMA: "解除", SUZU: "解除"}))

    chart = charts(console)["warnings"]
    warned, advised = ({time: count for time, count in samples(chart, index) if count} for index in (0, 1))
    assert warned == {"10:00": 1, "11:00": 1}
    assert advised == {"09:00": 2, "10:00": 1, "11:00": 1}


def test_a_river_and_the_rain_against_their_danger_levels(console):
    take_in(console, river("11:00", 4.8, "12:00", 5.5), river("10:00", 4.1, "11:00", 4.6))
    station = do_at(console, 10, "add", "honbu:Observation", "name=輪島", "rain1h=12")
    do_at(console, 11, "set", station, "rain1h=54.5")

    found = charts(console)
    assert samples(found["river"]) == [("10:00", 4.1), ("11:00", 4.8)]
    assert samples(found["river"], 1) == [("11:00", 4.8), ("12:00", 5.5)]
    assert found["river"]["levels"] == {"Danger": 5.2}
    assert samples(found["rain"]) == [("10:00", 12), ("11:00", 54.5)]
    assert samples(charts(console, "--at", at("10:30"))["river"], 1) == [("10:00", 4.1), ("11:00", 4.6)]
