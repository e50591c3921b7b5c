# SPDX-License-Identifier: GPL-3.0-or-later
"""What the MLIT specification's own schema asks of a dataset, and datasets from other systems."""

from xml.etree import ElementTree

import pytest

from support import DAMAGE, RESTRICTION


def export(console, *filters):
    console.run("export", "out.xml", "--format", "mlit", *filters)
    return ElementTree.parse(console.site.folder / "out.xml").getroot()


def tags(element):
    return [child.tag.partition("}")[2] for child in element]


def dataset(*records, name="能登半島地震"):
    return (f'<DisaterInfomationDataset xmlns="http://www.mlit.go.jp/disaster/schema">'
            f'<name>{name}</name>{"".join(records)}</DisaterInfomationDataset>')


def test_a_restriction_has_its_section_twice_and_always_a_name(site, console):
    record = console.add(RESTRICTION, "contents=崩土", "restriction=1", "segment.start=河井町",
                         "period.begin=2024-01-01T16:30")
    restriction = export(console).find("{*}TrafficRestriction")
    assert tags(restriction)[-7:] == [
        "name", "contents", "segment", "period", "contents", "segment", "record"]
    assert [start.text for start in restriction.findall("{*}segment/{*}start")] == ["河井町"] * 2

    other = site.workspace("other")
    other.run("import", "out.xml")
    assert other.properties(record).items() >= {"segment.start": "河井町", "name": None}.items()
    assert "extra.segment" not in other.properties(record)


@pytest.mark.parametrize("second, extra", [("河井町", None), ("門前町", "門前町")])
def test_a_second_section_is_kept_only_if_it_differs(site, console, second, extra):
    console.run("import", site.write("in.xml", dataset(
        "<TrafficRestriction><segment><start>河井町</start></segment><contents>1</contents>"
        f"<segment><start>{second}</start></segment></TrafficRestriction>")))
    [road] = [feature["properties"] for feature in console.features()]
    assert (road["segment.start"], road.get("extra.segment")) == ("河井町", extra)


def test_the_heading_is_whole_even_if_nothing_is_placed(console):
    console.add(DAMAGE, "name=橋", "--disaster", "能登半島地震")
    root = export(console)
    assert tags(root)[:4] == ["validTime", "name", "type", "area"]
    assert [root.findtext("{*}name"), root.findtext("{*}type")] == ["能登半島地震", "1"]
    assert "".join(root.find("{*}area").itertext()) == "日本国内"


def test_the_heading_gives_the_kind_of_its_one_disaster(console):
    console.add("honbu:Disaster", "name=奥能登豪雨", "kind=豪雨")
    console.add(DAMAGE, "--disaster", "奥能登豪雨")
    console.add(DAMAGE, "--disaster", "能登半島地震")
    assert export(console, "--disaster", "奥能登豪雨").findtext("{*}type") == "2"
    assert export(console).findtext("{*}name") == "Disaster information"


def test_a_heading_with_a_part_missing_fails_the_schema(site, console):
    result = console.json("validate", site.write("in.xml", dataset()), status=1)
    assert "validTime" in result["errors"][0]["message"]


@pytest.mark.parametrize("options, disaster", [([], "能登半島地震"), (["--disaster", "地震"], "地震")])
def test_the_name_of_a_dataset_is_its_disaster(site, console, options, disaster):
    console.run("import", *options, site.write("in.xml", dataset(
        "<FacilityDamages><name>橋</name></FacilityDamages><Facilities><name>庁舎</name></Facilities>")))
    assert console.sql("SELECT title, disaster FROM versions") == [("橋", disaster), ("庁舎", None)]


def test_our_own_record_of_no_disaster_comes_back_with_none(site, console):
    console.add(DAMAGE, "name=橋")
    export(console)
    other = site.workspace("other")
    other.run("import", "out.xml")
    assert other.sql("SELECT disaster FROM versions") == [(None,)]


def damage(contents, name="大谷大橋", site="大谷町", org="能登事務所", registered="01T17:00"):
    return (f'<FacilityDamages id="d1"><registant><org>{org}</org></registant>'
            f"<validTime><begin>2024-01-{registered}</begin></validTime><date>2024-01-01T16:10</date>"
            f"<site>{site}</site><name>{name}</name><contents>{contents}</contents></FacilityDamages>")


def counts(console, path):
    result = console.json("import", path)
    return result["added"], result["updated"], result["unchanged"]


def test_a_follow_up_is_the_next_version_and_old_files_do_not_undo_it(site, console):
    files = [site.write(f"{number}.xml", dataset(damage(contents)))
             for number, contents in enumerate(["段差", "段差50cm", "落橋"])]
    assert counts(console, files[0]) == (1, 0, 0)
    [record] = console.records()
    console.run("set", record, "scale=3")
    assert [counts(console, path) for path in files[1:]] == [(0, 1, 0)] * 2
    assert [counts(console, path) for path in files] == [(0, 0, 1)] * 3
    assert counts(console, site.write("old.xml", dataset(damage("不明", registered="01T16:30")))) == (0, 0, 1)
    assert console.properties(record).items() >= {"contents": "落橋", "scale": "3"}.items()
    assert console.features("--at", "2024-01-02T00:00")[0]["properties"]["contents"] == "段差"


def test_a_follow_up_in_the_same_file_keeps_the_links_to_it(site, console):
    path = site.write("in.xml", dataset(
        '<TrafficRestriction><damage idref="d1"/></TrafficRestriction>',
        damage("段差"), damage("落橋", registered="02T09:00")))
    assert [counts(console, path), counts(console, path)] == [(2, 1, 0), (0, 0, 3)]
    [bridge] = console.features("--class", DAMAGE)
    assert bridge["properties"]["contents"] == "落橋"
    assert console.features("--class", RESTRICTION)[0]["properties"]["damage"] == bridge["id"]


@pytest.mark.parametrize("other", [
    dataset(damage("崩土", name="中屋トンネル", site="門前町")), dataset(damage("落橋", org="富山事務所")),
    dataset(damage("落橋"), name="奥能登豪雨")], ids=["thing", "office", "disaster"])
def test_an_id_used_again_for_something_else_is_another_record(site, console, other):
    console.run("import", site.write("first.xml", dataset(damage("段差"))))
    assert counts(console, site.write("second.xml", other)) == (1, 0, 0)
