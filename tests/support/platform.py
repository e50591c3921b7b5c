# SPDX-License-Identifier: GPL-3.0-or-later
"""A client of the hub's MLIT functions that shares no code with the product."""

import http.cookiejar
import urllib.error
import urllib.request
from xml.etree import ElementTree

from support import DAMAGE, PATIENCE

NAMESPACE = "urn:honbu:platform:1"


def to_xml(name, value):
    """A dictionary gives children, a list repeats the element, and anything else is text."""
    if isinstance(value, list):
        return [element for item in value for element in to_xml(name, item)]
    element = ElementTree.Element(name)
    if isinstance(value, dict):
        element.extend(child for key, item in value.items() for child in to_xml(key, item))
    else:
        element.text = str(value)
    return [element]


def encode(function, **arguments):
    [root] = to_xml(function, arguments)
    root.set("xmlns", NAMESPACE)
    return ElementTree.tostring(root, encoding="utf-8")


def decode(body):
    """The reply's root, with the namespace taken off every name."""
    root = ElementTree.fromstring(body)
    for element in root.iter():
        namespace, _, element.tag = element.tag[1:].partition("}")
        assert namespace == NAMESPACE
    return root


def attribute_infos(fields):
    return [{"attributeName": name, "attributeValue": value} for name, value in fields.items()]


def attributes(feature):
    return {info.findtext("attributeName"): info.findtext("attributeValue")
            for info in feature.findall("attributeInfos")}


def instance_id(element):
    return element.findtext("featureIdentifier/instanceId")


def addition(fields, class_name=DAMAGE, spatial=None, **members):
    feature = {"featureIdentifier": {"className": class_name},
               "spatialInfo": spatial or [], "attributeInfos": attribute_infos(fields)}
    return {"transactionType": "add", "featureInfo": feature} | members


def edit(record_id, fields, kind="update", **members):
    feature = {"featureIdentifier": {"instanceId": record_id},
               "attributeInfos": attribute_infos(fields)}
    return {"transactionType": kind, "featureInfo": feature} | members


class Client:
    """Keeps the session's cookie. `authorization` is the header; the editor's by default."""

    def __init__(self, hub, authorization=None):
        self._hub = hub
        self._authorization = f"Bearer {hub.token}" if authorization is None else authorization
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}),
            urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar()))

    def request(self, method, path, body=None):
        """Returns the status and the body, whatever the status."""
        headers = {"Content-Type": "application/xml"}
        if self._authorization:
            headers["Authorization"] = self._authorization
        request = urllib.request.Request(self._hub.url + path, body, headers, method=method)
        try:
            response = self._opener.open(request, timeout=PATIENCE)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            return response.status, response.read()

    def call(self, function, **arguments):
        """Returns the <return> elements."""
        status, body = self.request("POST", f"/platform/{function}", encode(function, **arguments))
        assert status == 200, body.decode()
        return decode(body).findall("return")

    def fault(self, function, body=None, **arguments):
        """Returns the status and the code of a call that must fail."""
        status, reply = self.request("POST", f"/platform/{function}",
                                     body or encode(function, **arguments))
        root = decode(reply)
        assert root.tag == "Fault" and root.findtext("message")
        return status, root.findtext("code")

    def transact(self, *elements, **arguments):
        """Returns "applied" or the refusal's code for each element."""
        results = self.call("Transaction", transactionElements=list(elements), **arguments)
        return ["applied" if result.findtext("result") == "true" else result.findtext("code")
                for result in results]

    def lock(self, record_id):
        """Returns the lock's id, or None if it was refused."""
        [result] = self.call("LockFeature", featureIdentifiers={"instanceId": record_id})
        return result.text
