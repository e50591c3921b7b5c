# SPDX-License-Identifier: GPL-3.0-or-later
"""The location reference, called by zeep over SOAP and by urllib over GET and POST."""

import base64
import datetime
import json
import urllib.parse

import pytest
import zeep

from support import SHELTER, Site, platform, region, soap
from support.plain_server import PlainServer
from support.region import KAWAI, TSUKADA

ROUTE, RIVER, OFFICE = "国道249号", "河原田川", "奥能登国道事務所"

# Each type, with a keyword, the one place that it finds, and that place's parent.
EXAMPLES = {
    "LT_Address": ("塚田", TSUKADA, "石川県輪島市"),
    "LT_RivP": ("河原田川 左岸 1.5k", "河原田川 左岸 1.5k", RIVER),
    "LT_RdP": ("R249 10.5kp", "国道249号 10.5kp", ROUTE),
    "LT_RdEg": ("249", ROUTE, OFFICE),
    "LT_RivEg": ("河原田", RIVER, None),
    "LT_Fc": ("朝市", "朝市会館 <A&B>", None),
    "LT_RdFc": ("塚田", "塚田橋", ROUTE),
    "LT_RivFc": ("水門", "横地水門", RIVER),
    "LT_RdNd": ("曲がり角", "曲がり角交差点", ROUTE),
    "LT_RivNd": ("仁行川", "仁行川合流点", RIVER),
    "LT_Office": ("奥能登", OFFICE, ROUTE),
    "LT_Branch": ("塚田", "塚田出張所", OFFICE),
}


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    """One for all these tests, since none of them changes a record or a pack."""
    with Site(tmp_path_factory.mktemp("locations")) as site:
        workspace = region.load(site.workspace("hub"))
        workspace.add(SHELTER, "--point", "136.901,37.393", "name=河井小学校")
        workspace.training.add(SHELTER, "--point", "136.901,37.393", "name=訓練小学校")
        yield site.hub()


@pytest.fixture(scope="module")
def service(hub):
    return soap.connect(hub)


@pytest.fixture(scope="module")
def viewer(hub):
    token = hub.workspace.add_user("viewer", "viewer")
    return platform.Client(hub, "Basic " + base64.b64encode(f"viewer:{token}".encode()).decode())


def names(reply):
    return [place.dispName for place in reply["return"]]


def box(west, south, east, north):
    return {"boundingBox": {"minX": west, "minY": south, "maxX": east, "maxY": north}}


def test_types_and_search_cases(service):
    types = {kind.typeName: kind for kind in service.GetType()["return"]}
    assert list(types) == list(EXAMPLES)
    assert types["LT_RdP"].dispName == "道路距離標"
    assert [kind.typeName for kind in types["LT_RdP"].parent] == ["LT_RdEg"]
    assert {kind.typeName for kind in types["LT_RivEg"].child} == {"LT_RivP", "LT_RivFc", "LT_RivNd", "LT_Office"}
    assert [kind.typeName for kind in service.GetType(typeNames=["施設", "LT_Offce"])["return"]] == ["LT_Fc", "LT_Office"]

    cases = service.GetSearchCase(caseName="", searchType="")["return"]
    assert {case.searchType for case in cases} == {"keyword", "list", "list_keyword", "extent"}
    by_extent = service.GetSearchCase(searchType="extent")["return"]
    assert [case.targetTypes[0].typeName for case in by_extent] == list(EXAMPLES)
    [named] = service.GetSearchCase(caseName=cases[5].dispName)["return"]
    assert named.caseId == cases[5].caseId


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_place_is_found_fetched_and_traced_to_its_parent(service, kind):
    keyword, name, parent = EXAMPLES[kind]
    [found] = service.SearchInstance(keywords=[keyword], typeName=kind,
                                     temporalPosition=datetime.date(2024, 1, 1))["return"]
    assert (found.dispName, found.typeName) == (name, kind)

    place = service.GetInstance(typeName=kind, geoId=found.geoId)["return"]
    at = place.position.coordinate
    assert (place.geographicIdentifier, place.locationType.typeName) == (found.geoId, kind)
    assert found.minX <= at.x <= found.maxX and found.minY <= at.y <= found.maxY
    assert 136.89 < at.x < 136.95 and 37.36 < at.y < 37.41
    assert names(service.SearchParentInstance(baseTypeName=kind, baseGeoIds=[found.geoId])) == ([parent] if parent else [])


