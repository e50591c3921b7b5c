# SPDX-License-Identifier: GPL-3.0-or-later
"""What the real servers cannot be made to do: other spellings, limits, lies and failures."""

import json
import re

import pytest
from osgeo import osr

from support import SHELTER
from support.services import Server, system

NAMESPACES = 'xmlns="http://www.opengis.net/wfs" xmlns:gml="http://www.opengis.net/gml" xmlns:t="urn:town"'
REFUSAL = ('<ExceptionReport xmlns="http://www.opengis.net/ows"><Exception exceptionCode="X">'
           "<ExceptionText>table is\nlocked</ExceptionText></Exception></ExceptionReport>")


class Wfs:
    """A WFS 1.1 with no paging, count or filters. It says yes to every Transaction, and does nothing."""

    def __init__(self, srs_name="EPSG:4326"):
        self.srs_name = srs_name
        self.rows = [("s.1", "一", "136.9 37.39"), ("s.2", "二", "136.8 37.3")]

    def __call__(self, request):
        if request.method == "POST":
            return 200, {}, (f"<TransactionResponse {NAMESPACES}><TransactionSummary><totalInserted>1</totalInserted>"
                             "<totalUpdated>1</totalUpdated></TransactionSummary></TransactionResponse>")
        members = "".join(
            f'<t:shelter gml:id="{key}"><t:at><gml:Point srsName="{self.srs_name}"><gml:pos>{position}</gml:pos>'
            f"</gml:Point></t:at><t:name>{name}</t:name></t:shelter>" for key, name, position in self.rows)
        return 200, {}, {
            "GetCapabilities": f"""<WFS_Capabilities version="1.1.0" {NAMESPACES}><FeatureTypeList>
                <Operations><Operation>Insert</Operation><Operation>Update</Operation></Operations>
                <FeatureType><Name>t:shelter</Name><DefaultSRS>{self.srs_name}</DefaultSRS><WGS84BoundingBox>
                <LowerCorner>136.8 37.3</LowerCorner><UpperCorner>137 37.4</UpperCorner></WGS84BoundingBox>
                </FeatureType></FeatureTypeList></WFS_Capabilities>""",
            "DescribeFeatureType": """<schema targetNamespace="urn:town"><complexType name="T"><sequence>
                <element name="at" type="gml:PointPropertyType"/><element name="name" type="string"/>
                </sequence></complexType></schema>""",
            "GetFeature": f"<FeatureCollection {NAMESPACES}><gml:featureMembers>{members}</gml:featureMembers></FeatureCollection>",
        }[request.parameters["REQUEST"]]


@pytest.mark.parametrize("srs_name, code, north_first", [
    ("urn:ogc:def:crs:EPSG::6668", 6668, True),
    ("urn:x-ogc:def:crs:EPSG:6.9:4612", 4612, True),
    ("http://www.opengis.net/def/crs/EPSG/0/6675", 6675, True),
    ("http://www.opengis.net/gml/srs/epsg.xml#2449", 2449, False),
    ("urn:ogc:def:crs:OGC:1.3:CRS84", 4326, False),
    ("urn:ogc:def:crs:EPSG::3857", 3857, False),
    # Servers that break the rule
    ("EPSG:4326", 4326, True),
    ("urn:ogc:def:crs:EPSG::6675", 6675, False),
])
def test_positions_are_written_as_they_are_read(console, srs_name, code, north_first):
    def written(lon, lat):
        east, north, _ = osr.CoordinateTransformation(system(6668), system(code)).TransformPoint(lon, lat)
        return [north, east] if north_first else [east, north]

    wfs = Wfs(srs_name)
    wfs.rows = [("s.1", "一", "{} {}".format(*written(136.9, 37.39)))]
    added = console.add(SHELTER, "--point", "137,37.2", "name=新")
    with Server(wfs) as server:
        console.run("sync", server.url)
    assert [f["geometry"]["coordinates"] for f in console.features() if f["id"] != added] == [pytest.approx([136.9, 37.39])]
    name, position = re.search(r'srsName="(.*?)"><gml:pos>(.*?)<', server.posted()[0]).groups()
    assert (name, list(map(float, position.split()))) == (srs_name, pytest.approx(written(137, 37.2)))


def test_a_failed_or_partial_reading_deletes_nothing(console):
    wfs = Wfs()

    def spoiling(spoil):
        return lambda request: spoil(wfs(request)[2]) if request.parameters["REQUEST"] == "GetFeature" else wfs(request)

    with Server(wfs) as server:
        url = server.url + "/wfs?apikey=hush"
        console.run("sync", url)
        assert "hush" not in str(console.dump())
        del wfs.rows[1]
        for spoil, message in [
            (lambda body: (200, {}, body[:-30]), "cut short"),
            (lambda body: (200, {}, REFUSAL), "The server reports: table is locked"),
            (lambda body: (503, {}, ""), "HTTP 503"),
            (lambda body: (200, {}, body.replace(" ", ' numberMatched="2" ', 1)), "will not give the rest"),
            (lambda body: (302, {"Location": "http://127.0.0.2:1/wfs"}, ""), "moved to http://127.0.0.2:1/wfs"),
        ]:
            server.answer = spoiling(spoil)
            assert message in console.refuses("sync", url)
        server.answer = wfs
        console.run("sync", url)
    assert console.names() == ["一"]


