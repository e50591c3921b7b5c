# SPDX-License-Identifier: GPL-3.0-or-later
"""Seeded records, over a box the size of a prefecture. Nothing in them is real."""

import csv
import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Bench

WEST, SOUTH, EAST, NORTH = 136.2, 36.1, 137.4, 37.55
BBOX = f"{WEST},{SOUTH},{EAST},{NORTH}"

_NAME_PARTS = "山川田野原宮島浜岡谷森沢松竹梅桜東西南北上下中大小新本高長石"
_KINDS = ("小学校", "中学校", "公民館", "体育館", "集会所", "保育園", "コミュニティセンター")
_STATES = ("開設中", "閉鎖", "閉鎖", "満員", "")
_TOWNS = 400


def _name(rng: random.Random) -> str:
    return "".join(rng.choices(_NAME_PARTS, k=2))


def _places(rng: random.Random, count: int) -> Iterator[tuple[str, float, float]]:
    """Half lie round towns and half anywhere, in no order, which is the worst for an index."""
    towns = [(f"{_name(rng)}市{_name(rng)}町", rng.uniform(WEST, EAST), rng.uniform(SOUTH, NORTH))
             for _ in range(_TOWNS)]
    for _ in range(count):
        town, lon, lat = rng.choice(towns)
        if rng.random() < 0.5:
            yield (town, min(max(rng.gauss(lon, 0.02), WEST), EAST),
                   min(max(rng.gauss(lat, 0.02), SOUTH), NORTH))
        else:
            yield town, rng.uniform(WEST, EAST), rng.uniform(SOUTH, NORTH)


def shelter_csv(bench: Bench, count: int) -> Path:
    def write(path: Path) -> None:
        rng = random.Random(bench.seed)
        with path.open("w", newline="") as file:
            rows = csv.writer(file)
            rows.writerow(["ID", "名称", "住所", "緯度", "経度", "想定収容人数", "避難者数", "開設状況"])
            for number, (town, lon, lat) in enumerate(_places(rng, count), 1):
                state = rng.choice(_STATES)
                capacity = rng.randrange(20, 1500)
                rows.writerow([f"S{number:07}", f"{_name(rng)}第{number}{rng.choice(_KINDS)}",
                               f"石川県{town}{rng.randrange(1, 99)}番地{rng.randrange(1, 40)}",
                               f"{lat:.6f}", f"{lon:.6f}", capacity,
                               rng.randrange(capacity) if state == "開設中" else "", state])

    return bench.make(f"shelters-{count}.csv", write)


def hazard_geojson(bench: Bench, count: int) -> Path:
    """Landslide zones of 12 to 60 corners, mostly 100 to 600 m across, and a few of kilometres."""
    def write(path: Path) -> None:
        rng = random.Random(bench.seed)
        features = []
        for number, (_, lon, lat) in enumerate(_places(rng, count), 1):
            radius = rng.lognormvariate(math.log(0.0012), 0.7)
            corners = rng.randrange(12, 61)
            ring = []
            for corner in range(corners):
                angle, reach = 2 * math.pi * corner / corners, radius * rng.uniform(0.6, 1)
                ring.append([round(lon + 1.25 * reach * math.cos(angle), 6),
                             round(lat + reach * math.sin(angle), 6)])
            features.append({"type": "Feature",
                             "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
                             "properties": {"A33_001": rng.choice("123"), "A33_002": rng.choice("12"),
                                            "A33_004": f"Z{number}", "A33_005": _name(rng)}})
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features},
                                   ensure_ascii=False))

    return bench.make(f"hazards-{count}.geojson", write)


def workspace_of(bench: Bench, source: Path) -> Path:
    """The file, imported. Copy it before changing it."""
    return bench.make(f"{source.stem}.honbu", lambda path: bench.honbuctl(path, "import", source))


def ogr2ogr_arguments(source: Path, target: Path) -> list[object]:
    columns = ["-oo", "X_POSSIBLE_NAMES=経度", "-oo", "Y_POSSIBLE_NAMES=緯度", "-a_srs", "EPSG:6668"]
    return ["ogr2ogr", "-f", "GPKG", target, source, *(columns if source.suffix == ".csv" else [])]


def geopackage_of(bench: Bench, source: Path) -> Path:
    """The same file as QGIS reads it fastest, with a spatial index."""
    return bench.make(f"{source.stem}.gpkg", lambda path: bench.run(*ogr2ogr_arguments(source, path)))
