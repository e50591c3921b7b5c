# SPDX-License-Identifier: GPL-3.0-or-later
"""fax and fax accept."""

import hashlib
import subprocess

import pytest

from support import DAMAGE, samples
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
    assert cause in console.refuses("fax", fax, *options)


@pytest.mark.parametrize("share", [0.01, 0.5, 0.95])
@pytest.mark.parametrize("name", ["cut.tif", "cut.png", "cut.jpg"])
def test_a_truncated_picture_is_refused(site, console, name, share):
    whole = samples.write_fax(site.folder / name, pages=2).read_bytes()
    site.write(name, whole[:int(len(whole) * share)])
    message = console.refuses("fax", name)
    assert name in message and "cut short" in message


@pytest.mark.parametrize("content, cause", [
    ("", "empty"), ("<!DOCTYPE html><html></html>", "web page"), ("%PDF-1.4", "not a TIFF"),
])
def test_what_is_no_picture_is_refused(site, console, content, cause):
    assert cause in console.refuses("fax", site.write("fax.tif", content))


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
