# SPDX-License-Identifier: GPL-3.0-or-later
"""Plain requests to the hub's /wfs and /features, and the GIS programs that others wrote."""

import json
import subprocess
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path
from xml.etree import ElementTree

from support import PATIENCE

VERSIONS = ("1.0.0", "1.1.0", "2.0.0")


def parse(body):
    """The root, with the namespace taken off every element's name."""
    root = ElementTree.fromstring(body)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def run_program(site, *command, **environment):
    result = subprocess.run(command, cwd=site.folder, text=True, capture_output=True, timeout=PATIENCE,
                            env=site.environment | {"G_DEBUG": ""} | environment)
    assert result.returncode == 0, result.stderr
    return result


def run_qgis(site, jobs):
    script = Path(__file__).with_name("gis_qgis.py")
    return json.loads(run_program(site, "/usr/bin/python3", "-B", "-P", script, json.dumps(jobs),
                                  QT_QPA_PLATFORM="offscreen").stdout)


class Gis:
    """One user of a hub. `root` is "/drill" for the drill."""

    def __init__(self, hub, token=None, root=""):
        self.url = hub.url + root
        self.token = token or hub.token

    def request(self, address, body=None, **parameters):
        url = address if "://" in address else self.url + address
        query = "?" + urllib.parse.urlencode(parameters) if parameters else ""
        request = urllib.request.Request(url + query, body and body.encode(),
                                         {"Authorization": f"Bearer {self.token}"})
        try:
            with urllib.request.urlopen(request, timeout=PATIENCE) as reply:
                return reply.status, reply.read().decode()
        except urllib.error.HTTPError as refusal:
            return refusal.code, refusal.read().decode()

    def json(self, address, **parameters):
        status, body = self.request(address, **parameters)
        assert status == 200, body
        return json.loads(body)

    def items(self, theme, **parameters):
        return self.json(f"/features/collections/{theme}/items", **parameters)

    def wfs(self, request="GetFeature", status=200, **parameters):
        actual, body = self.request("/wfs", service="WFS", request=request, **parameters)
        assert actual == status, body
        return parse(body)

    def names(self, theme, **parameters):
        return [name.text for name in self.wfs(typeNames=f"honbu:{theme}", **parameters).iter("name")]

    def transact(self, *actions, version="2.0.0", status=200):
        actual, body = self.request(
            "/wfs", f'<Transaction service="WFS" version="{version}">{"".join(actions)}</Transaction>')
        assert actual == status, body
        return parse(body)


def insert(theme, **values):
    return f"<Insert><{theme}>{''.join(f'<{k}>{v}</{k}>' for k, v in values.items())}</{theme}></Insert>"


def by_id(theme, record):
    return f'<Filter><ResourceId rid="{theme}.{record}"/></Filter>'


def update(theme, record, **values):
    properties = "".join(f"<Property><ValueReference>{name}</ValueReference><Value>{value}</Value></Property>"
                         for name, value in values.items())
    return f'<Update typeName="honbu:{theme}">{properties}{by_id(theme, record)}</Update>'


def delete(theme, record):
    return f'<Delete typeName="honbu:{theme}">{by_id(theme, record)}</Delete>'


def compare(operator, name, value, attributes=""):
    return (f"<PropertyIs{operator} {attributes}><ValueReference>{name}</ValueReference>"
            f"<Literal>{value}</Literal></PropertyIs{operator}>")
