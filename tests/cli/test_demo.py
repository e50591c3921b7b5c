# SPDX-License-Identifier: GPL-3.0-or-later
"""The fictional drill."""

import json
from collections import Counter
from datetime import datetime, timedelta

import pytest
from osgeo import ogr

from support import ROOT, Site, samples


@pytest.fixture(scope="module", params=["en", "ja"])
def drill(request, tmp_path_factory):
    with Site(tmp_path_factory.mktemp("demo")) as site:
        console = site.workspace("console")
        assert console.run("demo", env={"LANGUAGE": request.param}).stdout == ""
        yield console.training


def test_it_is_sound_and_makes_no_real_record(drill):
    drill.run("check")
    assert drill.site.workspace("console").count() == 0


def test_it_has_hundreds_of_records_in_every_shape(drill):
    kinds = Counter((feature["properties"]["theme"], feature["geometry"]["type"])
                    for feature in drill.features() if feature["geometry"])
    assert 300 <= kinds.total() <= 1000
    for kind in [("damage", "Point"), ("shelter", "Point"), ("restriction", "LineString"),
                 ("hazard", "Polygon")]:
        assert kinds[kind] >= 10


def test_it_says_that_it_is_fictional(drill):
    [name] = {f["properties"]["honbu:disaster"] for f in drill.features("--theme", "damage")}
    assert "fictional" in name or "架空" in name


def test_everything_is_on_land_in_noto(drill):
    noto = ogr.CreateGeometryFromWkt(
        "POLYGON((136.5 36.7,137.5 36.7,137.5 37.7,136.5 37.7,136.5 36.7))")
    land = ogr.Geometry(ogr.wkbMultiPolygon)
    for line in (ROOT / "resources/basemap/japan.tsv").read_text().splitlines():
        if line.startswith("land\t"):
            piece = ogr.CreateGeometryFromWkt(line.rpartition("\t")[2])
            if piece.Intersects(noto):
                land = land.Union(piece.Intersection(noto))
    at_sea = [feature["properties"]["title"] for feature in drill.features() if feature["geometry"]
              and not land.Contains(ogr.CreateGeometryFromJson(json.dumps(feature["geometry"])))]
    assert at_sea == []


def test_it_unfolds_over_72_hours(drill):
    end = max(datetime.fromisoformat(f["properties"]["updated"]) for f in drill.features())
    counts = [drill.count("--at", (end - timedelta(hours=hours)).isoformat())
              for hours in (73, 70, 48, 24, 0)]
    assert counts[0] == 0
    assert counts == sorted(set(counts))


def test_a_sheet_and_a_sketch_are_waiting_to_be_read(drill):
    assert [(fax["properties"]["status"], fax["properties"]["reading"])
            for fax in drill.features("--class", "honbu:Fax")] == [("new", None)] * 2

    sheet, sketch = drill.json("fax", "list")
    [mark] = sheet["marks"]
    assert samples.metres_between(mark["coordinates"], json.loads((ROOT / "data/demo/sheet.json").read_text())["cross"]) < 40
    assert sheet["fields"] == {"kind": "landslide", "scale": "2", "human": "false", "restriction": "1"}
    assert sheet["remark"] is None
    assert "国道249号" in sketch["text"]
    assert (sketch["places"][0]["lon"], sketch["places"][0]["lat"]) == (136.906, 37.377)


def test_filling_it_again_changes_nothing(drill):
    before = drill.dump()
    drill.run("demo")
    assert drill.dump() == before


def test_its_sketch_can_be_placed_by_the_shelters_drawn_on_it(console):
    sketch = json.loads((ROOT / "data/demo/sketch.json").read_text())
    points = ["--gcp={x},{y},{lon},{lat}".format(**point) for point in sketch["points"]]
    cross = sketch["cross"]
    [page] = console.json("fax", ROOT / "data/demo/sketch.tif", *points,
                          "--mark={x},{y}".format(**cross))
    [mark] = page["marks"]
    assert samples.metres_between(mark["coordinates"], (cross["lon"], cross["lat"])) < 60


def test_it_has_an_alert_and_every_chart(drill):
    assert [alert["text"] for alert in drill.json("jma", "alerts")] == ["レベル３大雨警報 輪島市、珠洲市"]
    assert [chart["name"] for chart in drill.json("charts")] == [
        "evacuees", "closures", "damage", "warnings", "river", "rain"]
