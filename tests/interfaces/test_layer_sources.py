# SPDX-License-Identifier: GPL-3.0-or-later
"""Layers of QGIS Server, MapServer and a hub as sources."""

import pytest
from osgeo import ogr

from support import DAMAGE, PATIENCE, RESTRICTION, SHELTER
from support.services import Layer, mapserver, qgis_server

SCHOOLS = {"輪島中学校": [136.9, 37.39], "河井小学校": [136.91, 37.395], "鳳至公民館": [136.89, 37.4]}


def schools(path, code=6668):
    layer = Layer(path, code)
    for number, (name, (lon, lat)) in enumerate(SCHOOLS.items()):
        layer.add(f"POINT ({lon} {lat})", 名称=name, 収容人数=100, 開設状況="○", 管理番号=f"00{number}")
    return layer


def counts(pushed=0, pulled=0, conflicts=0, pending=0):
    return {"pushed": pushed, "pulled": pulled, "conflicts": conflicts, "pending": pending}


def ids(workspace):
    return {feature["properties"]["name"]: feature["id"] for feature in workspace.features("--theme", "shelter")}


def positions(workspace):
    return {feature["properties"]["name"]: [round(number, 6) for number in feature["geometry"]["coordinates"]]
            for feature in workspace.features()}


def test_edits_go_both_ways_with_qgis_server(site, console):
    layer = schools(site.folder / "hinan.gpkg")
    with qgis_server(site, layer) as server:
        url = server.url + "/ows"
        assert console.json("sync", url) == counts(pulled=3)
        assert positions(console) == SCHOOLS
        first, second, third = map(ids(console).get, SCHOOLS)
        assert {"capacity": 100, "status": "open", "extra.管理番号": "000"}.items() <= console.properties(first).items()

        console.run("set", first, "--point", "136.95,37.35", "status=closed")
        console.run("set", second, "capacity=1")
        console.add(DAMAGE, "name=別の分類")
        console.training.add(SHELTER, "name=訓練")
        added = console.add(SHELTER, "--point", "137,37.2", "name=<仮設> & 'テント'", "capacity=20")
        layer.sql("UPDATE hinan SET 収容人数 = 250 WHERE fid < 3")
        layer.sql("DELETE FROM hinan WHERE fid = 3")
        assert console.json("sync", url) == counts(pushed=2, pulled=3, conflicts=1, pending=2)
        assert [(c["id"], c["field"], {str(c["mine"]), str(c["theirs"])}) for c in console.json("conflicts")] == [
            (second, "capacity", {"1", "250"})]
        assert third not in console.records()
        assert [list(row.values()) for row in layer.rows()] == [
            ["輪島中学校", 250, "×", "000", "POINT (136.95 37.35)"],
            ["河井小学校", 250, "○", "001", "POINT (136.91 37.395)"],
            ["<仮設> & 'テント'", 20, None, None, "POINT (137 37.2)"]]

        console.run("set", second, "capacity=7")
        console.run("delete", added)
        assert console.json("sync", url + "?SERVICE=WFS&VERSION=1.0.0&REQUEST=GetCapabilities") == counts(2, pending=1)
        assert [row["収容人数"] for row in layer.rows()] == [250, 7]

        other = site.workspace("other")
        assert other.json("sync", url + "/wfs3/collections/hinan/items.json") == counts(pulled=2)
        assert positions(other) == {"輪島中学校": [136.95, 37.35], "河井小学校": [136.91, 37.395]}
    assert "cannot be reached" in console.refuses("sync", url)


def test_a_lost_reply_from_qgis_server_inserts_once(site, console):
    layer = Layer(site.folder / "kisei.gpkg", 6675, ogr.wkbMultiLineString, {"name": ogr.OFTString}, "通行規制")
    record = console.add(RESTRICTION, "--wkt", "LINESTRING (136.9 37.39, 136.91 37.4)", "name=国道249号")
    with qgis_server(site, layer) as server:
        qgis = server.answer
        server.answer = lambda request: (qgis(request), None)[request.method == "POST"]
        assert "cannot be reached" in console.run("sync", server.url + "/ows", status=1).stderr
        server.answer = qgis
        console.run("set", record, "name=国道249号 (片側)")
        assert console.json("sync", server.url + "/ows") == counts(pushed=1)
    assert layer.rows() == [{"name": "国道249号 (片側)", "wkt": "MULTILINESTRING ((136.9 37.39,136.91 37.4))"}]
    assert list(console.records()) == [record]


def test_a_shapefile_that_renumbers_its_rows_keeps_its_records(site, console):
    layer = schools(site.folder / "hinan.shp", 2449)
    with qgis_server(site, layer) as server:
        url = server.url + "/ows?VERSION=1.0.0"
        console.run("sync", url)
        before = ids(console)
        console.run("set", before["鳳至公民館"], "--point", "136.8,37.3", "capacity=5")
        layer.remove(0)
        assert console.json("sync", url) == counts(pushed=1, pulled=1)
    del before["輪島中学校"]
    assert ids(console) == before
    assert [(row["収容人数"], row["wkt"]) for row in layer.rows()] == [(100, "POINT (136.91 37.395)"), (5, "POINT (136.8 37.3)")]


