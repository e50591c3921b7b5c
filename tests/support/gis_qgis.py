# SPDX-License-Identifier: GPL-3.0-or-later
"""QGIS as its user would use it, with no window. Run it with a JSON list of jobs; it prints what each saw.

A job has a `provider`, a `source`, and `edits` that are each saved before the next.
"""

import json
import os
import sys

from qgis.core import QgsApplication, QgsFeature, QgsGeometry, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QDateTime, Qt, QVariant


def plain(value):
    if isinstance(value, QDateTime):
        return value.toUTC().toString(Qt.ISODate)
    return None if isinstance(value, QVariant) else value


def edit(layer, kind, name, values=None, wkt=None):
    """Returns what QGIS tells its user if the edit cannot be saved."""
    messages = []
    layer.dataProvider().raiseError.connect(messages.append)
    if not layer.startEditing():
        return "read-only"
    values = {key: QDateTime.fromString(value, Qt.ISODate) if key == "date" else value
              for key, value in (values or {}).items()}
    if kind == "insert":
        feature = QgsFeature(layer.fields())
        for key, value in (values | {"name": name}).items():
            feature[key] = value
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        layer.addFeature(feature)
    else:
        [target] = [feature.id() for feature in layer.getFeatures() if feature["name"] == name]
        for key, value in values.items():
            layer.changeAttributeValue(target, layer.fields().indexOf(key), value)
        if wkt:
            layer.changeGeometry(target, QgsGeometry.fromWkt(wkt))
        if kind == "delete":
            layer.deleteFeature(target)
    if layer.commitChanges():
        return None
    messages += layer.commitErrors()
    layer.rollBack()
    return "\n".join(messages)


def run(job):
    layer = QgsVectorLayer(job["source"], "layer", job["provider"])
    assert layer.isValid(), job
    names = layer.fields().names()
    features = [{"wkt": feature.geometry().asWkt(4)} | dict(zip(names, map(plain, feature.attributes())))
                for feature in layer.getFeatures()]
    return {"shape": QgsWkbTypes.geometryDisplayString(layer.geometryType()), "features": features,
            "refusals": [edit(layer, *each) for each in job.get("edits", [])]}


application = QgsApplication([], False)
application.initQgis()
print(json.dumps([run(job) for job in json.loads(sys.argv[1])], default=str), flush=True)
os._exit(0)  # QGIS can crash while Python tears it down.
