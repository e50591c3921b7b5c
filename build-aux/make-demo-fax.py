#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the demo's fax, data/demo/sketch.tif, and note its true positions in sketch.json.

The page is a sketch map of shelters and roads in the demo scenario. Run this by hand; both
results are committed. It needs Pillow and the Noto Sans CJK fonts.
"""

import cmath
import importlib
import json
import math
from itertools import groupby, pairwise
from pathlib import Path
from random import Random
from typing import Any

from PIL import Image, ImageDraw, ImageFont

demo = importlib.import_module("make-demo")

ROOT = Path(__file__).resolve().parent.parent
FONTS = Path("/usr/share/fonts/opentype/noto")

# The page is drawn with square pixels, as complex numbers with y downwards, and squeezed to
# the standard fax resolution at the end.
X_DPI, Y_DPI = 204, 98
WIDTH, ROWS = 1728, 1143
HEIGHT = round(ROWS * X_DPI / Y_DPI)

MAP_CENTRE = 864 + 1230j
MAP_HALF_WIDTH, MAP_HALF_HEIGHT = 760, 720
PIXELS_PER_KM = 265
ROTATION = math.radians(6)

Json = dict[str, Any]


def font(size: int, weight: str = "Regular") -> ImageFont.FreeTypeFont:
    """Return the Japanese face of Noto Sans CJK."""
    return ImageFont.truetype(str(FONTS / f"NotoSansCJK-{weight}.ttc"), size)


def subdivide(points: list[complex], step: float) -> list[complex]:
    """Add points along a line until none is more than step from the next."""
    result = []
    for start, end in pairwise(points):
        count = max(1, math.ceil(abs(end - start) / step))
        result += [start + (end - start) * index / count for index in range(count)]
    return [*result, points[-1]]


def in_frame(point: complex) -> bool:
    """Tell whether a point of the page lies in the part given to the map."""
    offset = point - MAP_CENTRE
    return abs(offset.real) < MAP_HALF_WIDTH and abs(offset.imag) < MAP_HALF_HEIGHT


def framed(line: list[complex]) -> list[list[complex]]:
    """Return the stretches of a line that lie in the map."""
    runs = [list(run) for inside, run in groupby(subdivide(line, 12), in_frame) if inside]
    return [run for run in runs if len(run) > 1]


class Page:
    """A sheet of paper and an unsteady pen."""

    def __init__(self) -> None:
        self.image = Image.new("L", (WIDTH, HEIGHT), 255)
        self.draw = ImageDraw.Draw(self.image)
        self.rng = Random("sketch")

    def stroke(self, points: list[complex], width: int = 5, shake: float = 3) -> None:
        """Draw a freehand line."""
        wobble_x, wobble_y = (demo.ripple(self.rng, (0.11, 0.23, 0.47)) for _ in "xy")
        path = [
            (point.real + shake * wobble_x(index), point.imag + shake * wobble_y(index))
            for index, point in enumerate(subdivide(points, 10))
        ]
        self.draw.line(path, fill=0, width=width, joint="curve")

    def write(self, start: complex, text: str, size: int, centred: bool = False) -> None:
        """Write by hand: each character a little askew and off the line."""
        face = font(size)
        x = start.real - (face.getlength(text) / 2 if centred else 0)
        slope = self.rng.uniform(-0.025, 0.015)
        for character in text:
            glyph = Image.new("L", (2 * size, 2 * size), 0)
            ImageDraw.Draw(glyph).text((size // 2, size), character, 255, face, anchor="lm")
            glyph = glyph.rotate(self.rng.uniform(-5, 8), Image.Resampling.BICUBIC)
            y = start.imag + slope * (x - start.real) + self.rng.uniform(-0.04, 0.04) * size
            self.image.paste(0, (round(x) - size // 2, round(y) - size), glyph)
            x += face.getlength(character) * 1.03

    def save(self, path: Path) -> None:
        """Send the page through a fax machine: specks, half the rows, black or white."""
        for _ in range(90):
            x, y = self.rng.randrange(WIDTH), self.rng.randrange(HEIGHT)
            self.draw.rectangle((x, y, x + self.rng.randint(0, 2), y + 2), fill=0)
        squeezed = self.image.resize((WIDTH, ROWS), Image.Resampling.BOX)
        bilevel = squeezed.point(lambda grey: 255 if grey > 150 else 0, "1")
        # Tag 262 set to 0 makes white the zero bit, as on the wire.
        bilevel.save(path, compression="group3", dpi=(X_DPI, Y_DPI), tiffinfo={262: 0})


class Sketch:
    """The scenario's sketch map on a page."""

    def __init__(self, scenario: Json) -> None:
        self.scenario = scenario
        self.plan: Json = scenario["sketch"]
        self.centre: complex = demo.to_plane(self.plan["centre"])
        self.page = Page()

    def to_page(self, point: complex) -> complex:
        """Return where a point of the demo's plane falls on the page."""
        offset = (point - self.centre) * cmath.rect(PIXELS_PER_KM, ROTATION)
        return MAP_CENTRE + offset.conjugate()

    def truth(self, position: list[float]) -> Json:
        """Return a position together with its pixel in the stored image."""
        spot = self.to_page(demo.to_plane(position))
        x, y = round(spot.real), round(spot.imag * ROWS / HEIGHT)
        return {"x": x, "y": y, "lon": position[0], "lat": position[1]}

    def draw_heading(self) -> None:
        """Draw the machine's header line, the drill mark and the address."""
        page = self.page
        page.draw.text((50, 22), "FROM: 輪島 訓練現地班 (DRILL)", 0, font(34))
        page.draw.text((800, 22), "TO: 訓練災害対策本部", 0, font(34))
        page.draw.text((WIDTH - 50, 22), "P.01/01", 0, font(34), anchor="ra")
        page.draw.line((40, 84, WIDTH - 40, 84), fill=0, width=3)
        page.draw.rounded_rectangle((1130, 130, 1630, 420), 24, outline=0, width=12)
        page.draw.text((1380, 228), "訓 練", 0, font(150, "Bold"), anchor="mm")
        page.draw.text((1380, 358), "D R I L L", 0, font(72, "Bold"), anchor="mm")
        page.write(120 + 200j, "本部 情報班 あて", 56)
        page.write(120 + 310j, "落橋の位置図（ポンチ絵）", 72)
        page.stroke([115 + 362j, 990 + 355j])
        page.write(125 + 415j, "Sketch map: collapsed bridge", 48)
        longitude, latitude = self.plan["cross"]
        page.draw.text((125, 455), f"場所：石川県輪島市　北緯{latitude}　東経{longitude}", 0, font(46))

    def draw_coast(self, basemap: Path) -> None:
        """Draw the base map's coast, and waves beyond it."""
        for ring in demo.Land.read_rings(basemap):
            near = [self.to_page(point) for point in ring if abs(point - self.centre) < 20]
            for run in framed(near) if near else []:
                self.page.stroke(run, width=7, shake=11)
        self.page.write(880 + 610j, "日本海  Sea", 54)
        for start in (700 + 570j, 1010 + 705j, 1270 + 640j):
            wave = [start + complex(6 * index, 9 * math.sin(index * 0.8)) for index in range(20)]
            self.page.stroke(wave, width=4, shake=2)

    def draw_roads(self) -> None:
        """Draw each road as a double line."""
        for road in self.scenario["roads"]:
            if road["key"] in self.plan["roads"]:
                for run in framed([self.to_page(point) for point in demo.smooth(road["course"])]):
                    for side in (-9, 9):
                        edge = [p + side * normal for p, normal in zip(run, demo.normals(run))]
                        self.page.stroke(edge, width=4)
        self.page.write(960 + 925j, "国道249号", 42)
        self.page.write(1090 + 1930j, "至 穴水", 44)
        self.page.write(125 + 1900j, "至 門前", 44)

    def draw_compass(self) -> None:
        """Draw the north arrow and a rough scale bar."""
        north = cmath.rect(1, -math.pi / 2 - ROTATION)
        tail = 1560 + 1500j
        tip = tail + 190 * north
        self.page.stroke([tail, tip], width=6)
        self.page.stroke([tip - north * (55 + 26j), tip, tip - north * (55 - 26j)], width=6)
        self.page.write(tip + 50 * north, "北 N", 48, centred=True)
        left = 1370 + 1970j
        right = left + PIXELS_PER_KM
        self.page.stroke([left - 20j, left, right, right - 20j])
        self.page.write((left + right) / 2 - 40j, "約1km", 40, centred=True)

    def draw_shelter(self, position: list[float], name: str, number: int) -> None:
        """Draw a house with a dot on the exact spot."""
        spot = self.to_page(demo.to_plane(position))
        house = [-30 + 28j, -30 - 14j, -44j, 30 - 14j, 30 + 28j, -33 + 28j]
        self.page.stroke([spot + corner for corner in house])
        x, y = spot.real, spot.imag
        self.page.draw.ellipse((x - 8, y - 8, x + 8, y + 8), fill=0)
        self.page.write(spot + 72j, name, 42, centred=True)
        self.page.write(spot + 122j, f"Shelter {number}", 40, centred=True)

    def draw_cross(self) -> None:
        """Mark the bridge on its stream, and write the note about it."""
        spot = self.to_page(demo.to_plane(self.plan["cross"]))
        self.page.stroke([spot - 230 + 90j, spot, spot + 60 - 90j, spot + 130 - 220j], 3, shake=14)
        self.page.write(spot - 290 + 100j, "川", 44)
        for arm in (40 + 40j, 40 - 40j):
            self.page.stroke([spot - arm, spot + arm], width=13, shake=2)
        self.page.write(spot + 85 - 30j, "ここ 落橋！", 56)
        self.page.write(spot + 90 + 33j, "Bridge down", 44)
        self.page.write(120 + 2060j, "×印の橋が落ちて、車は通れません。けが人なし。", 54)
        self.page.write(120 + 2140j, "電話が不通のためFAXします。　現地班", 54)
        self.page.write(120 + 2225j, "The bridge at X has collapsed. No way through for cars.", 44)
        self.page.write(120 + 2285j, "Nobody hurt. Phones are down.   Field team", 44)

    def draw_landmarks(self) -> list[Json]:
        """Draw the shelters at fixed positions, and return where they are."""
        town, district = next(
            (town, district)
            for town in self.scenario["towns"]
            for district in town["districts"]
            if district["key"] == self.plan["district"]
        )
        points = []
        for number, position in enumerate(district["landmarks"], 1):
            name = self.scenario["wording"]["shelter"].format(town=town["short"], number=number)
            self.draw_shelter(position, name, number)
            points.append({"name": name} | self.truth(position))
        return points


def main() -> None:
    """Write the fax and its true positions."""
    sketch = Sketch(demo.load_scenario("ja"))
    sketch.draw_heading()
    sketch.draw_coast(ROOT / "resources/basemap/japan.tsv")
    sketch.draw_roads()
    sketch.draw_compass()
    sketch.draw_cross()
    truth = {"points": sketch.draw_landmarks(), "cross": sketch.truth(sketch.plan["cross"])}
    sketch.page.save(ROOT / "data/demo/sketch.tif")
    text = json.dumps(truth, ensure_ascii=False, indent=2)
    (ROOT / "data/demo/sketch.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
