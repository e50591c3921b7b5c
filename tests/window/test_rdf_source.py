# SPDX-License-Identifier: GPL-3.0-or-later
"""RDF in the window: a dropped file, a graph store that is kept current, and an endpoint."""

from types import SimpleNamespace

from support import wait_for
from support.rdf import PILOT, ask, column


def test_a_dropped_file_is_published_and_an_endpoint_is_read(launch, site, hub, console):
    other = site.hub("other")
    other.workspace.add("honbu:Shelter", "name=隣町の避難所", "--point=140.3,38.2")
    window = launch(console.path)
    window.expect("No Records Yet")
    window.drop(PILOT)
    window.expect("9 to add")
    window.press("alt+i")
    wait_for(lambda: console.path.exists() and console.count() == 9, "the import")

    window.connect(SimpleNamespace(url=hub.url + "/api/v1/rdf-graph-store"), hub.token)
    wait_for(lambda: hub.workspace.count() == 9, "the graph")
    assert column(ask(hub.url + "/api/v1/sparql", hub.token, "SELECT ?s { [] ev:status ?s }")) == ["受入困難"]

    window.expect_gone("Its administrator can give you")
    window.connect(SimpleNamespace(url=other.url + "/api/v1/sparql"), other.token)
    wait_for(lambda: console.count() == 10, "the endpoint's shelter")
    window.quit()
