# SPDX-License-Identifier: GPL-3.0-or-later
"""A seeded simulator of report sheets that are marked by hand, and faxed or photographed back.

It knows a sheet only by its PDF and its layout file. Points on paper are complex numbers, in
millimetres with y downwards.
"""

import cmath
import io
import json
import math
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

Json = dict[str, Any]

DENSITY = 10  # pixels to the millimetre of the paper
X_DPI = 204
FAX_WIDTHS = {210: 1728, 257: 2048, 297: 2432}
FONT = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc"
TOWN = (136.86, 37.34, 136.94, 37.39)


class Mark(NamedTuple):
    type: str
    points: list[complex]


def mercator(latitude: float) -> float:
    return math.asinh(math.tan(math.radians(latitude)))


def subdivide(points: list[complex], step: float = 0.5) -> list[complex]:
    result = []
    for start, end in zip(points, points[1:]):
        count = max(1, math.ceil(abs(end - start) / step))
        result += [start + (end - start) * i / count for i in range(count)]
    return [*result, points[-1]]


def distance(first: list[complex], second: list[complex]) -> float:
    """How far the worst point of either line is from the other."""
    gaps = np.abs(np.array(subdivide(first, 0.2))[:, None] - np.array(subdivide(second, 0.2)))
    return float(max(gaps.min(axis=0).max(), gaps.min(axis=1).max()))


def write_town(path: Path, seed: int = 1) -> Path:
    """An invented street map of TOWN, with a river, a railway and names, as OpenStreetMap XML."""
    rng = Random(seed)
    west, south, east, north = TOWN
    nodes: list[str] = []
    ways: list[str] = []

    def add_node(x: float, y: float, tags: str = "") -> int:
        nodes.append(f'<node id="{len(nodes) + 1}" lon="{west + x * (east - west):.7f}" '
                     f'lat="{south + y * (north - south):.7f}">{tags}</node>')
        return len(nodes)

    def add_way(key: str, value: str, start: complex, heading: float, steps: int) -> None:
        refs = ""
        for _ in range(steps):
            refs += f'<nd ref="{add_node(start.real, start.imag)}"/>'
            heading += rng.gauss(0, 0.12)
            start += cmath.rect(0.02, heading)
        ways.append(f'<way id="{len(ways) + 1}">{refs}<tag k="{key}" v="{value}"/></way>')

    for key, value, count, steps in [("highway", "trunk", 3, 60), ("highway", "secondary", 14, 40),
                                     ("highway", "residential", 160, 12), ("waterway", "river", 3, 60),
                                     ("railway", "rail", 1, 70)]:
        for _ in range(count):
            start = complex(rng.random(), rng.random())
            heading = cmath.phase(0.5 + 0.5j - start) if steps > 20 else rng.uniform(0, math.tau)
            add_way(key, value, start, heading, steps)
    for _ in range(150):
        name = "".join(rng.sample("東西南北上下新本山川田浦島崎野原橋森藤鶴", 2)) + rng.choice(["小学校", "中学校", "高校"])
        add_node(rng.random(), rng.random(), f'<tag k="amenity" v="school"/><tag k="name" v="{name}"/>')
    path.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">{"".join(nodes + ways)}</osm>\n')
    return path


class Blank:
    """One page of a printed PDF."""

    def __init__(self, pdf: Path, layout: Path, page: int = 1) -> None:
        self.layout: Json = json.loads(layout.read_text())
        self.map: Json = self.layout["maps"][page - 1]
        picture = subprocess.run(["pdftoppm", "-gray", "-r", str(DENSITY * 25.4), "-f", str(page), "-l", str(page), pdf],
                                 check=True, capture_output=True).stdout
        self.image = Image.open(io.BytesIO(picture)).convert("L")

    def to_paper(self, longitude: float, latitude: float) -> complex:
        (x, y, width, height), (west, south, east, north) = self.map["rect"], self.map["bbox"]
        return complex(x + width * (longitude - west) / (east - west),
                       y + height * (mercator(north) - mercator(latitude)) / (mercator(north) - mercator(south)))

    def read_mark(self, geometry: Json) -> Mark:
        positions = {"Point": [geometry["coordinates"]], "LineString": geometry["coordinates"],
                     "Polygon": geometry["coordinates"][0]}[geometry["type"]]
        return Mark(geometry["type"], [self.to_paper(*position) for position in positions])


