# SPDX-License-Identifier: GPL-3.0-or-later
"""`honbuctl ask`, but for the questions about roads."""

import csv
import json
import xml.etree.ElementTree as ElementTree
from collections import Counter
from datetime import datetime, timedelta, timezone

import pytest
from osgeo import ogr

from support import DAMAGE, HAZARD, SHELTER, island, map_server as hazard_map, region, samples
from support.streets import add_records, degrees, names, wkt


def test_tallies_count_unknowns_apart(console, site):
    console.run("pack", "add", island.write_boundaries(site.folder / "N03-20240101_17.shp"))
    west, east = "POINT(136.05 37.65)", "POINT(136.15 37.65)"
    add_records(console, DAMAGE, [(shape, {"name": f"被害{number}", "scale": scale}) for number, (shape, scale) in enumerate(
        [(west, 1), (west, 1), (west, 3), (west, ""), (east, 3), ("POINT(135 38)", 1)])])
    console.add(DAMAGE, "name=電話", "site=東浦町本町", "registant.org=東浦土木事務所")
    console.add(SHELTER, "name=学校", "status=open", "--point", "136.15,37.65")
    console.training.add(DAMAGE, "name=訓練", "--point", "136.05,37.65")

    answer = console.json("ask", "tally")
    columns = "name", "total", "damage.critical", "damage.moderate", "damage.unknown", "shelter.open"
    assert [tuple(row[column] for column in columns) for key in ("found", "unknown", "all") for row in answer[key]] == [
        ("西浦市", 4, 2, 1, 1, 0), ("東浦町", 3, 0, 1, 1, 1), ("Municipality not known", 1, 1, 0, 0, 0), ("Total", 8, 3, 2, 2, 1)]

    offices = console.json("ask", "tally", "--by", "office", "--theme", "damage")
    assert [(row["name"], row["total"]) for row in offices["found"] + offices["unknown"]] == [
        ("東浦土木事務所", 1), ("Reporting office not known", 6)]
    assert console.training.json("ask", "tally")["all"][0]["total"] == 1
    assert console.json("ask", "tally", "--at", "2020-01-01")["all"][0]["total"] == 0


@pytest.fixture
def sheltered(console):
    """Shelters in a row, east of the corner."""
    add_records(console, SHELTER, [
        (wkt((east, 0)), {"name": name, "status": status, "evacuees": people, "capacity": room, "suits.tsunami": suits})
        for east, name, status, people, room, suits in [
            (100, "=超過", "open", 130, 100, "true"), (200, "低地", "open", 10, 100, "false"), (300, "未開設", "closed", "", 100, "true"),
            (400, "適否不明", "open", 10, 100, ""), (500, "状況不明", "", "", 100, "true"), (600, "満員", "open", 100, 100, "true"),
            (700, "高台", "open", "", 100, "true"), (900, "遠方", "open", 0, 100, "true")]])
    console.add(SHELTER, "name=位置不明", "status=open", "evacuees=500", "capacity=100")
    return console


def test_shelters_that_are_crowded_silent_or_nearest(sheltered, site):
    crowded = sheltered.json("ask", "crowded", "--csv", "list.csv")
    assert [(row["name"], row["excess"]) for row in crowded["found"]] == [("位置不明", 400), ("=超過", 30)]
    assert (names(crowded["full"]), names(crowded["unknown"]), crowded["unknown"][0]["evacuees"]) == (["満員"], ["高台"], None)
    saved = list(csv.DictReader((site.folder / "list.csv").open(encoding="utf-8-sig")))
    assert [(row["Name"], row["Evacuees"]) for row in saved[:4]] == [("位置不明", "500"), ("'=超過", "130"), ("満員", "100"), ("高台", "")]

    later = (datetime.now(timezone.utc) + timedelta(hours=13)).isoformat(timespec="seconds")
    assert sheltered.json("ask", "silent", "--at", later, "--hours", "14")["found"] == []
    silent = sheltered.json("ask", "silent", "--at", later)
    assert (len(silent["found"]), names(silent["unknown"])) == (7, ["状況不明"])

    nearest = sheltered.json("ask", "nearest", "--from", degrees(0, 0), "--hazard", "tsunami", "--count", "1")
    assert [names(nearest[key]) for key in ("found", "suitability_unknown", "status_unknown")] == [["高台"], ["適否不明"], ["状況不明"]]
    assert nearest["found"][0]["distance_m"] == pytest.approx(700, abs=3)
    assert names(sheltered.json("ask", "nearest", "--from", "遠方")["found"]) == ["遠方", "高台", "適否不明", "低地"]


