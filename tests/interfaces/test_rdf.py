# SPDX-License-Identifier: GPL-3.0-or-later
"""RDF files, out and in. rdflib reads all that is written."""

import re

import pytest
from rdflib import RDF, BNode, Graph, Literal, Namespace, URIRef
from rdflib.namespace import DCTERMS, RDFS

from support.rdf import PILOT, PREFIXES

B = "http://opendatafordisasters.jp/"
EB, SEIS, EV = Namespace(B + "jmaxml1/eb/"), Namespace(B + "jmaxml1/seis/"), Namespace(B + "evacuation/")
GEO = Namespace("http://www.w3.org/2003/01/geo/wgs84_pos#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")
PROVENANCE = {"version", "updated", "honbu:author", "honbu:channel", "honbu:source"}


def content(workspace):
    return {feature["id"]: (feature["geometry"], {name: value for name, value in feature["properties"].items()
                                                  if name not in PROVENANCE})
            for feature in workspace.features()}


def export(workspace, name, *filters):
    path = workspace.path.with_name(name)
    workspace.run("export", path, *filters)
    return path, Graph().parse(path)


def test_every_syntax_says_the_same_and_imports_back(site, console):
    console.run("demo")
    drill = console.training
    drill.add("honbu:Shelter", 'name=a "b" \\ <c> & \'\'\' """\n𠮷"', "extra.備考（1）[2] -_x41_.=x", "--point=137,37")
    graphs = []
    for extension in ("ttl", "nt", "rdf"):
        path, graph = export(drill, f"all.{extension}")
        graphs.append(set(graph))
        copy = site.workspace(extension).training
        assert copy.json("import", path)["added"] == drill.count()
        assert content(copy) == content(drill)
    assert graphs[0] == graphs[1] == graphs[2]
    assert drill.json("import", path)["unchanged"] == drill.count()
    assert "drill records" in site.workspace("real").refuses("import", path)

    subjects = set(graph.subjects())
    assert all(re.fullmatch("urn:ucode:_[0-9A-F]{32}", subject) for subject in subjects)
    assert len(set(graph.subjects(URIRef("http://www.w3.org/2002/07/owl#sameAs")))) > drill.count()
    shelters = set(graph.subjects(RDF.type, EV.EvacuationFacility))
    assert set(export(copy, "shelters.nt", "--theme=shelter")[1].subjects(RDF.type, EV.EvacuationFacility)) == shelters
    assert len(shelters) == drill.count("--class=honbu:Shelter")
    assert "Drill resident" in path.read_text()
    assert "Drill resident" not in export(drill, "open.rdf", "--no-personal")[0].read_text()


def test_the_pilots_vocabularies_become_records(site, console):
    assert console.json("import", PILOT) == {"added": 9, "updated": 0, "unchanged": 0, "unplaced": 4, "rejected": 0}
    found = {(p["class"], p.get("name")): (p, geometry) for geometry, p in content(console).values()}

    def has(class_name, name, **values):
        properties, geometry = found[class_name, name]
        assert {key: properties[key] for key in values} == values
        return geometry and geometry["coordinates"]

    assert has("honbu:Shelter", "西浦体育館", status="full", phone="000-0001", notes="満員") == [140.33, 38.25]
    assert has("honbu:Shelter", "東浦公園", status=None) == [140.34, 38.26]
    has("honbu:AreaOutage", "山形県 ガス", households=120, customers=5000, asOf="2013-02-01T16:00:00+09:00")
    has("honbu:AreaDamage", "西浦市", dead=1, seriouslyInjured=4, destroyed=12)
    has("honbu:Observation", "35999", rain1h=2.5, temperature=-1.5, snowDepth=None)
    assert [140.25, 38.3] in has("honbu:CatchmentIndex", None, index=7, forecast=9, river="82")[0]
    has("mlit:HazardMap", None, **{"extra.浸水エリア.shp": "http://example.org/hazm/浸水エリア.shp"})
    assert has("honbu:Snowplough", "除雪車 12", vehicle="12") == [[140.318, 38.231], [140.318, 38.233]]
    assert has("mlit:Earthquake", "沖島近海 M6.1", scale=6.1, depth=10) == [139.5, 38.5]

    # Another program's rendering has other labels for the blank nodes, and another order.
    again = site.write("again.xml", Graph().parse(PILOT).serialize(format="xml"))
    assert console.json("import", again)["unchanged"] == 9
    assert console.count("--class=honbu:Telegram") == 1

    path, graph = export(console, "out.ttl")
    gym = URIRef(B + "evacuation/center#7")
    assert (gym, RDF.type, EV.CityEvacuationCenter) in graph
    assert graph.value(graph.value(None, EV.evacuationFacility, gym), EV.status) == Literal("受入困難")
    assert graph.value(graph.value(None, RDF.type, EB.Magnitude), EB.value) == Literal("6.1", datatype=XSD.float)
    assert graph.value(graph.value(None, SEIS.name, Literal("沖島近海")), GEO.lat) == Literal("38.5", datatype=XSD.decimal)
    assert (None, DCTERMS.spatial, URIRef(B + "prefecture/code/0006")) in graph
    assert len(list(graph.subjects(RDF.type, URIRef(B + "snowplow/Position")))) == 2
    assert not any(isinstance(node, BNode) for node in graph.all_nodes())
    copy = site.workspace("copy")
    copy.run("import", path)
    assert content(copy) == content(console)

    # With Honbu's own terms taken out, what is left in the pilot's gives the same figures.
    for triple in list(graph):
        if any(term.startswith("urn:honbu:") for term in triple):
            graph.remove(triple)
    stranger = site.workspace("stranger")
    stranger.run("import", site.write("bare.nt", graph.serialize(format="nt")))
    keys = ("class", "status", "households", "dead", "destroyed", "rain1h", "index", "forecast")
    assert ({tuple(map(p.get, keys)) for _, p in content(stranger).values()}
            == {tuple(map(p.get, keys)) for _, p in content(console).values()})


