# SPDX-License-Identifier: GPL-3.0-or-later
"""The hub's open-data API, and consoles as clients of Virtuoso and of a hub."""

import csv
import json
import select
import socket
import urllib.parse
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from rdflib import OWL, RDFS, BNode, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from support.rdf import EXAMPLES, PILOT, PREFIXES, Virtuoso, ask, column, send

NAMES = "SELECT ?name { [] a ev:EvacuationFacility ; rdfs:label ?name }"
HARDER = [
    "SELECT ?c ?n { ?s honbu:capacity ?c ; rdfs:label ?n { SELECT DISTINCT ?c { [] honbu:evacuees ?c } } }",
    "SELECT ?o { { ?s honbu:capacity ?o } UNION { ?s honbu:status ?o } UNION { ?s ev:evacuationFacility ?o } }",
    "SELECT ?p ?o { ?s honbu:capacity 300 ; ?p ?o }",
    "SELECT ?status (COUNT(*) AS ?n) (SUM(?c) AS ?all) { ?s honbu:status ?status ; honbu:capacity ?c } GROUP BY ?status",
    "SELECT ?s ?e { ?s honbu:capacity ?c OPTIONAL { ?s honbu:evacuees ?e FILTER (?e > ?c / 2) } }",
    "SELECT ?s { ?s a honbu:Shelter FILTER NOT EXISTS { [] ev:evacuationFacility ?s } }",
    'SELECT ?s { VALUES ?v { "open" "full" } ?s honbu:status ?v MINUS { ?s honbu:capacity 300 } }',
    "SELECT ?n { [] a ev:EvacuationCall ; (ev:evacuationFacilityStatus|ev:evacuationFacility)+/rdfs:label ?n }",
    "SELECT ?s ?u { ?s honbu:capacity 300 OPTIONAL { ?s x:unknown ?u } }",
]


def rows(result):
    return Counter(frozenset((name, term) for name, term in row.items() if term is not None)
                   for row in result.bindings)


def test_queries_on_the_demo_agree_with_the_export(hub):
    hub.workspace.run("demo")
    path = hub.workspace.path.with_name("demo.nt")
    hub.workspace.training.run("export", path, "--no-personal")
    exported = Graph().parse(path)
    url = hub.url + "/drill/api/v1/sparql"
    assert len(EXAMPLES) == 16
    for number, query in enumerate([example.read_text() for example in EXAMPLES] + HARDER):
        found = rows(ask(url, hub.token, query, ("json", "xml")[number % 2]))
        assert found and found == rows(exported.query(PREFIXES + query)), query
    assert set(Graph().parse(data=send(hub.url + "/drill/api/v1/rdf-graph-store", hub.token)[2])) == set(exported)
    assert len(hub.workspace.training.json("sparql", EXAMPLES[14])["results"]["bindings"]) == 70

    roll = "ASK { ?s a honbu:Evacuee }"
    assert not ask(hub.url + "/api/v1/sparql", hub.token, "ASK { ?s ?p ?o }").askAnswer
    assert not ask(url, hub.token, roll).askAnswer
    nurse = hub.workspace.run("user", "add", "nurse", "--role=viewer", "--personal").stdout.strip()
    assert ask(hub.url + "/api/v1/sparql/", nurse, roll, "xml", isTraining=-1).askAnswer
    assert [entry["user"] for entry in hub.workspace.json("audit") if entry["action"] == "personal"] == ["nurse"]


