# SPDX-License-Identifier: GPL-3.0-or-later
"""The filters that query, export and render share."""

import pytest

from support import DAMAGE, RESTRICTION, SHELTER, Site


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("filters")) as site:
        console = site.workspace("console")
        console.add(DAMAGE, "name=bridge", "contents=ＡＢＣ橋が崩落 100%", "--point", "136.9,37.39",
                    "--disaster", "地震")
        console.add(DAMAGE, "name=unplaced", "--disaster", "豪雨")
        console.add(RESTRICTION, "name=road", "--wkt", "LINESTRING(136 36,138 38)",
                    "--disaster", "地震")
        console.add(SHELTER, "name=school", "--point", "137.26,37.43")
        yield console


@pytest.mark.parametrize("filters, names", [
    ("", "bridge road school unplaced"),
    ("--theme damage", "bridge unplaced"),
    ("--theme shelter --theme restriction", "road school"),
    ("--theme rail", ""),
    (f"--class {DAMAGE}", "bridge unplaced"),
    ("--class mlit:Damage", "bridge road unplaced"),
    ("--text 崩落", "bridge"),
    ("--text abc橋", "bridge"),
    ("--text %", "bridge"),
    ("--disaster 豪雨", "school unplaced"),
    ("--disaster 地震 --theme damage", "bridge"),
    pytest.param("--bbox 136.8,37.3,137,37.5", "bridge", id="box beside a line"),
    pytest.param("--bbox 136.4,36.4,136.6,36.6", "road", id="box between vertices"),
    pytest.param("--bbox 136.9,37.39,136.9,37.39", "bridge", id="box on a point"),
    pytest.param("--bbox 136.900001,37.3,137,37.5", "", id="box ten centimetres off"),
])
def test_filters(filled, filters, names):
    assert filled.names(*filters.split()) == names.split()
    assert filled.count(*filters.split()) == len(names.split())


def test_at_gives_the_state_of_that_moment(console):
    record = console.add(DAMAGE, "name=first", "--point", "136.9,37.39")
    console.run("set", record, "name=second", "--point", "137.26,37.43")
    console.run("delete", record)
    first, second, deleted = (version["updated"] for version in console.json("history", record))
    assert console.names("--at", "2024-01-01T16:10") == []
    assert console.names("--at", first) == ["first"]
    assert console.names("--at", second) == ["second"]
    assert console.names("--at", deleted) == []
    assert console.names("--at", first, "--bbox", "136.8,37.3,137,37.5") == ["first"]
    assert console.names("--at", second, "--bbox", "136.8,37.3,137,37.5") == []


def test_a_mistyped_disaster_is_pointed_out(filled):
    result = filled.run("query", "--count", "--disaster", "地新")
    assert result.stdout == "1\n"
    assert "“地新”" in result.stderr and "地震, 豪雨" in result.stderr
    assert "“地新”" in filled.run("export", "out.geojson", "--disaster", "地新").stderr
    assert filled.run("query", "--count", "--disaster", "地震").stderr == ""
