# SPDX-License-Identifier: GPL-3.0-or-later
"""GetFeature's attribute and spatial conditions, sorting and paging."""

import pytest

from support import DAMAGE, HAZARD, SHELTER, Site
from support.platform import Client, addition, attributes, decode, encode

QUAKE = "mlit:Earthquake"
CASUALTY = "applic:被害状況_詳細情報"
INVALID, NOT_FOUND, TOO_LARGE = (400, "invalid"), (404, "notFound"), (413, "tooLarge")


def where(name, operator, value=(), **members):
    return {"attributeName": name, "comparisonOperator": operator,
            "value": [] if value == () else value} | members


def joined(operator, *parts):
    return {"logicalOperator": operator, "attributeSubConditions": list(parts)}


def by(name, direction="asc"):
    return {"attributeName": name, "sortType": direction}


def path(*positions):
    return {"coordinate": [{"x": x, "y": y} for x, y in positions]}


def point(x, y):
    return {"spatialType": "point", "point": path((x, y))}


def line(*positions):
    return {"spatialType": "curve", "curve": {"coordinates": path(*positions)}}


def area(*positions, holes=()):
    return {"spatialType": "surface",
            "surface": {"exterior": path(*positions), "interiors": [path(*hole) for hole in holes]}}


def box(west, south, east, north, **options):
    return area((west, south), (east, south), (east, north), (west, north), **options)


def against(operator, *ids):
    return {"spatialOperator": operator, "featureIdentifiers": [{"instanceId": i} for i in ids]}


def find(client, arguments=None, **condition):
    features = client.call("GetFeature", condition=condition, **arguments or {})
    return " ".join(attributes(feature).get("name", "?") for feature in features)


def refusal(client, **condition):
    return client.fault("GetFeature", condition=condition)


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """A client of a hub that the tests only read."""
    with Site(tmp_path_factory.mktemp("reports")) as site:
        client = Client(site.hub())
        assert set(client.transact(
            addition({"name": "a", "evacuees": 9, "status": "closed"}, SHELTER),
            addition({"name": "b", "evacuees": 100, "status": "open"}, SHELTER),
            addition({"name": "c", "status": "open"}, SHELTER),
            addition({"name": "d", "evacuees": 9, "status": "open"}, SHELTER),
            addition({"name": "e", "scale": 2, "human": "true", "date": "2024-01-01T07:10:00Z",
                      "contents": "能登で50%が崩落", "extra.班": "一"}),
            addition({"name": "f", "scale": 4, "date": "2024/1/1 9:00", "contents": "a_b¥c"}),
            addition({"name": "g", "scale": 7.6, "rank": "5+"}, QUAKE),
            addition({"name": "h", "scale": 10, "rank": "5-"}, QUAKE),
            addition({"content": "m", "content[2]": "z"}, "mlit:Activity"),
        )) == {"applied"}
        client.transact(addition({"name": "drill", "evacuees": 9}, SHELTER), isTraining=-1)
        yield client


@pytest.mark.parametrize("condition, expected", [
    (where("evacuees", "eq", "９人"), "a d"),
    (where("evacuees", "ne", 9), "b"),
    (where("evacuees", "lt", 100), "a d"),
    (where("evacuees", "le", 100), "a b d"),
    (where("evacuees", "gt", 9.5), "b"),
    (where("evacuees", "ge", -1), "a b d"),
    (where("evacuees", "isnull"), "c"),
    (where("date", "eq", "令和6年1月1日午後4時10分"), "e"),
    (where("date", "lt", "2024-01-01T10:00:00+09:00"), "f"),
    (where("human", "eq", "あり"), "e"),
    (where("status", "eq", "開設中"), "b c d"),
    (where("rank", "gt", "5弱"), "g"),
    (where("scale", "gt", 3), "f g h"),
    (where("scale", "gt", 3, className="FacilityDamages"), "f"),
    (where("name", "ge", "g"), "g h"),
    (where("extra.班", "eq", "一"), "e"),
    (where("content", "eq", "z"), "?"),
    (where("content[2]", "eq", "m"), ""),
    (where("contents", "like", "能_で%"), "e"),
    (where("contents", "like", "能登"), ""),
    (where("contents", "like", "%¥%%"), "e"),
    (where("contents", "like", "%\\_%"), "f"),
    (where("contents", "like", "%b¥¥c%%"), "f"),
    (where("contents", "like", "%崩落_"), ""),
    ([where("evacuees", "eq", 9), where("status", "eq", "open")], "d"),
    (joined("or", where("human", "eq", "true"),
            joined("and", where("status", "eq", "open"), where("evacuees", "gt", 0))), "b d e"),
    (where("name", "eq", "a") | joined("or", where("name", "eq", "b")), "b"),
])
def test_attribute_conditions(reports, condition, expected):
    assert find(reports, attributeConditions=condition) == expected


