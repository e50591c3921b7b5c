# SPDX-License-Identifier: GPL-3.0-or-later
"""Published files, against what GDAL and Python's csv module find in them."""

import csv
import io

import openpyxl
import pytest

from support import samples

WAKAYAMA = "hazard/wakayama_road_restrictions/Road_regulations_Point_20150511.shp"


def ordinates(feature):
    return [number for position in samples.positions(feature["geometry"]) for number in position]


@pytest.mark.parametrize("name, theme, count, column, options", [
    ("shelters/gsi_evacuation_172049_wajima.geojson", "shelter", 48, "施設・場所名", []),
    ("hazard/noto_gsi/hokai_all_20240106_suzu-wajimaEAST.geojson", "hazard", 1213, None, []),
    (WAKAYAMA, "restriction", 90, "路線名", ["ENCODING=CP932"]),
])
def test_vector_files(console, shared_data, name, theme, count, column, options):
    assert console.json("import", shared_data / name)["added"] == count
    expected = samples.read_vector(shared_data / name, options)
    for feature, original in zip(console.features("--theme", theme), expected, strict=True):
        assert ordinates(feature) == pytest.approx(ordinates(original), abs=1e-8)
        if column:
            assert feature["properties"]["name"] == original["properties"][column].strip()
    assert console.json("import", shared_data / name)["unchanged"] == count


@pytest.mark.parametrize("name, encoding, axes", [
    ("kyoto_ShiftJIS.csv", "cp932", ["tokei", "hokui"]),
    ("open_shelter_Nanao-shi_2024-01-09-1800.csv", "utf-8-sig", ["経度", "緯度"]),
])
def test_no_name_or_position_in_a_shelter_list_is_lost(console, shared_data, name, encoding, axes):
    path = shared_data / "shelters" / name
    console.run("import", path)
    rows = list(csv.DictReader(io.StringIO(path.read_bytes().decode(encoding), newline="")))
    for feature, row in zip(console.features(), rows, strict=True):
        assert feature["properties"]["name"] in [cell.strip() for cell in row.values()]
        assert ordinates(feature) == pytest.approx([float(row[axis]) for axis in axes], abs=1e-8)


def test_a_failed_download(console, shared_data):
    path = shared_data / "hazard/noto_mlit_roads/sagyou.geojson"
    assert "web page" in console.refuses("import", path)


def test_nanaos_two_editions_give_a_head_count_over_time(console, shared_data):
    console.run("import", *sorted(shared_data.glob("shelters/open_shelter_Nanao*")))
    assert [[f["properties"]["evacuees"] for f in console.features("--text", "山王小学校", "--at", day)]
            for day in ("2024-01-10", "2024-01-21")] == [[180], [140]]
    assert [f["properties"]["capacity"] for f in console.features("--text", "山王小学校")] == [480]
    still_open = [p for f in console.features() for p in [f["properties"]] if p["status"] == "open"]
    assert (len(still_open), sum(p["evacuees"] for p in still_open)) == (26, 1377)


def test_a_workbook_with_furigana(console, shared_data):
    path = shared_data / "shelters/takamatsu_evacuation_space.xlsx"
    console.run("import", path)
    heading, *rows = openpyxl.load_workbook(path).active.values
    assert console.names() == sorted(row[heading.index("name")].strip() for row in rows if any(row))


def test_one_list_of_closures_in_four_formats(console, shared_data):
    folder = (shared_data / WAKAYAMA).parent
    paths = [path for path in sorted(folder.glob("Road*")) if path.suffix in (".KML", ".csv", ".geojson", ".shp")]
    assert (len(paths), console.json("import", *paths)["added"]) == (4, 90)
