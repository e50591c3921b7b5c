# SPDX-License-Identifier: GPL-3.0-or-later
"""One hazard map, served on loopback as plain tiles, as a WMS and as a WMTS."""

import contextlib
import http.server
import io
import math
import threading
from urllib.parse import parse_qsl, urlsplit

from PIL import Image, ImageDraw

SHALLOW, DEEP, PLAIN = (255, 216, 192), (255, 145, 145), (0, 90, 200)
LEGEND = (1, 2, 3)
PATCHES = [(SHALLOW, (136.88, 37.38, 136.90, 37.40)), (DEEP, (136.90, 37.38, 136.92, 37.40)),
           (PLAIN, (136.88, 37.36, 136.92, 37.38))]
IN_SHALLOW, IN_DEEP, IN_PLAIN = (136.8999, 37.3801), (136.9001, 37.3999), (136.9, 37.3799)
OUTSIDE = (136.9001, 37.4001)
HALF_WORLD = 20037508.342789244
LAST_ZOOM = 15

WMS = """<?xml version="1.0" encoding="Shift_JIS"?>{doctype}
<{root} version="{version}" xmlns:xlink="http://www.w3.org/1999/xlink">
<Service><Title>県 &lt;GIS&gt;</Title></Service>
<Capability><Request><GetMap><Format>image/tiff</Format><Format>image/jpeg</Format><Format>image/png</Format>
<DCPType><HTTP><Get><OnlineResource xlink:href="{url}/wms?key=k&amp;"/></Get></HTTP></DCPType></GetMap></Request>
<Layer><Title>All</Title><{tag}>EPSG:6675</{tag}>
<Layer><Name>plane</Name><Title>Plane only</Title></Layer>
<Layer><Title>Group</Title><{tag}>{crs}</{tag}>
<Layer><Name>県:flood</Name><Title>Town flood &amp; map</Title>
<Style><LegendURL><OnlineResource xlink:href="/legend.png"/></LegendURL></Style></Layer>
<Layer><Name>broken</Name><Title>Broken</Title></Layer>
</Layer></Layer></Capability></{root}>"""

WMTS = """<Capabilities xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1"
xmlns:xlink="http://www.w3.org/1999/xlink">
<ows:ServiceProvider><ows:ProviderName>Tile office</ows:ProviderName></ows:ServiceProvider>
<ows:OperationsMetadata><ows:Operation name="GetTile"><ows:DCP><ows:HTTP><ows:Get xlink:href="{url}/wmts?"/>
</ows:HTTP></ows:DCP></ows:Operation></ows:OperationsMetadata>
<Contents><Layer><ows:Identifier>flood</ows:Identifier><Format>image/png</Format>
<Style><ows:Identifier>grey</ows:Identifier></Style><Style isDefault="true"><ows:Identifier>official</ows:Identifier></Style>
<Dimension><ows:Identifier>Time</ows:Identifier><Default>2024</Default></Dimension>
<TileMatrixSetLink><TileMatrixSet>degrees</TileMatrixSet></TileMatrixSetLink>
<TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet></TileMatrixSetLink>{resource}</Layer>
<TileMatrixSet><ows:Identifier>degrees</ows:Identifier><ows:SupportedCRS>EPSG:4326</ows:SupportedCRS></TileMatrixSet>
<TileMatrixSet><ows:Identifier>web</ows:Identifier><ows:SupportedCRS>urn:ogc:def:crs:EPSG::{code}</ows:SupportedCRS>
{matrices}</TileMatrixSet></Contents></Capabilities>"""

RESOURCE = ('<ResourceURL format="image/png" resourceType="tile" '
            'template="/rest/{style}/{Time}/{TileMatrixSet}/{TileMatrix}/{TileRow}/{TileCol}"/>')

# 512-pixel tiles, whose names are not their zooms.
MATRICES = "".join(
    f"<TileMatrix><ows:Identifier>L{zoom - 5}</ows:Identifier>"
    f"<ScaleDenominator>{559082264.0287178 / 2 ** (zoom + 1)}</ScaleDenominator>"
    "<TopLeftCorner>-20037508.3428 20037508.3428</TopLeftCorner><TileWidth>512</TileWidth></TileMatrix>"
    for zoom in range(5, LAST_ZOOM + 1))


def to_metres(longitude, latitude):
    return (longitude / 180 * HALF_WORLD, math.asinh(math.tan(math.radians(latitude))) / math.pi * HALF_WORLD)


def draw(box, size=256, project=to_metres):
    picture = Image.new("RGBA", (size, size))
    for colour, patch in PATCHES:
        (left, bottom), (right, top) = (
            ((x - box[0]) / (box[2] - box[0]) * size, (box[3] - y) / (box[3] - box[1]) * size)
            for x, y in (project(*patch[:2]), project(*patch[2:])))
        ImageDraw.Draw(picture).rectangle((left, top, right, bottom), colour)
    return picture


