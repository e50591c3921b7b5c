# SPDX-License-Identifier: GPL-3.0-or-later
"""Gazetteer files, as their publishers lay them out, and `honbuctl locate`."""

import json
import re
import subprocess
import sys

import pytest

from support import HONBUCTL, PATIENCE, ROOT

TOWNS = """\
"都道府県コード","都道府県名","市区町村コード","市区町村名","大字町丁目コード","大字町丁目名","緯度","経度","原典資料コード","大字・字・丁目区分コード"\r
"17","石川県","17204","輪島市","172040001000","河井町","37.39","136.90","1","1"\r
"17","石川県","17201","金沢市","172010001001","広坂一丁目","36.56","136.65","1","3"\r
"17","石川県","17209","かほく市","172090001000","高松字イ","36.76","136.72","1","2"\r
"""

BLOCKS = """\
都道府県名,市区町村名,大字・丁目名,小字・通称名,街区符号・地番,座標系番号,Ｘ座標,Ｙ座標,緯度,経度,住居表示フラグ,代表フラグ,更新前履歴フラグ,更新後履歴フラグ
石川県,金沢市,広坂一丁目,,7,7,0,0,36.5699,136.6599,1,0,0,0
石川県,金沢市,広坂一丁目,,7,7,0,0,36.561,136.651,1,1,0,0
石川県,金沢市,広坂一丁目,,8,7,0,0,36.562,136.652,1,1,0,3
"""

POSTCODES = """\
17204,"928  ","9280000","ｲｼｶﾜｹﾝ","ﾜｼﾞﾏｼ","ｲｶﾆ","石川県","輪島市","以下に掲載がない場合",0,0,0,0,0,0
17204,"928  ","9280001","ｲｼｶﾜｹﾝ","ﾜｼﾞﾏｼ","ｶﾜｲﾏﾁ","石川県","輪島市","河井町（１部、",0,0,0,0,0,0
17204,"928  ","9280001","ｲｼｶﾜｹﾝ","ﾜｼﾞﾏｼ","ｶﾜｲﾏﾁ","石川県","輪島市","２部）",0,0,0,0,0,0
17201,"920  ","9200962","ｲｼｶﾜｹﾝ","ｶﾅｻﾞﾜｼ","ﾋﾛｻｶ","石川県","金沢市","広坂",0,0,1,0,0,0
"""


def locate_lines(console, lines, *options):
    result = subprocess.run([HONBUCTL, "-w", console.path, "locate", *options, "-"], input=lines,
                            env=console.site.environment, capture_output=True, timeout=PATIENCE)
    assert (result.returncode, result.stderr) == (0, b"")
    return [json.loads(line) for line in result.stdout.splitlines()]


def firsts(console, *texts):
    """The name, level and position of the best answer to each text, or None."""
    answers = locate_lines(console, "\n".join(texts).encode())
    return [tuple(answer[0][key] for key in ("name", "level", "lon", "lat")) if answer else None
            for answer in answers]


def test_locate_prints_an_array_for_each_line(site, console):
    console.run("pack", "add", site.write("17_2023.csv", TOWNS.encode("cp932")))

    answer = console.json("locate", "輪島市河井町", "1-2")
    assert answer == [{"name": "石川県輪島市河井町", "type": "address", "level": "town", "lon": 136.9,
                       "lat": 37.39, "precision_m": 1000, "sure": True, "code": "17204",
                       "rest": "1-2"}]
    assert console.run("locate", "どこにもない").stdout == "[]\n"

    lines = [b"\xef\xbb\xbf" + "石川県\r".encode(), b"", "輪島市".encode("cp932"), b"x" * 100_000,
             b"\xff\x00", "37.39 136.9".encode()]
    assert [[place["level"] for place in found] for found in locate_lines(console, b"\n".join(lines))
            ] == [["prefecture"], [], ["city"], [], [], ["point"]]

    assert [len(found) for found in locate_lines(console, "輪島市\r\n\r\n河井町".encode("utf-16"))] == [1, 0, 1]

    around = console.json("locate", "--reverse", "37.391,136.9")
    assert [(place["type"], place["name"]) for place in around][0] == ("address", "石川県輪島市河井町")
    assert around[0]["distance_m"] == 111


def test_locate_refuses_wrong_usage(site, console):
    assert site.run("locate", status=2).stdout == ""
    assert "--near" in site.run("locate", "--near", "north", "681398", status=2).stderr
    assert console.run("locate", "輪島市", status=1).stdout == ""
    assert not console.path.exists()


@pytest.mark.parametrize(("blocks", "postcodes"), [
    (BLOCKS, POSTCODES),
    (re.sub(r",(\d)(?=[,\n])", r",\1.0", BLOCKS), POSTCODES.replace(",", "\t")),
], ids=["as published", "as a spreadsheet saves them"])
def test_blocks_and_postcodes_refine_towns(site, console, blocks, postcodes):
    console.run("pack", "add", site.write("17_2023.csv", TOWNS.encode("cp932")),
                site.write("17201_2023.csv", blocks.encode("cp932")),
                site.write("KEN_ALL.CSV", postcodes.encode("cp932")))

    assert firsts(console, "金沢市広坂1-7-3", "金沢市広坂1-8-3", "かほく市高松イ12", "928-0001",
                  "9280000", "920-0962") == [
        ("石川県金沢市広坂一丁目7", "point", 136.651, 36.561),
        ("石川県金沢市広坂一丁目", "town", 136.65, 36.56),
        ("石川県かほく市高松字イ", "town", 136.72, 36.76),
        ("〒928-0001 石川県輪島市河井町", "town", 136.9, 37.39),
        ("〒928-0000 石川県輪島市", "city", 136.9, 37.39),
        ("〒920-0962 石川県金沢市広坂", "town", 136.65, 36.56),
    ]


