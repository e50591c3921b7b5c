# SPDX-License-Identifier: GPL-3.0-or-later
"""Input files, written by GDAL and Pillow so that the product never reads its own writing."""

import math

from osgeo import gdal, ogr, osr
from PIL import Image, ImageDraw

gdal.UseExceptions()
ogr.UseExceptions()
osr.UseExceptions()

JGD2011 = 6668
PLANE_ZONE_7 = 6675
TOKYO_DATUM = 4301

SHELTER_CSV = """\
名称,住所,緯度,経度,収容人数,開設状況
河井小学校,輪島市河井町1,37.39,136.9,1200,開設中
髙洲公民館①,輪島市大野町2,37.4,136.93,80,満員
"""

# A standard-resolution A4 fax of Wajima, north up, at 30 m to the millimetre.
FAX_SIZE = (1728, 1143)
FAX_DPI = (204, 98)
FAX_CORNER = (136.87, 37.42)
FAX_METRES_PER_MM = 30
EARTH_RADIUS = 6378137


def reference_system(epsg):
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def write_vector(path, rows, epsg=JGD2011, options=()):
    """Writes `rows` of (WKT, text fields) in the format that the extension names."""
    driver = {".shp": "ESRI Shapefile", ".gpkg": "GPKG", ".geojson": "GeoJSON"}[path.suffix]
    dataset = ogr.GetDriverByName(driver).CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, reference_system(epsg), options=list(options))
    for name in rows[0][1]:
        layer.CreateField(ogr.FieldDefn(name, ogr.OFTString))
    for wkt, fields in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(wkt and ogr.CreateGeometryFromWkt(wkt))
        for name, value in fields.items():
            feature[name] = value
        layer.CreateFeature(feature)
    return path


def read_vector(path, options=()):
    """The features as GDAL reads them, in GeoJSON's form."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=list(options))
    return [feature.ExportToJson(as_object=True) for feature in dataset.GetLayer()]


def positions(geometry):
    """Every (longitude, latitude) of a GeoJSON geometry, in order."""
    def walk(node):
        if isinstance(node[0], list):
            return [position for child in node for position in walk(child)]
        return [tuple(node[:2])]
    return walk(geometry["coordinates"])


def metres_between(a, b):
    east = (a[0] - b[0]) * math.cos(math.radians(a[1]))
    return math.radians(math.hypot(east, a[1] - b[1])) * EARTH_RADIUS


def draw_fax():
    page = Image.new("1", FAX_SIZE, 1)
    pen = ImageDraw.Draw(page)
    pen.rectangle([(60, 30), (1660, FAX_SIZE[1] - 30)], outline=0, width=4)
    for y in range(50, FAX_SIZE[1], 50):
        pen.line([(100, y), (1600, FAX_SIZE[1] - y)], fill=0, width=3)
    return page


def write_fax(path, compression="group3", pages=1):
    """A TIFF, PNG or JPEG, as the extension says."""
    page = draw_fax()
    if path.suffix == ".tif":
        page.save(path, compression=compression, dpi=FAX_DPI, save_all=True,
                  append_images=[page] * (pages - 1))
    else:
        page.convert("L").save(path, dpi=FAX_DPI)
    return path


def locate_on_fax(x, y):
    """Where a pixel of that page truly lies."""
    east, south = (pixels / dpi * 25.4 * FAX_METRES_PER_MM for pixels, dpi in zip((x, y), FAX_DPI))
    latitude = FAX_CORNER[1] - math.degrees(south / EARTH_RADIUS)
    span = math.degrees(east / EARTH_RADIUS) / math.cos(math.radians(37.38))
    return FAX_CORNER[0] + span, latitude


def control_points(*pixels):
    """The --gcp options that place that page by the given pixels."""
    return [f"--gcp={x},{y},{','.join(map(str, locate_on_fax(x, y)))}" for x, y in pixels]


def import_shelters(workspace, count):
    rows = "".join(f"避難所{number},住所,37.3,136.9,10,\n" for number in range(count - 2))
    workspace.run("import", workspace.site.write("shelters.csv", SHELTER_CSV + rows))
