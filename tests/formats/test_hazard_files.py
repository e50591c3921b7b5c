# SPDX-License-Identifier: GPL-3.0-or-later
"""Hazard zones as their publishers write them become the right kind, depth and class."""

import collections
import json
import zipfile

import pytest
from osgeo import ogr

from support import samples

FIELDS = ("kind", "basis", "depth", "scenario", "duration", "zone", "designation", "phenomenon", "name", "number",
          "address", "authority", "announced")
FLOOD = {"kind": "flood", "basis": "expected"}
LANDSLIDE = {"kind": "landslide", "basis": "expected"}


def numbered(prefix, first, *values):
    return {f"{prefix}_{first + i:03}": value for i, value in enumerate(values)}


# A file's name, the columns of its one zone, and the fields that the zone should have.
PUBLISHED = [
    ("A31-12_17.shp", numbered("A31", 1, "14", "17"), FLOOD | {"depth": "2-5"}),
    ("old.geojson", numbered("A31", 1, 27), FLOOD | {"depth": "5-"}),
    ("river.geojson", numbered("A31", 101, "1700010001", "大聖寺川", "17", "石川県", 2),
     FLOOD | {"depth": "0.5-3", "scenario": "planned", "name": "大聖寺川", "authority": "石川県"}),
    ("A31a-20.shp", numbered("A31a", 201, "1700010001", "梯川", "84", "北陸地方整備局", "6"),
     FLOOD | {"depth": "20-", "scenario": "maximum", "name": "梯川", "authority": "北陸地方整備局"}),
    ("mesh.geojson", numbered("A31", 201, 3), FLOOD | {"depth": "3-5", "scenario": "maximum"}),
    ("b1.geojson", numbered("A31b", 101, 1), FLOOD | {"depth": "0-0.5", "scenario": "planned"}),
    ("b3.geojson", numbered("A31b", 301, 4), {"kind": "floodDuration", "basis": "expected", "duration": "1w"}),
    ("b4.geojson", numbered("A31b", 401, 2), {"kind": "collapse", "basis": "expected", "phenomenon": "erosion"}),
    ("A33-23_17Polygon.shp", numbered("A33", 1, "2", "2", "17", "I-101", "北谷川", "輪島市河井町", "2012/3/30", "0"),
     LANDSLIDE | {"phenomenon": "debris", "zone": "special", "designation": "designated", "number": "I-101",
                  "name": "北谷川", "address": "輪島市河井町", "announced": "2012-03-30"}),
    ("surveyed.geojson", numbered("A33", 1, 3, 3, "01", "9-10", "霧里", "釧路市", "9999/1/1", 0),
     LANDSLIDE | {"phenomenon": "slide", "zone": "warning", "designation": "pending", "number": "9-10",
                  "name": "霧里", "address": "釧路市"}),
    ("coast.shp", numbered("A40", 1, "石川県", "17", "0.3m以上 ～ 1m未満"),
     {"kind": "tsunami", "basis": "expected", "depth": "0.3-1"}),
    ("A47.geojson", numbered("A47", 1, "46", "46217", "曽於市", "上町"),
     {"kind": "steepSlope", "basis": "expected", "name": "上町"}),
    ("bay.geojson", numbered("A49", 1, "大阪府", "27", "5m以上10m未満"), {"kind": "surge", "basis": "expected", "depth": "5-10"}),
    ("drains.geojson", numbered("A51", 1, "富山県", "16", "富山市", "16201", "0.3m未満"),
     {"kind": "inlandFlood", "basis": "expected", "depth": "0-0.3"}),
    ("河原田川_洪水浸水想定区域（想定最大規模）.shp", {"浸水深": "２．４"}, FLOOD | {"depth": "2.4", "scenario": "maximum"}),
    ("浸水継続時間.geojson", {"継続時間": "24時間以上72時間未満（3日間）"}, {"kind": "floodDuration", "duration": "3d"}),
    ("津波浸水想定.geojson", {"最大浸水深(m)": 7.25}, {"kind": "tsunami", "basis": "expected", "depth": "7.25"}),
    ("内水ハザードマップ.geojson", {"浸水深ランク": "20～50cm"}, {"kind": "inlandFlood", "basis": "expected", "depth": "0.2-0.5"}),
    ("洪水浸水想定区域_計画規模.geojson", {"浸水深ランク": 3}, FLOOD | {"scenario": "planned"}),
    ("県.geojson", {"箇所番号": "K1", "箇所名": "山ノ下", "現象名": "急傾斜地の崩壊", "区域区分": "レッドゾーン", "告示日": "平成30年3月2日"},
     LANDSLIDE | {"phenomenon": "steep", "zone": "special", "number": "K1", "name": "山ノ下", "announced": "2018-03-02"}),
    ("土砂災害特別警戒区域（地すべり）.shp", {"F1": "x"}, LANDSLIDE | {"phenomenon": "slide", "zone": "special"}),
    ("土砂災害警戒区域・特別警戒区域.geojson", {"F1": "y"}, LANDSLIDE),
    ("浸水推定図_20240921.geojson", {"_fillColor": "#0000ff"}, {"kind": "flood", "basis": "observed"}),
]

