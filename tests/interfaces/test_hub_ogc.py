# SPDX-License-Identifier: GPL-3.0-or-later
"""/wfs and /features, request by request."""

import json
import urllib.request

import pytest

from support import DAMAGE, RESTRICTION, SHELTER
from support.gis import VERSIONS, Gis, by_id, compare, delete, insert, parse, update
from support.platform import Client

CASUALTY = "applic:被害状況_詳細情報"
SECRET = "髙橋花子"
URN = "urn:ogc:def:crs:EPSG::"


def point(position, srs=f"{URN}6668"):
    return f'<gml:Point srsName="{srs}"><gml:pos>{position}</gml:pos></gml:Point>'


def add(gis, theme, **values):
    return gis.transact(insert(theme, **values)).find(".//ResourceId").get("rid").partition(".")[2]


@pytest.fixture
def gis(hub):
    return Gis(hub)


@pytest.fixture
def shelters(gis):
    return {name: add(gis, "shelter", name=name, **values) for name, values in {
        "Wajima 100%": {"geometry": point("37.39 136.9"), "capacity": 300, "status": "open", "suits.flood": 1},
        "suzu": {"geometry": point("37.44 137.26"), "capacity": 40, "evacuees": 55},
        "能登": {"geometry": point("37.3 137.15"), "capacity": 1000},
        "nowhere": {}}.items()}


