# SPDX-License-Identifier: GPL-3.0-or-later
"""QGIS Server and MapServer as CGI behind a loopback server, which can also spoil their replies."""

import http.server
import re
import subprocess
import threading
import urllib.parse

from osgeo import ogr, osr

from support import PATIENCE

QGIS = "/usr/lib/cgi-bin/qgis_mapserv.fcgi"
MAPSERVER = "/usr/lib/cgi-bin/mapserv"
SHELTER_COLUMNS = {"名称": ogr.OFTString, "収容人数": ogr.OFTInteger, "開設状況": ogr.OFTString, "管理番号": ogr.OFTString}


class Request:
    def __init__(self, handler):
        self.method = handler.command
        self.target = handler.path
        self.path, _, self.query = handler.path.partition("?")
        self.parameters = {name.upper(): value for name, value in urllib.parse.parse_qsl(self.query)}
        self.headers = handler.headers
        self.body = handler.rfile.read(int(handler.headers.get("Content-Length", 0)))
        self.port = handler.server.server_port


class Server:
    """`answer(request)` gives (status, headers, body), or None to hang up."""

    def __init__(self, answer):
        self.answer = answer
        self.requests = []
        outer = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                request = Request(self)
                outer.requests.append(request)
                if reply := outer.answer(request):
                    status, headers, body = reply
                    body = body.encode() if isinstance(body, str) else body
                    self.send_response(status)
                    for name, value in (headers | {"Content-Length": len(body)}).items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(body)

            do_POST = do_GET

            def log_message(self, *arguments):
                pass

        self._server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *exception):
        self._server.shutdown()
        self._server.server_close()

    def posted(self):
        return [request.body.decode() for request in self.requests if request.method == "POST"]


def cgi(program, script, environment):
    """An `answer` that runs `program` as `script`. What it says of itself is asked only once."""
    descriptions = {}

    def answer(request):
        if request.target in descriptions:
            return descriptions[request.target]
        output = subprocess.run([program], input=request.body, capture_output=True, timeout=PATIENCE, env=environment | {
            "REQUEST_METHOD": request.method, "QUERY_STRING": request.query, "REQUEST_URI": request.target,
            "SCRIPT_NAME": script, "PATH_INFO": urllib.parse.unquote(request.path.removeprefix(script)),
            "SERVER_NAME": "127.0.0.1", "SERVER_PORT": str(request.port),
            "HTTP_ACCEPT": request.headers.get("Accept", "*/*"),
            "CONTENT_TYPE": request.headers.get("Content-Type", ""), "CONTENT_LENGTH": str(len(request.body))}).stdout
        head, _, body = output.replace(b"\r\n", b"\n").partition(b"\n\n")
        headers = dict(line.split(": ", 1) for line in head.decode("latin-1").splitlines())
        reply = int(headers.pop("Status", "200").split()[0]), headers, body
        if request.parameters.get("REQUEST") in ("GetCapabilities", "DescribeFeatureType"):
            descriptions[request.target] = reply
        return reply

    return answer


def system(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


class Layer:
    """A file of the GIS's, as its own staff would edit it. Shapes are WKT in JGD2011 degrees."""

    def __init__(self, path, code=6668, shape=ogr.wkbPoint, columns=SHELTER_COLUMNS, title="避難所"):
        self.path, self.name, self.code, self.title = path, path.stem, code, title
        shapefile = path.suffix == ".shp"
        dataset = ogr.GetDriverByName("ESRI Shapefile" if shapefile else "GPKG").CreateDataSource(str(path))
        layer = dataset.CreateLayer(self.name, system(code), shape, ["ENCODING=CP932"] if shapefile else [])
        for name, kind in columns.items():
            layer.CreateField(ogr.FieldDefn(name, kind))

    def add(self, wkt, **values):
        dataset = ogr.Open(str(self.path), 1)
        feature = ogr.Feature(dataset[0].GetLayerDefn())
        shape = ogr.CreateGeometryFromWkt(wkt, system(6668))
        shape.TransformTo(system(self.code))
        feature.SetGeometry(shape)
        for name, value in values.items():
            feature[name] = value
        dataset[0].CreateFeature(feature)

    def sql(self, statement):
        ogr.Open(str(self.path), 1).ExecuteSQL(statement)

    def remove(self, number):
        dataset = ogr.Open(str(self.path), 1)
        dataset[0].DeleteFeature(number)

    def rows(self):
        """Each feature's values, with its shape under "wkt" to six places."""
        dataset = ogr.Open(str(self.path))
        rows = []
        for feature in dataset[0]:
            if shape := feature.GetGeometryRef():
                shape.AssignSpatialReference(system(self.code))
                shape.TransformTo(system(6668))
            rows.append(feature.items() | {"wkt": shape and re.sub(
                r"[\d.]+", lambda number: f"{round(float(number[0]), 6):.10g}", shape.ExportToWkt())})
        return rows


def qgis_server(site, *layers):
    """Serves `layers` at /ows, with Transactions. The project holds no more than the server needs."""
    def crs(code):
        reference = system(code)
        return (f"<spatialrefsys><wkt>{reference.ExportToWkt()}</wkt><authid>EPSG:{code}</authid></spatialrefsys>")

    ids = {layer: f"{layer.name}_0123456789" for layer in layers}
    listed = "".join(f"<value>{name}</value>" for name in ids.values())
    project = site.write("project.qgs", "".join([
        f'<qgis version="3.22"><projectCrs>{crs(6668)}</projectCrs><projectlayers>',
        *(f'<maplayer type="vector"><id>{name}</id><datasource>{layer.path}</datasource>'
          f"<layername>{layer.name}</layername><title>{layer.title}</title><provider>ogr</provider>"
          f"<srs>{crs(layer.code)}</srs></maplayer>" for layer, name in ids.items()),
        f'</projectlayers><properties><WFSLayers type="QStringList">{listed}</WFSLayers><WFSTLayers>',
        *(f'<{verb} type="QStringList">{listed}</{verb}>' for verb in ("Insert", "Update", "Delete")),
        "</WFSTLayers></properties></qgis>"]))
    return Server(cgi(QGIS, "/ows", site.environment | {
        "QT_QPA_PLATFORM": "offscreen", "QGIS_PROJECT_FILE": str(project), "G_DEBUG": ""}))


def mapserver(site, *layers, limit=2):
    """Serves `layers` at /mapserv?map=town and /mapserv/town/ogcapi, `limit` features at a time."""
    described = "".join(f"""
        LAYER NAME "{layer.name}" TYPE POINT TEMPLATE "none" CONNECTIONTYPE OGR CONNECTION "{layer.path}"
          PROJECTION "init=epsg:{layer.code}" END
          METADATA "ows_title" "{layer.title}" "gml_include_items" "all" "gml_featureid" "管理番号"
            "gml_types" "auto" "ows_srs" "EPSG:{layer.code}" END
        END""" for layer in layers)
    town = site.write("town.map", f"""
        MAP NAME "town" EXTENT 136 36 138 38 PROJECTION "init=epsg:4326" END
          WEB METADATA "ows_enable_request" "*" "ows_title" "town" "wfs_maxfeatures" "{limit}"
            "oga_max_limit" "{limit}" "ows_onlineresource" "http://127.0.0.2:1/inside" END END
          {described}
        END""")
    configuration = site.write("mapserver.conf", f'CONFIG ENV MS_MAP_NO_PATH "1" END MAPS town "{town}" END END')
    return Server(cgi(MAPSERVER, "/mapserv", site.environment | {"MAPSERVER_CONFIG_FILE": str(configuration)}))
