# SPDX-License-Identifier: GPL-3.0-or-later
"""Exported files, read back by GDAL, openpyxl, Python's csv and poppler."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from osgeo import ogr
from PIL import Image

from support import DAMAGE, RESTRICTION, SHELTER, wait_for
from support.reports import read_pdf

AWKWARD = '=HYPERLINK("x") <b>&, "𠮷田"\n_x0041_ 髙橋〜①'


@pytest.fixture
def filled(console):
    console.add(SHELTER, f"name={AWKWARD}", "capacity=300", "status=open", "suits.flood=true", "--point", "136.9,37.39")
    console.add(SHELTER, "name='@unplaced", "evacuees=0")
    console.add(RESTRICTION, "name=-249", "restriction=1", "period.begin=2024-01-01T16:10",
                "--wkt", "MULTILINESTRING((136.9 37.3,137 37.4),(137.1 37.4,137.2 37.5))")
    console.add(RESTRICTION, "name=spot", "--point", "137,37.2")
    console.add(DAMAGE, "name=slope", "scale=2", "--wkt",
                "POLYGON((136 37,137 37,137 38,136 37),(136.6 37.1,136.9 37.1,136.9 37.4,136.6 37.1))")
    console.training.add(SHELTER, "name=drill")
    return console


def substance(console):
    kept = ("updated", "honbu:author", "honbu:channel", "honbu:source")
    return {key: (f["geometry"], {name: value for name, value in f["properties"].items() if name not in kept})
            for key, f in console.records().items()}


def read_csv(path, encoding="utf-8-sig"):
    return list(csv.DictReader(io.StringIO(path.read_bytes().decode(encoding), newline="")))


@pytest.mark.parametrize("extension", ["gpkg", "kml", "xlsx", "csv"])
def test_an_export_comes_back_whole(site, filled, extension):
    filled.run("export", f"out.{extension}")
    other = site.workspace("other")
    assert other.json("import", f"out.{extension}")["added"] == 5
    assert substance(other) == substance(filled)
    assert filled.json("import", f"out.{extension}")["unchanged"] == 5


def test_gdal_reads_typed_layers_of_one_shape_each(site, filled):
    filled.run("export", "out.gpkg")
    filled.run("export", "out.kml", "--theme", "shelter", "--bbox", "136,37,138,38")
    package = ogr.Open(str(site.folder / "out.gpkg"))
    assert {layer.GetName(): (layer.GetGeomType(), len(layer), layer.GetSpatialRef().GetAuthorityCode(None)) for layer in package} == {
        "damage": (ogr.wkbPolygon, 1, "6668"), "restriction": (ogr.wkbMultiLineString, 1, "6668"),
        "restriction_point": (ogr.wkbPoint, 1, "6668"), "shelter": (ogr.wkbPoint, 2, "6668")}
    shelter = package.GetLayer("shelter").GetNextFeature()
    assert (shelter["name"], shelter["capacity"], shelter["evacuees"], shelter["suits.flood"]) == (AWKWARD, 300, None, True)
    kml = ogr.Open(str(site.folder / "out.kml"))
    assert [feature.geometry().GetPoint_2D() for layer in kml for feature in layer] == [(136.9, 37.39)]


def test_no_cell_is_a_formula_and_cp932_names_what_it_lacks(site, filled):
    filled.run("export", "a.csv")
    assert (site.folder / "a.csv").read_bytes().startswith(b"\xef\xbb\xbfid,")
    rows = read_csv(site.folder / "a.csv")
    assert [row["name"] for row in rows] == ["'" + AWKWARD, "''@unplaced", "'-249", "spot", "slope"]
    assert (rows[0]["longitude"], rows[1]["evacuees"], rows[2]["period.begin"]) == ("136.9", "0", "2024-01-01 16:10:00")

    said = filled.run("export", "b.csv", "--encoding", "cp932", "--words", "--theme", "shelter", env={"LANG": "ja_JP.UTF-8"}).stderr
    assert "𠮷（U+20BB7）" in said and "髙" not in said
    first = read_csv(site.folder / "b.csv", "cp932")[0]
    assert first["名称"].endswith('"〓田"\n_x0041_ 髙橋～①') and "開設中" in first.values()

    filled.run("export", "c.xlsx")
    heading, *cells = openpyxl.load_workbook(site.folder / "c.xlsx").active
    columns = {name.value: [row[name.column - 1] for row in cells] for name in heading}
    assert {cell.data_type for cell in columns["name"]} == {"s"}
    assert (columns["capacity"][0].value, columns["period.begin"][2].value) == (300, datetime.datetime(2024, 1, 1, 16, 10))


def test_a_table_edited_in_a_spreadsheet_updates_its_records(site, console):
    shelter = console.add(SHELTER, "name=Hall", "evacuees=12")
    console.run("export", "a.csv")
    [row] = read_csv(site.folder / "a.csv")
    row |= {"evacuees": "15", "updated": row["updated"][:16].replace("-", "/"), "honbu:training": "FALSE"}
    console.run("import", site.write("b.csv", ",".join(row) + "\n" + ",".join(row.values())))
    assert console.properties(shelter)["evacuees"] == 15


def test_the_map_has_its_legend_and_a_failure_leaves_the_old_file(site, filled):
    filled.run("export", "map.pdf", "--bbox", "136.5,37,137.5,37.6", "--at", "2999-01-01T06:00")
    assert all(words in read_pdf(site.folder / "map.pdf") for words in ("As of 2999/01/01 06:00", "Closed", "Major"))
    filled.run("export", "map.png")
    assert Image.open(site.folder / "map.png").size == (2246, 1588)

    old = site.write("old.gpkg", "as it was")
    filled.run("export", old, status=1, file_size_limit=40_000)
    assert old.read_text() == "as it was" and not list(site.folder.glob(".honbu-*"))
    assert "is a workspace" in filled.refuses("export", filled.path, "--format", "gpkg")
    assert "No such file" in filled.refuses("export", "missing/a.xlsx")


def test_a_spreadsheet_whose_sheet_does_not_fit_leaves_the_old_file(site, console):
    console.run("import", site.write("避難所.csv", "名称,緯度,経度,備考\n" + "".join(
        f"第{n}公民館,37.3,136.9,{'あ' * 200}\n" for n in range(200))))
    console.run("export", "whole.xlsx")
    sheet = zipfile.ZipFile(site.folder / "whole.xlsx").getinfo("xl/worksheets/sheet1.xml").file_size
    console.run("report", "shelters", "report.xlsx")
    part = max(m.file_size for m in zipfile.ZipFile(site.folder / "report.xlsx").infolist())

    old = site.write("old.xlsx", "as it was")
    for command, room in ((["export"], sheet // 2), (["export"], sheet - 1), (["report", "shelters"], part - 100)):
        assert "disk is full" in console.run(*command, old, status=1, file_size_limit=room).stderr
        assert old.read_text() == "as it was" and not list(site.folder.glob(".honbu-*"))


def test_columns_that_differ_only_in_case_come_back_from_a_geopackage(site, console):
    console.run("import", site.write("避難所1.csv", "名称,緯度,経度,Memo9,memo9,memo9\n甲,37.3,136.9,a,b,c\n"),
                site.write("避難所2.csv", "名称,緯度,経度,MEMO9\n乙,37.4,136.9,d\n"))
    console.run("export", "a.gpkg")
    assert console.json("import", "a.gpkg")["unchanged"] == 2
    other = site.workspace("other")
    other.run("import", "a.gpkg")
    assert sorted((name, value) for f in other.features() for name, value in f["properties"].items()
                  if name.startswith("extra.")) == [
        ("extra.MEMO9", "d"), ("extra.Memo9", "a"), ("extra.memo9", "b"), ("extra.memo9 #6", "c")]


def test_a_bridge_replaces_only_what_changed(site, filled):
    filled.add("honbu:Evacuee", "name=Private")
    folder = site.folder / "gis"
    bridge = filled.spawn("bridge", folder)
    assert "Up to date" in next(line for line in bridge.stderr if "Personal" not in line)
    files = {path.name: path.stat().st_ino for path in folder.iterdir()}
    assert not any("Private" in path.read_text() or "drill" in path.read_text() for path in folder.iterdir())
    assert read_csv(folder / "rail.csv") == []

    with (folder / "shelter.csv").open(encoding="utf-8-sig", newline="") as held:
        filled.add(SHELTER, "name=New")
        wait_for(lambda: len(read_csv(folder / "shelter.csv")) == 3)
        assert len(list(csv.DictReader(held))) == 2
    bridge.terminate()
    assert bridge.wait() == 0
    assert [path.name for path in folder.iterdir() if path.stat().st_ino != files[path.name]] == ["shelter.csv"]

    filled.run("bridge", "gis.gpkg", "--once")
    package = ogr.Open(str(site.folder / "gis.gpkg"))
    assert [len(package.GetLayer(name)) for name in ("shelter", "damage", "damage_area", "rail")] == [3, 0, 1, 0]
    filled.run("bridge", "gis.gpkg", "--once")

    assert "left as it is" in filled.training.refuses("bridge", "gis.gpkg", "--once")
    theirs = site.write("gis/rail.csv", "路線,状況\r\n")
    assert "rail.csv is not" in filled.run("bridge", folder, "--once", "--words", status=1).stderr
    assert theirs.read_bytes().decode() == "路線,状況\r\n"
    filled.run("bridge", folder, "--once", "--words", "--theme", "shelter")
    assert "become new records" in filled.run("import", folder / "shelter.csv", "--dry-run").stderr
