#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Turn data/demo/scenario.json into the timed events of a fictional earthquake drill.

Each record draws on a random generator seeded with its own key, so the output is the same on
every run, and the same in both languages but for its words.
"""

import argparse
import json
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from pathlib import Path
from random import Random
from typing import Any, TypeVar

SCENARIO = Path(__file__).resolve().parent.parent / "data/demo/scenario.json"
LANGUAGES = ("ja", "en")

# Geometry is worked out on a flat plane of kilometres: east is real, north is imaginary.
KM_PER_LAT = 111.0
KM_PER_LON = KM_PER_LAT * math.cos(math.radians(37.25))
STEP = 0.1  # between the vertices of a line
REACH = 15.0  # beyond the districts, as far as the coast matters
# The base map's coast is coarse, so scattered records keep this far inside it.
COAST_MARGIN = 0.45
SHELTER_SPACING = 0.5
LINK = 3.0  # the widest gap between the end of a road and the road that it joins

Json = dict[str, Any]
T = TypeVar("T")


def to_plane(position: list[float]) -> complex:
    """Project a longitude and latitude."""
    return complex(position[0] * KM_PER_LON, position[1] * KM_PER_LAT)


def format_points(points: list[complex]) -> str:
    """Format points of the plane as a WKT list of longitudes and latitudes."""
    return ",".join(f"{p.real / KM_PER_LON:.5f} {p.imag / KM_PER_LAT:.5f}" for p in points)


def turned(angle: float) -> complex:
    """Return the unit vector at an angle anticlockwise from east."""
    return complex(math.cos(angle), math.sin(angle))


def distance_to_edge(point: complex, start: complex, end: complex) -> float:
    """Return the distance from a point to a line segment."""
    along = min(1.0, max(0.0, ((point - start) / (end - start)).real))
    return abs(point - start - along * (end - start))


def crosses_itself(ring: list[complex]) -> bool:
    """Tell whether any two edges of a closed ring cross."""

    def straddles(a: complex, b: complex, c: complex, d: complex) -> bool:
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < 0

    return any(
        b != c and a != d and straddles(a, b, c, d) and straddles(c, d, a, b)
        for (a, b), (c, d) in combinations(pairwise(ring), 2)
    )


def smooth(course: list[list[float]]) -> list[complex]:
    """Return points about STEP apart on a Catmull-Rom spline through the waypoints."""
    knots = [to_plane(position) for position in course]
    padded = [2 * knots[0] - knots[1], *knots, 2 * knots[-1] - knots[-2]]
    points = []
    for a, b, c, d in zip(padded, padded[1:], padded[2:], padded[3:]):
        count = max(1, round(abs(c - b) / STEP))
        for t in (index / count for index in range(count)):
            cubic = (c - a) + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))
            points.append(b + t * cubic / 2)
    return [*points, knots[-1]]


def normals(line: list[complex]) -> list[complex]:
    """Return the unit vector to the left of each point of a line."""
    steps = [b - a for a, b in pairwise(line)]
    return [1j * step / abs(step) for step in [*steps, steps[-1]]]


def ripple(rng: Random, frequencies: tuple[float, ...]) -> Callable[[float], float]:
    """Return a smooth random function with values between -1 and 1."""
    waves = [(frequency, rng.uniform(0, math.tau)) for frequency in frequencies]
    total = sum(1 / frequency for frequency in frequencies)
    return lambda x: sum(math.sin(f * x + phase) / f for f, phase in waves) / total


def blob(rng: Random, centre: complex, radius: float, stretch: float) -> list[complex]:
    """Return an irregular, elongated closed ring."""
    wobble = ripple(rng, (2, 3, 4, 5, 7))
    heading = turned(rng.uniform(0, math.tau))
    ring = []
    for angle in (math.tau * index / 40 for index in range(40)):
        offset = radius * (1 + 0.45 * wobble(angle)) * turned(angle)
        ring.append(centre + heading * complex(offset.real, offset.imag / stretch) * stretch**0.5)
    return [*ring, ring[0]]


def strip(rng: Random, spine: list[complex], width: float) -> list[complex]:
    """Return a closed ring of uneven width around a line, tapering to both ends."""
    sides = []
    for sign in (-1, 1):
        wobble = ripple(rng, (3, 5, 9))
        side = []
        for index, (point, normal) in enumerate(zip(spine, normals(spine))):
            taper = abs(math.sin(math.pi * index / (len(spine) - 1))) ** 0.4
            side.append(point + sign * normal * taper * width * (0.5 + wobble(index * STEP) / 4))
        sides.append(side[1:-1])
    return [spine[0], *sides[0], spine[-1], *reversed(sides[1]), spine[0]]


class Land:
    """The land of the base map around some points."""

    def __init__(self, basemap: Path, around: list[complex]) -> None:
        south = min(point.imag for point in around) - REACH
        north = max(point.imag for point in around) + REACH
        east = max(point.real for point in around) + REACH
        self.edges = [
            (min(a.imag, b.imag), max(a.imag, b.imag), a, b)
            for ring in self.read_rings(basemap)
            for a, b in pairwise(ring)
            if max(a.imag, b.imag) >= south
            and min(a.imag, b.imag) <= north
            and min(a.real, b.real) <= east
        ]

    @staticmethod
    def read_rings(basemap: Path) -> Iterator[list[complex]]:
        """Yield every ring of every land polygon."""
        for line in basemap.read_text(encoding="utf-8").splitlines():
            if line.startswith("land\t"):
                for ring in re.findall(r"\(([^()]+)\)", line):
                    yield [to_plane(list(map(float, pair.split()))) for pair in ring.split(",")]

    def holds(self, point: complex, margin: float = 0.0) -> bool:
        """Tell whether a point is on land, and at least margin from the water."""
        x, y = point.real, point.imag
        inside = False
        for low, high, a, b in self.edges:
            if not low - margin <= y <= high + margin:
                continue
            if distance_to_edge(point, a, b) < margin:
                return False
            if (a.imag > y) != (b.imag > y):
                inside ^= a.real + (y - a.imag) / (b.imag - a.imag) * (b.real - a.real) < x
        return inside


@dataclass
class Record:
    """One record, and the events that make up its versions."""

    key: str
    class_name: str
    author: str
    rng: Random
    wkt: str | None = None
    fields: dict[str, str] = field(default_factory=dict)
    events: list[Json] = field(default_factory=list)

    def report(
        self, minute: int, source: str, fields: dict[str, str], times: dict[str, int] | None = None
    ) -> None:
        """Add a version that holds only what has changed; add none if nothing has."""
        changed = {name: value for name, value in fields.items() if self.fields.get(name) != value}
        if not changed:
            return
        event: Json = {
            "key": self.key,
            "minute": minute,
            "class": self.class_name,
            "author": self.author,
            "source": source,
        }
        if self.wkt and not self.events:
            event["wkt"] = self.wkt
        self.events.append(event | {"fields": changed, "times": times or {}})
        self.fields |= changed


def weighted(rng: Random, choices: list[Json]) -> Json:
    """Choose one of several objects by their weights."""
    return rng.choices(choices, [choice["weight"] for choice in choices])[0]


def fill_numbers(rng: Random, text: str) -> str:
    """Put figures into the wording of a report."""
    return text.format(n=rng.randint(2, 9), m=5 * rng.randint(2, 12))


def first_found(key: str, attempt: Callable[[], T | None]) -> T:
    """Repeat a random attempt until it gives something."""
    for _ in range(500):
        if (result := attempt()) is not None:
            return result
    raise SystemExit(f"{key}: no room on land; move or widen its district")


def boolean(value: bool) -> str:
    """Format the value of a boolean field."""
    return "true" if value else "false"


class Drill:
    """Builds the records of a scenario that is already in one language."""

    def __init__(self, scenario: Json, basemap: Path) -> None:
        self.scenario = scenario
        self.minutes: int = scenario["minutes"]
        self.districts: list[Json] = [
            district | {"town": town, "centre": to_plane(district["at"])}
            for town in scenario["towns"]
            for district in town["districts"]
        ]
        self.land = Land(basemap, [district["centre"] for district in self.districts])
        self.titles: Counter[str] = Counter()
        self.shelter_counts: Counter[str] = Counter()
        self.shelter_points: list[complex] = []
        self.zone_circles: list[tuple[complex, float]] = []

    # Wording

    def say(self, template: str, **values: object) -> str:
        """Fill in one of the scenario's templates."""
        return str(self.scenario["wording"][template]).format(**values)

    def source(self, key: str) -> str:
        """Return the name of a source of reports."""
        return str(self.scenario["sources"][key]["name"])

    def address(self, district: Json) -> str:
        """Return a district's name with its town's."""
        return self.say("address", town=district["town"]["name"], district=district["name"])

    def title(self, place: str, subject: str) -> str:
        """Return a name that no other record has."""
        name = self.say("title", district=place, subject=subject)
        self.titles[name] += 1
        number = self.titles[name]
        return name if number == 1 else self.say("numbered", name=name, number=number)

    def nearest(self, point: complex) -> Json:
        """Return the district whose centre is nearest."""
        return min(self.districts, key=lambda district: abs(district["centre"] - point))

    def describe(self, point: complex) -> str:
        """Say where a point is, from the nearest district."""
        district = self.nearest(point)
        offset = point - district["centre"]
        if abs(offset) < 0.3:
            return self.say("near", address=self.address(district))
        octant = round(math.atan2(offset.imag, offset.real) / math.tau * 8) % 8
        return self.say(
            "offset",
            address=self.address(district),
            direction=self.scenario["wording"]["directions"][octant],
            km=f"{abs(offset):.1f}",
        )

    def provenance(self, record: Record, source: str) -> dict[str, str]:
        """Return the fields that say who entered a report and who saw the damage."""
        registrant, witness = self.scenario["registrant"], self.scenario["sources"][source]
        return {
            "registant.org": registrant["org"],
            "registant.sec": record.author,
            "registant.name": registrant["role"],
            "eyewitness.org": witness["org"],
            "eyewitness.sec": witness["sec"],
            "eyewitness.name": witness["role"],
        }

    # Positions and times

    def generator(self, key: str) -> Random:
        """Return the random generator that belongs to a key."""
        return Random(f"{self.scenario['seed']}/{key}")

    def place(self, record: Record, shape: str, points: list[complex]) -> None:
        """Give a record its geometry, which must be valid and wholly on land."""
        for point in points:
            if not self.land.holds(point, 0.01):
                raise SystemExit(f"{record.key}: {format_points([point])} is not on land")
        if shape == "POLYGON":
            if crosses_itself(points):
                raise SystemExit(f"{record.key}: the outline crosses itself")
            record.wkt = f"POLYGON(({format_points(points)}))"
        else:
            record.wkt = f"{shape}({format_points(points)})"

    def scatter(
        self, record: Record, district: Json, suits: Callable[[complex], bool] = lambda _: True
    ) -> complex:
        """Return a suitable point on land in a district, more likely near its centre."""

        def attempt() -> complex | None:
            distance = district["radius"] * record.rng.random() ** 0.65
            point: complex = district["centre"] + distance * turned(record.rng.uniform(0, math.tau))
            return point if self.land.holds(point, COAST_MARGIN) and suits(point) else None

        return first_found(record.key, attempt)

    def early_minute(self, rng: Random, mean: float) -> int:
        """Return the time of a first report: most come early, a few until the very end."""
        return 8 + int(rng.expovariate(1 / mean)) % (self.minutes - 8)

    # Records

    def damage(self, key: str, district: Json, placed: bool = True) -> Record:
        """Return a damage report, perhaps with a follow-up."""
        rng, words = self.generator(key), self.scenario["damage"]
        kind = weighted(rng, [k for k in words["kinds"] if k["terrain"] in district["terrain"]])
        record = Record(key, "mlit:FacilityDamages", self.scenario["desks"][kind["desk"]], rng)
        shaking = district["town"]["shaking"]
        scale = rng.choices("1234", (9 * shaking**2, 26 * shaking, 34, 44 - 20 * shaking))[0]
        severe = scale in "12"
        phrase = rng.choice(kind["severe" if severe else "slight"])
        contents = fill_numbers(rng, phrase["text"])
        hurt = severe and rng.random() < kind["casualties"]
        known = {
            "scale": scale,
            "human": boolean(hurt),
            "traffic": boolean(rng.random() < kind["traffic"]),
        }

        if placed:
            point = self.scatter(record, district, lambda p: self.suits_damage(kind, p))
            self.place(record, "POINT", [point])
            landmark = rng.choice(words["landmarks"][kind["terrain"]])
            fields = {
                "name": self.title(district["name"], phrase["subject"]),
                "site": self.say("site", address=self.address(district), landmark=landmark),
                "segment.start": self.describe(point),
            }
        else:
            town = district["town"]["name"]
            fields = {
                "name": self.title(town, phrase["subject"]),
                "site": self.say("unplaced", town=town),
            }

        confirmed = placed and rng.random() > 0.13
        fields["contents"] = contents
        if hurt or not confirmed:
            remark = rng.choice(words["casualties" if confirmed else "unconfirmed"])
            fields["contents"] = self.say("sentences", first=contents, second=remark)
        source = rng.choice(kind["sources"]) if placed else "resident"
        minute = self.early_minute(rng, 800 if severe else 1300)
        record.report(
            minute,
            self.source(source),
            fields | (known if confirmed else {}) | self.provenance(record, source),
            {"date": max(1, minute - rng.randint(3, 45)), "validTime.begin": minute},
        )

        minute += rng.randint(90, 1500)
        if placed and minute <= self.minutes and rng.random() < (0.24 if confirmed else 0.5):
            remark = words["rescued"] if hurt else rng.choice(kind["progress"])
            known["contents"] = self.say("sentences", first=contents, second=remark)
            record.report(minute, self.source("survey"), known)
        return record

    def suits_damage(self, kind: Json, point: complex) -> bool:
        """Keep damage to harbours as near the sea as the coarse coast allows."""
        return kind["terrain"] != "coast" or not self.land.holds(point, 2 * COAST_MARGIN)

    def trace(self, road: Json) -> list[complex]:
        """Return a road's line, which winds about its course."""
        spine = smooth(road["course"])
        wobble = ripple(self.generator(road["key"]), (2.3, 4.1, 6.7))
        return [
            point + 0.09 * wobble(index * STEP) * normal
            for index, (point, normal) in enumerate(zip(spine, normals(spine)))
        ]

    def region(self) -> Json:
        """Return the roads, joined up, and the settlements that they serve."""
        roads = [*self.scenario["roads"], *self.scenario["byways"]]
        lines = [(road["name"], self.trace(road)) for road in roads]

        def nearest(point: complex, own: list[complex] | None = None) -> complex:
            others = (other for _, line in lines if line is not own for other in line)
            return min(others, key=lambda other: abs(other - point))

        links = [(name, [end, nearest(end, line)]) for name, line in lines for end in (line[0], line[-1])]
        lanes = [(None, [each["centre"], nearest(each["centre"])]) for each in self.districts]
        lines += [(name, link) for name, link in links if 0 < abs(link[1] - link[0]) < LINK] + lanes
        return {
            "roads": [{"name": name, "wkt": f"LINESTRING({format_points(line)})"} for name, line in lines],
            "settlements": [
                {
                    "name": self.address(each),
                    "city": each["town"]["name"],
                    "wkt": f"POINT({format_points([each['centre']])})",
                }
                for each in self.districts
            ],
        }

    def restrictions(self, road: Json) -> Iterator[Record]:
        """Yield a road's restrictions, each within its own share of the course."""
        line = self.trace(road)
        share = int(len(line) * road.get("until", 1) / road["restrictions"])
        for index in range(road["restrictions"]):
            key = f"restriction-{road['key']}-{index + 1}"
            rng = self.generator(key)
            count = min(round(rng.uniform(0.8, 4.4) / STEP), share - 6)
            start = index * share + rng.randint(3, share - count - 3)
            yield self.restriction(key, rng, road["name"], line[start:start + count])

    def restriction(self, key: str, rng: Random, road: str, line: list[complex]) -> Record:
        """Return one restriction, which may later be eased or lifted."""
        words = self.scenario["restriction"]
        record = Record(key, "mlit:TrafficRestriction", self.scenario["desks"]["roads"], rng)
        self.place(record, "LINESTRING", line)
        cause, source = weighted(rng, words["causes"]), rng.choice(words["sources"])
        minute = self.early_minute(rng, 520)
        begin = max(1, minute - rng.randint(3, 30))
        fields = {
            "name": road,
            "restriction": cause["code"],
            "contents": fill_numbers(rng, cause["text"]),
            "segment.start": self.describe(line[0]),
            "segment.end": self.describe(line[-1]),
        }
        times = {"date": begin, "period.begin": begin, "validTime.begin": minute}
        record.report(minute, self.source(source), fields | self.provenance(record, source), times)

        minute += rng.randint(600, 2200)
        if cause["code"] == "1" and minute <= self.minutes and rng.random() < 0.35:
            eased = rng.choice(words["eased"])
            fields = {"restriction": eased["code"], "contents": eased["text"]}
            record.report(minute, self.source("patrol"), fields)
        minute += rng.randint(400, 1400)
        if record.fields["restriction"] != "1" and minute <= self.minutes and rng.random() < 0.4:
            fields = {"restriction": "0", "contents": words["lifted"]}
            record.report(minute, self.source("patrol"), fields, {"period.end": minute})
        return record

    def shelter(self, key: str, district: Json, landmark: complex | None = None) -> Record:
        """Return a shelter: listed from the start, then opened, unusable or out of touch."""
        rng, words, town = self.generator(key), self.scenario["shelter"], district["town"]
        record = Record(key, "honbu:Shelter", self.scenario["desks"]["shelters"], rng)
        point = landmark or self.scatter(record, district, self.suits_shelter)
        self.place(record, "POINT", [point])
        self.shelter_points.append(point)
        self.shelter_counts[town["key"]] += 1
        number = self.shelter_counts[town["key"]]
        fields = {
            "name": self.say("shelter", town=town["short"], number=number),
            "address": self.describe(point),
            "capacity": str(rng.choice(words["capacities"])),
            "suits.earthquake": "true",
            "suits.tsunami": boolean(self.land.holds(point, 0.7)),
            "suits.landslide": boolean("town" in district["terrain"]),
        }
        record.report(0, self.source("town"), fields)

        minute = rng.randint(20, 300)
        fate = "open" if landmark else rng.choices(("open", "closed", "silent"), (82, 12, 6))[0]
        if fate == "open":
            self.fill_shelter(record, minute, town["shaking"])
        elif fate == "closed":
            fields = {"status": "closed", "notes": rng.choice(words["closed"])}
            record.report(minute, self.source("town"), fields)
        else:
            record.report(minute, self.source("town"), {"notes": words["silent"]})
        return record

    def suits_shelter(self, point: complex) -> bool:
        """Keep shelters apart, and out of hazard zones."""
        return all(abs(point - other) > SHELTER_SPACING for other in self.shelter_points) and all(
            abs(point - centre) > radius for centre, radius in self.zone_circles
        )

    def fill_shelter(self, record: Record, minute: int, shaking: float) -> None:
        """Report a shelter's head count, which rises for a day and then falls slowly."""
        rng, words = record.rng, self.scenario["shelter"]
        capacity = int(record.fields["capacity"])
        peak = capacity * rng.uniform(0.45, 1.35) * (0.35 + 0.65 * shaking)
        while minute <= self.minutes:
            share = (1 - 0.8 * math.exp(-minute / 450)) * (1 - 0.1 * minute / self.minutes)
            evacuees = round(peak * share * rng.uniform(0.96, 1.04))
            full = evacuees >= capacity
            fields = {
                "status": "full" if full else "open",
                "evacuees": str(evacuees),
                "notes": words["full"] if full else rng.choice(words["open"]),
            }
            record.report(minute, self.source("shelter"), fields)
            minute += rng.randint(300, 700) + minute // 3

    def zone_record(self, key: str) -> Record:
        """Return a hazard zone with nothing reported yet."""
        author = self.scenario["desks"]["survey"]
        return Record(key, "honbu:HazardZone", author, self.generator(key))

    def report_zone(self, record: Record, kind: str, district: Json, ring: list[complex]) -> None:
        """Give a hazard zone its outline and its only version."""
        rng, words = record.rng, self.scenario["zones"][kind]
        self.place(record, "POLYGON", ring)
        basis = "expected" if rng.random() < words["expected"] else "observed"
        minute = rng.randint(*words["found"])
        fields = {
            "name": self.title(district["name"], words["subject"][basis]),
            "kind": kind,
            "basis": basis,
            "notes": rng.choice(words["notes"][basis]),
        }
        surveyed = max(1, minute - rng.randint(10, 50))
        record.report(minute, self.source(words["source"]), fields, {"date": surveyed})

    def inland_zone(self, key: str, kind: str, district: Json) -> Record:
        """Return a hazard zone that overlaps no other, and no shelter."""
        record, words = self.zone_record(key), self.scenario["zones"][kind]
        ring = blob(record.rng, 0j, record.rng.uniform(*words["radius"]), words["stretch"])
        reach = max(map(abs, ring))

        def suits(point: complex) -> bool:
            taken = [*self.zone_circles, *((shelter, 0.0) for shelter in self.shelter_points)]
            apart = all(abs(point - centre) > reach + radius for centre, radius in taken)
            return apart and self.land.holds(point, reach + COAST_MARGIN)

        centre = self.scatter(record, district, suits)
        self.zone_circles.append((centre, reach))
        self.report_zone(record, kind, district, [centre + offset for offset in ring])
        return record

    def shore_zone(self, shore: Json) -> Record:
        """Return a strip that the tsunami flooded."""
        record, spine = self.zone_record(f"zone-tsunami-{shore['key']}"), smooth(shore["course"])
        self.zone_circles.extend((point, shore["width"] * 0.75) for point in spine[::2])
        district = self.nearest(spine[len(spine) // 2])
        self.report_zone(record, "tsunami", district, strip(record.rng, spine, shore["width"]))
        return record

    def records(self) -> Iterator[Record]:
        """Yield every record, those with fixed positions before those that must avoid them."""
        for shore in self.scenario["shores"]:
            yield self.shore_zone(shore)
        for road in self.scenario["roads"]:
            yield from self.restrictions(road)
        for district in self.districts:
            for number, position in enumerate(district.get("landmarks", []), 1):
                key = f"shelter-{district['key']}-landmark-{number}"
                yield self.shelter(key, district, to_plane(position))
        for district in self.districts:
            for kind, count in district.get("zones", {}).items():
                for key in numbered(f"zone-{kind}-{district['key']}", count):
                    yield self.inland_zone(key, kind, district)
            for key in numbered(f"shelter-{district['key']}", district.get("shelters", 0)):
                yield self.shelter(key, district)
            for key in numbered(f"damage-{district['key']}", district.get("damage", 0)):
                yield self.damage(key, district)
        for key in numbered("damage-unplaced", self.scenario["damage"]["unplaced"]):
            district = self.generator(f"{key}/district").choice(self.districts)
            yield self.damage(key, district, placed=False)


def numbered(prefix: str, count: int) -> list[str]:
    """Return the keys of a series of records."""
    return [f"{prefix}-{number}" for number in range(1, count + 1)]


def load_scenario(language: str) -> Json:
    """Read the scenario, replacing each pair of translations with the one wanted."""

    def choose(value: Json) -> Any:
        return value[language] if value.keys() == set(LANGUAGES) else value

    scenario: Json = json.loads(SCENARIO.read_text(encoding="utf-8"), object_hook=choose)
    return scenario


def rainfall(scenario: Json) -> Iterator[Json]:
    """Yield a rain gauge's hourly events."""
    gauge = scenario["rain"]
    for index, millimetres in enumerate(gauge["hourly"]):
        minute = scenario["minutes"] - 10 - 60 * (len(gauge["hourly"]) - 1 - index)
        yield {
            "key": "rain",
            "minute": minute,
            "class": "honbu:Observation",
            "wkt": gauge["wkt"],
            "fields": {"name": gauge["name"], "station": gauge["station"], "rain1h": str(millimetres)},
            "times": {"observed": minute},
        }


def telegrams(scenario: Json) -> Iterator[Json]:
    """Yield each telegram's minute and XML, in which the times are still to be filled in."""
    for telegram in scenario["telegrams"]:
        form = SCENARIO.with_name("telegrams") / f"{telegram['form']}.xml"
        yield {"minute": telegram["minute"], "xml": form.read_text(encoding="utf-8").format(**telegram)}


def main() -> None:
    """Write the drill's events in one language."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("basemap", type=Path, help="resources/basemap/japan.tsv")
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("output", type=Path, help="the JSON file to write")
    arguments = parser.parse_args()

    scenario = load_scenario(arguments.language)
    drill = Drill(scenario, arguments.basemap)
    events = [event for record in drill.records() for event in record.events]
    for event in scenario["scripted"]:
        events.append({"fields": {}, "times": {}} | event)
    events.extend(rainfall(scenario))
    events.sort(key=lambda event: (event["minute"], event["key"]))
    demo = {"disaster": scenario["disaster"], "minutes": scenario["minutes"], "events": events}
    demo["telegrams"] = list(telegrams(scenario))
    text = json.dumps(demo | drill.region(), ensure_ascii=False, separators=(",", ":"))
    arguments.output.write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
