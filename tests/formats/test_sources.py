# SPDX-License-Identifier: GPL-3.0-or-later
"""AMeDAS, the catchment index, figures by municipality, the Cabinet Office's GML and snowploughs."""

from datetime import datetime, timedelta, timezone

import openpyxl
import pytest
from PIL import Image

from support import island, sources


def counts(console, *paths):
    result = console.json("import", *paths)
    return tuple(result[name] for name in ("added", "updated", "unchanged", "unplaced", "rejected"))


def values(console, *names, at=None, klass=None):
    features = console.features(*(("--at", at) if at else ()), *(("--class", klass) if klass else ()))
    return sorted((tuple(feature["properties"].get(name) for name in names) for feature in features), key=str)


def extent(feature):
    def flatten(part):
        return [part] if not isinstance(part[0], list) else [point for inner in part for point in flatten(inner)]

    lons, lats = zip(*flatten(feature["geometry"]["coordinates"]))
    return pytest.approx((min(lons), min(lats), max(lons), max(lats)), abs=1e-6)


def test_amedas_in_any_order_with_corrections_and_undo(site, console):
    def rain(*clocks):
        return [values(console, "rain1h", "snowDepth", at=f"2024-01-24T{clock}") for clock in clocks]

    assert counts(console, site.write("c.bin", sources.amedas("09:20", 3))) == (1, 0, 0, 0, 0)
    both = site.write("ab.bin", b"\1\r\r\nISYA41 RJTD 240000\r\r\n" + sources.amedas("09:10", 90, quality=2)
                      + sources.amedas("09:00", 1.5, snow=42))
    assert counts(console, both) == (0, 1, 0, 0, 0)
    assert rain("08:59", "09:05", "09:15", "09:25") == [[], [(1.5, 42)], [(None, 42)], [(3, 42)]]
    assert values(console, "name", "temperature", "rain10m", "state") == [("56999", -1.5, 0.5, "snow")]
    assert counts(console, both, site.folder / "c.bin") == (0, 0, 1, 0, 0)

    console.run("import", "--undo")
    assert rain("09:05", "09:25") == [[], [(3, None)]]

    console.run("import", site.write("fix.bin", sources.amedas("09:20", 2.5, update=1)), site.folder / "c.bin")
    console.run("pack", "add", site.write("amedastable.json", '{"56999": {"lat": [37, 39], "lon": [136, 4.5], "kjName": "西浦"}}'))
    assert values(console, "name", "rain1h") == [("西浦", 2.5)]

    def has_rain_dot(clock):
        console.run("render", "map.png", "--bbox", "136,37.6,136.2,37.7", "--size", "99x99",
                    "--at", f"2024-01-24T{clock}")
        return (0xA0, 0xD2, 0xFF) in Image.open(site.folder / "map.png").convert("RGB").getdata()

    assert has_rain_dot("12:00") and not has_rain_dot("12:30")


def test_real_amedas_reports(console, shared_data):
    """The figures are those that ecCodes reads, given the widths of the JMA's local elements."""
    files = sorted(shared_data.glob("bufr/*.bin"), reverse=True)
    assert counts(console, *files) == (1295, 0, 0, 0, 0)
    stations = {f["properties"]["station"]: f for f in console.features("--at", "2021-09-18T20:00")}
    wajima = stations["56052"]
    assert wajima["geometry"]["coordinates"] == [136.89528, 37.39139]
    assert [wajima["properties"][name] for name in ("rain24h", "temperature", "pressure")] == [25, 23.1, 1011.4]
    assert sum(f["properties"]["rain1h"] is not None for f in stations.values()) == 1292