class Sheet:
    """A copy of a blank and an unsteady pen. It remembers what was meant."""

    def __init__(self, blank: Blank, seed: int | str, pen: float | None = None) -> None:
        self.blank = blank
        self.rng = Random(f"pen {seed}")
        self.pen = pen or self.rng.uniform(0.4, 1)
        self.image = blank.image.copy()
        self.marks: list[Mark] = []
        self.fields: dict[str, str] = {}

    def draw(self, points: list[complex], shake: float = 0.15) -> list[complex]:
        """Draws a freehand line, and returns it."""
        waves = [(self.rng.uniform(0.1, 0.5), self.rng.uniform(0, math.tau)) for _ in range(2)]
        line = [point + shake * complex(*(math.sin(i * pace + phase) for pace, phase in waves))
                for i, point in enumerate(subdivide(points))]
        draw, radius = ImageDraw.Draw(self.image), self.pen * DENSITY / 2
        for point in subdivide(line, 0.08):
            x, y = point.real * DENSITY - 0.5, point.imag * DENSITY - 0.5
            draw.ellipse((round(x - radius + 0.5), round(y - radius + 0.5), round(x + radius - 0.5), round(y + radius - 0.5)), fill=30)
        return line

    def cross(self, centre: complex, arm: float | None = None) -> None:
        arm = arm or self.rng.uniform(2.8, 7)
        tilt = self.rng.choice([45, 45, 45, 0]) + self.rng.uniform(-12, 12)
        for angle in (tilt, tilt + self.rng.uniform(70, 110)):
            way = cmath.rect(arm, math.radians(angle))
            self.draw([centre - way * self.rng.uniform(0.75, 1.2), centre + way * self.rng.uniform(0.75, 1.2)])
        self.marks.append(Mark("Point", [centre]))

    def stroke(self, points: list[complex]) -> None:
        self.marks.append(Mark("LineString", self.draw(points)))

    def loop(self, centre: complex, radius: float, overshoot: float | None = None) -> None:
        """`overshoot` is how far the pen passes its start, or stops short of it."""
        overshoot = self.rng.uniform(-2, 5) if overshoot is None else overshoot
        squash, lean, start = self.rng.uniform(0.65, 1), self.rng.uniform(0, math.tau), self.rng.uniform(0, math.tau)
        end, drift = math.tau + overshoot / radius, self.rng.uniform(-0.8, 0.8)
        angles = np.linspace(0, end, 60)
        points = [cmath.rect(radius * (1 + 0.07 * math.sin(3 * angle + lean)) + drift * angle / math.tau, start + angle)
                  for angle in angles]
        line = self.draw([centre + complex(p.real, p.imag * squash) * cmath.rect(1, lean) for p in points])
        self.marks.append(Mark("Polygon", [*line, line[0]] if overshoot < 0 else line))

    def tick(self, name: str, value: str, style: str | None = None) -> None:
        x, y, width, height = next(box["rect"] for box in self.blank.layout["boxes"]
                                   if (box["field"], box["value"]) == (name, value))
        centre = complex(x + width / 2 + self.rng.uniform(-0.5, 0.5), y + height / 2 + self.rng.uniform(-0.5, 0.5))
        styles = {"tick": [[-0.35, -0.08 + 0.33j, 0.6 - 0.65j]], "slash": [[-0.45 + 0.45j, 0.45 - 0.45j]],
                  "cross": [[-0.4 - 0.4j, 0.4 + 0.4j], [-0.4 + 0.4j, 0.4 - 0.4j]],
                  "ring": [[cmath.rect(0.27, i * math.tau / 12) for i in range(13)]],
                  "fill": [[complex(0.4 * (-1) ** i, i / 10 - 0.4) for i in range(9)]]}
        size = width * self.rng.uniform(0.8, 1.1)
        for line in styles[style or self.rng.choice(["tick", "tick", *styles])]:
            self.draw([centre + point * size for point in line])
        self.fields[name] = value

    def write(self, space: str, text: str, size: float = 5.5) -> None:
        """Writes in the space of the layout that has that name, each character a little off the line."""
        x, y = self.blank.layout[space][:2]
        font = ImageFont.truetype(FONT, round(size * DENSITY))
        for row, line in enumerate(text.split("\n")):
            left = (x + 4) * DENSITY
            for character in line:
                top = (y + 3.4 + row * size * 1.4 + self.rng.uniform(-0.35, 0.35)) * DENSITY
                ImageDraw.Draw(self.image).text((left, top), character, 30, font, stroke_width=1)
                left += font.getlength(character) * self.rng.uniform(1, 1.1)

    def _choose_spot(self, margin: float, on_print: bool) -> complex:
        x, y, width, height = self.blank.map["rect"]
        for _ in range(2000):
            spot = complex(self.rng.uniform(x + margin, x + width - margin), self.rng.uniform(y + margin, y + height - margin))
            if not on_print or self._measure_print([spot]) > 0.5:
                break
        return spot

    def _measure_print(self, points: list[complex]) -> float:
        return sum(1 - self.blank.image.getpixel((p.real * DENSITY, p.imag * DENSITY)) / 255 for p in points) / len(points)

    def _plan_stroke(self, on_print: bool) -> list[complex]:
        """One that is on print follows a road or whatever else is there."""
        points, heading = [self._choose_spot(14, on_print)], self.rng.uniform(0, math.tau)
        for step in range(self.rng.randint(4, 16)):
            turns = [i / 20 for i in (range(-63, 63) if step == 0 else range(-6, 7))] if on_print else [self.rng.gauss(0, 0.2)]
            heading += max(turns, key=lambda turn: self._measure_print(
                subdivide([points[-1], points[-1] + cmath.rect(8, heading + turn)], 0.3)) - 0.02 * abs(turn))
            points.append(points[-1] + cmath.rect(3.5, heading))
            if not self._is_free(points[-1:], 0):
                break
        return points

    def _is_free(self, points: list[complex], clearance: float) -> bool:
        x, y, width, height = self.blank.map["rect"]
        return (all(x + 3 < p.real < x + width - 3 and y + 3 < p.imag < y + height - 3 for p in points)
                and all(abs(p - q) > clearance + (8 if mark.type == "Point" else 0)
                        for mark in self.marks for q in mark.points[::3] for p in points))

    def fill_in(self) -> "Sheet":
        """One to three marks of any kind, half of them on print; most questions; and notes."""
        wanted = self.rng.randint(1, 3)
        while len(self.marks) < wanted:
            kind, on_print = self.rng.choice(["cross", "cross", "stroke", "loop"]), self.rng.random() < 0.5
            spot, radius = self._choose_spot(10, on_print), self.rng.uniform(6, 22)
            if kind == "cross" and self._is_free([spot], 12):
                self.cross(spot)
            elif kind == "loop" and self._is_free([spot + cmath.rect(radius * 1.1 * share, i / 4) for i in range(26) for share in (0.3, 0.7, 1)], 5):
                self.loop(spot, radius)
            elif kind == "stroke" and len(line := self._plan_stroke(on_print)) > 4 and self._is_free(line, 6) \
                    and abs(line[0] - line[-1]) > len(line) * 1.5:
                self.stroke(line)
        for name in dict.fromkeys(box["field"] for box in self.blank.layout["boxes"]):
            if self.rng.random() < 0.8:
                self.tick(name, self.rng.choice([box["value"] for box in self.blank.layout["boxes"] if box["field"] == name]))
        self.write("sender", "第2班 0768-00-0000")
        self.write("notes", "斜面が崩れて道路をふさいでいます。\n奥の3世帯が孤立。")
        return self

    def erase(self, rect: tuple[float, float, float, float], colour: int = 255) -> None:
        x, y, width, height = (side * DENSITY for side in rect)
        ImageDraw.Draw(self.image).rectangle((x, y, x + width, y + height), fill=colour)

    def compare(self, page: Json) -> tuple[list[float], int]:
        """For a page as `honbuctl fax` prints it: how far each mark is from one of its type that was
        read, in millimetres, and how many were read that are near nothing drawn."""
        read = [self.blank.read_mark(geometry) for geometry in page["marks"]]
        misses = []
        for mark in self.marks:
            miss, index = min(((distance(mark.points, other.points), i) for i, other in enumerate(read)
                               if other.type == mark.type), default=(math.inf, 0))
            misses.append(miss)
            if miss < 5:
                del read[index]
        return misses, len(read)


