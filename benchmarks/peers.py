# SPDX-License-Identifier: GPL-3.0-or-later
"""Measurements of other programs that several benchmarks compare with."""

from benchmarks import data
from benchmarks.harness import Bench, Run

SHELTER_ROWS = 500_000


def ogr2ogr_import(bench: Bench) -> Run:
    """ogr2ogr, writing the shelter CSV of SHELTER_ROWS rows to a new GeoPackage."""
    def measure() -> Run:
        source = data.shelter_csv(bench, bench.size(SHELTER_ROWS))
        target = bench.scratch / "ogr2ogr.gpkg"
        run = bench.run(*data.ogr2ogr_arguments(source, target))
        target.unlink()
        return run

    return bench.once("ogr2ogr", measure)
