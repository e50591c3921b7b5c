# SPDX-License-Identifier: GPL-3.0-or-later
"""A layer of a GIS server, connected in the window."""

from types import SimpleNamespace

from support import SHELTER
from support.services import Layer, qgis_server
from window.desktop import wait_for


def test_a_layer_is_found_by_its_address_and_kept_in_step(site, console, launch):
    layer = Layer(site.folder / "hinan.gpkg")
    layer.add("POINT (136.9 37.39)", 名称="Wajima School")
    console.add(SHELTER, "--point", "136.91,37.39", "name=Tent")
    with qgis_server(site, layer) as server:
        window = launch(console.path)
        window.connect(SimpleNamespace(url=server.url + "/ows", token=""))
        window.expect("避難所 (hinan)", "Send edits to the layer")
        window.click("Send edits to the layer, and new records of this theme")
        window.press("alt+o")
        window.expect("Online, 0 unsent")
        wait_for(lambda: console.names() == ["Tent", "Wajima School"])
    assert [row["名称"] for row in layer.rows()] == ["Wajima School", "Tent"]