def test_a_drill_is_searched_apart(reports):
    assert find(reports, {"isTraining": -1}, attributeConditions=where("evacuees", "eq", 9)) == "drill"


def test_the_disaster_is_an_attribute(hub):
    hub.workspace.add(DAMAGE, "name=before")
    hub.workspace.add(DAMAGE, "name=during", "--disaster", "能登")
    client = Client(hub)
    assert find(client, attributeConditions=where("disaster", "eq", "能登")) == "during"
    assert find(client, attributeConditions=where("disaster", "isnull")) == "before"


def test_like_does_not_backtrack_without_end(hub):
    hub.workspace.add(DAMAGE, "contents=" + "a" * 20000)
    assert find(Client(hub), attributeConditions=where("contents", "like", "%a" * 120 + "b")) == ""


def test_a_condition_that_makes_no_sense_is_refused(reports):
    for condition, expected in [
        (where("evacuees", "near", 1), INVALID), (where("evacuees", "eq"), INVALID),
        (where("evacuees", "eq", "many"), INVALID), (where("date", "lt", "soon"), INVALID),
        (joined("xor", where("name", "isnull")), INVALID), (where("colour", "isnull"), NOT_FOUND),
        (where("evacuees", "isnull", className=DAMAGE), NOT_FOUND),
        (where("name", "isnull", className="Nothing"), NOT_FOUND),
    ]:
        assert refusal(reports, attributeConditions=condition) == expected, condition
    assert refusal(reports, sortConditions=by("name", "up")) == INVALID
    assert refusal(reports, sortConditions=by("colour")) == NOT_FOUND
    assert refusal(reports, spatialConditions={"spatialOperator": "within"}) == INVALID


def test_limits(reports):
    nested = one = where("name", "eq", "a")
    for _ in range(15):
        nested = joined("and", nested)
    near = {"spatialOperator": "intersects", "spatialInfo": point(0, 0)}
    for member, most, too_many in [
        ("attributeConditions", nested, joined("and", nested)),
        ("attributeConditions", [one] * 200, [one] * 201),
        ("attributeConditions", where("name", "like", "_" * 256), where("name", "like", "_" * 257)),
        ("sortConditions", [by("name")] * 8, [by("name")] * 9),
        ("spatialConditions", [near] * 16, [near] * 17),
    ]:
        find(reports, **{member: most})
        assert refusal(reports, **{member: too_many}) == TOO_LARGE


def test_sorting_is_typed_and_stable_with_the_unknown_last(reports):
    def order(*keys):
        return find(reports, classNames=SHELTER, sortConditions=list(keys))

    assert order(by("evacuees")) == "a d b c"
    assert order(by("evacuees", "desc")) == "b a d c"
    assert order(by("status"), by("evacuees")) == "d b c a"
    assert find(reports, classNames=QUAKE, sortConditions=by("rank")) == "h g"