def test_bufr_that_cannot_be_read(site, console):
    whole = sources.amedas("09:00", 1)
    time = sources.to_utc("09:00")
    for content, cause in [(whole + whole[:-9], "cut short"),
                           (sources.bufr("012001", [[(12, 2800)]], time), "only the JMA’s AMeDAS"),
                           (sources.bufr("001201 025219 013250", [[(24, 0)]], time), "0 13 250"),
                           (sources.bufr("001201 025219", [[(13, 0), (40, 0)]], time), "damaged")]:
        assert cause in console.run("import", site.write("report.bin", content), status=1).stderr
    assert console.dump() is None


def test_a_square_has_the_highest_index_of_its_rivers_and_files(site, console):
    analysis = site.write("anal.bin", sources.catchment("09:00", {
        84000001: {("56363000", 0): 4.5, ("56363005", 0): 2}, 84000002: {("56363014", 0): 12.3}}))
    forecast = site.write("fh.bin", sources.catchment("09:00", {84000001: {("56363000", 30): 21, ("56363000", 60): 17}}))
    assert counts(console, forecast) == (1, 0, 0, 0, 0)
    assert counts(console, analysis) == (1, 1, 0, 0, 0)
    assert counts(console, forecast, analysis) == (0, 0, 2, 0, 0)
    assert values(console, "index", "river", "forecast", "forecastFor", "highest") == [
        (12.3, "84000002", 21, "2024-01-24T09:30:00+09:00", 21), (2, "84000001", None, None, 2)]
    [square] = console.features("--bbox", "136.001,37.585,136.002,37.586")
    assert extent(square) == (136, 37.55, 136.0625, 37.6)


def test_outages_keep_their_times_and_get_their_outlines_when_a_pack_comes(site, console):
    noon = site.write("b.csv", sources.outages("12時00分", "約1.2万戸", "0[0]").encode("cp932"))
    assert counts(console, noon) == (2, 0, 0, 2, 0)
    assert counts(console, site.write("a.csv", sources.outages("06時00分", '"１,５００"', "確認中"))) == (0, 2, 0, 2, 0)
    console.run("pack", "add", island.write_boundaries(site.folder / "N03.geojson"))

    fields = "municipality", "households", "status", "honbu:disaster"
    assert values(console, *fields) == [("東浦町", 0, "restored", "沖島地震"), ("西浦市", 12000, "out", "沖島地震")]
    assert values(console, *fields[:3], at="2024-01-02T07:00") == [("東浦町", None, "unknown"), ("西浦市", 1500, "out")]
    assert extent(console.features("--text", "西浦", "--at", "2024-01-02T07:00")[0]) == (136, 37.6, 136.1, 37.7)
    assert counts(console, noon) == (0, 0, 2, 0, 0)

    console.run("import", "--undo")
    assert console.count("--at", "2024-01-02T07:00") == 0
    assert counts(console, site.write("停電_202401021800.csv", "市町村コード,停電戸数\n179019,300\n")) == (0, 1, 0, 0, 0)
    assert values(console, "households", at="2024-01-02T18:00") == [(0,), (300,)]


def test_thousands_in_words_and_in_units(site, console):
    amounts = {"約2万1800戸": 21800, "約5千戸": 5000, "1万2千": 12000, "千5百": 1500, "2千万": 20000000, "1千2千": None}
    rows = "".join(f"石川県,第{index}市,{text}\n" for index, text in enumerate(amounts))
    console.run("import", site.write("a.csv", "都道府県,市町村,停電戸数\n" + rows),
                site.write("b.csv", "都道府県,市町村,停電戸数（千戸）\n石川県,第6市,1.5\n石川県,第7市,2万\n"),
                site.write("c.csv", "単位：万戸\n都道府県,市町村,断水戸数\n石川県,第8市,0.3\n"))
    assert [count for _, count in values(console, "municipality", "households")] == [*amounts.values(), 1500, 20000, 3000]


