# SPDX-License-Identifier: GPL-3.0-or-later
"""Report sheets: printed, marked, sent through the simulator, and read."""

import cmath
import json
import shutil
import subprocess

import pytest
from PIL import ImageDraw, ImageFont

from support import DAMAGE, Site, faxsim

BOUNDS = (136.885, 37.355, 136.915, 37.375)
CODES = [(24, 12, 35, 35), (152, 210, 35, 35)]


def print_blank(workspace, *options, bounds=BOUNDS):
    workspace.run("sheet", "blank.pdf", "--bbox={},{},{},{}".format(*bounds), "--layout", "blank.json", *options)
    return faxsim.Blank(workspace.site.folder / "blank.pdf", workspace.site.folder / "blank.json")


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A workspace with a street map, and a sheet that it printed."""
    with Site(tmp_path_factory.mktemp("town")) as site:
        printer = site.workspace("printer")
        printer.run("pack", "add", faxsim.write_town(site.folder / "town.osm"))
        yield printer.path, print_blank(printer)


@pytest.fixture
def blank(town, console):
    shutil.copy(town[0], console.path)
    return town[1]


def send(workspace, sheet, *options, fax=None):
    fax = fax or faxsim.Fax(skew=1, scale=(0.95, 0.9))
    [page] = workspace.json("fax", fax.save(workspace.site.folder / "back.tif", sheet.image), *options)
    return page


def assert_read(sheet, page):
    misses, false = sheet.compare(page)
    assert page["registered"] and max(misses) < 2 and false == 0, (misses, page)
    assert page["fields"] == sheet.fields


def mark_all_ways(blank):
    sheet = faxsim.Sheet(blank, 0, pen=0.6)
    sheet.cross(60 + 80j, 5)
    sheet.stroke([100 + 70j, 130 + 85j, 165 + 80j])
    sheet.loop(110 + 150j, 15)
    return sheet


def test_the_layout_says_what_the_map_covers(town):
    layout = town[1].layout
    west, south, east, north = layout["map"]["bbox"]
    assert layout["page"] == [210, 297]
    assert west <= BOUNDS[0] and south <= BOUNDS[1] and east >= BOUNDS[2] and north >= BOUNDS[3]
    width, height = layout["map"]["rect"][2:]
    assert (east - west) / 57.29578 / (faxsim.mercator(north) - faxsim.mercator(south)) == pytest.approx(width / height)
    assert {box["field"] for box in layout["boxes"]} == {"kind", "scale", "human", "restriction"}
    assert sum(town[1].image.histogram()[64:192]) < 0.03 * town[1].image.width * town[1].image.height


@pytest.mark.parametrize("seed, y_dpi, name", [(1, 98, "a.tif"), (2, 98, "a.png"), (3, 196, "a.pdf"), (4, 391, "a.tif")])
def test_a_sheet_comes_through_a_bad_line(site, console, blank, seed, y_dpi, name):
    sheet = faxsim.Sheet(blank, seed).fill_in()
    [page] = console.json("fax", faxsim.Fax.choose(seed, y_dpi).save(site.folder / name, sheet.image))
    assert_read(sheet, page)


def test_a_photograph_is_read(site, console, blank):
    sheet = faxsim.Sheet(blank, 5).fill_in()
    [page] = console.json("fax", faxsim.photograph(sheet.image, site.folder / "a.jpg", 5))
    assert_read(sheet, page)


def test_dirt_and_print_are_no_marks(console, blank):
    fax = faxsim.Fax(quarter_turns=2, skew=-3, scale=(0.85, 1), speckle=0.01, streaks=8, dropped=0.02)
    page = send(console, faxsim.Sheet(blank, 0), fax=fax)
    assert (page["registered"], page["marks"], page["fields"]) == (True, [], {})
    assert "no marks" in console.refuses("fax", "accept", page["id"])


def test_nothing_is_a_record_until_it_is_accepted(console, blank):
    sheet = mark_all_ways(blank)
    for name, value in [("kind", "landslide"), ("scale", "2"), ("human", "true"), ("restriction", "5")]:
        sheet.tick(name, value)
    page = send(console, sheet)
    assert_read(sheet, page)
    assert console.count() == 0

    reports = [console.records()[record] for record in console.run("fax", "accept", page["id"]).stdout.split()]
    assert [report["geometry"] for report in reports] == page["marks"]
    for report in (report["properties"] for report in reports):
        assert [report[key] for key in ("class", "name", "scale", "human", "traffic", "contents", "honbu:placement")] == [
            DAMAGE, "Landslide", "2", True, True, "Traffic: One side", "fax"]
        assert report["honbu:precision_m"] == pytest.approx(2 * 16.4, rel=0.2)
        assert report["honbu:attachments"][0]["name"] == "back.tif"


def test_the_kind_chooses_the_class_and_clashing_ticks_are_left_to_the_clerk(console, blank):
    sheet = faxsim.Sheet(blank, 0, pen=0.5)
    sheet.stroke([50 + 100j, 120 + 100j])
    for name, value in [("kind", "restriction"), ("restriction", "1"), ("scale", "1"), ("scale", "3")]:
        sheet.tick(name, value, "tick")
    page = send(console, sheet)
    assert page["fields"] == {"kind": "restriction", "restriction": "1"} and "one clear tick" in page["remark"]
    report = console.properties(console.run("fax", "accept", page["id"]).stdout.strip())
    assert (report["class"], report["restriction"], report["contents"]) == (
        "mlit:TrafficRestriction", "1", "Scale: Critical / Scale: Moderate")


def test_half_of_each_code_is_enough_and_none_asks_for_the_number(console, blank):
    sheet = mark_all_ways(blank)
    sheet.erase((24, 29, 35, 18))
    sheet.erase((152, 210, 35, 17))
    assert_read(sheet, send(console, sheet))

    for code in CODES:
        sheet.erase(code, 0)
    page = send(console, sheet)
    assert (page["registered"], page["reading"], page["marks"]) == (False, "number", [])
    number = blank.map["number"]
    assert "digits is wrong" in console.refuses("fax", "back.tif", "--sheet", number[:-1] + str((int(number[-1]) + 1) % 10))
    other = print_blank(console, bounds=(136.87, 37.345, 136.9, 37.365)).map["number"]
    assert "does not match" in console.refuses("fax", "back.tif", "--sheet", other)
    wide = number.translate(str.maketrans("0123456789-", "０１２３４５６７８９－"))
    assert_read(sheet, console.json("fax", "back.tif", "--sheet", wide)[0])


def test_rings_hatching_and_words_are_no_reports_of_their_own(console, blank):
    sheet = faxsim.Sheet(blank, 0, pen=0.6)
    sheet.cross(50 + 75j, 3.5)
    sheet.draw([50 + 75j + cmath.rect(7, i / 4) for i in range(27)])
    sheet.loop(140 + 160j, 20, 2)
    for step in (-8, -3, 2, 7):
        sheet.draw([140 + 160j + step * (1 + 1j) / 1.4 + way * (6 - 6j) for way in (-1, 1)])
    sheet.cross(60 + 130j, 5)
    ImageDraw.Draw(sheet.image).text((700, 1240), "土砂崩れ", 0, ImageFont.truetype(faxsim.FONT, 85), stroke_width=1)
    x, y, width, _ = blank.layout["boxes"][8]["rect"]
    sheet.draw([complex(x + width / 2, y + width / 2) + cmath.rect(4.3, i / 4) for i in range(27)])

    page = send(console, sheet)
    assert_read(sheet, page)
    assert "has writing" in page["remark"] and "one clear tick" in page["remark"]


@pytest.mark.parametrize("harm", ["torn", "folded", "creased"])
def test_a_sheet_that_cannot_be_trusted_is_not_placed(console, blank, harm):
    sheet = mark_all_ways(blank)
    sheet.tick("human", "false")
    if harm == "torn":
        sheet.erase((0, 130, 210, 167))
    elif harm == "creased":
        sheet.image.paste(sheet.image.crop((300, 600, 1700, 1800)), (370, 670))
    else:
        sheet.image.paste(sheet.image.crop((0, 1400, 2100, 2970)), (0, 1200))
        sheet.erase((0, 277, 210, 20))
    page = send(console, sheet, fax=faxsim.Fax(196))
    assert (page["registered"], page["marks"], page["fields"]) == (False, [], {}) and "Place it by hand" in page["remark"]


def test_another_console_reads_it_before_a_sync_and_again_after(site, hub, console, blank):
    sheet, other = mark_all_ways(blank), site.workspace("other")
    page = send(other, sheet)
    assert page["registered"] and "does not have the map" in page["remark"]
    assert max(sheet.compare(page)[0]) < 3

    console.sync(hub)
    other.sync(hub)
    [page] = other.json("fax", "list")
    assert_read(sheet, page)
    assert page["remark"] is None


def test_a_console_with_the_same_map_needs_no_sync(site, console):
    sheet = faxsim.Sheet(print_blank(console, "--paper=A3", bounds=(136.6, 37.1, 137.3, 37.55)), 6).fill_in()
    page = send(site.workspace("other"), sheet)
    assert_read(sheet, page)
    assert page["remark"] is None


def test_a_drill_sheet_makes_no_real_record(console):
    page = send(console, mark_all_ways(print_blank(console.training)))
    assert "drill" in page["remark"] and "drill" in console.refuses("fax", "accept", page["id"])


def test_an_atlas_covers_its_area_and_each_page_reads(site, console):
    print_blank(console, "--scale=1:10,000", "--paper=B4", "--reply-to=<b>0768&")
    key, *maps = json.loads((site.folder / "blank.json").read_text())["maps"]
    west, south, east, north = zip(*(page["bbox"] for page in maps))
    assert len(maps) == 4 and len({page["number"] for page in (key, *maps)}) == 5
    assert min(west) < BOUNDS[0] and min(south) < BOUNDS[1] and max(east) > BOUNDS[2] and max(north) > BOUNDS[3]
    assert max(west) < min(east) and max(south) < min(north)
    assert subprocess.check_output(["pdftotext", site.folder / "blank.pdf", "-"], text=True).count("<b>0768&") == 5

    sheet = faxsim.Sheet(faxsim.Blank(site.folder / "blank.pdf", site.folder / "blank.json", 4), 7).fill_in()
    assert_read(sheet, send(console, sheet))


@pytest.mark.parametrize("options, status, cause", [
    ([], 2, "--bbox"), (["--bbox=136,37,137,38", "--paper=A5"], 2, "A4"),
    (["--bbox=136,37,137,38", "--scale=1000"], 1, "limit is 100"), (["--bbox=0,0,170,60"], 1, "too large"),
])
def test_what_cannot_be_printed_is_refused(site, console, options, status, cause):
    console.add(DAMAGE)
    assert cause in console.refuses("sheet", "a.pdf", *options, status=status)
    assert not (site.folder / "a.pdf").exists()