def test_the_protocol_and_its_guards(hub):
    url, token = hub.url + "/api/v1/sparql", hub.token
    shelter = hub.workspace.add("honbu:Shelter", "name=北小学校", "--point=137,37")
    form = urllib.parse.urlencode({"query": PREFIXES + NAMES})
    for media_type, body in (("application/x-www-form-urlencoded", form), ("application/sparql-query", PREFIXES + NAMES)):
        status, kind, text = send(url, token, body=body, media_type=media_type)
        assert (status, kind) == (200, "application/sparql-results+xml") and "北小学校" in text
    for query, accept in (("DESCRIBE ?s { ?s a honbu:Shelter }", "application/rdf+xml"),
                          ("CONSTRUCT WHERE { ?s rdfs:label ?n }", "text/turtle")):
        _, kind, text = send(url, token, accept=accept, query=PREFIXES + query)
        assert kind == accept and (None, RDFS.label, Literal("北小学校")) in Graph().parse(data=text, format=kind)

    hub.workspace.run("set", shelter, "name=南小学校")
    assert column(ask(url, token, NAMES)) == ["南小学校"]

    with socket.create_server(("127.0.0.1", 0)) as listener:
        other = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        for query in (f"SELECT * {{ SERVICE SILENT <{other}> {{ ?s ?p ?o }} }}", f"SELECT * FROM <{other}> {{ ?s ?p ?o }}",
                      f"ASK {{ FILTER EXISTS {{ SERVICE <{other}> {{ ?s ?p ?o }} }} }}", f"LOAD <{other}>",
                      f"SELECT * FROM NAMED <{PILOT.as_uri()}> {{ ?s ?p ?o }}", "DELETE WHERE { ?s ?p ?o }", "SELECT"):
            assert send(url, token, query=query)[0] == 400, query
        assert select.select([listener], [], [], 0)[0] == []
    assert send(url, token, body="CLEAR ALL", media_type="application/sparql-update")[0] == 403
    assert send(url, query=NAMES)[0] == 401

    hub.workspace.run("delete", shelter)
    assert column(ask(url, token, NAMES)) == []
    assert ask(url, token, "SELECT ?o (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?o").bindings == []
    assert list(map(str, ask(url, token, "SELECT * { ?s ?p ?o }").vars)) == ["s", "p", "o"]


def test_a_query_is_stopped_at_its_limit_and_holds_up_no_other(hub):
    url = hub.url + "/api/v1/sparql"
    endless = "SELECT (COUNT(*) AS ?n) {" + "".join(f"VALUES ?v{i} {{ 0 1 2 3 4 5 6 7 8 9 }}" for i in range(12)) + "}"
    assert ask(url, hub.token, "ASK {}").askAnswer
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(send, url, hub.token, query=endless, timeout=2)
        assert ask(url, hub.token, "ASK {}").askAnswer and not slow.done()
        status, _, text = slow.result()
    assert status == 503 and "time limit" in text


def test_what_is_posted_lasts_and_reaches_consoles(hub, console):
    url, store = hub.url + "/api/v1/sparql", hub.url + "/api/v1/rdf-graph-store"
    viewer = hub.workspace.add_user("viewer", "viewer")
    odd = PREFIXES + 'x:a x:p "007", 7, 1.50, "七"@ja, "x"^^x:type, x:b, [ x:q "\\"\\n<&" ] .'
    assert send(store, viewer, body=odd)[0] == 403
    assert send(store, hub.token, body=PILOT.read_text() + "nonsense")[0] == 400
    assert send(store, hub.token, body=odd, graph="http://example.org/g")[0] == 201
    assert json.loads(send(store, hub.token, body=PILOT.read_text())[2])["added"] == 9
    schema = PREFIXES + 'x:p a rdfs:Class ; rdfs:label "Title" .'
    assert send(hub.url + "/api/v1/vocabularies", hub.token, body=schema)[0] == 200
    hub.kill()
    hub.start()

    assert column(ask(url, viewer, "SELECT ?n { [] <http://opendatafordisasters.jp/jmazml/seis#name> ?n }")) == ["沖島近海"]
    assert column(ask(url, viewer, NAMES)) == ["West Gym", "東浦公園", "西浦体育館"]
    assert column(ask(url, viewer, "SELECT ?n { [] a <http://opendatafordisasters.jp/spot/Park> ; rdfs:label ?n }")) == ["東浦公園"]
    assert column(ask(url, viewer, "SELECT DISTINCT ?g { GRAPH ?g { x:a ?p ?o } }")) == ["http://example.org/g"]
    kept = Graph().parse(data=send(store, viewer, graph="http://example.org/g")[2])
    sent = Graph().parse(data=odd)
    assert len(kept) == len(sent) and {o for o in kept.objects() if isinstance(o, Literal)} == {
        o for o in sent.objects() if isinstance(o, Literal)}
    [entry] = json.loads(send(hub.url + "/api/v1/vocabularies", viewer, **{"rdf:label": "Title"})[2])["vocabularies"]
    assert isomorphic(Graph().parse(data=entry["schema"], format="xml"), Graph().parse(data=schema))
    terms = Graph().parse(data=send(hub.url + "/api/v1/vocabularies", viewer, accept="application/rdf+xml")[2], format="xml")
    assert (URIRef("urn:honbu:dictionary:honbu#Shelter"), RDFS.subClassOf, None) in terms
    console.sync(hub)
    assert console.count() == 9

    assert send(store, hub.token, "DELETE", graph="http://example.org/g")[0] == 200
    assert send(store, viewer, graph="http://example.org/g")[0] == 404
    assert not ask(url, viewer, "ASK { x:a ?p ?o }").askAnswer
    assert [entry["user"] for entry in hub.workspace.json("audit") if entry["action"] == "write"].count("editor") == 4