def test_new_figures_leave_a_clerks_note_alone(site, console):
    console.run("import", site.write("a.csv", sources.outages("06時00分", 1500, 0)))
    [west] = console.records("--text", "西浦")
    console.run("set", west, "outlook=明日復旧")
    assert counts(console, site.write("b.csv", sources.outages("12時00分", 900, 0)))[:3] == (0, 2, 0)
    assert {"households": 900, "outlook": "明日復旧"}.items() <= console.properties(west).items()
    console.run("import", "--undo")
    assert {"households": 1500, "outlook": "明日復旧"}.items() <= console.properties(west).items()
    assert console.json("conflicts") == []
    console.run("check")


def test_a_city_of_wards_and_a_prefecture_get_one_outline_each(site, console):
    console.run("pack", "add", island.write_layer(site.folder / "N03.geojson", [
        island.municipality(island.box(136, 37.6, 136.1, 37.7), "西区", "17101", county="沖島市"),
        island.municipality(island.box(136.1, 37.6, 136.2, 37.7), "東区", "17102", county="沖島市"),
        island.municipality(island.box(137, 36.6, 137.1, 36.7), "北山市", "16901", "富山県"),
        island.municipality(island.box(137.1, 36.6, 137.2, 36.7), "南山市", "16902", "富山県")]))
    console.run("import", site.write("water.csv", "行政区,断水戸数\n富山県,5\n石川県沖島市,100\n"))
    found = {f["properties"]["municipality"]: (f["geometry"]["type"], extent(f)) for f in console.features()}
    assert found == {"富山県": ("Polygon", (137, 36.6, 137.2, 36.7)), "沖島市": ("Polygon", (136, 37.6, 136.2, 37.7))}


def test_the_other_tables(site, console):
    book = openpyxl.Workbook()
    for row in [["消防庁災害情報（令和6年1月3日 7:00現在）"],
                ["都道府県", "市町村", "人的被害", None, None, None, "住家被害", None, "非住家被害", None],
                [None, None, "死者", "行方不明者", "負傷者", None, "全壊", "半壊", "公共建物", "その他"],
                [None, None, None, None, "重傷", "軽傷"],
                [None, None, "人", "人", "人", "人", "棟", "棟", "棟", "棟"],
                ["石川県", "西浦市", 3, None, 4, 20, 51, 8, 1, 2], [None, "東浦町", 0, 0, 0, 0, 0, 6], [None, "小計", 3],
                ["富山県", None, 0, 0, 0, 0], ["合計", None, 3]]:
        book.active.append(row)
    book.save(site.folder / "fdma.xlsx")
    gas = "登録時刻,2010年03月20日 16時03分\n災害名称,(訓練)沖島\n行政区,ガス供給停止数(棟),需要家数(箇所),供給停止率(%)\n" \
          '全国,0[0],"9,000",\n茨城県,120[20],"4,000",3[0]\n栃木県,0[0],"5,000",0[0]\n'
    result = console.run("import", site.folder / "fdma.xlsx", site.write("gas.csv", gas),
                         site.write("water.csv", "市区町村,断水世帯数・断水軒数,断水率(%)\n石川県西浦市,800,40\n西浦市,1,1\n"),
                         site.write("phone.csv", "都道府県,固定電話回線状況,携帯電話回線状況\n石川県,約700回線不通,一部停波\n富山県,支障なし,支障なし\n"))
    assert "drill" in result.stderr and "same place" in result.stderr and "count from now" in result.stderr
    assert values(console, "name", "dead", "missing", "casualties", "destroyed", "otherBuildings", "extent",
                  klass="honbu:AreaDamage", at="2024-01-03T07:00") == [
        ("富山県", 0, 0, 0, None, None, "none"), ("東浦町", 0, 0, 0, 0, None, "property"), ("西浦市", 3, None, 27, 51, 2, "casualties")]
    assert values(console, "municipality", "kind", "households", "status", klass="honbu:Outage") == [
        ("富山県", "telephone", 0, "restored"), ("石川県", "telephone", 700, "out"), ("西浦市", "water", 800, "out")]
    assert values(console.training, "municipality", "households", "customers", "rate", "updated") == [
        ("栃木県", 0, 5000, 0, "2010-03-20T16:03:00+09:00"), ("茨城県", 120, 4000, 3, "2010-03-20T16:03:00+09:00")]