def test_children(service):
    def children(kind, *bases, **arguments):
        return sorted(names(service.SearchChildInstance(baseTypeName=kind, baseGeoIds=list(bases), **arguments)))

    assert children("LT_Address", "石川県") == ["石川県七尾市", "石川県輪島市"]
    assert children("LT_Address", "輪島市") == sorted([KAWAI, TSUKADA, "石川県輪島市本町"])
    assert children("LT_Address", "輪島市", "七尾市", keywords=["本町"]) == ["石川県七尾市本町", "石川県輪島市本町"]
    assert children("LT_RdEg", ROUTE) == sorted([f"{ROUTE} {km}.0kp" for km in range(10, 15)] + ["塚田橋", "曲がり角交差点", OFFICE])
    assert children("LT_RivEg", RIVER, childTypeName="LT_RivP", keywords=["右岸"]) == [f"{RIVER} 右岸 {km}.0k" for km in (1, 2)]
    assert children("LT_Office", OFFICE) == [ROUTE, "塚田出張所"]


def test_extents(service):
    def search(kind, extent, operation=None):
        return sorted(names(service.SearchInstance(typeName=kind, geographicExtent=extent, spatialOperationType=operation)))

    east_end = box(136.92, 37.39, 136.94, 37.405)
    corners = [(136.89, 37.38), (136.93, 37.38), (136.89, 37.4), (136.89, 37.38)]
    triangle = {"boundingPolygon": {"polygon": [{"exterior": {"coordinate": [{"x": x, "y": y} for x, y in corners]}}]}}

    assert search("LT_RdP", east_end) == [f"{ROUTE} 13.0kp", f"{ROUTE} 14.0kp"]
    assert search("LT_RdEg", east_end, "overlap") == [ROUTE]
    assert search("LT_RdEg", east_end, "contains") == []
    assert search("LT_RdEg", box(136, 37, 137, 38), "contains") == [ROUTE]
    assert search("LT_RdP", triangle) == [f"{ROUTE} 10.0kp"]
    assert search("LT_RdP", {"geographicDescription": {"geographicIdentifier": "塚田出張所"}}) == search("LT_RdP", east_end)
    assert search("LT_Address", {"geographicDescription": {"geographicIdentifier": "七尾市"}}) == ["石川県七尾市", "石川県七尾市本町"]

    assert search("LT_RdFc", {"geographicDescription": {"geographicIdentifier": "輪島市"}}) == ["塚田橋"]
    assert search("LT_RdFc", {"geographicDescription": {"geographicIdentifier": "七尾市"}}) == []
    assert search("LT_RdFc", {"geographicDescription": {"geographicIdentifier": "石川県"}}) == ["塚田橋"]
    assert len(service.GetInstance(typeName="LT_Address", geoId="輪島市")["return"].geographicExtent.boundingPolygon.polygon) == 2

    outline = service.GetInstance(typeName="LT_Office", geoId=OFFICE)["return"].geographicExtent
    assert search("LT_Branch", {"boundingPolygon": outline.boundingPolygon}, "contains") == ["塚田出張所"]


def test_pages_add_up(service):
    whole = names(service.SearchInstance(geographicExtent=box(136, 37, 137, 38)))
    pages = [service.SearchInstance(geographicExtent=box(136, 37, 137, 38), start=start, maxResults=10)
             for start in range(0, len(whole), 10)]
    assert len(pages) == 3 and len(set(whole)) == len(whole)
    assert [name for page in pages for name in names(page)] == whole
    assert [any(extra.tag.endswith("}more") for extra in page._value_1) for page in pages] == [True, True, False]


def test_keywords_are_all_required_and_drills_are_apart(service):
    assert names(service.SearchInstance(keywords=["七尾", "本町"])) == ["石川県七尾市本町"]
    assert names(service.SearchInstance(keywords=["輪島市河井町２－１"])) == [KAWAI]
    assert names(service.SearchInstance(keywords=["輪島市", "どこか"])) == []
    assert names(service.SearchInstance(keywords=["%' OR 1=1 --"])) == []
    assert names(service.SearchInstance(keywords=["小学校"])) == ["河井小学校"]
    assert names(service.SearchInstance(keywords=["小学校"], isTraining=-1)) == ["訓練小学校"]
    with pytest.raises(zeep.exceptions.Fault, match="no such location"):
        service.GetInstance(typeName="LT_Fc", geoId="訓練小学校")


