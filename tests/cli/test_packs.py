# SPDX-License-Identifier: GPL-3.0-or-later
"""Loading region packs, and the base map that render draws of them."""

import shutil
import zipfile

import pytest

from support import DAMAGE, island, samples
from support.map_server import DEEP, PLAIN, SHALLOW
from support.island import LAND, SEA, View, box, municipality

PATCHES = (136.86, 37.35, 136.94, 37.41)


def counts(added=0, updated=0, unchanged=0, skipped=0):
    return {"added": added, "updated": updated, "unchanged": unchanged, "skipped": skipped}


def test_a_folder_of_downloads_becomes_a_base_map(console, tmp_path):
    folder = island.write_island(tmp_path / "downloads")
    assert console.json("pack", "add", folder) == counts(added=9, skipped=1)
    assert {(pack["name"][:3], pack["kind"], pack["count"]) for pack in console.json("pack", "list")} == {
        ("N03", "boundaries", 2), ("N02", "railways", 1), ("N06", "roads", 1), ("N13", "roads", 1),
        ("W05", "water", 1), ("inw", "water", 1), ("Are", "areas", 1), ("ame", "stations", 1)}

    view = View(console)
    assert view.around(135.99, 37.65) == view.around(136.13, 37.62) == {SEA}
    assert view.around(136.01, 37.64) == view.around(136.19, 37.61) == {LAND}
    for colour, latitude in [(island.EXPRESSWAY, 37.68), (island.NATIONAL_ROAD, 37.67), (island.RIVER, 37.62)]:
        assert colour in view.around(136.02, latitude)
    assert island.RAILWAY in view.around(136.02, 37.69, 8)
    assert view.around(136.1, 37.64) - {LAND}, "the border"
    assert island.CITY_NAME in view.around(136.05, 37.65, 12) & view.around(136.15, 37.65, 12)

    dark = View(console, island.ISLAND, "--dark")
    assert (dark.around(135.99, 37.65), dark.around(136.01, 37.64)) == ({island.DARK_SEA}, {island.DARK_LAND})
    corner = View(console, (136.17, 37.605, 136.195, 37.62))
    assert island.CITY_NAME in corner.picture.getdata(), "a municipality is named even far from its middle"

    station = console.json("locate", "髙浜駅")[0]
    assert (station["lon"], station["lat"]) == pytest.approx((136.18, 37.69), abs=0.001)
    [area] = console.json("pack", "find", "399")
    assert (area["scheme"], area["name"], area["geometry"]["type"]) == ("quake", "沖島", "Polygon")
    assert console.json("pack", "find", "西浦", "amedas")[0]["geometry"]["coordinates"] == [136.075, 37.65]

    before = console.dump()
    assert console.json("pack", "add", folder) == counts(unchanged=9, skipped=1)
    assert console.dump() == before

    assert len(console.json("pack", "remove", "boundaries", "roads", "N02-23_Station.geojson")) == 4
    assert View(console).around(136.02, 37.67) == {SEA}
    assert console.json("locate", "髙浜駅") == []
    console.run("check")


def test_the_newest_edition_holds_and_a_neighbour_of_the_same_name_stays(console, tmp_path):
    old = island.write_boundaries(tmp_path / "N03-23_17_230101.geojson")
    new = island.write_boundaries(tmp_path / "N03-20240101_17.geojson", east=136.18)
    neighbour = island.write_layer(tmp_path / "next/N03-20240101_17.geojson",
                                   [municipality(box(135, 37, 135.1, 37.1), "遠島村", "18901", "福井県")])
    console.run("pack", "add", old)
    assert console.json("pack", "add", new, neighbour) == counts(added=1, updated=1)
    assert "newer edition" in console.run("pack", "add", old).stderr
    assert [pack["bbox"][2] for pack in console.json("pack", "list")] == [136.18, 135.1]


def test_fine_and_coarse_boundaries_meet_with_no_sea_between_them(console, tmp_path):
    coarse = island.write_layer(tmp_path / "japan.geojson", [
        municipality(box(136, 37.6, 136.1, 37.7), "", ""), municipality(box(136.1, 37.6, 136.2, 37.7), "", "", "富山県")])
    fine = island.write_layer(tmp_path / "own.geojson", [
        municipality("POLYGON((136.01 37.6,136.085 37.6,136.085 37.65,136.115 37.65,136.115 37.7,136.01 37.7,136.01 37.6))",
                     "西浦市", "17901")])
    console.run("pack", "add", fine, coarse)
    view = View(console)
    assert view.around(136.092, 37.62) == view.around(136.108, 37.68) == {LAND}
    assert view.around(136.004, 37.62) == {SEA}


@pytest.mark.parametrize("name, encode", [("a.osm", island.encode_osm_xml), ("a.osm.pbf", island.encode_osm_pbf)],
                         ids=["xml", "pbf"])