def test_shelters_in_zones_and_records_in_areas(sheltered):
    def ring(west, east, reach):
        return wkt((west, -reach), (east, -reach), (east, reach), (west, reach), (west, -reach)).removeprefix("LINESTRING")

    assert sheltered.json("ask", "exposed")["summary"].startswith("Not known")
    sheltered.add(HAZARD, "kind=tsunami", "name=浸水域", "--wkt", f"POLYGON({ring(50, 350, 90)},{ring(150, 250, 40)})")
    sheltered.add(HAZARD, "kind=landslide", "name=崖", "--wkt", f"POLYGON({ring(650, 750, 90)})")
    exposed = sheltered.json("ask", "exposed")
    assert [sorted(names(exposed[key])) for key in ("found", "not_open", "unplaced")] == [["=超過", "高台"], ["未開設"], ["位置不明"]]
    assert names(sheltered.json("ask", "exposed", "--hazard", "landslide")["found"]) == ["高台"]

    sheltered.add(DAMAGE, "name=亀裂", "--wkt", wkt((-2000, 150), (2000, 150)))
    sheltered.add("mlit:Earthquake", "name=本震", "rank=6+", "--point", degrees(0, 0))
    sheltered.add("mlit:Earthquake", "name=余震", "rank=3", "--point", degrees(900, 0))
    within = sheltered.json("ask", "within", "--km", "0.25")
    assert (names(within["found"]), names(within["zones"])) == (["=超過", "亀裂", "低地"], ["浸水域"])
    inside = sheltered.json("ask", "inside", "--wkt", f"POLYGON({ring(450, 640, 200)})")
    assert (sorted(names(inside["found"])), inside["zones"], names(inside["unplaced"])) == (["亀裂", "満員", "状況不明"], [], ["位置不明"])


def test_shelters_on_an_overlay_and_in_an_office_area(console, map_server):
    region.load(console).run("overlay", "add", map_server.url + "/tiles/{z}/{x}/{y}", "--legend", "flood")
    add_records(console, SHELTER, [("POINT({} {})".format(*spot), {"name": name, "status": "open"})
                                   for name, spot in [("深い", hazard_map.IN_DEEP), ("高台", hazard_map.OUTSIDE), ("管外", (136.8, 37.3))]])
    assert [(row["name"], row["hazards"]) for row in console.json("ask", "exposed")["found"]] == [("深い", "Flood, 5–10 m")]
    tally = console.json("ask", "tally", "--by", "jurisdiction")
    assert (names(tally["found"]), tally["found"][0]["total"], tally["unknown"][0]["total"]) == (["奥能登国道事務所"], 2, 1)


def test_facilities_are_judged_by_the_nearest_station_and_a_levee_by_its_worst_spot(console):
    strong = console.add("mlit:RankDistribution", "point=西", "rank=6-", "--point", degrees(0, 0))
    weak = console.add("mlit:RankDistribution", "point=東", "rank=4", "--point", degrees(10000, 0))
    add_records(console, "mlit:RoadFacilities", [(wkt((east, 0)), {"name": name}) for east, name in [(4000, "西橋"), (6000, "東橋"), (40000, "遠橋")]])
    console.add("mlit:Bank", "name=堤防", "--wkt", wkt((3000, 0), (15000, 0)))
    assert "No earthquake is recorded" in console.refuses("ask", "shaken")

    quake = console.add("mlit:Earthquake", "name=本震")
    assert console.json("ask", "shaken")["summary"].startswith("Not known")
    console.run("set", quake, f"distribution={strong}", f"distribution[2]={weak}")
    shaken = console.json("ask", "shaken")
    assert {row["name"]: row["intensity"] for row in shaken["found"]} == {"西橋": "6-", "堤防": "6-", "東橋": "4"}
    assert names(shaken["unknown"]) == ["遠橋"]
    assert sorted(names(console.json("ask", "shaken", "--intensity", "5-")["found"])) == ["堤防", "西橋"]


