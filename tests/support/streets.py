# SPDX-License-Identifier: GPL-3.0-or-later
"""Small road networks as OpenStreetMap files, laid out in metres east and north of a corner."""

import math
from xml.sax.saxutils import quoteattr

from support import samples

CORNER = (136.0, 37.6)
METRES_PER_DEGREE = 111195


def place(east, north):
    lat = CORNER[1] + north / METRES_PER_DEGREE
    return round(CORNER[0] + east / METRES_PER_DEGREE / math.cos(math.radians(lat)), 7), round(lat, 7)


def degrees(east, north):
    return "{},{}".format(*place(east, north))


def wkt(*points):
    listed = ",".join("{} {}".format(*place(*point)) for point in points)
    return f"POINT({listed})" if len(points) == 1 else f"LINESTRING({listed})"


def write_osm(path, ways, hamlets):
    """`ways` is a list of (points, tags), which meet only at a shared point. `hamlets` maps names to points."""
    ids = {}

    def tags(pairs):
        return "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in pairs.items())

    def node(number, point, pairs):
        return '<node id="{}" lon="{}" lat="{}">{}</node>'.format(number, *place(*point), tags(pairs))

    lines = [f'<way id="{number}">' + "".join(f'<nd ref="{ids.setdefault(point, len(ids) + 1)}"/>' for point in points)
             + tags(pairs) + "</way>" for number, (points, pairs) in enumerate(ways, 1)]
    nodes = [node(number, point, {}) for point, number in ids.items()]
    nodes += [node(number, point, {"place": "hamlet", "name": name})
              for number, (name, point) in enumerate(hamlets.items(), len(ids) + 1)]
    path.write_text("\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *nodes, *lines, "</osm>"]))
    return path


def add_records(workspace, class_name, rows):
    """Imports `rows` of (WKT, fields) at once."""
    path = workspace.site.folder / f"{len(list(workspace.site.folder.glob('*.geojson')))}.geojson"
    names = dict.fromkeys(name for _, fields in rows for name in fields)
    samples.write_vector(path, [(shape, {name: str(fields.get(name, "")) for name in names}) for shape, fields in rows])
    assert workspace.json("import", path, "--as", class_name)["added"] == len(rows)


def names(rows):
    return [row["name"] for row in rows]
