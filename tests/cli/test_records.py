# SPDX-License-Identifier: GPL-3.0-or-later
"""add, set, delete, restore and history."""

import hashlib
import uuid
from datetime import datetime, timedelta

import pytest

from support import DAMAGE, HAZARD, PATIENCE, SHELTER, region


def test_a_record_comes_back_as_a_typed_feature(console):
    added = console.run("add", DAMAGE, "--point", "136.9,37.39", "name=輪島港", "scale=大",
                        "human=なし", "date=令和6年1月1日 16時10分", "contents=a=b")
    [feature] = console.features()
    assert added.stdout == f"{uuid.UUID(feature['id'])}\n"
    assert feature["type"] == "Feature"
    assert feature["geometry"] == {"type": "Point", "coordinates": [136.9, 37.39]}
    expected = {"class": DAMAGE, "theme": "damage", "title": "輪島港", "version": 1, "scale": "2",
                "date": "2024-01-01T16:10:00+09:00", "contents": "a=b", "honbu:author": "test"}
    properties = feature["properties"]
    assert {name: properties[name] for name in expected} == expected
    assert properties["human"] is False
    assert datetime.fromisoformat(properties["updated"]).utcoffset() == timedelta(hours=9)


def test_unknown_is_neither_zero_nor_false(console):
    shelter = console.properties(console.add(SHELTER, "evacuees=0"))
    assert (shelter["evacuees"], shelter["capacity"], shelter["suits.flood"]) == (0, None, None)


def test_an_incomplete_report_is_saved_and_says_what_is_missing(console):
    result = console.run("add", DAMAGE, "name=橋")
    assert "Scale" in result.stderr and "Position" in result.stderr
    assert console.records()[result.stdout.strip()]["geometry"] is None


@pytest.mark.parametrize("wkt, kind, coordinates", [
    ("LINESTRING(136 37,137 37.5)", "LineString", [[136, 37], [137, 37.5]]),
    ("MULTIPOINT(136 37,137 38)", "MultiPoint", [[136, 37], [137, 38]]),
    ("POINT Z(136 37 12)", "Point", [136, 37]),
    ("POLYGON((130 30,139 30,139 39,130 30),(137 32,138 33,138 32,137 32))", "Polygon",
     [[[130, 30], [139, 30], [139, 39], [130, 30]], [[137, 32], [138, 33], [138, 32], [137, 32]]]),
])
def test_shapes(console, wkt, kind, coordinates):
    console.add(HAZARD, "--wkt", wkt)
    assert console.features()[0]["geometry"] == {"type": kind, "coordinates": coordinates}


@pytest.mark.parametrize("arguments, named", [
    ([DAMAGE, "scale=9"], "scale"),
    ([DAMAGE, "human=maybe"], "human"),
    ([DAMAGE, "date=2024/2/30"], "date"),
    ([DAMAGE, "colour=red"], "colour"),
    ([SHELTER, "evacuees=-1"], "evacuees"),
    (["mlit:Nothing"], "mlit:Nothing"),
    (["mlit:DisasterInfomation"], "abstract"),
    ([DAMAGE, "--point", "37.39,136.9"], "swapped"),
    ([DAMAGE, "--wkt", "LINESTRING(136 37)"], "two points"),
    ([DAMAGE, "--wkt", "CIRCLE(1)"], "WKT"),
    ([DAMAGE, "--attach", "absent.jpg"], "absent.jpg"),
])
def test_a_wrong_value_is_refused_by_name(console, arguments, named):
    assert named in console.refuses("add", *arguments)


def test_one_wrong_value_spoils_the_whole_edit(console):
    record = console.add(DAMAGE, "name=before")
    assert "scale" in console.refuses("set", record, "name=after", "scale=9")


def test_each_change_appends_a_version(console):
    record = console.add(DAMAGE, "name=橋", "scale=4", "--point", "136.9,37.39")
    console.run("set", record, "scale=1")
    console.run("set", record, "scale=1")
    console.run("set", record.upper(), "name=", "--point", "137,37")
    history = console.json("history", record)
    assert [(v["version"], v["name"], v["scale"], v["geometry"]["coordinates"])
            for v in history] == [
        (1, "橋", "4", [136.9, 37.39]), (2, "橋", "1", [136.9, 37.39]), (3, None, "1", [137, 37])]


