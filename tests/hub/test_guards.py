# SPDX-License-Identifier: GPL-3.0-or-later
"""Encryption, the limits, the audit trail and the admin's routes."""

import concurrent.futures
import gzip
import http.client
import json
import re
import ssl
import subprocess

from support import DAMAGE, PATIENCE
from support.platform import Client, addition, encode
from support.proxy import Proxy


def send(hub, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", hub.port, timeout=PATIENCE)
    headers = {"Authorization": f"Bearer {hub.token}"} | {
        name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("POST" if body else "GET", path, body, headers)
    reply = connection.getresponse()
    return reply.status, reply.headers, reply.read()


def test_a_generated_certificate_is_trusted_by_its_fingerprint_alone(site, console):
    hub = site.hub("hub", "--tls")
    fingerprint = re.search(r"fingerprint (\S+)", hub.log)[1]
    token = {"HONBU_TOKEN": hub.token}
    console.add(DAMAGE)
    assert fingerprint in console.refuses("sync", hub.url, env=token)
    assert "64 hexadecimal" in console.refuses("sync", hub.url, "--fingerprint", "00", env=token)
    assert "http or https" in console.refuses("sync", hub.url.replace("https", "http"), env=token)
    assert "not the one" in console.refuses("sync", hub.url, "--fingerprint", "0" * 64, env=token)
    assert hub.workspace.count() == 0

    hub.stop()
    hub.start()
    assert console.sync(hub, None, "--fingerprint", fingerprint.upper().replace("-", ":"))["pushed"] == 1


def test_a_given_certificate_satisfies_another_client(site):
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=hub",
                    "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "key.pem", "-out", "cert.pem"],
                   cwd=site.folder, check=True, capture_output=True)
    hub = site.hub("hub", "--cert", site.folder / "cert.pem", "--key", site.folder / "key.pem")
    connection = http.client.HTTPSConnection(
        "127.0.0.1", hub.port, context=ssl.create_default_context(cafile=site.folder / "cert.pem"))
    connection.request("GET", "/soap?wsdl")
    assert f"{hub.url}/soap" in connection.getresponse().read().decode()


def test_no_token_leaves_in_clear_unless_allowed(console):
    token = {"HONBU_TOKEN": "secret"}
    assert "unencrypted" in console.refuses("sync", "http://hub.invalid", env=token)
    assert "HONBU_OFFLINE" in console.refuses("sync", "http://hub.invalid", "--allow-http", env=token)


def test_the_systems_proxy_is_used(hub, console):
    hub.workspace.add(DAMAGE)
    with Proxy(hub) as proxy:
        settings = {"HONBU_TOKEN": hub.token, "http_proxy": proxy.url}
        assert console.json("sync", "http://127.0.0.2:1", env=settings)["pulled"] == 1
    assert proxy.paths[0] == "http://127.0.0.2:1/platform/Initialize"


def test_both_directions_are_compressed(hub, console):
    console.add(DAMAGE, "contents=" + "路面に段差。" * 1000)
    with Proxy(hub) as link:
        console.sync(link)
    headers, body = link.requests[link.paths.index("/platform/Transaction")]
    assert headers["Content-Encoding"] == "gzip" and len(body) < 1500

    _, headers, body = send(hub, "/platform/GetFeature", Accept_Encoding="gzip")
    assert headers["Content-Encoding"] == "gzip" and "段差" in gzip.decompress(body).decode()


def test_a_body_past_a_limit_is_refused(hub):
    swollen = gzip.compress(b" " * (65 << 20), 1)
    assert send(hub, "/platform/GetFeature", swollen, Content_Encoding="gzip")[0] == 413
    assert send(hub, "/platform/GetFeature", swollen[:99], Content_Encoding="gzip")[0] == 400
    assert send(hub, "/platform/GetFeature", b"<a>" * 300 + b"</a>" * 300)[0] == 400
    assert send(hub, "/platform/GetFeature", gzip.compress(encode("GetFeature")), Content_Encoding="gzip")[0] == 200


def test_one_users_rate_holds_up_nobody_else(site):
    hub = site.hub("hub", "--rate", "1")
    other = Client(hub, "Bearer " + hub.workspace.add_user("other"))
    refusal = next(reply for _ in range(100) if (reply := send(hub, "/news"))[0] != 200)
    assert (refusal[0], refusal[1]["Retry-After"]) == (429, "1")
    assert other.call("GetFeature") == []


def test_wrong_tokens_are_slowed_and_shut_out_no_right_one(hub):
    assert any(send(hub, "/news", Authorization="Bearer wrong")[0] == 429 for _ in range(2000))
    assert send(hub, "/news")[0] == 200


def test_a_waiting_console_hears_of_a_change(hub):
    token = send(hub, "/news")[2].decode()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        waiting = pool.submit(send, hub, f"/news?after={token}")
        hub.workspace.add(DAMAGE)
        assert waiting.result()[2].decode() == send(hub, "/news")[2].decode() != token


def test_the_trail_tells_who_did_what_and_only_an_admin_reads_it(hub):
    admin = Client(hub, "Bearer " + hub.workspace.run("user", "add", "boss", "--role", "admin", "--personal").stdout.strip())
    hub.workspace.add("honbu:Evacuee", "name=髙橋")
    Client(hub).transact(addition({"name": "橋"}))
    admin.call("GetFeature")
    assert Client(hub).request("GET", "/admin/audit")[0] == 403
    assert Client(hub).request("DELETE", "/admin/users/boss")[0] == 403

    trail = json.loads(admin.request("GET", "/admin/audit")[1])
    assert [(entry["user"], entry["action"]) for entry in trail] == [
        ("test", "user add"), ("test", "user add"), ("editor", "write"), ("boss", "personal"),
        ("editor", "denied"), ("editor", "denied")]
    assert trail == hub.workspace.json("audit") and "髙橋" not in str(trail)

    assert admin.request("DELETE", "/admin/users/editor")[0] == 200
    assert Client(hub).request("GET", "/news")[0] == 401
