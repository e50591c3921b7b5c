# SPDX-License-Identifier: GPL-3.0-or-later
"""CSV, as people really save it."""

import pytest

from support import SHELTER, samples
from support.samples import SHELTER_CSV

HEADER, FIRST, SECOND = SHELTER_CSV.splitlines(keepends=True)
NOTHING = {"added": 0, "updated": 0, "unchanged": 0, "unplaced": 0, "rejected": 0}
FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")


def shelters(console):
    return [(p["name"], p["capacity"], p["status"], f["geometry"] and f["geometry"]["coordinates"])
            for f in console.features("--class", SHELTER) for p in [f["properties"]]]


SAVED_AS = {
    "UTF-8": SHELTER_CSV,
    "UTF-8 with a mark": SHELTER_CSV.encode("utf-8-sig"),
    "CP932 from Excel": SHELTER_CSV.replace("\n", "\r\n").encode("cp932"),
    "Excel's Unicode text": SHELTER_CSV.replace(",", "\t").encode("utf-16"),
    "UTF-16 big-endian": ("\ufeff" + SHELTER_CSV).encode("utf-16-be"),
    "semicolons": SHELTER_CSV.replace(",", ";"),
    "carriage returns": SHELTER_CSV.replace("\n", "\r"),
    "no last line end": SHELTER_CSV.rstrip(),
    "title rows": "避難所一覧,,,,,\n令和6年1月9日現在\n\n" + SHELTER_CSV,
    "empty rows": HEADER + ",,,,,\n" + FIRST + "\n" + SECOND + "\n\n",
    "header on each page": HEADER + FIRST + HEADER + SECOND,
    "full-width digits": SHELTER_CSV.translate(FULL_WIDTH),
    "thousands and a counter": SHELTER_CSV.replace("1200", '"1,200人"'),
    "spaces round cells": SHELTER_CSV.replace(",", " ,　"),
    "everything quoted": '"' + SHELTER_CSV.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "columns mislabelled": SHELTER_CSV.replace("緯度,経度", "経度,緯度"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_form_gives_the_same_shelters(site, console, form):
    assert console.json("import", site.write("一覧.csv", SAVED_AS[form])) == NOTHING | {"added": 2}
    assert shelters(console) == [("河井小学校", 1200, "open", [136.9, 37.39]),
                                 ("髙洲公民館①", 80, "full", [136.93, 37.4])]


def test_euc_jp(site, console):
    console.run("import", site.write("一覧.csv", (HEADER + FIRST).encode("euc-jp")))
    assert console.names() == ["河井小学校"]


def test_quoted_cells_hold_commas_quotes_and_lines(site, console):
    console.run("import", site.write("shelters.csv", '名称,備考\r\n体育館,"毛布,水\r\n""至急"""\r\n'))
    assert console.features()[0]["properties"]["notes"] == '毛布,水\n"至急"'


def test_what_no_field_takes_is_kept_as_it_was_written(site, console):
    console.run("import", site.write("shelters.csv", "名称,収容人数,コード\n体育館,約百人,007\n"))
    properties = console.features()[0]["properties"]
    assert properties["capacity"] is None
    assert (properties["extra.収容人数"], properties["extra.コード"]) == ("約百人", "007")


def test_rows_with_no_usable_position_are_kept_and_counted(site, console):
    path = site.write("shelters.csv", SHELTER_CSV + "空,a,,,,\n零,b,0,0,,\n字,c,不明,不明,,\n")
    result = console.run("import", path)
    assert "shelters.csv, row 6" in result.stderr
    assert [position for *_, position in shelters(console)][2:] == [None] * 3
    assert console.json("import", path) == NOTHING | {"unchanged": 5, "unplaced": 3}


def test_a_row_past_the_limits_is_rejected_alone(site, console):
    path = site.write("shelters.csv", "名称,その他\n大," + "x" * 1_100_000 + "\n小,y\n")
    counts = console.json("import", path)
    assert (counts["added"], counts["rejected"], console.names()) == (1, 1, ["小"])


@pytest.mark.parametrize("footer", ["合計,,,,1280,", "※1月9日18時現在,,,,,"], ids=["total", "footnote"])
def test_a_footer_is_no_shelter(site, console, footer):
    console.run("import", site.write("shelters.csv", f"{SHELTER_CSV}{footer}\n"))
    assert console.names() == ["河井小学校", "髙洲公民館①"]


def test_a_wkt_column_gives_lines(site, console):
    path = site.write("roads.csv", '路線名,規制内容,WKT\n国道249号,全面通行止,"LINESTRING(136 37,137 38)"\n')
    console.run("import", path)
    [road] = console.features("--theme", "restriction")
    assert road["properties"]["restriction"] == "1"
    assert road["geometry"] == {"type": "LineString", "coordinates": [[136, 37], [137, 38]]}


def test_a_table_that_does_not_show_what_it_holds_needs_as(site, console):
    path = site.write("list.csv", "name,lon,lat\nA,136.9,37.39\n")
    assert "--as" in console.refuses("import", path)
    console.run("import", path, "--as", "damage", "--disaster", "地震")
    console.run("import", path, "--as", SHELTER)
    assert [(f["properties"]["theme"], f["properties"]["honbu:disaster"])
            for f in console.features()] == [("damage", "地震"), ("shelter", None)]


def test_plane_coordinates_need_their_zone(site, console):
    path = site.write("shelters.csv", "名称,x,y\n原点の北,0,100000\n")
    assert "--crs" in console.refuses("import", path)
    assert "EPSG:1" in console.refuses("import", path, "--crs", "EPSG:1")
    console.run("import", path, "--crs", "EPSG:6675")
    # Zone VII has its origin at 36°N 137°10′E.
    assert samples.metres_between(shelters(console)[0][3], (137 + 1 / 6, 36.90126)) < 5


def test_a_surveyors_x_points_north(site, console):
    path = site.write("shelters.csv", "名称,X座標,Y座標\n原点の北,100000,0\n")
    console.run("import", path, "--crs", "EPSG:6675")
    assert samples.metres_between(shelters(console)[0][3], (137 + 1 / 6, 36.90126)) < 5


@pytest.mark.parametrize("content, cause", [
    (SHELTER_CSV[:-12], "cut short in line 3"),
    (SHELTER_CSV.encode()[:-2], "cut short"),
    (HEADER + '"' + FIRST + SECOND, "line 2"),
    (HEADER + FIRST.replace("1200", "1,200") + SECOND, "Line 2"),
], ids=["cut in a row", "cut in a character", "stray quote", "stray comma"])
def test_a_broken_table_is_refused_whole(site, console, content, cause):
    assert cause in console.refuses("import", site.write("shelters.csv", content))


def test_a_value_that_does_not_fit_is_kept_and_reported(site, console):
    rows = "".join(f"住民{number},不詳\n" for number in range(30))
    said = console.run("import", site.write("list.csv", f"氏名,生年月日\n長寿,明治45年1月2日\n{rows}")).stderr
    lines = said.splitlines()
    assert len(lines) == 21 and "More values under “生年月日”" in lines[-1]
    assert "row 3" in lines[0] and "(born) cannot be “不詳”" in lines[0]
    first, second = (feature["properties"] for feature in console.features()[:2])
    assert (first["born"], second["born"], second["extra.生年月日"]) == ("1912-01-02", None, "不詳")


def test_a_row_of_totals_is_only_left_out(site, console):
    text = "名称,緯度,経度,収容人数\n小学校,37.39,136.9,100\n公民館,37.28,136.76,80\n合計,-,-,180\n"
    [line] = console.run("import", site.write("shelters.csv", text)).stderr.splitlines()
    assert "row 4: Left out" in line