def test_filters_and_sorting(gis, shelters):
    wajima, suzu, noto, nowhere = shelters
    square = ('<gml:Polygon srsName="EPSG:4326"><gml:exterior><gml:LinearRing><gml:posList>'
              "137 37 138 37 138 38 137 38 137 37</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>")
    geometry, capacity = "<PropertyName>geometry</PropertyName>", "<PropertyName>honbu:capacity</PropertyName>"
    like = 'wildCard="%" singleChar="." escapeChar="!"'
    for condition, expected in {
        compare("GreaterThan", "capacity", 50): {wajima, noto},
        compare("LessThanOrEqualTo", "shelter/capacity", "300.0"): {wajima, suzu},
        compare("NotEqualTo", "capacity", 40): {wajima, noto},
        compare("EqualTo", "name", "SUZU"): set(),
        compare("EqualTo", "name", "SUZU", 'matchCase="false"'): {suzu},
        compare("EqualTo", "suits.flood", "true"): {wajima},
        compare("EqualTo", "state", "open"): {wajima, suzu},
        compare("LessThan", "updated", "2024-01-01T00:00:00Z"): set(),
        compare("Like", "name", "%0!%", like): {wajima},
        compare("Like", "name", "能.", like): {noto},
        compare("Like", "name", "s_z%", like): set(),
        f"<PropertyIsLessThan>{capacity}<PropertyName>evacuees</PropertyName></PropertyIsLessThan>": {suzu},
        f"<PropertyIsNull>{geometry}</PropertyIsNull>": {nowhere},
        f"<PropertyIsBetween>{capacity}<LowerBoundary><Literal>40</Literal></LowerBoundary>"
        "<UpperBoundary><Literal>300</Literal></UpperBoundary></PropertyIsBetween>": {wajima, suzu},
        f'<Or><FeatureId fid="shelter.{shelters[suzu]}"/><Not>{compare("GreaterThan", "capacity", 0)}</Not></Or>':
            {suzu, nowhere},
        "<During><ValueReference>updated</ValueReference><gml:TimePeriod><gml:beginPosition>2024-01-01"
        "</gml:beginPosition><gml:endPosition>2999-01-01</gml:endPosition></gml:TimePeriod></During>": set(shelters),
        f"<And><Within>{geometry}{square}</Within>{compare('EqualTo', 'capacity', 40)}</And>": {suzu},
        f"<Contains>{square}{geometry}</Contains>": {suzu, noto},
        f"<Disjoint>{geometry}{square}</Disjoint>": {wajima},
        f"<Equals>{geometry}{point('37.3 137.15')}</Equals>": {noto},
        f'<DWithin>{geometry}{point("37.39 136.91")}<Distance uom="m">890</Distance></DWithin>': {wajima},
        f'<Beyond>{geometry}{point("37.39 136.91")}<Distance units="km">0.88</Distance></Beyond>': {wajima, suzu, noto},
        "<BBOX><Box><coordinates>37.4,137 38,138</coordinates></Box></BBOX>": {suzu},
    }.items():
        assert set(gis.names("shelter", filter=f"<Filter>{condition}</Filter>")) == expected, condition

    assert gis.names("shelter", SortBy="capacity DESC") == [noto, wajima, suzu, nowhere]
    assert gis.names("shelter", sortby="capacity", startindex=1, count=2) == [wajima, noto]
    assert [len(each) for each in gis.wfs(typename="shelter", propertyname="name").iter("shelter")] == [1] * 4
    assert gis.wfs(typenames="shelter,damage", resulttype="hits").attrib.items() >= {
        "numberMatched": "4", "numberReturned": "0"}.items()
    assert gis.wfs(version="1.1.0", typename="shelter", resulttype="hits").get("numberOfFeatures") == "4"
    assert [member.text for member in gis.wfs("GetPropertyValue", typenames="shelter", sortby="capacity",
                                              valuereference="capacity")] == ["40", "300", "1000"]
    stored = gis.wfs("ListStoredQueries")[0].get("id")
    assert gis.wfs("DescribeStoredQueries")[0].get("id") == stored
    assert gis.wfs(storedquery_id=stored, id=f"shelter.{shelters[suzu]}").findtext("name") == suzu
    assert gis.wfs(storedquery_id=stored, id="shelter.1", status=404)[0].get("exceptionCode") == "NotFound"

    _, body = gis.request("/wfs", f"""<GetFeature version="2.0.0" count="2" xmlns:f="urn:f">
      <Query typeNames="honbu:damage"/><Query typeNames="honbu:shelter" srsName="EPSG:4326">
      <f:Filter>{compare("GreaterThan", "capacity", 0)}</f:Filter><SortBy><SortProperty>{capacity}
      <SortOrder>DESC</SortOrder></SortProperty></SortBy></Query></GetFeature>""")
    rest = parse(gis.request(parse(body).get("next"))[1])
    assert [name.text for page in (parse(body), rest) for name in page.iter("name")] == [noto, wajima, suzu]
    assert (rest.findtext(".//pos"), rest.get("next")) == ("137.26 37.44", None)

    for parameters, code, locator in [
        ({"typenames": "roads"}, "InvalidParameterValue", "typeNames"),
        ({"typenames": ""}, "MissingParameterValue", "typeNames"),
        ({"count": -1}, "InvalidParameterValue", "count"),
        ({"srsname": "EPSG:999999"}, "InvalidParameterValue", "srsName"),
        ({"sortby": "height"}, "InvalidParameterValue", "sortBy"),
        ({"bbox": "1,2,3"}, "InvalidParameterValue", "bbox"),
        ({"outputformat": "shape-zip"}, "InvalidParameterValue", "outputFormat"),
        ({"filter": "capacity > 3"}, "InvalidParameterValue", "filter"),
        ({"filter": f"<Filter>{compare('EqualTo', 'capacity', 'many')}</Filter>"}, "InvalidParameterValue", "filter"),
        ({"filter": "<Filter><Function/></Filter>"}, "OptionNotSupported", "filter"),
        ({"request": "LockFeature"}, "OperationNotSupported", "LockFeature"),
    ]:
        assert gis.wfs(status=400, **{"typenames": "shelter"} | parameters)[0].attrib == {
            "exceptionCode": code, "locator": locator}
    assert gis.wfs(version="1.0.0", status=400).tag == "ServiceExceptionReport"
    assert gis.request("/wfs", f'<GetFeature><Query typeNames="shelter"><Filter><Or>{"<Filter/>" * 1000}'
                               "</Or></Filter></Query></GetFeature>")[0] == 413


