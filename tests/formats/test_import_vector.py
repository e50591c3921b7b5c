# SPDX-License-Identifier: GPL-3.0-or-later
"""GeoJSON, GeoPackage and shapefiles, and files that are none of them."""

import json
import os

import pytest

from support import DAMAGE, samples

NAMES = ["ソ能表①", "髙洲山"]
ZONES = [
    ("POLYGON((136 37,136 38,137 38,136 37),(136.1 37.5,136.3 37.8,136.1 37.8,136.1 37.5))",
     {"名称": NAMES[0], "現象": "土石流"}),
    ("MULTIPOLYGON(((138 37,138 38,139 38,138 37)),((140 37,140 38,141 38,140 37)))",
     {"名称": NAMES[1], "現象": "洪水"}),
]


def write_zones(site, extension, encoding="UTF-8"):
    options = [f"ENCODING={encoding}"] if extension == "shp" else []
    return samples.write_vector(site.folder / f"区域 hazard.{extension}", ZONES, options=options)


@pytest.mark.parametrize("extension", ["geojson", "gpkg", "shp"])
def test_reads_what_gdal_reads(site, console, extension):
    path = write_zones(site, extension)
    assert console.json("import", path)["added"] == 2
    features = console.features("--theme", "hazard")
    assert [f["geometry"] for f in features] == [f["geometry"] for f in samples.read_vector(path)]
    assert [(f["properties"]["name"], f["properties"]["kind"]) for f in features] == [
        (NAMES[0], "landslide"), (NAMES[1], "flood")]
    assert features[0]["properties"]["honbu:source"] == path.name


@pytest.mark.parametrize("encoding, label", [
    ("CP932", None), ("CP932", "UTF-8"), ("UTF-8", None), ("UTF-8", "SJIS"),
])
def test_a_shapefile_with_no_cpg_or_a_wrong_one(site, console, encoding, label):
    path = write_zones(site, "shp", encoding)
    path.with_suffix(".cpg").unlink()
    if label:
        path.with_suffix(".cpg").write_text(label)
    console.run("import", path)
    assert console.names() == NAMES


def test_a_shapefile_in_capitals(site, console):
    write_zones(site, "shp")
    for part in list(site.folder.glob("区域*")):
        part.rename(part.with_name(part.name.upper()))
    assert console.json("import", "区域 HAZARD.SHP")["added"] == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_geojson_from_a_windows_editor(site, console, encoding):
    path = write_zones(site, "geojson")
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    console.run("import", path)
    assert console.names() == NAMES


@pytest.mark.parametrize("extension", ["geojson", "gpkg", "shp"])
@pytest.mark.parametrize("epsg, wkt, expected", [
    pytest.param(samples.PLANE_ZONE_7, "POINT(0 100000)", (137 + 1 / 6, 36.90126), id="plane zone"),
    # The origin of Japanese surveys, as the law gave it before and after 2002.
    pytest.param(samples.TOKYO_DATUM, "POINT(139.7445839 35.6548652)", (139.7413544, 35.6580992),
                 id="Tokyo datum"),
])
def test_a_stated_coordinate_system_is_converted(site, console, extension, epsg, wkt, expected):
    path = samples.write_vector(site.folder / f"shelter.{extension}", [(wkt, {"name": "a"})], epsg)
    console.run("import", path)
    assert samples.metres_between(console.features()[0]["geometry"]["coordinates"], expected) < 10


def test_a_shapefile_with_no_prj_needs_its_zone(site, console):
    path = samples.write_vector(site.folder / "shelter.shp", [("POINT(0 100000)", {"name": "a"})],
                                samples.PLANE_ZONE_7)
    path.with_suffix(".prj").unlink()
    assert "--crs" in console.refuses("import", path)
    assert console.json("import", path, "--crs", "6675")["unplaced"] == 0


def test_a_feature_with_no_geometry_is_kept(site, console):
    path = samples.write_vector(site.folder / "shelter.geojson", [(None, {"name": "a"})])
    counts = console.json("import", path)
    assert (counts["added"], counts["unplaced"]) == (1, 1)


def test_content_counts_and_not_the_extension(site, console):
    path = write_zones(site, "geojson").rename(site.folder / "hazard.csv")
    assert console.json("import", path)["added"] == 2


@pytest.mark.parametrize("extension, part", [
    ("geojson", "geojson"), ("gpkg", "gpkg"), ("shp", "shp"), ("shp", "shx"), ("shp", "dbf"),
])
@pytest.mark.parametrize("share", [0.3, 0.9])
def test_a_truncated_file_is_refused(site, console, extension, part, share):
    console.add(DAMAGE)
    path = write_zones(site, extension)
    cut = path.with_suffix("." + part)
    os.truncate(cut, int(cut.stat().st_size * share))
    message = console.refuses("import", path)
    assert path.name in message and "cut short" in message


@pytest.mark.parametrize("part", [".shx", ".dbf"])
def test_a_missing_part_of_a_shapefile_is_named(site, console, part):
    path = write_zones(site, "shp")
    path.with_suffix(part).unlink()
    assert part in console.refuses("import", path)


@pytest.mark.parametrize("name, content, cause", [
    ("hazard.geojson", None, "No such file"),
    ("hazard.geojson", "", "empty"),
    ("hazard.geojson", "<!DOCTYPE html>\n<html><body>404</body></html>", "web page"),
    ("hazard.geojson", json.dumps({"error": "rate limit"}), "GeoJSON"),
    ("hazard.shp", samples.SHELTER_CSV, "not what its name says"),
    ("hazard.csv", b"PK\3\4\0\0", "not a zip file"),
    ("hazard.csv", b"\x89PNG\r\n\x1a\n\0\0", "not text"),
], ids=["missing", "empty", "web page", "other JSON", "CSV as shapefile",
        "ZIP as CSV", "PNG as CSV"])
def test_one_bad_file_undoes_the_whole_import(site, console, name, content, cause):
    good = site.write("shelters.csv", samples.SHELTER_CSV)
    if content is not None:
        site.write(name, content)
    message = console.refuses("import", good, name)
    assert name in message and cause in message


@pytest.mark.parametrize("kind", ['"type": "feature",', ""])
def test_a_feature_of_no_proper_type_is_refused_rather_than_emptied(site, console, kind):
    text = ('{"type": "FeatureCollection", "features": [{%s "properties": {"name": "橋"},'
            '"geometry": {"type": "Point", "coordinates": [136.9, 37.39]}}]}' % kind)
    assert '"type": "Feature"' in console.refuses("import", site.write("damage.geojson", text))
