#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Write the offline base map, resources/basemap/japan.tsv, from Natural Earth.

Run it by hand; the result is committed. It needs Debian's python3-gdal, and libmagics++-data
for the Natural Earth 1:10m shapefiles.
"""

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from osgeo import ogr

HEADER = """\
# Offline base map of Japan, written by build-aux/make-basemap.py.
# Made with Natural Earth (naturalearthdata.com), 1:10m, which is in the public domain.
# Japanese names and the positions of capitals and Noto towns come from that script's tables.
# Land is cut off at 105E, 170E, 10N and 60N. The map is for orientation, not for survey.
# kind\tmin_zoom\tname_ja\tname_en\tWKT (longitude latitude)
"""

EXTENT = "POLYGON((105 10,170 10,170 60,105 60,105 10))"

# Islands that lie wholly inside this outline keep every vertex. It is not a boundary.
FULL_DETAIL = (
    "POLYGON((122.5 19,155 19,155 45.8,140 45.8,137 40,131.5 37.4,129.4 34.9,128.9 34.3,"
    "127.5 32.5,122.5 26,122.5 19))"
)
NEIGHBOUR_TOLERANCE = 0.015  # degrees
NEIGHBOUR_MIN_AREA = 0.003  # square degrees
BORDER_ZOOM = 5


class Town(NamedTuple):
    """A labelled place."""

    min_zoom: int
    name_ja: str
    name_en: str
    lon: float
    lat: float


# Natural Earth lacks five of the capitals and puts others over 10 km from their centres, so all
# 47 are placed here. Within a zoom level, an earlier label wins when two collide.
CAPITALS = [
    Town(3, "東京", "Tokyo", 139.692, 35.690),
    Town(4, "大阪", "Osaka", 135.502, 34.694),
    Town(4, "札幌", "Sapporo", 141.354, 43.062),
    Town(4, "福岡", "Fukuoka", 130.402, 33.590),
    Town(4, "那覇", "Naha", 127.681, 26.212),
    Town(5, "名古屋", "Nagoya", 136.907, 35.181),
    Town(5, "仙台", "Sendai", 140.870, 38.268),
    Town(5, "広島", "Hiroshima", 132.455, 34.385),
    Town(5, "新潟", "Niigata", 139.036, 37.916),
    Town(5, "金沢", "Kanazawa", 136.657, 36.561),
    Town(5, "高松", "Takamatsu", 134.046, 34.340),
    Town(5, "鹿児島", "Kagoshima", 130.553, 31.597),
    Town(6, "横浜", "Yokohama", 139.630, 35.444),
    Town(6, "京都", "Kyoto", 135.768, 35.012),
    Town(6, "神戸", "Kobe", 135.190, 34.695),
    Town(6, "さいたま", "Saitama", 139.646, 35.862),
    Town(6, "千葉", "Chiba", 140.115, 35.607),
    Town(6, "熊本", "Kumamoto", 130.708, 32.803),
    Town(6, "岡山", "Okayama", 133.920, 34.655),
    Town(6, "静岡", "Shizuoka", 138.383, 34.976),
    Town(6, "宇都宮", "Utsunomiya", 139.883, 36.555),
    Town(6, "松山", "Matsuyama", 132.766, 33.839),
    Town(6, "大分", "Oita", 131.609, 33.236),
    Town(6, "富山", "Toyama", 137.214, 36.696),
    Town(6, "長崎", "Nagasaki", 129.880, 32.750),
    Town(6, "岐阜", "Gifu", 136.761, 35.423),
    Town(6, "宮崎", "Miyazaki", 131.420, 31.908),
    Town(6, "長野", "Nagano", 138.195, 36.649),
    Town(6, "和歌山", "Wakayama", 135.171, 34.230),
    Town(6, "奈良", "Nara", 135.805, 34.685),
    Town(6, "大津", "Otsu", 135.855, 35.018),
    Town(6, "前橋", "Maebashi", 139.063, 36.389),
    Town(6, "高知", "Kochi", 133.531, 33.559),
    Town(6, "秋田", "Akita", 140.103, 39.720),
    Town(6, "盛岡", "Morioka", 141.154, 39.702),
    Town(6, "福島", "Fukushima", 140.474, 37.761),
    Town(6, "青森", "Aomori", 140.747, 40.822),
    Town(6, "津", "Tsu", 136.506, 34.719),
    Town(6, "水戸", "Mito", 140.471, 36.366),
    Town(6, "福井", "Fukui", 136.220, 36.064),
    Town(6, "徳島", "Tokushima", 134.555, 34.070),
    Town(6, "山形", "Yamagata", 140.340, 38.255),
    Town(6, "佐賀", "Saga", 130.301, 33.263),
    Town(6, "松江", "Matsue", 133.049, 35.468),
    Town(6, "山口", "Yamaguchi", 131.474, 34.178),
    Town(6, "甲府", "Kofu", 138.568, 35.662),
    Town(6, "鳥取", "Tottori", 134.235, 35.501),
]

# Where the demo takes place.
NOTO_TOWNS = [
    Town(8, "輪島", "Wajima", 136.899, 37.391),
    Town(8, "七尾", "Nanao", 136.967, 37.043),
    Town(8, "珠洲", "Suzu", 137.260, 37.437),
    Town(8, "氷見", "Himi", 136.973, 36.856),
    Town(8, "羽咋", "Hakui", 136.779, 36.894),
    Town(9, "能登", "Noto", 137.150, 37.307),
    Town(9, "穴水", "Anamizu", 136.905, 37.231),
    Town(9, "志賀", "Shika", 136.778, 37.006),
    Town(9, "中能登", "Nakanoto", 136.902, 36.989),
    Town(9, "門前", "Monzen", 136.768, 37.287),
]

# Natural Earth's other Japanese places, by its own spelling.
JAPANESE_NAMES = {
    "Asahikawa": "旭川",
    "Hachinohe": "八戸",
    "Hachioji": "八王子",
    "Hakodate": "函館",
    "Hamamatsu": "浜松",
    "Hirosaki": "弘前",
    "Iwaki": "いわき",
    "Kanoya": "鹿屋",
    "Kawagoe": "川越",
    "Kawasaki": "川崎",
    "Kitakyushu": "北九州",
    "Kitami": "北見",
    "Koriyama": "郡山",
    "Kure": "呉",
    "Kushiro": "釧路",
    "Maizuru": "舞鶴",
    "Matsumoto": "松本",
    "Muroran": "室蘭",
    "Nagaoka": "長岡",
    "Obihiro": "帯広",
    "Otaru": "小樽",
    "Sakata": "酒田",
    "Sasebo": "佐世保",
    "Shimonoseki": "下関",
    "Takaoka": "高岡",
    "Tomakomai": "苫小牧",
    "Tsuruoka": "鶴岡",
}

# Natural Earth has these some 10 km from the town.
CORRECTED_POSITIONS = {
    "Takaoka": (137.026, 36.754),
}


def read_features(path: Path, where: str | None = None) -> Iterator[ogr.Feature]:
    """Yield the features of a shapefile that have a shape and match an attribute filter."""
    source = ogr.Open(str(path))
    layer = source.GetLayer()
    layer.SetAttributeFilter(where)
    yield from (feature for feature in layer if feature.geometry() is not None)


def parts(geometry: ogr.Geometry, name: str) -> Iterator[ogr.Geometry]:
    """Yield the simple geometries of one type, such as POLYGON, however deeply nested."""
    if geometry.GetGeometryName() == name:
        if not geometry.IsEmpty():
            yield geometry.Clone()
    else:
        for index in range(geometry.GetGeometryCount()):
            yield from parts(geometry.GetGeometryRef(index), name)


def format_path(points: Iterable[tuple[float, ...]]) -> str:
    """Format a WKT coordinate list, dropping vertices that rounding makes equal."""
    pairs: list[str] = []
    for point in points:
        pair = f"{point[0]:.4f} {point[1]:.4f}"
        if not pairs or pair != pairs[-1]:
            pairs.append(pair)
    return f"({','.join(pairs)})"


def format_polygon(polygon: ogr.Geometry) -> str:
    """Format a polygon as WKT."""
    return f"POLYGON({','.join(format_path(ring.GetPoints()) for ring in polygon)})"


def rounded(polygon: ogr.Geometry) -> Iterator[ogr.Geometry]:
    """Round a polygon to the file's precision, splitting it where that pinches its outline."""
    return parts(ogr.CreateGeometryFromWkt(format_polygon(polygon)).Buffer(0), "POLYGON")


