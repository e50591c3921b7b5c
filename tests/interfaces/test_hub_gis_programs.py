# SPDX-License-Identifier: GPL-3.0-or-later
"""GDAL and QGIS read and edit the hub through /wfs and /features."""

import csv
import json

import pytest

from support import DAMAGE, SHELTER
from support.gis import VERSIONS, Gis, insert, run_program, run_qgis

LINE = "LINESTRING (136.9 37.3,136.95 37.35)"
AREA = "POLYGON ((136 37,137 37,137 38,136 37),(136.5 37.1,136.8 37.1,136.8 37.4,136.5 37.1))"

GDAL = """
import json, sys
from osgeo import ogr
ogr.UseExceptions()
seen = []
for source, name, where, box in json.loads(sys.argv[1]):
    dataset = ogr.Open(source)
    layer = dataset.GetLayerByName(name)
    layer.SetAttributeFilter(where)
    if box:
        layer.SetSpatialFilterRect(*box)
    seen.append([layer.GetFeatureCount(), [json.loads(feature.ExportToJson()) for feature in layer]])
for version in sys.argv[3:]:
    dataset = ogr.Open(f"WFS:{sys.argv[2]}/wfs?VERSION={version}", update=True)
    layer = dataset.GetLayerByName("damage")
    for name in ("kept", "dropped"):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["name"], feature["human"], feature["date"] = f"{name} {version}", True, "2024-01-01T16:10:00+09:00"
        feature.SetGeometry(ogr.CreateGeometryFromWkt("POINT (137.1 37.2)"))
        assert layer.CreateFeature(feature) == 0 and feature["gml_id"].startswith("damage.")
    layer.SetAttributeFilter(f"name = 'kept {version}'")
    [feature] = layer
    for scale in "23":
        feature["scale"] = scale
        assert layer.SetFeature(feature) == 0
    dataset.ExecuteSQL(f"DELETE FROM damage WHERE name = 'dropped {version}'")
print(json.dumps(seen))
"""


@pytest.fixture
def records(hub):
    add = hub.workspace.add
    return {
        "崩落 <&>": add(DAMAGE, "--point", "136.9,37.39", "name=崩落 <&>", "scale=2", "date=2024-01-01 16:10"),
        "line": add(DAMAGE, "--wkt", LINE, "name=line", "extra.台帳=7"),
        "area": add(DAMAGE, "--wkt", AREA, "name=area"),
        "nowhere": add(DAMAGE, "name=nowhere"),
        "school": add(SHELTER, "--point", "137.2,37.4", "name=school", "capacity=300"),
    }


def test_gdal_reads_and_edits(site, hub, records):
    Gis(hub).transact(*(insert("facility", name=number) for number in range(250)))
    expected = hub.workspace.records("--theme", "damage")
    sources = [f"WFS:{hub.url}/wfs?VERSION={version}" for version in VERSIONS]
    sources.append(f"OAPIF:{hub.url}/features")
    jobs = [job for source in sources for job in (
        (source, "damage", None, None), (source, "damage", None, [136.89, 37.38, 136.91, 37.4]),
        (source, "shelter", "capacity > 40 AND name LIKE 'sc%'", None),
        (source, "facility", None, None))]
    login = {"GDAL_HTTP_USERPWD": f"editor:{hub.token}"}
    seen = json.loads(run_program(site, "/usr/bin/python3", "-c", GDAL, json.dumps(jobs), hub.url,
                                  *VERSIONS, OGR_WFS_PAGE_SIZE="100", **login).stdout)

    assert [(count, len(features)) for count, features in seen] == [(4, 4), (2, 2), (1, 1), (250, 250)] * 4
    for (_, damage), (_, [shelter]), (_, facilities) in zip(seen[::4], seen[2::4], seen[3::4]):
        assert {f["properties"]["id"]: f["geometry"] for f in damage} == {
            id_: feature["geometry"] for id_, feature in expected.items()}
        assert damage[0]["properties"].items() >= {
            "name": "崩落 <&>", "scale": "2", "version": 1, "date": "2024/01/01 16:10:00+09"}.items()
        assert shelter["properties"]["capacity"] == 300
        assert len({feature["properties"]["name"] for feature in facilities}) == 250

    edited = [feature for id_, feature in hub.workspace.records("--theme", "damage").items() if id_ not in expected]
    assert sorted(feature["properties"]["name"] for feature in edited) == [f"kept {version}" for version in VERSIONS]
    for feature in edited:
        assert feature["geometry"]["coordinates"] == [137.1, 37.2]
        assert feature["properties"].items() >= {
            "scale": "3", "human": True, "date": "2024-01-01T16:10:00+09:00", "version": 3}.items()

    for source in (f"WFS:{hub.url}/wfs", f"OAPIF:{hub.url}/features"):
        assert "ERROR" not in run_program(site, "ogr2ogr", f"{source[:3]}.gpkg", source, **login).stderr
        listing = run_program(site, "ogrinfo", "-so", "-al", f"{source[:3]}.gpkg").stdout
        assert sum(int(line.split()[-1]) for line in listing.splitlines() if "Feature Count" in line) == 258

    run_program(site, "ogr2ogr", "-append", "-nln", "shelter", f"WFS:{hub.url}/drill/wfs", "OAP.gpkg", "-sql",
                "SELECT geom, name, capacity FROM shelter", **login)
    [copied] = hub.workspace.training.features()
    assert (copied["geometry"]["coordinates"], copied["properties"]["capacity"]) == ([137.2, 37.4], 300)


