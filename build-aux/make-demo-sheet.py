#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Make the demo's returned report sheet: print it from the drill, mark it, and fax it by simulator.

It writes data/demo/sheet.tif, the picture of its print, and sheet.json with its code and where the
cross was meant to be. Run this by hand after a build; the results are committed.
"""

import contextlib
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HONBUCTL = Path(os.environ.get("HONBU_BUILD_DIR", ROOT / "build")) / "src/honbuctl"
sys.path.insert(0, str(ROOT / "tests/support"))

import faxsim  # noqa: E402

BOUNDS = "136.87,37.355,136.94,37.405"
LANDSLIDE = (136.886, 37.378)


def run(workspace: Path, *arguments: object) -> str:
    return subprocess.run([HONBUCTL, "-w", workspace, "--training", *map(str, arguments)], check=True, text=True,
                          stdout=subprocess.PIPE, env=os.environ | {"HONBU_OFFLINE": "1", "LANGUAGE": "ja"}).stdout


def fill_in(blank: faxsim.Blank) -> faxsim.Sheet:
    sheet = faxsim.Sheet(blank, 1, pen=0.7)
    sheet.cross(blank.to_paper(*LANDSLIDE), 5)
    for name, value in [("kind", "landslide"), ("scale", "2"), ("human", "false"), ("restriction", "1")]:
        sheet.tick(name, value, "tick")
    sheet.write("sender", "訓練 現地班  Field team")
    sheet.write("time", "本日 朝")
    sheet.write("notes", "国道249号で斜面が崩れ、両方向とも通れません。\nA slope fell on Route 249. Blocked both ways.")
    return sheet


def main() -> None:
    demo = ROOT / "data/demo"
    with tempfile.TemporaryDirectory() as scratch:
        workspace, pdf, layout = (Path(scratch) / name for name in ("demo.honbu", "sheet.pdf", "layout.json"))
        run(workspace, "demo")
        run(workspace, "sheet", pdf, "--bbox", BOUNDS, "--layout", layout)
        blank = faxsim.Blank(pdf, layout)
        record = next(feature["properties"] for feature in json.loads(run(workspace, "query", "--class", "honbu:FaxSheet"))["features"]
                      if feature["properties"]["number"] == blank.map["number"])
        with contextlib.closing(sqlite3.connect(workspace)) as database:
            [(picture,)] = database.execute("SELECT content FROM blobs WHERE hash = ?", [record["honbu:attachments"][0]["sha256"]])

    fax = faxsim.Fax(skew=1.4, scale=(0.95, 0.92), threshold=160, speckle=0.0003, streaks=1, dropped=0.003, seed="demo")
    fax.save(demo / "sheet.tif", fill_in(blank).image)
    (demo / "sheet-map.png").write_bytes(picture)
    (demo / "sheet.json").write_text(json.dumps({"code": record["code"], "cross": LANDSLIDE}) + "\n")


if __name__ == "__main__":
    main()
