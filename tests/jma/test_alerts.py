# SPDX-License-Identifier: GPL-3.0-or-later
"""What is serious in the user's own area stays an alert until it is acknowledged."""

import pytest

from support.jma import (KANAZAWA, KOCHI_COAST, NOTO_COAST, SUZU, WAJIMA, ago, hypocentre, intensities, named, notice,
                         quake, take_in, telegram, tsunami, volcano, warning)

ADVISORY, WARNING, DANGER = "レベル２大雨注意報", "レベル３大雨警報", "レベル４大雨危険警報"


def alerts(workspace, verb="alerts"):
    return [alert["text"] for alert in workspace.json("jma", verb)]


@pytest.mark.parametrize("area, expected", [
    ("17204", ["震度6強 石川県能登", "津波警報 石川県能登"]),
    ("石川県", ["震度6強 石川県能登、珠洲市", "津波警報 石川県能登", f"{WARNING} 金沢市"]),
    ("高知県", ["津波注意報 高知県"]),
    ("長野県", []),
    ("all", ["震度6強 石川県能登、珠洲市", "津波警報 石川県能登", f"{WARNING} 金沢市"]),
])
def test_only_the_own_area_alerts(console, area, expected):
    console.run("jma", "area", area)
    take_in(console, warning("15:00", {WAJIMA: ADVISORY, KANAZAWA: WARNING}),
            tsunami("16:12", {NOTO_COAST: "津波警報", KOCHI_COAST: "津波注意報"}),
            quake("16:16", hypocentre() + intensities("6+", {WAJIMA: "4", SUZU: "6+"})))

    assert sorted(alerts(console)) == sorted(expected)


def test_it_comes_back_only_if_raised_spread_or_issued_again(console):
    take_in(console, warning("09:00", {WAJIMA: WARNING}))
    assert alerts(console, "acknowledge") == [f"{WARNING} 輪島市"]

    take_in(console, warning("10:00", {WAJIMA: WARNING, SUZU: ADVISORY}))
    assert alerts(console) == []
    take_in(console, warning("11:00", {WAJIMA: WARNING, SUZU: WARNING}))
    assert alerts(console, "acknowledge") == [f"{WARNING} 珠洲市"]
    take_in(console, warning("12:00", {WAJIMA: DANGER, SUZU: WARNING}))
    assert alerts(console, "acknowledge") == [f"{DANGER} 輪島市"]
    take_in(console, warning("14:00", {WAJIMA: WARNING, SUZU: WARNING}))
    assert alerts(console) == []

    # News that Suzu's was lifted in between comes late.
    take_in(console, warning("13:00", {WAJIMA: WARNING, SUZU: "解除"}))
    assert alerts(console) == [f"{WARNING} 珠洲市"]


def test_the_details_of_an_acknowledged_earthquake_are_no_news_unless_worse(console):
    take_in(console, quake("16:11", intensities("6-"), "震度速報"))
    assert alerts(console, "acknowledge") == ["震度6弱 石川県能登"]
    take_in(console, quake("16:16", hypocentre() + intensities("6-", {WAJIMA: "6-"})))
    assert alerts(console) == []
    take_in(console, quake("16:24", hypocentre() + intensities("7", {WAJIMA: "7"})))
    assert alerts(console) == ["震度7 石川県能登、輪島市"]


def test_a_silent_station_alerts_though_the_rest_are_mild(console):
    console.run("jma", "area", "172057")
    take_in(console, quake("16:16", hypocentre() + intensities("4", {WAJIMA: "4", SUZU: None})))

    assert alerts(console) == ["震度5弱以上未入電 珠洲市"]


def test_a_ward_stands_for_its_city(console):
    take_in(console, warning("09:00", {("横浜市", "1410000"): WARNING, ("川崎市", "1413000"): WARNING}))
    console.run("jma", "area", "14133")

    assert alerts(console) == [f"{WARNING} 川崎市"]


def test_a_municipality_that_no_pack_knows_stands_for_its_prefecture(console):
    assert console.run("jma", "area", "石川県輪島市、富山").stdout.split() == ["石川県", "富山県"]
    assert "輪島市" in console.refuses("jma", "area", "輪島市")


def test_an_early_warning_alerts_until_the_shaking_is_measured(console):
    console.run("jma", "area", "石川県")
    regions = "".join(
        f"<Pref>{named(prefecture)}<Area>{named(region)}<Category><Kind><Name>緊急地震速報（警報）</Name></Kind></Category></Area></Pref>"
        for prefecture, region in [(("石川", "9170"), ("石川県能登", "390")), (("富山", "9160"), ("富山県西部", "381"))])
    take_in(console, quake("16:10", f"{hypocentre()}<Intensity><Forecast>{regions}</Forecast></Intensity>", "緊急地震速報（警報）"))
    assert alerts(console, "acknowledge") == ["緊急地震速報（警報） 石川県能登"]
    take_in(console, quake("16:12", intensities("5-"), "震度速報"))
    assert alerts(console) == ["震度5弱 石川県能登"]


def test_an_eruption_is_not_hidden_by_the_older_warning(console):
    take_in(console, volcano("噴火警報・予報", ago(300), "レベル３（入山規制）"))
    assert alerts(console, "acknowledge") == ["浅間山 レベル３（入山規制）"]
    take_in(console, volcano("噴火速報", ago(9), "噴火", event="1_306"))
    assert [item["headline"] for item in console.json("jma", "list")] == ["噴火"]

    plume = '<VolcanoObservation><ColorPlume><eb:PlumeHeightAboveCrater description="火口上3000m"/></ColorPlume></VolcanoObservation>'
    take_in(console, volcano("噴火に関する火山観測報", ago(5), "噴火多発", plume, event="2_306"))
    (alert,) = console.json("jma", "alerts")
    shown = console.json("jma", "show", alert["id"])
    assert (alert["text"], shown["headline"]) == ("浅間山 噴火", "噴火多発")
    assert shown["readings"][-1]["detail"] == "有色噴煙 火口上3000m"


def test_a_notice_alerts_only_where_and_while_it_applies(console):
    def nankai(clock, word):
        return telegram("南海トラフ地震臨時情報", clock, title=f"南海トラフ地震臨時情報（{word}）", event=clock, headline="本文")

    take_in(console, nankai("09:00", "調査中"), nankai("11:00", "調査終了"),
            notice("記録的短時間大雨情報", "10:00", "記録的短時間大雨", ("石狩地方", "016010")),
            notice("千葉県気象防災速報（線状降水帯発生）", "10:00", "線状降水帯発生", ("南部", "120030")),
            telegram("府県気象情報", "10:00", title="顕著な大雪に関する石川県気象情報"))
    for area, expected in {"01202 沖縄県": [], "01100": ["記録的短時間大雨 北海道石狩地方"],
                           "千葉県 17204": ["線状降水帯発生 千葉県南部", "顕著な大雪に関する石川県気象情報"]}.items():
        console.run("jma", "area", area)
        assert sorted(alerts(console)) == expected