PILOT_LAYERS = {
    "地図": "map", "要避難場所": "evacuationArea", "過去の浸水区域": "pastFlood", "危険箇所": "dangerSpot",
    "急傾斜地崩壊": "steepSlope", "浸水エリア": "flood", "地すべり危険箇所": "landslip", "避難場所": "evacuationSpace",
    "避難方向": "evacuationRoute", "避難方向_矢印": "evacuationArrow", "病院・公共施設": "publicBuilding",
}

KSJ = """<ksj:Dataset xmlns:ksj="http://nlftp.mlit.go.jp/ksj/schemas/ksj-app" xmlns:gml="{namespace}"
xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:boundedBy><gml:EnvelopeWithTimePeriod srsName="JGD2011 / (B, L)"/></gml:boundedBy>
<gml:Curve gml:id="Cv1_0"><gml:segments><gml:LineStringSegment>
<gml:posList>37 {west} 37 {west}.5 37.5 {west}.5 37 {west}</gml:posList></gml:LineStringSegment></gml:segments></gml:Curve>
<gml:Surface gml:id="sf1"><gml:patches><gml:PolygonPatch><gml:exterior><gml:Ring><gml:curveMember xlink:href="#{link}"/>
</gml:Ring></gml:exterior></gml:PolygonPatch></gml:patches></gml:Surface>
<ksj:{feature}><ksj:bounds xlink:href="#sf1"/>{properties}</ksj:{feature}></ksj:Dataset>"""

CITY_GML = """<core:CityModel xmlns:core="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
xmlns:wtr="http://www.opengis.net/citygml/waterbody/2.0" xmlns:uro="https://www.geospatial.jp/iur/uro/3.1">
<gml:boundedBy><gml:Envelope srsName="http://www.opengis.net/def/crs/EPSG/0/6697" srsDimension="3"/></gml:boundedBy>
<core:cityObjectMember><wtr:WaterBody><gml:name codeSpace="../../codelists/name.xml">7</gml:name>
<wtr:function codeSpace="../../codelists/function.xml">2</wtr:function>
<wtr:lod1MultiSurface><gml:MultiSurface>{triangles}</gml:MultiSurface></wtr:lod1MultiSurface>
<uro:floodingRiskAttribute><uro:Risk><uro:{rank} codeSpace="../../codelists/rank.xml">2</uro:{rank}></uro:Risk>
</uro:floodingRiskAttribute></wtr:WaterBody></core:cityObjectMember></core:CityModel>"""
TRIANGLES = "".join(
    "<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>"
    f"<gml:posList>35 138 5 {corner} 6 36 139 5 35 138 5</gml:posList>"
    "</gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>" for corner in ("35 139", "36 138"))
CODE_LIST = """<gml:Dictionary xmlns:gml="http://www.opengis.net/gml"><gml:dictionaryEntry><gml:Definition>
<gml:description>{1}</gml:description><gml:name>{0}</gml:name></gml:Definition></gml:dictionaryEntry></gml:Dictionary>"""


