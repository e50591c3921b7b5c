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
    cells = [("2,054人", "○"), ("収容人数:310", "1.0"), ("12.0", "×"), ("-1", "−"), ("屋内:310", "△"), ("100～200", "")]
    said = console.run("import", site.write("a.csv", table(
        ["名称", "収容人数", "洪水"], *([number, *pair] for number, pair in enumerate(cells))))).stderr
    assert [(p["capacity"], p.get("extra.収容人数"), p["suits.flood"])
            for f in console.features() for p in [f["properties"]]] == [
        (2054, None, True), (310, None, True), (12, None, False), (None, None, None),
        (None, "屋内:310", None), (None, "100～200", None)]
    assert [line.split(":")[0] for line in said.splitlines()] == ["a.csv, row 6", "a.csv, row 6", "a.csv, row 7"]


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
