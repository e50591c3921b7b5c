# SPDX-License-Identifier: GPL-3.0-or-later
"""`honbuctl ask route` and `ask cut-off`."""

import heapq
import itertools
import math
from random import Random

import pytest

from support import RESTRICTION, SHELTER, island, streets
from support.streets import degrees, names, wkt

CLOSED, ONE_SIDE = "1", "5"

# A coast road runs east from the town to a cape, as two carriageways for its first 3 km. A hill road
# goes round that part, an expressway flies over, and an island has a road of its own.
COAST = {"highway": "trunk", "name": "国道999号"}
WAYS = [
    ([(-9000, 0), (0, 0), (100, 0), (2900, 0), (3000, 0), (4000, 0), (6000, 0), (9000, 0)], COAST),
    ([(100, 0), (150, 20), (2850, 20), (2900, 0)], COAST),
    ([(0, 0), (0, 2000), (2000, 2000), (4000, 2000), (4000, 0)], {"highway": "secondary", "name": "山手線"}),
    ([(2000, 2000), (2000, 4000)], {"highway": "residential"}),
    ([(6000, 0), (6000, 3000)], {"highway": "residential"}),
    ([(0, 2000), (0, 6000), (8000, 6000), (8000, -1000)], {"highway": "motorway", "name": "高架道"}),
    ([(4000, 2000), (6000, 3000)], {"highway": "footway"}),
    ([(0, -5000), (3000, -5000), (4000, -5000)], {"highway": "secondary", "name": "島線"}),
]
HAMLETS = {"西": (-9000, 30), "町": (-500, 30), "山": (2000, 4030), "浜": (4500, -30), "谷": (6030, 3000), "岬": (9000, 30),
           "島本": (0, -5030), "島崎": (4000, -5030), "奥": (-5000, 3000)}
TOWN, BEACH, CAPE = degrees(-500, 0), degrees(4500, 0), degrees(9000, 0)


def length(route):
    return sum(leg["distance_m"] for leg in route["route"])


@pytest.fixture
def coast(console, site):
    console.run("pack", "add", streets.write_osm(site.folder / "coast.osm", WAYS, HAMLETS))
    return console


def close(workspace, name, kind, *points):
    return workspace.add(RESTRICTION, f"name={name}", *([f"restriction={kind}"] if kind else []),
                         *(["--wkt", wkt(*points)] if points else []))


def test_a_route_goes_round_a_closure_until_it_is_lifted(coast):
    def route(*options):
        return coast.json("ask", "route", "--from", TOWN, "--to", BEACH, *options)

    close(coast.training, "訓練", CLOSED, (4200, 0))
    close(coast, "山手線", ONE_SIDE, (500, 2010), (1500, 2010))
    slide = close(coast, "国道999号", CLOSED, (1000, -15), (2000, -15))
    detour = route()
    assert names(detour["route"]) == ["国道999号", "山手線", "国道999号"]
    assert length(detour) == pytest.approx(500 + 2000 + 4000 + 2000 + 500, rel=0.002)
    assert ([row["id"] for row in detour["avoided"]], names(detour["on_route"])) == ([slide], ["山手線"])
    assert length(route("--at", "2020-01-01")) == pytest.approx(5000, rel=0.002)
    assert route("--theme", "damage", "--text", "nothing")["route"] == detour["route"]

    second = close(coast, "山手線", CLOSED, (3000, 2020))
    barred = route()
    assert (barred["summary"], barred["route"]) == ("No route is open", [])
    assert [row["id"] for row in barred["blocking"]] in ([slide], [second])

    coast.run("set", slide, "period.begin=2019-12-31T00:00", "period.end=2020-01-01T00:00")
    assert length(route()) == pytest.approx(5000, rel=0.002)


def test_settlements_beyond_closures_are_cut_off_and_doubts_are_kept_apart(coast):
    streets.add_records(coast, RESTRICTION, [
        (wkt((5000, 25)), {"name": "国道999号", "restriction": CLOSED}),
        (wkt((2010, 3000)), {"name": "市道"}),
        (wkt((3500, -5000)), {"name": "島線", "restriction": CLOSED}),
        (wkt((-7000, 110)), {"name": "西の崩落", "restriction": CLOSED}),
        (wkt((-3000, 900)), {"name": "林道", "restriction": CLOSED})])
    close(coast, "場所不明", CLOSED)
    coast.add(SHELTER, "name=岬小学校", "status=open", "evacuees=40", "--point", degrees(8800, 40))

    answer = coast.json("ask", "cut-off")
    assert {key: sorted(names(rows)) for key, rows in answer.items() if isinstance(rows, list) and key != "notes"} == {
        "found": ["岬", "島崎", "谷"], "perhaps": ["山", "西"], "shelters": ["岬小学校"], "blocking": ["国道999号", "島線"],
        "closures_left_out": ["場所不明", "林道", "西の崩落"], "never_connected": ["島本"], "no_road": ["奥"]}
    assert [row["settlements"] for row in answer["blocking"]] == [2, 1]

    from_the_cape = coast.json("ask", "cut-off", "--from", CAPE)
    assert sorted(names(from_the_cape["found"])) == ["山", "浜", "町", "西"]
    assert "The base is itself cut off" in " ".join(from_the_cape["notes"])
    assert "do not join" in coast.json("ask", "route", "--from", TOWN, "--to", degrees(0, -5000))["summary"]
    assert "no road within 5 km" in coast.refuses("ask", "route", "--from", TOWN, "--to", "139,35")