def write_zone(path, index, columns):
    """The zones of a test lie from west to east in the order of their `index`."""
    west = 136 + index / 100
    wkt = f"POLYGON(({west} 37,{west + 0.005} 37,{west} 37.005,{west} 37))"
    if path.suffix == ".shp":
        return samples.write_vector(path, [(wkt, columns)], options=["ENCODING=CP932"])
    feature = {"type": "Feature", "properties": columns, "geometry": json.loads(ogr.CreateGeometryFromWkt(wkt).ExportToJson())}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    return path


def fields(feature):
    return {name: value for name, value in feature["properties"].items() if name in FIELDS and value is not None}


def zones_from_west(console):
    return sorted(console.features("--theme", "hazard"), key=lambda zone: min(samples.positions(zone["geometry"])))


def test_national_codes_and_local_spellings(console, site):
    paths = [write_zone(site.folder / name, index, columns) for index, (name, columns, _) in enumerate(PUBLISHED)]
    console.run("import", *paths)
    assert {path.name: fields(zone) for path, zone in zip(paths, zones_from_west(console), strict=True)} == {
        name: expected for name, _, expected in PUBLISHED}
    assert console.json("import", *paths)["unchanged"] == len(paths)


def test_the_pilots_layers_are_known_by_their_names(console, site):
    console.run("import", "--as", "hazard", *(write_zone(site.folder / f"{name}.shp", index, {"ID": "1"})
                                              for index, name in enumerate(PILOT_LAYERS)))
    assert [zone["properties"]["kind"] for zone in zones_from_west(console)] == list(PILOT_LAYERS.values())


def test_a_kind_can_be_given_for_a_file_that_names_none_or_the_wrong_one(console, site):
    console.run("import", write_zone(site.folder / "mesh.geojson", 0, {"浸水深": 4}))
    [finding] = console.json("hazards", "136.001,37.001")
    assert (finding["kind"], finding["colour"]) == ("unknown", "#ffb7b7")

    path = write_zone(site.folder / "浸水.geojson", 1, {"depth": 4})
    assert "tsunami" in console.refuses("import", "--kind", "wave", path, status=2)
    console.run("import", "--kind", "tsunami", path)
    assert fields(zones_from_west(console)[1]) == {"kind": "tsunami", "depth": "4"}


def test_a_later_edition_updates_a_landslide_zone_and_no_namesake_elsewhere(console, site):
    for name, index, zone, address in [("22", 0, 3, "輪島市"), ("other", 1, 1, "珠洲市"), ("23", 2, 1, "輪島市")]:
        console.run("import", write_zone(site.folder / f"{name}.geojson", index,
                                         numbered("A33", 1, 2, zone, "17", "1", "北谷川", address)))
    assert [(fields(zone)["address"], fields(zone)["designation"], zone["properties"]["version"])
            for zone in zones_from_west(console)] == [("珠洲市", "designated", 1), ("輪島市", "designated", 2)]


def test_a_zone_with_more_positions_than_a_record_holds_keeps_its_ground(console, site):
    parts = [ogr.CreateGeometryFromWkt(f"POINT({lon} 37)").Buffer(0.1, 26000).ExportToWkt()[8:] for lon in (136, 137)]
    path = samples.write_vector(site.folder / "津波.shp", [(f"MULTIPOLYGON({','.join(parts)})", {"depth": "4"})])
    assert console.json("import", path)["added"] == 2
    assert [finding["grade"] for finding in console.json("hazards", "137,37")] == ["3-5"]


