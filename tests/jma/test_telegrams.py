# SPDX-License-Identifier: GPL-3.0-or-later
"""Telegrams build records, whatever order they come in."""

import json
import random

import pytest
from PIL import Image

from support.jma import (NOTO_COAST, SUZU, WAJIMA, at, hypocentre, intensities, notice, quake, take_in, telegram,
                         tsunami, warning)

QUAKE = ("--class", "mlit:Earthquake")
STORY = [
    quake("16:11", intensities("6+"), "震度速報"),
    quake("16:13", hypocentre("7.4"), "震源に関する情報"),
    quake("16:16", hypocentre("7.5") + intensities("7", {WAJIMA: "7", SUZU: None})),
    quake("18:00", hypocentre("7.6", "+3729.7+13716.2-16000/", 'type="震源位置（度分）"'), "顕著な地震の震源要素更新のお知らせ"),
    quake("18:30", hypocentre("7.5") + intensities("7", {WAJIMA: "7", SUZU: "6+"})),
]


def only(workspace, *filters):
    (feature,) = workspace.features(*filters)
    return feature


def facts(workspace, *filters):
    feature = only(workspace, *QUAKE, *filters)
    return [feature["properties"].get(name) for name in ("rank", "scale", "depth")], feature["geometry"]


def readings(workspace, record_id, *options):
    return {reading["name"]: reading for reading in workspace.json("jma", "show", record_id, *options)["readings"]}


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (4, 3, 2, 1, 0), (2, 4, 0, 3, 1)])
def test_the_present_and_the_past_do_not_depend_on_the_order(console, order):
    for index in order:
        take_in(console, STORY[index])

    figures, geometry = facts(console)
    assert figures == ["7", 7.6, 16]
    assert geometry["coordinates"] == pytest.approx([137 + 16.2 / 60, 37 + 29.7 / 60])
    assert facts(console, "--at", at("16:12")) == (["6+", None, None], None)
    assert facts(console, "--at", at("16:14"))[0] == ["6+", 7.4, 10]
    assert console.count(*QUAKE, "--at", at("16:10")) == 0


def test_a_repeat_changes_nothing_and_an_import_can_be_undone(console):
    take_in(console, *STORY[:2])
    assert take_in(console, *STORY[2:])["updated"] == 1
    console.run("import", "--undo")
    assert facts(console)[0] == ["6+", 7.4, 10]

    version = only(console, *QUAKE)["properties"]["version"]
    assert take_in(console, STORY[1])["unchanged"] == 1
    assert only(console, *QUAKE)["properties"]["version"] == version


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (1, 0, 2)])
def test_telegrams_that_share_an_id_are_one_tsunami(console, order):
    story = [tsunami("16:12", {NOTO_COAST: "津波警報"}, "2"), tsunami("16:22", {NOTO_COAST: "大津波警報"}, "1 2"),
             tsunami("20:30", {NOTO_COAST: "警報解除"}, "1")]
    for index in order:
        take_in(console, story[index])

    waves = [only(console, "--at", at(clock)) for clock in ("16:15", "17:00", "21:00")]
    assert [wave["properties"]["level"] for wave in waves] == ["tsunamiWarning", "tsunamiMajor", "lifted"]
    assert len({wave["id"] for wave in waves}) == 1
    assert console.json("jma", "alerts") == []

    if order[-1] == 1:
        console.run("import", "--undo")
        assert sorted(wave["properties"]["level"] for wave in console.features()) == ["lifted", "tsunamiWarning"]


def test_words_for_a_magnitude_are_kept_and_expiry_is_no_issue(console):
    vast = hypocentre("NaN").replace('type="Mj"', 'description="Ｍ８を超える巨大地震"')
    take_in(console, quake("16:13", vast), tsunami("16:14", {NOTO_COAST: "津波予報"}).replace("</Body>", vast + "</Body>"))

    earthquake = only(console, *QUAKE)["properties"]
    assert (earthquake["name"], earthquake.get("scale")) == ("架空の沖 Ｍ８を超える巨大地震", None)
    assert "気象庁 震源・震度に関する情報" in earthquake.values()
    wave = only(console, "--class", "honbu:Tsunami")
    assert wave["properties"]["level"] == "lifted"
    assert wave["properties"]["issued"] == console.json("jma", "show", wave["id"])["issued"] == at("16:14")