def test_routes_that_only_cross_or_stop_short_are_joined_and_an_area_closes_them(console, site):
    lines = [(2, "横線", (0, 0), (6000, 0)), (3, "縦線", (2000, -2000), (2000, 3000)), (3, "枝線", (2020, 2000), (6000, 2000)),
             (1, "高速道", (5000, -2000), (5000, 4000))]
    console.run("pack", "add", island.write_layer(site.folder / "N01-07L-17.shp", [
        (wkt(*ends), {"N01_001": str(kind), "N01_002": name}) for kind, name, *ends in lines]))
    ends = "--from", degrees(6000, 0), "--to", degrees(6000, 2000)
    assert length(console.json("ask", "route", *ends)) == pytest.approx(4000 + 2000 + 4000, rel=0.002)

    ring = wkt((1500, 900), (2500, 900), (2000, 1300), (1500, 900)).removeprefix("LINESTRING")
    console.add(RESTRICTION, "name=火災", f"restriction={CLOSED}", "--wkt", f"POLYGON({ring})")
    assert names(console.json("ask", "route", *ends)["blocking"]) == ["火災"]


def test_a_rough_copy_of_a_road_is_no_way_round_its_closure(coast, site):
    coast.run("pack", "add", island.write_layer(site.folder / "N01-07L-17.shp", [
        (wkt((4200, 50), (12000, 50)), {"N01_001": "2", "N01_002": "国道999号"})]))
    ends = "--from", TOWN, "--to", degrees(12000, 50)
    assert length(coast.json("ask", "route", *ends)) == pytest.approx(12500, rel=0.01)
    close(coast, "国道999号", CLOSED, (7000, 45))
    assert coast.json("ask", "route", *ends)["summary"] == "No route is open"


def make_country(rng, size):
    """Winding roads between junctions about a kilometre apart, by their two ends."""
    spots = {cell: (cell[0] * 1000 + rng.randint(-250, 250), cell[1] * 1000 + rng.randint(-250, 250))
             for cell in itertools.product(range(size), repeat=2)}
    roads = {}
    for (x, y), step in itertools.product(spots, [(1, 0), (0, 1)]):
        if (other := (x + step[0], y + step[1])) in spots and rng.random() < 0.7:
            (a, b), (c, d) = spots[x, y], spots[other]
            bends = [(a + (c - a) * i // 8 + rng.randint(-30, 30), b + (d - b) * i // 8 + rng.randint(-30, 30)) for i in range(1, 8)]
            roads[(a, b), (c, d)] = [(a, b), *bends, (c, d)]
    return roads


def find_distances(roads, start):
    distances, queue = {}, [(0, start)]
    while queue:
        distance, spot = heapq.heappop(queue)
        if spot not in distances:
            distances[spot] = distance
            for ends, line in roads.items():
                if spot in ends:
                    heapq.heappush(queue, (distance + sum(map(math.dist, line, line[1:])), ends[ends[0] == spot]))
    return distances


def test_roughly_drawn_closures_give_what_a_search_of_the_true_roads_gives(console, site):
    rng = Random(7)
    roads = make_country(rng, 14)
    closed = rng.sample(sorted(roads), len(roads) // 5)
    spots = sorted({end for ends in roads for end in ends})
    console.run("pack", "add", streets.write_osm(
        site.folder / "country.osm", [(line, {"highway": "secondary"}) for line in roads.values()],
        {f"里{number}番": spot for number, spot in enumerate(spots)}))

    def sketch(line):
        """A point, the two ends of a section, or a tracing, each some metres out."""
        points = rng.choice([line[4:5], [line[2], line[6]], line[2:7]])
        return wkt(*((x + rng.uniform(-20, 20), y + rng.uniform(-20, 20)) for x, y in points))

    streets.add_records(console, RESTRICTION, [(sketch(roads[ends]), {"name": f"道{number}", "restriction": CLOSED})
                                               for number, ends in enumerate(closed)])
    open_roads = {ends: line for ends, line in roads.items() if ends not in closed}
    base = max(spots[::20], key=lambda spot: len(find_distances(open_roads, spot)))
    before, after = find_distances(roads, base), find_distances(open_roads, base)

    answer = console.json("ask", "cut-off")
    assert {spots[int(name[1:-1])] for name in names(answer["found"])} == before.keys() - after.keys() != set()
    assert {spots[int(name[1:-1])] for name in names(answer["never_connected"])} == set(spots) - before.keys()
    assert answer["perhaps"] == answer["closures_left_out"] == []
    for goal in sorted(after, key=lambda spot: before[spot] - after[spot])[:2]:
        route = console.json("ask", "route", "--from", degrees(*base), "--to", degrees(*goal))
        assert length(route) == pytest.approx(after[goal], rel=0.003)


def test_published_kilometre_posts_serve_as_roads(console, shared_data):
    """Route 159 is the one road of theirs to Nanao, where its posts start."""
    posts = (shared_data / "gazetteer/kilopost_national_roads_EXTRACTED.txt").read_text().splitlines()
    own = console.site.write("posts.txt", "\n".join(line for line in posts if line.startswith(("159 ", "4 "))))
    console.run("pack", "add", own, shared_data / "gazetteer/geolonia/石川県/七尾市.json",
                shared_data / "gazetteer/geolonia/石川県/羽咋市.json", shared_data / "gazetteer/geolonia/石川県/金沢市.json")
    ends = "--from", "国道159号 50kp", "--to", "国道159号 2kp"
    assert length(console.json("ask", "route", *ends)) == pytest.approx(48000, rel=0.03)

    console.add(RESTRICTION, "name=国道159号", f"restriction={CLOSED}", "--point", "136.9003,36.9649")
    assert console.json("ask", "route", *ends)["summary"] == "No route is open"
    assert {row["municipality"] for row in console.json("ask", "cut-off")["found"]} == {"七尾市"}