def test_a_question_that_cannot_be_asked_says_why(console):
    console.add(DAMAGE, "name=被害")
    for arguments, status, message in [
            ("weather", 2, "The questions are: tally"), ("route --from 136,37", 2, "needs --to"), ("crowded --km 5", 2, "takes no --km"),
            ("within --km nan", 2, "--km takes a number"), ("exposed --hazard meteor", 2, "flood"), ("inside", 2, "needs --wkt"),
            ("nearest --from どこか", 1, "There is no place"), ("cut-off", 1, "No roads are loaded"),
            (f"tally --csv {console.path}", 1, ".csv")]:
        assert message in console.refuses("ask", *arguments.split(), status=status)


def test_the_demo_has_answers_and_lends_nothing_to_real_work(console):
    console.run("demo")
    drill = console.training
    assert 5 <= len(drill.json("ask", "cut-off")["found"]) <= 20
    assert "by a detour" in drill.json("ask", "route", "--from", "Fuchu", "--to", "Iida")["summary"]
    assert all(drill.json("ask", question)["found"] for question in ("shaken", "exposed"))
    assert {"Wajima", "Suzu"} < set(names(drill.json("ask", "tally")["found"]))
    assert "No roads are loaded" in console.run("ask", "cut-off", status=1).stderr


def test_noto_in_2024_agrees_with_the_published_files(console, shared_data):
    lists = [shared_data / f"shelters/gsi_emergency_{city}.geojson" for city in ("172049_wajima", "172057_suzu")]
    flooded = shared_data / "hazard/noto_gsi/shinsui-tsunami-area_suzu-wajimaEAST-Re2_20240110.geojson"
    telegram = shared_data / "jma/noto2024/20240101T1624_VXSE53.xml"
    stations = shared_data / "jma/tables/stations_20260312.json"
    console.run("pack", "add", stations, shared_data / "basemap/n03/ishikawa_s0010.geojson")
    console.run("import", *lists, flooded, telegram)
    shelters = {shelter["id"]: shelter for shelter in console.features("--theme", "shelter")}

    tally = console.json("ask", "tally", "--theme", "shelter")
    assert {row["name"]: row["total"] for row in tally["found"]} == Counter(
        shelter["properties"]["address"].removeprefix("石川県")[:3] for shelter in shelters.values())

    def shape(feature):
        return ogr.CreateGeometryFromJson(json.dumps(feature["geometry"]))

    zones = [shape(zone).Buffer(0) for zone in json.loads(flooded.read_bytes())["features"]]
    assert {row["id"] for row in console.json("ask", "exposed")["not_open"]} == {
        key for key, shelter in shelters.items() if any(map(shape(shelter).Intersects, zones))} != set()

    places = {station["name"]: (float(station["lon"]), float(station["lat"])) for station in json.loads(stations.read_text())}
    felt = {places[name]: station.findtext("{*}Int") for station in ElementTree.parse(telegram).findall(".//{*}IntensityStation")
            if (name := station.findtext("{*}Name").rstrip("＊")) in places and places[name][1] > 37.2 and places[name][0] < 137.4}
    shaken = console.json("ask", "shaken", "--intensity", "6+")
    given = {row["id"]: key for key in ("shelters", "unreported") for row in shaken[key]}
    outcomes = Counter()
    for key, shelter in shelters.items():
        distance, intensity = min((samples.metres_between(spot, shelter["geometry"]["coordinates"]), felt[spot]) for spot in felt)
        if distance < 4900:
            assert given.get(key) == {"7": "shelters", "6+": "shelters", "震度５弱以上未入電": "unreported"}.get(intensity), shelter
            outcomes[given.get(key)] += 1
    assert outcomes["shelters"] > 50 and outcomes["unreported"] > 5
