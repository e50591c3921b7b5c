# SPDX-License-Identifier: GPL-3.0-or-later
"""Values, coordinates and addresses, as publishers word them."""

import csv
import io

import pytest

from support import samples

SCHOOL = [136.91, 37.39]


def table(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def positions(console):
    return [f["geometry"] and f["geometry"]["coordinates"] for f in console.features()]


def test_numbers_and_marks_are_read_and_what_is_ambiguous_is_kept(site, console):
    cells = [("2,054人", "○"), ("収容人数:310", "1.0"), ("12.0", "×"), ("-1", "−"), ("体育館:310", "△"), ("100～200", "")]
    said = console.run("import", site.write("a.csv", table(
        ["名称", "収容人数", "洪水"], *([number, *pair] for number, pair in enumerate(cells))))).stderr
    assert [(p["capacity"], p.get("extra.収容人数"), p["suits.flood"])
            for f in console.features() for p in [f["properties"]]] == [
        (2054, None, True), (310, None, True), (12, None, False), (None, None, None),
        (None, "体育館:310", None), (None, "100～200", None)]
    assert [line.split(":")[0] for line in said.splitlines()] == ["a.csv, row 6", "a.csv, row 6", "a.csv, row 7"]


def test_a_capacity_is_picked_from_the_words_around_it(site, console):
    cells = {"屋内480人／屋外3,350人(面積の1/2)": 480, "屋内1,700人屋外20人": 1700, "屋内:310": 310,
             "屋内0人／屋外950人（面積の1/2）": 950, "１２０人　（３㎡あたり１人）": 120, "100人2.0㎡あたり1人": 100,
             "85（2㎡/人）": 85, "60人（1人／㎡）": 60, "40人（夜間は20人）": None, "屋内100～200人": None}
    console.run("import", site.write("a.csv", table(["名称", "収容人数"], *enumerate(cells))))
    assert {p["extra.収容人数"]: p["capacity"] for f in console.features() for p in [f["properties"]]} == cells


def test_degrees_in_any_spelling(site, console):
    pairs = [("37°23′24″", "136°54′36″"), ("北緯37度23分24秒", "東経136度54分36秒0"), ("37.23.24.0", "136.54.36.0"),
             ("N37 23.4", "E136 54.6"), ("37:23:24N", "136-54-36"), ("37,39", "136,91"), ("37,390", "136,910"),
             ("37°23'24.0\"", "１３６．９１度"), ("136.91", "37.39")]
    said = console.run("import", site.write("shelters.csv", table(
        ["名称", "緯度", "経度"], *([number, *pair] for number, pair in enumerate(pairs)),
        ["61 minutes", "37°61′", "136°54′"], ["a slip", "3.739", "136.91"]))).stderr
    assert positions(console) == [SCHOOL] * len(pairs) + [None, [136.91, 3.739]]
    assert "cannot be read" in said and "outside Japan" in said


def test_positions_in_other_arrangements_of_columns(site, console):
    tables = [
        "名称,緯度,経度\nA,372324.0,1365436.0\n",
        "名称,緯度(度分秒),経度(度分秒)\nB,37.2324,136.5436\n",
        "名称,緯度(度),緯度(分),緯度(秒),経度(度),経度(分),経度(秒)\nC,37,23,24,136,54,36\n",
        "名称,緯度,,,経度,,\n,度,分,秒,度,分,秒\nD,37,23,24,136,54,36\n",
        '名称,位置情報\nE,"37.3900, 136.9100"\n',
        "名称,甲,乙\nF,136.9100,37.3900\n",
        "河井小学校,輪島市河井町1,37.3900,136.9100\n",
        "```csv\n名称,緯度,経度,収容人数\n,度,度,（人）\n,-,-,\nH,37.39,136.91,1\n小計,37.39,136.91,1\n```",
    ]
    console.run("import", *(site.write(f"shelters{n}.csv", text) for n, text in enumerate(tables)))
    assert positions(console) == [SCHOOL] * len(tables)
    assert console.names() == [*"ABCDEFH", "河井小学校"]


# Japan's datum origin in Azabu is 35°39′29.157″N 139°44′28.887″E, and was 35°39′17.515″N 139°44′40.502″E.
ORIGIN = (139.7413575, 35.6580992)


@pytest.mark.parametrize("columns, cells, crs, expected", [
    ("緯度(日本測地系),経度(日本測地系)", "35.6548653,139.7445839", None, ORIGIN),
    ("緯度,経度", "35.6548653,139.7445839", "旧日本測地系", ORIGIN),
    ("緯度,経度", "35.6580992,139.7413575", "JGD2024", ORIGIN),
    ("X座標,Y座標", "0,0.001", "平面直角座標系 第Ⅸ系", (139 + 5 / 6, 36)),
    ("X座標,Y座標", "0,0.001", "JGD2000/19", (154, 26)),
    ("x,y", "500000,3983948.45", "UTM54N", (141, 36)),
])
def test_coordinate_systems_by_name(site, console, columns, cells, crs, expected):
    console.run("import", site.write("shelters.csv", f"名称,{columns}\nA,{cells}\n"), *(["--crs", crs] if crs else []))
    assert samples.metres_between(positions(console)[0], expected) < 3


def test_an_address_places_a_row_once_its_town_is_known(site, console):
    path = site.write("shelters.csv", "名称,市区町村,住所,緯度,経度\n甲,輪島市,河井町1-2,,\n乙,,どこか,,\n"
                                      "丙,輪島市,河井町3,37.1,136.1\n")
    assert console.json("import", path)["unplaced"] == 2
    console.run("pack", "add", site.write("17.csv", "都道府県名,市区町村名,大字町丁目名,緯度,経度\n"
                                                    "石川県,輪島市,河井町,37.39,136.91\n石川県,金沢市,河井町,36.5,136.6\n"))
    assert console.json("import", path) == {"added": 0, "updated": 1, "unchanged": 2, "unplaced": 1, "rejected": 0}
    by_name = {f["properties"]["name"]: f for f in console.features()}
    assert by_name["甲"]["geometry"]["coordinates"] == SCHOOL
    assert by_name["甲"]["properties"]["honbu:placement"] == "address"
    assert by_name["甲"]["properties"]["honbu:precision_m"] > 50

    console.run("import", site.write("shelters.csv", "名称,市区町村,住所\n丙,輪島市,河井町3\n"))
    assert console.records()[by_name["丙"]["id"]]["geometry"]["coordinates"] == [136.1, 37.1]


def values(console, *names):
    return [tuple(f["properties"].get(name) for name in names) for f in console.features()]


def test_a_closed_road_is_never_taken_for_an_open_one(site, console):
    meanings = {"全面通行止（解除未定）": "1", "全面通行止め(1/15解除予定)": "1", "全面通行止（歩行者含む）": "1",
                "終日(24時間)全面通行止": "1", "片側交互通行→全面通行止": "1", "大型車を含む全車両通行止": "1",
                "冬期閉鎖": "1", "通行止解除": "0", "通行止→解除": "0", "夜間片側交互通行": "5", "夜間全面通行止": "97",
                "4t以上通行止": "8", "緊急車両のみ通行可": None}
    console.run("import", site.write("a.csv", table(["路線名", "規制内容"], *enumerate(meanings))))
    assert dict(zip(meanings, (code for code, in values(console, "restriction")), strict=True)) == meanings


def test_columns_that_bear_on_one_another(site, console):
    console.run("import", site.write("a.csv", table(
        ["路線名", "規制種別", "規制開始日", "規制開始時刻", "規制開始_内容", "規制変更_内容"],
        ["A", "災害", "2024/1/1", "16:30", "全面通行止", ""], ["B", "災害", "2024/1/2", "", "全面通行止", "解除"])))
    assert values(console, "restriction", "period.begin") == [
        ("1", "2024-01-01T16:30:00+09:00"), ("0", "2024-01-02T00:00:00+09:00")]


def test_of_several_likely_columns_the_right_one_or_none_is_taken(site, console):
    tables = ["名称,避難者数(男),避難者数(女),避難者数(計)\nA,10,12,22\n",
              "名称,避難者数(前回),避難者数(今回),収容人数(世帯)\nB,300,100,5\n",
              "名称,避難者数(1月8日),避難者数(1月9日),避難者数(1月7日)\nC,2,3,1\n",
              "名称,避難者数(男),土砂災害警戒区域内,災害種別\nD,10,○,洪水・地震\n",
              "P20_002,P20_005,P20_009,P20_012\nE,-1,0,1\nF,-1,0,0\n"]
    console.run("import", *(site.write(f"避難所{n}.csv", text) for n, text in enumerate(tables)))
    assert values(console, "evacuees", "capacity", "suits.landslide", "suits.flood") == [
        (22, None, None, None), (100, None, None, None), (3, None, None, None), (None, None, None, True),
        (None, None, None, None), (None, None, None, False)]


def test_lists_side_by_side_and_one_below_another_with_ditto_marks(site, console):
    console.run("import", site.write("避難所.csv", "施設名,収容人数,,施設名,収容人数\nA,1,,C,3\nB,〃,,,\n,,,,\n"
                                                "2 緊急避難場所,,,,\n施設名,所在地,面積,収容人数,電話\nD,河井町,9000,4,\n"))
    assert values(console, "name", "capacity") == [("A", 1), ("C", 3), ("B", 1), ("D", 4)]


def test_a_files_class_follows_what_it_lists(site, console):
    console.run("import", site.write("浸水被害一覧.csv", "住所,被害内容,浸水深\n河井町,床上浸水,0.6\n"),
                site.write("避難指示.csv", "地区名,発令区分,対象人数\n河井町,避難指示,300\n"))
    assert values(console, "theme", "level") == [("damage", None), ("evacuation", "4")]


def test_each_rows_datum_and_a_bare_x_that_can_only_be_north(site, console):
    console.run("import", site.write("shelters.csv", "名称,緯度,経度,測地系\nA,35.6548653,139.7445839,日本測地系\n"
                                                     "B,35.6580992,139.7413575,世界測地系\n"))
    console.run("import", site.write("shelters.csv", "名称,X,Y\nC,100000,0\n"), "--crs", "7系")
    for position, expected in zip(positions(console), [ORIGIN, ORIGIN, (137 + 1 / 6, 36.90126)], strict=True):
        assert samples.metres_between(position, expected) < 5
