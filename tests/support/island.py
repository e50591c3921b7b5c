# SPDX-License-Identifier: GPL-3.0-or-later
"""An invented island off Noto, in each publisher's format, and a camera to look at it with."""

import contextlib
import io
import json
import math
import sqlite3
import struct
import zlib

from PIL import Image

from support import samples
from support.map_server import draw_tile

SEA, LAND, RIVER, RAILWAY = (0xD3, 0xE5, 0xF1), (0xF7, 0xF5, 0xF0), (0xA9, 0xCB, 0xE4), (0x8E, 0x8C, 0x94)
STREET, NATIONAL_ROAD, EXPRESSWAY = (0xFF, 0xFF, 0xFF), (0xF4, 0xE6, 0xC8), (0xCF, 0xE3, 0xC8)
CITY_NAME, DARK_SEA, DARK_LAND = (0x4A, 0x48, 0x50), (0x1B, 0x27, 0x33), (0x3A, 0x3D, 0x42)
ISLAND = (135.98, 37.58, 136.22, 37.72)


def box(west, south, east, north):
    return f"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))"


def municipality(wkt, name, code, prefecture="石川県", county=""):
    return wkt, {"N03_001": prefecture, "N03_003": county, "N03_004": name, "N03_007": code}


def write_layer(path, rows):
    """A shapefile is in CP932 and does not say so, as 国土数値情報 publishes it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    samples.write_vector(path, rows, options=["ENCODING=CP932"] if path.suffix == ".shp" else [])
    path.with_suffix(".cpg").unlink(missing_ok=True)
    return path


def write_boundaries(path, east=136.2):
    return write_layer(path, [municipality(box(136, 37.6, 136.1, 37.7), "西浦市", "17901"),
                              municipality(box(136.1, 37.6, east, 37.7), "東浦町", "17902", county="沖島郡")])


def write_island(folder):
    write_boundaries(folder / "N03-20240101_17.shp")
    for name, wkt, fields in [
        ("N02-23_RailroadSection.shp", "LINESTRING(136.01 37.69,136.09 37.69)", {"N02_003": "沖島線"}),
        ("N02-23_Station.geojson", "LINESTRING(136.18 37.69,136.181 37.69)", {"N02_003": "沖島線", "N02_005": "髙浜"}),
        ("N06-23_HighwaySection.gpkg", "LINESTRING(136.01 37.68,136.09 37.68)", {"N06_003": "9999", "N06_007": "沖島道"}),
        ("N13-24_5636.geojson", "LINESTRING(136.01 37.67,136.09 37.67)", {"N13_003": "1", "N13_004": "1"}),
        ("W05-07_17-g_Stream.shp", "LINESTRING(136.01 37.62,136.09 37.62)", {"W05_003": "1", "W05_004": "沖島川"}),
        ("inwatera_jpn.shp", box(136.12, 37.61, 136.14, 37.63), {"f_code": "BH000", "soc": "JPN", "nam": "UNK"}),
        ("AreaForecastLocalE_GIS.geojson", box(136, 37.6, 136.2, 37.7), {"code": "399", "name": "沖島", "namekana": "おきしま"}),
    ]:
        write_layer(folder / name, [(wkt, fields)])
    (folder / "amedastable.json").write_text(json.dumps(
        {"56999": {"lat": [37, 39.0], "lon": [136, 4.5], "kjName": "西浦", "knName": "ニシウラ", "enName": "Nishiura"}}))
    (folder / "readme.txt").write_text("Terms of use")
    return folder


OSM_NODES = {1: (136.01, 37.67, {}), 2: (136.09, 37.67, {}), 3: (136.12, 37.61, {}), 4: (136.14, 37.61, {}),
             5: (136.14, 37.63, {}), 6: (136.12, 37.63, {}),
             7: (136.15, 37.68, {"amenity": "school", "name": "東浦小学校"})}
OSM_WAYS = {1: ([1, 2], {"highway": "trunk", "ref": "999"}), 2: ([3, 4, 5, 6, 3], {"natural": "water"})}


def encode_osm_xml():
    def tags(pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())

    return "\n".join([
        '<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">',
        *(f'<node id="{number}" lon="{lon}" lat="{lat}">{tags(pairs)}</node>'
          for number, (lon, lat, pairs) in OSM_NODES.items()),
        *(f'<way id="{number}">' + "".join(f'<nd ref="{node}"/>' for node in nodes) + tags(pairs) + "</way>"
          for number, (nodes, pairs) in OSM_WAYS.items()), "</osm>"]).encode()


def encode_osm_pbf():
    strings = [""]

    def varint(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)

    def field(number, value):
        if isinstance(value, int):
            return varint(number << 3) + varint(value)
        return varint(number << 3 | 2) + varint(len(value)) + value

    def deltas(numbers):
        return b"".join(varint((b - a) << 1 ^ (b - a) >> 63) for a, b in zip([0, *numbers], numbers))

    def indexes(words):
        strings.extend(words := list(words))
        return b"".join(varint(strings.index(word)) for word in words)

    def block(kind, content):
        blob = field(2, len(content)) + field(3, zlib.compress(content))
        header = field(1, kind) + field(3, len(blob))
        return struct.pack(">I", len(header)) + header + blob

    lons, lats, tags = zip(*OSM_NODES.values())
    dense = (field(1, deltas(list(OSM_NODES))) + field(8, deltas([round(lat * 1e7) for lat in lats]))
             + field(9, deltas([round(lon * 1e7) for lon in lons]))
             + field(10, b"".join(indexes([*sum(pairs.items(), ()), ""]) for pairs in tags)))
    ways = b"".join(field(3, field(1, number) + field(2, indexes(pairs)) + field(3, indexes(pairs.values()))
                          + field(8, deltas(nodes))) for number, (nodes, pairs) in OSM_WAYS.items())
    table = field(1, b"".join(field(1, word.encode()) for word in strings))
    return (block(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes"))
            + block(b"OSMData", table + field(2, field(2, dense))) + block(b"OSMData", table + field(2, ways)))


def to_world(longitude, latitude):
    return longitude / 360 + 0.5, 0.5 - math.asinh(math.tan(math.radians(latitude))) / math.tau


def make_tiles(zoom=13, encoding="PNG"):
    """The map server's patches, by zoom, column and row from the north."""
    (left, top), (right, bottom) = ([int(n * 2 ** zoom) for n in to_world(*corner)]
                                    for corner in [(136.88, 37.40), (136.92, 37.36)])
    for column in range(left, right + 1):
        for row in range(top, bottom + 1):
            draw_tile(zoom, column, row).save(picture := io.BytesIO(), encoding, lossless=True)
            yield zoom, column, row, picture.getvalue()