def land_zoom(area: float) -> int:
    """Return the zoom at which an island of this many square degrees is worth drawing."""
    for min_area, zoom in ((0.1, 0), (0.005, 4), (0.0005, 5)):
        if area >= min_area:
            return zoom
    return 6


def read_land(directory: Path) -> list[ogr.Geometry]:
    """Return the land polygons, largest first."""
    extent = ogr.CreateGeometryFromWkt(EXTENT)
    full_detail = ogr.CreateGeometryFromWkt(FULL_DETAIL)
    kept: list[ogr.Geometry] = []
    for feature in read_features(directory / "ne_10m_land.shp"):
        for polygon in parts(feature.geometry(), "POLYGON"):
            if polygon.Within(full_detail):
                kept.append(polygon)
            elif polygon.Intersects(extent):
                # Growing the land first closes rivers so narrow that their banks would cross.
                grown = polygon.Buffer(NEIGHBOUR_TOLERANCE / 5, 1)
                simple = grown.SimplifyPreserveTopology(NEIGHBOUR_TOLERANCE)
                pieces = parts(simple.Intersection(extent), "POLYGON")
                kept.extend(piece for piece in pieces if piece.GetArea() >= NEIGHBOUR_MIN_AREA)
    # Natural Earth lists many small islands more than once.
    unique = {format_polygon(piece): piece for polygon in kept for piece in rounded(polygon)}
    return sorted(unique.values(), key=lambda each: (-each.GetArea(), each.GetEnvelope()))