def test_posting_does_not_get_round_personal_data_or_drills(hub):
    store = hub.url + "/api/v1/rdf-graph-store"
    person = hub.workspace.add("honbu:Evacuee", "name=山田")
    about = PREFIXES + "[] a honbu:Evacuee ; honbu:name '鈴木' "
    assert send(store, hub.token, body=about + f"; <{OWL.sameAs}> <urn:uuid:{person}> .")[0] == 403
    assert send(store, hub.token, body=about + "; <urn:honbu:record#training> true .")[0] == 400
    assert send(store, hub.token, body=about + "; x:note '持病' .")[0] == 200
    assert sorted(hub.workspace.names()) == ["山田", "鈴木"]
    assert len(Graph().parse(data=send(store, hub.token)[2])) == 0


def check_publishing(site, store, endpoint, token):
    """One console publishes to `store`, and another reads `endpoint`."""
    town, reader = site.workspace("town"), site.workspace("reader")

    def sync(workspace, url, *options):
        return workspace.json("sync", url, *options, env={"HONBU_TOKEN": token})

    def published():
        return column(ask(endpoint, token, "SELECT ?name { [] honbu:name ?name }"))

    north, south = (town.add("honbu:Shelter", f"name={name}", "--point=137,37") for name in ("北", "南"))
    town.add("honbu:Evacuee", "name=個人")
    town.training.add("honbu:Shelter", "name=訓練")
    assert [sync(town, store)["pushed"], sync(town, store)["pushed"], sync(town.training, store)["pushed"]] == [2, 0, 0]
    assert published() == ["北", "南"]
    assert sync(reader, endpoint) == {"pushed": 0, "pulled": 2, "conflicts": 0, "pending": 0}
    assert sync(reader, endpoint)["pulled"] == 0

    town.run("set", north, "name=東")
    town.run("delete", south)
    assert sync(town, store)["pushed"] == 2
    assert published() == ["東"]
    assert sync(reader, endpoint)["pulled"] == 2
    assert list(reader.records()) == [north] and reader.properties(north)["name"] == "東"
    return reader, sync


def test_publishing_to_a_hub_and_reading_it(site, hub):
    check_publishing(site, hub.url + "/api/v1/rdf-graph-store", hub.url + "/api/v1/sparql", hub.token)


def test_publishing_to_virtuoso_and_reading_it(site, hub):
    server = Virtuoso(site.folder, rows=2000)  # It comes with more statements than that.
    try:
        store, endpoint = server.url + "/sparql-graph-crud", server.url + "/sparql"
        reader, sync = check_publishing(site, store, endpoint, "")
        assert send(store, method="PUT", body=PILOT.read_text(), graph="http://example.org/pilot")[0] == 201
        assert sync(reader, endpoint)["pulled"] == 9
    finally:
        server.stop()
    assert "cannot be reached" in reader.refuses("sync", endpoint)
    reader.sync(hub)
    assert reader.count() == hub.workspace.count() == 10


def table(hub, query):
    """Each row as its values with spaces between, and a dash for what is unbound."""
    text = send(hub.url + "/api/v1/sparql", hub.token, accept="text/csv", query=PREFIXES + query)[2]
    return [" ".join(cell.removeprefix("http://example.org/") or "-" for cell in row or [""])
            for row in csv.reader(text.splitlines())][1:]