@dataclass
class Fax:
    """What a line and the machines at its ends do to a page."""

    y_dpi: int = 98
    quarter_turns: int = 0
    skew: float = 0  # degrees
    scale: tuple[float, float] = (1, 1)
    shift: complex = 0  # millimetres
    threshold: int = 140  # a higher one makes a darker page
    speckle: float = 0  # the share of pixels that start a speck
    streaks: int = 0  # down the page, black or white
    dropped: float = 0  # the share of lines that are lost, repeated, blank or noise
    seed: int | str = 0
    rng: Random = field(init=False)

    @classmethod
    def choose(cls, seed: int | str, y_dpi: int) -> "Fax":
        rng = Random(f"fax {seed}")
        return cls(y_dpi, rng.randrange(4), rng.uniform(-3, 3), (rng.uniform(0.85, 1), rng.uniform(0.85, 1)),
                   complex(rng.uniform(-3, 3), rng.uniform(-3, 3)), rng.randint(105, 175), rng.uniform(0, 0.004),
                   rng.randint(0, 3), rng.uniform(0, 0.015), seed)

    def send(self, paper: Image.Image) -> Image.Image:
        self.rng = Random(f"line {self.seed}")
        pixels = np.array(self._scan(paper.rotate(90 * self.quarter_turns, expand=True))) < self.threshold
        self._soil(pixels)
        page = Image.fromarray(~self._drop_lines(pixels))
        header = Image.new("1", (page.width, 36), 1)
        ImageDraw.Draw(header).text((40, 0), "FROM 0768-00-0000  現地班                    P.001/001", 0, ImageFont.truetype(FONT, 26))
        page.paste(header.resize((page.width, 36 * self.y_dpi // X_DPI)), (0, 4))
        return page

    def save(self, path: Path, *papers: Image.Image) -> Path:
        first, *rest = (self.send(paper) for paper in papers)
        options = {".tif": {"compression": "group3"}, ".pdf": {}, ".png": {}}[path.suffix]
        if path.suffix == ".pdf":
            first, *rest = (page.resize((page.width, page.height * X_DPI // self.y_dpi)) for page in (first, *rest))
            options = {"resolution": X_DPI}
        first.save(path, dpi=(X_DPI, self.y_dpi), save_all=bool(rest), append_images=rest, **options)
        return path

    def _scan(self, paper: Image.Image) -> Image.Image:
        """A page that lies on its side goes through a wider machine."""
        width = FAX_WIDTHS.get(round(paper.width / DENSITY), round(paper.width / DENSITY / 25.4 * X_DPI))
        lines = round(paper.height / DENSITY / 25.4 * self.y_dpi)
        height = round(lines * X_DPI / self.y_dpi)
        turn = cmath.rect(DENSITY * 25.4 / X_DPI, math.radians(self.skew))
        across, down = turn / self.scale[0], 1j * turn / self.scale[1]
        origin = complex(*paper.size) / 2 + self.shift * DENSITY - across * width / 2 - down * height / 2
        square = paper.transform((width, height), Image.Transform.AFFINE,
                                 (across.real, down.real, origin.real, across.imag, down.imag, origin.imag),
                                 Image.Resampling.BILINEAR, fillcolor=255)
        return square.resize((width, lines), Image.Resampling.BOX)

    def _soil(self, pixels: np.ndarray) -> None:
        lines, width = pixels.shape
        for _ in range(round(self.speckle * pixels.size)):
            x, y, size = self.rng.randrange(width), self.rng.randrange(lines), self.rng.choice([1, 1, 1, 1, 1, 1, 2, 2, 3])
            pixels[y:y + max(1, size * self.y_dpi // 196), x:x + size] = self.rng.random() < 0.7
        for _ in range(self.streaks):
            x = self.rng.randrange(width)
            top, bottom = (0, lines) if self.rng.random() < 0.7 else sorted(self.rng.sample(range(lines), 2))
            pixels[top:bottom, x:x + (self.rng.randint(1, 4) if bottom - top == lines else self.rng.randint(1, 2))] = self.rng.random() < 0.7

    def _drop_lines(self, pixels: np.ndarray) -> np.ndarray:
        rows = list(pixels)
        for _ in range(round(self.dropped * len(rows) / 1.5)):
            y, count = self.rng.randrange(1, len(rows) - 3), self.rng.choice([1, 1, 1, 2, 3])
            noise = rows[y] | (np.arange(len(rows[y])) > self.rng.randrange(len(rows[y])))
            rows[y:y + count] = self.rng.choice([[], [], [rows[y - 1]] * count, [rows[y] & False] * count] * 3 + [[noise]])
        return np.array(rows)


def photograph(paper: Image.Image, path: Path, seed: int | str) -> Path:
    """On a table, at a slant, any way up, in uneven light, and a little out of focus."""
    rng = Random(f"photo {seed}")
    width, height = 2000, 2666
    size, turn = rng.uniform(0.62, 0.8) * height / paper.height, cmath.rect(1, math.radians(rng.uniform(-7, 7)))
    corners = [complex(x, y) for x in (0, paper.width) for y in (0, paper.height)]
    seen = [complex(width, height) / 2 + (corner - complex(*paper.size) / 2) * size * turn
            + complex(rng.uniform(-110, 110), rng.uniform(-110, 110)) for corner in corners]
    rows = [row for p, q in zip(seen, corners) for row in (
        [p.real, p.imag, 1, 0, 0, 0, -p.real * q.real, -p.imag * q.real],
        [0, 0, 0, p.real, p.imag, 1, -p.real * q.imag, -p.imag * q.imag])]
    perspective = np.linalg.solve(rows, [part for q in corners for part in (q.real, q.imag)])
    view = paper.filter(ImageFilter.BoxBlur(0.5)).transform((width, height), Image.Transform.PERSPECTIVE, tuple(perspective),
                                                            Image.Resampling.BILINEAR, fillcolor=rng.randint(40, 200))
    y, x = np.ogrid[0:1:height * 1j, 0:1:width * 1j]
    shadow = np.clip((x * rng.uniform(-1, 1) + y - rng.uniform(0.3, 0.9)) * 25, 0, 1) * rng.uniform(0, 0.3)
    light = (rng.uniform(0.8, 0.95) - rng.uniform(0, 0.25) * x - rng.uniform(0, 0.1) * y) * (1 - shadow)
    grey = (np.array(view.filter(ImageFilter.GaussianBlur(rng.uniform(0.4, 1.1)))) * 0.85 + 38) * light
    grey += np.random.default_rng(rng.getrandbits(32)).normal(0, 4, grey.shape)
    colour = np.dstack([grey * tint for tint in (1, 0.97, 0.88)]).clip(0, 255).astype(np.uint8)
    Image.fromarray(colour).rotate(90 * rng.randrange(4), expand=True).save(path, quality=80)
    return path