def test_real_telegrams_survive_the_general_rule(site, console, shared_data):
    """Without the XML that Honbu puts beside them, they are rebuilt from their statements."""
    console.run("import", *sorted((shared_data / "jma/samples").glob("*.xml")))
    path = site.folder / "all.nt"
    console.run("export", path)
    text = path.read_text()
    assert text.count(f"<{B}jmaxml1/Report>") == console.count("--class=honbu:Telegram")
    assert r'/infoType> "\u53D6\u6D88"' in text and "/uri>" in text
    lines = [line for line in text.splitlines(True) if "<urn:honbu:" not in line and "#sameAs" not in line]
    copy = site.workspace("copy")
    copy.run("import", site.write("bare.nt", "".join(lines)))

    def summarise(workspace):
        return {key: (geometry, *map(p.get, ("name", "level", "headline", "scale", "rank", "issued")))
                for key, (geometry, p) in content(workspace).items()}

    assert summarise(copy) == summarise(console) != {}


def test_a_shelters_class_and_call(site, console):
    console.run("import", site.write("call.ttl", PREFIXES + """x:s a ev:EvacuationFacility ; rdfs:label "甲" .
        [] dc:date "2011-09-21T15:30:00"^^xsd:dateTime ;
           ev:evacuationFacilityStatus [ ev:evacuationFacility x:s ; ev:status "受入可能(避難者有)" ] ."""))
    console.run("import", "--as=shelter", site.write("hinanbasyo.csv", "名称,住所\n乙,東町\n"))
    for shelter in console.features():
        console.run("set", shelter["id"], f"name={shelter['properties']['name']}2")
    console.add("honbu:Shelter", "name=丙", "suits.tsunami=true")
    console.add("honbu:Shelter", "name=丁")
    console.add("honbu:AreaOutage", "name=停電", "kind=power", "households=2800")
    graph = export(console, "out.nt")[1]
    assert [sorted(str(graph.value(s, RDFS.label)) for s in graph.subjects(RDF.type, kind))
            for kind in (EV.EvacuationSpace, EV.EvacuationCenter)] == [["丙", "乙2"], ["丁"]]
    [(state, status)] = graph.subject_objects(EV.status)
    assert (str(status), str(graph.value(graph.value(None, EV.evacuationFacilityStatus, state), DCTERMS.date))) == (
        "受入可能(避難者有)", "2011-09-21T15:30:00+09:00")
    assert list(graph.objects(None, URIRef(B + "cao/caor/powerFailureBuilding"))) == [Literal(2800)]


@pytest.mark.parametrize("name, text, cause", [
    ("cut.ttl", "@prefix x: <http://example.org/> .\nx:a x:b .\n", "line 2"),
    ("other.nt", '<http://example.org/a> <http://example.org/b> "c" .\n', "says nothing"),
    ("entity.rdf", '<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM "secret.txt">]><rdf:RDF xmlns:rdf="' + str(RDF)
     + f'"><rdf:Description><label xmlns="{RDFS}">&e;</label></rdf:Description></rdf:RDF>', "document type"),
])
def test_bad_files_are_refused(site, console, name, text, cause):
    site.write("secret.txt", "secret")
    assert cause in console.refuses("import", site.write(name, text))