def test_deleting_leaves_a_tombstone_that_can_be_undone(console):
    record = console.add(DAMAGE, "name=橋")
    console.run("delete", record)
    assert console.count() == 0
    assert "Restore" in console.refuses("set", record, "name=道")
    console.run("restore", record)
    assert console.names() == ["橋"]
    assert [v["deleted"] for v in console.json("history", record)] == [False, True, False]


@pytest.mark.parametrize("command", ["set", "delete", "restore", "history"])
def test_an_unknown_id_is_refused(console, command):
    console.add(DAMAGE)
    assert "no record nonesuch" in console.refuses(command, "nonesuch")


def test_one_content_is_stored_once(site, console):
    content = bytes(range(256))
    for name in ("写真.jpg", "copy.jpg"):
        record = console.add(DAMAGE, "--attach", site.write(name, content))
        assert console.properties(record)["honbu:attachments"] == [
            {"name": name, "sha256": hashlib.sha256(content).hexdigest()}]
    assert console.sql("SELECT content FROM blobs") == [(content,)]


def test_awkward_text_survives(console):
    text = "\"𠮷野家\" \\ '); DROP TABLE versions; --\n%s <b>&amp;\t😀"
    assert console.properties(console.add(DAMAGE, f"contents={text}"))["contents"] == text


def test_drills_and_real_records_never_meet(console):
    real = console.add(DAMAGE, "name=real")
    drill = console.training.add(DAMAGE, "name=drill")
    assert (console.names(), console.training.names()) == (["real"], ["drill"])
    assert "--training" in console.refuses("delete", drill)
    assert "--training" in console.training.refuses("set", real, "name=x")


def test_clerks_may_all_write_at_once_to_a_new_workspace(console):
    clerks = [console.spawn("add", DAMAGE, f"name={number}") for number in range(8)]
    for clerk in clerks:
        assert clerk.wait(PATIENCE) == 0, clerk.stderr.read()
    assert console.names() == list("01234567")
    console.run("check")


@pytest.mark.parametrize("class_name, closed, begin, end", [
    ("mlit:TrafficRestriction", "restriction=1", "period.begin", "period.end"),
    ("cao:TrafficRestriction", "restrictionContent=1", "startDate", "endDate")])
def test_a_restriction_that_has_ended_is_no_closed_road(console, class_name, closed, begin, end):
    record = console.add(class_name, closed, f"{begin}=2024-01-01T16:30", f"{end}=2999-01-01T00:00")
    console.run("set", record, f"{end}=2024-01-02T10:00")
    assert console.sql("SELECT style FROM versions ORDER BY seq") == [("closed",), ("lifted",)]


def test_look_up_places_a_record_only_when_asked(console):
    region.load(console)
    plain = console.add(DAMAGE, "site=輪島市河井町2-1")
    clicked = console.add(DAMAGE, "--look-up", "--point", "136.933,37.3991")
    assert console.records()[plain]["geometry"] is None
    assert console.properties(clicked)["site"] == region.TSUKADA

    assert "does not name one place" in console.run("set", plain, "--look-up", "site=本町").stderr
    assert "to about 1.0 km" in console.run("set", plain, "--look-up", "site=七尾市本町").stderr
    assert console.records()[plain]["geometry"]["coordinates"] == [136.96, 37.04]

    order = console.add("honbu:Evacuation", "--look-up", "area=輪島市全域")
    damage = console.add(DAMAGE, "--look-up", "site=輪島市")
    shapes = [console.records()[record]["geometry"] for record in (order, damage)]
    assert [shape["type"] for shape in shapes] == ["MultiPolygon", "Point"]
    assert sorted(min(y for _, y in part[0]) for part in shapes[0]["coordinates"]) == [37.2, 37.84]