def test_unknown_stays_unknown_and_a_place_with_no_shape_is_listed(console):
    take_in(console, quake("16:16", hypocentre("NaN", "+37.5+137.2/") + intensities("4", {WAJIMA: "4", SUZU: None})))

    assert facts(console)[0] == ["4", None, None]
    suzu = readings(console, only(console, *QUAKE)["id"])["珠洲市"]
    assert (suzu["level"], suzu["placed"]) == ("unreported", False)
    assert "未入電" in suzu["what"]


def test_the_tokyo_datum_is_shifted(console):
    take_in(console, quake("16:13", hypocentre(coordinate="+35.0+135.0-0/", attributes='datum="日本測地系"')))

    # By the usual approximation, which is good to some metres.
    assert facts(console)[1]["coordinates"] == pytest.approx([134.99722, 35.00322], abs=1e-4)


def test_a_correction_replaces_and_a_cancellation_withdraws(console):
    first = quake("16:16", hypocentre() + intensities("7", {WAJIMA: "7", SUZU: "5+"}))
    take_in(console, quake("16:16", hypocentre() + intensities("6-", {WAJIMA: "6-"}), info="訂正"), first)
    record = only(console, *QUAKE)
    assert record["properties"]["rank"] == "6-"
    assert list(readings(console, record["id"])) == ["石川県能登", "輪島市"]

    take_in(console, quake("16:30", "<Text>取り消します。</Text>", info="取消"))
    assert console.count(*QUAKE) == 0
    assert console.count(*QUAKE, "--at", at("16:20")) == 1


@pytest.mark.parametrize("status", ["訓練", "試験"])
def test_drills_and_tests_are_drill_records(console, status):
    take_in(console, tsunami("16:12", {NOTO_COAST: "大津波警報"}, status=status))

    assert console.count() == 0
    assert console.json("jma", "alerts") == []
    assert console.training.names() == ["大津波警報"]


def test_an_unknown_kind_is_shown_by_its_headline(console):
    take_in(console, telegram("隕石情報", "09:00", "<Odd><Text>落下に注意</Text></Odd>", headline="&lt;b&gt;隕石が接近"))

    (notice,) = console.json("jma", "list")
    assert notice["title"] == "隕石情報：<b>隕石が接近"
    assert console.json("jma", "show", notice["id"])["text"] == "落下に注意"


@pytest.mark.parametrize("spoil, cause", [
    (lambda text: text[:-40], "XML"),
    (lambda text: text.replace("通常", ""), "Status"),
    (lambda text: text.replace("ReportDateTime", "Other"), "ReportDateTime"),
])
def test_a_spoilt_telegram_is_refused_by_its_cause(site, console, spoil, cause):
    assert cause in console.refuses("import", site.write("bad.xml", spoil(STORY[2])))


def test_a_warning_is_an_area_in_its_colour_until_it_is_lifted(site, console):
    square = {"type": "Polygon", "coordinates": [[[136, 37], [137, 37], [137, 38], [136, 38], [136, 37]]]}
    areas = {"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"regioncode": WAJIMA[1], "regionname": "石川県輪島市", "name": WAJIMA[0]},
         "geometry": square}]}

    def colour(*options):
        console.run("render", "map.png", "--bbox", "135,36,138,39", "--size", "120x120", *options)
        return Image.open(site.folder / "map.png").convert("RGB").getpixel((50, 50))

    take_in(console, warning("09:00", {WAJIMA: "レベル３大雨警報"}))
    assert only(console)["geometry"] is None
    console.run("pack", "add", site.write("AreaInformationCity_weather_GIS.geojson", json.dumps(areas)))
    assert only(console)["geometry"]["type"] == "Polygon"
    red, green, blue = colour()
    assert red > 220 and green < 100 and blue < 80

    take_in(console, warning("10:00", {WAJIMA: "レベル４大雨危険警報"}), warning("12:00", {WAJIMA: "解除"}))
    red, green, blue = colour("--at", at("11:00"))
    assert min(red, blue) > 150 and green < 80
    assert min(colour()) > 150
    assert console.json("jma", "list") == []