def test_axes_follow_the_form_of_the_name(gis):
    add(gis, "shelter", name="here", geometry=point("37.39 136.9"))
    for srs, position in {
        "EPSG:4326": (136.9, 37.39),
        "http://www.opengis.net/gml/srs/epsg.xml#6668": (136.9, 37.39),
        "urn:ogc:def:crs:OGC:1.3:CRS84": (136.9, 37.39),
        f"{URN}4326": (37.39, 136.9),
        "urn:x-ogc:def:crs:EPSG:4612": (37.39, 136.9),
        "http://www.opengis.net/def/crs/EPSG/0/6668": (37.39, 136.9),
        f"{URN}3857": (15239638.29, 4493608.08),
        "EPSG:6675": (-23612.33, 154268.95),
        f"{URN}6675": (154268.95, -23612.33),
    }.items():
        written = gis.wfs(typenames="shelter", srsname=srs, filter=f"<Filter>{compare('EqualTo', 'name', 'here')}</Filter>")
        assert [float(n) for n in written.findtext(".//pos").split()] == pytest.approx(position, abs=0.01), srs
        box = ",".join(str(n + step) for step in (-0.1, 0.1) for n in position)
        assert "here" in gis.names("shelter", bbox=f"{box},{srs}")
        record = add(gis, "damage", geometry=point("%s %s" % position, srs))
        assert gis.json(f"/features/collections/damage/items/{record}")["geometry"]["coordinates"] == pytest.approx(
            [136.9, 37.39], abs=1e-6)

    assert gis.wfs(version="1.0.0", typename="shelter", bbox="136,37,137,38").findtext(".//coordinates") == "136.9,37.39"
    for version in VERSIONS[1:]:
        assert gis.wfs(version=version, typename="shelter", bbox="37,136,38,137").findtext(".//pos") == "37.39 136.9"
    assert gis.names("shelter", bbox="37,137,38,138") == []


def test_a_transaction_is_whole_and_merges(hub, gis, console, shelters):
    record = shelters["suzu"]
    console.sync(hub)
    console.run("set", record, "evacuees=60")

    before = hub.workspace.dump()
    for action, status, word in [
        (update("shelter", record, capacity="many"), 400, "capacity"),
        (update("shelter", record, height=3), 400, "height"),
        (update("shelter", record, **{"class": DAMAGE}), 400, "class"),
        (update("shelter", record, geometry=point("x")), 400, "GML"),
        *((update("shelter", record, geometry=point(position)), 400, "GML")
          for position in ("undefined undefined", "NaN NaN", "37°30 136°30", "37,5 136,5")),
        (update("shelter", record, updated="2024-01-01T00:00:00Z"), 400, "updated"),
        (insert("damage", extras="a note"), 400, "extras"),
        (insert("damage", scale=9), 400, "scale"),
        (insert("damage", **{"class": SHELTER}), 400, SHELTER),
        (insert("operations", **{"class": "honbu:Dictionary"}), 403, "honbu:Dictionary"),
        ('<Delete typeName="shelter"><Filter/></Delete>', 400, "Filter"),
    ]:
        assert word in gis.transact(insert("damage", name="first"), action, status=status).findtext(".//ExceptionText")
    assert gis.transact(update("shelter", "gone", name="x"), version="1.0.0", status=404)[0].get("code") == "NotFound"
    gis.transact(update("shelter", record, capacity=40, version=1, title="suzu"))
    assert hub.workspace.dump() == before

    summary = gis.transact(update("shelter", record, capacity=80, title="Suzu"), delete("shelter", shelters["能登"]),
                           f"<Replace><shelter><name>bare</name></shelter>{by_id('shelter', shelters['Wajima 100%'])}</Replace>",
                           insert("damage", **{"被害名": "x", "extras": '{"extra.台帳": 7}', "disaster": "能登"}))[0]
    assert [total.text for total in summary] == ["1"] * 4
    assert console.sync(hub)["conflicts"] == 0
    assert console.names("--theme", "shelter") == ["Suzu", "bare", "nowhere"]
    assert console.properties(record).items() >= {"capacity": 80, "evacuees": 60}.items()
    assert console.properties(shelters["Wajima 100%"])["capacity"] is None
    damage = gis.wfs(typenames="damage").find(".//damage")
    assert [damage.findtext(name) for name in ("class", "disaster", "extras")] == [CASUALTY, "能登", '{"extra.台帳":"7"}']

    # A GIS that sends the whole row as it read it undoes nothing that has been reported since.
    gis.transact(update("shelter", record, version=2, capacity=80, evacuees=55, phone="1"))
    assert hub.workspace.properties(record).items() >= {"evacuees": 60, "phone": "1"}.items()
    gis.transact(update("shelter", record, version=2, evacuees=56), status=409)

    Client(hub, f"Bearer {hub.workspace.add_user('clerk')}").call("LockFeature", featureIdentifiers={"instanceId": record})
    for action in (update("shelter", record, capacity=1), delete("shelter", record)):
        assert "clerk" in gis.transact(action, status=409).findtext(".//ExceptionText")