@pytest.mark.parametrize("order, names", [([], "abcd"), (by("name", "desc"), "dcba")])
def test_paging(reports, order, names):
    for start, count in [(0, 3), (3, 3), (4, 1), (0, 0)]:
        reply = decode(reports.request("POST", "/platform/GetFeature", encode(
            "GetFeature", condition={"classNames": SHELTER, "sortConditions": order},
            startIndex=start, maxFeatures=count))[1])
        assert [attributes(f)["name"] for f in reply.findall("return")] == [*names[start:][:count]]
        assert reply.findtext("numberMatched") == "4"
    assert reports.fault("GetFeature", startIndex=-1) == INVALID


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A client, and the ids by name, of shapes round the square 130,30 to 132,32."""
    shapes = {
        "same": area((132, 32), (132, 30), (131, 30), (130, 30), (130, 32)),
        "inner": point(131, 31), "edge": point(130, 31), "far": point(140, 40),
        "road": line((129, 31.5), (135, 31.5)), "half": box(131.5, 29, 133, 31),
        "outer": box(125, 25, 138, 38),
        "ring": box(126, 26, 137, 37, holes=[[(127, 27), (136, 27), (136, 36), (127, 36)]]),
        "bowtie": area((141, 41), (143, 43), (143, 41), (141, 43)),
        "unplaced": None,
    }
    with Site(tmp_path_factory.mktemp("town")) as site:
        client = Client(site.hub())
        results = client.call("Transaction", transactionElements=[
            addition({"name": name}, HAZARD, shape) for name, shape in shapes.items()])
        yield client, dict(zip(shapes, (r.findtext("*/instanceId") for r in results)))


@pytest.mark.parametrize("operator, expected", [
    ("equals", "same"), ("disjoint", "far ring bowtie"),
    ("intersects", "same inner edge road half outer"), ("touches", "edge"),
    ("within", "same inner"), ("contains", "same outer"), ("overlaps", "half"), ("crosses", "road"),
])
def test_spatial_operators(town, operator, expected):
    client, ids = town
    given = {"spatialOperator": operator, "spatialInfo": box(130, 30, 132, 32)}
    assert find(client, spatialConditions=given) == expected
    assert find(client, spatialConditions=against(operator, ids["same"])) == expected
    assert find(client, spatialConditions=against(operator, ids["far"]) | given) == expected


def test_a_search_by_point(town):
    def at(operator, *positions):
        return find(town[0], spatialConditions=[
            {"spatialOperator": operator, "spatialInfo": point(*p)} for p in positions])

    assert at("contains", (131, 31)) == "same inner outer"
    assert at("intersects", (129.5, 31.5), (134, 31.5)) == "road outer"
    assert at("contains", (141.2, 42)) == "bowtie"


def test_several_named_features(town):
    client, ids = town
    assert find(client, spatialConditions=against("equals", ids["far"], ids["edge"])) == "edge far"
    assert find(client, spatialConditions=against("disjoint", ids["far"], ids["outer"])) == "bowtie"
    assert refusal(client, spatialConditions=against("within", ids["unplaced"])) == NOT_FOUND
    assert refusal(client, spatialConditions=against("within", *[ids["far"]] * 201)) == TOO_LARGE


@pytest.fixture
def nurse(hub):
    token = hub.workspace.run("user", "add", "nurse", "--role", "viewer", "--personal").stdout
    return Client(hub, f"Bearer {token.strip()}")


def test_personal_values_cannot_be_inferred(hub, nurse):
    for place, person in [("1", "被害名=髙橋"), ("2", "被害名="), ("3", "被害名=あべ")]:
        hub.workspace.add(CASUALTY, f"発生場所={place}", person)
    hub.workspace.add("honbu:Evacuee", "name=髙橋")

    def places(client, **condition):
        features = client.call("GetFeature", condition={"classNames": CASUALTY} | condition)
        return "".join(attributes(feature)["発生場所"] for feature in features)

    for condition, known, unknown in [
        ({"attributeConditions": where("被害名", "like", "髙%")}, "1", ""),
        ({"attributeConditions": where("被害名", "ne", "髙橋")}, "3", ""),
        ({"attributeConditions": where("被害名", "isnull")}, "2", "123"),
        ({"sortConditions": by("被害名")}, "312", "123"),
    ]:
        assert (places(nurse, **condition), places(Client(hub), **condition)) == (known, unknown)

    count = encode("GetFeature", condition={"classNames": "honbu:Evacuee"}, maxFeatures=0)
    assert [decode(client.request("POST", "/platform/GetFeature", count)[1]).findtext("numberMatched")
            for client in (nurse, Client(hub))] == ["1", "0"]


def test_a_hidden_record_is_no_landmark(hub, nurse):
    here = ("--point", "136.9,37.39")
    hub.workspace.add(DAMAGE, "name=house", *here)
    person = hub.workspace.add("honbu:Evacuee", "name=髙橋", *here)
    drill = hub.workspace.training.add(DAMAGE, *here)

    def answer(record):
        return Client(hub).request("POST", "/platform/GetFeature", encode(
            "GetFeature", condition={"spatialConditions": against("intersects", record)}))

    assert find(nurse, spatialConditions=against("intersects", person)) == "house 髙橋"
    assert answer(person) == answer(drill) == answer("00000000-0000-4000-8000-000000000000")
    assert answer(person)[0] == 404
