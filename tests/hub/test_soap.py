# SPDX-License-Identifier: GPL-3.0-or-later
"""The functions over SOAP, called by zeep from the WSDL alone."""

import datetime
import http.client

import pytest
import zeep
from lxml import etree

from support import DAMAGE, HAZARD, PATIENCE, soap
from support.platform import NAMESPACE, Client
from support.soap import SOAP

POINT = {"spatialType": "point", "point": {"coordinate": {"x": 136.9, "y": 37.39, "z": 3}}}


@pytest.fixture
def connect(hub):
    return lambda: soap.connect(hub)


def test_every_function(hub, connect):
    service = connect()
    session = service.Initialize()["return"]
    added, refused = service.Transaction(transactionElements=[
        {"transactionType": "add", "operationId": "1", "featureInfo": {
            "featureIdentifier": {"className": DAMAGE}, "spatialInfo": POINT,
            "attributeInfos": [{"attributeName": "name", "attributeValue": "橋 <1>"}]}},
        {"transactionType": "delete"}])["return"]
    assert (added.result, refused.result, refused.code) == (True, False, "invalid")
    identifier = added.featureIdentifier

    reply = service.GetFeature(
        condition={"classNames": ["FacilityDamages"],
                   "sortConditions": [{"attributeName": "name", "sortType": "desc"}],
                   "spatialConditions": [{"spatialOperator": "equals", "spatialInfo": POINT}],
                   "attributeConditions": [{"logicalOperator": "or", "attributeSubConditions": [
                       {"attributeName": "name", "value": "橋%", "comparisonOperator": "like"}]}]},
        doGetSpatialInfo=True, doGetAttributeInfo=True, maxFeatures=5, crs="JGD2000 / (B, L)")
    [feature] = reply["return"]
    assert reply.numberMatched == 1
    assert feature.spatialInfo.point[0].coordinate.x == 37.39
    assert feature.attributeInfos[0].attributeValue == "橋 <1>"

    lock, missing = service.LockFeature([identifier, {"instanceId": "none"}])["return"]
    assert lock and missing is None
    feature.attributeInfos[0].attributeValue = "落橋"
    [updated] = service.Transaction(
        [{"lockId": lock, "transactionType": "update", "featureInfo": feature}])["return"]
    assert updated.result
    assert hub.workspace.features()[0]["geometry"]["coordinates"] == [136.9, 37.39]

    [summary] = service.GetSummary([identifier], isTraining=0)["return"]
    assert (summary.title, summary.version, summary.bBox.xMin) == ("落橋", 2, 136.9)
    assert summary.recId == identifier.recID
    period = {"begin": datetime.datetime.now(datetime.timezone.utc) - datetime.timedelta(days=1)}
    for function in (service.GetSummaryAll, service.GetSummaryALL):
        assert len(function(periodCondition=period, maxNum=10, isTraining=0)["return"]) == 1
        assert function(periodCondition=period, isTraining=-1)["return"] == []
    assert service.Terminate(session)["return"] is True


def test_every_shape(hub, connect):
    hub.workspace.add(HAZARD)
    for wkt in ["MULTIPOINT(130 30,131 31)", "LINESTRING(130 30,131 31)",
                "POLYGON((130 30,139 30,139 39,130 30),(137 32,138 33,138 32,137 32))"]:
        hub.workspace.add(HAZARD, "--wkt", wkt)
    nowhere, points, line, area = (f.spatialInfo for f in connect().GetFeature()["return"])
    assert nowhere is None
    assert len(points.point) == len(line.curve[0].coordinates.coordinate) == 2
    assert area.surface[0].interiors[0].coordinate[0].x == 137


def test_the_session_travels_in_the_cookie(hub, connect):
    record = [{"instanceId": hub.workspace.add(DAMAGE)}]
    first, second = connect(), connect()
    first.Initialize()
    second.Initialize()
    assert first.LockFeature(record)["return"] != [None]
    assert second.LockFeature(record)["return"] == [None]
    assert first.Terminate()["return"]
    assert second.LockFeature(record)["return"] != [None]


def test_a_fault_carries_our_code(connect):
    with pytest.raises(zeep.exceptions.Fault, match="Nothing") as caught:
        connect().GetFeature(condition={"classNames": ["Nothing"]})
    assert caught.value.code == "soap:Client"
    assert caught.value.detail.findtext(f"*/{{{NAMESPACE}}}code") == "notFound"


def test_what_is_not_a_call_gets_a_soap_fault(hub):
    def envelope(content, namespace=SOAP):
        return f'<s:Envelope xmlns:s="{namespace}">{content}</s:Envelope>'.encode()

    call = "<s:Body><Initialize/></s:Body>"
    assert Client(hub).request("POST", "/soap", envelope(call))[0] == 200
    assert Client(hub, "").request("POST", "/soap?wsdl", envelope(call))[0] == 401
    for body in [b"", b"<Initialize/>", envelope("<s:Body/>"), envelope(call, "urn:other"),
                 envelope("<s:Body><Frobnicate/></s:Body>"),
                 envelope('<s:Header><Secret s:mustUnderstand="1"/></s:Header>' + call)]:
        status, reply = Client(hub).request("POST", "/soap", body)
        assert (status, etree.fromstring(reply).findtext("*/*/faultcode")) == (500, "soap:Client")


def test_the_wsdl_gives_the_address_that_was_asked(hub):
    connection = http.client.HTTPConnection("127.0.0.1", hub.port, timeout=PATIENCE)
    connection.request("GET", "/soap?WSDL", headers={"Host": "a&b.example:81"})
    address = etree.fromstring(connection.getresponse().read()).find(".//{*}address")
    connection.close()
    assert address.get("location") == "http://a&b.example:81/soap"