def test_an_insert_as_other_clients_word_it(hub, gis):
    shapes = {"Shape": point("37.5 136.5 NaN"),
              "location": '<Point><coordinates decimal="," cs=";">37,5;136,5</coordinates></Point>',
              "wkb_geometry": "<Point><coord><X>3.75E1</X><Y>+136.5</Y></coord></Point>"}
    members = "".join(f"<featureMember><shelter><gml:description>体育館</gml:description><name>{name}</name>"
                      f"<{name}>{shape}</{name}></shelter></featureMember>" for name, shape in shapes.items())
    reply = gis.transact('<Insert xmlns:gml="http://www.opengis.net/gml/3.2">'
                         f"<FeatureCollection><boundedBy/>{members}</FeatureCollection></Insert>")
    assert [(f["geometry"]["coordinates"], f["properties"]["extra.description"])
            for f in hub.workspace.features()] == [([136.5, 37.5], "体育館")] * 3
    first = reply.find(".//ResourceId").get("rid")
    assert gis.names("shelter", filter=f"<Filter>{compare('EqualTo', '@gml:id', first)}</Filter>") == ["Shape"]


def test_items_are_what_query_prints_and_pages_hold_still(hub, gis):
    def names(**parameters):
        return {feature["properties"]["name"] for feature in gis.items("damage", **parameters)["features"]}

    ids = [add(gis, "damage", name=day, date=f"2024-01-0{day}T16:10:00+09:00", scale=day % 2 + 1,
               geometry=point(f"37 13{day}")) for day in range(1, 8)]
    expected = hub.workspace.records()
    links = {link["rel"]: link["href"] for link in gis.json("/features/")["links"]}
    assert gis.json(links["conformance"])["conformsTo"][0].endswith("/conf/core")
    assert "/collections/damage/items" in gis.json(links["service-desc"])["paths"]
    assert [each["id"] for each in gis.json(links["data"])["collections"]][:3] == ["damage", "restriction", "shelter"]
    assert gis.json("/features/collections/shelter/queryables")["properties"]["capacity"]["type"] == "integer"
    assert gis.json(f"/features/collections/damage/items/{ids[0]}").items() >= expected[ids[0]].items()
    assert {feature["id"]: feature for feature in gis.json(
        "/wfs", request="GetFeature", typenames="damage", outputformat="application/json")["features"]} == expected

    assert names(bbox="131.5,36,133.5,38") == names(bbox="131.5,36,0,133.5,38,9") == {"2", "3"}
    assert names(bbox="136.5,36,-170,38") == {"7"}
    assert names(datetime="2024-01-02T07:10:00Z") == names(datetime="2024-01-02") == {"2"}
    assert names(datetime="../2024-01-02T16:10:00 09:00") == {"1", "2"}
    assert names(datetime="2024-01-04T00:00:00Z/", scale=1) == {"4", "6"}
    assert names(sortby="-date", limit=1) == {"7"}
    assert gis.items("damage", limit=10**12)["numberReturned"] == 7
    for wrong in ({"limit": 0}, {"bbox": "37,136,38,137"}, {"datetime": "2024-02-01/2024-01-01"}, {"colour": "red"},
                  {"datetime": "soon"}, {"f": "html"}):
        assert gis.request("/features/collections/damage/items", **wrong)[0] == 400
    for missing in ("roads/items", f"shelter/items/{ids[0]}", "damage/more"):
        status, body = gis.request(f"/features/collections/{missing}")
        assert (status, json.loads(body)["code"]) == (404, "Not Found")

    seen, address = [], "/features/collections/damage/items?limit=3"
    while address:
        page = gis.json(address)
        seen += page["features"]
        address = next((link["href"] for link in page["links"] if link["rel"] == "next"), None)
        gis.transact(delete("damage", page["features"][0]["id"]))
    assert seen == [expected[id_] for id_ in sorted(ids)]
    assert gis.items("damage")["numberMatched"] == 4


