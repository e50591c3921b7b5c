# SPDX-License-Identifier: GPL-3.0-or-later
"""The inbox, and pages that are no report sheet."""

import hashlib
import json
import subprocess

import pytest
from PIL import Image, ImageDraw, ImageFont

from support import DAMAGE, faxsim, region, samples
from support.samples import control_points, locate_on_fax, metres_between

CORNERS = [(100, 100), (1600, 1000)]
# Far off the diagonal, where a page taken to have square pixels would miss by kilometres.
MARK = (1500, 200)
PLACED = [*control_points(*CORNERS), "--mark={},{}".format(*MARK)]


@pytest.fixture
def fax(site):
    return samples.write_fax(site.folder / "sketch.tif")


@pytest.mark.parametrize("name, compression", [
    ("g3.tif", "group3"), ("g4.tif", "group4"), ("scan.png", None), ("scan.jpg", None),
])
def test_two_points_place_a_page_with_tall_pixels(site, console, name, compression):
    [page] = console.json("fax", samples.write_fax(site.folder / name, compression), *PLACED)
    assert (page["page"], page["registered"], page["fields"]) == (1, True, {})
    [mark] = page["marks"]
    assert mark["type"] == "Point"
    assert metres_between(mark["coordinates"], locate_on_fax(*MARK)) < 10


@pytest.mark.parametrize("options", [
    "-c g3:2d:fill -f lsb2msb", "-c g4 -B -r 16", "-c lzw -t", "-c none",
])
def test_tiffs_as_other_machines_write_them(site, console, fax, options):
    subprocess.run(["tiffcp", *options.split(), fax, site.folder / "other.tif"], check=True)
    [page] = console.json("fax", "other.tif", *PLACED)
    assert metres_between(page["marks"][0]["coordinates"], locate_on_fax(*MARK)) < 10


def test_a_png_that_lost_its_resolution_is_known_by_its_size(site, console):
    samples.draw_fax().save(site.folder / "scan.png")
    [page] = console.json("fax", "scan.png", *PLACED)
    assert metres_between(page["marks"][0]["coordinates"], locate_on_fax(*MARK)) < 10


def test_the_error_shows_a_point_that_is_off(console, fax):
    good = control_points((100, 100), (1600, 100), (100, 1000))
    longitude, latitude = locate_on_fax(1600, 1000)
    [close] = console.json("fax", fax, *good, f"--gcp=1600,1000,{longitude},{latitude}")
    [off] = console.json("fax", fax, *good, f"--gcp=1600,1000,{longitude},{latitude + 0.0036}")
    assert close["error_m"] < 2
    # Least squares shares 400 m evenly among the corners of a rectangle.
    assert off["error_m"] == pytest.approx(100, abs=3)


def test_each_page_is_a_record_off_the_map(site, console):
    pages = console.json("fax", samples.write_fax(site.folder / "three.tif", pages=3))
    assert [(p["page"], p["registered"], p["marks"]) for p in pages] == [
        (number, False, []) for number in (1, 2, 3)]
    assert set(console.records("--class", "honbu:Fax")) == {page["id"] for page in pages}
    assert console.count() == 0


def test_the_same_fax_again_is_the_same_page_still_placed(console, fax):
    first = console.json("fax", fax, *PLACED)
    assert console.json("fax", fax) == first
    assert console.training.json("fax", fax)[0]["id"] != first[0]["id"]


def test_accepting_makes_a_report_of_each_mark_once(console, fax):
    [page] = console.json("fax", fax, *PLACED, "--mark=300,900")
    ids = console.run("fax", "accept", page["id"]).stdout.split()
    assert console.run("fax", "accept", page["id"]).stdout.split() == ids
    reports = console.records()
    assert sorted(reports) == sorted(ids)
    for record, mark in zip(ids, page["marks"], strict=True):
        properties = reports[record]["properties"]
        assert reports[record]["geometry"] == mark
        assert (properties["class"], properties["honbu:placement"]) == (DAMAGE, "fax")
        assert properties["honbu:precision_m"] > 0
        assert properties["honbu:attachments"] == [
            {"name": fax.name, "sha256": hashlib.sha256(fax.read_bytes()).hexdigest(), "page": 1}]
    assert console.features("--class", "honbu:Fax")[0]["properties"]["status"] == "done"