def test_a_newer_edition_replaces_the_older(site, console):
    console.run("pack", "add", site.write("17_2022.csv", TOWNS))
    console.run("pack", "add", site.write("17_2023.csv", TOWNS.replace("河井町", "鳳至町")))

    assert [name for name, *_ in firsts(console, "輪島市河井町", "輪島市鳳至町")] == [
        "石川県輪島市", "石川県輪島市鳳至町"]


def test_codes_survive_a_spreadsheet(site, console):
    console.run("pack", "add", site.write("cities.csv", (
        "pref,city,citykana,lat,lng,lgcode\n北海道,函館市,はこだてし,41.77,140.73,12025\n"
        '石川県,輪島市,わじまし,37.39,136.9,"172,049.0"\n')))

    answers = locate_lines(console, "函館市\n輪島市\n".encode())
    assert [answer[0]["code"] for answer in answers] == ["01202", "17204"]


def test_both_versions_of_geolonia_load(site, console):
    def version_2(*entries):
        return json.dumps({"meta": {"updated": 1}, "data": entries}, ensure_ascii=False)

    wajima = site.write("輪島市.json", json.dumps(
        [{"town": "河井町", "koaza": "", "lat": 37.39, "lng": 136.9},
         {"town": "河井町", "koaza": "二部", "lat": 37.392, "lng": 136.905},
         {"town": "海士町", "koaza": "", "lat": None, "lng": None}]))
    assert "石川県輪島市.json" in console.run("pack", "add", wajima, status=1).stderr

    console.run("pack", "add", site.write("ja.json", version_2(
        {"code": 170003, "pref": "石川県", "point": [136.62, 36.59], "cities": [
            {"code": 172049, "city": "輪島市", "city_k": "ワジマシ", "point": [136.89, 37.38]},
            {"code": 174637, "county": "鳳珠郡", "city": "能登町", "point": [137.15, 37.3]}]})))
    console.run("pack", "add", wajima, site.write("北海道札幌市中央区.json", version_2(
        {"machiaza_id": "0001001", "oaza_cho": "旭ケ丘", "chome": "一丁目", "point": [141.3, 43.04]})))

    assert firsts(console, "輪島市河井町2部5", "輪島市海士町", "能登町", "札幌市中央区旭ヶ丘1-2") == [
        ("石川県輪島市河井町二部", "town", 136.905, 37.392),
        ("石川県輪島市", "city", 136.89, 37.38),
        ("石川県鳳珠郡能登町", "city", 137.15, 37.3),
        ("北海道札幌市中央区旭ケ丘一丁目", "town", 141.3, 43.04),
    ]


def test_tables_of_posts_and_names_load(site, console):
    roads = site.write("roads.csv", "\ufeff路線名,現旧新区分,距離標（km）,緯度,経度\n"
                       "国道２４９号,現道,１２,37.000,137.0\n国道249号,現道,13k000,37.009,137.0\n"
                       "国道249号,現道,不明,37.018,137.0\n国道249号,現道,15,0,0\n"
                       '国道249号,現道,"1,001.5",37.5,137\n')
    rivers = site.write("rivers.tsv", "河川名\t左右岸\t距離標\t緯度\t経度\n"
                        "手取川\t右岸\t5.0\t36°27'00\"\t136°33'00\"\n".encode("cp932"))
    listed = site.write("posts.txt", '8 123,現道/37.2,138.3\n"8 124"\t"現道/37.2"\t"138.311"\t\n')
    names = site.write("names.csv", "名称,場所型,緯度,経度\n能登島大橋,橋梁,37.1,136.95\n")

    assert "roads.csv: 2 entries" in console.run("pack", "add", roads, rivers, listed, names).stderr
    assert firsts(console, "国道249号 12.5kp", "手取川右岸5k", "R8 123.5kp", "能登島大橋",
                  "国道249号 1001.5kp") == [
        ("国道249号 12.5kp", "point", 137, 37.0045),
        ("手取川 右岸 5.0k", "point", 136.55, 36.45),
        ("国道8号 123.5kp", "point", 138.3055, 37.2),
        ("能登島大橋", "point", 136.95, 37.1),
        ("国道249号 1001.5kp", "point", 137, 37.5),
    ]
    assert console.json("locate", "国道249号 12.5～13kp")[0]["wkt"].startswith("LINESTRING")

    projected = site.write("plane.csv", "路線名,距離標,緯度,経度\n8,1,152030.5,-23011.2\n")
    assert "no latitude and longitude in Japan" in console.refuses("pack", "add", projected)


@pytest.mark.parametrize("name", ["mic_000925835.xls", "mic_000925835.xlsx"])
def test_the_published_codes_name_the_municipality(site, console, shared_data, name):
    towns = "都道府県名,市区町村名,大字町丁目名,緯度,経度\n神奈川県,横浜市中区,本町一丁目,35.44,139.64\n"
    console.run("pack", "add", shared_data / "gazetteer" / name, site.write("towns.csv", towns))

    assert console.json("locate", "横浜市中区")[0]["code"] == "14104"
    assert console.json("locate", "--within", "141046", "本町1")[0]["sure"]


def test_real_addresses_find_their_towns(site, shared_data):
    result = subprocess.run(
        [sys.executable, ROOT / "build-aux/measure-places.py", "accuracy", shared_data, "--verbose"],
        env=site.environment | {"HONBU_BUILD_DIR": str(HONBUCTL.parents[1])}, timeout=PATIENCE,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    assert result.returncode == 0, result.stdout
