# SPDX-License-Identifier: GPL-3.0-or-later
"""GetFeature, GetSummary and GetSummaryAll."""

import pytest

from support import DAMAGE, HAZARD, SHELTER
from support.platform import Client, attributes, instance_id

ALWAYS = {"begin": "2000-01-01T00:00:00+09:00"}


@pytest.fixture
def client(hub):
    return Client(hub)


@pytest.fixture
def ids(hub):
    """Made in this order."""
    workspace = hub.workspace
    ids = {
        "bridge": workspace.add(DAMAGE, "name=bridge", "scale=2", "--point", "136.9,37.39"),
        "school": workspace.add(SHELTER, "name=school"),
        "gone": workspace.add(DAMAGE, "name=gone"),
        "drill": workspace.training.add(DAMAGE, "name=drill"),
    }
    workspace.run("delete", ids["gone"])
    return ids


def titles(summaries):
    return [summary.findtext("title") for summary in summaries]


def test_get_feature_selects_by_layer_class_and_id(client, ids):
    def names(**arguments):
        return [attributes(feature)["name"] for feature in client.call("GetFeature", **arguments)]

    assert names() == ["bridge", "school"]
    assert names(isTraining=-1) == ["drill"]
    assert names(condition={"layerNames": "shelter"}) == ["school"]
    assert names(condition={"classNames": "mlit:Damage"}) == ["bridge"]
    assert names(condition={"classNames": ["FacilityDamages", SHELTER]}) == ["bridge", "school"]
    assert names(condition={"classNames": "DisaterInformation"}) == ["bridge"]
    wanted = [{"instanceId": ids[name]} for name in ("school", "gone", "drill", "school")]
    assert names(condition={"featureIdentifiers": wanted}) == ["school"]


def test_get_feature_gives_the_parts_asked_for(client, ids):
    condition = {"layerNames": "damage"}
    [shape] = client.call("GetFeature", condition=condition, doGetAttributeInfo="false")
    [values] = client.call("GetFeature", condition=condition, doGetSpatialInfo="false")
    assert instance_id(shape) == ids["bridge"]
    assert shape.findtext("featureIdentifier/className") == DAMAGE
    assert [axis.text for axis in shape.find("spatialInfo/point/coordinate")] == ["136.9", "37.39"]
    assert attributes(shape) == {}
    assert attributes(values) == {"name": "bridge", "scale": "2"}
    assert values.find("spatialInfo") is None


def test_an_area_has_an_exterior_and_interiors(hub, client):
    hub.workspace.add(HAZARD, "--wkt",
                      "POLYGON((130 30,139 30,139 39,130 30),(137 32,138 33,138 32,137 32))")
    surface = client.call("GetFeature")[0].find("spatialInfo/surface")
    assert [x.text for x in surface.findall("exterior/coordinate/x")] == "130 139 139 130".split()
    assert [y.text for y in surface.findall("interiors/coordinate/y")] == "32 33 32 32".split()


def test_a_condition_is_never_ignored(client):
    assert client.fault("GetFeature", condition={"layerNames": "none"}) == (404, "notFound")
    assert client.fault("GetFeature", condition={"className": DAMAGE}) == (501, "unsupported")
    assert client.fault("GetFeature", classNames=DAMAGE) == (400, "invalid")
    for member in ("attributeConditions", "spatialConditions", "sortConditions",
                   "featureIdentifiers"):
        assert client.fault("GetFeature", condition={member: {"name": "a"}}) == (400, "invalid")
    assert client.fault("GetFeature", isTraining="yes") == (400, "invalid")


def test_get_summary_is_newest_first(client, ids):
    school, bridge = client.call(
        "GetSummary", featureIdentifiers=[{"instanceId": record} for record in ids.values()])
    assert titles([school, bridge]) == ["school", "bridge"]
    assert (bridge.findtext("version"), bridge.findtext("isTraining")) == ("1", "0")
    assert (bridge.findtext("bBox/xMin"), bridge.findtext("bBox/yMax")) == ("136.9", "37.39")


def test_a_record_has_one_integer_id_everywhere(client, ids):
    identifier = {"instanceId": ids["bridge"]}
    [summary] = client.call("GetSummary", featureIdentifiers=identifier)
    [feature] = client.call("GetFeature", condition={"featureIdentifiers": identifier})
    expected = str(int(ids["bridge"].replace("-", "")[-15:], 16))
    assert summary.findtext("recId") == feature.findtext("featureIdentifier/recID") == expected


def test_get_summary_all_takes_a_period_a_limit_and_the_drill_flag(client, ids):
    def found(**arguments):
        return titles(client.call("GetSummaryAll", **arguments))

    assert found(periodCondition=ALWAYS) == ["school", "bridge"]
    assert found(periodCondition=ALWAYS, maxNum=1) == ["school"]
    assert found(periodCondition=ALWAYS, isTraining=-1) == ["drill"]
    assert found(periodCondition={"end": "2001-01-01"}) == []
    assert found(periodCondition={"begin": "2999-01-01"}) == []
    assert client.fault("GetSummaryAll") == (400, "invalid")
    assert titles(client.call("GetSummaryALL", periodCondition=ALWAYS)) == ["school", "bridge"]