def test_national_gml_with_its_loose_links(console, site):
    gml = "http://www.opengis.net/gml/3.2"
    cases = [
        ("MaximumScale", gml, "_Cv1_0", {"riverName": "梯川", "waterDepth": 4},
         FLOOD | {"name": "梯川", "depth": "5-10", "scenario": "maximum"}),
        ("ExpectedFloodArea", gml, "Cv1_0", {"waterDepth": 12}, FLOOD | {"depth": "0.5-1"}),
        ("SedimentRelatedDisasterWarningAreasPolygon", "http://schemas.opengis.net/gml/3.2.1", "cv1_0",
         {"cop": 1, "coz": 4, "znm": "崖下", "pad": "<gml:TimeInstant><gml:timePosition>20140328</gml:timePosition></gml:TimeInstant>"},
         LANDSLIDE | {"phenomenon": "steep", "zone": "special", "designation": "pending", "name": "崖下", "announced": "2014-03-28"}),
        ("ExpectedTsunamiInundationArea", gml, "Cv1_0", {"cassificationOfWaterDepth": "1m以上 ～ 2m未満"},
         {"kind": "tsunami", "basis": "expected", "depth": "1-2"}),
    ]
    console.run("import", *(
        site.write(f"{index}.xml", KSJ.format(
            namespace=namespace, west=135 + index, link=link, feature=feature,
            properties="".join(f"<ksj:{name}>{value}</ksj:{name}>" for name, value in properties.items())))
        for index, (feature, namespace, link, properties, _) in enumerate(cases)))
    zones = zones_from_west(console)
    assert [fields(zone) for zone in zones] == [case[-1] for case in cases]
    assert samples.positions(zones[0]["geometry"]) == [(135, 37), (135.5, 37), (135.5, 37.5), (135, 37)]


def test_a_citys_own_ranks_come_from_its_code_lists_and_are_never_guessed(site):
    own, national = (CITY_GML.format(triangles=TRIANGLES, rank=rank) for rank in ("rankOrg", "rank"))
    with zipfile.ZipFile(site.folder / "city.zip", "w") as archive:
        archive.writestr("udx/tnm/1.gml", own)
        for name, code, meaning in [("name", 7, "駿河湾"), ("function", 2, "津波浸水想定"), ("rank", 2, "0.3-1")]:
            archive.writestr(f"codelists/{name}.xml", CODE_LIST.format(code, meaning))
    tsunami = {"kind": "tsunami", "basis": "expected"}

    whole = site.workspace("whole")
    whole.run("import", "city.zip")
    [zone] = whole.features()
    assert fields(zone) == tsunami | {"name": "駿河湾", "depth": "0.3-1"}
    assert sorted(set(samples.positions(zone["geometry"]))) == [(138, 35), (138, 36), (139, 35), (139, 36)]
    assert zone["geometry"]["type"] == "Polygon"

    alone = site.workspace("alone")
    assert "codelists" in alone.run("import", site.write("own.gml", own), site.write("national.gml", national)).stderr
    assert sorted(map(fields, alone.features()), key=len) == [tsunami, tsunami | {"depth": "0.5-3"}]


@pytest.mark.parametrize("pattern, expected", [
    ("noto_gsi/*.geojson", {"landslide observed": 1288, "tsunami observed": 43, "fire observed": 1}),
    ("tochigi_landslide/*.shp", {"landslide expected warning debris": 3923}),
    ("plateau_numazu/*.gml", {
        "flood expected planned": 3, "tsunami expected": 3, "landslide expected warning steep": 33,
        "landslide expected special steep": 42, "landslide expected warning debris": 6}),
])
def test_published_zones(console, shared_data, pattern, expected):
    console.run("import", *(shared_data / "hazard").glob(pattern))
    assert collections.Counter(
        " ".join(filter(None, map(zone["properties"].get, ("kind", "basis", "depth", "scenario", "zone", "phenomenon"))))
        for zone in console.features("--bbox", "136,35,141,38")) == expected


def test_the_road_files_published_beside_them(console, shared_data):
    roads, wakayama = shared_data / "hazard/noto_mlit_roads", shared_data / "hazard/wakayama_road_restrictions"
    console.run("import", roads / "damaged_area.geojson", roads / "michinoeki.geojson",
                wakayama / "Abnormal_weather_regulation_Point.csv", *wakayama.glob("*.KML"))
    assert collections.Counter((feature["properties"]["class"], feature["properties"].get("scale"), bool(feature["geometry"]))
                               for feature in console.features()) == {
        ("mlit:FacilityDamages", "2", True): 57, ("mlit:RoadFacilities", None, True): 15,
        ("mlit:Disaster-preventionSection", None, False): 170, ("mlit:TrafficRestriction", None, True): 90}
    for name in ("emergency_restored_section", "intercity_travel_time", "municipal_road_investigation"):
        assert "--as" in console.run("import", roads / f"{name}.geojson", status=1).stderr
