# SPDX-License-Identifier: GPL-3.0-or-later
"""Overlays from servers on loopback and from GeoTIFF, and what they say of a spot."""

import os
from pathlib import Path

import pytest
from PIL import Image

from support import HAZARD
from support.map_server import (DEEP, DEPTHS, IN_DEEP, IN_SHALLOW, INDEXED, OUTSIDE, PLAIN, RGBA, SHALLOW,
                                write_geotiff)

TILES = "/{z}/{x}/{y}"


def ask(console, spot):
    return console.json("hazards", "{},{}".format(*spot))


def add(console, source, *options):
    return console.run("overlay", "add", source, "--legend", "flood", *options).stdout.strip()


def grades(console, spot):
    return [finding["grade"] for finding in ask(console, spot)]


def age_cache(site):
    for path in Path(site.environment["XDG_CACHE_HOME"]).glob("honbu/overlays/*"):
        os.utime(path, (0, 0))


def test_every_kind_of_server_gives_the_depth_within_metres_of_an_edge(console, map_server):
    for source in ("/tiles" + TILES, "/tms/{z}/{x}/{-y}", "/moved/%7Bz%7D/%7Bx%7D/%7By%7D", "/wmts", "/wmts/rest.xml"):
        add(console, map_server.url + source)
    add(console, map_server.url + "/wms?SERVICE=WMS&REQUEST=GetMap&LAYERS=old", "--layer", "県:flood")

    assert grades(console, IN_SHALLOW) == ["0.5-3"] * 6
    assert grades(console, IN_DEEP) == ["5-10"] * 6
    assert ask(console, OUTSIDE) == []
    assert [(overlay["type"], overlay["credit"]) for overlay in console.json("overlay", "list")][2:] == [
        ("xyz", "127.0.0.1"), ("wmts", "Tile office"), ("wmts", "Tile office"), ("wms", "県 <GIS>")]


@pytest.mark.parametrize("version, crs", [("1.1.1", "EPSG:4326"), ("1.3.0", "EPSG:4326"), ("1.3.0", "CRS:84")])
def test_a_wms_in_degrees_is_asked_in_its_own_axis_order(console, map_server, version, crs):
    map_server.wms = (version, crs)
    add(console, map_server.url + "/wms", "--layer", "Town flood & map")
    assert grades(console, IN_DEEP) == ["5-10"]


def test_geotiffs_of_colours_indices_and_depths(console, site):
    add(console, write_geotiff(site.folder / "色.tif", RGBA))
    add(console, write_geotiff(site.folder / "depth.tif", DEPTHS, 30167, nodata=-9999))
    bare = write_geotiff(site.folder / "bare.tif", INDEXED, palette=[(255, 255, 255), SHALLOW, DEEP, PLAIN], named=False)
    assert "coordinate system" in console.refuses("overlay", "add", bare)
    add(console, bare, "--crs", "EPSG:6675")

    assert grades(console, (136.9003, 37.3997)) == ["5-10"] * 3
    assert grades(console, (136.8997, 37.3803)) == ["0.5-3"] * 3
    assert ask(console, (136.9003, 37.4003)) == []
    assert [(found["colour"], found["caveat"]) for found in ask(console, (136.9, 37.37))] == [
        ("#005ac8", "Its colour here is not in the legend")] * 2

    bare.unlink()
    assert [(found["source"], found["caveat"]) for found in ask(console, IN_DEEP) if not found["known"]] == [
        ("bare.tif", "No such file")]


def test_render_lays_overlays_beneath_zones_and_asks_no_server(console, site, map_server):
    def render():
        console.run("render", "map.png", "--bbox", "136.88,37.38,136.92,37.40", "--size", "200x126")
        with Image.open(site.folder / "map.png") as picture:
            return [picture.getpixel((x, 63))[:3] for x in (50, 150)]

    add(console, map_server.url + "/tiles" + TILES)
    overlay = add(console, write_geotiff(site.folder / "flood.tif", RGBA), "--opacity", "1")
    console.add(HAZARD, "kind=evacuationArrow", "--wkt", "POLYGON((136.9 37.38,137 37.38,137 37.4,136.9 37.4))")
    assert render() == [SHALLOW, (0x1A, 0x8A, 0x4F)]
    console.run("overlay", "set", overlay, "--hide")
    assert render()[0] != SHALLOW
    assert map_server.requests == []


