# SPDX-License-Identifier: GPL-3.0-or-later
"""The dictionaries hold all that their specifications define."""

import json
import re

import pytest

from support import ROOT, SHARED_DATA

PREFIXES = ["mlit", "cao", "applic", "honbu"]


def load(prefix):
    return json.loads((ROOT / f"data/dictionaries/{prefix}.json").read_text())


def walk(node):
    """Every object inside `node`."""
    if isinstance(node, dict):
        yield node
    if isinstance(node, (dict, list)):
        for child in node.values() if isinstance(node, dict) else node:
            yield from walk(child)


def read_specification(name):
    path = SHARED_DATA.parent / "specs" / name
    if not path.is_file():
        pytest.skip("../shared/specs is absent")
    return path.read_text()


@pytest.mark.parametrize("prefix", PREFIXES)
def test_everything_has_both_labels(prefix):
    labelled = [node for node in walk(load(prefix)) if "value" in node or "type" in node]
    assert len(labelled) > 50
    for node in labelled + load(prefix)["classes"]:
        assert node["label"]["ja"] and node["label"]["en"], node
        assert not re.search("[ぁ-んァ-ン一-龥]", node["label"]["en"]), node


def test_applic_has_its_17_kinds_481_items_and_34_lists():
    applic = load("applic")
    assert [kind["kind"] for kind in applic["classes"]] == [f"{n:02}" for n in range(1, 18)]
    assert sorted(node["item"] for node in walk(applic) if "item" in node) == list(range(1, 482))
    assert len([codes for codes in applic["codeLists"] if codes["name"] != "性別"]) == 34


def test_every_tag_of_the_road_and_rail_tables_is_declared():
    lines = read_specification("road-rail-product.txt").split("\n")[1997:2198]
    declared = {node.get("tag", node.get("name")) for node in walk(load("cao"))}
    tags = {word for line in lines for word in re.findall(r"(?<![\w:])[a-z]+[A-Z]\w+", line, re.ASCII)}
    assert len(tags) > 80 and tags - declared == set()
    assert len(load("cao")["classes"]) == 17


def test_every_class_of_the_mlit_schema_is_declared():
    schema = read_specification("mlit-platform.txt")
    types = set(re.findall(r'element name="([A-Z][\w-]+)" type=', schema))
    declared = {name for node in load("mlit")["classes"] for name in (node["name"], node.get("tag"))}
    assert len(types) > 25 and types - declared == set()