def test_an_openstreetmap_extract_gives_roads_water_and_schools(site, console, tmp_path, name, encode):
    assert "cut short" in console.refuses("pack", "add", site.write(name, encode()[:-30]))
    console.run("pack", "add", site.write(name, encode()), island.write_boundaries(tmp_path / "n03.geojson"))
    view = View(console)
    assert island.NATIONAL_ROAD in view.around(136.02, 37.67)
    assert view.around(136.13, 37.62) == {SEA}
    assert console.json("locate", "東浦小学校")[0]["lon"] == pytest.approx(136.15)


def zip_up(folder):
    with zipfile.ZipFile(folder.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        for path in folder.rglob("*"):
            archive.write(path, path.relative_to(folder))
    shutil.rmtree(folder)
    return folder.with_suffix(".zip")


@pytest.mark.parametrize("write", [
    lambda path: zip_up(island.write_tile_folder(path, island.make_tiles())),
    lambda path: island.write_tile_folder(path, island.make_tiles(encoding="WEBP"), "webp", from_south=True),
    lambda path: island.write_mbtiles(path, island.make_tiles()),
], ids=["zipped XYZ", "TMS of WebP", "MBTiles"])
def test_tiles_lie_where_they_belong(console, tmp_path, write):
    assert console.json("pack", "add", write(tmp_path / "tiles")) == counts(added=1)
    view = View(console, PATCHES)
    assert [view.around(*at) for at in [(136.898, 37.382), (136.902, 37.382), (136.9, 37.378)]] == [
        {SHALLOW}, {DEEP}, {PLAIN}]


def test_tiles_of_an_overview_give_way_to_municipalities(console, tmp_path):
    wide = (136.4, 37.1, 137.4, 37.7)
    console.run("pack", "add", island.write_mbtiles(tmp_path / "a.mbtiles", island.make_tiles(10),
                                                    attribution='<a href="x">&copy; Town</a>'))
    assert console.json("pack", "list")[0]["credit"] == "© Town"
    assert PLAIN in View(console, wide).around(136.9, 37.37)
    console.run("pack", "add", island.write_layer(
        tmp_path / "n03.geojson", [municipality(box(136.8, 37.2, 137, 37.4), "輪島市", "17204")]))
    assert PLAIN not in View(console, wide).picture.getdata()


def test_a_zip_is_loaded_as_it_was_downloaded(console, tmp_path):
    for extension in ("shp", "geojson"):
        island.write_boundaries(tmp_path / f"N03-20240101_17_GML/N03-20240101_17.{extension}")
    assert console.json("pack", "add", zip_up(tmp_path / "N03-20240101_17_GML")) == counts(added=1)
    assert console.json("locate", "東浦町")[0]["name"] == "石川県沖島郡東浦町"


def test_data_that_a_download_has_twice_is_loaded_once(console, tmp_path):
    first = island.write_boundaries(tmp_path / "N03/Shift-JIS/N03-20240101_17.shp")
    island.write_boundaries(tmp_path / "N03/UTF-8/N03-20240101_17.geojson")
    assert console.json("pack", "add", first.parents[1]) == counts(added=1, unchanged=1)
    assert console.json("pack", "add", first.parents[1]) == counts(unchanged=2)


def test_one_bad_file_is_named_and_nothing_is_added(site, console, tmp_path):
    good = island.write_boundaries(tmp_path / "good.geojson")
    console.add(DAMAGE)
    for bad, cause in [
        (site.write("cut.geojson", good.read_bytes()[:-60]), "cut short"),
        (site.write("shelters.csv", samples.SHELTER_CSV), "import it instead"),
        (site.write("N03.zip", "<!DOCTYPE html><html>Not found</html>"), "web page"),
        (island.write_mbtiles(tmp_path / "vector.mbtiles", [(0, 0, 0, b"\x1f\x8b")], format="pbf"), "vector tiles"),
    ]:
        message = console.refuses("pack", "add", good, bad)
        assert bad.name in message and cause in message
    assert "“roads”" in console.refuses("pack", "remove", "roads")


def test_the_published_files_make_a_map_of_noto(console, shared_data):
    console.run("pack", "add", shared_data / "basemap/n03/ishikawa_s0010.geojson", shared_data / "basemap/osm_raster_kanto",
                shared_data / "basemap/globalmap/raill_jpn.shp", shared_data / "gazetteer/geolonia/石川県/七尾市.json",
                shared_data / "jma/areas/AreaTsunami_GIS_20240520_01.geojson", shared_data / "jma/tables/area.json")
    assert [pack["count"] for pack in console.json("pack", "list", "boundaries", "tiles", "areas")] == [19, 54, 66, 2349]
    assert console.json("pack", "find", "360", "tsunami")[0]["name"] == "石川県能登"
    assert console.json("pack", "find", "1720400")[0]["english"] == "Wajima City"

    view = View(console, (136.8, 36.98, 137.08, 37.18))
    assert view.around(136.93, 37.10, 1) == {SEA}, "Nanao's west bay"
    assert LAND in view.around(137.0, 37.13), "Notojima"
    assert island.RAILWAY in view.around(136.964, 37.043, 25), "Nanao station"