def test_accepting_needs_a_fax_with_marks(console, fax):
    [page] = console.json("fax", fax)
    assert "no marks" in console.refuses("fax", "accept", page["id"])
    assert "not a fax" in console.refuses("fax", "accept", console.add(DAMAGE))


@pytest.mark.parametrize("options, cause", [
    (["--mark=10,10"], "two matching points"),
    (control_points((100, 100)), "two matching points"),
    (control_points((100, 100), (100, 100)), "one place"),
    (control_points((100, 100), (1600, 5000)), "not on the page"),
    ([*control_points(*CORNERS), "--mark=5000,10"], "not on the page"),
    (["--gcp=1,1,37.4,136.9", "--gcp=900,900,37.3,137"], "swapped"),
])
def test_points_that_cannot_place_it_are_refused(console, fax, options, cause):
    console.run("fax", fax)
    assert cause in console.refuses("fax", fax, *options)


def test_five_points_take_out_perspective(site, console, fax):
    def tilted(x, y):
        return locate_on_fax(x / (1 + y / 6000), y / (1 + y / 6000))

    pixels = [(100, 100), (1600, 100), (100, 1000), (1600, 1000), (700, 400)]
    points = ["--gcp={},{},{},{}".format(*pixel, *tilted(*pixel)) for pixel in pixels]
    [flat] = console.json("fax", fax, *points[:4], "--mark=1200,700")
    [page] = console.json("fax", fax, *points)
    assert flat["error_m"] > 50 > 2 > page["error_m"]
    assert metres_between(page["marks"][0]["coordinates"], tilted(1200, 700)) < 5


def test_a_sketch_that_is_not_to_scale_is_pinned(console, fax):
    [page] = console.json("fax", fax, "--pin=136.9,37.39")
    assert not page["registered"] and console.count() == 0
    [report] = console.run("fax", "accept", page["id"]).stdout.split()
    assert console.records()[report]["geometry"]["coordinates"] == [136.9, 37.39]


def test_a_fax_saved_twice_is_one_entry(site, console, fax):
    subprocess.run(["tiffcp", "-c", "g4", fax, site.folder / "again.tif"], check=True)
    assert console.json("fax", fax) == console.json("fax", "again.tif")
    assert console.sql("SELECT count(*) FROM blobs") == [(1,)]


def test_a_pdf_gives_its_pages(site, console):
    picture = samples.draw_fax()
    picture.save(site.folder / "copier.pdf", resolution=200, save_all=True, append_images=[picture.rotate(90, expand=True)])
    assert [page["page"] for page in console.json("fax", "copier.pdf")] == [1, 2]
    assert "cut short" in keep_unreadable(console, site.write("cut.pdf", (site.folder / "copier.pdf").read_bytes()[:-700]))


def keep_unreadable(console, path):
    """Requires a failure that names the file, and a page in the inbox. Returns that page's reason."""
    message = console.run("fax", path, status=1).stderr
    [page] = [page for page in console.json("fax", "list") if page["reading"] == "unreadable"]
    assert (page["status"], page["registered"]) == ("new", False)
    assert path.name in message and page["remark"] in message
    return page["remark"]


@pytest.mark.parametrize("share", [0.01, 0.95])
@pytest.mark.parametrize("name", ["cut.tif", "cut.png", "cut.jpg"])
def test_a_truncated_picture_stays_in_the_inbox(site, console, name, share):
    whole = samples.write_fax(site.folder / name).read_bytes()
    cut = site.write(name, whole[:int(len(whole) * share)])
    assert "cut short" in keep_unreadable(console, cut)
    assert console.sql("SELECT content FROM blobs") == [(cut.read_bytes(),)]


