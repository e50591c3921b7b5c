# SPDX-License-Identifier: GPL-3.0-or-later
"""A later edition of a file, and records that leave as GeoJSON and come back."""

import json

import pytest

from support import DAMAGE, HAZARD, RESTRICTION, SHELTER, samples
from support.samples import SHELTER_CSV


def take(console, text, *options):
    """Imports an edition of the list, and returns the counts that are not zero."""
    counts = console.json("import", console.site.write("shelters.csv", text), *options)
    return {name: count for name, count in counts.items() if count}


def content(workspace):
    """What the records say, without who said it and when."""
    keeping = {"version", "updated", "honbu:channel", "honbu:source"}
    return {record: (f["geometry"], {k: v for k, v in f["properties"].items() if k not in keeping})
            for record, f in workspace.records().items()}


@pytest.fixture
def school(console):
    take(console, SHELTER_CSV)
    return console.features("--text", "河井小学校")[0]["id"]


@pytest.fixture
def varied(console):
    console.add(DAMAGE, "--point", "136.123456789,37.987654321", "name=007", "scale=1", "human=no",
                "date=2024/1/1 16:10", 'contents="崩落"\n\\', "--disaster", "地震")
    console.add(RESTRICTION, "--wkt", "MULTILINESTRING((136 37,137 38),(138 37,139 38))",
                "name=1e3")
    console.add(HAZARD, "--wkt", "POLYGON((136 37,137 37,137 38,136 37))", "kind=fire")
    console.add(SHELTER, "name=2024-01-01", "evacuees=0", "extra.毛布=30枚")
    return console


def test_the_same_file_again_changes_nothing(console, school):
    before = console.dump()
    assert take(console, SHELTER_CSV.encode("cp932")) == {"unchanged": 2}
    assert console.dump() == before


def test_a_new_edition_updates_its_rows_in_any_order(console, school):
    header, first, second = SHELTER_CSV.replace("1200", "900").splitlines(keepends=True)
    edition = header + "新設,輪島市3,37.3,136.8,5,\n" + second + first
    assert take(console, edition) == {"added": 1, "updated": 1, "unchanged": 1}
    assert [version["capacity"] for version in console.json("history", school)] == [1200, 900]


def test_a_new_edition_leaves_what_a_clerk_changed(console, school):
    console.run("set", school, "status=full")
    assert take(console, SHELTER_CSV) == {"unchanged": 2}
    edition = SHELTER_CSV.replace("1200", "900")
    assert take(console, edition) == {"updated": 1, "unchanged": 1}
    assert take(console, edition) == {"unchanged": 2}
    properties = console.properties(school)
    assert (properties["status"], properties["capacity"]) == ("full", 900)


def test_a_new_edition_that_contradicts_a_clerk_opens_a_conflict(console, school):
    console.run("set", school, "capacity=1000")
    take(console, SHELTER_CSV.replace("1200", "900"))
    [conflict] = console.json("conflicts")
    assert (conflict["base"], {conflict["mine"], conflict["theirs"]}) == (1200, {900, 1000})


def test_a_deleted_row_stays_deleted(console, school):
    console.run("delete", school)
    take(console, SHELTER_CSV)
    assert school not in console.records()


def test_rows_that_look_alike_are_all_kept(console):
    assert take(console, SHELTER_CSV + SHELTER_CSV.splitlines(keepends=True)[1]) == {"added": 3}


def test_a_dry_run_counts_and_changes_nothing(site, console, school):
    before = console.dump()
    assert take(console, SHELTER_CSV.replace("1200", "9"), "--dry-run") == {
        "updated": 1, "unchanged": 1}
    assert console.dump() == before
    other = site.workspace("other")
    assert take(other, SHELTER_CSV, "--dry-run") == {"added": 2}
    assert not other.path.exists()


def test_one_file_serves_a_drill_and_the_real_thing_apart(console, school):
    assert take(console.training, SHELTER_CSV) == {"added": 2}
    assert not set(console.records()) & set(console.training.records())


def test_an_export_is_the_query_and_gdal_reads_it(site, varied):
    assert varied.run("export", "out.geojson").stdout == ""
    out = site.folder / "out.geojson"
    assert json.loads(out.read_text()) == varied.json("query")
    assert [f["geometry"] for f in samples.read_vector(out)] == [
        f["geometry"] for f in varied.features()]


def test_an_export_takes_filters_and_a_named_format(site, varied):
    varied.run("export", "out.txt", "--format", "geojson", "--theme", "hazard")
    assert len(json.loads((site.folder / "out.txt").read_text())["features"]) == 1
    assert "docx" in varied.refuses("export", "out.docx")
    assert not (site.folder / "out.docx").exists()


def test_an_export_round_trips(site, varied):
    varied.run("export", "out.geojson")
    other = site.workspace("other")
    assert other.json("import", "out.geojson")["added"] == 4
    assert content(other) == content(varied)
    assert varied.json("import", "out.geojson")["unchanged"] == 4


def test_an_old_export_does_not_turn_a_record_back(console, school):
    console.run("export", "old.geojson")
    console.run("set", school, "capacity=5")
    console.run("import", "old.geojson")
    assert console.properties(school)["capacity"] == 5


def test_a_drill_export_is_refused_as_real(console):
    console.training.add(DAMAGE)
    console.training.run("export", "drill.geojson")
    assert "--training" in console.refuses("import", "drill.geojson")


@pytest.mark.parametrize("corrected, added", [
    ("山田 太郎,T12.9.1,河井町2", 0), ("山田太郎,大正12年9月1日,門前町3", 0), ("山田 太郎,,河井町1", 0),
    ("山田 太郎,S22.4.1,河井町1", 1), ("山田 次郎,T12.9.1,河井町1", 1)])
def test_a_corrected_resident_is_the_same_person_and_stays_checked_in(site, console, corrected, added):
    header = "氏名,生年月日,住所\n"
    console.run("import", site.write("list.csv", header + "山田 太郎,T12.9.1,河井町1\n"))
    [person] = console.records()
    console.run("set", person, "stay=in")

    result = console.json("import", site.write("list.csv", f"{header}{corrected}\n"))
    assert (result["added"], result["updated"]) == (added, 1 - added)
    assert console.properties(person).items() >= {"stay": "in", "address": corrected.split(",")[2]}.items()
    assert console.json("import", "list.csv")["unchanged"] == 1


def test_two_residents_with_one_name_and_birthday_stay_two(site, console):
    first = "氏名,生年月日,住所\n山田太郎,S22.4.1,河井町1\n"
    console.run("import", site.write("list.csv", first))
    both = site.write("list.csv", first + "山田太郎,S22.4.1,門前町3\n")
    assert [console.json("import", both)["added"] for _ in range(2)] == [1, 0]