def test_figures_and_notices_leave_the_intensity_readable(site, console):
    square = {"type": "Polygon", "coordinates": [[[136, 37], [137, 37], [137, 38], [136, 38], [136, 37]]]}

    def pack(file, **properties):
        return site.write(file, json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": properties, "geometry": square}]}))

    def colours(clock):
        console.run("render", "map.png", "--bbox", "135,36,138,39", "--size", "240x240", "--at", at(clock))
        inside = Image.open(site.folder / "map.png").convert("RGB").crop((92, 90, 116, 114))
        return [colour for _, colour in sorted(inside.getcolors(), reverse=True)]

    console.run("pack", "add", pack("AreaForecastLocalE_GIS.geojson", code="390", name="石川県能登"),
                pack("AreaForecastLocalM_1saibun_GIS.geojson", code="170020", name="能登"),
                pack("N03.geojson", N03_001="石川県", N03_004="輪島市", N03_007="17204"))
    take_in(console, notice("石川県気象防災速報（線状降水帯発生）", "09:00", "線状降水帯発生", ("能登", "170020")),
            quake("16:11", intensities("7"), "震度速報"))
    console.run("import", site.write("停電_202401011800.csv", "市町村コード,停電戸数\n17204,20000\n"))

    assert colours("10:00")[0] != colours("08:00")[0] == colours("13:00")[0]
    with_outage = colours("19:00")
    assert with_outage[0] == colours("17:00")[0] and (0xD9, 0x73, 0x0D) in with_outage


def test_consoles_that_took_in_different_telegrams_agree(site, hub):
    first, second = site.workspace("first"), site.workspace("second")
    take_in(first, STORY[0], STORY[3])
    take_in(second, STORY[0], STORY[2])

    assert [workspace.sync(hub)["conflicts"] for workspace in (first, second, first)] == [0, 0, 0]
    assert facts(first) == facts(second)
    assert facts(first)[0] == ["7", 7.6, 16]
    assert readings(first, only(first, *QUAKE)["id"])["輪島市"]["level"] == "intensity7"


def test_sync_tells_the_whole_story_where_each_console_had_a_part(site, hub):
    first, second, third = (site.workspace(name) for name in ("first", "second", "third"))
    take_in(first, STORY[0], STORY[3], tsunami("16:30", {NOTO_COAST: "津波注意報"}),
            quake("17:00", hypocentre(), event="2"))
    take_in(second, STORY[1], STORY[4], tsunami("16:12", {NOTO_COAST: "大津波警報"}),
            quake("17:05", "", event="2", info="取消"))
    for workspace in (first, second, first, second):
        workspace.sync(hub)
    assert third.sync(hub)["pushed"] == 0

    for workspace in (first, second, third):
        figures, geometry = facts(workspace)
        assert figures == ["7", 7.6, 16]
        assert geometry["coordinates"] == pytest.approx([137.27, 37.495])
    for workspace in (first, second):
        assert facts(workspace, "--at", at("16:14"))[0] == ["6+", 7.4, 10]
        assert only(workspace, "--class", "honbu:Tsunami", "--at", at("16:14"))["properties"]["title"] == "大津波警報"
    assert first.sync(hub) == {"pushed": 0, "pulled": 0, "conflicts": 0, "pending": 0}


def test_the_noto_earthquake(console, shared_data):
    files = sorted((shared_data / "jma/noto2024").glob("*.xml"))
    random.Random(1).shuffle(files)
    console.run("import", *files)

    (main,) = [f for f in console.features(*QUAKE) if f["properties"].get("scale") == 7.6]
    assert (main["properties"]["rank"], main["properties"]["center"]) == ("7", "石川県能登地方")
    assert main["geometry"]["coordinates"] == pytest.approx([137.27, 37.495])
    assert readings(console, main["id"])["志賀町"]["level"] == "intensity7"

    wave = only(console, "--class", "honbu:Tsunami", "--at", at("16:25"))
    assert readings(console, wave["id"], "--at", at("16:25"))["石川県能登"]["level"] == "tsunamiMajor"
    assert "輪島港（最大波 １．２ｍ" in console.run("changes", at("16:25"), "--at", at("16:30"), "--plain").stdout
    assert "Depth: Very shallow → 16 km" in console.run("changes", at("16:30"), "--plain").stdout
    assert [item for item in console.json("jma", "list") if item["class"] == "honbu:Tsunami"] == []


def test_every_sample_of_the_jma_is_taken_in(console, shared_data):
    files = sorted((shared_data / "jma/samples").rglob("*.xml"))

    assert console.json("import", *files)["rejected"] == 0
    kept = [part.count("--class", "honbu:Telegram") for part in (console, console.training)]
    assert sum(kept) == len({path.read_bytes() for path in files})
    assert {"mlit:Earthquake", "honbu:WeatherWarning", "honbu:RiverWarning", "honbu:Volcano", "honbu:Tsunami",
            "honbu:WeatherNotice"} <= {feature["properties"]["class"] for feature in console.features()}