def test_the_pages_before_a_break_are_read(site, console):
    whole = samples.write_fax(site.folder / "cut.tif", pages=3).read_bytes()
    pages = json.loads(console.run("fax", site.write("cut.tif", whole[:len(whole) * 5 // 6]), status=1).stdout)
    assert [page["reading"] for page in pages] == ["sketch", "sketch", "unreadable"]


@pytest.mark.parametrize("content, cause", [
    ("", "empty"), ("<!DOCTYPE html><html></html>", "web page"), ("GIF89a", "not a TIFF"),
])
def test_what_is_no_picture_stays_in_the_inbox(site, console, content, cause):
    assert cause in keep_unreadable(console, site.write("fax.tif", content))


def test_too_many_pages_are_refused_before_any_is_decoded(site, console):
    dot = Image.new("1", (8, 8))
    dot.save(site.folder / "book.tif", save_all=True, append_images=[dot] * 200)
    assert "limit of 200 pages" in keep_unreadable(console, site.folder / "book.tif")


def test_a_missing_file_leaves_nothing(console, fax):
    console.run("fax", fax)
    assert "absent.tif" in console.refuses("fax", "absent.tif")


def test_typed_text_is_straightened_and_offers_places(site, console):
    region.load(console)
    paper = Image.new("L", (2100, 1200), 255)
    for row, line in enumerate(["災害対策本部あて　被害の連絡", "本日、輪島市河井町で倒木がありました。", "国道249号 12.0kp 付近は通行止めです。",
                                "現地班が確認に向かっています。"]):
        ImageDraw.Draw(paper).text((250, 250 + row * 130), line, 0, ImageFont.truetype(faxsim.FONT, 56))
    fax = faxsim.Fax(196, quarter_turns=2, skew=2.5, speckle=0.0005).save(site.folder / "letter.tif", paper)
    [page] = console.json("fax", fax)
    assert "通行止め" in page["text"] and "FROM" not in page["text"] and not page["registered"]
    assert [place["name"] for place in page["places"]] == ["国道249号 12.0kp", "石川県輪島市河井町", "国道249号"]
    assert console.features("--class", "honbu:Fax")[0]["properties"]["turn"] % 360 == pytest.approx(182.5, abs=0.4)


@pytest.mark.parametrize("text, places", [
    ("現場は石川県輪島市 塚田町 と 七尾市本町", [region.TSUKADA, "石川県七尾市本町"]),
    ("輸島市河井町で倒木。輸島市役所へ", [region.KAWAI]),
    ("国道２４９号\n１O,５ ｋｐ から\n河原田川左岸 1.0km", ["国道249号 10.5kp", "河原田川 左岸 1.0k", "国道249号", "河原田川"]),
    ("本日の市町村からの報告は 12.0km 先までありません。", []),
])
def test_places_are_found_in_running_text(console, fax, text, places):
    [page] = region.load(console).json("fax", fax)
    console.run("set", page["id"], f"text={text}")
    assert [place["name"] for place in console.json("fax", "list")[0]["places"]] == places


def test_a_watched_folder_is_taken_in(site, console):
    (site.folder / "copier/0768").mkdir(parents=True)
    watcher = console.spawn("fax", "watch", "copier")
    samples.write_fax(site.folder / "copier/0768/a.tif", pages=2)
    assert [page["page"] for page in json.loads(watcher.stdout.readline())] == [1, 2]
    watcher.terminate()
    assert watcher.wait() == 0
    assert "Cannot read the fax folder" in console.refuses("fax", "watch", "absent")


def test_a_page_that_two_consoles_took_in_is_one_and_stays_done(site, hub, console, fax):
    other = site.workspace("other")
    other.run("fax", fax)
    [page] = console.json("fax", fax, *PLACED)
    console.run("fax", "accept", page["id"])
    for workspace in (other, console, other):
        assert workspace.sync(hub)["conflicts"] == 0
    assert [(page["status"], page["registered"]) for page in other.json("fax", "list")] == [("done", True)]


def test_content_counts_and_not_the_extension(site, console):
    png = samples.write_fax(site.folder / "scan.png")
    assert len(console.json("fax", png.rename(site.folder / "scan.tif"))) == 1


@pytest.mark.parametrize("name", [
    "17-tiff-binary-ccitt-group3.tif", "58-plexustiff-binary-ccitt-group4.tif", "G32DS.tif",
    "photos/DSCN0010.jpg",
])
def test_real_pictures(console, shared_data, name):
    [page] = console.json("fax", shared_data / "fax" / name, "--gcp=0,100,136.9,37.4",
                          "--gcp=600,100,137,37.4", "--mark=300,100")
    assert page["marks"][0]["coordinates"] == pytest.approx([136.95, 37.4])