def test_qgis_reads_and_its_edits_reach_a_console(site, hub, console, records):
    def wfs(name, version, route="/wfs", login=f"user='editor' password='{hub.token}'", more="", edits=()):
        return {"provider": "WFS", "edits": edits,
                "source": f"url='{hub.url}{route}' typename='{name}' version='{version}' {login} {more}"}

    def edits(version):
        return [("insert", f"new {version}", {"capacity": 50}, "Point (137.1 37.2)"),
                ("insert", "mistake", {}, "Point (137 37)"),
                ("update", f"new {version}", {"evacuees": 12, "capacity": None}),
                ("update", f"new {version}", {}, "Point (137.3 37.5)"),
                ("delete", "mistake"),
                ("update", "school", {"status": "ajar"})]

    viewer = f"user='v' password='{hub.workspace.add_user('v', 'viewer')}'"
    whole, features, points, lines, areas, viewed, plane, empty, *edited = run_qgis(site, [
        wfs("damage", "auto"),
        {"provider": "OAPIF", "source": f"url='{hub.url}/features' typename='damage' {viewer}"},
        wfs("damage_point", "1.0.0", "/wfs/shapes"),
        wfs("damage_line", "1.1.0", "/wfs/shapes"),
        wfs("damage_area", "2.0.0", "/wfs/shapes", edits=[
            ("insert", "drawn", {"date": "2024-01-01T07:10:00Z", "human": True}, f"Multi{AREA.replace('((', '(((')})")]),
        wfs("shelter", "auto", login=viewer, edits=[("delete", "school")]),
        wfs("shelter", "2.0.0", more="srsname='EPSG:6675'", edits=[("insert", "origin", {}, "Point (0 1000)")]),
        wfs("restriction", "auto", edits=[("insert", "road", {}, LINE)]),
        *(wfs("shelter", version, edits=edits(version)) for version in VERSIONS)])

    for layer in (whole, features):
        assert layer["shape"] == "Point" and len(layer["features"]) == 4
        assert layer["features"][0].items() >= {
            "wkt": "Point (136.9 37.39)", "name": "崩落 <&>", "version": 1}.items()
    assert whole["features"][0]["date"] == "2024-01-01T07:10:00Z"
    assert [(layer["shape"], [f["name"] for f in layer["features"]]) for layer in (points, lines, areas)] == [
        ("Point", ["崩落 <&>", "nowhere"]), ("Line", ["line"]), ("Polygon", ["area"])]
    assert lines["features"][0]["wkt"] == "MultiLineString ((136.9 37.3, 136.95 37.35))"
    assert plane["features"][0]["wkt"].startswith("Point (295")
    assert (areas["refusals"], plane["refusals"], viewed["refusals"]) == ([None], [None], ["read-only"])
    for layer in edited:
        assert layer["refusals"][:-1] == [None] * 5
        assert "status" in layer["refusals"][-1] and "ajar" in layer["refusals"][-1]

    console.sync(hub)
    arrived = {feature["properties"]["name"]: feature for feature in console.features()}
    assert arrived.keys() == records.keys() | {"drawn", "origin", "road"} | {f"new {version}" for version in VERSIONS}
    assert (empty["shape"], arrived["road"]["geometry"]) == ("Line", arrived["line"]["geometry"])
    assert arrived["drawn"]["geometry"] == arrived["area"]["geometry"]
    assert arrived["drawn"]["properties"].items() >= {"date": "2024-01-01T16:10:00+09:00", "human": True}.items()
    assert arrived["origin"]["geometry"]["coordinates"] == pytest.approx([137.1667, 36.009], abs=1e-4)
    for version in VERSIONS:
        assert arrived[f"new {version}"]["geometry"] == {"type": "Point", "coordinates": [137.3, 37.5]}
        assert arrived[f"new {version}"]["properties"].items() >= {
            "class": SHELTER, "evacuees": 12, "capacity": None, "version": 3, "honbu:author": "editor"}.items()


def test_fields_that_differ_only_in_case_are_one_column(site, hub, console):
    jam = hub.workspace.add("cao:TrafficJam", "--wkt", LINE, "laneType=2")
    table = run_program(site, "ogr2ogr", "-f", "CSV", "/vsistdout/", f"OAPIF:{hub.url}/features", "restriction",
                        GDAL_HTTP_USERPWD=f"editor:{hub.token}").stdout
    [row] = csv.DictReader(table.splitlines())
    assert {name: value for name, value in row.items() if name.lower().startswith("lanetype")} == {"lanetype": "2"}

    console.run("sync", hub.url + "/wfs", "--layer", "restriction", env={"HONBU_TOKEN": hub.token})
    assert console.properties(jam)["laneType"] == "2"