@pytest.mark.parametrize("function, arguments, member, expected", [
    ("GetSearchCase", {"caseName": "LT_RdP.list"}, "searchType", "list"),
    ("GetType", {"typeNames": "LT_RivNd"}, "dispName", "河川分合流点"),
    ("GetInstance", {"typeName": "LT_Address", "geoId": KAWAI}, "position/coordinate/y", "37.392"),
    ("SearchInstance", {"keywords": "朝市会館"}, "dispName", "朝市会館 <A&B>"),
    ("SearchParentInstance", {"baseTypeName": "LT_Address", "baseGeoIds": KAWAI}, "geoId", "石川県輪島市"),
    ("SearchChildInstance", {"baseTypeName": "LT_RdEg", "baseGeoIds": ROUTE, "childTypeName": "LT_RdFc"}, "extraDesc", ROUTE),
])
def test_a_viewer_gets_the_same_by_get_and_post(hub, viewer, function, arguments, member, expected):
    by_get = viewer.request("GET", f"/platform/{function}?{urllib.parse.urlencode(arguments)}")
    assert by_get == viewer.request("POST", f"/platform/{function}", platform.encode(function, **arguments))
    assert [result.findtext(member) for result in platform.decode(by_get[1]).findall("return")] == [expected]
    assert platform.Client(hub, "").fault(function, **arguments) == (401, "denied")


@pytest.mark.parametrize("function, arguments, code", [
    ("GetSearchCase", {"searchType": "fuzzy"}, "invalid"),
    ("GetType", {"typeNames": "LT_Planet"}, "invalid"),
    ("GetInstance", {"geoId": KAWAI}, "invalid"),
    ("GetInstance", {"typeName": "LT_Address"}, "invalid"),
    ("GetInstance", {"typeName": "LT_RdP", "geoId": KAWAI}, "notFound"),
    ("GetInstance", {"typeName": "LT_Address", "geoId": "輪島市どこか町"}, "notFound"),
    ("GetInstance", {"typeName": "LT_Address", "geoId": "本町"}, "ambiguous"),
    ("SearchInstance", {"keywords": "町" * 400}, "tooLarge"),
    ("SearchInstance", {"spatialOperationType": "near"}, "invalid"),
    ("SearchInstance", {"temporalPosition": "someday"}, "invalid"),
    ("SearchInstance", {"start": -1}, "invalid"),
    ("SearchInstance", {"geographicExtent": box(37, 136, 38, 137)}, "invalid"),
    ("SearchInstance", {"lookUp": {"position": {"x": 136.9}}}, "invalid"),
    ("SearchParentInstance", {"baseTypeName": "LT_Address"}, "invalid"),
    ("SearchChildInstance", {"baseTypeName": "LT_Address", "baseGeoIds": [KAWAI] * 101}, "tooLarge"),
])
def test_refusals(hub, function, arguments, code):
    assert platform.Client(hub).fault(function, **arguments)[1] == code


@pytest.mark.parametrize("protocol", ["post", "get", "soap"])
def test_a_console_gets_what_the_hub_would_find(site, hub, protocol):
    for arguments in (["国道249号 10.5kp～12.5kp"], ["本町", "--near", "136.96,37.04"],
                      ["--reverse", "37.3901,136.9"]):
        expected = hub.workspace.json("locate", *arguments)
        found = json.loads(site.run("locate", "--hub", hub.url, "--protocol", protocol, *arguments,
                                    env={"HONBU_TOKEN": hub.token}).stdout)
        assert found == expected != []


def test_a_console_says_why_it_got_no_answer(console, hub):
    assert "HONBU_TOKEN" in console.refuses("locate", "--hub", hub.url, "本町")
    assert "refused the token" in console.refuses("locate", "--hub", hub.url, "本町", env={"HONBU_TOKEN": "wrong"})
    assert "APPLIC" in console.refuses("locate", "--hub", hub.url, "--protocol", "applic", "本町", status=2)


def test_a_console_asks_a_server_with_only_the_specification(console):
    with PlainServer() as server:
        server.locations = {KAWAI: (136.89, 37.38, 136.91, 37.4), TSUKADA: (136.93, 37.4, 136.93, 37.4)}

        def locate(text):
            return console.json("locate", "--hub", server.url, text, env={"HONBU_TOKEN": server.token})

        [town] = locate("輪島市　河井町")
        assert (town["name"], town["level"], town["lon"], town["lat"], town["sure"]) == (KAWAI, "town", 136.9, 37.39, True)
        assert 1000 < town["precision_m"] < 2000
        assert [place["sure"] for place in locate("輪島市")] == [False, False]