@pytest.mark.parametrize("address", ["?map=town&VERSION=1.0.0", "?map=town&VERSION=1.1.0", "?map=town", "/town/ogcapi"])
def test_mapserver_is_read_page_by_page_in_every_system(site, address):
    layers = [schools(site.folder / f"s{code}.shp", code) for code in (4326, 6675, 3857)]
    with mapserver(site, *layers) as server:
        url = server.url + "/mapserv" + address
        listed = site.workspace("none").json("layers", url)
        assert [(layer["title"], layer["theme"], layer["writable"]) for layer in listed] == [("避難所", "shelter", False)] * 3
        for layer in layers:
            console = site.workspace(layer.name)
            assert console.json("sync", url, "--layer", layer.name) == counts(pulled=3)
            assert positions(console) == {name: pytest.approx(position, abs=2e-6) for name, position in SCHOOLS.items()}

        console.run("set", ids(console)["輪島中学校"], "capacity=1")
        layer.remove(2)
        layer.add("POINT (137 37)", 名称="新設", 管理番号="009")
        assert console.json("sync", listed[-1]["url"]) == counts(pulled=2, pending=1)
        assert console.names() == ["新設", "河井小学校", "輪島中学校"]
        assert "s6675" in console.refuses("sync", url)
        assert server.posted() == []


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0", "2.0.0"])
def test_a_hub_is_such_a_source(site, hub, console, version):
    url, token = f"{hub.url}/wfs?VERSION={version}", {"HONBU_TOKEN": hub.token}
    theirs = hub.workspace.add(SHELTER, "--point", "136.9,37.39", "name=本部の避難所", "status=open")
    gone = hub.workspace.add(SHELTER, "name=閉鎖")
    assert "HONBU_TOKEN" in console.refuses("sync", url)
    assert console.json("sync", url, "--as", "shelter", env=token) == counts(pulled=2)
    console.run("set", theirs, "--point", "136.8,37.3", "evacuees=12", "status=")
    console.run("delete", gone)
    console.add(SHELTER, "--wkt", "POLYGON ((137 37, 137.1 37, 137.1 37.1, 137 37))", "name=広場", "suits.flood=true")
    assert console.json("sync", url, "--layer", "shelter", env={"HONBU_TOKEN": f"editor:{hub.token}"}) == counts(pushed=3)

    def said(workspace):
        return sorted(([f["properties"][name] for name in ("name", "evacuees", "status", "suits.flood")], f["geometry"])
                      for f in workspace.features())

    reader = site.workspace("reader")
    reader.run("sync", hub.url + "/features/collections/shelter", env=token)
    assert said(hub.workspace) == said(console) == said(reader)


def test_columns_that_qgis_server_respells_are_read_and_written(site, console):
    layer = Layer(site.folder / "hinan.gpkg", columns={
        "施設・場所名": ogr.OFTString, "収容人数（人）": ogr.OFTInteger, "備考": ogr.OFTString})
    first = console.add(SHELTER, "--point", "136.9,37.39", "name=一", "capacity=4", "evacuees=2")
    with qgis_server(site, layer) as server:
        url, qgis = server.url + "/ows", server.answer
        assert f"一 ({first}): Evacuees" in console.run("sync", url).stderr

        console.add(SHELTER, "--point", "137,37.2", "name=二", "notes=n")
        server.answer = lambda request: None if b"wfs:Update" in request.body else qgis(request)
        console.run("sync", url, status=1)
        server.answer = qgis
        console.run("set", first, "capacity=70")
        assert console.json("sync", url) == counts(pushed=2)
        assert console.json("sync", url + "/wfs3/collections/hinan") == counts()
    assert [list(row.values())[:3] for row in layer.rows()] == [["一", 70, None], ["二", None, "n"]]
    assert console.names() == ["一", "二"]


def test_a_hubs_layers_keep_drills_and_real_records_apart(hub, console):
    token = {"HONBU_TOKEN": hub.token}
    hub.workspace.add(SHELTER, "name=本物")
    drill = hub.workspace.training.add(SHELTER, "name=訓練")
    console.add(SHELTER, "name=こちらの本物")
    for path in "/drill/wfs", "/wfs?isTraining=-1", "/drill/features":
        assert "never mix" in console.refuses("sync", hub.url + path, "--layer", "shelter", env=token)
    assert "never mix" in console.training.refuses("sync", hub.url + "/wfs", "--layer", "shelter", env=token)

    # As a window in drill mode does, this asks each source for both kinds.
    for path in "/drill/wfs", "/wfs":
        follower = console.training.spawn("sync", hub.url + path, "--layer", "shelter", "--follow", env=token)
        assert follower.stderr.readline() == "Online\n"
        follower.terminate()
        assert follower.wait(PATIENCE) == 0
    assert console.names() == hub.workspace.names() == ["こちらの本物", "本物"]
    assert list(console.training.records()) == list(hub.workspace.training.records()) == [drill]
