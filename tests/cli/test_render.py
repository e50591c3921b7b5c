# SPDX-License-Identifier: GPL-3.0-or-later
"""render, judged by its pixels."""

import json
import math

import pytest
from PIL import Image, ImageChops

from support import DAMAGE, HAZARD, RESTRICTION

NOTO = (136.6, 37.1, 137.4, 37.6)
SIZE = (640, 480)


def render(workspace, *filters, box=NOTO):
    out = workspace.site.folder / "map.png"
    workspace.run("render", out, "--bbox", ",".join(map(str, box)),
                  "--size", "{}x{}".format(*SIZE), *filters)
    with Image.open(out, formats=["PNG"]) as picture:
        return picture.convert("RGB")


def pixel_of(longitude, latitude):
    """Web Mercator, with the box centred and fitted."""
    def north(degrees):
        return math.degrees(math.asinh(math.tan(math.radians(degrees))))
    west, south, east, top = NOTO[0], north(NOTO[1]), NOTO[2], north(NOTO[3])
    scale = min(SIZE[0] / (east - west), SIZE[1] / (top - south))
    return (round(SIZE[0] / 2 + (longitude - (west + east) / 2) * scale),
            round(SIZE[1] / 2 - (north(latitude) - (top + south) / 2) * scale))


def changed(before, after):
    """The box round the pixels that differ, or None."""
    return ImageChops.difference(before, after).getbbox()


@pytest.fixture
def blank(console):
    console.add(DAMAGE, "name=unplaced")
    return render(console)


def test_the_map_shows_land_and_sea_with_no_network(blank):
    assert blank.size == SIZE
    sea, land = (blank.getpixel(pixel_of(*at)) for at in [(136.7, 37.55), (137.0, 37.34)])
    assert sea[2] > sea[0] + 15
    assert land[0] >= land[2]


def test_a_symbol_is_centred_on_its_position(console, blank):
    console.add(DAMAGE, "scale=2", "--point", "137.0,37.34")
    left, top, right, bottom = changed(blank, render(console))
    assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx(pixel_of(137.0, 37.34), abs=2)
    assert 16 <= right - left <= 32


def test_a_closure_is_a_red_line(console, blank):
    console.add(RESTRICTION, "restriction=1", "--wkt", "LINESTRING(136.7 37.55,137.1 37.55)")
    red, green, blue = render(console).getpixel(pixel_of(136.75, 37.55))
    assert red > 150 and green < 80 and blue < 80


def test_an_area_is_filled_but_its_hole_is_not(console, blank):
    console.add(HAZARD, "kind=fire", "--wkt",
                "POLYGON((136.7 37.2,137.2 37.2,137.2 37.5,136.7 37.5,136.7 37.2),"
                "(136.9 37.3,137.1 37.3,137.1 37.4,136.9 37.4,136.9 37.3))")
    difference = ImageChops.difference(blank, render(console))
    assert difference.getpixel(pixel_of(136.75, 37.45)) != (0, 0, 0)
    assert difference.getpixel(pixel_of(137.0, 37.34)) == (0, 0, 0)
    assert difference.getpixel(pixel_of(137.3, 37.34)) == (0, 0, 0)


def test_a_landslide_smaller_than_a_pixel_still_shows(console, blank):
    console.add(HAZARD, "--wkt", "POLYGON((137 37.34,137.0001 37.34,137 37.3401,137 37.34))")
    assert changed(blank, render(console))


def test_a_huge_area_covers_the_view_at_street_scale(console, blank):
    street = (137.0, 37.34, 137.0001, 37.3401)
    before = render(console, box=street)
    console.add(HAZARD, "kind=flood", "--wkt", "POLYGON((130 30,145 30,137 45,130 30))")
    assert changed(before, render(console, box=street)) == (0, 0, *SIZE)


def test_what_is_filtered_deleted_or_a_drill_is_not_drawn(console, blank):
    console.training.add(DAMAGE, "--point", "137.0,37.34")
    record = console.add(DAMAGE, "--point", "137.1,37.34")
    assert changed(blank, render(console, "--theme", "shelter")) is None
    console.run("delete", record)
    assert changed(blank, render(console)) is None


def test_a_drill_map_is_marked_as_one(console, blank):
    assert changed(blank, render(console.training))


def test_an_unwritable_picture_is_reported(console, blank):
    assert "absent/map.png" in console.refuses("render", "absent/map.png", "--size", "10x10",
                                               "--bbox", "136,37,137,38")


def test_unclustered_draws_each_record_in_its_place(site, console, blank):
    places = [(136.7 + 0.02 * column, 37.2 + 0.015 * row) for column in range(30) for row in range(20)]
    console.run("import", site.write("shelters.csv", "名称,緯度,経度,開設状況\n" + "".join(
        f"避難所{number},{lat},{lon},開設中\n" for number, (lon, lat) in enumerate(places))))
    picture = render(console, "--unclustered")
    assert {picture.getpixel(pixel_of(*place)) for place in places} == {(0x1A, 0x8A, 0x4F)}
    assert changed(picture, render(console))


def test_a_crowd_of_zones_shows_each_one_and_the_worst_on_top(site, console, blank):
    def square(lon, lat, half, zone):
        ring = [[lon + x * half, lat + y * half] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
        return {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]},
                "properties": {"A33_001": "1", "A33_002": zone}}

    def draw(features):
        workspace = site.workspace(f"zones-{len(features)}")
        workspace.run("import", site.write("zones.geojson", json.dumps(
            {"type": "FeatureCollection", "features": features})))
        return render(workspace)

    specks = [(136.62 + 0.01 * column, 37.12 + 0.008 * row) for column in range(30) for row in range(20)]
    nested = [square(137.2, 37.45, 0.01, "2"), square(137.2, 37.45, 0.03, "1")]
    few, crowd = draw(nested), draw(nested + [square(*at, 0.0001, "1") for at in specks])
    for place in ((137.2, 37.45), (137.22, 37.45)):
        assert crowd.getpixel(pixel_of(*place)) == pytest.approx(few.getpixel(pixel_of(*place)), abs=2)
    assert few.getpixel(pixel_of(137.2, 37.45)) != few.getpixel(pixel_of(137.22, 37.45))
    assert all(crowd.getpixel(pixel_of(*at)) != blank.getpixel(pixel_of(*at)) for at in specks)