def test_features_with_no_ids_keep_their_records(console):
    wfs = Wfs()
    wfs.rows = [("", name, position) for _, name, position in wfs.rows]
    with Server(wfs) as server:
        console.run("sync", server.url)
        before = sorted(console.records())
        wfs.rows = [("", "二", "136.85 37.3"), ("", "改名", "136.9 37.39")]
        assert console.json("sync", server.url)["pulled"] == 2
        assert sorted(console.records()) == before
        console.run("set", before[0], "name=x")
        assert "no lasting id" in console.run("sync", server.url, status=1).stderr

        console.run("withdraw", before[0])
        console.run("sync", server.url, "--as", "facility")
    assert (console.count("--theme", "shelter"), console.count("--theme", "facility")) == (0, 2)
    assert server.posted() == []


def test_an_edit_stays_unsent_until_the_server_has_it(site, console):
    wfs = Wfs()
    console.run("import", site.write("shelters.csv", "名称,経度,緯度\n全国の一覧,135,35\n一,136.9,37.39\n"))
    added = console.add(SHELTER, "name=新")
    with Server(lambda request: None if request.method == "POST" else wfs(request)) as server:
        console.run("sync", server.url, status=1)
        assert console.names() == ["一", "二", "全国の一覧", "新"]

        server.answer = lambda request: (400, {}, REFUSAL) if request.method == "POST" else wfs(request)
        assert "table is locked" in console.run("sync", server.url, status=1).stderr
        server.answer = wfs
        assert console.json("sync", server.url)["pushed"] == 1
        assert [re.findall("<t:name>(.*?)<", body) for body in server.posted()] == [["新"]] * 3

        second = console.features("--text", "二")[0]["id"]
        console.run("set", second, "name=弐")
        assert "did not keep the new value of “name”" in console.run("sync", server.url, status=1).stderr
        assert console.properties(second)["name"] == "弐" and added in console.records()


@pytest.mark.parametrize("second_thought", ["弐番", "二"])
def test_an_update_whose_reply_was_lost_gives_way_to_the_next_edit(console, second_thought):
    wfs = Wfs()

    def rename(request):
        if request.method == "POST":
            wfs.rows[1] = ("s.2", re.search("Value>(.*?)<", request.body.decode())[1], wfs.rows[1][2])
        return wfs(request)

    with Server(lambda request: (rename(request), None)[request.method == "POST"]) as server:
        console.run("sync", server.url)
        record = console.features("--text", "二")[0]["id"]
        console.run("set", record, "name=弐")
        console.run("sync", server.url, status=1)
        console.run("set", record, f"name={second_thought}")
        wfs.rows[1] = ("s.2", "弐", "136.85 37.35")
        server.answer = rename
        assert console.json("sync", server.url) == {"pushed": 1, "pulled": 1, "conflicts": 0, "pending": 0}
    assert wfs.rows[1][1] == console.properties(record)["name"] == second_thought
    assert console.records()[record]["geometry"]["coordinates"] == [136.85, 37.35]


def test_a_token_goes_with_each_page_and_to_no_other_server(console):
    def answer(request):
        if request.path == "/collections":
            return 301, {"Location": "/collections/"}, ""
        if request.path == "/collections/":
            return 200, {}, '{"collections": [{"id": "shelter"}]}'
        if "items" not in request.path:
            return 404, {}, ""
        page = int(request.parameters.get("PAGE", 1))
        return 200, {}, json.dumps({
            "features": [{"id": page, "geometry": None, "properties": {"name": f"第{page}"}}],
            "links": [{"rel": "next", "href": f"{elsewhere.url}/items?page=2"}] * (page == 1)})

    with Server(answer) as elsewhere, Server(answer) as server:
        console.run("sync", server.url, env={"HONBU_TOKEN": "secret"})
    assert console.names() == ["第1", "第2"]
    assert {request.headers["Authorization"] for request in server.requests} == {"Bearer secret"}
    assert elsewhere.requests == []


def test_another_address_of_a_layer_doubles_nothing(console):
    wfs = Wfs()
    added = console.add(SHELTER, "--point", "137,37.2", "name=新")
    with Server(wfs) as server:
        console.run("sync", server.url + "/wfs")
        wfs.rows.append(("s.3", "新", "137 37.2"))
        console.run("sync", server.url + "/wfs/")
        wfs.rows[0] = ("s.1", "改名", "136.9 37.39")
        console.run("sync", server.url + "/ows")
        del wfs.rows[2]
        console.run("sync", server.url + "/ows?bbox=136,37.25,137,38")
        assert (console.names(), len(server.posted())) == (["二", "改名", "新"], 1)

        wfs.rows.append(("s.3", "新", "137 37.2"))
        console.run("set", added, "capacity=5")
        result = console.run("sync", server.url + "/wfs")
    assert f"新 ({added}): Capacity" in result.stderr and json.loads(result.stdout)["pending"] == 1