def test_roles_drills_and_personal_data(hub, gis):
    token = hub.workspace.run("user", "add", "nurse", "--role", "editor", "--personal").stdout.strip()
    nurse, drill = Gis(hub, token), Gis(hub, root="/drill")
    viewer = Gis(hub, hub.workspace.add_user("viewer", "viewer"))
    assert {Gis(hub, "wrong").request(route)[0] for route in ("/wfs", "/drill/features")} == {401}
    viewer.transact(insert("damage", name="x"), status=403)
    assert "Transaction" not in [each.get("name") for each in viewer.wfs("GetCapabilities").iter("Operation")]

    practice = add(drill, "restriction", name="practice")
    assert hub.workspace.training.properties(practice)["class"] == RESTRICTION
    assert drill.names("restriction") == gis.names("restriction", isTraining=-1) == ["practice"]
    assert gis.names("restriction") == gis.names("restriction", resourceid=practice) == []
    assert gis.transact(delete("restriction", practice)).findtext(".//totalDeleted") == "0"
    assert gis.request(f"/features/collections/restriction/items/{practice}")[0] == 404
    assert all("/drill/" in link["href"] for link in gis.items("restriction", isTraining=-1)["links"])
    assert gis.request("/wfs", isTraining="yes")[0] == 400

    person = {"class": "honbu:Evacuee", "name": SECRET, "geometry": point("37.125 136.125")}
    gis.transact(insert("operations", **person), status=403)
    evacuee = add(nurse, "operations", **person)
    casualty = add(nurse, "damage", **{"class": CASUALTY, "被害名": SECRET})
    for user, n_seen in ((nurse, 1), (gis, 0)):
        for theme, name in (("operations", "name"), ("damage", "被害名")):
            assert user.items(theme, **{name: SECRET})["numberMatched"] == n_seen
            either = f"<Filter><Or>{compare('Like', 'title', '髙*')}{compare('Like', name, '髙*')}</Or></Filter>"
            assert user.wfs(typenames=theme, resulttype="hits", filter=either).get("numberMatched") == str(n_seen)
        for address in ("/wfs?request=GetFeature&typenames=damage,operations", "/features/collections/damage/items",
                        f"/wfs?request=GetFeature&featureid={evacuee},{casualty}&outputformat=json",
                        f"/features/collections/operations/items/{evacuee}"):
            assert (SECRET in user.request(address)[1]) == bool(n_seen)
        for address in ("/wfs", "/features/collections"):
            assert ("136.125" in user.request(address)[1]) == bool(n_seen)

    for guess in (SECRET, "山田"):
        gis.transact(update("damage", casualty, **{"被害名": guess}), status=403)
    gis.transact(update("damage", casualty, **{"被害名": "", "発生場所": "河井町"}), delete("operations", evacuee))
    records = hub.workspace.records()
    assert evacuee in records
    assert records[casualty]["properties"].items() >= {"被害名": SECRET, "発生場所": "河井町"}.items()

    trail = {(entry["user"], entry["action"]) for entry in hub.workspace.json("audit")}
    assert trail >= {("nurse", "personal"), ("viewer", "denied"), ("editor", "write")}
    assert ("editor", "personal") not in trail


def test_links_lead_through_a_proxy(hub):
    for headers, root in [
        ({"Host": "hub.example.jp", "X-Forwarded-Proto": "https"}, "https://hub.example.jp"),
        ({"X-Forwarded-Host": "hub.example.jp:8443, inner", "X-Forwarded-Proto": "https, http"}, "https://hub.example.jp:8443"),
        ({"Forwarded": 'for=x;proto=https;host="hub.example.jp"'}, "https://hub.example.jp"),
        ({"X-Forwarded-Host": "<a>", "X-Forwarded-Proto": "file"}, hub.url),
    ]:
        request = urllib.request.Request(hub.url + "/features", headers=headers | {"Authorization": f"Bearer {hub.token}"})
        with urllib.request.urlopen(request) as reply:
            assert {link["href"].partition("/features")[0] for link in json.load(reply)["links"]} == {root}
