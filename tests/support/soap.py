# SPDX-License-Identifier: GPL-3.0-or-later
"""zeep, which knows the hub from its WSDL alone."""

import requests
import zeep
from lxml import etree

from support.platform import Client

SOAP = "http://schemas.xmlsoap.org/soap/envelope/"


class Validator(zeep.Plugin):
    """zeep overlooks some faults of a reply, so libxml2 checks each against the schema too."""

    def __init__(self, wsdl):
        self._schema = etree.XMLSchema(etree.fromstring(etree.tostring(wsdl.find("{*}types")[0])))

    def ingress(self, envelope, http_headers, operation):
        [reply] = envelope.find("{*}Body")
        self._schema.assertValid(reply.find("detail")[0] if reply.tag == f"{{{SOAP}}}Fault" else reply)
        return envelope, http_headers


def connect(hub):
    """Gives the service of a new client, with a cookie jar of its own."""
    status, wsdl = Client(hub, "").request("GET", "/soap?wsdl")
    assert status == 200
    session = requests.Session()
    session.trust_env = False
    session.auth = ("editor", hub.token)
    return zeep.Client(hub.url + "/soap?wsdl", transport=zeep.Transport(session=session),
                       settings=zeep.Settings(strict=True),
                       plugins=[Validator(etree.fromstring(wsdl))]).service