def test_what_was_seen_outlasts_its_server_and_the_rest_is_not_called_safe(console, site, map_server):
    add(console, map_server.url + "/tiles" + TILES)
    assert grades(console, IN_DEEP) == ["5-10"]
    map_server.stop()
    age_cache(site)

    assert grades(console, IN_DEEP) == ["5-10"]
    [finding] = ask(console, (135, 35))
    assert (finding["known"], finding["kind"]) == (False, None)
    assert "127.0.0.1 cannot be read" in finding["caveat"]


def test_a_server_that_misbehaves_is_quoted(console, map_server):
    for source in ("/login", "/loop", "/absent"):
        add(console, map_server.url + source + TILES)
    add(console, map_server.url + "/wms", "--layer", "broken")
    assert [(found["known"], found["caveat"]) for found in ask(console, IN_DEEP)] == [(False, caveat) for caveat in (
        "The server refused: No such layer", "The server has no picture of this spot",
        "127.0.0.1 answered with HTTP status 302", "The server sent something other than a map picture")]


def test_the_portal_is_on_offer_with_its_credit_and_legends(site):
    layers = {layer["layer"]: layer for layer in site.workspace("none").json("overlay", "layers", "portal")}
    assert layers["tsunami"]["address"] == (
        "https://disaportaldata.gsi.go.jp/raster/04_tsunami_newlegend_data/{z}/{x}/{y}.png")
    assert (layers["debris"]["legend"], layers["debris"]["phenomenon"]) == ("landslide", "debris")
    assert all(layer["legend"] and layer["credit"] == "出典：ハザードマップポータルサイト" for layer in layers.values())


def test_a_portal_layer_is_named_in_the_readers_language_until_it_is_renamed(console):
    console.run("overlay", "add", "portal", "--layer", "tsunami")
    console.run("overlay", "add", "portal", "--layer", "surge", "--name", "Bay")
    assert [overlay["name"] for overlay in console.json("overlay", "list", env={"LANGUAGE": "ja"})] == ["津波浸水想定", "Bay"]


def test_wrong_sources_are_refused_with_their_cause(console, site, map_server):
    overlay = add(console, map_server.url + "/tiles" + TILES)
    Image.new("1", (8, 8)).save(site.folder / "fax.tif")
    for source, cause in [
        (map_server.url + "/wms", "--layer"), (map_server.url + "/login", "No WMS or WMTS"),
        (map_server.url + "/wmts/plane", "no layer that Honbu can draw"), (map_server.url + "/{z}/{x}", "needs all of"),
        ("fax.tif", "does not say where it lies"), (site.write("text.tif", "text"), "not a GeoTIFF"),
    ]:
        assert cause in console.refuses("overlay", "add", source)
    assert "0 to 1" in console.refuses("overlay", "set", overlay, "--opacity", "70", status=2)
    assert "longitude" in console.refuses("hazards", "37.39,136.9", status=2)

    console.run("overlay", "remove", overlay)
    assert "no overlay" in console.refuses("overlay", "remove", overlay)


def test_offline_no_other_name_is_contacted_even_through_a_redirect(console, map_server):
    """The name leads back to the test's own server, but Honbu does not take it for loopback."""
    add(console, map_server.url.replace("127.0.0.1", "maps.localhost") + "/tiles" + TILES)
    add(console, map_server.url + "/away" + TILES)
    assert [found["caveat"] for found in ask(console, IN_DEEP)] == [
        "maps.localhost is not contacted while working offline"] * 2
    assert [path.split("/")[1] for path in map_server.requests] == ["away"]