def test_lists_of_incidents_and_shelters_are_not_taken_for_figures(site, console):
    console.run("import", site.write("被害.csv", "市町村,場所,被害内容,死者\n西浦市,本町,倒壊,1\n西浦市,港,火災,0\n"),
                site.write("避難所.csv", "施設名,状態\n西浦小,受入可能（避難者有）\n東浦小,受入困難\n"))
    assert values(console, "class", "status") == [("honbu:Shelter", "full"), ("honbu:Shelter", "open"),
                                                  *[("mlit:FacilityDamages", None)] * 2]


def test_the_cabinet_offices_outline(site, console):
    path = site.write("outline.xml", sources.OUTLINE)
    assert counts(console, path) == (9, 0, 0, 2, 0)
    assert counts(console, path) == (0, 0, 9, 2, 0)
    found = {f["properties"]["class"]: f for f in console.features("--at", "2024-01-02T09:00")}
    assert found["mlit:Earthquake"]["geometry"]["coordinates"] == [136.25, 37.75]
    assert extent(found["honbu:AreaIntensity"]) == (136.01875, 37.5875, 136.025, 37.5916667)
    for klass, expected in {
            "mlit:Earthquake": {"name": "沖島地震", "center": "沖島沖", "scale": 7.1, "rank": "7"},
            "honbu:AreaDamage": {"dead": 2, "casualties": 13, "extra.孤立人数": "40", "prefecture": "石川県"},
            "honbu:AreaOutage": {"kind": "water", "households": 2400, "outlook": "給水車2台"},
            "mlit:FacilityDamages": {"name": "西浦港", "contents": "岸壁の沈下"},
            "honbu:Shelter": {"name": "西浦小学校", "status": "open", "evacuees": 85, "capacity": 200}}.items():
        assert expected.items() <= found[klass]["properties"].items()
    assert values(console, "class", at="2024-01-02T08:59") == [("mlit:Earthquake",)]
    console.run("import", "--undo")
    assert console.count() == 0


def test_a_ploughs_track_is_of_the_last_day_whatever_order_files_come_in(site, console):
    def track(at):
        [plough] = console.features("--at", at)
        return extent(plough), plough["geometry"]["type"], plough["properties"]["state"]

    second = site.write("2.csv", sources.ploughing("2013-02-14T03:00:00", 60, west=136.1) + "0,0,2013-02-14 04:01:00,a1\n")
    assert counts(console, second) == (1, 0, 0, 0, 1)
    assert counts(console, site.write("1.csv", sources.ploughing("2013-02-13T03:30:00", 60).replace("\n", ",\r\n"))) == (0, 1, 0, 0, 0)
    assert counts(console, second, site.folder / "1.csv") == (0, 0, 1, 0, 1)
    assert track("2013-02-13T03:59") == ((136.01, 37.65, 136.039, 37.65), "LineString", "working")
    assert track("2013-02-14T12:00") == ((136.04, 37.65, 136.16, 37.65), "MultiLineString", "working")
    assert track("2013-02-15T04:00")[2] == "idle"

    console.run("import", "--undo")
    assert console.count("--at", "2013-02-13T12:00") == 0
    assert track("2013-02-14T12:00") == ((136.1, 37.65, 136.16, 37.65), "LineString", "working")

    lately = (datetime.now(timezone.utc) + timedelta(hours=7)).strftime("%Y-%m-%dT%H:%M:00")
    console.run("import", site.write("3.csv", "緯度,経度,日時,除雪車ID\n" + sources.ploughing(lately, 10, vehicle="3号車")))
    assert values(console, "name", "state", "distance") == [("除雪車 3号車", "working", 0.9), ("除雪車 77479786", "idle", 5.3)]
