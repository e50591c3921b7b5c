# SPDX-License-Identifier: GPL-3.0-or-later
"""QGIS with no window: opens a layer, and draws it with its default symbol. Prints JSON.

Usage: qgis_draw.py FILE W,S,E,N ROUNDS. Times are of the monotonic clock, which processes share.
"""

import json
import os
import sys
import time

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsMapRendererParallelJob,
                       QgsMapSettings, QgsRectangle, QgsVectorLayer)
from qgis.PyQt.QtCore import QSize


def draw(layer: QgsVectorLayer, extent: QgsRectangle) -> float:
    """In the layer's own coordinates, which spares QGIS the projecting that Honbu does."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(QgsCoordinateReferenceSystem(layer.crs()))
    settings.setOutputSize(QSize(1600, 1000))
    settings.setExtent(extent)
    started = time.monotonic()
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    seconds = time.monotonic() - started
    image = job.renderedImage()
    assert any(image.pixel(x, 500) != image.pixel(0, 0) for x in range(1600)), "nothing was drawn"
    return seconds


def main() -> None:
    path, box, rounds = sys.argv[1:]
    application = QgsApplication([], False)
    application.initQgis()
    started = time.monotonic()
    layer = QgsVectorLayer(path, "records", "ogr")
    assert layer.isValid(), path
    opening = time.monotonic() - started
    extent = QgsRectangle(*map(float, box.split(",")))
    draws = [draw(layer, extent)]
    first_drawn = time.monotonic()
    draws += [draw(layer, extent) for _ in range(int(rounds) - 1)]
    print(json.dumps({"opening": opening, "draws": draws, "first_drawn": first_drawn}), flush=True)
    # QGIS 3.22 can crash while it takes its layers down.
    os._exit(0)


if __name__ == "__main__":
    main()