def test_answers_worked_out_by_hand(hub):
    send(hub.url + "/api/v1/rdf-graph-store", hub.token, body=PREFIXES + """
        x:a x:at "2011-09-21T06:30:00Z"^^xsd:dateTime ; x:n 10 . x:b x:at "2011-09-21T15:00:00"^^xsd:dateTime ; x:n 2 .
        x:c x:at "2011-09-21T16:00:00+09:00"^^xsd:dateTime ; x:n 2 . x:d x:at "2030-01-01T00:00:00"^^xsd:dateTime .""")
    some = "{ ?s x:at ?t OPTIONAL { ?s x:n ?n } }"
    for query, expected in {
        'SELECT ?s { ?s x:at ?t FILTER (?t > "2011-09-21T15:10:00"^^xsd:dateTime) } ORDER BY ?t': "a,c,d",
        'SELECT ?s { ?s x:at ?t FILTER (?t = "2011-09-21T06:00:00Z"^^xsd:dateTime) }': "b",
        "SELECT (MIN(?t) AS ?a) (MAX(?t) AS ?b) { ?s x:at ?t }": "2011-09-21T15:00:00 2030-01-01T00:00:00",
        "SELECT (COUNT(DISTINCT ?n) AS ?a) (SUM(DISTINCT ?n) AS ?b) (AVG(DISTINCT ?n) AS ?c) (MAX(?n + 1) AS ?d)"
        f" (COUNT(?n * 2) AS ?e) (COUNT(DISTINCT *) AS ?f) (?b * 2 AS ?g) (isIRI(MIN(?s)) AS ?h) {some}": "2 12 6 11 3 4 24 true",
        f"SELECT ?n (COUNT(*) AS ?c) {some} GROUP BY ?n ORDER BY DESC(?c) COUNT(*) ?n": "2 2,- 1,10 1",
        'SELECT (GROUP_CONCAT(?n; SEPARATOR="") AS ?g) { ?s x:n ?n } GROUP BY ?n HAVING (?n < 3)': "22",
        f"SELECT (COUNT(*) AS ?c) {some} GROUP BY (?n + 1) ORDER BY ?c": "1,1,2",
        "SELECT (COUNT(*) AS ?c) (SUM(?n) AS ?d) (SAMPLE(?n) AS ?e) { ?s x:none ?n }": "0 0 -",
        f"SELECT ?s {some} ORDER BY xsd:double(?n) ?s": "d,b,c,a",
        f"SELECT ?s {some} ORDER BY DESC(?n + 1) ?s": "a,b,c,d",
        "SELECT ?x (NOT EXISTS { ?s x:n|x:m 2 } AS ?y) { ?s x:n ?n BIND (EXISTS { ?s x:n ?m FILTER (?m > 5) } AS ?x) }"
        " ORDER BY ?s": "true true,false false,false false",
        "SELECT ?s { ?s x:n ?n FILTER (?n IN (?none, 10.0) && ?n NOT IN (2e0) && ?n NOT IN ()) }": "a",
        "SELECT ?s { ?s x:n 10 FILTER ((?none || true) && !(?none && false)) }": "a",
        "SELECT ?s { { ?s x:n ?n FILTER (false) } UNION { VALUES ?s {} } UNION { ?s x:n ?n FILTER (?n > '1') } }": "",
        'SELECT (REPLACE("AbAaA", "(a)", "$1$1", "i") AS ?x) (2e0 * 1.5 AS ?y) (SUBSTR("abc", 0, 2) AS ?z) {}': "AAbAAaaAA 3.0 a",
        """SELECT ("=1,\\"" AS ?x) (-1 AS ?y) {}""": "'=1,\" -1",
    }.items():
        assert ",".join(table(hub, query)) == expected, query
    url = hub.url + "/api/v1/sparql"
    assert send(url, hub.token, accept="text/tab-separated-values", query='SELECT ("a\\tb"@en AS ?x) ?y {}')[1:] == (
        "text/tab-separated-values", '?x\t?y\n"a\\tb"@en\t\n')
    assert "no PREFIX line for “nope:”" in send(url, hub.token, query="ASK { ?s a nope:x }")[2]
    assert "honbuctl sync" in hub.workspace.refuses("import", url)


