# SPDX-License-Identifier: GPL-3.0-or-later
"""The pilot's API as rdflib sees it, and Virtuoso on loopback."""

import io
import socket
import subprocess
import urllib.error
import urllib.parse
import urllib.request

from rdflib.query import Result

from support import ROOT, wait_for

PILOT = ROOT / "tests/fixtures/rdf/pilot.ttl"
EXAMPLES = sorted((ROOT / "examples/sparql").glob("*.rq"))
PREFIXES = """
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX ev: <http://opendatafordisasters.jp/evacuation/> PREFIX honbu: <urn:honbu:dictionary:honbu#>
PREFIX geo: <http://www.w3.org/2003/01/geo/wgs84_pos#> PREFIX x: <http://example.org/>
PREFIX plow: <http://opendatafordisasters.jp/snowplow/> PREFIX jmr_o: <http://opendatafordisasters.jp/jmr_o/>
PREFIX dc: <http://purl.org/dc/terms/>
"""


def send(url, token=None, method=None, body=None, media_type="text/turtle", accept="*/*", **parameters):
    """(status, media type, body)"""
    headers = {"Accept": accept, "Content-Type": media_type}
    headers |= {"Authorization": f"Bearer {token}"} if token else {}
    url += "?" + urllib.parse.urlencode(parameters) if parameters else ""
    request = urllib.request.Request(url, body and body.encode(), headers, method=method)
    try:
        reply = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
    except urllib.error.HTTPError as error:
        reply = error
    with reply:
        return reply.status, reply.headers.get_content_type(), reply.read().decode()


def ask(url, token, query, form="json", **parameters):
    """The results, as rdflib reads them."""
    wanted = f"application/sparql-results+{form}"
    status, media_type, body = send(url, token, accept=wanted, query=PREFIXES + query, **parameters)
    assert (status, media_type) == (200, wanted), body
    return Result.parse(io.BytesIO(body.encode()), format=form)


def column(result):
    return sorted(str(row[0]) for row in result)


def find_free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Virtuoso:
    """Anyone may write to it. It cuts each answer short at `rows`, as public endpoints do."""

    def __init__(self, folder, rows):
        sql, http = f"127.0.0.1:{find_free_port()}", f"127.0.0.1:{find_free_port()}"
        self.url = f"http://{http}"
        (folder / "virtuoso.ini").write_text(
            f"[Database]\nDatabaseFile=v.db\n[Parameters]\nServerPort={sql}\nDisableUnixSocket=1\n"
            f"[HTTPServer]\nServerPort={http}\nServerThreads=4\n[SPARQL]\nResultSetMaxRows={rows}\n")
        log = folder / "virtuoso.out"
        with log.open("w") as output:
            self._process = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder, stdout=output,
                                             stderr=output)
        try:
            wait_for(lambda: "Server online" in log.read_text(), "Virtuoso")
            subprocess.run(["isql-vt", sql, "dba", "dba", 'exec=grant SPARQL_UPDATE to "SPARQL";'
                            " DB.DBA.RDF_DEFAULT_USER_PERMS_SET ('nobody', 7);"],
                           check=True, capture_output=True)
        except BaseException:
            self.stop()
            raise

    def stop(self):
        self._process.kill()
        self._process.wait()
