# SPDX-License-Identifier: GPL-3.0-or-later
"""Run inside QGIS: opens BENCH_LAYER, prints the monotonic time once it is drawn, and quits."""

import os
import time

from qgis.utils import iface


def report() -> None:
    if iface.mapCanvas().layers():
        print(time.monotonic(), flush=True)
        os._exit(0)


iface.mapCanvas().mapCanvasRefreshed.connect(report)
iface.addVectorLayer(os.environ["BENCH_LAYER"], "records", "ogr")