def land_rows(land: list[ogr.Geometry]) -> list[str]:
    """Return a row for each polygon."""
    return [f"land\t{land_zoom(each.GetArea())}\t\t\t{format_polygon(each)}" for each in land]


def border_rows(directory: Path, land: list[ogr.Geometry]) -> list[str]:
    """Return the lines between prefectures, without the stretches that run through the sea."""
    path = directory / "ne_10m_admin_1_states_provinces_lines.shp"
    borders = ogr.Geometry(ogr.wkbMultiLineString)
    for feature in read_features(path, "adm0_a3 = 'JPN'"):
        for line in parts(feature.geometry(), "LINESTRING"):
            borders.AddGeometry(line)
    rows: set[str] = set()
    for island in filter(borders.Intersects, land):
        for line in parts(borders.Intersection(island), "LINESTRING"):
            coordinates = format_path(line.GetPoints())
            if "," in coordinates:
                rows.add(f"border\t{BORDER_ZOOM}\t\t\tLINESTRING{coordinates}")
    return sorted(rows)


def other_cities(directory: Path) -> Iterator[Town]:
    """Yield Natural Earth's Japanese places that are not capitals, most populous first."""
    capitals = {town.name_en for town in CAPITALS}
    features = read_features(directory / "ne_10m_populated_places_simple.shp", "adm0_a3 = 'JPN'")
    for feature in sorted(features, key=lambda feature: -feature["pop_max"]):
        name = feature["nameascii"]
        if name not in capitals:
            lon, lat = CORRECTED_POSITIONS.get(name, feature.geometry().GetPoint_2D())
            yield Town(7 if feature["scalerank"] <= 7 else 8, JAPANESE_NAMES[name], name, lon, lat)


def city_rows(directory: Path) -> list[str]:
    """Return the labelled places, most important first."""
    towns = [*CAPITALS, *other_cities(directory), *NOTO_TOWNS]
    return [
        f"city\t{zoom}\t{name_ja}\t{name_en}\tPOINT{format_path([(lon, lat)])}"
        for zoom, name_ja, name_en, lon, lat in sorted(towns, key=lambda town: town.min_zoom)
    ]


def main() -> None:
    """Write the base map."""
    root = Path(__file__).resolve().parent.parent
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--natural-earth", type=Path, default=Path("/usr/share/magics/10m"))
    parser.add_argument("--output", type=Path, default=root / "resources/basemap/japan.tsv")
    arguments = parser.parse_args()

    ogr.UseExceptions()
    directory = arguments.natural_earth
    land = read_land(directory)
    rows = land_rows(land) + border_rows(directory, land) + city_rows(directory)
    arguments.output.write_text(HEADER + "\n".join(rows) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
