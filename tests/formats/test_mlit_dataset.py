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