def test_what_is_posted_is_served_until_staff_say_otherwise(hub, console):
    store, desk = hub.url + "/api/v1/rdf-graph-store", hub.workspace
    posted = PREFIXES + """
        x:s a ev:EvacuationFacility ; rdfs:label "旧"@ja ; <http://schema.org#address> "本町" ; x:door [ x:width 2 ] ;
          geo:lat "38.25"^^xsd:float ; geo:long 140.3 .
        x:call dc:date "2011-09-21T15:30:00+09:00"^^xsd:dateTime ; ev:evacuationFacilityStatus x:state .
        x:state ev:evacuationFacility x:s ; ev:status "閉鎖" .
        x:p1 plow:car x:car ; dc:date "2012-02-01T05:00:00"^^xsd:dateTime ; geo:lat 38.2 ; geo:long 140.3 .
        x:p2 plow:car x:car ; dc:date "2012-02-03T05:00:00"^^xsd:dateTime ; geo:lat 38.3 ; geo:long 140.3 .
        x:pt jmr_o:pointCode "35002" ; jmr_o:observation x:o1, x:o2 .
        x:o1 dc:date "2011-09-30T08:40:00"^^xsd:dateTime ; jmr_o:sixtyminPrecip [ jmr_o:value "20" ] .
        x:o2 dc:date "2011-09-30T09:40:00"^^xsd:dateTime ; jmr_o:sixtyminPrecip [ jmr_o:value "90" ] ."""
    shelters = """SELECT ?name ?lat ?status (YEAR(?date) = 2011 AS ?old) { ?s a ev:EvacuationFacility ; rdfs:label ?name ;
        geo:lat ?lat OPTIONAL { [] dc:date ?date ; ev:evacuationFacilityStatus [ ev:evacuationFacility ?s ; ev:status ?status ] } }"""
    send(store, hub.token, body=posted)
    served = Graph().parse(data=send(store, hub.token)[2])
    assert {t for t in Graph().parse(data=posted) if not any(isinstance(term, BNode) for term in t)} <= set(served)
    assert table(hub, shelters) == ["旧 38.25 閉鎖 true"]
    assert table(hub, "SELECT ?s { { ?s plow:car [] } UNION { [] jmr_o:observation ?s } UNION { ?s a ev:EvacuationCenter } }"
                      " ORDER BY ?s") == ["o1", "o2", "p1", "p2"]
    pulled = [console.json("sync", hub.url + "/api/v1/sparql", env={"HONBU_TOKEN": hub.token})["pulled"] for _ in "12"]
    assert pulled[1] == 0 and console.count() == 3

    [shelter] = (feature["id"] for feature in desk.features("--class=honbu:Shelter"))
    desk.run("set", shelter, "name=新", "address=")
    assert table(hub, shelters) == ["新 38.25 閉鎖 true"]
    send(store, hub.token, body=posted)
    desk.run("set", shelter, "status=open")
    assert table(hub, shelters) == ["新 38.25 受入可能 false"]
    assert table(hub, "SELECT ?o { ?s <http://schema.org#address> ?o }") == []
    desk.run("delete", shelter)
    assert table(hub, "SELECT ?s { ?s ?p ?o FILTER (?s IN (x:s, x:call, x:state) || ?p = x:width) }") == []
    assert json.loads(send(store, hub.token, body=posted)[2])["added"] == 1
    assert table(hub, shelters) == ["旧 38.25 閉鎖 true"]
    send(store, hub.token, body=PREFIXES + """[] dc:date "2011-09-22T09:00:00"^^xsd:dateTime ;
        ev:evacuationFacilityStatus [ ev:evacuationFacility x:s ; ev:status "受入可能" ] .""")
    assert sorted(table(hub, shelters)) == ["旧 38.25 受入可能 true", "旧 38.25 閉鎖 true"]
    assert table(hub, EXAMPLES[15].read_text()) == ["旧 受入可能 2011-09-22T09:00:00 -"]
    desk.run("set", shelter, "evacuees=3")
    assert table(hub, shelters) == ["旧 38.25 受入可能(避難者有) false"]


def test_reading_an_endpoint_keeps_local_edits(hub, console):
    def sync():
        return console.json("sync", hub.url + "/api/v1/sparql", env={"HONBU_TOKEN": hub.token})["conflicts"]

    shelter = hub.workspace.add("honbu:Shelter", "name=北", "status=open")
    sync()
    for here, there, conflicts in (("capacity=55", "evacuees=7", 0), ("phone=1", "evacuees=8", 0), ("notes=a", "notes=b", 1)):
        hub.workspace.run("set", shelter, there)
        console.run("set", shelter, here)
        assert sync() == conflicts
    assert [console.properties(shelter)[name] for name in ("capacity", "phone", "evacuees")] == [55, "1", 8]