def write_tile_folder(folder, tiles, extension="png", from_south=False):
    for zoom, column, row, picture in tiles:
        path = folder / f"{zoom}/{column}/{2 ** zoom - 1 - row if from_south else row}.{extension}"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(picture)
    return folder


def write_mbtiles(path, tiles, **metadata):
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE metadata (name, value)")
        database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        database.executemany("INSERT INTO metadata VALUES (?, ?)", metadata.items())
        database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)",
                             [(zoom, column, 2 ** zoom - 1 - row, picture) for zoom, column, row, picture in tiles])
    return path


class View:
    """What `render` draws of a box, asked by longitude and latitude."""

    SIZE = (900, 660)

    def __init__(self, workspace, bounds=ISLAND, *options):
        out = workspace.site.folder / "view.png"
        workspace.run("render", out, "--bbox", ",".join(map(str, bounds)), "--size", "{}x{}".format(*self.SIZE), *options)
        with Image.open(out) as picture:
            self.picture = picture.convert("RGB")
        (left, bottom), (right, top) = to_world(*bounds[:2]), to_world(*bounds[2:])
        self._centre = ((left + right) / 2, (top + bottom) / 2)
        self._scale = min(self.SIZE[0] / (right - left), self.SIZE[1] / (bottom - top))

    def around(self, longitude, latitude, reach=3):
        """The colours within `reach` pixels."""
        x, y = (round(side / 2 + (at - centre) * self._scale)
                for side, at, centre in zip(self.SIZE, to_world(longitude, latitude), self._centre))
        return set(self.picture.crop((x - reach, y - reach, x + reach + 1, y + reach + 1)).getdata())
