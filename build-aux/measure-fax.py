#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures how well and how fast honbuctl reads simulated report sheets. docs/fax.md has the method."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from random import Random

ROOT = Path(__file__).resolve().parents[1]
HONBUCTL = Path(os.environ.get("HONBU_BUILD_DIR", ROOT / "build")) / "src/honbuctl"
sys.path.insert(0, str(ROOT / "tests/support"))

import faxsim  # noqa: E402

WITHIN_MM = 2
N_BLANKS = 10


def run(workspace: Path, *arguments: object) -> str:
    return subprocess.run([HONBUCTL, "-w", workspace, *map(str, arguments)], check=True, text=True,
                          stdout=subprocess.PIPE, env=os.environ | {"HONBU_OFFLINE": "1", "LANGUAGE": "ja"}).stdout


def print_blanks(workspace: Path, seed: int) -> list[faxsim.Blank]:
    """From a few streets to the whole region, and one each on the larger papers."""
    rng = Random(seed)
    west, south, east, north = faxsim.TOWN
    blanks = []
    for index in range(N_BLANKS):
        half = 0.004 * 1.6 ** index
        x, y = (west + east) / 2 + rng.uniform(-0.02, 0.02), (south + north) / 2 + rng.uniform(-0.012, 0.012)
        pdf, layout = workspace.with_name(f"blank{index}.pdf"), workspace.with_name(f"blank{index}.json")
        run(workspace, "sheet", pdf, f"--bbox={x - half},{y - half * 0.7},{x + half},{y + half * 0.7}",
            "--layout", layout, "--paper", {3: "B4", 6: "A3"}.get(index, "A4"))
        blanks.append(faxsim.Blank(pdf, layout))
    return blanks


class Score:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.seconds: list[float] = []
        self.misses: list[float] = []

    def add(self, sheet: faxsim.Sheet, page: faxsim.Json, seconds: float) -> str:
        """Returns what was wrong with the page, if anything."""
        misses, false = sheet.compare(page)
        names = {box["field"] for box in sheet.blank.layout["boxes"]}
        wrong = [name for name in sorted(names) if page["fields"].get(name) != sheet.fields.get(name)]
        self.counts.update(registered=page["registered"], false=false, questions=len(names), wrong=len(wrong),
                           remarks=page["remark"] is not None)
        self.seconds.append(seconds)
        self.misses += misses
        faults = [f"{mark.type} at {mark.points[0]:.0f} off by {miss:.1f} mm"
                  for mark, miss in zip(sheet.marks, misses) if miss > WITHIN_MM]
        return "; ".join(faults + [f"{false} false"] * (false > 0) + wrong + [page["reading"]] * (not page["registered"]))

    def get_rates(self) -> tuple[float, float, float, float]:
        pages = len(self.seconds)
        return (self.counts["registered"] / pages, sum(miss <= WITHIN_MM for miss in self.misses) / len(self.misses),
                1 - self.counts["wrong"] / self.counts["questions"], self.counts["false"] / pages)

    def describe(self) -> str:
        registered, found, right, _ = self.get_rates()
        median = statistics.median(self.misses)
        return (f"{len(self.seconds)} pages, {registered:.1%} registered; {len(self.misses)} marks, {found:.1%} within "
                f"{WITHIN_MM} mm, median {median:.2f} mm; {right:.1%} of answers right; {self.counts['false']} false marks; "
                f"{self.counts['remarks']} pages with a remark; {statistics.mean(self.seconds):.2f} s a page, at most {max(self.seconds):.2f} s")

    def is_good(self) -> bool:
        registered, found, right, false = self.get_rates()
        return registered >= 0.98 and found >= 0.95 and right >= 0.98 and false < 1 / 20 and statistics.mean(self.seconds) < 1


def measure(folder: Path, options: argparse.Namespace) -> bool:
    printer = folder / "printer.honbu"
    reader = folder / "reader.honbu" if options.stranger else printer
    scores: defaultdict[str, Score] = defaultdict(Score)
    run(printer, "pack", "add", faxsim.write_town(folder / "town.osm"), *options.packs)
    blanks = print_blanks(printer, options.seed)

    for number in range(options.pages):
        seed = f"{options.seed} {number}"
        sheet = faxsim.Sheet(Random(seed).choice(blanks), seed).fill_in()
        if number % 10 == 9:
            group, path = "photograph", faxsim.photograph(sheet.image, folder / f"{number}.jpg", seed)
        else:
            y_dpi = 98 if number % 2 == 0 else 391 if number % 10 == 7 else 196
            group, path = f"{y_dpi} dpi", faxsim.Fax.choose(seed, y_dpi).save(folder / f"{number}.tif", sheet.image)

        start = time.monotonic()
        [page] = json.loads(run(reader, "fax", path))
        seconds = time.monotonic() - start
        scores[group].add(sheet, page, seconds)
        if faults := scores["all"].add(sheet, page, seconds):
            print(f"{path.name}: {faults}", file=sys.stderr)

    for group, score in sorted(scores.items()):
        print(f"{group}: {score.describe()}")
    return scores["all"].is_good()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packs", nargs="*", type=Path, help="more region packs to print with")
    parser.add_argument("--pages", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--stranger", action="store_true", help="read in a workspace that has neither the sheets nor the packs")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the pages in this new folder")
    options = parser.parse_args()
    if options.keep:
        options.keep.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        return 0 if measure(options.keep or Path(scratch), options) else 1


if __name__ == "__main__":
    sys.exit(main())
