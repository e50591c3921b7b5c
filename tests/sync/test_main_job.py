# SPDX-License-Identifier: GPL-3.0-or-later
"""The main job through real processes: pull, report offline, trace a fax, submit."""

import pytest
from PIL import Image, ImageChops

from support import DAMAGE, samples
from support.proxy import Proxy


@pytest.fixture
def generated(site):
    roads = samples.write_vector(
        site.folder / "roads.shp",
        [("LINESTRING(136.9 37.3,137 37.35)", {"路線名": "国道249号", "規制状況": "全面通行止"})],
        options=["ENCODING=CP932"])
    roads.with_suffix(".cpg").unlink()
    slopes = samples.write_vector(
        site.folder / "hokai.geojson",
        [(f"POLYGON((137 37.4,137.{n:04} 37.4,137 37.41,137 37.4))", {"name": f"斜面{n}"})
         for n in range(1, 601)])
    shelters = site.write("shelters.csv", samples.SHELTER_CSV)
    return [shelters, slopes, roads], {"shelter": 2, "hazard": 600, "restriction": 1}


@pytest.fixture
def published(shared_data):
    names = ["shelters/gsi_evacuation_172049_wajima.geojson",
             "hazard/noto_gsi/hokai_all_20240106_suzu-wajimaEAST.geojson",
             "hazard/wakayama_road_restrictions/Road_regulations_Point_20150511.shp"]
    counts = {"shelter": 48, "hazard": 1213, "restriction": 90}
    return [shared_data / name for name in names], counts


@pytest.fixture
def link(hub):
    with Proxy(hub) as link:
        yield link


def draw(workspace, theme):
    out = workspace.site.folder / f"{theme}.png"
    workspace.run("render", out, "--bbox", "134.5,33,138,38", "--size", "300x500", "--theme", theme)
    with Image.open(out) as picture:
        return picture.convert("RGB")


@pytest.mark.parametrize("source", ["generated", "published"])
def test_pull_report_fax_submit(request, source, site, hub, link, console):
    files, counts = request.getfixturevalue(source)
    total = sum(counts.values())
    assert hub.workspace.json("import", *files)["added"] == total

    assert console.sync(link) == {"pushed": 0, "pulled": total, "conflicts": 0, "pending": 0}
    assert {"/platform/GetSummaryAll", "/platform/GetFeature"} <= set(link.paths)
    assert console.records() == hub.workspace.records()
    blank = draw(console, "damage")
    for theme, count in counts.items():
        assert console.count("--theme", theme) == count
        assert ImageChops.difference(blank, draw(console, theme)).getbbox()

    hub.stop()
    phoned = console.add(DAMAGE, "--point", "136.9,37.39", "contents=橋が崩落", "scale=1")
    sketch = samples.write_fax(site.folder / "sketch.tif")
    [page] = console.json("fax", sketch, *samples.control_points((100, 100), (1600, 1000)),
                          "--mark=900,300")
    traced = console.run("fax", "accept", page["id"]).stdout.strip()
    assert "cannot be reached" in console.refuses("sync", hub.url, env={"HONBU_TOKEN": hub.token})

    hub.start()
    assert console.sync(link) == {"pushed": 3, "pulled": 0, "conflicts": 0, "pending": 0}
    assert link.paths.count("/platform/Transaction") == 1
    second = site.workspace("second")
    second.sync(hub, hub.workspace.add_user("chief", "viewer"))
    assert set(second.records("--theme", "damage")) == {phoned, traced}
    assert second.records() == console.records()
    assert second.sql("SELECT content FROM blobs") == [(sketch.read_bytes(),)]
    for workspace in (hub.workspace, console, second):
        workspace.run("check")