def draw_tile(zoom, column, row, size=256):
    side = 2 * HALF_WORLD / 2 ** zoom
    left, top = column * side - HALF_WORLD, HALF_WORLD - row * side
    return draw((left, top - side, left + side, top), size)


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        address = urlsplit(self.path)
        name, *steps = address.path.split("/")[1:]
        answer = getattr(self, "serve_" + name.partition(".")[0], lambda *_, **__: 404)(
            *steps, **{key.lower(): value for key, value in parse_qsl(address.query)})
        if isinstance(answer, Image.Image):
            answer.save(png := io.BytesIO(), "PNG")
            answer = png.getvalue()
        self.send_response(200 if isinstance(answer, bytes) else 302 if isinstance(answer, str) else answer)
        if isinstance(answer, str):
            self.send_header("Location", answer)
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(answer if isinstance(answer, bytes) else b"")

    def serve_tiles(self, zoom, column, row):
        return draw_tile(int(zoom), int(column), int(row)) if int(zoom) <= LAST_ZOOM else 404

    def serve_tms(self, zoom, column, row):
        return self.serve_tiles(zoom, column, 2 ** int(zoom) - 1 - int(row))

    def serve_moved(self, *steps):
        return "/tiles/" + "/".join(steps)

    def serve_away(self, *steps):
        return f"http://maps.localhost:{self.server.server_port}" + self.serve_moved(*steps)

    def serve_loop(self, *steps):
        return self.path

    def serve_login(self, *steps, **query):
        return b"<!DOCTYPE html><html><body>Sign in</body></html>"

    def serve_stalled(self, *steps):
        self.server.closing.wait()
        return 503

    def serve_legend(self):
        return Image.new("RGB", (40, 20), LEGEND)

    def serve_wms(self, service=None, request=None, key=None, layers=None, bbox=None, **query):
        version, crs = self.server.wms
        tag = "CRS" if version == "1.3.0" else "SRS"
        if (service, request) == ("WMS", "GetCapabilities"):
            return WMS.format(
                url=self.server.url, version=version, crs=crs, tag=tag,
                root="WMS_Capabilities" if tag == "CRS" else "WMT_MS_Capabilities",
                doctype="" if tag == "CRS" else '<!DOCTYPE WMT_MS_Capabilities SYSTEM "wms.dtd" '
                                                "[<!ELEMENT VendorSpecificCapabilities EMPTY>]>").encode("cp932")
        if (request, key, layers, query.get(tag.lower()), query.get("version"), query.get("format")) != (
                "GetMap", "k", "県:flood", crs, version, "image/png"):
            return b"<ServiceExceptionReport><ServiceException>No such layer</ServiceException></ServiceExceptionReport>"
        box = [float(number) for number in bbox.split(",")]
        if (version, crs) == ("1.3.0", "EPSG:4326"):
            box = [box[1], box[0], box[3], box[2]]
        return draw(box, int(query["width"]), to_metres if crs == "EPSG:3857" else lambda *at: at)

    def serve_wmts(self, flavour="kvp", service=None, request=None, **query):
        if request == "GetTile":
            return self.serve_rest(*map(query.get, "style time tilematrixset tilematrix tilerow tilecol".split()))
        if service != "WMTS" and not flavour.endswith(".xml"):
            return 400
        return WMTS.format(url=self.server.url, matrices=MATRICES, code=6675 if flavour == "plane" else 3857,
                           resource=RESOURCE if flavour == "rest.xml" else "").encode()

    def serve_rest(self, style, time, matrix_set, matrix, row, column):
        if (style, time, matrix_set) != ("official", "2024", "web"):
            return 400
        return draw_tile(int(matrix[1:]) + 5, int(column), int(row), 512)

    def log_message(self, *arguments):
        pass


class MapServer(http.server.ThreadingHTTPServer):
    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.wms = ("1.3.0", "EPSG:3857")
        self.requests = []
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,)).start()

    def stop(self):
        self.closing.set()
        self.shutdown()
        self.server_close()


def write_geotiff(path, bands, code=6675, nodata=None, palette=None, named=True):
    """The same map, about 10 m to a pixel. `bands` gives the samples of each colour, and of none."""
    import numpy
    from osgeo import gdal, gdal_array, osr

    own, degrees = osr.SpatialReference(), osr.SpatialReference()
    for system, number in ((own, code), (degrees, 6668)):
        system.ImportFromEPSG(number)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    samples = numpy.empty((len(bands[None]), 1000, 1000), bands["type"])
    samples[:] = numpy.reshape(bands[None], (-1, 1, 1))
    for colour, patch in PATCHES:
        left, bottom, right, top = (round(number * 10_000) for number in (
            patch[0] - 136.85, 37.43 - patch[1], patch[2] - 136.85, 37.43 - patch[3]))
        samples[:, top:bottom, left:right] = numpy.reshape(bands[colour], (-1, 1, 1))
    source = gdal_array.OpenArray(samples)
    source.SetGeoTransform((136.85, 0.0001, 0, 37.43, 0, -0.0001))
    source.SetSpatialRef(degrees)
    warped = gdal.Warp("", source, format="MEM", dstSRS=own, srcNodata=nodata, dstNodata=nodata)
    if palette:
        table = gdal.ColorTable()
        for index, colour in enumerate(palette):
            table.SetColorEntry(index, colour)
        warped.GetRasterBand(1).SetColorTable(table)
    for band in range(4 if len(samples) == 4 else 0):
        warped.GetRasterBand(band + 1).SetColorInterpretation(gdal.GCI_RedBand + band)
    options = [] if named else ["PROFILE=BASELINE", "TFW=YES"]
    gdal.GetDriverByName("GTiff").CreateCopy(str(path), warped, options=options).FlushCache()
    path.with_name(path.name + ".aux.xml").unlink(missing_ok=True)
    return path


RGBA = {"type": "uint8", None: (0, 0, 0, 0), **{colour: (*colour, 255) for colour, _ in PATCHES}}
DEPTHS = {"type": "float32", None: (-9999,), SHALLOW: (1.5,), DEEP: (7.25,), PLAIN: (0,)}
INDEXED = {"type": "uint8", None: (0,), SHALLOW: (1,), DEEP: (2,), PLAIN: (3,)}
