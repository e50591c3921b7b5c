# SPDX-License-Identifier: GPL-3.0-or-later
"""A server with only what the MLIT specification says, which refuses anything more."""

import http.server
import itertools
import threading
from xml.etree import ElementTree

from support import platform

SPECIFIED = set("""
    Initialize Terminate GetFeature LockFeature Transaction GetSummaryAll sessionId condition
    doGetSpatialInfo doGetAttributeInfo featureIdentifiers featureIdentifier className instanceId
    transactionElements lockId transactionType featureInfo spatialInfo spatialType crs point
    coordinate x y attributeInfos attributeName attributeValue periodCondition begin end maxNum
    isTraining GetType typeNames SearchInstance keywords start maxResults""".split())


class PlainServer:
    token = "any"

    def __init__(self):
        self.features = {}  # instance id → {"class", "fields", "point", "version"}
        self.locks = {}
        self.locations = {}  # address → (west, south, east, north)
        self.lose_reply_to = None
        self._numbers = itertools.count(1)
        server = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                call = platform.decode(self.rfile.read(int(self.headers["Content-Length"])))
                assert {element.tag for element in call.iter()} <= SPECIFIED
                [reply] = platform.to_xml(f"{call.tag}Response", {"return": getattr(server, call.tag)(call)})
                if call.tag == server.lose_reply_to:
                    server.lose_reply_to = None
                    return
                self.send_response(200)
                self.end_headers()
                self.wfile.write(ElementTree.tostring(reply, encoding="utf-8"))

            def log_message(self, *arguments):
                pass

        self._http = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._http.server_port}"

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=[0.01]).start()
        return self

    def __exit__(self, *exception):
        self._http.shutdown()
        self._http.server_close()

    def add(self, fields, class_name="FacilityDamages", point=None):
        instance = f"F{next(self._numbers)}"
        self.features[instance] = {"class": class_name, "fields": fields, "point": point, "version": 1}
        return instance

    def update(self, instance, fields):
        self.features[instance]["fields"] |= fields
        self.features[instance]["version"] += 1

    def _identify(self, instance):
        return {"className": self.features[instance]["class"], "instanceId": instance}

    def Initialize(self, call):
        return "session"

    def Terminate(self, call):
        return "true"

    def GetSummaryAll(self, call):
        return [{"updateDateTime": "2024-01-01T16:10:00", "version": feature["version"],
                 "isTraining": 0, "featureIdentifier": self._identify(instance)}
                for instance, feature in self.features.items()]

    def GetFeature(self, call):
        return [{"featureIdentifier": self._identify(instance),
                 "spatialInfo": {"spatialType": "point", "point": {"coordinate": dict(zip("xy", point))}}
                 if (point := self.features[instance]["point"]) else [],
                 "attributeInfos": platform.attribute_infos(self.features[instance]["fields"])}
                for element in call.iter("instanceId") if (instance := element.text) in self.features]

    def GetType(self, call):
        return {"typeName": "LT_Address", "dispName": "住所"}

    def SearchInstance(self, call):
        return [{"geoId": name, "typeName": "LT_Address", "dispName": name} | dict(zip(["minX", "minY", "maxX", "maxY"], box))
                for name, box in self.locations.items() if all(word.text in name for word in call.iter("keywords"))]

    def LockFeature(self, call):
        instance = call.findtext(".//instanceId")
        if instance in self.locks.values():
            return ""
        self.locks[f"lock-{instance}"] = instance
        return f"lock-{instance}"

    def Transaction(self, call):
        kind, feature = call.findtext(".//transactionType"), call.find(".//featureInfo")
        if kind == "add":
            point = feature.find(".//x") is not None and (feature.findtext(".//x"), feature.findtext(".//y"))
            instance = self.add(platform.attributes(feature), feature.findtext(".//className"), point)
            return {"featureIdentifier": self._identify(instance), "result": "true"}
        instance = self.locks.pop(call.findtext(".//lockId"))
        if kind == "update":
            self.update(instance, platform.attributes(feature))
        elif kind == "delete":
            del self.features[instance]
        return {"result": "true"}
