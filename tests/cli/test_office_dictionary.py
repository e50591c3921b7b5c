# SPDX-License-Identifier: GPL-3.0-or-later
"""An office's own classes."""

import json

import pytest

from support import DAMAGE


def dictionary(**changes):
    pond = {"name": "Pond", "parent": DAMAGE, "label": {"ja": "ため池被害", "en": "Pond damage"},
            "fields": [{"name": "level", "type": "integer", "minimum": 0}]}
    return json.dumps({"prefix": "wajima", "classes": [pond | changes]}, ensure_ascii=False)


@pytest.fixture
def office(site, console):
    assert console.json("import", site.write("wajima.json", dictionary()))["added"] == 1
    return console


def test_its_class_inherits_fields_and_theme(office):
    record = office.add("wajima:Pond", "name=大池", "scale=2", "level=３")
    assert office.properties(record).items() >= {"theme": "damage", "level": 3}.items()
    assert office.names("--class", DAMAGE) == ["大池"]
    assert "wajima:Pond" in [entry["name"] for entry in office.json("classes")]
    assert "level" in office.refuses("set", record, "level=-1")


def test_it_travels_with_its_records_to_every_console(site, office, hub):
    record = office.add("wajima:Pond", "name=大池", "level=3")
    office.sync(hub)
    other = site.workspace("other")
    other.sync(hub)
    assert other.properties(record) == office.properties(record)
    assert other.names("--theme", "damage") == hub.workspace.names("--theme", "damage") == ["大池"]
    other.run("check")


def test_its_records_come_back_whole_from_an_mlit_dataset(site, office):
    record = office.add("wajima:Pond", "--point", "136.9,37.39", "name=大池", "level=3")
    office.run("export", "out.xml", "--format", "mlit")
    other = site.workspace("other")
    other.run("import", "wajima.json", "out.xml")
    assert other.properties(record).items() >= {"class": "wajima:Pond", "level": 3}.items()
    assert other.records()[record]["geometry"] == office.records()[record]["geometry"]

    stranger = site.workspace("stranger")
    stranger.run("import", "out.xml")
    assert stranger.properties(record).items() >= {"class": DAMAGE, "extra.level": "3"}.items()


@pytest.mark.parametrize("again", ["out.xml", "out.geojson"])
@pytest.mark.parametrize("values, level", [(["level=3"], 3), ([], None)])
def test_a_record_that_came_before_it_regains_its_class(site, office, again, values, level):
    record = office.add("wajima:Pond", "name=大池", *values)
    office.run("export", "out.xml", "--format", "mlit")
    office.run("export", "out.geojson")
    other = site.workspace("other")
    other.run("import", "out.xml")
    other.run("set", record, "scale=2")
    other.run("import", "wajima.json")

    assert [other.json("import", again)["updated"] for _ in range(2)] == [1, 0]
    after = other.properties(record)
    assert after.items() >= {"class": "wajima:Pond", "level": level, "scale": "2"}.items()
    assert "extra.level" not in after
    other.run("check")


def test_a_regained_class_reaches_a_console_that_edited_meanwhile(site, office, hub):
    record = office.add("wajima:Pond", "name=大池", "level=3")
    office.run("export", "out.xml", "--format", "mlit")
    first, second = site.workspace("first"), site.workspace("second")
    first.run("import", "out.xml")
    first.sync(hub)
    second.sync(hub)
    second.run("set", record, "scale=2")
    first.run("import", "wajima.json", "out.xml")

    for console in (first, second, office, first, second):
        console.sync(hub)
    for console in (first, second, office, hub.workspace):
        assert console.properties(record).items() >= {
            "class": "wajima:Pond", "level": 3, "scale": "2"}.items()
        assert console.json("conflicts") == []
        console.run("check")


@pytest.mark.parametrize("mode", [[], ["--training"]])
def test_a_class_regained_offline_syncs_with_its_whole_history(site, office, hub, mode):
    record = office.run(*mode, "add", "wajima:Pond", "name=大池", "level=3").stdout.strip()
    office.run(*mode, "export", "out.xml", "--format", "mlit")
    first, second = (site.workspace(name).training if mode else site.workspace(name) for name in "ab")
    first.run("import", "out.xml")
    site.workspace("a").run("import", "wajima.json")
    first.run("import", "out.xml")

    site.workspace("a").sync(hub)
    assert first.sync(hub)["pending"] == 0
    second.sync(hub)
    assert second.properties(record)["class"] == "wajima:Pond"


def test_a_new_edition_loses_no_value(site, office):
    record = office.add("wajima:Pond", "level=3")
    assert office.json("import", site.write("wajima.json", dictionary(fields=[])))["updated"] == 1
    office.run("set", record, "name=大池")
    assert "3" in map(str, office.properties(record).values())


@pytest.mark.parametrize("changes, cause", [
    ({"parent": None}, "must inherit"), ({"parent": "mlit:Nothing"}, "mlit:Nothing"),
    ({"personal": "true"}, "true or false"), ({"label": "ため池"}, "label"), ({"name": ""}, "missing: name"),
    ({"fields": [{"name": "x", "type": "integer", "minimum": "0"}]}, "whole number"),
    ({"name": "a b"}, "a b"), ({"fields": [{"name": "scale", "type": "text"}]}, "taken"),
    ({"fields": [{"name": "x", "type": "colour"}]}, "colour"), ({"primary": ["gone"]}, "gone")])
def test_a_faulty_one_is_refused_with_the_cause(site, office, changes, cause):
    assert cause in office.refuses("import", site.write("bad.json", dictionary(**changes)))
