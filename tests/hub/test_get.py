# SPDX-License-Identifier: GPL-3.0-or-later
"""The functions over GET."""

import base64
from urllib.parse import urlencode

from support import DAMAGE, HAZARD
from support.platform import Client, attributes, decode, instance_id

ELEMENT = "transactionElements."
ADD = {ELEMENT + "transactionType": "add",
       ELEMENT + "featureInfo.featureIdentifier.className": HAZARD}


def send(client, function, query=""):
    query = query if isinstance(query, str) else urlencode(query, doseq=True)
    status, body = client.request("GET", f"/platform/{function}?{query}")
    return status, decode(body)


def get(client, function, query=""):
    status, reply = send(client, function, query)
    assert status == 200, reply.findtext("message")
    return reply.findall("return")


def test_reading(hub):
    record = hub.workspace.add(DAMAGE, "name=能登 A&B+")
    hub.workspace.add(DAMAGE, "name=other")
    client = Client(hub)
    [found] = get(client, "GetFeature", {
        "condition.classNames": [HAZARD, "FacilityDamages"],
        "condition.attributeConditions.attributeName": "name",
        "condition.attributeConditions.comparisonOperator": "like",
        "condition.attributeConditions.value": "% A&B+"})
    assert attributes(found) == {"name": "能登 A&B+"}
    assert len(get(client, "GetFeature")) == 2
    assert len(get(client, "GetSummary", {"featureIdentifiers.instanceId": record})) == 1
    assert len(get(client, "GetSummaryAll", {"periodCondition.begin": "2000-01-01"})) == 2


def test_a_session_of_edits(hub):
    client = Client(hub)
    [session] = get(client, "Initialize")
    [added] = get(client, "Transaction", ADD)
    [lock] = get(client, "LockFeature", {"featureIdentifiers.instanceId": instance_id(added)})
    assert hub.workspace.count() == 1
    get(client, "Transaction",
        {ELEMENT + "transactionType": "delete", ELEMENT + "lockId": lock.text})
    assert hub.workspace.count() == 0
    assert get(client, "Terminate", {"sessionId": session.text})[0].text == "true"


def test_occurrences_follow_their_numbers(hub):
    hub.workspace.add(DAMAGE, "name=a", "scale=2")
    hub.workspace.add(DAMAGE, "name=b", "scale=1")
    found = get(Client(hub), "GetFeature", {"condition.sortConditions[10].attributeName": "name",
                                            "condition.sortConditions[2].attributeName": "scale"})
    assert [attributes(feature)["name"] for feature in found] == ["b", "a"]


def test_a_login_that_a_browser_remembers_changes_nothing(hub):
    browser = Client(hub, "Basic " + base64.b64encode(f"editor:{hub.token}".encode()).decode())
    for function in ("Initialize", "Terminate", "LockFeature", "Transaction"):
        assert send(browser, function, ADD)[0] == 403
    assert get(browser, "GetFeature") == []


def test_malformed_queries_are_refused(hub):
    client = Client(hub)
    for query in ["crs=%FF", "crs=%00", "a..b=1", "a%3Cb=1", "a%5B0%5D=1", "a%5Bx%5D=1",
                  "a." * 70 + "a=1", "classNames=Damage"]:
        assert send(client, "GetFeature", query)[0] == 400, query
    assert send(client, "GetFeature", "a&" * 2001)[0] == 413
    assert client.request("DELETE", "/platform/GetFeature")[0] == 501
