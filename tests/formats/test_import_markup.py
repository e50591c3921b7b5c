# SPDX-License-Identifier: GPL-3.0-or-later
"""KML, GML, GPX and TopoJSON."""

import json
import zipfile

import pytest
from osgeo import gdal

from support import samples

SHAPES = ["POINT(136.9 37.39)", "LINESTRING(136.9 37.39,136.91 37.4)",
          "POLYGON((136 37,137 37,137 38,136 37),(136.7 37.1,136.9 37.3,136.9 37.1,136.7 37.1))"]

KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Folder><name>避難所</name>
 <Placemark><name>河井小学校</name><Point><coordinates> 136.9, 37.39,0 </coordinates></Point>
  <description><![CDATA[<table><tr><th>収容人数</th><td>1,200</td></tr></table>]]></description></Placemark>
 <Placemark><name>公民館</name><description>収容人数：80&lt;br&gt;9:00 から</description><MultiGeometry>
  <Point><coordinates>136,37</coordinates></Point><Polygon><outerBoundaryIs><LinearRing>
  <coordinates>136,37 137,37 137,38</coordinates></LinearRing></outerBoundaryIs></Polygon>
 </MultiGeometry></Placemark></Folder>
<Folder><name>被害</name><Placemark><name>崩土</name>
 <ExtendedData><Data name="内容"><value>片側</value></Data></ExtendedData></Placemark></Folder>
</Document></kml>"""

# As 国土数値情報 writes it: shapes apart from their features, joined by links.
LINKED = """<ksj:Dataset xmlns:ksj="http://nlftp.mlit.go.jp/ksj/schemas/ksj-app"
 xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:boundedBy><gml:EnvelopeWithTimePeriod srsName="JGD2000 / (B, L)"/></gml:boundedBy>
<gml:Curve gml:id="c1"><gml:segments><gml:LineStringSegment><gml:posList>37 136
 37 137 38 137</gml:posList></gml:LineStringSegment></gml:segments></gml:Curve>
<gml:Curve gml:id="c2"><gml:segments><gml:LineStringSegment>
 <gml:posList>37 136 38 136 38 137</gml:posList></gml:LineStringSegment></gml:segments></gml:Curve>
<gml:OrientableCurve gml:id="r2" orientation="-"><gml:baseCurve xlink:href="#c2"/></gml:OrientableCurve>
<gml:Surface gml:id="s"><gml:patches><gml:PolygonPatch><gml:exterior><gml:Ring>
 <gml:curveMember xlink:href="#c1"/><gml:curveMember xlink:href="#r2"/>
</gml:Ring></gml:exterior></gml:PolygonPatch></gml:patches></gml:Surface>
<ksj:EvacuationFacilities><ksj:area xlink:href="#s"/><ksj:name>公園</ksj:name>
 <ksj:seatingCapacity>-1</ksj:seatingCapacity><ksj:hazardClassification><ksj:Classification>
 <ksj:earthquakeHazard>true</ksj:earthquakeHazard></ksj:Classification></ksj:hazardClassification>
</ksj:EvacuationFacilities></ksj:Dataset>"""


def ordinates(feature):
    return [number for position in samples.positions(feature["geometry"]) for number in position]


@pytest.mark.parametrize("name, options, count", [
    ("damage.kml", "-f KML", 3), ("damage.kmz", "-f LIBKML", 3),
    ("damage.gml", "-f GML -dsco FORMAT=GML2", 3), ("damage.gml", "-f GML -dsco FORMAT=GML3.2", 3),
    ("damage.gml", "-f GML -dsco FORMAT=GML3.2 -t_srs EPSG:6675", 3), ("damage.gpx", "-f GPX -nlt POINT", 1),
], ids=["KML", "KMZ", "GML 2", "GML 3.2", "GML in a plane zone", "GPX"])
def test_reads_what_gdal_writes(site, console, name, options, count):
    rows = [(wkt, {"name": f"崩土<{number}>"}) for number, wkt in enumerate(SHAPES[:count])]
    source = samples.write_vector(site.folder / "source.geojson", rows)
    gdal.VectorTranslate(str(site.folder / name), str(source), options=options)
    console.run("import", site.folder / name)
    for feature, original in zip(console.features(), samples.read_vector(source), strict=True):
        assert feature["properties"]["name"] == original["properties"]["name"]
        assert ordinates(feature) == pytest.approx(ordinates(original), abs=1e-7)


def test_each_folder_of_a_kmz_is_a_table_and_descriptions_hold_columns(site, console):
    with zipfile.ZipFile(site.folder / "map.kmz", "w") as archive:
        archive.writestr("doc.kml", KML)
    console.run("import", site.folder / "map.kmz")
    school, hall, damage = console.features()
    assert (school["properties"]["capacity"], ordinates(school)) == (1200, [136.9, 37.39])
    assert (hall["properties"]["capacity"], hall["properties"]["notes"]) == (80, "9:00 から")
    assert hall["geometry"]["type"] == "Polygon"
    assert (damage["properties"]["theme"], damage["properties"]["contents"]) == ("damage", "片側")


def test_gml_whose_shapes_are_linked(site, console):
    console.run("import", site.write("P20-12_17.xml", LINKED))
    [park] = console.features("--theme", "shelter")
    assert list(dict.fromkeys(samples.positions(park["geometry"]))) == [(136, 37), (137, 37), (137, 38), (136, 38)]
    assert (park["properties"]["capacity"], park["properties"]["suits.earthquake"]) == (None, True)


def test_a_track_is_one_line(site, console):
    console.run("import", "--as", "restriction", site.write("walk.gpx", """<?xml version="1.0" encoding="Shift_JIS"?>
        <gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><trk><name>県道1号</name><trkseg>
        <trkpt lat="37" lon="136"/><trkpt lat="38" lon="137"/></trkseg></trk></gpx>""".encode("cp932")))
    [road] = console.features()
    assert (road["properties"]["name"], ordinates(road)) == ("県道1号", [136, 37, 137, 38])


def test_topojson(site, console):
    console.run("import", site.write("a.topojson", json.dumps({
        "type": "Topology", "transform": {"scale": [0.5, 0.5], "translate": [136, 37]}, "arcs": [[[0, 0], [1, 2]]],
        "objects": {"通行規制": {"type": "GeometryCollection", "geometries": [
            {"type": "LineString", "arcs": [0], "properties": {"路線名": "国道249号"}}]}}})))
    [road] = console.features("--theme", "restriction")
    assert (road["properties"]["name"], ordinates(road)) == ("国道249号", [136, 37, 136.5, 38])


@pytest.mark.parametrize("name, content, cause", [
    ("shelters.kml", KML[:-30], "not well-formed"),
    ("shelters.kml", "<kml><NetworkLink/></kml>", "no placemarks"),
    ("shelters.gml", LINKED.replace('href="#c2"', 'href="#r2"'), "in a circle"),
    ("shelters.gpx", '<gpx version="1.1"><wpt lat="37" lon="136"/><wpt lat="3', "cut short"),
], ids=["cut KML", "only a link", "circular GML", "cut GPX"])
def test_bad_markup_is_refused(site, console, name, content, cause):
    assert cause in console.refuses("import", site.write(name, content))


def test_coordinates_that_are_no_numbers_spoil_one_feature_only(site, console):
    result = console.run("import", site.write("shelters.geojson", json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": "A"}, "geometry": {"type": "Point", "coordinates": pair}}
        for pair in (["不明", "不明"], [136.9, 37.39])]})))
    assert [bool(feature["geometry"]) for feature in console.features()] == [False, True]
    assert "not numbers" in result.stderr
